// A complex number is a pair of real expressions, so the real kernel and evaluator do all the rest.
import { MINUS_ONE, ONE, TWO, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import * as R from "./real.js";

export interface Complex {
  readonly re: Expr;
  readonly im: Expr;
}

export const real = (re: Expr): Complex => ({ re, im: ZERO });
export const NOUGHT: Complex = real(ZERO);
export const UNIT: Complex = real(ONE);
export const I: Complex = { re: ZERO, im: ONE };

export const isReal = (z: Complex): boolean => R.isZero(z.im);
export const isZero = (z: Complex): boolean => R.isZero(z.re) && R.isZero(z.im);
export const isRational = (z: Complex): boolean => z.re.kind === "num" && z.im.kind === "num";

/** Applies a real-linear map, which leaves a part that is 0 as it is. */
export const mapParts = ({ re, im }: Complex, change: (part: Expr) => Expr): Complex => ({
  re: R.isZero(re) ? re : change(re),
  im: R.isZero(im) ? im : change(im),
});

export const plus = (a: Complex, b: Complex): Complex => ({
  re: R.plus(a.re, b.re),
  im: isReal(b) ? a.im : R.plus(a.im, b.im),
});
export const scaled = (z: Complex, factor: Expr): Complex => mapParts(z, (part) => R.times(part, factor));
export const negated = (z: Complex): Complex => scaled(z, MINUS_ONE);
export const minus = (a: Complex, b: Complex): Complex => plus(a, negated(b));
export const conjugate = (z: Complex): Complex => (isReal(z) ? z : { re: z.re, im: R.times(MINUS_ONE, z.im) });
export const squaredModulus = ({ re, im }: Complex): Expr => R.plus(R.power(re, TWO), R.power(im, TWO));

export function times(a: Complex, b: Complex): Complex {
  if (isReal(b)) return scaled(a, b.re);
  if (isReal(a)) return scaled(b, a.re);
  return {
    re: R.minus(R.times(a.re, b.re), R.times(a.im, b.im)),
    im: R.plus(R.times(a.re, b.im), R.times(a.im, b.re)),
  };
}

export function reciprocal(z: Complex): Complex {
  if (isReal(z)) return real(R.power(z.re, MINUS_ONE));
  if (R.isZero(z.re)) return { re: ZERO, im: R.over(MINUS_ONE, z.im) };
  return scaled(conjugate(z), R.power(squaredModulus(z), MINUS_ONE));
}

export const over = (a: Complex, b: Complex): Complex => times(a, reciprocal(b));
export const total = (terms: readonly Complex[]): Complex => terms.reduce(plus, NOUGHT);
