// Replaces every expectation, covariance, density and likelihood ratio by its value.
import { compare, div, indicator, infinitySign, isNum, mul, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { dependsOn, mapChildren, replace } from "../../expr/traverse.js";
import { isCondition, negate } from "../algebra/conditions.js";
import { isPlain } from "../randomness.js";
import type { Scope } from "../scope.js";
import { isHeldArgument, withArgument } from "./arguments.js";
import { densityValue } from "./densities.js";
import { expectation, requireDeclared } from "./expectation.js";
import { densityAt, densityOf, girsanov, measureNamed } from "./measures.js";
import { remembering } from "./memo.js";
import { asStoppedExpectation } from "./mixtures.js";
import { withPoints } from "./points.js";
import { isQuantile, quantile } from "./quantiles.js";

/** The scope inside a binder: its variable lies in its range, where that is known to run forwards. */
function enter(node: Extract<Expr, { variable: string }>, scope: Scope): Scope {
  if (node.kind === "derivative" || node.kind === "antiderivative") return scope.varying(node.variable);
  if (node.kind !== "integral" && node.kind !== "sum") return scope.binding(node.variable);
  const { variable, lower, upper } = node;
  const x = sym(variable);
  const op = node.kind === "sum" ? "<=" : "<";
  const forwards =
    node.kind === "sum" ||
    infinitySign(lower) < 0 ||
    infinitySign(upper) > 0 ||
    scope.holds(compare(lower, "<=", upper));
  const usable = (end: Expr): boolean =>
    !!forwards && !infinitySign(end) && isPlain(end, scope.context) && !dependsOn(end, variable);
  return scope.binding(
    variable,
    ...(usable(lower) ? [compare(lower, op, x)] : []),
    ...(usable(upper) ? [compare(x, op, upper)] : []),
    ...(node.kind === "sum" ? [{ kind: "integer", of: x } as const] : []),
  );
}

function covariance({ left, right, ...setting }: ExprOf<"covariance">, scope: Scope): Expr {
  const mean = (e: Expr): Expr => expectation(e, setting, scope, lower);
  return sub(mean(mul(left, right)), mul(mean(left), mean(right)));
}

function likelihood(node: ExprOf<"likelihood">, scope: Scope): Expr {
  const [measure, against] = [node.measure, node.against].map((name) => measureNamed(name, scope.context));
  const density = densityOf(measure!, against!, scope, lower);
  scope.ledger.transforms.add("change of measure");
  if (!node.time || isNum(density, 1)) return density;
  // Each measure's density process is taken against the root, under which the drivers have no drift.
  const root = measureNamed(undefined, scope.context);
  const [top, bottom] = [measure!, against!].map((name) => {
    const whole = densityOf(name, root, scope, lower);
    const change = girsanov(whole, scope);
    return change ? densityAt(change, node.time!, scope) : expectation(whole, { past: node.time }, scope, lower);
  });
  return div(top!, bottom!);
}

function lowerCases(node: ExprOf<"cases">, scope: Scope): Expr {
  const conditions = node.conditions.map((condition) => lower(condition, scope));
  const values = node.values.map((value, i) => {
    const known = [...conditions.slice(0, i).map(negate), conditions[i]!];
    return lower(value, scope.given(...known.filter((condition) => isPlain(condition, scope.context))));
  });
  return { ...node, conditions, values };
}

/** A bound variable may only share the name of a random one. */
function unshadowed(e: Extract<Expr, { variable: string }>, scope: Scope): Expr {
  if (e.kind === "derivative" || e.kind === "antiderivative") {
    if (isPlain(replace(e.body, e.variable, ZERO), scope.context)) return e;
    throw new Undecided(
      `${e.variable} is a random variable, so an expectation has no derivative or antiderivative in it`,
    );
  }
  const variable = scope.ledger.fresh("x");
  const renamed = (child: Expr, bound?: string): Expr => (bound ? replace(child, e.variable, sym(variable)) : child);
  return lower(mapChildren({ ...e, variable }, renamed), scope);
}

function lowerNode(e: Expr, scope: Scope): Expr {
  if (e.kind === "expect") requireDeclared(e.of, scope);
  if (e.kind === "covariance") for (const side of [e.left, e.right]) requireDeclared(side, scope);
  if (e.kind === "limit" && infinitySign(e.to) > 0) scope.ledger.unbounded.add(e.variable);
  const inner = mapChildren(e, (child, bound) => lower(child, bound && "variable" in e ? enter(e, scope) : scope));
  if (inner.kind === "expect") {
    return withPoints({ ...inner, of: isCondition(inner.of) ? indicator(inner.of) : inner.of }, scope, lower);
  }
  if (inner.kind === "covariance") return covariance(inner, scope);
  if (inner.kind === "likelihood") return likelihood(inner, scope);
  const density = inner.kind === "apply" ? scope.context.densities.get(inner.name) : undefined;
  return inner.kind === "apply" && density ? densityValue(inner, density, scope, lower) : inner;
}

/** What is left may be random, but holds no operator of probability. */
export function lower(e: Expr, scope: Scope): Expr {
  const { context } = scope;
  if (isPlain(e, context)) return e;
  if (e.kind === "cases") return lowerCases(e, scope);
  if (isQuantile(e)) return quantile(e, scope, lower);
  if (isHeldArgument(e)) return withArgument(e, scope, lower);
  if ("variable" in e && context.laws.has(e.variable)) return unshadowed(e, scope);
  if (e.kind === "integral") return asStoppedExpectation(e, scope, lower) ?? lowerNode(e, scope);
  const isCostly =
    e.kind === "expect" || e.kind === "covariance" || (e.kind === "apply" && context.densities.has(e.name));
  return isCostly ? remembering(e, scope, (own) => lowerNode(e, own)) : lowerNode(e, scope);
}
