// Hitting times as values: the first passage of one level, and the exit from a strip.

import {
  add,
  call,
  compare,
  div,
  exp,
  FALSE,
  INFINITY,
  infinitySign,
  isNum,
  mul,
  neg,
  num,
  ONE,
  pow,
  sqrt,
  sub,
  sym,
  TRUE,
  TWO,
  ZERO,
} from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { dependsOn, replace, rewrite } from "../../expr/traverse.js";
import { guarded, isLowerBound, isUpperBound, MIRRORED } from "../algebra/conditions.js";
import { solveEvent } from "../algebra/events.js";
import { integrateOver, lebesgue, type Piece } from "../algebra/integrate.js";
import { linearIn, scaled } from "../algebra/linear.js";
import { boundOn, isInequality } from "../algebra/ranges.js";
import { coefficients, factorsOf, growth, isSmooth, type Term, termsOf } from "../algebra/terms.js";
import { startsBelow } from "../paths/extrema.js";
import { along, type Line, lineFrom, lineRatio, varianceRate } from "../paths/lines.js";
import { BeyondSimulation, dependsOnPath, isDriver, outermost, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";
import { normalDensity } from "./normal.js";

const NO_LAW =
  "a hitting time has a built-in law only for one level, or for two on opposite sides, with nothing else of the path";

const NEVER = "the level may never be reached; assume a drift towards it, or a positive rate of discount";
const NO_LEVEL = "a_{\\langle\\rangle}";

/** The first time, named `time`, at which a line rises to a level. */
interface Passage {
  readonly time: string;
  readonly line: Line;
  readonly level: Expr;
}

/** The levels whose passage makes an inequality, or one of several, true. */
function levelsOf({ variable, body }: ExprOf<"hitting">, scope: Scope): Omit<Passage, "time">[] {
  const path = along(body, variable, scope);
  if (!path) throw new Undecided(NO_LAW);
  const event = solveEvent(path.e, path.variables, scope);
  return (event.kind === "or" ? event.terms : [event]).map((part) => {
    const inequality = part.kind === "compare" && (isLowerBound(part.op) || isUpperBound(part.op));
    const form = inequality ? linearIn(sub(part.left, part.right), path.variables, scope) : undefined;
    if (!inequality || !form) throw new Undecided(NO_LAW);
    const rising = scaled(form, num(isLowerBound(part.op) ? 1 : -1));
    const line = lineFrom(rising, path, scope);
    if (line.loadings.size === 0) throw new Undecided(NO_LAW);
    return { line, level: scope.simplify(neg(rising.constant)) };
  });
}

/** `e` with the path at the time of a passage put in. */
function atPassage(e: Expr, { time, line, level }: Passage, scope: Scope): Expr {
  const result = replaceOutermost(e, (node) => {
    if (!isDriver(node, scope.context) || !scope.isZero(sub(node.args[0], sym(time)))) return undefined;
    const loading = line.loadings.size === 1 ? line.loadings.get(node.name) : undefined;
    return loading && div(sub(level, mul(line.drift, sym(time))), loading);
  });
  if (dependsOnPath(result, scope.context)) throw new Undecided(NO_LAW);
  return result;
}

/** The expectation of a polynomial times an exponential in the time, from its Laplace transform. */
function fromTransform(term: Term, time: string, transform: (c: Expr) => Expr, scope: Scope): Expr {
  const { constant, rate } = growth(term, time, scope);
  const c = scope.ledger.fresh("c");
  let derivative = transform(sym(c));
  const parts = coefficients(term.linear, time, scope).map((coefficient, k) => {
    if (k > 0) derivative = neg(differentiate(derivative, c));
    return mul(coefficient, replace(derivative, c, neg(rate)));
  });
  return mul(term.constant, exp(constant), add(...parts));
}

const discriminant = ({ drift }: Line, variance: Expr, c: Expr): Expr => add(pow(drift, 2), mul(TWO, variance, c));

/** The value of `e` on the paths that never reach the level. */
function ifNever(e: Expr, time: string, scope: Scope): Expr {
  const decided = rewrite(e, (node) => {
    if (node.kind !== "compare" || !dependsOn(node, time) || !(infinitySign(node.left) || infinitySign(node.right)))
      return node;
    return ["=", "<=", ">="].includes(node.op) ? TRUE : FALSE;
  });
  const parts = termsOf(decided, new Set([time]), scope).map((term) => {
    const bounds = term.conditions.map((condition) => boundOn(time, condition, scope));
    if (term.conditions.some((condition) => condition.kind === "within")) return ZERO;
    if (!bounds.every((bound) => isInequality(bound) && scope.isPositive(pow(bound.slope, 2))))
      throw new Undecided(NO_LAW);
    if (bounds.some((bound) => isUpperBound(scope.isPositive(bound!.slope) ? bound!.op : MIRRORED[bound!.op])))
      return ZERO;
    if (!dependsOn(factorsOf(term), time)) return guarded(term.guards, factorsOf(term));
    const decays =
      term.opaque.every((factor) => !dependsOn(factor, time)) && scope.isPositive(neg(growth(term, time, scope).rate));
    if (decays) return ZERO;
    throw new Undecided(NEVER);
  });
  return add(...parts);
}

function firstPassage(e: Expr, passage: Passage, outer: Scope): Expr {
  const { time, line, level } = passage;
  outer.cite("the law of the time at which a Brownian motion with drift first reaches a level", "reflection");
  const scope = outer.binding(time, compare(sym(time), ">", ZERO));
  const variance = varianceRate(line, scope);
  const transform = (c: Expr): Expr =>
    exp(div(mul(level, sub(line.drift, sqrt(discriminant(line, variance, c)))), variance));
  const closed = ({ term, range }: Piece, inner: Scope): Expr | undefined => {
    const under = discriminant(line, variance, neg(growth(term, time, inner).rate));
    const finite = inner.holds(compare(under, term.linear.length > 0 ? ">" : ">=", ZERO));
    return finite && isNum(range.lower, 0) && infinitySign(range.upper)
      ? fromTransform(term, time, transform, inner)
      : undefined;
  };
  const t = sym(time);
  const weight = mul(div(level, t), normalDensity(level, mul(line.drift, t), mul(variance, t)));
  const value = atPassage(e, passage, scope);
  const reached = integrateOver(time, value, { lower: ZERO, upper: INFINITY, weight, closed }, outer);
  const never = (inner: Scope): Expr => {
    // A path that never reaches the level is not at it.
    const elsewhere = atPassage(e, { ...passage, level: sym(NO_LEVEL) }, scope);
    if (dependsOn(elsewhere, NO_LEVEL) && dependsOn(ifNever(elsewhere, time, inner.aside()), NO_LEVEL))
      throw new BeyondSimulation(NEVER);
    return mul(sub(ONE, exp(div(mul(TWO, line.drift, level), variance))), ifNever(value, time, inner));
  };
  return add(
    reached,
    scope.branch(compare(line.drift, ">=", ZERO), () => ZERO, never),
  );
}

/** The part of the expectation from the paths that leave the strip by `first`. */
function exitBy(e: Expr, first: Passage, second: Passage, outer: Scope): Expr {
  const factor = lineRatio(second.line, first.line, outer);
  if (!factor || !outer.isPositive(neg(factor))) throw new Undecided(NO_LAW);
  const { time, line, level } = first;
  const scope = outer.binding(time).binding(second.time, compare(sym(time), "<", sym(second.time)));
  const variance = varianceRate(line, scope);
  const depth = div(second.level, neg(factor));
  const width = add(level, depth);
  const transform = (c: Expr): Expr => {
    const spread = (length: Expr): Expr =>
      call("sinh", div(mul(length, sqrt(discriminant(line, variance, c))), variance));
    return div(mul(exp(div(mul(line.drift, level), variance)), spread(depth)), spread(width));
  };
  // With no drift and no discount the formula is 0/0; this is the start of its power series.
  const series = (c: Expr): Expr =>
    mul(div(depth, width), sub(ONE, div(mul(c, sub(pow(width, 2), pow(depth, 2))), mul(num(3), variance))));

  const parts = termsOf(atPassage(e, first, scope), new Set([time, second.time]), scope).map((term) => {
    if (!isSmooth(term) || dependsOn(factorsOf(term), second.time)) throw new Undecided(NO_LAW);
    const { rate } = growth(term, time, scope);
    const flat = scope.isZero(line.drift) && scope.isZero(rate);
    if (
      (flat && term.linear.length > 1) ||
      !scope.holds(compare(discriminant(line, variance, neg(rate)), ">=", ZERO))
    ) {
      throw new Undecided(NO_LAW);
    }
    return guarded(term.guards, fromTransform(term, time, flat ? series : transform, scope));
  });
  return add(...parts);
}

function overPassages(e: Expr, passages: readonly Passage[], scope: Scope): Expr {
  const open = passages.find(({ level }) => !scope.isPositive(level));
  if (open) {
    const others = passages.filter((passage) => passage !== open);
    const atOnce = (inner: Scope): Expr => overPassages(replace(e, open.time, ZERO), others, inner);
    return scope.branch(compare(open.level, ">", ZERO), (inner) => overPassages(e, passages, inner), atOnce);
  }
  const [first, second, third] = passages;
  if (!first)
    return replaceOutermost(e, (node) =>
      isDriver(node, scope.context) && scope.isZero(node.args[0]) ? ZERO : undefined,
    );
  if (!second) return firstPassage(e, first, scope);
  if (third) throw new Undecided(NO_LAW);
  scope.cite("the law of the exit of a Brownian motion with drift from a strip", "reflection");
  return add(exitBy(e, first, second, scope), exitBy(e, second, first, scope));
}

/** The expectation of an expression that sees the path only at hitting times. */
export function meanOverHittingTimes(e: Expr, scope: Scope): Expr {
  const hits = outermost(e, (node) => node.kind === "hitting") as ExprOf<"hitting">[];
  const level = hits.find(({ body }) => body.kind === "compare" && body.op === "=");
  if (level) {
    const body = level.body as ExprOf<"compare">;
    const reaching = (op: "<=" | ">=") => (inner: Scope) => {
      const from = replaceOutermost(e, (node) => (same(node, level) ? { ...level, body: { ...body, op } } : undefined));
      return meanOverHittingTimes(from, inner);
    };
    return scope.branch(startsBelow(body, level.variable, ZERO, scope), reaching(">="), reaching("<="));
  }
  const passages: Passage[] = [];
  const timeOf = ({ line, level }: Omit<Passage, "time">): Expr => {
    const known = passages.find((other) => {
      const factor = lineRatio(line, other.line, scope);
      return factor && scope.isPositive(factor) && scope.isZero(sub(level, mul(factor, other.level)));
    });
    if (!known) passages.push({ time: scope.ledger.fresh("t"), line, level });
    return sym((known ?? passages.at(-1)!).time);
  };
  const written = replaceOutermost(e, (node) => {
    if (node.kind !== "hitting") return undefined;
    const times = levelsOf(node, scope).map(timeOf);
    return times.length === 1 ? times[0] : call("min", ...times);
  });
  const value = overPassages(written, passages, scope);
  if (dependsOnPath(value, scope.context)) throw new Undecided(NO_LAW);
  return value;
}

/** The expectation of an expression that sees the path only through the extremum of a line over all time. */
export function meanOverAllTime(e: Expr, node: ExprOf<"extremum">, line: Line, scope: Scope): Expr {
  const sign = num(node.which === "max" ? 1 : -1);
  const rate = div(mul(num(-2), sign, line.drift), varianceRate(line, scope));
  const x = scope.ledger.fresh("x");
  const written = replaceOutermost(e, (part) => (same(part, node) ? mul(sign, sym(x)) : undefined));
  if (!scope.isZero(node.lower) || !scope.isPositive(rate) || dependsOnPath(written, scope.context)) {
    throw new Undecided("an extremum over all time has a built-in law only on its own, and against the drift");
  }
  scope.cite("the exponential law of a drifted Brownian motion's extremum over all time", "reflection");
  return integrateOver(
    x,
    mul(written, rate, exp(neg(mul(rate, sym(x))))),
    lebesgue(x, { lower: ZERO, upper: INFINITY }),
    scope,
  );
}
