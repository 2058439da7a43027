// Bessel and Airy functions.
import {
  add,
  and,
  call,
  div,
  exp,
  HALF,
  ifElse,
  indicator,
  isNum,
  mul,
  neg,
  num,
  ONE,
  or,
  PI,
  pow,
  sqrt,
  sub,
  TWO,
  ZERO,
} from "../build.js";
import type { Expr } from "../expr.js";
import type { Known, MathFunction } from "../math-function.js";
import {
  above,
  atLeast,
  cephes,
  differs,
  equals,
  gammaOf,
  hypergeometricOf,
  isWhole,
  named,
  offsetOf,
  plus,
  recurred,
  stdlib,
  UNKNOWN,
} from "./entry.js";
import { summed } from "./hypergeometric.js";

type Entry = Omit<MathFunction, "latex">;

/** Beyond these, the accuracy of Cephes has not been measured. */
const MAX_ORDER = 100;
const MAX_ARGUMENT = 1e9;

const firstKind =
  (sign: number) =>
  (order: Expr, x: Expr): Expr =>
    mul(
      pow(mul(HALF, x), order),
      pow(gammaOf(plus(order, 1)), -1),
      hypergeometricOf([], [plus(order, 1)], mul(num(sign, 4), pow(x, 2))),
    );

const angle = (name: string, order: Expr): Expr => call(name, mul(PI, order));
const regular = (order: Expr, x: Expr): Expr => or(above(x), isWhole(order), and(atLeast(x), above(order)));

/** A whole order extends a function of the first kind to the left of 0. */
function ofFirstKind(positive: (order: number, x: number) => number, reflected: number) {
  return (order: number, x: number): number => {
    if (Math.abs(order) > MAX_ORDER || Math.abs(x) > MAX_ARGUMENT) return UNKNOWN;
    if (!Number.isInteger(order)) return x > 0 ? positive(order, x) : x === 0 && order > 0 ? 0 : NaN;
    if (x === 0) return order === 0 ? 1 : 0;
    return (Math.sign(x) * (order < 0 ? reflected : 1)) ** order * positive(Math.abs(order), Math.abs(x));
  };
}

const modifiedFirst = (order: number, x: number): number =>
  ((x / 2) ** order / stdlib("gamma")(order + 1)) * summed([], [order + 1], (x * x) / 4).value;

/** The trapezoidal rule on the integral of exp(-x cosh t) cosh(order t). Cephes has whole orders only, to 10 digits. */
function modifiedSecond(order: number, x: number): number {
  if (!(x > 0)) return NaN;
  if (x < 1e-100 || Math.abs(order) > MAX_ORDER) return UNKNOWN;
  const step = Math.min(0.2, 0.5 / Math.sqrt(Math.hypot(x, order)));
  let sum = 0.5;
  for (let k = 1, term = 1; term > 1e-18 * sum; k++) {
    const decay = -2 * x * Math.sinh((k * step) / 2) ** 2;
    term = (Math.exp(decay + order * k * step) + Math.exp(decay - order * k * step)) / 2;
    sum += term;
  }
  return Number.isFinite(sum) ? sum * step * Math.exp(-x) : UNKNOWN;
}

/** Near a zero, the error is small against the height of the wave and not against the value. */
const waveError = (value: number, order: number, x: number): number =>
  (2e-13 + 1e-15 * Math.abs(x)) *
  (1 + Math.abs(order)) *
  (Math.abs(value) +
    (Math.abs(x) > (Number.isInteger(order) ? Math.abs(order) : order) ? Math.min(1, Math.abs(x) ** -0.5) : 0));

interface Family {
  /** f(n + 1) = (2n / x) `ahead` f(n) + `behind` f(n - 1). */
  readonly ahead: number;
  readonly behind: number;
  /** At the orders -1/2 and 1/2, times the root of x. */
  readonly halves: (x: Expr) => readonly [Expr, Expr];
}

function bessel(name: string, { ahead, behind, halves }: Family, entry: Omit<Entry, "arity">): Entry {
  const at = (order: Expr, x: Expr): Expr => call(name, order, x);
  const reduce = (known: Known, order: Expr, x: Expr): Expr | undefined => {
    const offset = offsetOf(order);
    const step = (n: Expr): [Expr, Expr] => [mul(num(2 * ahead), div(n, x)), num(behind)];
    if (order.kind === "num" && order.d === 1n && offset < 0)
      return mul(pow(num(behind), neg(order)), at(neg(order), x));
    if (known(equals(x)) && known(atLeast(order)) && /[JI]/.test(name))
      return isNum(order, 0) ? ONE : known(above(order)) ? ZERO : undefined;
    if (!known(differs(x))) return undefined;
    if (order.kind === "num" && order.d === 2n && offset >= -1) {
      const [first, second] = halves(x).map((value) => div(value, sqrt(x)));
      return recurred([first!, second!], neg(HALF), offset + 1, step);
    }
    const steps = order.kind === "num" && order.d === 1n ? offset : offset + 2;
    const from = plus(order, -steps);
    return steps < 2 ? undefined : recurred([at(from, x), at(plus(from, 1), x)], from, steps, step);
  };
  const slope = (order: Expr, x: Expr): Expr =>
    mul(num(-ahead * behind, 2), add(at(plus(order, -1), x), mul(num(behind), at(plus(order, 1), x))));
  return { arity: 2, partials: [undefined, slope], reduce, ...entry };
}

const times = (factor: Expr, first: Expr, second: Expr): [Expr, Expr] => [mul(factor, first), mul(factor, second)];
const HEIGHT = sqrt(div(TWO, PI));

/** a f(x) + b g(x), where f and g solve Airy's equation and start as 1 and as x. */
function airy(field: "ai" | "bi", [a, b]: readonly [Expr, Expr]): Record<string, Entry> {
  const name = field === "ai" ? "airyAi" : "airyBi";
  const series = (thirds: number, x: Expr): Expr => hypergeometricOf([], [num(thirds, 3)], mul(num(1, 9), pow(x, 3)));
  const entry = (key: "ai" | "bi" | "aip" | "bip"): Entry => ({
    arity: 1,
    evaluate: (x) => (x > 25 || x < -1e4 ? UNKNOWN : cephes((library) => library.airy(x)[1][key])),
    error: (value, x) => 1e-13 * (1 + Math.abs(x) ** 2) * (Math.abs(value) + (x < 2.1 ? 1 : 0)),
  });
  return {
    [name]: {
      ...entry(field),
      derivative: (x) => call(`${name}Prime`, x),
      formula: (x) => add(mul(a, series(2, x)), mul(b, x, series(4, x))),
    },
    [`${name}Prime`]: {
      ...entry(`${field}p`),
      derivative: (x) => mul(x, call(name, x)),
      formula: (x) => add(mul(HALF, a, pow(x, 2), series(5, x)), mul(b, series(1, x))),
    },
  };
}

const airyStart = (sixths: number, thirds: number): Expr => div(pow(num(3), num(sixths, 6)), gammaOf(num(thirds, 3)));

/** The spherical functions are even or odd, so they have values left of 0 too. */
function spherical(name: string, parity: number): Entry {
  const right = (n: Expr, x: Expr): Expr => mul(sqrt(div(PI, mul(TWO, x))), call(name, add(n, HALF), x));
  const start = (n: Expr, x: Expr): Expr => (parity === 0 ? indicator(equals(n)) : pow(x, -1));
  return {
    arity: 2,
    whole: true,
    definition: (n, x) =>
      ifElse(
        above(x),
        right(n, x),
        ifElse(above(neg(x)), mul(pow(num(-1), plus(n, parity)), right(n, neg(x))), start(n, x)),
      ),
  };
}

export const BESSEL: Record<string, MathFunction> = named({
  besselJ: bessel(
    "besselJ",
    { ahead: 1, behind: -1, halves: (x) => times(HEIGHT, call("cos", x), call("sin", x)) },
    {
      domain: regular,
      formula: firstKind(-1),
      evaluate: ofFirstKind((order, x) => cephes(({ jv }) => jv(order, x)), -1),
      error: waveError,
      phase: (_, x) => x,
    },
  ),
  besselY: bessel(
    "besselY",
    { ahead: 1, behind: -1, halves: (x) => times(HEIGHT, call("sin", x), neg(call("cos", x))) },
    {
      domain: (_, x) => above(x),
      formula: (order, x) =>
        div(sub(mul(firstKind(-1)(order, x), angle("cos", order)), firstKind(-1)(neg(order), x)), angle("sin", order)),
      evaluate: (order, x) =>
        x <= 0 ? NaN : Math.abs(order) > MAX_ORDER || x > MAX_ARGUMENT ? UNKNOWN : cephes(({ yv }) => yv(order, x)),
      // Cephes divides by the sine of an order that is not whole.
      error: (value, order, x) => waveError(value, order, x) / (Math.abs(order - Math.round(order)) || 1),
      phase: (_, x) => x,
    },
  ),
  besselI: bessel(
    "besselI",
    { ahead: -1, behind: 1, halves: (x) => times(HEIGHT, call("cosh", x), call("sinh", x)) },
    {
      domain: regular,
      formula: firstKind(1),
      evaluate: ofFirstKind(modifiedFirst, 1),
      error: (value, order, x) =>
        1e-14 *
        (5 + Math.abs(x) + Math.abs(order)) *
        (Math.abs(value) + (order < -1 && order % 1 ? modifiedSecond(order, x) : 0)),
    },
  ),
  besselK: bessel(
    "besselK",
    { ahead: 1, behind: 1, halves: (x) => times(sqrt(mul(HALF, PI)), exp(neg(x)), exp(neg(x))) },
    {
      domain: (_, x) => above(x),
      formula: (order, x) =>
        div(mul(HALF, PI, sub(firstKind(1)(neg(order), x), firstKind(1)(order, x))), angle("sin", order)),
      evaluate: modifiedSecond,
    },
  ),
  sphericalJ: spherical("besselJ", 0),
  sphericalY: spherical("besselY", 1),
  ...airy("ai", [airyStart(-4, 2), neg(airyStart(-2, 1))]),
  ...airy("bi", [airyStart(-1, 2), airyStart(1, 1)]),
});
