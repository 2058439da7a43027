import {
  type Ball,
  type BallFunction,
  ballAt,
  type Estimate,
  HUGE,
  isKnown,
  isUndefined,
  negated,
  plus,
  ULP,
  UNDEFINED,
  UNKNOWN,
} from "../ball.js";
import { fallsEventually, growth, remainder } from "./extrapolate.js";
import type { Run } from "./run.js";

/** `whole`: the variable takes integer values. `counted`: it is also the length of a sum, so it must stay small. */
export type Pace = "real" | "whole" | "counted";

const STEPS: Readonly<Record<Pace, number>> = { real: 90, whole: 48, counted: 14 };
/** No round number, so that the samples do not fall in step with a periodic function. */
const FIRST_STEP = 0.3713;
const MIN_STEPS = 8;

/** `side` is 1 from the right, -1 from the left, and 0 for both. */
export function limitOf(run: Run, f: BallFunction, to: Ball, side: number, pace: Pace): Estimate {
  if (!isKnown(to)) return isUndefined(to) ? UNDEFINED : UNKNOWN;
  const { ratio } = run.method;
  const whole = pace !== "real" && !Number.isFinite(to.value);
  const approach = (at: (step: number) => Estimate): Estimate =>
    limitOfSequence(run, at, STEPS[pace], whole ? 2 : ratio);
  if (!Number.isFinite(to.value)) {
    const sign = Math.sign(to.value);
    if (pace === "real") return approach((step) => ballAt(f, (sign * ratio ** step) / FIRST_STEP));
    const first = run.method.firstIndex;
    const [even, odd] = [0, 1].map((shift) => approach((step) => ballAt(f, sign * (first * 2 ** step + shift), 0)));
    const limit = common(run, even!, odd!);
    return isKnown(limit) && strays(run, (n) => ballAt(f, sign * n, 0), limit, pace) ? UNKNOWN : limit;
  }
  const from = (direction: number): Estimate =>
    approach((step) => {
      const x = to.value + (direction * FIRST_STEP * Math.min(1, Math.abs(to.value) || 1)) / ratio ** step;
      return x === to.value ? UNKNOWN : ballAt(f, x, to.error + ULP * Math.abs(x));
    });
  if (side !== 0) return from(side);
  const before = run.divergence;
  const [left, right] = [from(-1), from(1)];
  // A function that lives on one side only, as the square root does at 0, has its limit from that side.
  if (run.divergence === before && isUndefined(left) !== isUndefined(right)) return isUndefined(left) ? right : left;
  return common(run, left, right);
}

/** Doubling an index keeps it in step with a short period. Whether the terms between stay further from the limit. */
function strays(run: Run, at: (n: number) => Estimate, limit: Estimate, pace: Pace): boolean {
  const starts = pace === "counted" ? [2 ** 12, 2 ** 7] : [2 ** 24, 2 ** 12, 2 ** 6];
  const start = starts.find((n) => isKnown(at(n))) ?? 1;
  const distance = (n: number): number => {
    const term = run.loosely(1e-3, () => at(n));
    return isKnown(term) ? Math.abs(term.value - limit.value) - 4 * term.error : 0;
  };
  const seen = Math.max(...[start, start + 1, start / 2, start / 2 + 1].map(distance), 0);
  const others = Array.from({ length: pace === "counted" ? 6 : 30 }, (_, i) => distance(start + 2 + i));
  return Math.max(...others) > 20 * seen + 4 * limit.error + (limit.size || 1) / Math.sqrt(start) / 4;
}

function common(run: Run, a: Estimate, b: Estimate): Estimate {
  if (isUndefined(a) && isUndefined(b)) return UNDEFINED;
  if (isUndefined(a) || isUndefined(b)) return run.diverge(0);
  const [gap, error, size] = [Math.abs(a.value - b.value), a.error + b.error, Math.max(a.size, b.size)];
  return gap > 100 * error + 1e-9 * size ? run.diverge(0) : { value: a.value, error: error + gap, size };
}

/** Follows the sequence for as long as rounding allows, since an early plateau proves nothing. */
function limitOfSequence(run: Run, at: (step: number) => Estimate, steps: number, ratio: number): Estimate {
  let values: Estimate[] = [];
  let [size, stopped] = [0, UNKNOWN];
  for (let step = 0; step < steps; step++) {
    run.budget.spend(1);
    const next = at(step);
    if (!isKnown(next)) {
      if (next !== UNKNOWN) stopped = next;
      if (values.length >= 5 && !isUndefined(next)) break;
      values = [];
      continue;
    }
    size = Math.max(Math.min(1, Math.max(size, next.size)), next.size);
    if (values.length >= MIN_STEPS && isCancelling(values, next, size)) break;
    values.push(next);
  }
  if (values.length < 5) return values.length === 0 && isUndefined(stopped) ? UNDEFINED : UNKNOWN;
  const increments = values.slice(1).map((value, i) => plus(value, negated(values[i]!)));
  const last = { ...values.at(-1)!, size };
  const recent = increments.slice(-3);
  if (recent.every(({ value, error }) => Math.abs(value) <= error + 1e-12 * size)) {
    const spread = Math.max(...recent.map(({ value }) => Math.abs(value)));
    return { ...last, error: last.error + 30 * spread };
  }
  const direction = growth(increments);
  const ahead = steps === STEPS.real ? [100, 200, 300] : [0.5, 0.75, 1].map((share) => share * steps);
  const logs = ahead.map((step) => step * Math.log(ratio));
  const far = direction && steps > STEPS.counted ? ahead.map(at) : [];
  // Far out, an overflow times an underflow comes out small, which is a sign that the growth may end.
  const hasFallen = far.some(
    (value) => value !== UNKNOWN && !isUndefined(value) && value.size < Math.min(Math.abs(last.value), 1),
  );
  if (far.length > 0 && (hasFallen || fallsEventually(far, logs))) return UNKNOWN;
  // Growth that ends in the overflow of some part, and not of the whole, may yet turn round.
  if (direction) return stopped === UNKNOWN || stopped.size > Math.sqrt(HUGE) ? run.diverge(direction) : UNKNOWN;
  return plus(last, remainder(increments, ratio));
}

/** Whether the error has become noticeable and is still growing, in itself and against the value. */
function isCancelling(values: readonly Estimate[], next: Estimate, size: number): boolean {
  const relative = (ball: Estimate): number => ball.error / ball.size || 0;
  return next.error > Math.max(1e-10 * size, 1.2 * values.at(-1)!.error) && relative(next) > 30 * relative(values[0]!);
}

/** The value at one end of an evaluation bar. An infinite or singular end means the limit from inside. */
export function endValue(run: Run, f: BallFunction, end: Ball, other: Ball): Estimate {
  const value = Number.isFinite(end.value) ? ballAt(f, end.value, end.error) : UNKNOWN;
  return isKnown(value) ? value : limitOf(run, f, end, Math.sign(other.value - end.value), "real");
}

const DIFFERENCES = 6;

/** Central differences with Richardson's extrapolation, for a derivative that cannot be taken by rule. */
export function derivativeAt(run: Run, f: BallFunction, x: Ball): Estimate {
  const { ratio } = run.method;
  let [best, previous]: [Estimate, Ball[]] = [UNKNOWN, []];
  for (let level = 0; level < DIFFERENCES; level++) {
    const h = Math.min(Math.abs(x.value) || 1, 1 + Math.abs(x.value) / 8) / 8 / ratio ** (level + 1);
    const [above, below] = [ballAt(f, x.value + h), ballAt(f, x.value - h)];
    if (!isKnown(above) || !isKnown(below)) return UNKNOWN;
    const row = [{ value: (above.value - below.value) / (2 * h), error: (above.error + below.error) / (2 * h) }];
    previous.forEach((coarse, order) => {
      const [fine, gain] = [row[order]!, ratio ** (2 * order + 2) - 1];
      const value = fine.value + (fine.value - coarse.value) / gain;
      row.push({ value, error: fine.error + (fine.error + coarse.error) / gain });
    });
    const { value, error: noise } = row.at(-1)!;
    const drift = Math.abs(value - (previous.at(-1)?.value ?? Infinity));
    if (level >= 2 && noise + 2 * drift < best.error) best = { value, error: noise + 2 * drift, size: Math.abs(value) };
    if (level >= 2 && drift <= noise) break;
    previous = row;
  }
  return best;
}

export function barOf(run: Run, f: BallFunction, upper: Ball, lower?: Ball): Estimate {
  if (lower) return plus(endValue(run, f, upper, lower), negated(endValue(run, f, lower, upper)));
  return Number.isFinite(upper.value) ? ballAt(f, upper.value, upper.error) : limitOf(run, f, upper, 0, "real");
}
