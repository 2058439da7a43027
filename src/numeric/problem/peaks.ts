// Under a limit, the peak of a function can narrow and move to an end of its range, where a grid no longer finds it.
import { add, call, div, infinitySign, ONE, pow, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf, Problem } from "../../expr/expr.js";
import { dependsOn, replace, rewrite } from "../../expr/traverse.js";

export const PEAKS = "the extremum under this limit has a peak that moves too near an end of its range to be followed";

/** Points of the range that near each of its ends as `n` grows. */
function nearEnds({ lower, upper }: ExprOf<"extremum">, n: Expr): Expr[] {
  const [below, above] = [infinitySign(lower), infinitySign(upper)];
  if (!below && !above) {
    const step = div(sub(upper, lower), add(n, ONE));
    return [add(lower, step), sub(upper, step)];
  }
  const start = below ? (above ? ZERO : upper) : lower;
  return [pow(n, -1), n].map((step) => (above ? add(start, step) : sub(start, step)));
}

/** The problem with each such extremum made to count those points too, which cannot change a true value. */
export function withMovingPeaks(problem: Problem): Problem | undefined {
  const widened = (node: Expr, n: string): Expr => {
    if (node.kind !== "extremum" || !dependsOn(node.body, n) || node.variable === n) return node;
    const values = nearEnds(node, sym(n)).map((x) => replace(node.body, node.variable, x));
    return call(node.which, node, ...values);
  };
  const inLimit = (node: Expr): Expr => {
    if (node.kind !== "limit" || infinitySign(node.to) <= 0) return node;
    const body = rewrite(node.body, (part) => widened(part, node.variable));
    return body === node.body ? node : { ...node, body };
  };
  const [lhs, rhs] = [rewrite(problem.lhs, inLimit), rewrite(problem.rhs, inLimit)];
  return lhs === problem.lhs && rhs === problem.rhs ? undefined : { ...problem, lhs, rhs };
}
