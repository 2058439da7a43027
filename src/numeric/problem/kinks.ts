// A derivative taken by rule is that of one piece, and says nothing where two pieces meet.
import { div, sub, sym } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { contains, dependsOn, freshName, mapChildren, replace } from "../../expr/traverse.js";
import { isKnown } from "../ball.js";
import { featuresOf } from "../evaluate/features.js";
import { genericValue } from "./generic.js";

export const AT_KINK = "a derivative is taken at a point where the formula of its function changes";

/** It can have a kink where its integrand has a pole, or stops decaying. */
const isIntegral = (e: Expr): boolean => e.kind === "integral";

export function liesOnKink(e: Expr, variable: string, point: Expr): boolean {
  return featuresOf(e).some(({ kind, of }) => {
    if ((kind !== "kink" && !(kind === "pole" && contains(e, isIntegral))) || !dependsOn(of, variable)) return false;
    const ball = genericValue(replace(of, variable, point));
    return isKnown(ball) && Math.abs(ball.value) <= 4 * ball.error;
  });
}

const isPiecewise = (e: Expr): boolean =>
  e.kind === "compare" || (e.kind === "call" && /^(abs|sign|max|min|positivePart|floor|ceil)$/.test(e.name));

/** Each derivative at a kink as the limit of its difference quotient. */
export function withDifferenceQuotients(e: Expr): Expr {
  const inner = mapChildren(e, withDifferenceQuotients);
  if (inner.kind !== "bar" || inner.lower || !contains(inner.body, (node) => isPiecewise(node) || isIntegral(node)))
    return inner;
  const { variable, body: slope, upper: to } = inner;
  const isSlope = (node: Expr): boolean => node.kind === "derivative" && node.variable === variable;
  if (!contains(slope, isSlope) || !liesOnKink(slope, variable, to)) return inner;
  if (slope.kind !== "derivative" || contains(slope.body, ({ kind }) => kind === "derivative"))
    throw new Undecided(AT_KINK);
  const x = freshName(variable, slope, to);
  const at = (point: Expr): Expr => replace(slope.body, variable, point);
  return { kind: "limit", variable: x, body: div(sub(at(sym(x)), at(to)), sub(sym(x), to)), to };
}
