import { infinitySign, mul, sub, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { contains, dependsOn, mapChildren, replace } from "../../expr/traverse.js";
import { isPiecewise } from "../algebra/piecewise.js";
import { dependsOnPath, isProcess } from "../randomness.js";
import type { Scope } from "../scope.js";
import { onDriversClock } from "./clocks.js";
import { Extrema, hasHitting } from "./extrema.js";
import { stochasticIntegral, timeIntegral } from "./integrals.js";
import { betweenJumps, isAdapted, isCount, isLeftLimit, mayJump, startIn } from "./kinds.js";
import { moves } from "./lines.js";
import { runsUpTo } from "./pushes.js";

const isPathNode = (e: Expr): boolean => e.kind === "stieltjes" || e.kind === "sometime";

/** The integral of a constant against a process with a running extremum in it, which Itô's rule does not take apart. */
function totalChange({ variable, body, integrator, lower, upper }: ExprOf<"stieltjes">): Expr | undefined {
  const applies =
    !dependsOn(body, variable) && !infinitySign(upper) && contains(integrator, (node) => runsUpTo(node, variable));
  const jumps = contains(integrator, isPiecewise);
  return applies && !jumps
    ? mul(body, sub(replace(integrator, variable, upper), replace(integrator, variable, lower)))
    : undefined;
}

/**
 * Writes `e` in as few kinds of path quantity as it can: drivers at a time, extrema of lines and Wiener integrals.
 * Other integrals stay, and so do hitting times if any is used as a value.
 */
export function normalise(e: Expr, scope: Scope): Expr {
  const extrema = new Extrema();

  function walk(node: Expr, here: Scope, deadlines: boolean): Expr {
    if (!dependsOnPath(node, here.context) && !contains(node, isPathNode)) return node;
    const inner = mapChildren(onDriversClock(node, here), (child, bound) =>
      walk(child, bound ? here.binding(bound) : here, deadlines),
    );
    if (isProcess(inner, here.context) && !hasHitting(inner) && here.isZero(inner.args[0])) {
      return here.context.brownians.has(inner.name) || isCount(inner, here.context)
        ? ZERO
        : startIn(inner.name, here.context);
    }
    if (isLeftLimit(inner, here.context) && !mayJump(inner, here.context) && !isAdapted(inner.body, here.context))
      return walk(betweenJumps(inner, here.context), here, deadlines);
    if (inner.kind === "stieltjes") {
      const change = totalChange(inner);
      return change ? walk(change, here, deadlines) : stochasticIntegral(inner, here);
    }
    if (inner.kind === "sometime") return extrema.sometime(inner, here);
    if (inner.kind === "compare" && deadlines && hasHitting(inner)) return extrema.deadline(inner, here);
    if (inner.kind === "integral" && moves(inner.body, inner.variable, here)) return timeIntegral(inner, here);
    if (inner.kind === "extremum" && moves(inner.body, inner.variable, here)) return extrema.of(inner, here);
    return inner;
  }

  const result = walk(e, scope, true);
  return hasHitting(result) ? walk(e, scope, false) : result;
}
