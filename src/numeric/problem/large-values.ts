// Forms of series and limits that doubles can evaluate, where the written ones converge too slowly or overflow.
import { add, call, compare, div, exp, infinitySign, ln, mul, neg, ONE, pow, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { contains, dependsOn, freeSymbols, mapChildren } from "../../expr/traverse.js";
import { coefficients } from "../evaluate/solve.js";

/** The factors of a product, each as a base and an exponent. */
export function powersIn(e: Expr, exponent: Expr = ONE): [Expr, Expr][] {
  const isWhole = exponent.kind === "num" && exponent.d === 1n;
  if (e.kind === "mul" && isWhole) return e.factors.flatMap((factor) => powersIn(factor, exponent));
  return e.kind === "pow" && isWhole ? powersIn(e.base, mul(e.exponent, exponent)) : [[e, exponent]];
}

/** A sum of (ak + b)^-s over all k converges ever more slowly as s nears 1, and is Hurwitz's zeta function. */
export function asZeta(e: ExprOf<"sum">): Expr {
  const { variable, body, lower, upper } = e;
  const powers = infinitySign(upper) === 1 && lower.kind === "num" ? powersIn(body) : [];
  const [moving, other] = powers.filter((power) => power.some((part) => dependsOn(part, variable)));
  if (!moving || other || dependsOn(moving[1], variable) || freeSymbols(moving[1]).size === 0) return e;
  const [shift, slope, higher] = coefficients(moving[0], variable) ?? [];
  if (!shift || slope?.kind !== "num" || slope.n <= 0n || higher) return e;
  const [s, start] = [neg(moving[1]), add(lower, div(shift, slope))];
  const factors = powers.filter((power) => power !== moving).map(([base, exponent]) => pow(base, exponent));
  const converges: Expr = { kind: "and", terms: [compare(s, ">", ONE), compare(start, ">", ZERO)] };
  const value = mul(...factors, pow(slope, moving[1]), call("hurwitzZeta", s, start));
  return { kind: "cases", conditions: [converges, { kind: "and", terms: [] }], values: [value, e] };
}

const isGamma = (e: Expr): e is ExprOf<"call"> => e.kind === "call" && (e.name === "gamma" || e.name === "factorial");

/** The logarithm of a base that is plainly positive, given the symbols that are. */
function logOf(base: Expr, positive: readonly string[]): Expr | undefined {
  const isPositive = (e: Expr): boolean =>
    e.kind === "num"
      ? e.n > 0n
      : e.kind === "sym"
        ? positive.includes(e.name)
        : (e.kind === "add" ? e.terms : e.kind === "mul" ? e.factors : [ZERO]).every(isPositive);
  if (base.kind === "call" && base.name === "exp") return base.args[0];
  if (!isGamma(base)) return isPositive(base) ? ln(base) : undefined;
  const x = base.name === "gamma" ? base.args[0]! : add(base.args[0]!, ONE);
  return isPositive(base.args[0]!) ? call("logGamma", x) : undefined;
}

function combined(e: Expr, positive: readonly string[]): Expr {
  if (e.kind !== "mul" && e.kind !== "integral") return mapChildren(e, (child) => combined(child, positive));
  const powers = powersIn(e);
  const host = powers.find(
    ([base, exponent]) => base.kind === "integral" && exponent.kind === "num" && exponent.n === exponent.d,
  );
  const factors = powers.filter((power) => power !== host).map(([base, exponent]) => pow(base, exponent));
  const range = host?.[0] as ExprOf<"integral"> | undefined;
  if (range && !factors.some((factor) => dependsOn(factor, range.variable))) {
    const isAbove =
      range.lower.kind === "num" &&
      range.lower.n >= 0n &&
      (infinitySign(range.upper) > 0 || logOf(range.upper, positive));
    return {
      ...range,
      body: combined(mul(ONE, ...factors, range.body), isAbove ? [...positive, range.variable] : positive),
    };
  }
  const logs = powers.map(([base, exponent]) => {
    const log = base.kind === "num" && exponent.kind === "num" ? undefined : logOf(base, positive);
    return log && mul(exponent, log);
  });
  const rest = powers.flatMap(([base, exponent], i) => (logs[i] ? [] : [pow(base, exponent)]));
  return mul(...rest, exp(add(...logs.map((log) => log ?? ZERO))));
}

/** n! overflows at 171, too soon to see a limit. So the huge factors of each product are joined in one exponential. */
export function inLogarithms(e: ExprOf<"limit">): Expr {
  const overflows =
    infinitySign(e.to) === 1 && contains(e.body, (node) => isGamma(node) && dependsOn(node, e.variable));
  const isPlain = !contains(
    e.body,
    (node) => node.kind === "indicator" || (node.kind === "pow" && node.base.kind === "num" && node.base.n < 0n),
  );
  return overflows && isPlain ? { ...e, body: combined(e.body, [e.variable]) } : e;
}
