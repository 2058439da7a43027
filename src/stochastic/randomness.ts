// What in an expression is random.
import type { Context } from "../context/context.js";
import type { Expr, ExprOf } from "../expr/expr.js";
import { Undecided } from "../expr/limits.js";
import { contains, freeSymbols, mapChildren } from "../expr/traverse.js";

/** A doubt that simulation cannot settle: a sample always has a mean, and three points miss a special value. */
export class BeyondSimulation extends Undecided {}

type Value = ExprOf<"apply"> & { readonly args: readonly [time: Expr] };

/** A Brownian motion at some time. */
export function isDriver(e: Expr, context: Context): e is Value {
  return e.kind === "apply" && e.args.length === 1 && context.brownians.has(e.name);
}

/** A Brownian motion, or a process with a dynamics, at some time. */
export function isProcess(e: Expr, context: Context): e is Value {
  return e.kind === "apply" && e.args.length === 1 && (context.brownians.has(e.name) || context.dynamics.has(e.name));
}

/** The name under which `X_i \sim ...` declares the law of every member of the sequence X. */
export function sampleName(sequence: string, context: Context): string | undefined {
  return [..."ijknm"].map((index) => `${sequence}_${index}`).find((name) => context.laws.has(name));
}

/** A member of an independent, identically distributed sequence. */
export function isCopy(e: Expr, context: Context): e is Value {
  return (
    e.kind === "apply" && e.args.length === 1 && context.laws.size > 0 && sampleName(e.name, context) !== undefined
  );
}

export function dependsOnPath(e: Expr, context: Context): boolean {
  return contains(e, (node) => isProcess(node, context));
}

/** The declared random variables that are free in `e`. */
export function variablesIn(e: Expr, context: Context): string[] {
  return context.laws.size === 0 ? [] : [...freeSymbols(e)].filter((name) => context.laws.has(name));
}

export function isRandom(e: Expr, context: Context): boolean {
  return variablesIn(e, context).length > 0 || contains(e, (node) => isProcess(node, context) || isCopy(node, context));
}

export const isOperator = (e: Expr): boolean => e.kind === "expect" || e.kind === "covariance";

const RANDOM_KINDS: ReadonlySet<Expr["kind"]> = new Set([
  "expect",
  "covariance",
  "likelihood",
  "differential",
  "stieltjes",
  "within",
  "sometime",
  "hitting",
  "path",
]);

/** Whether the kernel and the numerical tester can take `e` as it is. */
export function isPlain(e: Expr, context: Context): boolean {
  const isSpecial = (node: Expr): boolean =>
    RANDOM_KINDS.has(node.kind) || (node.kind === "apply" && context.densities.has(node.name));
  return !isRandom(e, context) && !contains(e, isSpecial);
}

/** Replaces the outermost nodes for which `change` gives something. */
export function replaceOutermost(e: Expr, change: (node: Expr) => Expr | undefined): Expr {
  return change(e) ?? mapChildren(e, (child) => replaceOutermost(child, change));
}

export function outermost(e: Expr, test: (node: Expr) => boolean): Expr[] {
  const found: Expr[] = [];
  replaceOutermost(e, (node) => {
    if (!test(node)) return undefined;
    found.push(node);
    return node;
  });
  return found;
}
