// In: a problem, which is two ordinary sides, a relation and facts; and a seed.
// Out: the points at which it agrees, a counterexample that a second evaluation confirms, or why neither.
// Every value carries an error bound, and every limit counts work.
import type { Problem } from "../expr/expr.js";
import { attempt, Undecided } from "../expr/limits.js";
import { GROWTH, restsOnGrowth } from "./problem/growth.js";
import { continuityProblems } from "./problem/jumps.js";
import { PEAKS, withMovingPeaks } from "./problem/peaks.js";
import { type Prepared, prepare } from "./problem/prepare.js";
import { alongQuarterTurns, WAVES } from "./problem/waves.js";
import type { Counterexample, NumericResult, Point, Sample, SideValue } from "./result.js";
import { allowances } from "./search/approximate.js";
import { secondOpinion } from "./search/second.js";
import { QUICK, Survey } from "./search/survey.js";
import { testPrepared } from "./search/test.js";
import { isFailure, Trial } from "./search/trial.js";

export { findPoint } from "./points/find.js";
export { spotCheck } from "./search/spot.js";
export { compile, evaluateAt } from "./value.js";

interface Seeded {
  readonly seed: number;
}

/** Tests the problem at generated points. A counterexample is shrunk, then confirmed by a second evaluation. */
export function testProblem(problem: Problem, { seed }: Seeded): NumericResult {
  try {
    if (problem.relation === "approx") return testApproximation(problem, seed);
    const result = testAll(prepare(problem), seed);
    if (result.status === "differs" && problem.attained) {
      const real = testAll(prepare(whereAttained(problem)), seed);
      return real.status === "differs" ? real : { status: "undecided", reason: NOT_ATTAINED };
    }
    if (result.status === "agrees" && restsOnGrowth(problem)) return { status: "undecided", reason: GROWTH };
    if (result.status === "agrees" && alongQuarterTurns(problem).some((held) => screen(held, { seed }) !== "agrees"))
      return { status: "undecided", reason: WAVES };
    const peaks = result.status === "agrees" ? withMovingPeaks(problem) : undefined;
    if (peaks && screen(peaks, { seed }) !== "agrees") return { status: "undecided", reason: PEAKS };
    const jumps =
      result.status === "agrees" && continuityProblems(problem).some((part) => screen(part, { seed }) === "differs");
    return jumps
      ? { status: "undecided", reason: "the derivatives agree, but a side jumps, and an antiderivative cannot" }
      : result;
  } catch (error) {
    if (error instanceof Undecided) return { status: "undecided", reason: error.message };
    throw error;
  }
}

const NOT_ATTAINED = "it fails only at values that the process is not known to reach";

const whereAttained = (problem: Problem): Problem => ({
  ...problem,
  facts: [...problem.facts, ...(problem.attained ?? [])],
});

const MAX_DEGENERATE_PARTS = 6;

function degenerateParts(prepared: Prepared): Prepared[] {
  const parts = [prepared];
  for (const part of parts) if (parts.length <= MAX_DEGENERATE_PARTS) parts.push(...(attempt(part.degenerate) ?? []));
  return parts.slice(1, MAX_DEGENERATE_PARTS + 1);
}

function testAll(parts: readonly Prepared[], seed: number): NumericResult {
  const results: NumericResult[] = [];
  for (const part of parts) {
    const result = testPrepared(part, seed);
    if (result.status === "differs") return result;
    results.push(result);
    for (const piece of degenerateParts(part)) {
      const there = attempt(() =>
        screenPrepared(piece, seed, undefined) === "differs" ? testPrepared(piece, seed) : undefined,
      );
      // Where a coefficient is 0 a side may have a pole, which does not count.
      if (there?.status === "differs" && ![there.counterexample.lhs, there.counterexample.rhs].includes("undefined"))
        return there;
    }
  }
  const samples = results.flatMap((result) => (result.status === "agrees" ? result.samples : []));
  return results.find(({ status }) => status === "undecided") ?? { status: "agrees", samples };
}

function testApproximation(problem: Problem, seed: number): NumericResult {
  const [near, far] = approximations(problem);
  const close = testPrepared(near, seed);
  if (close.status !== "differs") return close;
  const apart = far && testPrepared(far, seed);
  if (apart?.status === "differs") return apart;
  return {
    status: "undecided",
    reason: "the sides differ by more than rounding, and an approximation states no tolerance",
  };
}

/** The claim that rounding explains the gap, and for plain numbers the weaker claim that they are not far apart. */
function approximations(problem: Problem): [near: Prepared, far?: Prepared] {
  const prepared = prepare(problem)[0]!;
  const allowed = allowances(problem, prepared);
  return allowed
    ? [
        { ...prepared, unit: allowed.rounding },
        { ...prepared, unit: allowed.apart },
      ]
    : [prepared];
}

export type Screening = NumericResult["status"];

/** A few points and no confirmation, for sifting candidates. `at` is tried first. */
export function screen(problem: Problem, { seed, at }: Seeded & { readonly at?: Point }): Screening {
  const parts = attempt(() => (problem.relation === "approx" ? [approximations(problem)[0]] : prepare(problem)));
  const results = parts?.map((part) => attempt(() => screenPrepared(part, seed, at)) ?? "undecided") ?? ["undecided"];
  return results.includes("differs") ? "differs" : results.includes("undecided") ? "undecided" : "agrees";
}

function screenPrepared(prepared: Prepared, seed: number, at: Point | undefined): Screening {
  const trial = new Trial(prepared, seed);
  const first = at && trial.valuesOf(at);
  if (first && trial.sampler.admits(first) && isFailure(trial.at(first))) return "differs";
  const survey = new Survey(trial, trial.random, QUICK[trial.judge.depth]!);
  for (const finding of survey.explore()) if (isFailure(finding)) return "differs";
  return survey.findings.some(({ truth }) => truth === true) ? "agrees" : "undecided";
}

/** Whether testing with this seed agrees at exactly these samples. Chosen points would prove nothing, so it reruns. */
export function checkSamples(problem: Problem, samples: readonly Sample[], options: Seeded): boolean {
  const result = testProblem(problem, options);
  if (result.status !== "agrees" || result.samples.length !== samples.length) return false;
  return result.samples.every((own, i) => {
    const { at, lhs, rhs, error } = samples[i]!;
    const sameError = error <= 4 * own.error && own.error <= 4 * error;
    return samePoint(own.at, at) && near(own.lhs, lhs, 2 * own.error) && near(own.rhs, rhs, 2 * own.error) && sameError;
  });
}

/** Whether the problem fails at the counterexample, by both evaluations, with the values that it states. */
export function confirm(problem: Problem, counterexample: Counterexample, { seed }: Seeded): boolean {
  const parts = attempt(() =>
    problem.relation === "approx" ? approximations(problem).slice(1) : prepare(whereAttained(problem)),
  );
  return (parts ?? [])
    .flatMap((part) => (part ? [part, ...degenerateParts(part)] : []))
    .some((part) => !part.underAssumed && attempt(() => reproduces(new Trial(part, seed), counterexample)));
}

function reproduces(trial: Trial, { at, coefficients, lhs, rhs, ...remarks }: Counterexample): boolean {
  const values = trial.valuesOf({ ...at, ...coefficients });
  if (!values) return false;
  const first = trial.at(values);
  const opinion = secondOpinion(trial.judge, values);
  const sharpened = trial.judge.depth === 0 && opinion.truth === false && first.truth !== "void";
  const found = trial.confirmed(sharpened ? { ...first, truth: false } : first, opinion);
  const slack = 8 * (first.left.error + first.right.error);
  const isAsStated = (["functions", "digits", "note"] as const).every(
    (field) => JSON.stringify(found?.[field]) === JSON.stringify(remarks[field]),
  );
  return (
    found !== undefined &&
    isAsStated &&
    samePoint(found.at, at) &&
    near(found.lhs, lhs, slack) &&
    near(found.rhs, rhs, slack)
  );
}

function near(a: SideValue, b: SideValue | undefined, slack: number): boolean {
  if (typeof a !== "number" || typeof b !== "number") return a === b;
  return Math.abs(a - b) <= (slack < Infinity ? slack : 0) + 1e-11 * Math.abs(a);
}

const samePoint = (a: Point, b: Point): boolean =>
  Object.keys(a).length === Object.keys(b).length && Object.entries(a).every(([name, x]) => near(x, b[name], 0));
