// The least x with P(X ≤ x) ≥ α, which defines a value at risk.
import { call, compare, mul, sym, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { dependsOn, replace } from "../../expr/traverse.js";
import { isLowerBound, isUpperBound, MIRRORED } from "../algebra/conditions.js";
import { peel } from "../algebra/monotone.js";
import { branches } from "../algebra/piecewise.js";
import { isPlain } from "../randomness.js";
import type { Scope } from "../scope.js";
import type { Lower } from "./measures.js";

const NO_INVERSE = "a quantile is known only where the distribution function can be inverted";

export const isQuantile = (e: Expr): e is ExprOf<"hitting"> & { body: ExprOf<"compare"> } =>
  e.kind === "hitting" && e.body.kind === "compare" && e.body.left.kind === "expect" && !e.body.left.past;

/** The x at which a composition of strictly monotone maps takes the value `y`. */
function inverse(f: Expr, x: string, y: Expr, scope: Scope): Expr {
  if (f.kind === "sym") return y;
  if (f.kind === "call" && f.name === "Phi") return inverse(f.args[0]!, x, call("PhiInverse", y), scope);
  const layer = peel(f, new Set([x]), scope);
  if (!layer || same(layer.inner, f) || !scope.holds(compare(layer.direction, "!=", ZERO)))
    throw new Undecided(NO_INVERSE);
  return inverse(layer.inner, x, scope.simplify(layer.inverse(y)), scope);
}

/** The formulas of `e` that vary, each with the conditions under which it applies. */
function pieces(
  e: Expr,
  x: string,
  scope: Scope,
  when: readonly Expr[] = [],
): { when: readonly Expr[]; value: Expr }[] {
  const split = branches(e, new Set([x]));
  const inner = scope.given(...when);
  if (split) return split.flatMap((part) => pieces(part.value, x, scope, [...when, ...part.when]));
  const value = inner.simplify(e);
  return dependsOn(value, x) ? [{ when, value }] : [];
}

export function quantile(
  { variable: x, body }: ExprOf<"hitting"> & { body: ExprOf<"compare"> },
  outer: Scope,
  lower: Lower,
): Expr {
  const { of, given } = body.left as ExprOf<"expect">;
  const event = of.kind === "indicator" && of.condition.kind === "compare" ? of.condition : undefined;
  const op =
    event && (same(event.right, sym(x)) ? event.op : same(event.left, sym(x)) ? MIRRORED[event.op] : undefined);
  const level = lower(body.right, outer);
  const rises = op && ((isUpperBound(op) && isLowerBound(body.op)) || (isLowerBound(op) && isUpperBound(body.op)));
  if (!rises || (dependsOn(event.left, x) && dependsOn(event.right, x)) || dependsOn(mul(level, given ?? level), x))
    throw new Undecided(NO_INVERSE);
  const scope = outer.binding(x);
  const probability = lower(body.left, scope);
  for (const { when, value } of isPlain(probability, outer.context) ? pieces(probability, x, scope) : []) {
    const root = inverse(value, x, level, scope.given(...when));
    if (!outer.isDefined(root) || !when.every((condition) => outer.holds(replace(condition, x, root)))) continue;
    outer.cite("that a quantile inverts the distribution function, where that rises strictly");
    return root;
  }
  throw new Undecided(NO_INVERSE);
}
