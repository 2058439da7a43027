// The asymptotic series of an expression. It throws Undecided where it knows no valid expansion.
import { add, call, compare, div, exp, isNum, ln, mul, neg, num, ONE, PI, pow, sub, sym, ZERO } from "../expr/build.js";
import { differentiate } from "../expr/differentiate.js";
import type { Expr, ExprOf, Num } from "../expr/expr.js";
import { mathFunction } from "../expr/functions.js";
import { attempt, Undecided } from "../expr/limits.js";
import { toLatex } from "../expr/print.js";
import { plus } from "../expr/special/entry.js";
import { dependsOn, freeSymbols, replace } from "../expr/traverse.js";
import { writtenOut } from "../kernel/binders.js";
import { isDefined } from "../kernel/domain.js";
import type { Fraction } from "../kernel/form.js";
import { atomsOf, constant, constantTerm, constantValue, mentions, NOTHING, UNITY } from "../kernel/polynomial.js";
import { plus as added, over, times } from "../kernel/rational.js";
import type { Scope } from "../kernel/scope.js";
import { ANY, NEGATIVE, NIL, POSITIVE, SIGN_OF } from "../kernel/sign.js";
import { screen } from "../numeric/index.js";
import { closedSum, closedTail } from "./closed.js";
import { compareMonomials, FLAT, LOGARITHM, logarithmOf, raised, type Scale } from "./scale.js";
import { type Series, SeriesRing, single, sizeOf, type Term } from "./series.js";
import { AT_INFINITY, AT_MINUS_INFINITY, secondKindAtZero, zetaAtOne } from "./singular.js";

/** More terms may help. */
export class TooShort extends Undecided {}
/** The expression has no real value near the limit. */
export class NotReal extends Undecided {}

const ENTIRE = ["exp", "sin", "cos", "arctan", "Phi"];
const MAX_MULTIPLIED = 8;

export class Expander {
  readonly ring: SeriesRing;
  /** What the expansions took to be so of the other symbols: a root's base is positive. */
  readonly conditions: Expr[] = [];
  /** The leading coefficients that were taken not to be 0. */
  readonly nonzero: Expr[] = [];
  /** The symbol that stands for each growing angle. */
  readonly phases: { readonly scale: Scale; readonly name: string }[] = [];
  private readonly values: Map<string, Series>;
  private readonly known = new Map<Expr, Series>();
  private readonly scope: Scope;

  /** `bounded` are symbols that vary with the limit, but stay bounded. */
  constructor(
    scope: Scope,
    length: number,
    values: ReadonlyMap<string, Series>,
    private readonly bounded: string[],
    private readonly phaseName: (index: number) => string,
  ) {
    [this.scope, this.ring, this.values] = [scope, new SeriesRing(scope, length), new Map(values)];
  }

  of(e: Expr): Series {
    const series = this.known.get(e) ?? this.compute(e);
    this.known.set(e, series);
    return series;
  }

  /** A new symbol whose series is given. */
  named(series: Series): Expr {
    const name = ` series ${this.values.size}`;
    this.values.set(name, series);
    return sym(name);
  }

  private moves(e: Expr): boolean {
    return [...freeSymbols(e)].some((name) => this.values.has(name));
  }

  private compute(e: Expr): Series {
    const { ring, scope } = this;
    if (!this.moves(e)) return single(scope.field.cancelled(scope.normal(e)));
    switch (e.kind) {
      case "sym":
        return this.values.get(e.name)!;
      case "add":
        return ring.sum(...e.terms.map((term) => this.of(term)));
      case "mul":
        return e.factors.map((factor) => this.of(factor)).reduce((a, b) => ring.times(a, b));
      case "pow":
        return this.power(e);
      case "call":
        return this.call(e);
      case "apply":
        return this.taylor(e, e.args);
      case "indicator":
        return single(this.holds(e.condition) ? UNITY : NOTHING);
      case "cases": {
        const chosen = e.values[e.conditions.findIndex((condition) => this.holds(condition))];
        if (chosen) return this.of(chosen);
        throw new NotReal("no case applies near the limit");
      }
      case "sum":
      case "product": {
        const terms = writtenOut(e, scope);
        const closed = terms ? (e.kind === "sum" ? add : mul)(...terms) : e.kind === "sum" && closedSum(e, scope.facts);
        if (closed) return this.of(closed);
        break;
      }
      case "integral":
        return this.integral(e);
    }
    throw new Undecided(`no expansion is known for this ${e.kind}`);
  }

  varies(f: Fraction): boolean {
    return this.bounded.some((name) => mentions(f, name));
  }

  /** The first term, whose coefficient is 0 at most for isolated values of the other symbols. */
  leadOf({ terms, rest }: Series): Term {
    const [lead] = terms;
    if (!lead) throw rest ? new TooShort("too many terms cancel") : new Undecided("a divisor or an order is 0");
    const { scope } = this;
    const sign = scope.signOf(lead.coefficient);
    if (!(sign & NIL)) return lead;
    const atoms = atomsOf(lead.coefficient);
    const problem = {
      lhs: scope.field.toExpr(lead.coefficient),
      relation: "=",
      rhs: ZERO,
      facts: scope.facts,
    } as const;
    const isPlain = atoms.every(({ kind }) => kind.startsWith("symbol"));
    if (
      !(sign !== ANY && this.reachesZero(problem.lhs)) &&
      !atoms.some(({ piecewise }) => piecewise) &&
      (isPlain || screen(problem, { seed: 1 }) === "differs")
    ) {
      if (!this.varies(lead.coefficient)) this.nonzero.push(problem.lhs);
      return lead;
    }
    throw new Undecided(`the leading coefficient ${toLatex(problem.lhs)} may be 0`);
  }

  /** A series as its first term times 1 + small. */
  private factored(series: Series): { lead: Term; small: Series } {
    const { ring, scope } = this;
    const lead = this.leadOf(series);
    if (this.varies(lead.coefficient)) throw new Undecided("a factor oscillates or is unknown, and may pass through 0");
    const inverse = single(scope.field.power(lead.coefficient, -1), raised(lead.scale, num(-1), scope));
    return { lead, small: ring.times({ ...series, terms: series.terms.slice(1) }, inverse) };
  }

  /** Whether a condition holds near the limit. */
  holds(condition: Expr): boolean {
    const decided = this.moves(condition) ? undefined : this.scope.decide(condition);
    if (decided !== undefined) return decided;
    if (condition.kind === "not") return !this.holds(condition.condition);
    if (condition.kind === "and") return condition.terms.every((term) => this.holds(term));
    if (condition.kind === "or") return condition.terms.some((term) => this.holds(term));
    if (condition.kind === "compare") {
      const gap = this.of(sub(condition.left, condition.right));
      const sign = sizeOf(gap) ? this.scope.signOf(this.leadOf(gap).coefficient) : NIL;
      const isSteady = sign === POSITIVE || sign === NEGATIVE || !sizeOf(gap) || /^!?=$/.test(condition.op);
      if (isSteady) return Boolean((sizeOf(gap) ? sign & ~NIL : NIL) & SIGN_OF[condition.op]);
    }
    throw new Undecided(`it is not known whether ${toLatex(condition)} near the limit`);
  }

  /** Whether the assumptions have an end, which is part of the claim, at which `e` may be 0. */
  private reachesZero(e: Expr): boolean {
    const isClosed = (fact: Expr): boolean => fact.kind === "compare" && /[<>]=/.test(fact.op);
    return this.scope.facts.some((fact) => isClosed(fact) && [...freeSymbols(e)].some((name) => dependsOn(fact, name)));
  }

  private requirePositive(f: Fraction): void {
    const { scope } = this;
    const sign = scope.signOf(f);
    if (sign === POSITIVE) return;
    if (!(sign & POSITIVE)) throw new NotReal("a root or a logarithm has no real value near the limit");
    const e = scope.field.toExpr(f);
    if (this.reachesZero(e)) throw new Undecided(`the expansion needs ${toLatex(e)} > 0; assume that`);
    this.conditions.push(compare(e, ">", ZERO));
  }

  private power({ base, exponent }: ExprOf<"pow">): Series {
    const { ring, scope } = this;
    const q = this.moves(exponent) ? undefined : constantValue(scope.normal(exponent));
    if (q?.d === 1n && q.n >= 0n && q.n <= MAX_MULTIPLIED)
      return Array<Series>(Number(q.n))
        .fill(this.of(base))
        .reduce((a, b) => ring.times(a, b), single(UNITY));
    if (q) return this.rational(this.of(base), q);
    const fixed = this.moves(base) ? undefined : constantValue(scope.normal(base));
    // A power of a negative number exists at whole exponents only.
    if (fixed && fixed.n < 0n) return this.of(mul(call("cos", mul(PI, exponent)), pow(neg(base), exponent)));
    return this.exponential(ring.times(this.of(exponent), this.logarithm(this.of(base))));
  }

  private rational(base: Series, q: Num): Series {
    const { ring, scope } = this;
    if (q.n > 0n && !sizeOf(base)) return base;
    const { lead, small } = this.factored(base);
    if (q.d % 2n === 0n) this.requirePositive(lead.coefficient);
    let binomial: Num = ONE;
    const unit = ring.composed((k) => {
      if (k > 0) binomial = over(times(binomial, added(q, num(1 - k))), num(k));
      return single(constant(binomial));
    }, small);
    return ring.times(
      single(scope.normal(pow(scope.field.toExpr(lead.coefficient), q)), raised(lead.scale, q, scope)),
      unit,
    );
  }

  private logarithm(series: Series): Series {
    const { ring, scope } = this;
    const { lead, small } = this.factored(series);
    this.requirePositive(lead.coefficient);
    if (lead.scale.log.n !== 0n) throw new Undecided("no expansion is known for the logarithm of a logarithm");
    return ring.sum(
      ...logarithmOf(lead.scale, scope).map(({ coefficient, power, log }) =>
        single(coefficient, { ...FLAT, power, log }),
      ),
      single(scope.normal(ln(scope.field.toExpr(lead.coefficient)))),
      ring.composed((k) => single(k === 0 ? NOTHING : constant(num(k % 2 ? 1 : -1, k))), small),
    );
  }

  /** The terms that grow, the constant, and what tends to 0. */
  private parted({ terms, rest }: Series): { large: Term[]; level: Expr; small: Series } {
    const { ring } = this;
    if (rest && ring.compare(rest, FLAT) >= 0) throw new TooShort("too many terms cancel");
    const [large, level, small] = [1, 0, -1].map((side) =>
      terms.filter(({ scale }) => ring.compare(scale, FLAT) === side),
    );
    return {
      large: large!,
      level: this.scope.field.toExpr(level![0]?.coefficient ?? NOTHING),
      small: { terms: small!, rest },
    };
  }

  private exponential(series: Series): Series {
    const { ring, scope } = this;
    const { large, level, small } = this.parted(series);
    if (large.some(({ scale }) => scale.exponent.length > 0))
      throw new Undecided("no expansion is known for this tower of powers");
    const logarithmic = large.find(({ scale }) => compareMonomials(scale, LOGARITHM) === 0);
    const power = logarithmic ? constantTerm(logarithmic.coefficient) : ZERO;
    const exponent = large.flatMap((term) => {
      const coefficient =
        term === logarithmic ? scope.field.minus(term.coefficient, constant(power)) : term.coefficient;
      return single(coefficient).terms.map(() => ({ ...term.scale, coefficient }));
    });
    let factorial = 1n;
    const unit = ring.composed((k) => {
      factorial *= BigInt(k || 1);
      return single(constant(num(1n, factorial)));
    }, small);
    return ring.times(single(scope.normal(exp(level)), { power, log: ZERO, exponent }), unit);
  }

  private phaseOf({ scale, coefficient }: Term): Expr {
    let phase = this.phases.find((other) => this.ring.compare(other.scale, scale) === 0);
    if (!phase) {
      phase = { scale, name: this.phaseName(this.phases.length) };
      this.phases.push(phase);
      this.bounded.push(phase.name);
    }
    return mul(this.scope.field.toExpr(coefficient), sym(phase.name));
  }

  private call(e: ExprOf<"call">): Series {
    const { ring, scope } = this;
    const { name, args } = e;
    const { definition, formula, reduce } = mathFunction(name);
    if (name === "bigO") return { terms: [], rest: sizeOf(this.of(args[0]!)) };
    if (name === "exp") return this.exponential(this.of(args[0]!));
    if (name === "ln") return this.logarithm(this.of(args[0]!));
    if (name === "abs") {
      const { coefficient } = this.factored(this.of(args[0]!)).lead;
      const lead = scope.field.toExpr(coefficient);
      return this.of(mul(div(call("abs", lead), lead), args[0]!));
    }
    const [count, fixed] = [args[1] && this.moves(args[1]) ? undefined : args[1], args.slice(0, -1)];
    const choices = name === "binomial" && count ? constantValue(scope.normal(count)) : undefined;
    if (choices?.d === 1n && choices.n >= 0n && choices.n < 30n)
      return this.of(
        mul(...Array.from({ length: Number(choices.n) }, (_, i) => mul(num(1, i + 1), plus(args[0]!, -i)))),
      );
    if (definition) return this.of(definition(...args));
    if (name === "floor" || fixed.some((arg) => this.moves(arg)))
      throw new Undecided(`no expansion is known for ${toLatex(e)}`);
    const x = args.at(-1)!;
    const { large, level, small } = this.parted(this.of(x));
    if (large.length > 0 && (name === "sin" || name === "cos"))
      return this.taylor(e, [add(...large.map((term) => this.phaseOf(term)), level, this.named(small))]);
    const polynomial = mathFunction(name).whole ? reduce?.(() => false, ...args) : undefined;
    if (polynomial) return this.of(polynomial);
    if (large.length > 0) {
      const table = this.holds(compare(x, ">", ZERO)) ? AT_INFINITY : AT_MINUS_INFINITY;
      if (!Object.hasOwn(table, name)) throw new Undecided(`no expansion is known for ${toLatex(e)} at infinity`);
      return this.of(table[name]!(x, ring.length, ...fixed));
    }
    const at = constantValue(scope.normal(level));
    if ((name === "gamma" || name === "digamma") && at?.d === 1n && at.n <= 0n && at.n > -20n)
      return this.of((name === "gamma" ? div : sub)(call(name, plus(x, 1)), name === "gamma" ? x : pow(x, -1)));
    if (name === "zeta" && at && isNum(at, 1)) return this.of(zetaAtOne(x));
    const order = at?.n === 0n && fixed[0] ? constantValue(scope.normal(fixed[0])) : undefined;
    if ((name === "besselY" || name === "besselK") && order?.d === 1n && order.n >= 0n && order.n < 20n)
      return this.of(secondKindAtZero(name, Number(order.n), x, ring.length));
    if (name === "zeta" || !formula || at?.n !== 0n) return this.taylor(e, args);
    return attempt(() => this.of(formula(...args))) ?? this.taylor(e, args);
  }

  /** Taylor's series of a function, in each of its arguments that move. */
  private taylor(e: ExprOf<"call" | "apply">, args: readonly Expr[]): Series {
    const { ring, scope } = this;
    const moving = args.flatMap((arg, i) =>
      this.moves(arg) ? [{ i, name: ` argument ${i}`, ...this.parted(this.of(arg)) }] : [],
    );
    if (moving.some(({ large }) => large.length > 0)) throw new Undecided(`nothing is known of ${e.name} at infinity`);
    const hasEdge = e.kind === "call" && !mathFunction(e.name).whole && mathFunction(e.name).domain !== undefined;
    if (hasEdge && moving.some(({ level }) => this.reachesZero(level)))
      throw new Undecided(`${e.name} may be singular at an end of the assumed range; state the bounds strictly`);
    const isSteady = moving.every(({ level }) => !this.varies(scope.normal(level)));
    if (!isSteady && !(e.kind === "call" && ENTIRE.includes(e.name)))
      throw new Undecided(`the argument of ${e.name} has no limit`);
    const valueAt = (body: Expr): Series => {
      const value = moving.reduce((result, { name, level }) => replace(result, name, level), body);
      // With a symbol in it, a singular point is an isolated one.
      const isRegular = e.kind === "apply" || freeSymbols(value).size > 0 || isDefined(value, scope, { exact: true });
      if (!isRegular) throw new Undecided(`${e.name} is not smooth at the limit`);
      return single(scope.field.cancelled(scope.normal(value)));
    };
    const expanded = (body: Expr, index: number): Series => {
      const variable = moving[index];
      if (!variable) return valueAt(body);
      let term = body;
      return ring.composed((k) => {
        if (k > 0) term = scope.simplified(mul(num(1, k), differentiate(term, variable.name)));
        return expanded(term, index + 1);
      }, variable.small);
    };
    return expanded({ ...e, args: moving.reduce((all, { i, name }) => all.with(i, sym(name)), args) }, 0);
  }

  /** A tail in closed form, or an integral over a range that shrinks to a point, term by term. */
  private integral(e: ExprOf<"integral">): Series {
    const { ring, scope } = this;
    if (this.moves({ ...e, lower: ZERO, upper: ZERO })) throw new Undecided("no expansion is known for this integral");
    const tail = closedTail(e, scope.facts);
    if (tail && this.holds(compare(e.lower, ">", ZERO))) return this.of(tail);
    const [lower, upper] = [e.lower, e.upper].map((end) => this.parted(this.of(end)));
    if (
      lower!.large.length + upper!.large.length > 0 ||
      scope.decide(compare(lower!.level, "=", upper!.level)) !== true
    )
      throw new Undecided("no expansion is known for this integral");
    const primitive = (small: Series): Series => {
      if (!sizeOf(small)) return small;
      const side = num(this.holds(compare(this.named(small), ">", ZERO)) ? 1 : -1);
      const step = this.named(single(UNITY, { ...FLAT, power: num(-1) }));
      const { terms, rest } = this.of(replace(e.body, e.variable, add(lower!.level, mul(side, step))));
      const width = mul(side, this.named(small));
      const degree = ({ power, log, exponent }: Scale): Num => {
        if (log.n !== 0n || exponent.length > 0 || power.n >= power.d)
          throw new Undecided("no expansion is known for this integral");
        return added(ONE, times(num(-1), power));
      };
      const parts = terms.map(({ scale, coefficient }) =>
        mul(side, scope.field.toExpr(coefficient), div(pow(width, degree(scale)), degree(scale))),
      );
      return this.of(add(...parts, rest ? call("bigO", pow(width, degree(rest))) : ZERO));
    };
    return ring.sum(primitive(upper!.small), ring.negated(primitive(lower!.small)));
  }
}
