import {
  add,
  and,
  compare,
  div,
  exp,
  indicator,
  infinitySign,
  integral,
  isNum,
  mul,
  neg,
  num,
  ONE,
  pow,
  sub,
  sym,
  ZERO,
} from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { serialize } from "../../expr/serialize.js";
import { contains, replace } from "../../expr/traverse.js";
import type { Scope } from "../scope.js";
import { guarded } from "./conditions.js";
import { magnitude } from "./events.js";
import { type Bound, boundOn, inside, isInequality, type Range, rangesOf } from "./ranges.js";
import type { Support } from "./support.js";
import { coefficients, factorsOf, fromTerm, groupBy, growth, isSmooth, type Term, termsOf } from "./terms.js";

/** A term, with its linear conditions on one variable moved into the limits. */
export interface Piece {
  readonly term: Term;
  readonly range: Range;
}

/** The weight of x, such as a density, which multiplies a term only after its limits are known. */
export interface Weighted extends Support {
  readonly weight: Expr;
  /** The weighted integral of a smooth piece, where it has a closed form. */
  readonly closed?: (piece: Piece, scope: Scope) => Expr | undefined;
}

/** The integral of a polynomial times an exponential, if the facts show that the formula applies. */
export function elementary(x: string, { term, range }: Piece, scope: Scope): Expr | undefined {
  const { constant, rate } = growth(term, x, scope);
  const polynomial = coefficients(term.linear, x, scope);
  const ends = [range.lower, range.upper];
  const flat = isNum(rate, 0);
  const usable = flat
    ? ends.every((end) => !infinitySign(end))
    : ends.every((end) => !infinitySign(end) || scope.isPositive(mul(num(-infinitySign(end)), rate))) &&
      (scope.isPositive(rate) || scope.isPositive(neg(rate)) || scope.holds(compare(rate, "!=", ZERO)));
  if (!usable) return undefined;

  const monomial = (k: number, at: Expr): Expr =>
    flat
      ? div(pow(at, k + 1), num(k + 1))
      : div(sub(pow(at, k), k > 0 ? mul(num(k), monomial(k - 1, at)) : ZERO), rate);
  const [lower, upper] = ends.map((end) =>
    infinitySign(end)
      ? ZERO
      : mul(add(...polynomial.map((c, k) => mul(c, monomial(k, end)))), exp(add(constant, mul(rate, end)))),
  );
  return mul(term.constant, sub(upper!, lower!));
}

/** The term at the one point that an equation or a delta picks. */
function atPoint(x: string, term: Term, picked: Expr, bound: Bound, law: Weighted, scope: Scope): Expr {
  const rest = fromTerm({ ...term, guards: [], conditions: term.conditions.filter((other) => other !== picked) });
  const jacobian = picked.kind === "within" && !law.discrete ? pow(magnitude(bound.slope, scope), -1) : ONE;
  const value = replace(mul(rest, law.weight, jacobian), x, bound.root);
  return guarded([...term.guards, ...inside(bound.root, law)], value);
}

/** The value of a term that is concentrated at a point, or else its pieces. */
function place(x: string, term: Term, law: Weighted, scope: Scope): Expr | Piece[] {
  const bounds = term.conditions.map((condition) => boundOn(x, condition, scope));
  const isDelta = (i: number): boolean => term.conditions[i]!.kind === "within";
  const equations = bounds.flatMap((bound, i) => (bound?.op === "=" ? [i] : []));
  const picked = equations.find((i) => isDelta(i) !== (law.discrete ?? false));
  if (picked !== undefined) return atPoint(x, term, term.conditions[picked]!, bounds[picked]!, law, scope);
  if (term.conditions.some((_, i) => isDelta(i)) && !law.discrete) {
    throw new Undecided("a density is known only for linear and monotone functions of the random quantities");
  }
  if (!law.discrete && equations.length > 0) return ZERO;

  const kept = term.conditions.filter((_, i) => !bounds[i] || (law.discrete && !isInequality(bounds[i])));
  const rest = { ...term, conditions: [], opaque: [...term.opaque, ...kept.map(indicator)] };
  return rangesOf(law, bounds.filter(isInequality), scope.given(...term.guards)).map((range) => ({
    term: rest,
    range: { ...range, guards: [...term.guards, ...range.guards] },
  }));
}

/** Pieces over one range. Those with no closed form share an integral, since their singularities may cancel. */
function total(x: string, pieces: readonly Piece[], law: Weighted, outer: Scope): Expr {
  const { guards, lower, upper } = pieces[0]!.range;
  const scope = outer.given(...guards);
  const closed = pieces.map((piece) => (isSmooth(piece.term) ? law.closed?.(piece, scope) : undefined));
  const open = pieces.filter((_, i) => !closed[i]).map(({ term }) => term);
  const known = closed.filter((value) => value !== undefined);
  if (open.length === 0) return guarded(guards, add(...known));

  // A delta in a variable that is integrated later has to stay outside.
  const waits = (term: Term): boolean => contains(term.constant, (node) => node.kind === "within");
  const integrals = groupBy(open, (term) => (waits(term) ? serialize(term.constant) : "")).map((terms) => {
    const factor = terms.length === 1 || waits(terms[0]!) ? terms[0]!.constant : undefined;
    const body = mul(add(...terms.map((term) => factorsOf(factor ? { ...term, constant: ONE } : term))), law.weight);
    return mul(factor ?? ONE, { kind: law.discrete ? "sum" : "integral", variable: x, body, lower, upper });
  });
  return guarded(guards, add(...known, ...integrals));
}

/** The integral, or the sum, of `e` times the weight of x over its support. */
export function integrateOver(x: string, e: Expr, law: Weighted, outer: Scope): Expr {
  const scope = outer.binding(x, ...inside(sym(x), law, true));
  const placed = termsOf(e, new Set([x]), scope).map((term) => place(x, term, law, scope));
  const pieces = placed.filter((part) => Array.isArray(part)).flat();
  const groups = groupBy(pieces, ({ range }) => [and(...range.guards), range.lower, range.upper].map(serialize).join());
  return add(
    ...placed.filter((part): part is Expr => !Array.isArray(part)),
    ...groups.map((group) => total(x, group, law, scope)),
  );
}

/** Length, as the weight of x on a support. */
export function lebesgue(x: string, support: Support): Weighted {
  return { ...support, weight: ONE, closed: (piece, scope) => elementary(x, piece, scope) };
}

/** An ordinary integral, whichever of its limits is greater, in closed form if that is elementary. */
export function definite(body: Expr, x: string, lower: Expr, upper: Expr, outer: Scope): Expr {
  const scope = outer.binding(x);
  const range = { lower, upper, guards: [] };
  const values = termsOf(body, new Set([x]), scope).map((term) =>
    isSmooth(term) && term.guards.length === 0 ? elementary(x, { term, range }, scope) : undefined,
  );
  return values.every((value) => value !== undefined) ? add(...values) : integral(body, x, lower, upper);
}
