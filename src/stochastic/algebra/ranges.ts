import { add, call, compare, div, infinitySign, ONE, sub, ZERO } from "../../expr/build.js";
import type { Comparison, Expr } from "../../expr/expr.js";
import type { Scope } from "../scope.js";
import { isLowerBound, isUpperBound, MIRRORED, negate } from "./conditions.js";
import { linearIn } from "./linear.js";
import type { Support } from "./support.js";
import { requireRarelyZero } from "./vanishing.js";

export interface Range extends Support {
  readonly guards: readonly Expr[];
}

/** A comparison that is linear in x, as `slope (x - root) op 0`. */
export interface Bound {
  readonly slope: Expr;
  readonly op: Comparison;
  readonly root: Expr;
}

/** Reads a comparison, or a delta as an equation. */
export function boundOn(x: string, condition: Expr, scope: Scope): Bound | undefined {
  const comparison = condition.kind === "within" ? compare(condition.of, "=", condition.point) : condition;
  if (comparison.kind !== "compare") return undefined;
  const form = linearIn(sub(comparison.left, comparison.right), new Set([x]), scope);
  const slope = form?.slopes.get(x);
  if (slope) requireRarelyZero(slope, scope);
  return slope && { slope, op: comparison.op, root: scope.simplify(div(sub(ZERO, form!.constant), slope)) };
}

export const isInequality = (bound: Bound | undefined): bound is Bound =>
  bound !== undefined && (isLowerBound(bound.op) || isUpperBound(bound.op));

/** The range itself where the facts decide `condition`, and otherwise one copy for each outcome. */
function fork(range: Range, left: Expr, op: Comparison, right: Expr, scope: Scope): [Range, boolean][] {
  const condition = compare(scope.simplify(sub(left, right)), op, ZERO);
  const known = scope.given(...range.guards).holds(condition);
  if (known !== undefined) return [[range, known]];
  scope.ledger.budget.spend(1);
  return [
    [{ ...range, guards: [...range.guards, condition] }, true],
    [{ ...range, guards: [...range.guards, negate(condition)] }, false],
  ];
}

/** The first or last integer that satisfies `op root`. */
function integerEnd(op: Comparison, root: Expr, scope: Scope): Expr {
  const whole = scope.holds({ kind: "integer", of: root });
  const rounded = whole ? root : call(op === "<=" || op === ">" ? "floor" : "ceil", root);
  return op === "<" ? sub(rounded, ONE) : op === ">" ? add(rounded, ONE) : rounded;
}

function narrow(range: Range, op: Comparison, root: Expr, scope: Scope): Range[] {
  const side = isLowerBound(op) ? "lower" : "upper";
  const end = range.discrete ? integerEnd(op, root, scope) : root;
  if (infinitySign(range[side])) return [{ ...range, [side]: end }];
  const [tighter, looser] = side === "lower" ? ([">=", "<="] as const) : (["<=", ">="] as const);
  if (scope.given(...range.guards).holds(compare(end, looser, range[side]))) return [range];
  return fork(range, end, tighter, range[side], scope).map(([part, holds]) =>
    holds ? { ...part, [side]: end } : part,
  );
}

function unlessEmpty(range: Range, scope: Scope): Range[] {
  if (infinitySign(range.lower) || infinitySign(range.upper)) return [range];
  const inner = scope.given(...range.guards);
  if (!range.discrete && inner.holds(compare(range.lower, ">=", range.upper))) return [];
  return fork(range, range.lower, "<=", range.upper, scope).flatMap(([part, holds]) => (holds ? [part] : []));
}

/** What inequalities leave of a support: a range for each way in which their roots may be ordered. */
export function rangesOf(support: Support, bounds: readonly Bound[], scope: Scope): Range[] {
  let ranges: Range[] = [{ lower: support.lower, upper: support.upper, discrete: support.discrete, guards: [] }];
  for (const { slope, op, root } of bounds) {
    ranges = ranges
      .flatMap((range) => fork(range, slope, ">=", ZERO, scope))
      .flatMap(([range, rising]) => narrow(range, rising ? op : MIRRORED[op], root, scope));
  }
  return bounds.length > 0 ? ranges.flatMap((range) => unlessEmpty(range, scope)) : ranges;
}

/** That `value` lies in the support; `strictly`, in its interior. */
export function inside(value: Expr, { lower, upper, discrete }: Support, strictly = false): Expr[] {
  return [
    ...(discrete ? [{ kind: "integer", of: value } as const] : []),
    ...(infinitySign(lower) ? [] : [compare(value, strictly && !discrete ? ">" : ">=", lower)]),
    ...(infinitySign(upper) ? [] : [compare(value, strictly && !discrete ? "<" : "<=", upper)]),
  ];
}
