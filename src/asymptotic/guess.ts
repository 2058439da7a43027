// The limits that a statement may be meant in, when the text names none.
import type { Approach } from "../context/approaches.js";
import { div, INFINITY, isNum, neg, ZERO } from "../expr/build.js";
import type { Expr } from "../expr/expr.js";
import { freeSymbols, nodes } from "../expr/traverse.js";
import { polynomialIn, simplify } from "../kernel/index.js";

const SMALL = /^(?:h|\\(?:var)?epsilon|\\delta|\\Delta .*)(?:_.*)?$/;
const LARGE = /^[nN]$/;
const MAX_SYMBOLS = 4;

/** Whether the name alone says where the symbol goes. */
export const isCustomary = ([first, other]: readonly Approach[]): boolean =>
  !other && (first!.to === INFINITY ? LARGE : SMALL).test(first!.variable);

/** The points at which a base such as x - a vanishes. */
function centres(orders: readonly Expr[], variable: string): Expr[] {
  const bases = orders.flatMap((order) => [
    order,
    ...nodes(order).flatMap((node) => (node.kind === "pow" ? [node.base] : [])),
  ]);
  return bases.flatMap((base) => {
    const [constant, slope, higher] = polynomialIn(base, variable, []) ?? [];
    return constant && slope && !higher && !isNum(constant, 0) ? [simplify(neg(div(constant, slope)), [])] : [];
  });
}

/** The likeliest first. */
export function guessedLimits(orders: readonly Expr[]): Approach[][] {
  const names = [...new Set(orders.flatMap((order) => [...freeSymbols(order)]))];
  const small = names.filter((name) => SMALL.test(name));
  const large = names.filter((name) => LARGE.test(name));
  const together = (variables: string[]): Approach[][] =>
    variables.length > 1 ? [variables.map((variable) => ({ variable, to: ZERO }))] : [];
  const alone = (small.length > 0 ? small : names).slice(0, MAX_SYMBOLS).flatMap((variable): Approach[][] => {
    const ends = large.includes(variable) ? [INFINITY] : small.length > 0 ? [ZERO] : [ZERO, INFINITY];
    return [...centres(orders, variable).slice(0, 1), ...ends].map((to) => [{ variable, to }]);
  });
  return [
    ...together(small),
    ...alone,
    ...together(small.length > 0 && names.length > small.length ? names : small.length > 0 ? [] : names),
  ];
}
