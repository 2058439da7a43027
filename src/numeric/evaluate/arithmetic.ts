// Operations on balls, for generated code. Each takes values with their errors, returns the value, and leaves the
// error in `lastError`. A condition is the ball 1 or 0, with the error 1 when rounding leaves it open.
import { mathFunction } from "../../expr/functions.js";
import { HUGE, lastError, TINY, ULP } from "../ball.js";

export { special } from "./special.js";

const { abs, fround } = Math;

function result(value: number, error: number): number {
  const overflow = abs(value) > HUGE;
  lastError[0] = overflow ? Infinity : error;
  return overflow ? Math.sign(value) * HUGE : value;
}

/** Keeps exact results exact, so that indices and ties can be told from their neighbours. */
export function sum(a: number, ea: number, b: number, eb: number): number {
  const value = a + b;
  const part = value - a;
  return result(value, ea + eb + abs(a - (value - part) + (b - part)));
}

export function product(a: number, ea: number, b: number, eb: number): number {
  const value = a * b;
  const exact = (fround(a) === a && fround(b) === b) || (Number.isSafeInteger(value) && a % 1 === 0 && b % 1 === 0);
  const underflow = abs(value) < TINY && (a !== 0 || ea !== 0) && (b !== 0 || eb !== 0);
  return result(value, abs(a) * eb + (abs(b) + eb) * ea + (exact ? 0 : ULP * abs(value)) + (underflow ? TINY : 0));
}

export function reciprocal(a: number, ea: number): number {
  if (a === 0 || !(ea < Infinity)) return ea === 0 || Number.isNaN(a) ? NaN : result(0, Infinity);
  const value = 1 / a;
  const exact = fround(a) === a && fround(value) === value && value * a === 1;
  return result(value, abs(a) > ea ? abs(value) * (ea / (abs(a) - ea) + (exact ? 0 : ULP)) : Infinity);
}

export function squareRoot(a: number, ea: number): number {
  if (a < -ea) return NaN;
  const value = Math.sqrt(Math.max(a, 0));
  const exact = fround(value) === value && value * value === a;
  return result(value, (a > ea ? ea / value : Math.sqrt(2 * ea)) + (exact ? 0 : ULP * value));
}

export function exponential(a: number, ea: number): number {
  if (a + ea < -700) return result(0, TINY);
  const value = Math.exp(a);
  if (ea > 0.5) return result(value, Math.exp(a + ea) + TINY);
  return result(value, value * (ea * (1 + ea) + (a === 0 ? 0 : ULP)) + (value < TINY ? TINY : 0));
}

export function logarithm(a: number, ea: number): number {
  if (!(a > ea)) return a <= -ea || Number.isNaN(a) ? NaN : result(0, Infinity);
  const value = Math.log(a);
  return result(value, ea / (a - ea) + ULP * abs(value));
}

export function power(a: number, ea: number, b: number, eb: number): number {
  if (Number.isNaN(a + b)) return NaN;
  if (eb === 0 && b === 0) return result(1, ea < Infinity ? 0 : Infinity);
  if (!(abs(a) > ea)) {
    if (b > eb) return result(a > 0 ? a ** b : 0, ea === 0 ? 0 : (2 * ea) ** (ea < 0.5 ? b - eb : b + eb) + TINY);
    return ea === 0 && b < -eb ? NaN : result(a > 1 && b > 0 ? a ** b : 0, Infinity);
  }
  if (a < 0 && !(eb === 0 && Number.isInteger(b))) return mayHaveOddDenominator(b, eb) ? result(0, Infinity) : NaN;
  const value = a ** b;
  const spread = (abs(b) + eb) * (ea / (abs(a) - ea)) + (eb === 0 ? 0 : eb * abs(Math.log(abs(a))));
  const exact = Number.isInteger(a) && Number.isInteger(b) && Number.isSafeInteger(value);
  const relative = (spread < 0.5 ? spread * (1 + spread) : Math.expm1(spread)) + (exact ? 0 : 2 * ULP);
  return result(value, abs(value) * relative + (abs(value) < TINY ? TINY : 0));
}

/** Small odd numbers, and the power of 5 that a short decimal's denominator may divide. */
const ODD_DENOMINATORS = [7, 9, 11, 13, 15, 5 ** 6];

const mayHaveOddDenominator = (x: number, error: number): boolean =>
  ODD_DENOMINATORS.some((odd) => !(abs(x * odd - Math.round(x * odd)) > 2 * odd * (error + ULP * abs(x))));

/** A power whose exponent is a fraction with an odd denominator; `parity` is -1 if its numerator is odd too. */
export function oddRoot(a: number, ea: number, b: number, eb: number, parity: number): number {
  return (a < 0 ? parity : 1) * power(abs(a), ea, b, eb);
}

const Phi = mathFunction("Phi").evaluate!;
const gamma = mathFunction("gamma").evaluate!;

export function normal(a: number, ea: number): number {
  if (ea > 0.01) return sampled(Phi, a, ea);
  const value = Phi(a);
  // The density is below (1 + |a|) Phi(a) on the left, and below 30 / (1 + a^8) on the right.
  const slope = a < 0 ? 2 * (1 - a) * value : Math.min(0.4, 30 / (1 + (a * a) ** 4));
  return result(value, slope * (ea + 2 * ULP * abs(a)) + 4 * ULP * value + (value < TINY ? TINY : 0));
}

/** 1 / Gamma is 0 at the poles of Gamma, which is what 1 / (-1)! means in a sum. */
export function inverseGamma(a: number, ea: number): number {
  if (a <= 0 && ea === 0 && Number.isInteger(a)) return result(0, 0);
  if (a - ea > 168) return result(0, TINY);
  return reciprocal(sampled(gamma, a, ea), lastError[0]!);
}

const LIBRARY_ERROR = 64 * ULP;

/** Any function of one argument: the error comes from its values at the ends of the ball. */
export function sampled(f: (x: number) => number, a: number, ea: number): number {
  if (Number.isNaN(a)) return NaN;
  const middle = f(a);
  if (ea === 0) return Number.isNaN(middle) ? NaN : result(middle, libraryError(middle, a));
  if (!(ea < Infinity)) return result(Number.isNaN(middle) ? 0 : middle, Infinity);
  const step = ea + ULP * abs(a);
  const values = [middle, f(a - step), f(a + step)].filter((value) => !Number.isNaN(value));
  if (values.length < 2) return values.length === 0 ? NaN : result(0, Infinity);
  const spread = Math.max(...values) - Math.min(...values);
  const nearPole = abs(values[0]!) > 1e6 && spread > abs(values[0]!) / 4;
  return result(values[0]!, nearPole ? Infinity : spread + libraryError(values[0]!, a));
}

function libraryError(value: number, a: number): number {
  if (Number.isSafeInteger(value) && (a === 0 || (Number.isInteger(a) && abs(value) > 1))) return 0;
  return LIBRARY_ERROR * abs(value) + (abs(value) < TINY && abs(a) > 10 ? TINY : 0);
}

/** A function of several arguments, given as values and errors in turn. */
export function sampledMany(f: (...args: number[]) => number, ...balls: number[]): number {
  const args = balls.filter((_, i) => i % 2 === 0);
  if (args.some(Number.isNaN)) return NaN;
  let error = 0;
  args.forEach((arg, i) => {
    sampled((x) => f(...args.with(i, x)), arg, balls[2 * i + 1]!);
    error += lastError[0]!;
  });
  return result(f(...args), error);
}

/** A function that is constant between its jumps. */
export function stepped(f: (x: number) => number, a: number, ea: number): number {
  const step = ea === 0 ? 0 : ea + ULP * abs(a);
  return result(f(a), abs(f(a + step) - f(a - step)));
}

export function wave(f: (x: number) => number, a: number, ea: number): number {
  const value = f(a);
  return result(value, (ea < Infinity ? Math.min(ea, 2) : ea) + (a === 0 ? 0 : ULP * abs(value)));
}

export function larger(a: number, ea: number, b: number, eb: number): number {
  return result(Math.max(a, b), abs(a - b) > ea + eb ? (a > b ? ea : eb) : Math.max(ea, eb));
}

/** Whether the sign of `a - b` is among those accepted: 1 for below, 2 for equal, 4 for above, added up. */
export function comparison(a: number, ea: number, b: number, eb: number, accepted: number): number {
  if (Number.isNaN(a + b)) return NaN;
  const holds = accepted & (a < b ? 1 : a > b ? 4 : 2);
  return result(holds ? 1 : 0, ea + eb === 0 || abs(a - b) > ea + eb ? 0 : 1);
}

export function isInteger(a: number, ea: number): number {
  return comparison(a, ea, Math.round(a), 0, 2);
}

export function both(a: number, ea: number, b: number, eb: number): number {
  return (a === 0 && ea === 0) || (b === 0 && eb === 0) ? result(0, 0) : result(a * b, Math.max(ea, eb));
}

export function choose(condition: number, doubt: number, a: number, ea: number, b: number, eb: number): number {
  if (Number.isNaN(condition)) return NaN;
  if (doubt === 0) return condition ? result(a, ea) : result(b, eb);
  if (Number.isNaN(a) !== Number.isNaN(b)) return result(0, Infinity);
  return result(condition ? a : b, ea + eb + abs(a - b));
}
