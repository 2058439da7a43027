// An expansion written out, with its remainder.
import type { Approach } from "../context/approaches.js";
import { add, call, infinitySign, isNum, mul, num, pow, sub, sym, ZERO } from "../expr/build.js";
import type { Expr } from "../expr/expr.js";
import { Undecided } from "../expr/limits.js";
import { Path } from "./path.js";
import { FLAT, type Scale, scaleAsExpr } from "./scale.js";
import { expansionBudget } from "./statement.js";

const MAX_ORDER = 16;

/** The terms before the power `order` of the distance from the limit; at infinity, of its reciprocal. */
export function seriesOf(e: Expr, approach: Approach, order: number, facts: readonly Expr[]): Expr {
  if (order < 1 || order > MAX_ORDER) throw new Undecided(`the order of a series is from 1 to ${MAX_ORDER}`);
  const statement = {
    lhs: e,
    relation: "=",
    rhs: ZERO,
    facts,
    left: [],
    right: [],
    swapped: false,
    budget: expansionBudget(),
  } as const;
  const path = new Path(statement, [approach], 1, order + 4);
  const { expander, scope } = path;
  const { terms, rest } = expander.of(path.placed(e));
  if (expander.phases.length > 0) throw new Undecided("it oscillates near the limit");
  const { variable, to } = approach;
  const distance = infinitySign(to)
    ? mul(num(infinitySign(to)), sym(variable))
    : isNum(to, 0)
      ? sym(variable)
      : sub(sym(variable), to);
  const written = (scale: Scale): Expr =>
    infinitySign(to) ? scaleAsExpr(scale, distance, scope) : scaleAsExpr(scale, pow(distance, -1), scope, distance);
  // Beside an exponential factor, the powers count from the first term.
  const lead = terms[0]?.scale.exponent.length ? terms[0].scale : FLAT;
  const cut = { ...lead, power: sub(lead.power, num(order)) as Scale["power"] };
  const kept = terms.filter(({ scale }) => expander.ring.compare(scale, cut) > 0);
  const next = terms[kept.length]?.scale ?? rest;
  return add(
    ...kept.map(({ scale, coefficient }) => mul(scope.field.toExpr(coefficient), written(scale))),
    next ? call("bigO", written(next)) : ZERO,
  );
}
