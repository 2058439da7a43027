// A process on another clock, such as W(σ²s), takes the same values over the window that the clock covers.
import { compare, infinitySign, sqrt, sub, sym, ZERO } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Expr } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { toLatex } from "../../expr/print.js";
import { same } from "../../expr/serialize.js";
import { contains, dependsOn, freshName, replace } from "../../expr/traverse.js";
import type { Slopes } from "../algebra/linear.js";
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

/**
 * The differential of a driver at the time c t^q. It is taken on another stretch of the path than any at t, so it is a
 * noise of its own, whose variance is the speed of the clock.
 */
export function noiseOnClock(node: Expr, t: string, scope: Scope): Slopes | undefined {
  if (!isDriver(node, scope.context) || node.args[0].kind === "sym") return undefined;
  const running = scope.imply(compare(sym(t), ">", ZERO));
  const clock = running.simplify(node.args[0]);
  // Equal products of powers are written alike, and so get the same noise.
  const isProduct = !contains(clock, (part) => !["num", "sym", "mul", "pow"].includes(part.kind));
  if (!isProduct || isRandom(clock, scope.context)) return undefined;
  const speed = differentiate(clock, t);
  if (!running.isPositive(speed) || !running.isPositive(clock) || running.isZero(sub(clock, sym(t)))) return undefined;
  running.imply(compare(clock, "!=", sym(t)));
  return new Map([[`${node.name}_{${toLatex(clock)}}`, sqrt(speed)]]);
}
