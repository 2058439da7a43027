// A step that holds, as the expression after each of its transforms.
import { claimOf } from "../check/index.js";
import { lowerClaim } from "../check/lower.js";
import { type Outcome, passes } from "../check/outcome.js";
import { equationsAmong } from "../check/prove.js";
import { expandClaim } from "../context/expand.js";
import type { Claim, Expr, Problem } from "../expr/expr.js";
import { attempt } from "../expr/limits.js";
import { toLatex } from "../expr/print.js";
import { deserialize } from "../expr/serialize.js";
import { contains } from "../expr/traverse.js";
import { goalOf } from "../kernel/goal.js";
import type { Move } from "../kernel/proof.js";
import { APPLY_EQUATION, type Equations, kernelBudget, replayProof, rewriteGoal } from "../kernel/replay.js";
import type { ClaimTask } from "../parse/step.js";
import { tidied } from "./tidy.js";

export interface Stage {
  readonly transform: string;
  readonly side: "left" | "right" | "both";
  readonly latex: string;
  /** Which of its problems the stage belongs to, if the step comes down to several. */
  readonly part?: string;
}

const MAX_PARTS = 6;
const NAMES: Readonly<Record<string, string>> = {
  evaluate: "evaluate at the limits",
  parts: "integrate by parts",
  cases: "split into cases",
};

const latexOf = (e: Expr): string => toLatex(tidied(e));

function changes(transform: string, before: Claim, after: Claim): Stage[] {
  return (["lhs", "rhs"] as const).flatMap((key) => {
    const latex = before[key] === after[key] ? undefined : latexOf(after[key]);
    return latex === undefined || latex === latexOf(before[key])
      ? []
      : [{ transform, side: key === "lhs" ? "left" : "right", latex }];
  });
}

const nameOf = ({ rule, lemma }: Move): string =>
  rule === APPLY_EQUATION ? `apply (${lemma?.label})` : (NAMES[rule] ?? rule);

/** Moves of one rule in a row are one stage. */
function byMoves(problem: Problem, moves: readonly Move[], equations: Equations, isProof: boolean): Stage[] {
  let goal = goalOf(problem, kernelBudget());
  let shown: Claim = goal;
  const stages = moves.flatMap((move, i) => {
    const equation = move.lemma && equations(move.lemma.label);
    const established = equation && replayProof(equation, move.lemma!.proof);
    goal = rewriteGoal(goal, move.rule, move.at, (move.with ?? []).map(deserialize), established);
    if (moves[i + 1]?.rule === move.rule) return [];
    const before = shown;
    shown = goal;
    return changes(nameOf(move), before, goal);
  });
  const isAlgebra = isProof && goal.relation === "=" && !contains(goal.lhs, (node) => "variable" in node);
  const common = isAlgebra ? attempt(() => latexOf(goal.scope.simplified(goal.lhs))) : undefined;
  return common === undefined ? stages : [...stages, { transform: "simplify", side: "both", latex: common }];
}

export function stagesOf(task: ClaimTask, outcome: Outcome): Stage[] {
  const claim = passes(outcome) && !outcome.statistical ? claimOf(task, outcome) : undefined;
  const expanded = claim && attempt(() => expandClaim(claim, task.context));
  const lowered = expanded && attempt(() => lowerClaim(claim, task.context, { sifting: true }));
  if (!lowered) return [];
  const { problems, transforms } = lowered;
  const evidence = outcome.proofs?.map((proof) => ({ proof })) ?? outcome.parts ?? [];
  const rest = problems.slice(0, MAX_PARTS).flatMap((problem, i) => {
    const own = evidence[i];
    const proof = own && "proof" in own ? own.proof : undefined;
    const moves = proof?.moves ?? (own && "after" in own ? own.after : undefined) ?? [];
    const stages = [
      ...changes(transforms.join(", ") || "rewrite", expanded, problem),
      ...(attempt(() =>
        byMoves(problem, moves, equationsAmong(task.lemmas ?? []), proof !== undefined && !proof.cases),
      ) ?? []),
    ];
    const part =
      problem.note?.replace(/^the values are /, "") ??
      (problems.length > 1 ? `part ${i + 1} of ${problems.length}` : undefined);
    return stages.map((stage) => (part ? { ...stage, part } : stage));
  });
  return [...changes("substitute definitions", claim, expanded), ...rest];
}

export const describeStage = ({ transform, side, part }: Stage): string =>
  `${part ? `${part}: ` : ""}${transform}, ${side === "both" ? "both sides" : `on the ${side}`}`;
