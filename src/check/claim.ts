// One reading of a step to one verdict: lower it, prove what can be proved, and test the rest.

import { isAsymptotic } from "../asymptotic/index.js";
import type { Context } from "../context/context.js";
import type { Claim, Expr } from "../expr/expr.js";
import { attempt, Undecided } from "../expr/limits.js";
import { contains } from "../expr/traverse.js";
import { nesting } from "../numeric/evaluate/shape.js";
import { screen } from "../numeric/index.js";
import type { NumericResult, Sample } from "../numeric/result.js";
import type { Lemma } from "../parse/step.js";
import { type Lowered, measureSwaps, simulateClaim } from "../stochastic/index.js";
import { described } from "./describe.js";
import { lowerClaim } from "./lower.js";
import { type CheckOptions, type Outcome, type Part, passes } from "./outcome.js";
import { type Progress, proveBySearch } from "./prove.js";
import { testReduced } from "./reduce.js";
import { spotCheckLaws, spotCheckProblems } from "./spot.js";

export const unchecked = (reason: string): Outcome => ({ verdict: "unchecked", reason });

export interface Attempt {
  readonly lowered: Lowered;
  /** By problem. */
  readonly progress: readonly Progress[];
  readonly usesDefinitions: boolean;
}

export function usesDefinitions({ lhs, rhs }: Claim, context: Context): boolean {
  const isDefined = (node: Expr): boolean =>
    (node.kind === "sym" || node.kind === "apply") && context.definitions.has(node.name);
  return contains(lhs, isDefined) || contains(rhs, isDefined);
}

export function attemptProofs(lowered: Lowered, lemmas: readonly Lemma[], { seed }: CheckOptions): Progress[] {
  return lowered.problems.map((problem) => proveBySearch(problem, lemmas, seed, false));
}

export const isProved = ({ lowered, progress }: Attempt): boolean =>
  !lowered.generated && progress.every(({ proof }) => proof !== undefined);

function outcomeOf(result: NumericResult): Outcome {
  if (result.status === "undecided") return unchecked(result.reason);
  const statistical = result.statistical === undefined ? {} : { statistical: result.statistical };
  return result.status === "agrees"
    ? { verdict: "tested", samples: result.samples, ...statistical }
    : { verdict: "refuted", counterexample: result.counterexample, ...statistical };
}

/** Tests the problems that have no proof. One that agrees is worth the slower search for a proof. */
export function finish({ lowered, progress, usesDefinitions }: Attempt, options: CheckOptions): Outcome {
  const parts: Part[] = [];
  const samples: Sample[] = [];
  let undecided: Outcome | undefined;
  for (const [i, problem] of lowered.problems.entries()) {
    const { proof, evaluation } = progress[i]!;
    if (proof) {
      parts.push({ proof });
      continue;
    }
    const { result, ...reduced } = testReduced(problem, evaluation, options);
    const outcome = outcomeOf(result);
    if (outcome.verdict === "refuted") {
      const counterexample = { ...outcome.counterexample!, ...(problem.note && { note: problem.note }) };
      return { ...outcome, counterexample, ...described(lowered, [], false), failing: { problem: i, ...reduced } };
    }
    const mayBeElementary = !lowered.generated && [problem.lhs, problem.rhs].some((side) => nesting(side) === 1);
    const late = mayBeElementary ? proveBySearch(problem, [], options.seed, true).proof : undefined;
    if (!late && outcome.verdict === "unchecked") undecided ??= outcome;
    parts.push(late ? { proof: late } : { samples: outcome.samples?.length ?? 0, ...reduced });
    if (!late) samples.push(...(outcome.samples ?? []));
  }
  if (undecided) return undecided;
  const spotChecked = spotCheckProblems(
    lowered.problems.filter((_, i) => "proof" in parts[i]!),
    options.seed,
  );
  if (typeof spotChecked === "string") return unchecked(spotChecked);
  const proofs = parts.flatMap((part) => ("proof" in part ? [part.proof] : []));
  const description = described(lowered, proofs, usesDefinitions);
  const isExact = !lowered.generated && proofs.length === parts.length;
  return isExact
    ? { verdict: "proved", ...description, proofs, spotChecked }
    : { verdict: "tested", ...description, samples, parts };
}

/** The outcome of a claim, unless it is proved and a simulation contradicts the laws that the proof rests on. */
export function withLawsChecked(
  outcome: Outcome,
  claim: Claim,
  context: Context,
  lowered: Lowered,
  { seed }: CheckOptions,
): Outcome {
  const simulated = outcome.spotChecked ? spotCheckLaws(claim, context, lowered, seed) : false;
  if (typeof simulated === "string") return unchecked(simulated);
  return simulated ? { ...outcome, spotChecked: { ...outcome.spotChecked!, simulated } } : outcome;
}

/** The last resort for a claim that has no exact form. `cause` is why it has none. */
export function simulate(claim: Claim, context: Context, options: CheckOptions, cause: string): Outcome {
  const isRandom = context.brownians.size + context.laws.size + context.dynamics.size > 0;
  const result = isRandom && !isAsymptotic(claim) ? attempt(() => simulateClaim(claim, context, options)) : undefined;
  return !result || result.status === "undecided" ? unchecked(cause) : outcomeOf(result);
}

export function lower(claim: Claim, context: Context): Lowered | string {
  try {
    return lowerClaim(claim, context);
  } catch (error) {
    if (error instanceof Undecided) return error.message;
    throw error;
  }
}

/** Words for a failed claim that would hold under another declared measure. */
export function measureAdvice(
  claim: Claim,
  context: Context,
  failed: Outcome,
  options: CheckOptions,
): string | undefined {
  if (context.measures.size < 2) return undefined;
  return attempt(() => measureSwaps(claim, context))?.find((swap) => {
    const lowered = lower(swap.claim, context);
    const at = failed.counterexample?.at;
    if (
      typeof lowered === "string" ||
      lowered.problems.some((problem) => screen(problem, { ...options, ...(at && { at }) }) === "differs")
    )
      return false;
    return passes(finish({ lowered, progress: attemptProofs(lowered, [], options), usesDefinitions: false }, options));
  })?.advice;
}
