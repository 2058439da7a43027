// The behaviour of an expression at an end of a range.
import { add, compare, INFINITY, infinitySign, MINUS_INFINITY, mul, num, ONE, pow, sym } from "../expr/build.js";
import type { Expr } from "../expr/expr.js";
import { Undecided } from "../expr/limits.js";
import { freshName, replace } from "../expr/traverse.js";
import type { Fraction } from "./form.js";
import { AtInfinity } from "./growth.js";
import type { Scope } from "./scope.js";

/** The variable tends to `to`; for a finite end, from the side `from` (1 is above). */
export interface Approach {
  readonly variable: string;
  readonly to: Expr;
  readonly from: 1 | -1;
}

/** Puts the end at t = infinity. With `measure`, the result carries the size of dx/dt. */
function stretched(
  e: Expr,
  { variable, to, from }: Approach,
  scope: Scope,
  measure: boolean,
): [Fraction, AtInfinity, Scope] {
  const t = freshName("t", e, to, ...scope.facts);
  const infinite = infinitySign(to);
  const x = infinite ? mul(num(infinite), sym(t)) : add(to, mul(num(from), pow(sym(t), -1)));
  const far = scope.with(compare(sym(t), ">", ONE));
  const moved = replace(e, variable, x);
  return [far.settled(measure && !infinite ? mul(moved, pow(sym(t), -2)) : moved), new AtInfinity(t, far), far];
}

/** The limit, which may be infinite. `e` must be defined near the end. */
export function limitAt(e: Expr, approach: Approach, scope: Scope): Expr {
  const [f, behaviour, far] = stretched(e, approach, scope, false);
  const limit = behaviour.limit(f);
  return limit === "infinity" ? INFINITY : limit === "-infinity" ? MINUS_INFINITY : far.field.toExpr(limit);
}

export function requireIntegrableAt(e: Expr, approach: Approach, scope: Scope): void {
  const [f, behaviour] = stretched(e, approach, scope, true);
  if (!behaviour.isIntegrable(f)) throw new Undecided("convergence is not established");
}
