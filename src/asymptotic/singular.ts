// The expansions of functions at infinity and at their singular points, each with `n` terms and its remainder.
import { add, call, div, exp, HALF, ln, mul, neg, num, ONE, PI, pow, sqrt, sub, TWO } from "../expr/build.js";
import type { Expr } from "../expr/expr.js";
import { EULER_GAMMA, plus } from "../expr/special/entry.js";
import { bernoulliNumbers } from "../expr/special/gamma.js";

/** `x` is the last argument, and the others are constant. */
type Expansion = (x: Expr, n: number, ...parameters: Expr[]) => Expr;

const range = (n: number): number[] => Array.from({ length: n }, (_, k) => k);
const beyond = (x: Expr, power: number): Expr => call("bigO", pow(x, -power));

/** 1 + r(0)/x^step + r(0) r(1)/x^(2 step) + ... */
function byRatios(x: Expr, n: number, step: number, ratio: (k: number) => Expr): Expr {
  return add(...range(n).map((k) => mul(...range(k).map(ratio), pow(x, -step * k))), beyond(x, step * n));
}

/** The sum of factor(k) B_2k / x^2k, from k = 1. */
function byBernoulli(x: Expr, n: number, factor: (k: number) => Expr): Expr {
  const numbers = bernoulliNumbers(2 * n);
  return add(...range(n).map((k) => mul(numbers[2 * k + 2]!, factor(k + 1), pow(x, -2 * k - 2))), beyond(x, 2 * n + 2));
}

const hankelRatio = (order: Expr, k: number): Expr =>
  mul(num(1, 8 * (k + 1)), plus(mul(num(4), pow(order, 2)), -((2 * k + 1) ** 2)));

/** The sum of the terms of a series in 1/x, each times a wave that is a quarter turn ahead of the last. */
function waves(x: Expr, n: number, phase: Expr, ratio: (k: number) => Expr): Expr {
  const wave = (k: number): Expr => call("cos", add(phase, mul(num(k, 2), PI)));
  return add(...range(n).map((k) => mul(...range(k).map(ratio), wave(k), pow(x, -k))), beyond(x, n));
}

const hankel =
  (quarters: number): Expansion =>
  (x, n, order) =>
    mul(
      sqrt(div(TWO, mul(PI, x))),
      waves(x, n, sub(x, mul(PI, add(mul(HALF, order), num(quarters, 4)))), (k) => hankelRatio(order, k)),
    );

const normalTail: Expansion = (x, n) =>
  mul(
    div(exp(mul(num(-1, 2), pow(x, 2))), mul(x, sqrt(mul(TWO, PI)))),
    byRatios(x, n, 2, (k) => num(-2 * k - 1)),
  );

const hurwitzZeta: Expansion = (x, n, s) => {
  const rising = (k: number): Expr => mul(...range(2 * k - 1).map((i) => mul(num(1, i + 2), plus(s, i))));
  return mul(pow(x, sub(ONE, s)), add(pow(plus(s, -1), -1), div(HALF, x), byBernoulli(x, n, rising)));
};

const arctan: Expansion = (x, n) =>
  sub(
    mul(HALF, PI),
    div(
      byRatios(x, n, 2, (k) => num(-2 * k - 1, 2 * k + 3)),
      x,
    ),
  );
const exponentialIntegral: Expansion = (x, n) =>
  mul(
    div(exp(x), x),
    byRatios(x, n, 1, (k) => num(k + 1)),
  );
const sineIntegral: Expansion = (x, n) =>
  sub(
    mul(HALF, PI),
    div(
      waves(x, n, x, (k) => num(-k - 1)),
      x,
    ),
  );
const erfi: Expansion = (x, n) =>
  mul(
    div(exp(pow(x, 2)), mul(x, sqrt(PI))),
    byRatios(x, n, 2, (k) => num(2 * k + 1, 2)),
  );

export const AT_INFINITY: Readonly<Record<string, Expansion>> = {
  arctan,
  Phi: (x, n) => sub(ONE, normalTail(x, n)),
  gamma: (x, n) =>
    mul(
      sqrt(mul(TWO, PI)),
      exp(
        add(
          mul(sub(x, HALF), ln(x)),
          neg(x),
          mul(
            x,
            byBernoulli(x, n, (k) => num(1, 2 * k * (2 * k - 1))),
          ),
        ),
      ),
    ),
  digamma: (x, n) =>
    sub(
      ln(x),
      add(
        div(HALF, x),
        byBernoulli(x, n, (k) => num(1, 2 * k)),
      ),
    ),
  trigamma: (x, n) => hurwitzZeta(x, n, TWO),
  hurwitzZeta,
  upperGamma: (x, n, s) =>
    mul(
      pow(x, plus(s, -1)),
      exp(neg(x)),
      byRatios(x, n, 1, (k) => plus(s, -k - 1)),
    ),
  lowerGamma: (x, _, s) => sub(call("gamma", s), call("upperGamma", s, x)),
  expIntegralEi: exponentialIntegral,
  erfi,
  sinc: (x) => div(call("sin", x), x),
  sinIntegral: sineIntegral,
  cosIntegral: (x, n) =>
    div(
      waves(x, n, sub(x, mul(HALF, PI)), (k) => num(-k - 1)),
      x,
    ),
  besselJ: hankel(1),
  besselY: hankel(3),
  besselI: (x, n, order) =>
    mul(
      div(exp(x), sqrt(mul(TWO, PI, x))),
      byRatios(x, n, 1, (k) => neg(hankelRatio(order, k))),
    ),
  besselK: (x, n, order) =>
    mul(
      sqrt(div(PI, mul(TWO, x))),
      exp(neg(x)),
      byRatios(x, n, 1, (k) => hankelRatio(order, k)),
    ),
};

const odd =
  (expansion: Expansion): Expansion =>
  (x, n) =>
    neg(expansion(neg(x), n));

export const AT_MINUS_INFINITY: Readonly<Record<string, Expansion>> = {
  arctan: odd(arctan),
  Phi: (x, n) => normalTail(neg(x), n),
  expIntegralEi: exponentialIntegral,
  erfi: odd(erfi),
  sinc: AT_INFINITY.sinc!,
  sinIntegral: odd(sineIntegral),
};

/** Y and K of a whole order near 0, where they have a logarithm. */
export function secondKindAtZero(name: "besselY" | "besselK", order: number, x: Expr, n: number): Expr {
  const sign = name === "besselY" ? -1 : 1;
  const half = mul(HALF, x);
  const factorial = (k: number): Expr => call("factorial", num(k));
  const digamma = (k: number): Expr => call("digamma", num(k));
  const pole = range(order).map((k) =>
    mul(num((-sign) ** k), div(factorial(order - k - 1), factorial(k)), pow(half, 2 * k - order)),
  );
  const regular = range(n).map((k) => {
    const size = div(pow(half, 2 * k + order), mul(factorial(k), factorial(order + k)));
    return mul(num(sign ** k), size, sub(add(digamma(k + 1), digamma(order + k + 1)), mul(TWO, ln(half))));
  });
  const rest = call("bigO", mul(pow(x, 2 * n + order), ln(x)));
  return mul(sign < 0 ? neg(pow(PI, -1)) : HALF, add(...pole, mul(num((-sign) ** order), add(...regular)), rest));
}

export const zetaAtOne = (s: Expr): Expr => add(pow(plus(s, -1), -1), EULER_GAMMA, call("bigO", plus(s, -1)));
