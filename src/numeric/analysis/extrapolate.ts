// Tails of integrals and series, singular ends and limits all come down to one question: given the increments of a
// sequence over geometric steps, what do the remaining ones add up to? Powers become geometric sequences that way.
import { type Ball, type Estimate, HUGE, UNKNOWN } from "../ball.js";

const MAX_ORDER = 4;
const SLOWEST_DECAY = 0.99;
/** How well successive extrapolations must agree, relative to what they add. Logarithmic tails fail this. */
const CONSISTENCY = 1e-3;

type Extrapolation = (increments: readonly number[], back: number) => number;

/** The sum of the increments that would follow, or UNKNOWN if they do not shrink in a regular way. */
export function remainder(increments: readonly Ball[], stepRatio: number): Estimate {
  const values = increments.map((increment) => increment.value);
  const last = values.slice(-4).map(Math.abs);
  if (last.length < 4 || !(last[3]! + last[2]! < SLOWEST_DECAY * (last[1]! + last[0]!))) return UNKNOWN;
  const shaken = increments.map(({ value, error }, i) => value + (i % 2 ? error : -error));
  const ratio = values.at(-1)! / values.at(-2)!;
  const geometric = (values.at(-1)! * ratio) / (1 - ratio);
  let best = fastRemainder(last);
  for (const extrapolate of extrapolations(values, stepRatio)) {
    const value = extrapolate(values, 0);
    // Far from the plain geometric estimate lies the value that a sequence runs away from, not towards.
    if (!(value / geometric > 0.5 && value / geometric < 2)) continue;
    const drift = Math.abs(value - extrapolate(values, 1)) + Math.abs(value - extrapolate(values, 2));
    const noise = Math.abs(value - extrapolate(shaken, 0));
    const error = 8 * drift + 2 * noise + increments.at(-1)!.error;
    if (drift <= CONSISTENCY * Math.abs(value) && error < best.error) best = { value, error, size: Math.abs(value) };
  }
  return best;
}

/** Wynn's method suits any power. Richardson's gains twice as much from each step, where the power is a round one. */
function* extrapolations(values: readonly number[], stepRatio: number): Generator<Extrapolation> {
  for (let order = 1; order <= MAX_ORDER && 2 * order + 2 <= values.length; order++) {
    yield (increments, back) => epsilon(partialSums(increments, 2 * order + 1, back));
  }
  const power = Math.log(values.at(-2)! / values.at(-1)!) / Math.log(stepRatio);
  const round = Math.round(2 * power) / 2;
  if (!(round > 0 && Math.abs(power - round) < 0.1)) return;
  for (let order = 1; order <= 2 * MAX_ORDER && order + 2 <= values.length; order++) {
    yield (increments, back) => richardson(partialSums(increments, order + 1, back), stepRatio, round);
  }
}

/** `count` partial sums that end `back` steps before the last one, measured from that last one. */
function partialSums(increments: readonly number[], count: number, back: number): number[] {
  const sums = [0];
  for (let i = 1; i < count + back; i++) sums.unshift(sums[0]! - increments.at(-i)!);
  return sums.slice(0, count);
}

function richardson(sums: readonly number[], ratio: number, power: number): number {
  if (sums.length === 1) return sums[0]!;
  const improved = sums.slice(1).map((sum, i) => sum + (sum - sums[i]!) / (ratio ** power - 1));
  return richardson(improved, ratio, power + 1);
}

/** Increments that keep falling by more than half leave less than the last one. */
function fastRemainder(last: readonly number[]): Estimate {
  const fast = last.every((size, i) => i === 0 || size <= 0.4 * last[i - 1]!);
  return fast ? { value: 0, error: 2 * last.at(-1)!, size: 0 } : UNKNOWN;
}

/** Wynn's epsilon algorithm. */
function epsilon(sums: readonly number[]): number {
  let column = sums;
  let before: readonly number[] = column.map(() => 0);
  while (column.length > 1) {
    const next = column.slice(1).map((entry, i) => before[i + 1]! + 1 / (entry - column[i]!));
    [before, column] = [column, next];
  }
  return column[0]!;
}

/** The logarithm of a ratio of increments that a power of a logarithm would not reach. */
const BRISK = 0.2;

/**
 * 1 or -1 if the increments keep one sign and show no trend towards shrinking, and 0 otherwise. Slow growth counts
 * only at a steady rate: x^0.01 ln x grows for a very long way towards 0 before it falls.
 */
export function growth(increments: readonly Ball[]): number {
  const last = increments.slice(-5);
  const sign = Math.sign(last[0]?.value ?? 0);
  if (last.length < 5 || !last.every(({ value, error }) => sign * value > 1000 * error)) return 0;
  // Increments that have only just changed sign grow briskly for a few steps, whatever they do later.
  if (increments.slice(-20, -5).some(({ value, error }) => sign * value < -error)) return 0;
  const rates = last.slice(1).map(({ value }, i) => Math.log(value / last[i]!.value));
  const noise = 1e-12 + 8 * Math.max(...last.map(({ value, error }) => error / Math.abs(value)));
  const [rate, change, earlierChange] = [rates[3]!, rates[3]! - rates[2]!, rates[2]! - rates[1]!];
  if (rate > BRISK && change > -noise) return sign;
  if (noise < 1e-6 && Math.abs(change) <= noise && rate > -noise) return sign;
  const damping = change / earlierChange;
  const eventual = rate + (change * damping) / (1 - damping);
  return damping > 0 && ((damping < 0.75 && eventual > -1e-6) || (damping < 1 && eventual > BRISK)) ? sign : 0;
}

/** Whether samples of the mass ever further on all reach `least`, and the last has not fallen from the one before. */
export function persists(masses: readonly Estimate[], least: number): boolean {
  const overflowed = ({ size }: Estimate): boolean => size > Math.sqrt(HUGE);
  const holdsUp = (mass: Estimate): boolean => overflowed(mass) || (mass.size >= least && mass.size > mass.error);
  const [before, last] = masses.slice(-2) as [Estimate, Estimate];
  const level = overflowed(last) || last.size + last.error + before.error >= before.size * (1 - 1e-8);
  return level && masses.every(holdsUp);
}

/**
 * Whether three masses, at distances with these logarithms L, fit e^{bL} L^c with b below 0. A power of a logarithm
 * then only delays their fall, perhaps to far beyond what doubles reach.
 */
export function fallsEventually(masses: readonly Estimate[], logs: readonly number[]): boolean {
  if (!masses.every(({ size, error }) => size > 1000 * error)) return false;
  const bend = (ys: readonly number[]): number =>
    (ys[2]! - ys[1]!) / Math.log(logs[2]! / logs[1]!) - (ys[1]! - ys[0]!) / Math.log(logs[1]! / logs[0]!);
  const noise = 20 * Math.max(...masses.map(({ size, error }) => error / size));
  return (bend(masses.map(({ size }) => Math.log(size))) + noise) / bend(logs) < -2e-5;
}
