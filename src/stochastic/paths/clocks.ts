// A process on another clock, such as W(σ²s), takes the same values over the window that the clock covers.
import { compare, infinitySign, sym, ZERO } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Expr } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { contains, dependsOn, freshName, replace } from "../../expr/traverse.js";
import { isPiecewise } from "../algebra/piecewise.js";
import { isDriver, isRandom, outermost, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";

/** The extremum in the time of its drivers, if that is a smooth, increasing function of its own. Else as it is. */
export function onDriversClock(node: Expr, scope: Scope): Expr {
  if (node.kind !== "extremum" || infinitySign(node.upper)) return node;
  const { variable, body, lower, upper } = node;
  const [driver] = outermost(
    body,
    (part) => "variable" in part || (isDriver(part, scope.context) && dependsOn(part, variable)),
  );
  const clock = driver?.kind === "apply" ? driver.args[0]! : undefined;
  if (!clock || clock.kind === "sym" || isRandom(clock, scope.context) || contains(clock, isPiecewise)) return node;
  const time = freshName("u", body);
  const retimed = replaceOutermost(body, (part) =>
    same(part, clock) ? sym(time) : "variable" in part ? part : undefined,
  );
  const running = scope.binding(variable, compare(sym(variable), ">", ZERO));
  const slope = attempt(() => differentiate(clock, variable));
  const isSteady =
    slope &&
    running.isPositive(slope) &&
    running.isContinuousIn(clock, variable) &&
    scope.holds(compare(lower, ">=", ZERO));
  if (!isSteady || dependsOn(retimed, variable)) return node;
  const at = (end: Expr): Expr => scope.simplify(replace(clock, variable, end));
  return scope.isDefined(replace(clock, variable, lower))
    ? { ...node, variable: time, body: retimed, lower: at(lower), upper: at(upper) }
    : node;
}
