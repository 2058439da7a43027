// A proof trusts the kernel and the lowering. Evaluating the claim, with none of the proof's moves, guards both.
import type { Context } from "../context/context.js";
import type { Claim, Problem } from "../expr/expr.js";
import { spotCheck } from "../numeric/index.js";
import type { Counterexample } from "../numeric/result.js";
import { type Lowered, spotSimulation } from "../stochastic/index.js";
import type { SpotChecked } from "./outcome.js";

function disagreement({ at, lhs, rhs }: Counterexample, route: string): string {
  const point = Object.entries(at).map(([name, value]) => `${name} = ${Number(value.toPrecision(6))}`);
  const where = point.length > 0 ? ` at ${point.join(", ")}` : "";
  return `a proof was found, but its spot check disagrees: ${route}${where} gives left ${lhs}, right ${rhs}; please report this as a fault of stepcheck`;
}

/** What the problems that have a proof were checked by, or else why the proofs cannot stand. */
export function spotCheckProblems(problems: readonly Problem[], seed: number): SpotChecked | string {
  let points = 0;
  for (const problem of problems) {
    const check = spotCheck(problem, seed);
    if (check.counterexample) return disagreement(check.counterexample, "evaluation");
    points += check.points;
  }
  return { points };
}

/** The problems of a claim about means rest on built-in laws, so the claim itself is simulated too. */
export function spotCheckLaws(claim: Claim, context: Context, lowered: Lowered, seed: number): boolean | string {
  const found = lowered.transforms.includes("expectation") ? spotSimulation(claim, context, seed) : undefined;
  return typeof found === "object" ? disagreement(found, "simulation") : found === "agrees";
}
