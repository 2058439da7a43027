// The integrals that the kernel has done stay done when a step is tested: quadrature is slower, and loses small terms.

import type { Expr, Problem } from "../expr/expr.js";
import { attempt } from "../expr/limits.js";
import { contains } from "../expr/traverse.js";
import { scopeFor } from "../kernel/index.js";
import { parameterPoles } from "../kernel/limits.js";
import type { Move } from "../kernel/proof.js";
import { replayMoves } from "../kernel/replay.js";
import { evaluateAt, screen, testProblem } from "../numeric/index.js";
import type { Counterexample, NumericResult, SideValue } from "../numeric/result.js";
import { TOO_SMALL } from "../numeric/search/evidence.js";
import type { CheckOptions } from "./outcome.js";

const ONLY_REARRANGE = ["cases", "split range", "simplify", "evaluate", "differentiate"];
const PRINTED_PRECISION = 1e-10;

/** The problem after the moves, which the kernel checks. Each side keeps its value. */
export function reducedBy(problem: Problem, moves: readonly Move[] | undefined): Problem {
  if (!moves) return problem;
  const { lhs, rhs, facts } = replayMoves(problem, moves);
  return { ...problem, lhs, rhs, facts: [...new Set([...problem.facts, ...facts])] };
}

function isReducible({ lhs, relation, rhs }: Problem, moves: readonly Move[]): boolean {
  const isIndefinite = [lhs, rhs].some((side) => contains(side, (node) => node.kind === "antiderivative"));
  return (
    !isIndefinite &&
    !["=>", "<=>", "approx"].includes(relation) &&
    moves.some(({ rule }) => !ONLY_REARRANGE.includes(rule))
  );
}

/** Quadrature on the step as written gives the same values, or fails there too. */
function bearsOut(problem: Problem, { at, lhs, rhs }: Counterexample, options: CheckOptions): boolean {
  const isNear = (side: Expr, claimed: SideValue): boolean => {
    const found = typeof claimed === "number" ? attempt(() => evaluateAt(side, at)) : undefined;
    return (
      found !== undefined &&
      Math.abs(found.value - Number(claimed)) <= 4 * found.error + PRINTED_PRECISION * Math.abs(found.value)
    );
  };
  return screen(problem, { ...options, at }) === "differs" || (isNear(problem.lhs, lhs) && isNear(problem.rhs, rhs));
}

/** An antiderivative such as sin(ωt)/ω has no value at ω = 0, where a limit of the integral may be another. */
function hasPoleUnderLimit({ lhs, rhs, facts }: Problem): boolean {
  const hasPole = (node: Expr): boolean =>
    node.kind === "limit" && parameterPoles(node.body, node.variable, scopeFor(facts)).length > 0;
  return contains(lhs, hasPole) || contains(rhs, hasPole);
}

export function testReduced(
  problem: Problem,
  evaluation: readonly Move[] | undefined,
  options: CheckOptions,
): { result: NumericResult; after?: readonly Move[] } {
  const reduced =
    evaluation && isReducible(problem, evaluation) ? attempt(() => reducedBy(problem, evaluation)) : undefined;
  if (!reduced || !evaluation || hasPoleUnderLimit(reduced)) return { result: testProblem(problem, options) };
  const result = testProblem(reduced, options);
  const stands =
    result.status === "differs"
      ? bearsOut(problem, result.counterexample, options)
      : result.status === "agrees" || result.reason === TOO_SMALL;
  if (stands) return { result, after: evaluation };
  const direct = testProblem(problem, options);
  const conflict = result.status === "differs" && direct.status === "agrees";
  return {
    result: conflict ? { status: "undecided", reason: "exact integration and quadrature disagree about it" } : direct,
  };
}
