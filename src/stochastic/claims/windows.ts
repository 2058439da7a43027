// An extremum up to a random time has no window on some outcomes. There a maximum is -∞ and a minimum is ∞.
import { compare, INFINITY, MINUS_INFINITY, sub, sym } from "../../expr/build.js";
import type { Claim, Expr, ExprOf } from "../../expr/expr.js";
import { same } from "../../expr/serialize.js";
import { inside } from "../algebra/ranges.js";
import { ancestry, lawOf } from "../laws/variables.js";
import { dependsOnPath, outermost, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";

export interface Case {
  readonly claim: Claim;
  readonly given: Expr;
}

function mayBeEmpty(node: Expr, scope: Scope): node is ExprOf<"extremum"> {
  if (node.kind !== "extremum" || !dependsOnPath(node.body, scope.context)) return false;
  const length = sub(node.upper, node.lower);
  const names = ancestry(length, scope);
  if (names.length === 0 || dependsOnPath(length, scope.context)) return false;
  if (names.some((name) => lawOf(name, scope).discrete)) return false;
  const supported = scope.given(...names.flatMap((name) => inside(sym(name), lawOf(name, scope), true)));
  return supported.holds(compare(node.lower, "<=", node.upper)) === undefined;
}

/** A claim with no expectations left, where the first doubtful window is open and where it is empty. */
export function byWindow({ lhs, relation, rhs }: Claim, scope: Scope): [Case, Case] | undefined {
  const binders = [lhs, rhs].flatMap((side) => outermost(side, (node) => "variable" in node));
  const window = binders.find((node) => mayBeEmpty(node, scope));
  if (!window) return undefined;
  const { lower, upper } = window;
  const emptied = (side: Expr): Expr =>
    replaceOutermost(side, (node) => {
      if (!("variable" in node)) return undefined;
      if (node.kind !== "extremum" || !same(node.lower, lower) || !same(node.upper, upper)) return node;
      return node.which === "max" ? MINUS_INFINITY : INFINITY;
    });
  return [
    { claim: { lhs, relation, rhs }, given: compare(lower, "<", upper) },
    { claim: { lhs: emptied(lhs), relation, rhs: emptied(rhs) }, given: compare(upper, "<", lower) },
  ];
}
