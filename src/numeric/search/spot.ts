// A quick look at a problem that has been proved, as it was stated. It can only take the proof away.
import type { Problem } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import type { Style } from "../points/draw.js";
import { type Prepared, prepare } from "../problem/prepare.js";
import type { Counterexample } from "../result.js";
import { isFailure, Trial } from "./trial.js";

export interface SpotCheck {
  /** At how many points the claim was seen to hold. */
  readonly points: number;
  readonly counterexample?: Counterexample;
}

const STYLES: readonly Style[] = [
  { signed: false, decades: 0.3 },
  { signed: true, decades: 0.4 },
  { signed: true, decades: 0.5 },
];

/** By how deeply integrals are nested: the points wanted, and the evaluations allowed for all of them. */
const POINTS = [3, 2, 1, 1];
const EVALUATIONS = [30_000, 30_000, 100_000, 100_000];

function spotCheckPart(prepared: Prepared, seed: number): SpotCheck {
  const trial = new Trial(prepared, seed, { evaluations: EVALUATIONS });
  const { judge, sampler, random } = trial;
  const wanted = prepared.symbols.length > 0 ? POINTS[judge.depth]! : 1;
  const tries = prepared.symbols.length > 0 ? 2 * wanted + 1 : 1;
  let [points, informative] = [0, 0];
  for (let i = 0; i < tries && informative < wanted && judge.spent < EVALUATIONS[judge.depth]!; i++) {
    const values = sampler.point(random, STYLES[i % STYLES.length]!, random);
    const finding = values && trial.at(values);
    const counterexample =
      finding && isFailure(finding) && !prepared.underAssumed ? trial.confirmed(finding) : undefined;
    if (counterexample) return { points, counterexample };
    if (finding?.truth === true) [points, informative] = [points + 1, informative + Number(!finding.trivial)];
  }
  return { points };
}

export function spotCheck(problem: Problem, seed: number): SpotCheck {
  const exact: Problem = problem.relation === "approx" ? { ...problem, relation: "=" } : problem;
  const checks = attempt(() => prepare(exact).map((part) => spotCheckPart(part, seed))) ?? [];
  return (
    checks.find(({ counterexample }) => counterexample) ?? {
      points: checks.reduce((sum, { points }) => sum + points, 0),
    }
  );
}
