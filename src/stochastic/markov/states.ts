// The quantities that move forwards with a time: a process, an integral up to that time, and a compound sum.
import { apply, compare, ONE, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { compoundStart, isMarkedTerm } from "../paths/jumps.js";
import { betweenJumps, isCompound, isCount, startIn } from "../paths/kinds.js";
import { dependsOnPath, isDriver, isProcess, outermost } from "../randomness.js";
import type { Scope } from "../scope.js";

export interface Span {
  readonly start: Expr;
  readonly time: Expr;
}

export const isPathQuantity = (e: Expr, { context }: Scope): boolean =>
  isProcess(e, context) || ("variable" in e && dependsOnPath(e, context));

export const quantitiesIn = (e: Expr, scope: Scope): Expr[] => outermost(e, (node) => isPathQuantity(node, scope));

export function spanOf(state: Expr, scope: Scope): Span {
  if (state.kind === "apply") return { start: ZERO, time: state.args[0]! };
  if (state.kind === "integral" || state.kind === "stieltjes") return { start: state.lower, time: state.upper };
  const start = isCompound(state, scope.context) && isMarkedTerm(state, scope) && compoundStart(state, scope);
  if (!start) throw new Undecided("no law is built in for this function of the path of such a process");
  return { start, time: ((state as ExprOf<"sum">).upper as ExprOf<"apply">).args[0]! };
}

/** The same quantity at another time. */
export function stateAt(state: Expr, time: Expr, scope: Scope): Expr {
  const { context } = scope;
  const isStart = scope.isZero(sub(time, spanOf(state, scope).start));
  if (state.kind === "apply") {
    if (!isStart) return { ...state, args: [time] };
    return isDriver(state, context) || isCount(state, context)
      ? ZERO
      : startIn((state as ExprOf<"apply">).name, context);
  }
  if (isStart) return state.kind === "product" ? ONE : ZERO;
  const upper = isCompound(state, context) ? apply(state.upper.name, time) : time;
  return { ...(state as ExprOf<"integral">), upper };
}

/** Whether the path up to `time` settles a quantity, with all that its integrand looks at. */
export function isKnownAt(state: Expr, time: Expr, scope: Scope): boolean {
  const span = spanOf(state, scope);
  if (![span.start, span.time].every((moment) => scope.holds(compare(moment, "<=", time)))) return false;
  if (state.kind !== "integral" && state.kind !== "stieltjes") return true;
  const inner = scope.binding(state.variable, compare(sym(state.variable), "<=", time));
  return quantitiesIn(betweenJumps(state.body, scope.context), inner).every((part) => isKnownAt(part, time, inner));
}
