// Dynkin's formula drops a local martingale, which is right only if it is a true one. These bounds on growth show so.
import { and, compare, mul, ONE, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { children, freeSymbols } from "../../expr/traverse.js";
import { exponentialIn, linearIn, varies } from "../algebra/linear.js";
import { coefficientsOf, type System } from "./system.js";

const BOUNDED: ReadonlySet<string> = new Set(["sin", "cos", "Phi", "tanh", "arctan", "erf", "sign"]);
const LIPSCHITZ: ReadonlySet<string> = new Set(["abs", "max", "min", "positivePart"]);

/** The degree of something that has all its moments, and outgrows every polynomial. */
const EXPONENTIAL = 1e6;
const MAX_TERMS = 64;

function termsIn(e: Expr): Expr[] {
  if (e.kind === "add") return e.terms.flatMap(termsIn);
  if (e.kind !== "mul") return [e];
  let terms: Expr[] = [ONE];
  for (const factor of e.factors) {
    const next = terms.length > MAX_TERMS ? [factor] : termsIn(factor);
    terms = terms.flatMap((a) => next.map((b) => mul(a, b)));
  }
  return terms;
}

export class Growth {
  private readonly all: ReadonlySet<string>;

  /** `twins` gives, for a quantity at an earlier time that is still random, the same one at the running time. */
  constructor(
    private readonly system: System,
    private readonly twins: ReadonlyMap<string, string> = new Map(),
  ) {
    this.all = new Set([...system.variables, ...twins.keys()]);
  }

  /** Whether a state has all exponential moments, since its coefficients are bounded. */
  isLight(name: string): boolean {
    const own = this.twins.get(name) ?? name;
    return coefficientsOf(this.system.motions.get(own)!).every((c) => this.degree(c, this.all, false) === 0);
  }

  /** Whether every power of `e` has a mean. */
  hasMoments(e: Expr): boolean {
    const twins = [...freeSymbols(e)].flatMap((name) => this.twins.get(name) ?? []);
    const names = this.system.behind({
      kind: "and",
      terms: [e, ...twins.map((name): Expr => ({ kind: "sym", name }))],
    });
    return this.degree(e, this.all) < Infinity && [...names].every((name) => this.growsLinearly(name));
  }

  /** Each coefficient grows at most linearly in the states that the state itself drives. */
  private growsLinearly(name: string): boolean {
    const { system } = this;
    const coefficients = coefficientsOf(system.motions.get(name)!);
    const drivers = [...system.behind({ kind: "and", terms: coefficients })];
    const cycle = new Set(drivers.filter((other) => system.behind({ kind: "sym", name: other }).has(name)));
    return coefficients.flatMap(termsIn).every((term) => {
      const total = this.degree(term, this.all);
      return total <= 1 || (total < Infinity && this.degree(term, cycle) < 1);
    });
  }

  /** A power of the states `among` that bounds `e`. */
  private degree(e: Expr, among: ReadonlySet<string>, withExponentials = true): number {
    if (!varies(e, this.all)) return 0;
    const of = (part: Expr): number => this.degree(part, among, withExponentials);
    if (e.kind === "sym")
      return among.has(e.name) && !this.system.isArbitrary(this.twins.get(e.name) ?? e.name) ? 1 : 0;
    if (e.kind === "indicator" || (e.kind === "call" && BOUNDED.has(e.name))) return 0;
    if (e.kind === "add" || (e.kind === "call" && LIPSCHITZ.has(e.name))) return Math.max(...children(e).map(of));
    if (e.kind === "cases") return Math.max(...e.values.map(of));
    if (e.kind === "mul") return e.factors.reduce((total, factor) => total + of(factor), 0);
    if (e.kind === "pow" && e.exponent.kind === "num" && e.exponent.n > 0n)
      return (of(e.base) * Number(e.exponent.n)) / Number(e.exponent.d);
    const { scope } = this.system;
    const isAtMostLinear = (power: Expr): boolean =>
      !varies(power, this.all) && scope.holds(and(compare(power, ">=", ZERO), compare(power, "<=", ONE))) === true;
    if (e.kind === "pow" && isAtMostLinear(e.exponent)) return of(e.base);
    const exponent = exponentialIn(e, this.all, scope)?.exponent;
    if (!exponent) return Infinity;
    if (this.degree(exponent, this.all, false) === 0) return 0;
    const slopes = withExponentials ? linearIn(exponent, this.all, scope)?.slopes : undefined;
    if (!slopes || ![...slopes.keys()].every((name) => this.isLight(name))) return Infinity;
    return varies(exponent, among) ? EXPONENTIAL : 0;
  }
}
