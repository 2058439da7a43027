// Expectations over jointly normal variables, by conditioning on one linear form at a time.

import { add, call, compare, div, exp, HALF, mul, num, ONE, pow, sqrt, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { serialize } from "../../expr/serialize.js";
import { guarded, isLowerBound, isUpperBound } from "../algebra/conditions.js";
import { magnitude } from "../algebra/events.js";
import { integrateOver, type Weighted } from "../algebra/integrate.js";
import {
  firstLinear,
  fromLinear,
  type Linear,
  linearIn,
  mapLinear,
  type Slopes,
  type Variables,
  varies,
} from "../algebra/linear.js";
import { fromTerm, groupBy, isSmooth, type Term, termsOf } from "../algebra/terms.js";
import { requireRarelyZero } from "../algebra/vanishing.js";
import type { Scope } from "../scope.js";
import { hasMean, hasWildPart, noMean, varyingPart } from "./integrable.js";
import { normalLaw } from "./normal.js";

const MAX_CONDITIONINGS = 12;

/** Centred, jointly normal symbols. */
export interface Gaussian {
  readonly names: Variables;
  readonly covariance: (a: Slopes, b: Slopes) => Expr;
  /** The covariances are sums of many terms, which would swell if they were divided by each other. */
  readonly intricate?: boolean;
}

export function gaussianOf(names: Variables, entry: (a: string, b: string) => Expr): Gaussian {
  return {
    names,
    covariance: (a, b) => add(...[...a].flatMap(([i, p]) => [...b].map(([j, q]) => mul(p, q, entry(i, j))))),
  };
}

/** Isserlis's theorem, for the product of normal variables with these means, each to the power of its count. */
function moment(means: readonly Expr[], covariances: readonly Expr[][], counts: readonly number[], scope: Scope): Expr {
  const known = new Map<string, Expr>();
  function of(left: readonly number[]): Expr {
    const i = left.findIndex((count) => count > 0);
    if (i < 0) return ONE;
    if (!known.has(left.join())) {
      scope.ledger.budget.spend(1);
      const rest = left.with(i, left[i]! - 1);
      const pairings = rest.map((count, j) =>
        count > 0 ? mul(num(count), covariances[i]![j]!, of(rest.with(j, count - 1))) : ZERO,
      );
      const value = add(mul(means[i]!, of(rest)), ...pairings);
      known.set(left.join(), rest.reduce((a, b) => a + b) > 3 ? scope.simplify(value) : value);
    }
    return known.get(left.join())!;
  }
  return of(counts);
}

function smoothMean(term: Term, { names, covariance }: Gaussian, scope: Scope): Expr {
  const tilt = linearIn(term.exponent, names, scope)!;
  const repeats = groupBy(term.linear, serialize);
  const forms = repeats.map(([factor]) => linearIn(factor!, names, scope)!);
  const means = forms.map((form) => add(form.constant, covariance(form.slopes, tilt.slopes)));
  const covariances = forms.map((a) => forms.map((b) => covariance(a.slopes, b.slopes)));
  const counts = repeats.map((factors) => factors.length);
  const scale = exp(scope.simplify(add(tilt.constant, mul(HALF, covariance(tilt.slopes, tilt.slopes)))));
  return guarded(term.guards, mul(term.constant, scale, moment(means, covariances, counts, scope)));
}

/** An exponential factor shifts the mean of each variable by its covariance with the exponent. */
function tilted(term: Term, gaussian: Gaussian, scope: Scope, depth: number): Expr {
  const { names, covariance } = gaussian;
  const tilt = linearIn(term.exponent, names, scope)!;
  const rest = mapLinear(fromTerm({ ...term, exponent: ZERO }), names, scope, ({ constant, slopes }) =>
    fromLinear({ slopes, constant: add(constant, scope.simplify(covariance(slopes, tilt.slopes))) }),
  );
  const scale = exp(scope.simplify(add(tilt.constant, mul(HALF, covariance(tilt.slopes, tilt.slopes)))));
  return mul(scale, gaussianMean(rest, gaussian, scope, depth));
}

/** The probability of one linear inequality, with nothing multiplied out. Nothing, for any other term. */
function halfSpace(term: Term, { names, covariance }: Gaussian, scope: Scope): Expr | undefined {
  const [event, other] = term.conditions;
  if (other || term.linear.length + term.opaque.length > 0 || varies(term.exponent, names)) return undefined;
  if (event?.kind !== "compare" || !(isLowerBound(event.op) || isUpperBound(event.op))) return undefined;
  const form = linearIn(
    isLowerBound(event.op) ? sub(event.left, event.right) : sub(event.right, event.left),
    names,
    scope,
  );
  const [first] = form?.slopes.values() ?? [];
  if (!form || !first || !scope.holds(compare(first, "!=", ZERO))) return undefined;
  const unit = new Map(
    [...form.slopes].map(([name, slope]) => [name, slope === first ? ONE : scope.simplify(div(slope, first))]),
  );
  const variance = scope.simplify(covariance(unit, unit));
  if (!scope.isPositive(variance)) return undefined;
  const z = div(form.constant, mul(magnitude(first, scope), sqrt(variance)));
  return guarded(term.guards, mul(term.constant, exp(term.exponent), call("Phi", z)));
}

/** The direction of a form, scaled in one way, so that equal events lead to equal integrals. */
function direction({ slopes }: Linear, scope: Scope): Linear {
  const entries = [...slopes].sort(([a], [b]) => (a < b ? -1 : 1));
  const first = entries[0]![1];
  const safe = entries.length === 1 || scope.isPositive(pow(first, 2));
  const scaled = entries.map(([name, slope]) => [name, safe ? scope.simplify(div(slope, first)) : slope] as const);
  return { constant: ZERO, slopes: new Map(scaled) };
}

/** The form to integrate last: a delta needs no integral, and whatever has no closed form had best be outermost. */
function pivotOf(term: Term, names: Variables, scope: Scope): Linear | undefined {
  const formsIn = (parts: readonly Expr[]): Linear[] => parts.flatMap((part) => firstLinear(part, names, scope) ?? []);
  const [point] = formsIn(term.conditions.filter((condition) => condition.kind === "within"));
  const [argument] = formsIn(term.opaque);
  const [simplest] = formsIn(term.conditions).sort((a, b) => a.slopes.size - b.slopes.size);
  return point ?? argument ?? (simplest && direction(simplest, scope));
}

/** Replaces the linear forms that have no variance left by their constants. */
function settle(e: Expr, { names, covariance }: Gaussian, scope: Scope): Expr {
  return mapLinear(e, names, scope, (form) =>
    scope.isZero(covariance(form.slopes, form.slopes)) ? form.constant : fromLinear(form),
  );
}

/** Refuses a term whose factor in `x` has no mean, if the mean over the `residual` variables would wipe that out. */
function requireKeptMeans(e: Expr, x: string, law: Weighted, residual: Gaussian, scope: Scope): void {
  const aside = scope.binding(x).aside();
  for (const term of termsOf(e, new Set([x]), aside)) {
    const conditions = term.conditions.filter((condition) => !varies(condition, residual.names));
    const own = varyingPart({ ...term, conditions, linear: [], exponent: ZERO });
    if (varies(own, residual.names) || hasMean((here) => integrateOver(x, own, law, here), scope)) continue;
    if (aside.isZero(gaussianMean(fromTerm(term), residual, aside, 1))) throw noMean();
  }
}

function conditionedOn(pivot: Linear, e: Expr, gaussian: Gaussian, scope: Scope, depth: number): Expr {
  const { names, covariance } = gaussian;
  const variance = scope.simplify(covariance(pivot.slopes, pivot.slopes));
  if (scope.isZero(variance)) return gaussianMean(settle(e, gaussian, scope), gaussian, scope, depth + 1);

  requireRarelyZero(variance, scope);
  const x = scope.ledger.fresh("x");
  const regression = (slopes: Slopes): Expr => scope.simplify(div(covariance(slopes, pivot.slopes), variance));
  const residual: Gaussian = {
    names,
    covariance: (a, b) => scope.simplify(sub(covariance(a, b), mul(regression(a), covariance(b, pivot.slopes)))),
  };
  const given = mapLinear(e, names, scope, ({ constant, slopes }) => {
    const beta = regression(slopes);
    const offset = scope.simplify(sub(constant, mul(beta, pivot.constant)));
    return fromLinear({ slopes, constant: add(mul(beta, sym(x)), offset) });
  });
  const inner = scope.binding(x);
  const settled = settle(given, residual, inner);
  const law = normalLaw(x, pivot.constant, variance);
  if (varies(settled, names) && hasWildPart(settled, new Set([x]))) requireKeptMeans(settled, x, law, residual, scope);
  return integrateOver(x, gaussianMean(settled, residual, inner, depth + 1), law, scope);
}

/** The expectation of `e` over the Gaussian symbols, with every other symbol held fixed. */
export function gaussianMean(e: Expr, gaussian: Gaussian, scope: Scope, depth = 0): Expr {
  const { names } = gaussian;
  if (!varies(e, names)) return e;
  // Each conditioning uses up a variable, unless the kernel has failed to see so.
  if (depth > Math.min(MAX_CONDITIONINGS, 2 * names.size + 1))
    throw new Undecided("the expectation depends on too many normal variables");
  const terms = termsOf(e, names, scope);
  const isTilted = (term: Term): boolean =>
    !!gaussian.intricate && term.opaque.length === 0 && term.conditions.length > 0 && varies(term.exponent, names);
  const direct = gaussian.intricate && terms.length === 1 ? halfSpace(terms[0]!, gaussian, scope) : undefined;
  if (direct) return direct;
  const rough = terms
    .filter((term) => !isSmooth(term) && !isTilted(term))
    .map((term) => ({ term, pivot: pivotOf(term, names, scope) }));
  const groups = groupBy(rough, ({ pivot }) => (pivot ? serialize(fromLinear(pivot)) : "")).map((group) => {
    const { pivot } = group[0]!;
    const sum = add(...group.map(({ term }) => fromTerm(term)));
    return pivot
      ? conditionedOn(pivot, sum, gaussian, scope, depth)
      : gaussianMean(settle(sum, gaussian, scope), gaussian, scope, depth + 1);
  });
  const shifted = terms.filter(isTilted).map((term) => tilted(term, gaussian, scope, depth));
  return add(...terms.filter(isSmooth).map((term) => smoothMean(term, gaussian, scope)), ...groups, ...shifted);
}
