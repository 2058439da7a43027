// The claims that directives make: that assumptions can hold together, that a density is one, that a process is Brownian.

import type { Context } from "../context/context.js";
import { expand } from "../context/expand.js";
import { attempt } from "../expr/limits.js";
import { toLatex } from "../expr/print.js";
import { conjuncts } from "../kernel/conditions.js";
import { decide } from "../kernel/index.js";
import type { Property } from "../parse/step.js";
import { scalarPart } from "../parse/typed.js";
import { type Lowered, lowerProperty } from "../stochastic/index.js";
import { attemptProofs, finish, unchecked } from "./claim.js";
import type { CheckOptions, Outcome } from "./outcome.js";
import { isSatisfiable } from "./witness.js";

const LAWS = { brownian: "a standard Brownian motion", poisson: "a Poisson process with this rate" };

function checkConsistent(context: Context, { seed }: CheckOptions): Outcome {
  const written = scalarPart(context).assumptions.flatMap(conjuncts);
  const facts = written.map((fact) => expand(fact, context));
  if (isSatisfiable(facts, seed)) return { verdict: "tested" };
  const isImpossible = (index: number, among: readonly number[]): boolean =>
    attempt(() =>
      decide(
        facts[index]!,
        among.map((i) => facts[i]!),
      ),
    ) === false;
  const indices = [...facts.keys()];
  const culprit = indices.findLast((index) =>
    isImpossible(
      index,
      indices.filter((i) => i !== index),
    ),
  );
  if (culprit === undefined) return unchecked("no point that satisfies the assumptions was found");
  const needed = indices.reduce(
    (kept, index) =>
      isImpossible(
        culprit,
        kept.filter((i) => i !== index),
      )
        ? kept.filter((i) => i !== index)
        : kept,
    indices.filter((i) => i !== culprit),
  );
  const [fact, ...others] = [culprit, ...needed].map((i) => toLatex(written[i]!));
  const reason =
    others.length > 0 ? `${fact} cannot hold together with ${others.join(" and ")}` : `${fact} can never hold`;
  return { verdict: "refuted", reason: `the assumptions are contradictory: ${reason}` };
}

export function checkProperty(property: Property, context: Context, options: CheckOptions): Outcome {
  if (property.kind === "consistent") return checkConsistent(context, options);
  const lowered = lowerProperty(property, context);
  const outcome = finish({ lowered, progress: attemptProofs(lowered, [], options), usesDefinitions: false }, options);
  return outcome.verdict === "refuted" ? { ...outcome, reason: failureOf(property, lowered, outcome) } : outcome;
}

/** A refuted property in words. */
export function failureOf(
  property: Property,
  lowered: Lowered,
  { failing }: Pick<Outcome, "failing">,
): string | undefined {
  if (property.kind === "consistent") return undefined;
  const { relation } = lowered.problems[failing?.problem ?? 0]!;
  return "names" in property
    ? `the law of ${property.names.join(", ")} under ${property.measure} is not that of ${LAWS[property.kind]}`
    : `the density of ${property.name} ${relation === "=" ? "does not have mean 1" : "can be negative"}`;
}
