// The last word: checks a proof move by move, with no search.
import type { Expr, Problem } from "../expr/expr.js";
import { Budget, Undecided } from "../expr/limits.js";
import { deserialize } from "../expr/serialize.js";
import { branches, differentiateSides, focus, type Goal, goalOf, settle } from "./goal.js";
import type { Move, Proof } from "./proof.js";
import { applyEquation, RULES } from "./rules.js";
import { STANDARD_RESULTS } from "./standard.js";

const KERNEL_WORK = 1_500_000;
export const kernelBudget = (): Budget => new Budget(KERNEL_WORK, "term operations");

/** The labelled equations that a proof may apply, once it has proved them. */
export type Equations = (label: string) => Problem | undefined;
const NO_EQUATIONS: Equations = () => undefined;

export const BOTH_SIDES = "differentiate both sides";
export const APPLY_EQUATION = "apply equation";

/** `established` gives the equation that a move applies, with the conditions under which it is known. */
export function rewriteGoal(
  goal: Goal,
  rule: string,
  at: readonly number[],
  witnesses: readonly Expr[],
  established?: Problem,
): Goal {
  if (rule === BOTH_SIDES) return differentiateSides(goal);
  const { node, scope, plug } = focus(goal, at);
  const equation = rule === APPLY_EQUATION ? established : STANDARD_RESULTS.get(rule);
  if (equation) return plug(applyEquation(node, equation, witnesses, scope));
  const rewrite = RULES.get(rule);
  if (!rewrite) throw new Undecided("there is no such rule");
  return plug(rewrite(node, witnesses, scope));
}

function establishedBy({ lemma }: Move, equations: Equations): Problem | undefined {
  const equation = lemma && equations(lemma.label);
  return equation && replayProof(equation, lemma.proof);
}

function moved(start: Goal, moves: readonly Move[], equations: Equations): Goal {
  return moves.reduce((goal, move, i) => {
    try {
      return rewriteGoal(goal, move.rule, move.at, (move.with ?? []).map(deserialize), establishedBy(move, equations));
    } catch (error) {
      throw error instanceof Undecided ? new Undecided(`move ${i + 1}, "${move.rule}": ${error.message}`) : error;
    }
  }, start);
}

function replayGoal(start: Goal, { moves, cases }: Proof, equations: Equations): void {
  const goal = moved(start, moves, equations);
  if (!cases) {
    if (!settle(goal).holds) throw new Undecided("after the last move the sides do not agree");
    return;
  }
  for (const [i, branch] of branches(goal, deserialize(cases.on)).entries()) {
    if (branch) replayGoal(branch, i === 0 ? cases.holds : cases.fails, equations);
  }
}

/** The problem with the facts under which the proof establishes it. Throws Undecided, with the place and the cause. */
export function replayProof(problem: Problem, proof: Proof, equations: Equations = NO_EQUATIONS): Goal {
  const goal = goalOf(problem, kernelBudget());
  replayGoal(goal, proof, equations);
  return goal;
}

/** The goal after moves that each keep the value of their side. */
export function replayMoves(problem: Problem, moves: readonly Move[]): Problem {
  const changesValues = ["=>", "<=>"].includes(problem.relation) || moves.some(({ rule }) => rule === BOTH_SIDES);
  if (changesValues) throw new Undecided("these moves do not keep the values of the sides");
  return moved(goalOf(problem, kernelBudget()), moves, NO_EQUATIONS);
}
