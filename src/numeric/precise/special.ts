// Special functions to any precision, by series and continued fractions that the double-precision ones do not use.
import { type Big, type BigClass, bigClass, magnitude } from "./big.js";

const GUARD_DIGITS = 10;

export function normalCdf(x: Big, digits: number): Big {
  const square = x.toNumber() ** 2;
  const inTail = square > Math.max(digits, 30);
  // Left of the centre the series cancels against 1/2, down to about exp(-x^2/2).
  const Big = bigClass(digits + GUARD_DIGITS + (inTail ? 0 : 10 * Math.ceil(square / 40)));
  const z = new Big(x);
  if (inTail && x.s > 0 && square > 5 * Big.precision) return new Big(1);
  const density = z.times(z).div(-2).exp().div(Big.acos(-1).times(2).sqrt());
  if (!inTail) return density.times(oddSeries(z, Big.precision)).plus(0.5);
  const tail = density.times(millsRatio(z.abs(), Big));
  return x.s < 0 ? tail : tail.neg().plus(1);
}

/** x + x^3/3 + x^5/(3 5) + ... */
function oddSeries(x: Big, digits: number): Big {
  const square = x.times(x);
  let [term, sum] = [x, x];
  for (let odd = 3; !term.isZero() && term.e > sum.e - digits; odd += 2) {
    term = term.times(square).div(odd);
    sum = sum.plus(term);
  }
  return sum;
}

/** Laplace's continued fraction 1/(x + 1/(x + 2/(x + ...))), whose convergents lie on both sides of it in turn. */
function millsRatio(x: Big, Big: BigClass): Big {
  let [topBefore, top, bottomBefore, bottom] = [new Big(0), new Big(1), new Big(1), x];
  let logFactorial = 0;
  for (let k = 1; logFactorial - magnitude(top) - magnitude(bottomBefore) > -Big.precision; k++) {
    [topBefore, top] = [top, top.times(x).plus(topBefore.times(k))];
    [bottomBefore, bottom] = [bottom, bottom.times(x).plus(bottomBefore.times(k))];
    logFactorial += Math.log10(k);
  }
  return top.div(bottom);
}

let tangentNumbers: bigint[] = [];

/** B_2k, from the tangent numbers by the recurrence of Knuth and Buckholtz. */
export function bernoulli(k: number, Big: BigClass): Big {
  if (k >= tangentNumbers.length) {
    const t = [0n, 1n];
    for (let i = 2; i <= 2 * k + 16; i++) t.push(BigInt(i - 1) * t[i - 1]!);
    for (let i = 2; i < t.length; i++) {
      for (let j = i; j < t.length; j++) t[j] = BigInt(j - i) * t[j - 1]! + BigInt(j - i + 2) * t[j]!;
    }
    tangentNumbers = t;
  }
  const four = 4n ** BigInt(k);
  return new Big(`${BigInt(k % 2 ? 2 * k : -2 * k) * tangentNumbers[k]!}`).div(`${four * (four - 1n)}`);
}

/** The sum over k of B_2k / (divisor(k) z^2k), for a z large enough that it reaches the precision. */
function stirlingSeries(z: Big, Big: BigClass, divisor: (k: number) => number): Big {
  const step = z.pow(-2);
  let [power, sum] = [step, new Big(0)];
  for (let k = 1; ; k++, power = power.times(step)) {
    const term = bernoulli(k, Big).times(power).div(divisor(k));
    sum = sum.plus(term);
    if (term.isZero() || term.e < sum.e - Big.precision) return sum;
  }
}

/** x, x + 1, ... up to a `z` at which the asymptotic series hold. */
function climb(x: Big, digits: number): { Big: BigClass; below: Big[]; z: Big } {
  const Big = bigClass(digits + 2 * GUARD_DIGITS);
  const below: Big[] = [];
  let z = new Big(x);
  for (; z.lt(Big.precision); z = z.plus(1)) below.push(z);
  return { Big, below, z };
}

export function gamma(x: Big, digits: number): Big {
  const { Big, below, z } = climb(x, digits);
  const series = stirlingSeries(z, Big, (k) => 2 * k * (2 * k - 1)).times(z);
  const large = z.minus(0.5).times(z.ln()).minus(z).plus(series).exp().times(Big.acos(-1).times(2).sqrt());
  return large.div(below.reduce((product, factor) => product.times(factor), new Big(1)));
}

export function digamma(x: Big, digits: number): Big {
  const { Big, below, z } = climb(x, digits);
  const series = stirlingSeries(z, Big, (k) => 2 * k);
  return below.reduce((sum, term) => sum.minus(term.pow(-1)), z.ln().minus(z.times(2).pow(-1)).minus(series));
}

export function trigamma(x: Big, digits: number): Big {
  const { Big, below, z } = climb(x, digits);
  const series = stirlingSeries(z, Big, () => 1);
  return below.reduce((sum, term) => sum.plus(term.pow(-2)), series.plus(1).plus(z.times(2).pow(-1)).div(z));
}
