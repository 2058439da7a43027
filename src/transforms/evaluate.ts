// Works out the derivatives, integrals, sums and limits in a goal, innermost first.
import { compare, ONE } from "../expr/build.js";
import { differentiate } from "../expr/differentiate.js";
import type { Expr } from "../expr/expr.js";
import { children, contains, dependsOn } from "../expr/traverse.js";
import { writtenOut } from "../kernel/binders.js";
import { switches } from "../kernel/calculus.js";
import { direction, enter } from "../kernel/enter.js";
import { vanishes } from "../kernel/polynomial.js";
import type { Draft, Path } from "./draft.js";
import { applyStandardResults } from "./matching.js";
import { proposeAntiderivative } from "./nerdamer.js";
import { splitIntoPieces, startAtKink } from "./pieces.js";
import { Integrator } from "./primitives.js";
import { partialSum } from "./sums.js";

export interface Effort {
  readonly derivatives?: boolean;
  readonly integrals?: boolean;
  /** Ask nerdamer too, which is slow to load and to fail. */
  readonly thorough?: boolean;
}

export const hasBinder = (e: Expr): boolean => contains(e, (node) => "variable" in node);

/** Leaves out the branches of `cases` that cannot arise. */
function liveChildren(draft: Draft, at: Path): number[] {
  const node = draft.node(at);
  const all = [...children(node).keys()];
  if (node.kind !== "cases") return all;
  const answers = draft.inspect(at, (here, scope) =>
    children(here)
      .slice(0, node.conditions.length)
      .map((condition) => scope.decide(condition)),
  );
  const isDead = (branch: number): boolean =>
    answers?.[branch] === false || (answers?.slice(0, branch).includes(true) ?? false);
  return all.filter((index) => !isDead(index % node.conditions.length));
}

export function evaluate(draft: Draft, at: Path, effort: Effort): void {
  if (!hasBinder(draft.node(at))) return;
  for (const index of liveChildren(draft, at)) evaluate(draft, [...at, index], effort);
  const { kind } = draft.node(at);
  if (kind === "bar") draft.apply("evaluate", at);
  if (kind === "derivative" && effort.derivatives) draft.apply("differentiate", at);
  if (kind === "limit" && effort.integrals) draft.apply("limit", at);
  if (kind === "sum" && effort.integrals) sumUp(draft, at);
  if (kind === "integral")
    splitIntoPieces(draft, at, (piece) => effort.integrals && integrate(draft, piece, effort), effort.thorough);
}

function sumUp(draft: Draft, at: Path): void {
  const partial = draft.inspect(at, (node, scope) => {
    if (
      node.kind !== "sum" ||
      writtenOut(node, scope) ||
      contains(node.body, (part) => part.kind === "apply" && dependsOn(part, node.variable))
    )
      return null;
    const [e, inside] = enter(node, scope);
    const found = partialSum(inside.settled(e.body), e.variable, inside);
    return found && inside.field.toExpr(found);
  });
  if (partial !== null && !(partial && draft.apply("telescope", at, [partial]))) applyStandardResults(draft, at);
}

/** Integrates one piece, which has no kink inside. */
export function integrate(draft: Draft, at: Path, effort: Effort): boolean {
  const hasDeadCases = switches(draft.node([...at, 0])).length > 0;
  if (hasDeadCases) {
    startAtKink(draft, at);
    draft.apply("simplify", [...at, 0]);
  }
  const plan = draft.inspect(at, (node, scope) => {
    if (node.kind !== "integral") return undefined;
    const [e, inside] = enter(node, scope);
    const { field } = inside;
    const { primitive, rest } = new Integrator(e.variable, inside).integrate(inside.settled(e.body));
    return {
      e,
      unordered: direction(e, scope) === 0,
      primitive: field.toExpr(primitive),
      progress: !vanishes(primitive),
      rest: vanishes(rest) ? undefined : field.toExpr(rest),
    };
  });
  if (!plan) return false;
  const { e, primitive, rest } = plan;
  if (!rest && draft.apply("antiderivative", at, [primitive])) return true;
  if (rest && applyStandardResults(draft, at)) return true;
  const isElementary = !contains(e.body, (node) => "variable" in node || node.kind === "apply");
  const proposal = effort.thorough && isElementary ? proposeAntiderivative(e.body, e.variable) : undefined;
  if (proposal && draft.apply("antiderivative", at, [proposal])) return true;
  if (rest && plan.progress) return integrateInPart(draft, at, [differentiate(primitive, e.variable), rest], primitive);
  // The integrand may be continuous only between the limits, which says little until their order is known.
  if (rest || !plan.unordered || !draft.apply("cases", at, [compare(e.lower, "<=", e.upper)])) return false;
  return [2, 3].every((index) => integrate(draft, [...at, index], effort));
}

function integrateInPart(draft: Draft, at: Path, [done, rest]: [Expr, Expr], primitive: Expr): boolean {
  const trial = draft.fork();
  if (
    !trial.apply("term by term", at, [ONE, done, ONE, rest]) ||
    !trial.apply("antiderivative", [...at, 0], [primitive])
  )
    return false;
  const remaining = trial.find(at, (node) => node.kind === "integral").at(-1);
  const isFinished = remaining !== undefined && applyStandardResults(trial, remaining);
  // Half of a Gaussian integral is no nearer a proof, and its two halves cancel badly when tested.
  if (!isFinished && contains(primitive, (node) => node.kind === "call" && node.name === "Phi")) return false;
  draft.adopt(trial);
  return true;
}
