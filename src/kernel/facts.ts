// A scope made from a list of facts: equations are solved, and inequalities give signs.
import { sub } from "../expr/build.js";
import type { Expr, ExprOf } from "../expr/expr.js";
import { attempt } from "../expr/limits.js";
import { same, serialize } from "../expr/serialize.js";
import { contains, freeSymbols } from "../expr/traverse.js";
import { coefficientsOf } from "./coefficients.js";
import { conjuncts } from "./conditions.js";
import type { Field } from "./field.js";
import type { Atom, Fraction } from "./form.js";
import { isolated } from "./isolate.js";
import { UNIT } from "./monomial.js";
import { normalise, truth } from "./normal.js";
import { atomsOf, constantValue, ofAtom, opposite, vanishes, whole } from "./polynomial.js";
import type { Bound, Scope, ScopeOptions } from "./scope.js";
import { NIL, type Sign } from "./sign.js";
import { Signs } from "./signs.js";

const isEquation = (fact: Expr): fact is ExprOf<"compare"> => fact.kind === "compare" && fact.op === "=";

export class FactScope implements Scope {
  readonly facts: readonly Expr[];
  readonly comparing: boolean;
  readonly pointwise: boolean;
  readonly undecided: Expr[];
  readonly atomBounds = new Map<Atom, readonly Bound[]>();
  private forms = new Map<Expr, Fraction>();
  private generation = 0;
  private readonly inner = new Map<string, Scope>();
  private signs: Signs | undefined;
  private values: ReadonlyMap<Atom, Expr> | undefined;
  private unsolved: Expr[];

  constructor(
    readonly field: Field,
    facts: readonly Expr[],
    options: ScopeOptions = {},
    private readonly outer?: FactScope,
  ) {
    this.comparing = options.comparing ?? false;
    this.pointwise = options.pointwise ?? false;
    this.undecided = options.undecided ?? [];
    // Short facts first: the sign of a symbol is needed to read a root of it.
    const own = facts.flatMap(conjuncts).sort((a, b) => serialize(a).length - serialize(b).length);
    this.facts = [...(outer?.facts ?? []), ...own];
    this.values = outer?.values;
    // A new fact may rule out all but one of an earlier fact's alternatives.
    const alternatives = own.length > 0 ? (outer?.facts.filter((fact) => fact.kind === "or") ?? []) : [];
    this.unsolved = [...own.filter((fact) => !isEquation(fact)), ...alternatives];
    for (const equation of own.filter(isEquation)) {
      if (!attempt(() => this.solve(equation) || this.solveMonotone(equation))) this.unsolved.push(equation);
      [this.forms, this.signs] = [new Map(), undefined];
    }
  }

  with(...facts: Expr[]): Scope {
    const added = facts.flatMap(conjuncts);
    if (added.length === 0) return this;
    const key = added.map(serialize).join();
    if (!this.inner.has(key)) {
      this.inner.set(
        key,
        added.some(isEquation) ? this.instead([...this.facts, ...added]) : new FactScope(this.field, added, this, this),
      );
    }
    return this.inner.get(key)!;
  }

  afresh(options: ScopeOptions): Scope {
    const mustReread =
      options.comparing && this.facts.some((fact) => isEquation(fact) && contains(fact, (node) => "variable" in node));
    return mustReread
      ? this.instead(this.facts, options)
      : new FactScope(this.field, [], { pointwise: this.pointwise, ...options }, this);
  }

  instead(facts: readonly Expr[], options: ScopeOptions = {}): Scope {
    const { comparing, pointwise, undecided } = this;
    return new FactScope(this.field, facts, { comparing, pointwise, undecided, ...options });
  }

  normal(e: Expr): Fraction {
    if (this.generation !== this.field.generation) [this.forms, this.generation] = [new Map(), this.field.generation];
    let form = this.forms.get(e);
    if (!form) {
      this.field.budget.spend(1);
      const { forms } = this;
      form = normalise(e, this);
      forms.set(e, form);
    }
    return form;
  }

  settled(e: Expr): Fraction {
    const { generation } = this.field;
    const form = this.normal(e);
    return generation === this.field.generation ? form : this.normal(e);
  }

  simplified(e: Expr): Expr {
    return this.field.toExpr(this.settled(e));
  }

  symbol(name: string): Atom {
    return this.field.symbol(name);
  }

  valueOf(atom: Atom): Fraction {
    const value = this.values?.get(atom);
    return value ? this.normal(value) : ofAtom(atom);
  }

  signOf(f: Fraction): Sign {
    return this.readFacts().of(f);
  }

  decide(condition: Expr): boolean | undefined {
    const value = attempt(() => constantValue(truth(condition, this)));
    return value && value.n === 1n;
  }

  isInteger(f: Fraction): boolean {
    const isWhole = (atom: Atom): boolean =>
      ["floor", "alternating", "positive"].includes(atom.kind) ||
      this.facts.some(
        (fact) => fact.kind === "integer" && fact.of.kind === "sym" && atom.kind === `symbol ${fact.of.name}`,
      );
    const isWholePower = ([atom, units]: readonly [Atom, number]): boolean =>
      units > 0 && units % UNIT === 0 && isWhole(atom);
    return f.bottom.size === 0 && f.top.terms.every((t) => t.c.d === 1n && !t.exp && t.powers.every(isWholePower));
  }

  readFacts(): Signs {
    if (this.signs) return this.signs;
    const signs = new Signs(this, this.outer?.readFacts());
    const mark = this.undecided.length;
    this.signs = signs;
    for (const fact of this.unsolved) {
      this.forms = new Map();
      const possible = fact.kind === "or" ? fact.terms.filter((part) => this.decide(part) !== false) : [fact];
      for (const part of possible.length === 1 ? conjuncts(possible[0]!) : []) {
        if (part.kind === "compare") attempt(() => signs.assume(this.normal(sub(part.left, part.right)), part.op));
      }
    }
    if (this.unsolved.length > 0) signs.addLogForms();
    [this.undecided.length, this.forms] = [mark, new Map()];
    return signs;
  }

  /** From ln K = ln S to K = S. */
  private solveMonotone(equation: ExprOf<"compare">): boolean {
    return [...freeSymbols(equation)].some((name) => {
      const solution = attempt(() => isolated(equation, name, this));
      return solution?.kind === "compare" && this.solve(solution);
    });
  }

  /** Eliminates an atom that the equation holds linearly, with a coefficient that is not 0. */
  private solve({ left, right }: ExprOf<"compare">): boolean {
    const { field } = this;
    const difference = field.cancelled(this.normal(sub(left, right)));
    if (vanishes(difference)) return true;
    const solutions = atomsOf(whole(difference.top)).flatMap((atom) => {
      const [rest, coefficient, higher] = coefficientsOf(difference.top, atom)?.map(whole) ?? [];
      const isVariable = /^(symbol|apply|formal|\()/.test(atom.kind) && !this.isInteger(ofAtom(atom));
      const isAlone = atom.kind.startsWith("symbol") && rest && this.isInteger(rest);
      if (!rest || !coefficient || higher || !(isVariable || isAlone) || this.signOf(coefficient) & NIL) return [];
      const [name, value] = [field.toExpr(ofAtom(atom)), field.toExpr(field.divided(opposite(rest), coefficient))];
      const unusable = contains(value, (node) => same(node, name) || (node.kind === "sym" && node.name === "#"));
      return unusable ? [] : [{ atom, value, size: coefficient.top.size + (constantValue(coefficient) ? 0 : 1) }];
    });
    const [best] = solutions.sort((a, b) => a.size - b.size);
    if (best) this.values = new Map(this.values).set(best.atom, best.value);
    return best !== undefined;
  }
}
