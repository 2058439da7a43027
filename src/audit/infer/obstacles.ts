// Notation that parses as real numbers, but would be misjudged as such.

import type { Context } from "../../context/context.js";
import { infinitySign } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { toLatex } from "../../expr/print.js";
import { contains, dependsOn, nodes } from "../../expr/traverse.js";
import { isProcess, isRandom } from "../../parse/known.js";
import { isLawless } from "../../parse/typed.js";
import { namesIn } from "./belief.js";
import { expanded } from "./selection.js";

function obstacleAt(node: Expr, context: Context): string | undefined {
  if (node.kind === "expect" || node.kind === "covariance") {
    const parts = node.kind === "expect" ? [node.of] : [node.left, node.right];
    const unknown = (e: Expr): boolean =>
      e.kind === "apply" && e.subscript === true && !isProcess(context, e.name) && !context.laws.has(e.name);
    const known = parts.every((part) => isRandom(part, context) && !contains(part, unknown));
    return known || isLawless(node, context) ? undefined : "the text gives no law for what is random here";
  }
  if (node.kind === "derivative" && !dependsOn(node.body, node.variable) && namesIn(node.body).length > 0) {
    return `the text does not say how ${namesIn(node.body)[0]} depends on ${node.variable}`;
  }
  const isEndless =
    (node.kind === "sum" && infinitySign(node.upper)) || (node.kind === "limit" && infinitySign(node.to));
  const sequence = isEndless
    ? nodes(node).find((inner) => inner.kind === "apply" && !context.densities.has(inner.name))
    : undefined;
  if (sequence?.kind === "apply" && !isRandom(node, context))
    return `the text gives no formula for ${sequence.name}, so its behaviour at infinity is unknown`;
  if (
    node.kind === "pow" &&
    node.exponent.kind === "sym" &&
    /^[ij]$/.test(node.exponent.name) &&
    /_\{?t/.test(toLatex(node.base))
  ) {
    return `the superscript ${node.exponent.name} may be an index rather than a power`;
  }
  return undefined;
}

/** Why the side cannot be checked as it was read, if there is a reason. */
export function obstacleIn(side: Expr, context: Context, objects: ReadonlySet<string>): string | undefined {
  const whole = expanded(side, context);
  const object = namesIn(whole).find((name) => objects.has(name));
  if (object) return `${object} is an operator or another object that is not checked`;
  for (const node of nodes(whole)) {
    const obstacle = obstacleAt(node, context);
    if (obstacle) return obstacle;
  }
  return undefined;
}
