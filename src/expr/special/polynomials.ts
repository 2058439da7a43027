// The classical orthogonal polynomials. Doubles follow the three-term recurrence, and the second evaluation a series.
import { add, and, call, div, HALF, ifElse, mul, neg, num, ONE, pow, sqrt, sub, TWO, ZERO } from "../build.js";
import type { Expr } from "../expr.js";
import type { Known, MathFunction } from "../math-function.js";
import { atLeast, hypergeometricOf, isWhole, named, offsetOf, plus, recurred, UNKNOWN } from "./entry.js";

const MAX_DEGREE = 2000;

/** The arguments after the degree, with x last. */
interface Family {
  /** The a and b of p(n + 1) = a p(n) + b p(n - 1), for n >= 1. Jacobi's are left out, since their divisors can vanish. */
  readonly step?: (n: Expr, ...args: Expr[]) => readonly [Expr, Expr];
  readonly linear?: (...args: Expr[]) => Expr;
  readonly slope: (n: Expr, ...args: Expr[]) => Expr;
  readonly formula: (n: Expr, ...args: Expr[]) => Expr;
  /** The recurrence again, in doubles, from n = 0. */
  readonly values: (n: number, ...args: number[]) => readonly [number, number];
  /** A negative degree gives 0. Otherwise conventions differ, and it is left open. */
  readonly vanishesBelow?: boolean;
}

function polynomial(name: string, arity: number, family: Family): Record<string, Omit<MathFunction, "latex">> {
  const { step, linear, slope, formula, values, vanishesBelow } = family;
  const climb = (n: number, args: number[]): [value: number, error: number] => {
    if (!Number.isInteger(n) || n > MAX_DEGREE || n < 0)
      return [vanishesBelow && n % 1 === 0 && n < 0 ? 0 : UNKNOWN, 0];
    let [before, value, size] = [0, 1, 0];
    for (let k = 0; k < n; k++) {
      const [a, b] = values(k, ...args);
      // Rounding errors grow as the solutions of the recurrence do.
      size = Math.max(Math.abs(a * value) + Math.abs(b * before), size * Math.sqrt(Math.abs(b)));
      [before, value] = [value, a * value + b * before];
    }
    return Number.isNaN(value) ? [UNKNOWN, 0] : [value, 1e-15 * (n + 2) ** 2 * (size + Math.abs(before))];
  };
  const reduce = (known: Known, n: Expr, ...args: Expr[]): Expr | undefined => {
    if (!step || !linear) return undefined;
    const [offset, coefficients] = [offsetOf(n), (k: Expr) => step(k, ...args)];
    if (n.kind === "num") return n.d === 1n ? recurred([ONE, linear(...args)], ZERO, offset, coefficients) : undefined;
    const steps = [offset + 2, offset + 1, offset].find((k) => known(atLeast(plus(n, -k)))) ?? 0;
    const member = (k: number): Expr => call(name, plus(n, k - steps), ...args);
    return steps < 2 ? undefined : recurred([member(0), member(1)], plus(n, -steps), steps, coefficients);
  };
  return {
    [name]: {
      arity,
      whole: true,
      partials: [...Array<undefined>(arity - 1), slope],
      domain: (n) => and(isWhole(n), atLeast(n)),
      formula: (n, ...args) => ifElse(atLeast(n), formula(n, ...args), vanishesBelow ? ZERO : pow(ZERO, -1)),
      reduce,
      evaluate: (n, ...args) => climb(n, args)[0],
      error: (_, n, ...args) => climb(n, args)[1],
    },
  };
}

const below = (name: string, n: Expr, ...args: Expr[]): Expr => call(name, plus(n, -1), ...args);
const overNext = (n: Expr, a: Expr, b: Expr): [Expr, Expr] => [div(a, plus(n, 1)), neg(div(b, plus(n, 1)))];
const gauss = (n: Expr, b: Expr, c: Expr, x: Expr): Expr => hypergeometricOf([neg(n), b], [c], mul(HALF, sub(ONE, x)));
const binomial = (top: Expr, n: Expr): Expr => call("binomial", top, n);

function hermiteSeries(n: Expr, x: Expr): Expr {
  const part = (odd: number): Expr => {
    const m = mul(HALF, plus(n, -odd));
    const series = hypergeometricOf([neg(m)], [num(1 + 2 * odd, 2)], pow(x, 2));
    return mul(pow(num(-1), m), div(call("factorial", n), call("factorial", m)), pow(mul(TWO, x), odd), series);
  };
  return ifElse(isWhole(mul(HALF, n)), part(0), part(1));
}

function jacobiValues(n: number, a: number, b: number, x: number): [number, number] {
  if (n === 0) return [(a - b + (a + b + 2) * x) / 2, 0];
  const s = 2 * n + a + b;
  const divisor = 2 * (n + 1) * (n + a + b + 1) * s;
  if (a + b < -1.9) return [NaN, NaN];
  return [((s + 1) * (s * (s + 2) * x + a * a - b * b)) / divisor, (-2 * (n + a) * (n + b) * (s + 2)) / divisor];
}

export const POLYNOMIALS: Record<string, MathFunction> = named({
  ...polynomial("legendreP", 2, {
    step: (n, x) => overNext(n, mul(plus(mul(TWO, n), 1), x), n),
    linear: (x) => x,
    slope: (n, x) => below("gegenbauerC", n, num(3, 2), x),
    formula: (n, x) => gauss(n, plus(n, 1), ONE, x),
    values: (n, x) => [((2 * n + 1) * x) / (n + 1), -n / (n + 1)],
  }),
  ...polynomial("chebyshevT", 2, {
    step: (_, x) => [mul(TWO, x), num(-1)],
    linear: (x) => x,
    slope: (n, x) => mul(n, below("gegenbauerC", n, ONE, x)),
    formula: (n, x) => gauss(n, n, HALF, x),
    values: (n, x) => [n === 0 ? x : 2 * x, -1],
  }),
  chebyshevU: {
    arity: 2,
    whole: true,
    definition: (n, x) =>
      ifElse(atLeast(n, num(-1)), call("gegenbauerC", n, ONE, x), neg(call("gegenbauerC", sub(num(-2), n), ONE, x))),
  },
  ...polynomial("gegenbauerC", 3, {
    step: (n, order, x) => overNext(n, mul(TWO, add(n, order), x), add(n, mul(TWO, order), num(-1))),
    linear: (order, x) => mul(TWO, order, x),
    slope: (n, order, x) => mul(TWO, order, below("gegenbauerC", n, plus(order, 1), x)),
    formula: (n, order, x) =>
      mul(binomial(add(n, mul(TWO, order), num(-1)), n), gauss(n, add(n, mul(TWO, order)), add(order, HALF), x)),
    values: (n, order, x) => [(2 * (n + order) * x) / (n + 1), -(n + 2 * order - 1) / (n + 1)],
    vanishesBelow: true,
  }),
  ...polynomial("jacobiP", 4, {
    slope: (n, a, b, x) => mul(HALF, add(n, a, b, ONE), below("jacobiP", n, plus(a, 1), plus(b, 1), x)),
    formula: (n, a, b, x) => mul(binomial(add(n, a), n), gauss(n, add(n, a, b, ONE), plus(a, 1), x)),
    values: jacobiValues,
    vanishesBelow: true,
  }),
  ...polynomial("hermiteH", 2, {
    step: (n, x) => [mul(TWO, x), mul(num(-2), n)],
    linear: (x) => mul(TWO, x),
    slope: (n, x) => mul(TWO, n, below("hermiteH", n, x)),
    formula: hermiteSeries,
    values: (n, x) => [2 * x, -2 * n],
    vanishesBelow: true,
  }),
  hermiteHe: {
    arity: 2,
    whole: true,
    definition: (n, x) => mul(pow(TWO, mul(num(-1, 2), n)), call("hermiteH", n, div(x, sqrt(TWO)))),
  },
  ...polynomial("laguerreL", 3, {
    step: (n, order, x) => overNext(n, add(mul(TWO, n), ONE, order, neg(x)), add(n, order)),
    linear: (order, x) => add(ONE, order, neg(x)),
    slope: (n, order, x) => neg(below("laguerreL", n, plus(order, 1), x)),
    formula: (n, order, x) => mul(binomial(add(n, order), n), hypergeometricOf([neg(n)], [plus(order, 1)], x)),
    values: (n, order, x) => [(2 * n + 1 + order - x) / (n + 1), -(n + order) / (n + 1)],
    vanishesBelow: true,
  }),
});
