// Brings events to conditions on linear forms, which are what the laws can integrate.

import {
  add,
  and,
  call,
  compare,
  exp,
  FALSE,
  indicator,
  infinitySign,
  mul,
  neg,
  ONE,
  or,
  sub,
  sym,
  TRUE,
  ZERO,
} from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Comparison, Expr } from "../../expr/expr.js";
import { mapChildren, replace } from "../../expr/traverse.js";
import type { Scope } from "../scope.js";
import { either, guarded, isLowerBound, isUpperBound, MIRRORED, negate } from "./conditions.js";
import { exponentialIn, fromLinear, linearIn, type Variables, varies } from "./linear.js";
import { extremeOf, peel } from "./monotone.js";
import { branches } from "./piecewise.js";
import { requireRarelyZero } from "./vanishing.js";

/** Whether `x op y` holds when x is above y. */
const fromAbove = (op: Comparison): Expr => (isLowerBound(op) || op === "!=" ? TRUE : FALSE);

/** `f op 0`, divided through by an exponential so that the variables stand in one place. */
function withoutExponential(f: Expr, variables: Variables, scope: Scope): Expr | undefined {
  if (f.kind === "mul") {
    const factors = f.factors.map((factor) => exponentialIn(factor, variables, scope)?.scale ?? factor);
    return factors.some((factor, i) => factor !== f.factors[i]) ? mul(...factors) : undefined;
  }
  if (f.kind !== "add" || f.terms.length !== 2) return undefined;
  const [a, b] = f.terms.map((term) => exponentialIn(term, variables, scope));
  return a && b && add(mul(a.scale, exp(sub(a.exponent, b.exponent))), b.scale);
}

function solve(f: Expr, op: Comparison, bound: Expr, variables: Variables, scope: Scope): Expr {
  const form = linearIn(f, variables, scope);
  if (form) return compare(fromLinear(form), op, bound);

  const layer = peel(f, variables, scope);
  if (layer) {
    const within = (inner: Scope): Expr => {
      const solved = (relation: Comparison) => (last: Scope) =>
        solve(layer.inner, relation, layer.inverse(bound), variables, last);
      return inner.branch(compare(layer.direction, ">=", ZERO), solved(op), solved(MIRRORED[op]), either);
    };
    const sloped = (inner: Scope): Expr => inner.branch(layer.reaches(bound), within, () => fromAbove(op), either);
    // A factor that the facts expressly allow to be 0 is no isolated pole.
    const sign = (side: Comparison): boolean | undefined => scope.holds(compare(layer.direction, side, ZERO));
    if (!sign(">=") && !sign("<=")) {
      requireRarelyZero(layer.direction, scope);
      return sloped(scope);
    }
    return scope.branch(
      compare(layer.direction, "=", ZERO),
      () => compare(layer.outer(ONE), op, bound),
      sloped,
      either,
    );
  }

  const extreme = extremeOf(f);
  if (extreme && (isUpperBound(op) || isLowerBound(op))) {
    const join = (extreme.which === "max") === isUpperBound(op) ? and : or;
    return join(...extreme.of.map((part) => solve(part, op, bound, variables, scope)));
  }
  const divided = scope.isZero(bound) ? withoutExponential(f, variables, scope) : undefined;
  if (divided) return solve(divided, op, ZERO, variables, scope);

  const split = branches(f, variables);
  if (!split) return compare(f, op, bound);
  return or(...split.map(({ when, value }) => solveEvent(and(...when, compare(value, op, bound)), variables, scope)));
}

/** An equivalent event whose comparisons have the variables on the left, in a linear form where that can be. */
export function solveEvent(event: Expr, variables: Variables, scope: Scope): Expr {
  if (!varies(event, variables)) return event;
  if (event.kind === "not") return negate(solveEvent(event.condition, variables, scope));
  if (event.kind === "and" || event.kind === "or") {
    return mapChildren(event, (part) => solveEvent(part, variables, scope));
  }
  if (event.kind !== "compare") return event;
  const { left, op, right } = event;
  const above = infinitySign(left) - infinitySign(right);
  if (above !== 0) return fromAbove(above > 0 ? op : MIRRORED[op]);
  if (!varies(right, variables)) return solve(left, op, right, variables, scope);
  if (!varies(left, variables)) return solve(right, MIRRORED[op], left, variables, scope);
  return solve(add(left, neg(right)), op, ZERO, variables, scope);
}

/** The event as a union of conjunctions that exclude each other. */
export function disjointParts(event: Expr, scope: Scope): Expr[][] {
  if (event.kind !== "and" && event.kind !== "or") return [[event]];
  const [first, ...others] = event.terms;
  if (!first) return event.kind === "and" ? [[]] : [];
  const rest = disjointParts({ ...event, terms: others }, scope);
  const withRest = (part: Expr): Expr[][] => {
    const heads = rest.length > 0 ? disjointParts(part, scope) : [];
    scope.ledger.budget.spend(heads.length * rest.length);
    return heads.flatMap((head) => rest.map((tail) => [...head, ...tail]));
  };
  return event.kind === "and" ? withRest(first) : [...disjointParts(first, scope), ...withRest(negate(first))];
}

/** Dirac's delta of `of - point`, whose expectation is a density. */
export const delta = (of: Expr, point: Expr): Expr => indicator({ kind: "within", of, point });

/** `delta(of, point)` by a change of variable through the outermost map of `of`, if that is not linear. */
export function changeDelta(of: Expr, point: Expr, variables: Variables, scope: Scope): Expr | undefined {
  if (linearIn(of, variables, scope)) return undefined;
  const layer = peel(of, variables, scope);
  if (!layer) {
    const split = branches(of, variables);
    return split && add(...split.map(({ when, value }) => mul(indicator(and(...when)), delta(value, point))));
  }
  const y = scope.ledger.fresh("y");
  const slope = replace(differentiate(layer.inverse(sym(y)), y), y, point);
  const reached = layer.reaches(point);
  return guarded([reached], mul(magnitude(slope, scope.given(reached)), delta(layer.inner, layer.inverse(point))));
}

export function magnitude(e: Expr, scope: Scope): Expr {
  const sign = scope.holds(compare(e, ">=", ZERO));
  return sign === undefined ? call("abs", e) : sign ? e : neg(e);
}
