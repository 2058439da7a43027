// Relatives of the gamma function: its incomplete forms, zeta, the polylogarithm, and the sequences that they extend.
import {
  add,
  and,
  call,
  div,
  exp,
  HALF,
  INFINITY,
  ifElse,
  integral,
  isNum,
  ln,
  MINUS_ONE,
  mul,
  neg,
  not,
  num,
  ONE,
  or,
  PI,
  pow,
  sqrt,
  sub,
  sym,
  TWO,
  ZERO,
} from "../build.js";
import type { Expr, Num } from "../expr.js";
import type { Known, MathFunction } from "../math-function.js";
import {
  above,
  atLeast,
  cephes,
  differs,
  EULER_GAMMA,
  equals,
  gammaOf,
  hypergeometricOf,
  isWhole,
  named,
  offsetOf,
  plus,
  stdlib,
  UNKNOWN,
} from "./entry.js";

const MAX_SHIFT = 40;
const isSmallWhole = (e: Expr): e is Num => e.kind === "num" && e.d === 1n && Math.abs(Number(e.n)) <= MAX_SHIFT;

/** The library needs s > 0. Otherwise: the trapezoidal rule, with t = x(1 + e^v). */
export function upperGamma(s: number, x: number): number {
  if (x < 0) return Number.isInteger(s) && s > 0 ? UNKNOWN : NaN;
  if (s > 0) return s > 150 ? UNKNOWN : stdlib("gammainc")(x, s, false, true);
  if (x < 1e-100) return x === 0 ? NaN : UNKNOWN;
  let sum = 0;
  for (let v = Math.round(-42 - Math.log(1 + x - s)); x * Math.exp(v) < 50; v += 0.125) {
    sum += Math.exp(v - x * Math.exp(v) + (s - 1) * Math.log1p(Math.exp(v)));
  }
  return x ** s * Math.exp(-x) * sum * 0.125;
}

const density = (s: Expr, x: Expr): Expr => mul(pow(x, plus(s, -1)), exp(neg(x)));
const lowerSeries = (s: Expr, x: Expr): Expr => div(mul(pow(x, s), hypergeometricOf([s], [plus(s, 1)], neg(x))), s);

function reducedUpperGamma(known: Known, s: Expr, x: Expr): Expr | undefined {
  if (known(equals(x))) return gammaOf(s);
  if (isNum(s, 1)) return exp(neg(x));
  if (!known(above(x))) return undefined;
  if (isNum(s, 0)) return neg(call("expIntegralEi", neg(x)));
  if (known(equals(s, HALF))) return mul(sqrt(PI), call("erfc", sqrt(x)));
  const [offset, before] = [offsetOf(s), plus(s, -1)];
  if (offset > 0 && offset <= MAX_SHIFT) return add(mul(before, call("upperGamma", before, x)), density(s, x));
  const canClimb = offset < 0 && offset >= -MAX_SHIFT && known(differs(s));
  return canClimb ? div(sub(call("upperGamma", plus(s, 1), x), density(plus(s, 1), x)), s) : undefined;
}

/** B_0 to B_n, with B_1 = -1/2. */
export function bernoulliNumbers(n: number): Num[] {
  const numbers = [ONE];
  for (let m = 1; m <= n; m++) {
    let [sum, binomial]: [Expr, bigint] = [ZERO, 1n];
    numbers.forEach((number, k) => {
      sum = add(sum, mul(num(binomial), number));
      binomial = (binomial * BigInt(m + 1 - k)) / BigInt(k + 1);
    });
    numbers.push(mul(num(-1, m + 1), sum) as Num);
  }
  return numbers;
}

function zetaAtWhole(s: Expr): Expr | undefined {
  const n = isSmallWhole(s) ? Number(s.n) : 1;
  if (n < 0) return mul(num(1, n - 1), bernoulliNumbers(1 - n).at(-1)!);
  if (n % 2 !== 0) return undefined;
  return mul(
    num((-1) ** (n / 2 + 1), 2),
    bernoulliNumbers(n).at(-1)!,
    pow(mul(TWO, PI), n),
    pow(call("factorial", s), -1),
  );
}

function hurwitz(s: number, a: number): number {
  if (s === 1 || (a <= 0 && Number.isInteger(a) === Number.isInteger(s) && s > 0)) return NaN;
  if (a <= 0) return s > 1 && Number.isInteger(s) && a > -1000 ? a ** -s + hurwitz(s, a + 1) : UNKNOWN;
  // Cephes needs s > 1; the sum of Euler and Maclaurin continues it.
  if (s > 1) return a > 1e7 ? UNKNOWN : cephes(({ zeta }) => zeta(s, a));
  if (s < -12) return UNKNOWN;
  const far = a + 12;
  let sum = far ** (1 - s) / (s - 1) + far ** -s / 2;
  for (let k = 0; k < 12; k++) sum += (a + k) ** -s;
  let factor = (s * far ** (-s - 1)) / 2;
  evenBernoulli ??= bernoulliNumbers(24).flatMap(({ n, d }, k) => (k > 0 && k % 2 === 0 ? Number(n) / Number(d) : []));
  evenBernoulli.forEach((number, i) => {
    sum += number * factor;
    factor *= ((s + 2 * i + 1) * (s + 2 * i + 2)) / ((2 * i + 3) * (2 * i + 4) * far * far);
  });
  return sum;
}
let evenBernoulli: number[] | undefined;

const hurwitzError = (value: number, s: number, a: number): number =>
  1e-13 * (Math.abs(value) + (s < 1 ? (a + 12) ** (1 - s) : a < 0 ? Math.abs(a - Math.round(a)) ** -s : 0));

function reducedHurwitz(known: Known, s: Expr, a: Expr): Expr | undefined {
  if (isNum(a, 1)) return call("zeta", s);
  if (known(equals(a, HALF))) return mul(plus(pow(TWO, s), -1), call("zeta", s));
  const [offset, before] = [offsetOf(a), plus(a, -1)];
  const canStep = offset > 0 && offset <= MAX_SHIFT && known(above(before));
  return canStep ? sub(call("hurwitzZeta", s, before), pow(before, neg(s))) : undefined;
}

const higherPolygamma = (m: Expr, x: Expr): Expr =>
  mul(pow(MINUS_ONE, plus(m, 1)), call("factorial", m), call("hurwitzZeta", plus(m, 1), x));

function polylog(s: number, x: number): number {
  if (x > 1) return Number.isInteger(s) && s <= 0 ? UNKNOWN : NaN;
  if (x === 1) return s > 1 ? stdlib("riemann-zeta")(s) : NaN;
  if (s === 1) return -Math.log1p(-x);
  if (s === 0 || s === -1) return x / (1 - x) ** (1 - s);
  if (Math.abs(x) > 0.5 && Number.isInteger(s) && s > 1 && s < 20)
    return cephes((functions) => functions.polylog(s, x));
  if (Math.abs(x) > 0.98 || (s < 0 && x < 0) || s < -5) return UNKNOWN;
  let sum = 0;
  for (let k = 1, power = x; Math.abs(power) > 1e-36 * Math.abs(x); k++, power *= x) sum += power / k ** s;
  return sum;
}

function polylogFormula(s: Expr, x: Expr): Expr {
  const t = sym(" t");
  const series = (n: number): Expr => mul(x, hypergeometricOf(Array(n + 1).fill(ONE), Array(n).fill(TWO), x));
  const isSmall = above(num(99, 100), call("abs", x));
  const bose = div(mul(pow(t, plus(s, -1)), x, exp(neg(t))), sub(ONE, mul(x, exp(neg(t)))));
  const rows: [Expr, Expr][] = [
    [equals(s, ONE), neg(ln(sub(ONE, x)))],
    [equals(x, ONE), call("zeta", s)],
    [equals(x, MINUS_ONE), mul(plus(pow(TWO, sub(ONE, s)), -1), call("zeta", s))],
    [and(equals(s, TWO), isSmall), series(2)],
    [and(equals(s, num(3)), isSmall), series(3)],
    [above(s), div(integral(bose, " t", ZERO, INFINITY), gammaOf(s))],
    [isSmall, { kind: "sum", variable: " t", lower: ONE, upper: INFINITY, body: div(pow(x, t), pow(t, s)) }],
  ];
  return { kind: "cases", conditions: rows.map(([when]) => when), values: rows.map(([, value]) => value) };
}

const betaSeries = (x: Expr, a: Expr, b: Expr): Expr =>
  div(mul(pow(x, a), hypergeometricOf([a, sub(ONE, b)], [plus(a, 1)], x)), a);
const GOLDEN = mul(HALF, add(ONE, sqrt(num(5))));

export const GAMMA: Record<string, MathFunction> = named({
  logGamma: {
    arity: 1,
    derivative: (x) => call("digamma", x),
    domain: (x) => above(x),
    formula: (x) => ln(gammaOf(x)),
    evaluate: (x) => (x > 0 ? cephes(({ lgam }) => lgam(x)) : UNKNOWN),
    error: (value) => 1e-15 * (Math.abs(value) + 2),
  },
  upperGamma: {
    arity: 2,
    partials: [undefined, (s, x) => neg(density(s, x))],
    domain: (s, x) => or(above(x), and(atLeast(x), above(s))),
    formula: (s, x) => sub(gammaOf(s), lowerSeries(s, x)),
    reduce: reducedUpperGamma,
    evaluate: upperGamma,
    error: (value, s, x) => 1e-14 * Math.abs(value) * (10 + Math.abs(s) + x),
  },
  lowerGamma: {
    arity: 2,
    partials: [undefined, density],
    domain: (s, x) => and(atLeast(x), above(s)),
    formula: lowerSeries,
    reduce: (_, s, x) => sub(gammaOf(s), call("upperGamma", s, x)),
    evaluate: (s, x) => (x < 0 || s <= 0 || s > 150 ? UNKNOWN : stdlib("gammainc")(x, s, false, false)),
    error: (value, s) => 1e-14 * value * (10 + s),
  },
  incompleteBeta: {
    arity: 3,
    partials: [(x, a, b) => mul(pow(x, plus(a, -1)), pow(sub(ONE, x), plus(b, -1)))],
    domain: (x, a, b) => and(atLeast(x), atLeast(ONE, x), above(a), above(b)),
    formula: (x, a, b) =>
      ifElse(above(x, num(3, 4)), sub(call("beta", a, b), betaSeries(sub(ONE, x), b, a)), betaSeries(x, a, b)),
    reduce: (known, x, a, b) => (known(equals(x)) ? ZERO : known(equals(x, ONE)) ? call("beta", a, b) : undefined),
    evaluate: (x, a, b) => (x < 0 || x > 1 || a <= 0 || b <= 0 ? UNKNOWN : stdlib("betainc")(x, a, b, false)),
    error: (value, _, a, b) => 1e-14 * value * (10 + a + b),
  },
  regularizedBeta: { arity: 3, definition: (x, a, b) => div(call("incompleteBeta", x, a, b), call("beta", a, b)) },
  zeta: {
    arity: 1,
    domain: (s) => differs(s, ONE),
    formula: (s) => call("hurwitzZeta", s, ONE),
    reduce: (_, s) => zetaAtWhole(s),
    evaluate: (s) => (s === 1 ? NaN : s < -150 ? UNKNOWN : stdlib("riemann-zeta")(s)),
    error: (value, s) => 1e-14 * Math.abs(value) * (10 + (s < 0 ? -s - 1 / s : 0)),
  },
  hurwitzZeta: {
    arity: 2,
    partials: [undefined, (s, a) => neg(mul(s, call("hurwitzZeta", plus(s, 1), a)))],
    domain: (s, a) => and(differs(s, ONE), or(above(a), and(isWhole(s), not(isWhole(a))))),
    reduce: reducedHurwitz,
    evaluate: hurwitz,
    error: hurwitzError,
  },
  polygamma: {
    arity: 2,
    whole: true,
    partials: [undefined, (m, x) => call("polygamma", plus(m, 1), x)],
    definition: (m, x) => ifElse(equals(m), call("digamma", x), higherPolygamma(m, x)),
  },
  polylog: {
    arity: 2,
    partials: [undefined, (s, x) => div(call("polylog", plus(s, -1), x), x)],
    domain: (s, x) => or(above(ONE, x), and(atLeast(ONE, x), above(s, ONE))),
    formula: polylogFormula,
    reduce: (known, s, x) => {
      if (isNum(s, 1) || isNum(x, 0)) return neg(ln(sub(ONE, x)));
      if (isNum(s, 0)) return div(x, sub(ONE, x));
      return known(equals(x, ONE)) ? call("zeta", s) : undefined;
    },
    evaluate: polylog,
    error: (value) => 1e-12 * Math.abs(value),
  },
  harmonic: { arity: 1, whole: true, definition: (n) => add(call("digamma", plus(n, 1)), EULER_GAMMA) },
  bernoulli: {
    arity: 1,
    whole: true,
    definition: (n) =>
      ifElse(equals(n), ONE, ifElse(equals(n, ONE), neg(HALF), neg(mul(n, call("zeta", sub(ONE, n)))))),
  },
  fibonacci: {
    arity: 1,
    whole: true,
    definition: (n) => div(sub(pow(GOLDEN, n), mul(pow(MINUS_ONE, n), pow(GOLDEN, neg(n)))), sqrt(num(5))),
  },
});
