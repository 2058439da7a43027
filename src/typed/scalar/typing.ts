// The shapes of names, of conditions, and of the operators that act on each entry alone.
import { isNum } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { operator } from "../../expr/operators.js";
import { freeSymbols, mapChildren } from "../../expr/traverse.js";
import { asNumber, type Inference, type Typed } from "../core/inference.js";
import type { Typing } from "../core/kind.js";
import { NUMBER } from "../core/sizes.js";

const ofNumbers = (e: Expr, at: Inference): Typed =>
  asNumber(mapChildren(e, (child, bound) => (bound ? at.binding(bound, () => at.number(child)) : at.number(child))));

function entrywise(e: Expr & { variable: string; body: Expr }, at: Inference): Typed {
  if (e.kind !== "sum" && at.types.get(e.variable)?.shape)
    throw new Undecided(`an integral or a limit in the array ${e.variable} is not supported`);
  const body = at.binding(e.variable, () => at.typed(e.body));
  return { expr: mapChildren(e, (child, bound) => (bound ? body.expr : at.number(child))), shape: body.shape };
}

export function counting(e: Expr, at: Inference): Expr {
  for (const name of freeSymbols(e)) if (!at.bound.includes(name)) at.counters.add(name);
  return at.number(e);
}

/** A plain 0 takes the shape of what it stands beside. */
export function flexibly(e: Expr, at: Inference): Typed {
  return at.typed(isNum(e, 0) ? operator("zeros") : e);
}

/** Two sides of one shape. Beside a square matrix, a plain 1 is the identity. */
export function alike(first: Expr, second: Expr, at: Inference, fault: string): [Typed, Typed] {
  const pair = [first, second].map((side) => flexibly(side, at));
  const [left, right] = pair.map((side, i) => {
    const other = pair[1 - i]!;
    return isNum(side.expr, 1) && !at.isNumber(other) && !at.isVector(other) ? at.typed(operator("identity")) : side;
  });
  at.agree(left!, right!, fault);
  return [left!, right!];
}

export const typing: Typing = {
  num: asNumber,
  const: asNumber,
  sym: (e, at) => ({ expr: e, shape: at.typeOf(e)?.shape ?? NUMBER }),
  apply: (e, at) => {
    const args = e.args.map((arg) => (e.subscript ? asNumber(counting(arg, at)) : at.typed(arg)));
    const type = at.typeOf(e);
    if (!type?.domain && args.some((arg) => !at.isNumber(arg) && !at.isVector(arg)))
      throw new Undecided(`an arbitrary function of a matrix, such as ${e.name}, is not supported`);
    if (!type?.domain && args.some((arg) => !at.isNumber(arg)))
      at.doubt ??= `${e.name} may act on each entry; declare it, as in \`function f: \\mathbb{R}^n \\to \\mathbb{R}\``;
    return { expr: { ...e, args: args.map(({ expr }) => expr) }, shape: type?.shape ?? NUMBER };
  },
  call: ofNumbers,
  pow: ofNumbers,
  indicator: ofNumbers,
  extremum: ofNumbers,
  and: ofNumbers,
  or: ofNumbers,
  not: ofNumbers,
  integer: ofNumbers,
  compare: (e, at) => {
    if (e.op !== "=" && e.op !== "!=") return ofNumbers(e, at);
    const [left, right] = alike(e.left, e.right, at, "the two sides differ in size");
    return asNumber({ ...e, left: left.expr, right: right.expr });
  },
  cases: (e, at) => {
    const values = e.values.map((value) => flexibly(value, at));
    for (const value of values) at.agree(values[0]!, value, "the cases differ in size");
    const conditions = e.conditions.map((condition) => at.number(condition));
    return { expr: { ...e, conditions, values: values.map(({ expr }) => expr) }, shape: values[0]!.shape };
  },
  integral: entrywise,
  antiderivative: entrywise,
  limit: entrywise,
  sum: (e, at) => {
    for (const end of [e.lower, e.upper]) counting(end, at);
    return entrywise(e, at);
  },
  product: (e, at) => {
    for (const end of [e.lower, e.upper]) counting(end, at);
    return ofNumbers(e, at);
  },
  bar: (e, at) => {
    const [upper, lower] = [at.typed(e.upper), e.lower && at.typed(e.lower)];
    const outer = at.local.get(e.variable);
    at.local.set(e.variable, { shape: upper.shape });
    const body = at.typed(e.body);
    if (outer) at.local.set(e.variable, outer);
    else at.local.delete(e.variable);
    return {
      expr: { ...e, body: body.expr, upper: upper.expr, ...(lower && { lower: lower.expr }) },
      shape: body.shape,
    };
  },
};
