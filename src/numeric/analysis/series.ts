import { mathFunction } from "../../expr/functions.js";
import {
  type Ball,
  type BallFunction,
  ballAt,
  type Estimate,
  HUGE,
  isKnown,
  isUndefined,
  lastError,
  NOTHING,
  plus,
  scaled,
  TINY,
  ULP,
  UNDEFINED,
  UNKNOWN,
} from "../ball.js";
import { sum as add, product as multiply } from "../evaluate/arithmetic.js";
import { fallsEventually, growth, persists, remainder } from "./extrapolate.js";
import type { Run } from "./run.js";
import type { Terrain } from "./terrain.js";

type Term = (index: number) => Estimate;

const MAX_TERMS = 6144;
const EARLY_STOPS = [384, 1536];
const BLOCK = 8;
const NEGLIGIBLE = 1e-16;
const CUTOFFS = 9;

const isIndex = ({ value, error }: Ball): boolean => Math.abs(value - Math.round(value)) <= error && error < 0.1;

export function sumOver(run: Run, f: BallFunction, lower: Ball, upper: Ball, terrain: Terrain): Estimate {
  if (isUndefined(lower) || isUndefined(upper)) return UNDEFINED;
  if (![lower, upper].every((end) => isIndex(end) || !Number.isFinite(end.value))) return UNKNOWN;
  const [from, to] = [Math.round(lower.value), Math.round(upper.value)];
  if (from > to) return NOTHING;
  if (to - from < Infinity) return fold(run, f, from, to, add, 0);
  const marks = terrain.marks.filter(({ at }) => Number.isFinite(at));
  const side = (start: number, direction: number): Estimate => {
    const atLeast = Math.max(0, ...marks.map(({ at }) => direction * (at - start) + 1));
    return sumSeries(run, (k) => ballAt(f, start + direction * k, 0), atLeast);
  };
  if (Number.isFinite(from)) return side(from, 1);
  return Number.isFinite(to) ? side(to, -1) : plus(side(0, 1), side(-1, -1));
}

export function productOver(run: Run, f: BallFunction, lower: Ball, upper: Ball): Estimate {
  if (isUndefined(lower) || isUndefined(upper)) return UNDEFINED;
  if (!isIndex(lower) || !isIndex(upper)) return UNKNOWN;
  const result = fold(run, f, Math.round(lower.value), Math.round(upper.value), multiply, 1);
  return { ...result, size: Math.abs(result.value) };
}

function fold(run: Run, f: BallFunction, from: number, to: number, combine: typeof add, neutral: number): Estimate {
  run.budget.spend(Math.max(0, to - from + 1));
  let [value, error, size] = [neutral, 0, 0];
  for (let k = from; k <= to; k++) {
    const term = ballAt(f, k, 0);
    size += term.size;
    value = combine(value, error, term.value, term.error);
    error = lastError[0]!;
  }
  return { value, error, size };
}

/** The sum of `term(0)`, `term(1)`, ... The first `atLeast` are taken however small they are. */
export function sumSeries(run: Run, term: Term, atLeast = 0): Estimate {
  if (atLeast > MAX_TERMS / 8) return UNKNOWN;
  const terms: Estimate[] = [];
  let sum = NOTHING;
  let mayTurn = false;
  while (terms.length < MAX_TERMS) {
    run.budget.spend(1);
    const next = term(terms.length);
    if (isUndefined(next)) return UNDEFINED;
    if (!isKnown(next)) return next.size > Math.sqrt(HUGE) ? divergence(run, term, terms) : UNKNOWN;
    terms.push(next);
    sum = plus(sum, next);
    const count = terms.length;
    const settled = EARLY_STOPS.includes(count) && count > 8 * atLeast ? settledSum(run, terms) : undefined;
    if (settled) return growsAgain(term, terms) ? UNKNOWN : settled;
    if (count % BLOCK > 0 || count < (sum.size > 0 ? 2 : 32) * BLOCK + atLeast) continue;
    // Terms that fall ever less steeply, as n!/1000^n does, may yet turn, even after they have underflowed.
    if (ratioAt(terms, count) > 0) mayTurn = ratioAt(terms, count) > 1.4 * ratioAt(terms, count / 2);
    const rest = count * largest(terms.slice(-BLOCK));
    // Terms that have underflowed are 0, but only their errors say how large they may be.
    if (rest > NEGLIGIBLE * sum.size || next.error > 1e4 * NEGLIGIBLE * sum.size + 1e30 * TINY) continue;
    if (mayTurn) continue;
    const ahead = [2, 4, 16, 1024].map((factor) => term(factor * count + 1)).filter(isKnown);
    if (count * largest(ahead) <= NEGLIGIBLE * sum.size) return { ...sum, error: sum.error + 10 * rest };
  }
  return slowSeries(run, term, terms);
}

const largest = (terms: readonly Ball[]): number =>
  terms.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);

/** The factor by which the terms shrink in one step, just before `end`. */
const ratioAt = (terms: readonly Ball[], end: number): number =>
  (largest(terms.slice(end - 4, end)) / largest(terms.slice(end - 8, end - 4))) ** (1 / 4);

/** A smooth cutoff gives a sum to terms that fall for a while only, such as (-1.001)^n / n. */
function growsAgain(term: Term, terms: readonly Ball[]): boolean {
  const recent = largest(terms.slice(terms.length / 2));
  return [16, 256, 4096].some((factor) => {
    const { size, error } = term(factor * terms.length);
    return size > 4 * recent + error;
  });
}

const FAR_INDICES = [1e6, 1e9, 1e12];

/** A series that seems to diverge may only be slow to turn, so its terms must not fall faster than 1/k far ahead. */
function divergence(run: Run, term: Term, terms: readonly Ball[]): Estimate {
  const recent = terms.slice(-BLOCK);
  const weight = Math.min(terms.length * largest(recent), Math.sqrt(HUGE));
  const massAt = (k: number): Estimate =>
    scaled(
      [k, k + 1, k + 2].map(term).reduce((a, b) => (b.size > a.size ? b : a)),
      k,
    );
  const signs = new Set(recent.map(({ value }) => Math.sign(value)));
  // Terms that change sign need only tend to 0.
  const masses = FAR_INDICES.map((k) => (signs.size === 1 ? massAt(k) : scaled(massAt(k), terms.length / k)));
  if (!persists(masses, weight / 2) || fallsEventually(masses, FAR_INDICES.map(Math.log))) return UNKNOWN;
  return run.diverge(signs.size === 1 ? [...signs][0]! : 0);
}

/** The largest term of the second half, relative to that of the quarter before. */
const fall = (terms: readonly Ball[]): number =>
  largest(terms.slice(terms.length / 2)) / largest(terms.slice(terms.length / 4, terms.length / 2));

/** The sum of an oscillating series, once moving the cutoff changes nothing. */
function settledSum(run: Run, terms: readonly Estimate[]): Estimate | undefined {
  // A smooth cutoff also gives a value to 1 - 1 + 1 - ..., so the terms must be seen to fall.
  if (!(fall(terms) < 0.97)) return undefined;
  const [before, sum] = smoothSums(run, terms, 2) as [Estimate, Estimate];
  const step = Math.abs(sum.value - before.value);
  return step <= 1e-13 * sum.size ? { ...sum, error: sum.error + 100 * step } : undefined;
}

function slowSeries(run: Run, term: Term, terms: readonly Estimate[]): Estimate {
  const sums = smoothSums(run, terms, CUTOFFS);
  const increments = sums.slice(1).map((sum, i) => ({
    value: sum.value - sums[i]!.value,
    error: sum.error - sums[i]!.error + 4 * ULP * sum.size,
  }));
  if (fall(terms) >= 1 - 1e-5 || growth(increments)) return divergence(run, term, terms);
  if (!(fall(terms) < 0.97) || growsAgain(term, terms)) return UNKNOWN;
  return settledSum(run, terms) ?? plus(sums.at(-1)!, remainder(increments, run.method.ratio));
}

/**
 * Partial sums with smooth cutoffs in geometric steps: an oscillating part then converges faster than any power,
 * and a part that falls like a power leaves increments that can be extrapolated.
 */
function smoothSums(run: Run, terms: readonly Estimate[], count: number): Estimate[] {
  return Array.from({ length: count }, (_, i) => {
    const sum = { value: 0, error: 0, size: 0 };
    cutoffWeights(terms.length / run.method.ratio ** (count - 1 - i)).forEach((weight, k) => {
      const { value, error, size } = terms[k]!;
      sum.value += weight * value;
      sum.error += weight * error + ULP * Math.abs(sum.value);
      sum.size += weight * size;
    });
    return sum;
  });
}

const cutoffs = new Map<number, Float64Array>();

/** Weights that fall from 1 to 0 over the last two thirds of `length` terms. */
function cutoffWeights(length: number): Float64Array {
  const erfc = mathFunction("erfc").evaluate!;
  const weights = cutoffs.get(length) ?? Float64Array.from({ length }, (_, k) => erfc((18 * k) / length - 12) / 2);
  cutoffs.set(length, weights);
  return weights;
}
