// Real and imaginary parts. While an expectation is taken, the imaginary unit is a real symbol near 0.
import { add, call, div, exp, HALF, isNum, ln, mul, neg, ONE, pow, sqrt, sub, TWO, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { dependsOn, replace } from "../../expr/traverse.js";

export const UNIT = "\\mathrm{i}_{\\langle\\rangle}";

/** For a linear exponent, its real part; for a strict inequality, what it says near 0. */
export const atZeroUnit = (e: Expr): Expr => replace(e, UNIT, ZERO);

export type Parts = readonly [re: Expr, im: Expr];

const MAX_POWER = 12n;

const times = ([a, b]: Parts, [c, d]: Parts): Parts => [sub(mul(a, c), mul(b, d)), add(mul(a, d), mul(b, c))];

const square = ([a, b]: Parts): Expr => add(pow(a, 2), pow(b, 2));

const exponential = ([a, b]: Parts): Parts =>
  isNum(b, 0) ? [exp(a), ZERO] : [mul(exp(a), call("cos", b)), mul(exp(a), call("sin", b))];

/** The principal value. */
const logarithm = (z: Parts): Parts => [
  mul(HALF, ln(square(z))),
  mul(TWO, call("arctan", div(z[1], add(sqrt(square(z)), z[0])))),
];

function power(base: Parts, exponent: Parts): Parts {
  const [n] = exponent;
  if (n.kind === "num" && n.d === 1n && isNum(exponent[1], 0) && n.n <= MAX_POWER && -n.n <= MAX_POWER) {
    const factor: Parts = n.n < 0n ? [div(base[0], square(base)), neg(div(base[1], square(base)))] : base;
    return Array<Parts>(Math.abs(Number(n.n)))
      .fill(factor)
      .reduce(times, [ONE, ZERO]);
  }
  return exponential(times(exponent, isNum(base[1], 0) ? [ln(base[0]), ZERO] : logarithm(base)));
}

const isComplex = (e: Expr): boolean => dependsOn(e, UNIT);

export function partsOf(e: Expr): Parts {
  const of = partsOf;
  if (e.kind === "operator" && ["real", "imag", "conjugate"].includes(e.name)) {
    const [re, im] = of(e.args[0]!);
    return e.name === "conjugate" ? [re, neg(im)] : [e.name === "real" ? re : im, ZERO];
  }
  if (!isComplex(e)) return [e, ZERO];
  switch (e.kind) {
    case "sym":
      return [ZERO, ONE];
    case "add":
      return e.terms.map((term) => of(term)).reduce(([a, b], [c, d]) => [add(a, c), add(b, d)]);
    case "mul":
      return e.factors.map(of).reduce(times);
    case "pow":
      return power(of(e.base), of(e.exponent));
    case "call":
      if (e.name === "exp") return exponential(of(e.args[0]!));
      if (e.name === "ln") return logarithm(of(e.args[0]!));
      if (e.name === "abs") return [sqrt(square(of(e.args[0]!))), ZERO];
      break;
    case "cases":
      if (e.conditions.some(isComplex)) break;
      return [0, 1].map((k): Expr => ({ ...e, values: e.values.map((value) => of(value)[k]!) })) as [Expr, Expr];
    case "integral":
    case "sum":
    case "derivative":
    case "bar":
      if (isComplex({ ...e, body: ZERO })) break;
      return partsOf(e.body).map((body) => ({ ...e, body })) as [Expr, Expr];
  }
  throw new Undecided("this function of a complex mean is not split into its real and imaginary parts");
}
