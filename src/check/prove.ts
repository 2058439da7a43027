// Looks for a proof of one problem, as the author's `by` directs or else by search.
import type { Context } from "../context/context.js";
import type { Problem } from "../expr/expr.js";
import { attempt, Undecided } from "../expr/limits.js";
import type { Move, Proof } from "../kernel/proof.js";
import { type Equations, replayProof } from "../kernel/replay.js";
import type { Hint, Lemma } from "../parse/step.js";
import type { Draft, Established } from "../transforms/draft.js";
import { hasBinder } from "../transforms/evaluate.js";
import { proveAsHinted } from "../transforms/hinted.js";
import { expandHint, startDraft } from "../transforms/index.js";
import { search } from "../transforms/search.js";
import { lowerClaim } from "./lower.js";
import { requireWitness } from "./witness.js";

/** A lemma as one exact problem, if it comes down to one. */
function problemOfLemma({ claim, context }: Lemma): Problem | undefined {
  const lowered = attempt(() => lowerClaim(claim, context));
  return lowered && !lowered.generated && lowered.problems.length === 1 ? lowered.problems[0] : undefined;
}

function establish(lemma: Lemma): Established | undefined {
  const problem = problemOfLemma(lemma);
  const draft = problem?.relation === "=" ? attempt(() => startDraft(problem)) : undefined;
  const proof = draft && attempt(() => search(draft, [], false) ?? search(draft, [], true));
  return proof && { label: lemma.label, goal: draft.goal, proof };
}

/** Only an equation for an integral is worth trying unasked. */
function* integralLemmas(lemmas: readonly Lemma[]): Generator<Established> {
  for (const lemma of lemmas) {
    const established = lemma.claim.lhs.kind === "integral" ? establish(lemma) : undefined;
    if (established) yield established;
  }
}

export const equationsAmong =
  (lemmas: readonly Lemma[]): Equations =>
  (label) => {
    const lemma = lemmas.find((candidate) => candidate.label === label);
    return lemma && problemOfLemma(lemma);
  };

/** The moves are replayed from a clean start, as a certificate's will be. */
function accepted(problem: Problem, draft: Draft, proof: Proof, lemmas: readonly Lemma[], seed: number): Proof {
  requireWitness(problem, draft.goal, seed);
  if (proof.moves.length > 0 || proof.cases || [problem.lhs, problem.rhs].some(hasBinder))
    replayProof(problem, proof, equationsAmong(lemmas));
  return proof;
}

/** What search achieved: a proof, or else perhaps the moves that work out what can be worked out. */
export interface Progress {
  readonly proof?: Proof;
  readonly evaluation?: readonly Move[];
}

export function proveBySearch(problem: Problem, lemmas: readonly Lemma[], seed: number, thorough: boolean): Progress {
  let evaluation: readonly Move[] = [];
  const proof = attempt(() => {
    const draft = startDraft(problem);
    const found = search(draft, integralLemmas(lemmas), thorough, ({ moves }) => {
      evaluation = moves;
    });
    return found && accepted(problem, draft, found, lemmas, seed);
  });
  return proof ? { proof } : evaluation.length > 0 ? { evaluation } : {};
}

export const lemmasFor =
  (lemmas: readonly Lemma[]) =>
  (label: string): Established => {
    const lemma = lemmas.find((candidate) => candidate.label === label);
    if (!lemma) throw new Undecided(`no earlier equation has the label (${label})`);
    const established = establish(lemma);
    if (!established) throw new Undecided(`equation (${label}) is not itself proved`);
    return established;
  };

/** Throws Undecided, with the cause, when the hints do not produce the step. */
export function proveByHints(
  problem: Problem,
  hints: readonly Hint[],
  context: Context,
  lemmas: readonly Lemma[],
  seed: number,
): Proof {
  const draft = startDraft(problem);
  const proof = proveAsHinted(
    draft,
    hints.map((hint) => expandHint(hint, context, [problem.lhs, problem.rhs])),
    lemmasFor(lemmas),
  );
  return accepted(problem, draft, proof, lemmas, seed);
}
