// Everything that needs fast-check, which is loaded only when a step comes to be tested.
import { createRequire } from "node:module";
import type * as FastCheck from "fast-check";
import type { Values } from "../points/boundary.js";
import { type Random, seededRandom } from "../points/draw.js";
import { isCoefficient } from "../problem/instances.js";
import type { Finding } from "./judge.js";
import type { Trial } from "./trial.js";

let loaded: typeof FastCheck | undefined;

export function fastCheck(): typeof FastCheck {
  loaded ??= createRequire(import.meta.url)("fast-check") as typeof FastCheck;
  return loaded;
}

const RESOLUTION = 2 ** 30;
const BATCH = 256;
const streams = new Map<number, number[]>();

/** Uniform numbers from fast-check. Every problem with the same seed reads the same stream. */
export function generatedUniforms(seed: number): Random {
  const stream = streams.get(seed) ?? [];
  streams.set(seed, stream);
  let position = 0;
  return () => {
    if (position === stream.length) {
      const fc = fastCheck();
      stream.push(...fc.sample(fc.noBias(fc.nat(RESOLUTION - 1)), { seed: seed + position, numRuns: BATCH }));
    }
    return stream[position++]! / RESOLUTION;
  };
}

/** Tries allowed in shrinking, by how deeply integrals are nested. */
const SHRINK_TRIES = [300, 80, 24, 4];

/** The same failure at numbers that are easy to try on a calculator. */
export function shrink(trial: Trial, failure: Finding): Finding {
  const fc = fastCheck();
  const { symbols } = trial.prepared;
  const ladders = failure.values.map((x, axis) =>
    simplerValues(x, isCoefficient(symbols[axis]!), trial.sampler.ranges[axis]!.choices),
  );
  if (ladders.length === 0) return failure;
  let [best, tries] = [failure, SHRINK_TRIES[trial.judge.depth]!];
  const start = ladders.map((ladder) => ladder.length - 1);
  let accepted = start;

  const holds = (rungs: number[]): boolean => {
    const axis = rungs.findIndex((rung, i) => rung !== accepted[i]);
    if (axis < 0) return false;
    const values: Values | undefined = trial.sampler.withCoordinate(
      best.values,
      axis,
      ladders[axis]![rungs[axis]!]!,
      seededRandom(axis),
    );
    if (!values || complexity(values) > complexity(best.values) || tries-- <= 0) return true;
    const finding = trial.at(values);
    if (finding.truth !== failure.truth || contrast(finding) < Math.min(contrast(failure), 0.02)) return true;
    [best, accepted] = [finding, rungs];
    return false;
  };
  const rungs = fc.tuple(...ladders.map((ladder) => fc.nat(ladder.length - 1)));
  fc.check(fc.property(rungs, holds), { examples: [[start]], numRuns: 1, seed: 0 });
  return best;
}

/** Candidates from the simplest to `x` itself. */
function simplerValues(x: number, coefficient: boolean, choices: readonly number[] | undefined): number[] {
  const sign = x < 0 ? -1 : 1;
  const rounded = [Number(x.toPrecision(1)), Math.round(x) || x, Number(x.toPrecision(2)), Number(x.toPrecision(3))];
  const simple = choices ?? [...(coefficient ? [0] : []), 1, 2, sign, sign * 0.5, sign * 2, sign * 3, ...rounded];
  const ladder = [...new Set([...simple, x])];
  return ladder.slice(0, ladder.indexOf(x) + 1);
}

const complexity = (values: Values): number =>
  values.reduce((sum, x) => sum + Math.max(3, String(Math.abs(x)).length), 0);

/** How plain the gap between the sides is. */
const contrast = ({ left, right }: Finding): number =>
  Math.abs(left.value - right.value) / Math.max(Math.abs(left.value), Math.abs(right.value)) || 0;
