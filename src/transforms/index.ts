// In: a problem or an expression, and perhaps the name of a transform.
// Out: moves for the kernel, or the transformed expression.
// None of it is trusted: the kernel accepts or refuses each move.
import type { Context } from "../context/context.js";
import { expand } from "../context/expand.js";
import { ZERO } from "../expr/build.js";
import type { Expr, Problem } from "../expr/expr.js";
import { attempt, Undecided } from "../expr/limits.js";
import { nodes } from "../expr/traverse.js";
import { goalOf } from "../kernel/goal.js";
import { scopeFor, simplify } from "../kernel/index.js";
import { kernelBudget } from "../kernel/replay.js";
import { parseHints } from "../parse/index.js";
import type { Hint } from "../parse/step.js";
import { Draft } from "./draft.js";
import { evaluate } from "./evaluate.js";
import { ALGEBRA, isImplicit, type Lemmas, transformed, transformNamed } from "./hinted.js";

/** Computes the next expression. It is not trusted: a step that names it is still proved or tested as any other. */
export type CustomTransform = (e: Expr, context: Context, hint: Hint) => Expr;

export const CUSTOM_TRANSFORMS: Map<string, CustomTransform> = new Map();

export function registerTransform(name: string, transform: CustomTransform): void {
  const words = name.trim().toLowerCase().replace(/\s+/g, " ");
  if (!/^[a-z][a-z ]+$/.test(words)) throw new RangeError(`a transform's name is plain words, and "${name}" is not`);
  // A caller's own `factor` or `sum` takes the place of the built-in one.
  const isReplaceable = ALGEBRA.includes(words) || /^(?:evaluate|limit|sum)$/.test(transformNamed(words)?.name ?? "");
  if (!isReplaceable && (transformNamed(words) || isImplicit({ name: words, bindings: [], values: [] })))
    throw new RangeError(`"${name}" is built in`);
  CUSTOM_TRANSFORMS.set(words, transform);
}

export function startDraft(problem: Problem): Draft {
  return new Draft(goalOf(problem, kernelBudget()));
}

const draftOf = (e: Expr, facts: readonly Expr[]): Draft =>
  new Draft({ lhs: e, relation: "=", rhs: ZERO, facts, scope: scopeFor(facts, kernelBudget()) });

/** `e` with the derivatives, integrals, sums and limits worked out where the kernel can. */
export function evaluateExactly(e: Expr, facts: readonly Expr[]): Expr {
  const draft = draftOf(e, facts);
  attempt(() => evaluate(draft, [0], { derivatives: true, integrals: true }));
  return draft.goal.lhs;
}

/** A hint with the definitions in its values expanded. A variable that is being changed keeps its name. */
export function expandHint(hint: Hint, context: Context, sides: readonly Expr[]): Hint {
  const bound = sides
    .flatMap((side) => nodes(side))
    .flatMap((node) => (node.kind === "integral" ? [node.variable] : []));
  const expanded = (e: Expr): Expr => expand(e, context, bound);
  return {
    ...hint,
    values: hint.values.map(expanded),
    bindings: hint.bindings.map(([name, value]) => [name, expanded(value)]),
  };
}

/** Applies one transform of the kernel's. Throws Undecided with the cause. */
export function applyHint(hint: Hint, e: Expr, context: Context, lemmas: Lemmas): Expr {
  const facts = context.assumptions.map((fact) => expand(fact, context));
  const refusals: string[] = [];
  const [result] = transformed(draftOf(e, facts), 0, expandHint(hint, context, [e]), lemmas, refusals);
  if (!result) throw new Undecided(refusals[0]);
  return result.goal.lhs;
}

/** Applies what could follow `by`, such as `complete the square then change variable z = w - a`. Throws Undecided. */
export function applyTransform(text: string, e: Expr, context: Context): Expr {
  const facts = context.assumptions.map((fact) => expand(fact, context));
  const noLemma = (label: string): never => {
    throw new Undecided(`there is no equation (${label}) outside a derivation`);
  };
  return parseHints(text, context).reduce((current, hint) => {
    const custom = CUSTOM_TRANSFORMS.get(hint.name);
    if (custom) return custom(current, context, hint);
    const expanded = expand(current, context);
    if (isImplicit(hint)) return hint.name.includes("definition") ? expanded : simplify(expanded, facts);
    try {
      return applyHint(hint, expanded, context, noLemma);
    } catch (error) {
      throw error instanceof Undecided ? new Undecided(`"${hint.name}" does not apply: ${error.message}`) : error;
    }
  }, e);
}
