// Holds a step to the transforms that its `by` names.
import type { Context } from "../context/context.js";
import { expand } from "../context/expand.js";
import { compare, sym } from "../expr/build.js";
import type { Claim } from "../expr/expr.js";
import { Undecided } from "../expr/limits.js";
import { toLatex } from "../expr/print.js";
import { contains } from "../expr/traverse.js";
import { decide } from "../kernel/index.js";
import type { Proof } from "../kernel/proof.js";
import { reach } from "../parse/known.js";
import type { ClaimTask, Hint } from "../parse/step.js";
import type { Lowered } from "../stochastic/index.js";
import { changesVariable, isImplicit, isSubstitution, transformOf } from "../transforms/hinted.js";
import { CUSTOM_TRANSFORMS } from "../transforms/index.js";
import { lowerClaim } from "./lower.js";
import { proveByHints } from "./prove.js";
import { restatesDefinition } from "./restated.js";

/** The transforms that lowering carries out, by the words that name them and those that it reports. */
const LOWERINGS: readonly [name: string, named: RegExp, reported: RegExp][] = [
  ["change of measure", /^(change (of )?(measure|num[eé]raire)|girsanov)/, /measure/i],
  ["reflection", /^(the )?reflection/, /reflection/i],
  ["expectation", /^(expectation|density|tower|independence|conditioning)/, /expectation/i],
  ["Itô's rule", /^it[oô]/, /it[oô]/i],
  ["series", /^(series|taylor|expand in series)/, /^(expand in series|take the limit) as/],
];

export const loweringNamed = (words: string): string | undefined =>
  LOWERINGS.find(([, named]) => named.test(words))?.[0];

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

/** Each name must be a defined one that the step uses, and each value must be the one that its symbol has. */
function requireSubstitution({ bindings, values }: Hint, { lhs, rhs }: Claim, context: Context): void {
  const used = [lhs, rhs].flatMap((side) => reach(side, context).all);
  for (const value of values) {
    const name = "name" in value ? value.name : "";
    if (!context.definitions.has(name)) throw new Undecided(`${toLatex(value)} has no definition`);
    if (!used.some((node) => "name" in node && node.name === name))
      throw new Undecided(`the step does not use ${name}`);
  }
  const facts = context.assumptions.map((fact) => expand(fact, context));
  for (const [name, value] of bindings) {
    if (!decide(expand(compare(sym(name), "=", value), context), facts))
      throw new Undecided(`nothing says that ${name} = ${toLatex(value)}; state it with \`let\` or \`assume\``);
  }
}

export function followHints(claim: Claim, lowered: Lowered, task: ClaimTask, seed: number): Hinted {
  const hints = (task.hints ?? []).filter(({ name }) => name !== "search");
  if (hints.length === 0) return {};
  if (hints.every(({ name }) => name === "definition") && restatesDefinition(claim, task.context)) return {};
  try {
    if (hints.some(({ name }) => CUSTOM_TRANSFORMS.has(name))) {
      requireCustomResult(claim, hints, task.context, seed);
      return {};
    }
    const others = hints.filter(({ name }) => !loweringNamed(name));
    const reported = hints.flatMap(({ name }) => LOWERINGS.filter(([, named]) => named.test(name)));
    if (reported.some(([, , words]) => !lowered.transforms.some((name) => words.test(name))))
      throw new Undecided("the step has nothing that it acts on");
    const sides = [claim.lhs, claim.rhs].map((side) => expand(side, task.context));
    const active = others.filter((hint) => !isSubstitution(hint) || changesVariable(hint, sides));
    for (const hint of others) if (!active.includes(hint)) requireSubstitution(hint, claim, task.context);
    if (reported.length === 0)
      return {
        proofs: lowered.problems.map((problem) => proveByHints(problem, active, task.context, task.lemmas ?? [], seed)),
      };
    // A law may have done the work of the transforms named beside it, so these need only have something to act on.
    const seen = [...sides, ...lowered.problems.flatMap(({ lhs, rhs }) => [lhs, rhs])];
    const idle = active
      .filter((hint) => !isImplicit(hint))
      .map(transformOf)
      .find(({ isSite }) => !seen.some((e) => contains(e, isSite)));
    if (idle) throw new Undecided(`it finds no ${idle.target} to act on`);
    return {};
  } catch (error) {
    if (!(error instanceof Undecided)) throw error;
    const named = hints.map(({ name, label }) => (label ? `${name} (${label})` : name)).join(" then ");
    return { wrongHint: `"by ${named}" does not produce this step: ${error.message}` };
  }
}
