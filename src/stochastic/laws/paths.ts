// Expectations over the paths. Integrals and sums along a path are taken outside first.
import {
  add,
  apply,
  call,
  compare,
  infinitySign,
  integral,
  isNum,
  mul,
  ONE,
  pow,
  sqrt,
  sym,
  ZERO,
} from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { contains, dependsOn, replace } from "../../expr/traverse.js";
import { guarded } from "../algebra/conditions.js";
import { varies } from "../algebra/linear.js";
import { coefficients, isSmooth, termsOf } from "../algebra/terms.js";
import { hasHitting } from "../paths/extrema.js";
import { isWiener } from "../paths/integrals.js";
import { along, lineOf, moves } from "../paths/lines.js";
import { inOrder, isCoordinate, timesOf } from "../paths/times.js";
import { BeyondSimulation, dependsOnPath, isCopy, isDriver, outermost, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";
import { meanOverCoordinates } from "./brownian.js";
import { requireIntegrable } from "./integrable.js";
import { meanOverAllTime, meanOverHittingTimes } from "./passage.js";
import { meanOverCopies } from "./samples.js";

type Aggregate = ExprOf<"integral" | "sum" | "stieltjes">;
type Mean = (e: Expr, scope: Scope) => Expr;

const NO_LAW = "no law is built in for this function of an integral or a sum along a path";
const BOUNDED: ReadonlySet<string> = new Set(["sin", "cos", "Phi", "tanh", "arctan"]);

/** A binder that runs along a path or a random sequence, and is no coordinate. */
function runsAlong(e: Expr, scope: Scope): boolean {
  if (!("variable" in e) || isCoordinate(e, scope)) return false;
  if (e.kind === "stieltjes" || moves(e.body, e.variable, scope)) return true;
  return contains(e.body, (node) => isCopy(node, scope.context) && dependsOn(node, e.variable));
}

/** The node with a variable that nothing else uses, and what holds for that variable. */
function opened(node: Aggregate, scope: Scope): { s: string; body: Expr; inner: Scope } {
  const s = scope.ledger.fresh(node.kind === "sum" ? "k" : "s");
  const { lower, upper } = node;
  const op = node.kind === "sum" ? "<=" : "<";
  const outer = node.kind === "sum" || infinitySign(upper) ? scope : inOrder(lower, upper, scope);
  if (node.kind !== "sum" && outer.holds(compare(lower, ">", upper)))
    throw new Undecided("a time integral runs backwards");
  const range = [compare(lower, op, sym(s)), ...(infinitySign(upper) ? [] : [compare(sym(s), op, upper)])];
  const facts: Expr[] = node.kind === "sum" ? [...range, { kind: "integer", of: sym(s) }] : range;
  return { s, body: replace(node.body, node.variable, sym(s)), inner: outer.binding(s, ...facts) };
}

function swapped(
  node: ExprOf<"integral" | "sum">,
  factor: Expr,
  past: Expr | undefined,
  mean: Mean,
  scope: Scope,
): Expr {
  const { lower, upper } = node;
  const straddles = past && scope.holds(compare(lower, "<", past)) && scope.holds(compare(past, "<", upper));
  if (node.kind === "integral" && straddles) {
    const halves = [
      { ...node, upper: past },
      { ...node, lower: past },
    ];
    return add(...halves.map((half) => swapped(half, factor, past, mean, scope)));
  }
  const { s, body, inner } = opened(node, scope);
  if (node.kind === "integral") scope.cite("Fubini's theorem");
  const value = mean(mul(factor, body), inner);
  // A mean of 0 converges whatever it is the mean of.
  if (inner.aside().isZero(value))
    requireIntegrable(() => sqrt(mean(pow(body, 2), inner.aside())), { ...node, variable: s, body }, scope);
  return { ...node, variable: s, body: value };
}

/** An integrand that grows no faster than an exponential of the drivers has a square-integrable Itô integral. */
function requireMartingale({ variable, body, lower }: ExprOf<"stieltjes">, scope: Scope): void {
  const path = along(body, variable, scope);
  const fixed = path ? outermost(path.e, (node) => isCoordinate(node, scope)).flatMap(timesOf) : [];
  if (fixed.some((time) => !scope.holds(compare(time, "<=", lower))))
    throw new BeyondSimulation("the integrand of this Itô integral may look into the future");
  const drivers = new Set(path?.drivers.keys());
  const isTame = (factor: Expr): boolean =>
    !varies(factor, drivers) || (factor.kind === "call" && BOUNDED.has(factor.name));
  const tame = path && termsOf(path.e, drivers, scope).every((term) => term.opaque.every(isTame));
  if (!tame) throw new Undecided("this Itô integral is not known to be a martingale");
}

/** The expectation of an Itô integral times `factor`, which is constant or linear in other such integrals. */
function isometry(node: ExprOf<"stieltjes">, factor: Expr, mean: Mean, scope: Scope): Expr {
  const isIntegral = (e: Expr): boolean => e.kind === "stieltjes" || isDriver(e, scope.context);
  const [other] = outermost(factor, isIntegral);
  if (!other) {
    if (dependsOnPath(factor, scope.context)) throw new Undecided(NO_LAW);
    return ZERO;
  }
  const [constant, slope = ZERO, higher] = powersOf(other, factor, scope);
  if (higher || dependsOnPath(slope, scope.context)) throw new Undecided(NO_LAW);
  const second: ExprOf<"stieltjes"> = isDriver(other, scope.context)
    ? { ...node, body: ONE, integrator: apply(other.name, sym(node.variable)), lower: ZERO, upper: other.args[0] }
    : (other as ExprOf<"stieltjes">);
  const rest = isometry(node, constant!, mean, scope);
  if (!same(replace(second.integrator, second.variable, sym(node.variable)), node.integrator)) return rest;

  if (!isWiener(second, scope)) requireMartingale(second, scope);
  scope.cite("Itô's isometry", "Itô's rule");
  const { s, body, inner } = opened(node, scope);
  const product = mean(mul(body, replace(second.body, second.variable, sym(s))), inner);
  const [lower, upper] = [
    scope.simplify(call("max", node.lower, second.lower)),
    scope.simplify(call("min", node.upper, second.upper)),
  ];
  return add(
    rest,
    mul(
      slope,
      scope.branch(
        compare(lower, "<", upper),
        () => integral(product, s, lower, upper),
        () => ZERO,
      ),
    ),
  );
}

/** The coefficients of `e` as a polynomial in `node`, constant first. */
function powersOf(node: Expr, e: Expr, scope: Scope): Expr[] {
  const x = scope.ledger.fresh("I");
  const abstract = replaceOutermost(e, (part) => (same(part, node) ? sym(x) : "variable" in part ? part : undefined));
  if (!dependsOn(abstract, x)) throw new Undecided(NO_LAW);
  const sums: Expr[] = [ZERO];
  for (const term of termsOf(abstract, new Set([x]), scope)) {
    if (!isSmooth(term) || !isNum(term.exponent, 0)) throw new Undecided(NO_LAW);
    coefficients(term.linear, x, scope).forEach((c, k) => {
      sums[k] = add(sums[k] ?? ZERO, guarded(term.guards, mul(term.constant, c)));
    });
  }
  return sums;
}

function itoMean(node: ExprOf<"stieltjes">, factor: Expr, past: Expr | undefined, mean: Mean, scope: Scope): Expr {
  requireMartingale(node, scope);
  const { s, body, inner } = opened(node, scope.aside());
  requireIntegrable(() => mean(pow(body, 2), inner), { ...node, variable: s, body }, scope);
  scope.cite("the martingale property of Itô integrals", "Itô's rule");
  if (!past) return isometry(node, factor, mean, scope);
  if (dependsOnPath(factor, scope.context)) throw new Undecided(NO_LAW);
  const stopped = (inner: Scope): Expr =>
    inner.branch(
      compare(past, "<=", node.upper),
      () => ({ ...node, upper: past }),
      () => node,
    );
  return mul(
    factor,
    scope.branch(compare(past, "<=", node.lower), () => ZERO, stopped),
  );
}

function byPowers(node: Expr, e: Expr, past: Expr | undefined, mean: Mean, scope: Scope): Expr {
  const known = node.kind === "integral" || node.kind === "sum" || node.kind === "stieltjes";
  if (!known || dependsOnPath(add(node.lower, node.upper), scope.context)) throw new Undecided(NO_LAW);
  const parts = powersOf(node, e, scope).map((coefficient, k) => {
    if (k === 0 || isNum(coefficient, 0)) return mean(coefficient, scope);
    const factor = mul(coefficient, pow(node, k - 1));
    return node.kind === "stieltjes"
      ? itoMean(node, factor, past, mean, scope)
      : swapped(node, factor, past, mean, scope);
  });
  return add(...parts);
}

/** Takes a time integral or a sum outside, whatever kind of process it runs along. */
export function meanOverAggregate(e: Expr, past: Expr | undefined, scope: Scope, mean: Mean): Expr | undefined {
  const node = outermost(e, (part) => "variable" in part || part.kind === "expect").find(
    (part) =>
      (part.kind === "integral" || part.kind === "sum") &&
      runsAlong(part, scope) &&
      !dependsOnPath(part.upper, scope.context),
  );
  return node && byPowers(node, e, past, mean, scope);
}

/** The expectation of a normalised expression over the drivers and random sequences, given the past up to `past`. */
export function meanOverPaths(e: Expr, past: Expr | undefined, scope: Scope, mean: Mean): Expr {
  if (hasHitting(e)) {
    if (past) throw new Undecided("no law is built in for a hitting time given the past");
    return meanOverCopies(meanOverHittingTimes(e, scope), scope);
  }
  const [node] = outermost(e, (part) => isCoordinate(part, scope) || runsAlong(part, scope)).filter((part) =>
    runsAlong(part, scope),
  );
  if (node) return byPowers(node, e, past, mean, scope);
  if (!dependsOnPath(e, scope.context)) return meanOverCopies(e, scope);
  const [endless] = outermost(
    e,
    (part) => part.kind === "extremum" && isCoordinate(part, scope) && infinitySign(part.upper) > 0,
  );
  if (endless?.kind === "extremum" && !past)
    return meanOverAllTime(e, endless, lineOf(endless.body, endless.variable, scope)!, scope);
  return meanOverCopies(meanOverCoordinates(e, past, scope), scope);
}
