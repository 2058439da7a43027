import type { Problem } from "../../expr/expr.js";
import { pick } from "../points/draw.js";
import { prepare } from "../problem/prepare.js";
import type { Point } from "../result.js";
import { isInformative, Survey, THOROUGH } from "./survey.js";
import { isFailure, Trial } from "./trial.js";

export interface Region {
  /** Points at which the problem holds, and not merely as 0 = 0 or within a rounded value. */
  readonly holding: Point[];
  readonly failing: Point[];
  /** It fails, and was not seen to hold anywhere, even as 0 = 0. */
  hopeless: boolean;
}

const ENOUGH_HOLDING = 6;

/** Where a failing problem holds and where it does not, without confirmation. Empty if it does not fail. */
export function mapRegion(problem: Problem, seed: number): Region {
  const region: Region = { holding: [], failing: [], hopeless: false };
  for (const prepared of prepare(problem)) {
    const trial = new Trial(prepared, seed);
    const survey = surveyed(trial);
    const points = (test: typeof isInformative): Point[] =>
      survey.findings.filter(test).map(({ values }) => trial.split(values)[0]);
    const failing = points(isFailure);
    region.failing.push(...failing);
    region.hopeless ||= failing.length > 0 && !survey.findings.some(({ truth }) => truth === true);
    if (failing.length > 0 && !prepared.rounded) region.holding.push(...points(isInformative));
  }
  return region;
}

function surveyed(trial: Trial): Survey {
  const effort = THOROUGH[trial.judge.depth]!;
  const survey = new Survey(trial, trial.random, effort);
  Array.from(survey.general());
  // Most failures are plain typos, which hold nowhere; only the others are worth a closer look.
  const holding = survey.findings.filter(isInformative);
  if (holding.length === 0) return survey;
  for (let i = holding.length; i < ENOUGH_HOLDING; i++) {
    Array.from(survey.visit(survey.plan.near(pick(holding, trial.random).values), false));
  }
  Array.from(survey.special());
  return survey;
}
