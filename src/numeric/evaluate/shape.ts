// Questions about the form of an expression that several parts of the tester ask.
import { add, call, mul, num } from "../../expr/build.js";
import type { Expr, ExprOf, Num } from "../../expr/expr.js";
import { mathFunction } from "../../expr/functions.js";
import { notesOn } from "../../expr/notes.js";
import { serialize } from "../../expr/serialize.js";
import { children } from "../../expr/traverse.js";

export function toNumber({ n, d }: Num): number {
  const [top, bottom] = [Number(n), Number(d)];
  if (Number.isFinite(top) && Number.isFinite(bottom)) return top / bottom;
  const shift = n.toString(2).length - d.toString(2).length - 64;
  return Number(shift > 0 ? n / (d << BigInt(shift)) : (n << BigInt(-shift)) / d) * 2 ** shift;
}

/** The decimal that a double prints as, exactly. */
export function fromNumber(x: number): Num {
  const [mantissa, exponent] = x.toExponential().split("e") as [string, string];
  const shift = Number(exponent) - (mantissa.split(".")[1]?.length ?? 0);
  const digits = BigInt(mantissa.replace(".", ""));
  return shift >= 0 ? num(digits * 10n ** BigInt(shift)) : num(digits, 10n ** BigInt(-shift));
}

/** How deeply integrals, limits and the like are nested. Finite sums and products do not count. */
export function nesting(e: Expr): number {
  if (isElementary(e)) return 0;
  const notes = notesOn(e);
  if (notes.nesting === undefined) {
    const finite = (e.kind === "sum" || e.kind === "product") && ![e.lower, e.upper].some(isInfinite);
    const own = "variable" in e && !finite && e.kind !== "bar" ? 1 : 0;
    notes.nesting = own + children(e).reduce((deepest, child) => Math.max(deepest, nesting(child)), 0);
  }
  return notes.nesting;
}

const isInfinite = (e: Expr): boolean => (e.kind === "const" ? e.name === "infinity" : children(e).some(isInfinite));

/** Whether no node binds a variable. */
export function isElementary(e: Expr): boolean {
  if (e.kind === "num" || e.kind === "sym") return true;
  const notes = notesOn(e);
  notes.elementary ??= !("variable" in e) && children(e).every(isElementary);
  return notes.elementary;
}

/** The factors of a product, with quotients flattened and exponentials merged, so that none overflows alone. */
export function factorsOf(e: Expr): Expr[] {
  const factors = flatFactors(e);
  const exponents = factors.filter(isExponential).map(({ args }) => args[0]!);
  if (exponents.length < 2) return factors;
  return [...factors.filter((factor) => !isExponential(factor)), call("exp", add(...exponents))];
}

const isExponential = (e: Expr): e is ExprOf<"call"> => e.kind === "call" && e.name === "exp";

function flatFactors(e: Expr): Expr[] {
  if (e.kind === "mul") return e.factors.flatMap(flatFactors);
  if (e.kind !== "pow") return [e];
  const { exponent } = e;
  const inside = flatFactors(e.base);
  const raised = inside.filter(isExponential).map(({ args }) => call("exp", mul(exponent, args[0]!)));
  const rest = inside.filter((factor) => !isExponential(factor));
  const splits = exponent.kind === "num" && exponent.d === 1n && rest.every(({ kind }) => kind !== "indicator");
  if (raised.length === 0 && (!splits || rest.length === 1)) return [e];
  const bases: Expr[] = splits || rest.length < 2 ? rest : [{ kind: "mul", factors: rest }];
  return [...bases.map((base): Expr => ({ kind: "pow", base, exponent })), ...raised];
}

/** (e^x - K)^+ e^{-bx} as (e^{x - bx} - K e^{-bx})^+, which is still a number where e^x alone overflows. */
export function withExponentialInside(factors: readonly Expr[]): readonly Expr[] {
  const weight = factors.find(isExponential);
  const grows = (e: Expr): boolean =>
    e.kind === "add" ? e.terms.some(grows) : isHomogeneous(e) ? e.args.some(grows) : flatFactors(e).some(isExponential);
  const host = factors.findIndex((factor) => factor !== weight && grows(factor));
  if (!weight || host < 0) return factors;
  const weighted = (e: Expr): Expr => {
    if (e.kind === "add") return { ...e, terms: e.terms.map(weighted) };
    return isHomogeneous(e) ? { ...e, args: e.args.map(weighted) } : { kind: "mul", factors: [e, weight] };
  };
  return factors.with(host, weighted(factors[host]!)).filter((factor) => factor !== weight);
}

const isHomogeneous = (e: Expr): e is ExprOf<"call"> =>
  e.kind === "call" && ["positivePart", "abs", "max", "min"].includes(e.name);

/** The parts of a node that its notation takes to be integers. */
export function wholeParts(e: Expr): readonly Expr[] {
  if (e.kind === "sum" || e.kind === "product") return [e.lower, e.upper];
  if (e.kind === "pow" && isNegativeNumeral(e.base)) return [e.exponent];
  if (e.kind === "call" && (e.name === "factorial" || mathFunction(e.name).whole)) return e.args.slice(0, 1);
  return e.kind === "call" && e.name === "binomial" ? e.args.slice(1) : [];
}

function isNegativeNumeral(e: Expr): boolean {
  const folded = e.kind === "mul" ? mul(...e.factors) : e.kind === "add" ? add(...e.terms) : e;
  return folded.kind === "num" && folded.n < 0n;
}

export const distinct = (list: readonly Expr[]): Expr[] => [...new Map(list.map((e) => [serialize(e), e])).values()];
