// The processes that are no functions of the Brownian drivers: counts, arbitrary adapted ones, and unsolved SDEs.
import type { Context } from "../../context/context.js";
import { expand } from "../../context/expand.js";
import { sym } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { contains, freeSymbols, nodes, replace } from "../../expr/traverse.js";
import { initialName } from "../../parse/names.js";
import { varies } from "../algebra/linear.js";
import { isPiecewise } from "../algebra/piecewise.js";
import { dependsOnPath, replaceOutermost } from "../randomness.js";

/** `sort` exists only in the type, so that one test does not rule out the others. */
export type Value<Sort = unknown> = ExprOf<"apply"> & { readonly args: readonly [time: Expr]; readonly sort: Sort };

/** The value of a process at time 0, which may be defined. */
export const startIn = (name: string, context: Context): Expr => expand(sym(initialName(name)), context);

/** Any of them, at some time. */
export const isGeneral = (e: Expr, context: Context): e is Value =>
  e.kind === "apply" && e.args.length === 1 && context.dynamics.has(e.name);

export const isCount = (e: Expr, context: Context): e is Value<"count"> =>
  isGeneral(e, context) && context.dynamics.get(e.name)!.poisson !== undefined;

export const isAdapted = (e: Expr, context: Context): e is Value<"adapted"> =>
  isGeneral(e, context) && context.dynamics.get(e.name)!.adapted === true;

export function isUnsolved(e: Expr, context: Context): e is Value<"unsolved"> {
  const dynamics = isGeneral(e, context) ? context.dynamics.get(e.name) : undefined;
  return dynamics !== undefined && !dynamics.poisson && !dynamics.adapted;
}

export const hasGeneral = (e: Expr, context: Context): boolean =>
  context.dynamics.size > 0 && contains(e, (node) => isGeneral(node, context));

/** The names in `e`, and in the definitions, dynamics and measures that it uses, that have a dynamics. */
export function processesBehind(e: Expr, context: Context): string[] {
  if (context.dynamics.size === 0) return [];
  const [all, seen] = [nodes(e), new Set<string>()];
  for (const node of all) {
    const isOperator = node.kind === "expect" || node.kind === "covariance" || node.kind === "likelihood";
    const name = isOperator ? node.measure : node.kind === "apply" || node.kind === "sym" ? node.name : undefined;
    if (name === undefined || seen.has(name)) continue;
    const meaning =
      (node.kind === "apply" ? context.dynamics.get(name)?.differential : undefined) ??
      (isOperator ? context.measures.get(name)?.density : context.definitions.get(name)?.body);
    if (!meaning) continue;
    seen.add(name);
    nodes(meaning, all);
  }
  return [...seen].filter((name) => context.dynamics.has(name));
}

/** The Poisson processes at whose jumps `e` may jump. */
export const countersOf = (e: Expr, context: Context): string[] =>
  processesBehind(e, context).filter((name) => context.dynamics.get(name)!.poisson);

export const mayJump = (e: Expr, context: Context): boolean => countersOf(e, context).length > 0;

/** A sum or a product with one term for each jump of a Poisson process. */
export const isCompound = (e: Expr, context: Context): e is ExprOf<"sum" | "product"> & { readonly upper: Value } =>
  (e.kind === "sum" || e.kind === "product") && isCount(e.upper, context);

const isStep = (e: Expr): boolean => isPiecewise(e) || (e.kind === "call" && ["floor", "ceil"].includes(e.name));

/** X(t-), for an X that is continuous at t unless a Poisson process jumps then. */
export function isLeftLimit(e: Expr, context: Context): e is ExprOf<"limit"> {
  if (e.kind !== "limit" || e.side !== "left" || !dependsOnPath(e.body, context)) return false;
  return !contains(e.body, isStep) && !varies(e.body, freeSymbols(e.to));
}

/** Whether some dynamics has jumps, and none is written with a t-. */
export function omitsLeftLimits(context: Context): boolean {
  const written = [...context.dynamics.values()].flatMap(({ differential, poisson }) =>
    !poisson && mayJump(differential, context) ? [differential] : [],
  );
  return written.length > 0 && !written.some((e) => contains(e, (node) => node.kind === "limit"));
}

/** Leaves out the minus of each X(t-), which changes nothing at a time when there is no jump. */
export function betweenJumps(e: Expr, context: Context, time?: string): Expr {
  return replaceOutermost(e, (node) => {
    if (!isLeftLimit(node, context)) return time === undefined && node.kind === "stieltjes" ? node : undefined;
    const isMeant = time === undefined || (node.to.kind === "sym" && node.to.name === time);
    return isMeant ? replace(node.body, node.variable, node.to) : undefined;
  });
}
