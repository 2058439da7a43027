// Probabilities of points: P(X \in dx), and P(X = x) for a continuous or a discrete X.

import { and, indicator, isNum, mul, sym } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { toLatex } from "../../expr/print.js";
import { nodes } from "../../expr/traverse.js";
import { isDeclaredReal } from "../../parse/known.js";
import { conjuncts } from "../algebra/conditions.js";
import { isCount } from "../paths/kinds.js";
import { isRandom, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";
import { atPoints } from "./densities.js";
import { asDelta, expectation } from "./expectation.js";
import type { Lower } from "./measures.js";

function equationsOf(node: Expr): ExprOf<"compare">[] {
  const parts = node.kind === "expect" && node.of.kind === "indicator" ? conjuncts(node.of.condition) : [];
  return parts.flatMap((part) => (part.kind === "compare" && part.op === "=" ? [part] : []));
}

/** The equations in a probability that set a continuous quantity to a point. */
export function pointEquations(node: Expr, scope: Scope): Expr[] {
  return equationsOf(node).filter((equation) => asDelta(equation, scope).kind === "within");
}

/** A sum or a difference of values of Poisson processes. */
const isCounted = (e: Expr, scope: Scope): boolean =>
  isCount(e, scope.context) ||
  (e.kind === "add" && e.terms.every((term) => isCounted(term, scope))) ||
  (e.kind === "mul" && e.factors.every((factor) => isNum(factor, -1) || isCounted(factor, scope)));

/** A symbol that is said to be the value of a discrete variable is a whole number. */
function implyWhole(equation: ExprOf<"compare">, scope: Scope): void {
  const { left, right } = equation;
  const isValue =
    (left.kind === "sym" || isCounted(left, scope)) &&
    right.kind === "sym" &&
    isRandom(left, scope.context) &&
    !isRandom(right, scope.context);
  const whole: Expr = { kind: "integer", of: right };
  if (!isValue || asDelta(equation, scope).kind === "within" || scope.holds(whole) !== undefined) return;
  if (isDeclaredReal(scope.context, right.name)) return;
  scope.cite(`reading ${right.name}, a value of ${toLatex(left)}, as a whole number`);
  scope.imply(whole);
}

/** Reads P(X = x) as a density where nothing else can be meant: under an integral over x, or beside its like. */
function withDeltas(node: ExprOf<"expect">, scope: Scope): Expr {
  const isMeant = (delta: Expr): boolean =>
    delta.kind === "within" && (scope.ledger.comparesDensities || scope.mentionsBound(delta.point));
  const deltas = new Map(pointEquations(node, scope).map((equation) => [equation, asDelta(equation, scope)]));
  if (node.of.kind !== "indicator" || ![...deltas.values()].some(isMeant)) return node.of;
  scope.cite("reading the probability that a continuous variable equals a value as its density");
  return indicator(and(...conjuncts(node.of.condition).map((part) => deltas.get(part) ?? part)));
}

/** The differentials that P(X \in dx) carries. Under an integral over x, that is the integral's own. */
function elementsOf(operand: Expr, scope: Scope): Expr[] {
  const points = nodes(operand).flatMap((node) =>
    node.kind === "within" && !scope.mentionsBound(node.point) ? [node.point] : [],
  );
  for (const point of points) if (point.kind === "sym") scope.ledger.elements.add(point.name);
  return points.map((of) => ({ kind: "differential", of }));
}

/** The value of an expectation, which is a density if it speaks of points. */
export function withPoints(node: ExprOf<"expect">, scope: Scope, lower: Lower): Expr {
  for (const equation of equationsOf(node)) implyWhole(equation, scope);
  const points = new Map<string, Expr>();
  const operand = replaceOutermost(withDeltas(node, scope), (part) => {
    if (part.kind !== "within") return undefined;
    const name = scope.ledger.fresh("y");
    points.set(name, part.point);
    return { ...part, point: sym(name) };
  });
  const inner = [...points.keys()].reduce((within, name) => within.binding(name), scope);
  return mul(atPoints(expectation(operand, node, inner, lower), points, true, scope), ...elementsOf(node.of, scope));
}
