// A step that holds, as the expression after each of its transforms.

import { followHints } from "../check/hints.js";
import { claimOf } from "../check/index.js";
import { lowerClaim } from "../check/lower.js";
import { DEFAULT_SEED, type Outcome, type Part, passes } from "../check/outcome.js";
import { equationsAmong, proveBySearch } from "../check/prove.js";
import { unfolded } from "../check/restated.js";
import type { Context } from "../context/context.js";
import { expand, expandClaim } from "../context/expand.js";
import type { Claim, Expr, Problem } from "../expr/expr.js";
import { attempt } from "../expr/limits.js";
import { toLatex } from "../expr/print.js";
import { deserialize } from "../expr/serialize.js";
import { contains, dependsOn, nodes } from "../expr/traverse.js";
import { goalOf } from "../kernel/goal.js";
import type { Move } from "../kernel/proof.js";
import { APPLY_EQUATION, type Equations, kernelBudget, replayProof, rewriteGoal } from "../kernel/replay.js";
import { isRandom } from "../parse/known.js";
import type { ClaimTask } from "../parse/step.js";
import type { Lowered } from "../stochastic/index.js";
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

function through(claim: Claim, task: ClaimTask, { problems, transforms }: Lowered, evidence: readonly Part[]): Stage[] {
  const expanded = expandClaim(claim, task.context);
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

/** The defined numbers that need not be written out: those that the step does not replace, and that nothing runs over. */
function keptNames(claim: Claim, context: Context): string[] {
  const sides = [claim.lhs, claim.rhs].map((side) => unfolded(side, context) ?? side);
  const bound = sides
    .flatMap((side) => nodes(expand(side, context)))
    .flatMap((node) => ("variable" in node ? [node.variable] : []));
  return [...context.definitions].flatMap(([name, { params, body }]) => {
    if (params.length > 0 || body.kind === "num" || body.kind === "sym" || isRandom(body, context)) return [];
    const value = expand(body, context);
    const isPlain = !contains(value, (node) => "variable" in node || "of" in node || node.kind === "compare");
    const isLone = [claim.lhs, claim.rhs].some((side) => side.kind === "sym" && side.name === name);
    return isPlain && !isLone && !bound.some((variable) => dependsOn(value, variable)) ? [name] : [];
  });
}

/** The step is proved once more with those names as symbols, if it can be, which makes every line far shorter. */
function inOwnNames(claim: Claim, task: ClaimTask, kept: readonly string[]): Stage[] | undefined {
  const without = (context: Context): Context => ({
    ...context,
    definitions: new Map([...context.definitions].filter(([name]) => !kept.includes(name))),
  });
  const lemmas = (task.lemmas ?? []).map((lemma) => ({ ...lemma, context: without(lemma.context) }));
  const general = { ...task, context: without(task.context), lemmas };
  const lowered = lowerClaim(claim, general.context, { sifting: true });
  const { proofs, wrongHint } = followHints(claim, lowered, general, DEFAULT_SEED);
  const found = wrongHint
    ? [undefined]
    : (proofs ?? lowered.problems.map((problem) => proveBySearch(problem, lemmas, DEFAULT_SEED, false).proof));
  return found.every((proof) => proof !== undefined)
    ? through(
        claim,
        general,
        lowered,
        found.map((proof) => ({ proof })),
      )
    : undefined;
}

export function stagesOf(task: ClaimTask, outcome: Outcome): Stage[] {
  const claim = passes(outcome) && !outcome.statistical ? claimOf(task, outcome) : undefined;
  if (!claim) return [];
  const isSubstitution = task.hints?.some(({ name }) => name.startsWith("substitut")) === true;
  const kept =
    outcome.verdict === "proved" && !isSubstitution ? (attempt(() => keptNames(claim, task.context)) ?? []) : [];
  const evidence = outcome.proofs?.map((proof) => ({ proof })) ?? outcome.parts ?? [];
  return (
    (kept.length > 0 ? attempt(() => inOwnNames(claim, task, kept)) : undefined) ??
    attempt(() => through(claim, task, lowerClaim(claim, task.context, { sifting: true }), evidence)) ??
    []
  );
}

export const describeStage = ({ transform, side, part }: Stage): string =>
  `${part ? `${part}: ` : ""}${transform}, ${side === "both" ? "both sides" : `on the ${side}`}`;
