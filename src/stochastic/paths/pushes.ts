// The differential of a running extremum. It adds nothing to any product of differentials, and it moves only on a set of
// times of length 0, when its line is at a new extreme. So its coefficient stands apart from those of dt and the drivers,
// and counts only where the extremum equals the line.
import { expand } from "../../context/expand.js";
import { compare, indicator, mul, sym } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { dependsOn, replace } from "../../expr/traverse.js";
import { dependsOnPath, isDriver, isProcess, outermost, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";

export type Extremum = ExprOf<"extremum">;

/** A normalised extremum whose window ends at `t`, and has nothing else to do with it. */
export function runsUpTo(node: Expr, t: string): node is Extremum {
  return node.kind === "extremum" && same(node.upper, sym(t)) && !dependsOn({ ...node, upper: node.lower }, t);
}

/** The coefficient of an extremum's differential, at the times when the extremum moves. `others` move too. */
export function whilePushed(
  coefficient: Expr,
  extremum: Extremum,
  others: readonly Extremum[],
  t: string,
  scope: Scope,
): Expr {
  const { context } = scope;
  const { body, variable, lower, which } = extremum;
  const assumptions = context.assumptions.map((fact) => expand(fact, context));
  const isQuantity = (node: Expr): boolean =>
    isProcess(node, context) || ("variable" in node && dependsOnPath(node, context));
  const isNow = (node: Expr): boolean => isDriver(node, context) && same(node.args[0], sym(t));
  const isOwn = (node: Expr): boolean => node.kind === "extremum" && same({ ...node, which }, extremum);
  const isUnderstood =
    scope.isZero(lower) &&
    others.every(isOwn) &&
    outermost(coefficient, isQuantity).every((node) => isNow(node) || isOwn(node)) &&
    assumptions.every((fact) => outermost(fact, isQuantity).every(isNow));
  if (!isUnderstood) {
    throw new Undecided(
      `the differential of a running extremum is known only from time 0, beside the drivers at ${t} and the other extremum of its line`,
    );
  }
  scope.cite("that a running extremum moves only when it equals its process, and has no quadratic variation");
  const now = replace(body, variable, sym(t));
  const level = replaceOutermost(coefficient, (node) => (same(node, extremum) ? now : undefined));
  return mul(indicator(compare(now, which === "max" ? ">" : "<", lower)), level);
}
