// Evaluation bars and limits.

import { add, compare, div, infinitySign, num, sub, sym, ZERO } from "../expr/build.js";
import { differentiate } from "../expr/differentiate.js";
import type { Expr, ExprOf } from "../expr/expr.js";
import { attempt, Undecided } from "../expr/limits.js";
import { children, contains, dependsOn, freeSymbols, nodes } from "../expr/traverse.js";
import { across, requireEqual, switches, valueAt } from "./calculus.js";
import { closure } from "./conditions.js";
import { content } from "./division.js";
import { isDefined, requireDefined } from "./domain.js";
import { type Approach, limitAt } from "./ends.js";
import { between, renamedApart } from "./enter.js";
import { powerOf, UNIT } from "./monomial.js";
import { term, vanishes, whole } from "./polynomial.js";
import type { Scope } from "./scope.js";

const MAX_HOPITAL = 6;
const FAR = 1000;

export function evaluatedBar(written: ExprOf<"bar">, scope: Scope): Expr {
  if (contains(written.body, (node) => node.kind === "derivative" || node.kind === "antiderivative"))
    throw new Undecided("a derivative must be taken first");
  const { variable, body, lower, upper } = renamedApart(written, scope);
  const [top, bottom] = [upper, lower].map((end) => end && valueAt(body, variable, end, scope));
  if (!lower) return top ?? limitOf({ kind: "limit", variable, body, to: upper }, scope);
  return top && bottom ? sub(top, bottom) : across(body, variable, { lower, upper }, scope);
}

export function limitOf(written: ExprOf<"limit">, scope: Scope): Expr {
  const { variable, body, to, side } = renamedApart(written, scope);
  const sides: (1 | -1)[] = infinitySign(to) ? [1] : side ? [side === "right" ? 1 : -1] : [1, -1];
  const [limit, other] = sides.map((from) => {
    const approach = { variable, to, from };
    const near = scope.with(...neighbourhood(approach, scope), ...eventuallyPositive(body, approach, scope));
    requireDefined(body, near, { exact: true });
    const piece = near.simplified(body);
    return attempt(() => limitAt(piece, approach, scope)) ?? byHopital(piece, approach, scope, near);
  });
  if (infinitySign(limit!)) throw new Undecided("the limit is infinite");
  // The pole may come from an antiderivative, at a value where the claim itself has none. It must not vanish unseen.
  const kept = parameterPoles(limit!, variable, scope);
  if (parameterPoles(body, variable, scope).some((name) => !kept.includes(name)))
    throw new Undecided("the limit may be another where a denominator is 0");
  if (other) requireEqual(limit!, other, scope, "the limits from the two sides differ");
  return limit!;
}

/** The symbols in those denominators of `e` that are free of the variable and may be 0. */
export function parameterPoles(e: Expr, variable: string, scope: Scope): string[] {
  const factorsOf = (part: Expr): Expr[] => (part.kind === "mul" ? part.factors.flatMap(factorsOf) : [part]);
  return nodes(e)
    .flatMap((node) =>
      node.kind === "pow" && node.exponent.kind === "num" && node.exponent.n < 0n ? factorsOf(node.base) : [],
    )
    .filter((factor) => !dependsOn(factor, variable) && scope.decide(compare(factor, "!=", ZERO)) !== true)
    .flatMap((factor) => [...freeSymbols(factor)]);
}

/** The bases of powers that tend to something positive, and so are positive near enough to the end. */
function eventuallyPositive(e: Expr, approach: Approach, scope: Scope): Expr[] {
  const isRational = (base: Expr): boolean =>
    !contains(base, (node) =>
      node.kind === "pow"
        ? node.exponent.kind !== "num" || node.exponent.d !== 1n
        : !["num", "sym", "add", "mul"].includes(node.kind),
    );
  return nodes(e).flatMap((node) => {
    if (node.kind !== "pow" || node.exponent.kind === "num" || !isRational(node.base)) return [];
    const limit = attempt(() => limitAt(node.base, approach, scope));
    return limit && scope.decide(compare(limit, ">", ZERO)) ? [compare(node.base, ">", ZERO)] : [];
  });
}

function neighbourhood({ variable, to, from }: Approach, scope: Scope): Expr[] {
  const infinite = infinitySign(to);
  if (infinite) return [compare(sym(variable), infinite > 0 ? ">" : "<", num(infinite * FAR))];
  return between(variable, { lower: to, upper: add(to, num(from, FAR)) }, scope);
}

/** For a quotient of smooth functions, the ratio of the first derivatives that do not both vanish. */
function byHopital(e: Expr, approach: Approach, scope: Scope, near: Scope): Expr {
  const { variable, to } = approach;
  if (
    infinitySign(to) ||
    contains(e, (node) => "variable" in node && dependsOn(node, variable) && children(node).some(infinitySign))
  ) {
    throw new Undecided("the limit is not known");
  }
  // The value at the point is the limit only of what is continuous up to the point.
  const closed = scope.with(...neighbourhood(approach, scope).map(closure));
  const isContinuous = (part: Expr): boolean =>
    isDefined(part, closed, { bounded: [variable], continuous: true, exact: true });
  const { field } = near;
  const f = near.normal(e);
  const x = near.symbol(variable);
  const pole = vanishes(f) ? 0 : Math.min(0, powerOf(term(ZERO, content(f.top)), x));
  const cleared = field.atomPower(x, Math.ceil(-pole / UNIT) * UNIT);
  let parts = [f.top, field.expanded(f.bottom)].map((poly) => field.toExpr(field.product([whole(poly), cleared])));
  for (let step = 0; step <= MAX_HOPITAL && switches(e, variable).length === 0; step++) {
    const [above, below] = parts.map((part) => valueAt(part, variable, to, scope));
    if (!above || !below || !parts.every(isContinuous)) break;
    if (scope.decide(compare(below, "!=", ZERO))) return div(above, below);
    if (!vanishes(scope.normal(above)) || !vanishes(scope.normal(below))) break;
    parts = parts.map((part) => differentiate(part, variable));
  }
  throw new Undecided("the limit is not known");
}
