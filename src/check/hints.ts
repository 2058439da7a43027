// Holds a step to the transforms that its `by` names.
import type { Context } from "../context/context.js";
import type { Claim } from "../expr/expr.js";
import { Undecided } from "../expr/limits.js";
import type { Proof } from "../kernel/proof.js";
import type { ClaimTask, Hint } from "../parse/step.js";
import type { Lowered } from "../stochastic/index.js";
import { CUSTOM_TRANSFORMS } from "../transforms/index.js";
import { lowerClaim } from "./lower.js";
import { proveByHints } from "./prove.js";

/** The transforms that lowering carries out, by the words that name them and those that it reports. */
const PROBABILITY_TRANSFORMS: readonly [named: RegExp, reported: RegExp][] = [
  [/^(change (of )?(measure|numeraire)|girsanov)/, /measure/i],
  [/^(the )?reflection/, /reflection/i],
  [/^expectation/, /expectation/i],
  [/^it[oô]/, /it[oô]/i],
];

export interface Hinted {
  /** By problem, when the hints gave the proofs themselves. */
  readonly proofs?: readonly Proof[];
  readonly wrongHint?: string;
}

function requireCustomResult(claim: Claim, hints: readonly Hint[], context: Context, seed: number): void {
  const custom = hints.filter(({ name }) => CUSTOM_TRANSFORMS.has(name));
  const lhs = custom.reduce((e, hint) => CUSTOM_TRANSFORMS.get(hint.name)!(e, context, hint), claim.lhs);
  const others = hints.filter((hint) => !custom.includes(hint));
  for (const problem of lowerClaim({ ...claim, lhs }, context).problems)
    proveByHints(problem, others, context, [], seed);
}

export function followHints(claim: Claim, lowered: Lowered, task: ClaimTask, seed: number): Hinted {
  const hints = (task.hints ?? []).filter(({ name }) => name !== "search");
  if (hints.length === 0) return {};
  try {
    if (hints.some(({ name }) => CUSTOM_TRANSFORMS.has(name))) {
      requireCustomResult(claim, hints, task.context, seed);
      return {};
    }
    const reported = hints.flatMap(({ name }) =>
      PROBABILITY_TRANSFORMS.filter(([named]) => named.test(name)).map(([, words]) => words),
    );
    if (reported.some((words) => !lowered.transforms.some((name) => words.test(name))))
      throw new Undecided("the step has nothing that it acts on");
    if (reported.length > 0) return {};
    return {
      proofs: lowered.problems.map((problem) => proveByHints(problem, hints, task.context, task.lemmas ?? [], seed)),
    };
  } catch (error) {
    if (!(error instanceof Undecided)) throw error;
    const named = hints.map(({ name, label }) => (label ? `${name} (${label})` : name)).join(" then ");
    return { wrongHint: `"by ${named}" does not produce this step: ${error.message}` };
  }
}
