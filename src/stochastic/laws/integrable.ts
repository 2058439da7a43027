// A factor with mean 0 wipes out whatever is independent of it. The product has a mean only if that has one too.

import { exp, indicator, infinitySign, mul } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { attempt, type Undecided } from "../../expr/limits.js";
import { contains, dependsOn, replace } from "../../expr/traverse.js";
import { requireIntegrableAt } from "../../kernel/ends.js";
import { scopeFor } from "../../kernel/index.js";
import { coefficients } from "../../numeric/evaluate/solve.js";
import { type Variables, varies } from "../algebra/linear.js";
import type { Term } from "../algebra/terms.js";
import { BeyondSimulation } from "../randomness.js";
import type { Scope } from "../scope.js";

/** The factors of a term that vary, within its conditions. */
export const varyingPart = ({ conditions, linear, opaque, exponent }: Term): Expr =>
  mul(...conditions.map(indicator), ...linear, ...opaque, exp(exponent));

/** A pole, or an exponential that is not linear, in the variables. Anything else has a mean under a normal law. */
export function hasWildPart(e: Expr, variables: Variables): boolean {
  const isCurved = (part: Expr): boolean => [...variables].some((name) => (coefficients(part, name)?.length ?? 3) > 2);
  return contains(e, (node) => {
    if (node.kind === "call") return ["exp", "cosh", "sinh"].includes(node.name) && isCurved(node.args[0]!);
    if (node.kind !== "pow") return false;
    return (
      isCurved(node.exponent) ||
      (varies(node.base, variables) && (node.exponent.kind !== "num" || node.exponent.n < 0n))
    );
  });
}

export function hasMean(mean: (aside: Scope) => Expr, scope: Scope): boolean {
  const aside = scope.aside();
  const value = attempt(() => mean(aside));
  return value !== undefined && aside.isDefined(value);
}

export const noMean = (): Undecided =>
  new BeyondSimulation("a part of what this expectation averages is not known to have a mean, though it cancels");

type Ranged = Pick<ExprOf<"integral">, "variable" | "body" | "lower" | "upper">;

/** The ends of a range at which something can go wrong: the infinite ones, and the poles of the body. */
function openEnds({ variable, body, lower, upper }: Ranged, scope: Scope): Expr[] {
  const isPoleAt = (end: Expr) => (node: Expr) =>
    node.kind === "pow" &&
    node.exponent.kind === "num" &&
    node.exponent.n < 0n &&
    dependsOn(node.base, variable) &&
    scope.aside().isZero(replace(node.base, variable, end));
  return [lower, upper].filter((end) => infinitySign(end) || contains(body, isPoleAt(end)));
}

/**
 * A random integral or sum exists only if the typical `size` of its body has one. Where an arbitrary function decides
 * that, it is taken for granted.
 */
export function requireIntegrable(size: () => Expr, range: Ranged, scope: Scope): void {
  const { variable, body, lower } = range;
  const ends = openEnds(range, scope);
  if (ends.length === 0 || contains(body, (node) => node.kind === "apply" && scope.context.functions.has(node.name)))
    return;
  const kernel = scopeFor(scope.ledger.facts.filter((fact) => !dependsOn(fact, variable)));
  const converges = attempt(() => {
    for (const to of ends) requireIntegrableAt(size(), { variable, to, from: to === lower ? 1 : -1 }, kernel);
    return true;
  });
  if (!converges) throw new BeyondSimulation("a random integral or sum here is not known to converge");
}
