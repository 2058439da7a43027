import type { Context } from "../context/context.js";
import { compare, ifElse, ZERO } from "../expr/build.js";
import type { Expr } from "../expr/expr.js";
import { same, serialize } from "../expr/serialize.js";
import { contains, dependsOn } from "../expr/traverse.js";
import { isDefined } from "../kernel/domain.js";
import { vanishes } from "../kernel/polynomial.js";
import type { Scope as KernelScope } from "../kernel/scope.js";
import { negate } from "./algebra/conditions.js";
import { Ledger, type Transform } from "./ledger.js";

const isEquation = (e: Expr): boolean => e.kind === "compare" && e.op === "=";

/** A place inside a claim: the facts that hold there, and the variables bound around it. */
export class Scope {
  private cache?: { base: readonly Expr[]; kernel: KernelScope };

  constructor(
    readonly context: Context,
    readonly ledger: Ledger,
    private readonly local: readonly Expr[] = [],
    readonly bound: readonly string[] = [],
    private readonly inBranch = false,
  ) {}

  /** Nothing holds here but the facts of the whole claim. */
  get isOutermost(): boolean {
    return this.local.length + this.bound.length === 0 && !this.inBranch;
  }

  get hasIntegers(): boolean {
    return [...this.ledger.facts, ...this.local].some((fact) => contains(fact, (node) => node.kind === "integer"));
  }

  /** A bound variable hides what is assumed of a free one with its name. */
  private get visible(): Expr[] {
    return this.ledger.facts.filter((fact) => !this.mentionsBound(fact));
  }

  private ask<T>(question: (kernel: KernelScope) => T): T | undefined {
    return this.ledger.ask(() => {
      const base = this.ledger.facts;
      if (this.cache?.base !== base) {
        const kernel = this.local.reduce((inner, fact) => inner.with(fact), this.ledger.kernel.with(...this.visible));
        this.cache = { base, kernel };
      }
      return question(this.cache.kernel);
    });
  }

  given(...conditions: readonly Expr[]): Scope {
    if (conditions.length === 0) return this;
    return new Scope(this.context, this.ledger, [...this.local, ...conditions], this.bound, true);
  }

  binding(variable: string, ...conditions: readonly Expr[]): Scope {
    const local = [...this.local.filter((fact) => !dependsOn(fact, variable)), ...conditions];
    return new Scope(this.context, this.ledger, local, [...this.bound, variable], this.inBranch);
  }

  /** Under a derivative, where an equation on the variable holds at one point only. */
  varying(variable: string): Scope {
    const facts = [...this.visible, ...this.local].filter((fact) => dependsOn(fact, variable));
    const near = facts.filter((fact) => !contains(fact, isEquation));
    return near.length === facts.length ? this : this.binding(variable, ...near);
  }

  /** The same place, for a calculation that must leave no trace in the ledger. */
  aside(): Scope {
    const ledger = new Ledger(this.ledger.facts);
    ledger.absorb(this.ledger.entries);
    return new Scope(this.context, ledger, this.local, this.bound, this.inBranch);
  }

  within(context: Context): Scope {
    return new Scope(context, this.ledger, this.local, this.bound, this.inBranch);
  }

  mentionsBound(e: Expr): boolean {
    return this.bound.some((name) => dependsOn(e, name));
  }

  holds(condition: Expr): boolean | undefined {
    const opposite = negate(condition);
    const stated = this.local.find((fact) => same(fact, condition) || same(fact, opposite));
    if (stated) return same(stated, condition);
    return this.ask((kernel) => {
      const { decisions } = this.ledger;
      const known = decisions.get(kernel) ?? new Map<string, boolean | undefined>();
      decisions.set(kernel, known);
      const key = serialize(condition);
      if (!known.has(key)) known.set(key, kernel.decide(condition));
      return known.get(key);
    });
  }

  isPositive(e: Expr): boolean {
    return e.kind === "num" ? e.n > 0n : this.holds(compare(e, ">", ZERO)) === true;
  }

  isDefined(e: Expr): boolean {
    return this.ask((kernel) => isDefined(e, kernel)) === true;
  }

  isContinuousIn(e: Expr, variable: string): boolean {
    return this.ask((kernel) => isDefined(e, kernel, { bounded: [variable], continuous: true })) === true;
  }

  isZero(e: Expr): boolean {
    return e.kind === "num" ? e.n === 0n : this.ask((kernel) => vanishes(kernel.settled(e))) === true;
  }

  simplify(e: Expr): Expr {
    return e.kind === "num" || e.kind === "sym" ? e : (this.ask((kernel) => kernel.simplified(e)) ?? e);
  }

  /** `yes` or `no` as the facts decide, and otherwise both, joined by `join`. */
  branch(condition: Expr, yes: (scope: Scope) => Expr, no: (scope: Scope) => Expr, join = ifElse): Expr {
    const known = this.holds(condition);
    if (known !== undefined) return known ? yes(this) : no(this);
    return join(condition, yes(this.given(condition)), no(this.given(negate(condition))));
  }

  /**
   * Takes in a condition without which the text has no meaning, such as a positive rate. It joins the facts of the
   * whole claim unless it could be meant for this place alone.
   */
  imply(condition: Expr): Scope {
    if (this.holds(condition) !== undefined) return this;
    const aboutOneSymbol = condition.kind === "compare" && condition.left.kind === "sym" && condition.right === ZERO;
    if (this.mentionsBound(condition) || (this.inBranch && !aboutOneSymbol)) {
      return new Scope(this.context, this.ledger, [...this.local, condition], this.bound, this.inBranch);
    }
    this.ledger.facts = [...this.ledger.facts, condition];
    return this;
  }

  cite(theorem: string, transform?: Transform): void {
    this.ledger.theorems.add(theorem);
    if (transform) this.ledger.transforms.add(transform);
  }
}
