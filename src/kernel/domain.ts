// Side conditions: that an expression is defined, continuous, or convergent. Each throws Undecided if not shown.
import { compare, infinitySign, or, sym, ZERO } from "../expr/build.js";
import type { Comparison, Expr, ExprOf } from "../expr/expr.js";
import { mathFunction } from "../expr/functions.js";
import { attempt, Undecided } from "../expr/limits.js";
import { children, contains, dependsOn, nodes } from "../expr/traverse.js";
import { writtenOut } from "./binders.js";
import { closure, negation } from "./conditions.js";
import { requireIntegrableAt } from "./ends.js";
import { between, branchFacts, direction, enter } from "./enter.js";
import type { Fraction } from "./form.js";
import { atomsOf, constantValue, ofAtom, vanishes, whole } from "./polynomial.js";
import type { Scope } from "./scope.js";
import { NIL } from "./sign.js";

export interface Demand {
  /** No pole at all, isolated or not, in what depends on these: it is locally bounded in them. */
  readonly bounded?: readonly string[];
  /** And no jump. */
  readonly continuous?: boolean;
  /** A pole at whole values of integer symbols is not isolated. */
  readonly exact?: boolean;
}

export function requireTrue(condition: Expr, scope: Scope, what: string): void {
  if (scope.decide(condition) !== true) throw new Undecided(`${what} is not established`);
}

/** Defined wherever the facts hold, apart from isolated poles. */
export function requireDefined(e: Expr, scope: Scope, demand: Demand = {}): void {
  const varies = (part: Expr): boolean => demand.bounded?.some((name) => dependsOn(part, name)) ?? false;
  const inner = (part: Expr): void => requireDefined(part, scope, demand);
  switch (e.kind) {
    case "const":
      if (e.name === "infinity") throw new Undecided("infinity is not a number");
      return;
    case "num":
    case "sym":
    case "add":
    case "mul":
    case "apply":
    case "and":
    case "or":
    case "not":
    case "integer":
      children(e).forEach(inner);
      return;
    case "compare":
      [e.left, e.right].filter((side) => !infinitySign(side)).forEach(inner);
      return;
    case "indicator":
      inner(e.condition);
      if (demand.continuous && varies(e) && scope.decide(e.condition) === undefined)
        throw new Undecided("an indicator may jump");
      return;
    case "pow":
      children(e).forEach(inner);
      requirePower(e, scope, demand, varies(e.base));
      if (demand.continuous && varies(e.exponent) && !isSigned(e.exponent, ">", scope)) requireBase(e.base, scope);
      return;
    case "call":
      requireCall(e, scope, demand, varies(e));
      for (const part of demand.continuous && e.name === "exp" && varies(e) ? nodes(e) : [])
        if (part.kind === "call" && part.name === "ln" && !varies(part)) requireBase(part.args[0]!, scope);
      return;
    case "cases":
      requireCases(e, scope, demand, varies);
      return;
    case "integral":
    case "sum":
    case "product":
      requireConvergent(e, scope, varies(e) ? demand : { exact: demand.exact ?? false });
      return;
    default:
      throw new Undecided(`the kernel cannot evaluate this ${e.kind}`);
  }
}

export function isDefined(e: Expr, scope: Scope, demand: Demand = {}): boolean {
  return (
    attempt(() => {
      requireDefined(e, scope, demand);
      return true;
    }) ?? false
  );
}

function requireNonzero(e: Expr, scope: Scope, demand: Demand, varies: boolean): void {
  const inner = (part: Expr): void =>
    requireNonzero(part, scope, demand, varies && demand.bounded!.some((name) => dependsOn(part, name)));
  if (e.kind === "mul") {
    e.factors.forEach(inner);
    return;
  }
  if (e.kind === "pow" || (e.kind === "call" && e.name === "abs")) {
    inner(children(e)[0]!);
    return;
  }
  const f = scope.normal(e);
  if (vanishes(f)) throw new Undecided("a division by zero");
  // An analytic function that is not 0 vanishes only at isolated points.
  const mayVanishWidely = (part: Fraction): boolean =>
    atomsOf(part).some((atom) => atom.piecewise) ||
    (demand.exact === true &&
      atomsOf(part).every((atom) => [...atom.free].every((name) => scope.isInteger(scope.normal(sym(name))))));
  const pieces = (): Fraction[] => {
    const { common, factors } = scope.field.factored(whole(f.top), false);
    return [...common.powers.map(([atom]) => ofAtom(atom)), ...[...factors.keys()].map(({ poly }) => whole(poly))];
  };
  const risky = varies ? [f] : demand.exact ? pieces().filter(mayVanishWidely) : [f].filter(mayVanishWidely);
  if (risky.some((part) => scope.signOf(part) & NIL)) throw new Undecided("a denominator may vanish");
}

const isSigned = (e: Expr, op: Comparison, scope: Scope): boolean => scope.decide(compare(e, op, ZERO)) === true;

/** 0^y jumps at y = 0, whether it is written so or as exp(y ln 0). */
const requireBase = (base: Expr, scope: Scope): void =>
  requireTrue(compare(base, "!=", ZERO), scope, "that the base of a power is not 0");

function requirePower({ base, exponent }: ExprOf<"pow">, scope: Scope, demand: Demand, varies: boolean): void {
  const power = scope.field.cancelled(scope.normal(exponent));
  const q = constantValue(power);
  const anyBase = q ? q.d % 2n === 1n : scope.isInteger(power);
  if (!anyBase) requireTrue(compare(base, ">=", ZERO), scope, "the sign under a root or power");
  const allowsZero = q ? q.n >= 0n : isSigned(exponent, anyBase ? ">=" : ">", scope);
  if (!allowsZero) requireNonzero(base, scope, demand, varies);
}

function requireCall(e: ExprOf<"call">, scope: Scope, demand: Demand, varies: boolean): void {
  const { definition, domain, continuous } = mathFunction(e.name);
  const x = e.args[0]!;
  for (const arg of e.args) requireDefined(arg, scope, demand);
  if (["abs", "max", "min", "positivePart"].includes(e.name)) return;
  if (definition) {
    requireDefined(definition(...e.args), scope, demand);
    return;
  }
  if (e.name === "ln") {
    if (x.kind !== "call" || x.name !== "abs") requireTrue(compare(x, ">=", ZERO), scope, "the sign under a logarithm");
    requireNonzero(x, scope, demand, varies);
    return;
  }
  if (domain) requireTrue(domain(...e.args), scope, `the domain of ${e.name}`);
  const onPoles = e.name !== "floor" && scope.isInteger(scope.normal(x));
  if (continuous && (varies || onPoles)) requireTrue(continuous(x), scope, `the continuity of ${e.name}`);
}

function requireCases(e: ExprOf<"cases">, scope: Scope, demand: Demand, varies: (part: Expr) => boolean): void {
  for (const [i, condition] of e.conditions.entries()) {
    const reached = scope.with(...e.conditions.slice(0, i).map(negation));
    requireDefined(condition, reached, demand);
    const holds = reached.decide(condition);
    if (holds === undefined && demand.continuous && varies(condition)) throw new Undecided("a case may jump");
    // A branch must stay bounded up to its boundary.
    const facts = branchFacts(e, i).map((fact) => (varies(fact) ? closure(fact) : fact));
    if (holds !== false) requireDefined(e.values[i]!, scope.with(...facts), demand);
    if (holds) return;
  }
  requireTrue(or(...e.conditions), scope, "that the cases cover everything");
}

/** Convergence is taken for granted where an arbitrary function decides it. */
export const hasArbitraryFunction = (e: ExprOf<"integral" | "sum" | "product">): boolean =>
  contains(e.body, (node) => node.kind === "apply" && dependsOn(node, e.variable));

function requireConvergent(written: ExprOf<"integral" | "sum" | "product">, scope: Scope, demand: Demand): void {
  for (const end of [written.lower, written.upper]) if (!infinitySign(end)) requireDefined(end, scope, demand);
  const terms = writtenOut(written, scope);
  if (terms) {
    for (const part of terms) requireDefined(part, scope, demand);
    return;
  }
  const [e, closed] = enter(written, scope, true);
  const { variable } = e;
  const ends = [e.lower, e.upper];
  const bounded: Demand = { exact: demand.exact ?? false, bounded: [...(demand.bounded ?? []), variable] };
  const way = direction(e, scope);
  let singular = ends.filter((end) => infinitySign(end));

  if (e.kind !== "integral") requireDefined(e.body, closed, { ...demand, exact: true });
  else if (demand.bounded || way === 0) requireDefined(e.body, closed, bounded);
  else {
    const open = between(variable, e, scope);
    const reaches = (end: Expr): boolean => {
      const facts = open.map((fact) =>
        fact.kind === "compare" && [fact.left, fact.right].includes(end) ? closure(fact) : fact,
      );
      return isDefined(e.body, scope.with(...facts), bounded);
    };
    if (!isDefined(e.body, closed, bounded)) {
      requireDefined(e.body, scope.with(...open), bounded);
      singular = ends.filter((end) => infinitySign(end) || !reaches(end));
    }
  }
  if (singular.length > 0 && e.kind === "product") throw new Undecided("an infinite product");
  const body = singular.length > 0 && !hasArbitraryFunction(e) ? enter(e, scope)[1].simplified(e.body) : undefined;
  for (const to of body ? singular : []) {
    const from = (to === e.lower) === way > 0 ? 1 : -1;
    requireIntegrableAt(body!, { variable, to, from }, scope);
  }
}

/** The inequalities that `e` needs of its free symbols in order to be defined. */
export function requirements(e: Expr, scope: Scope): Expr[] {
  if ("variable" in e) return e.kind === "derivative" || e.kind === "antiderivative" ? requirements(e.body, scope) : [];
  // A case, or a factor beside an indicator, is needed only where its condition holds.
  const hasIndicator = (part: Expr): boolean => contains(part, (node) => node.kind === "indicator");
  if (e.kind === "cases" || (e.kind === "mul" && e.factors.some(hasIndicator))) return [];
  const inner = children(e).flatMap((child) => requirements(child, scope));
  if (e.kind === "pow") {
    const q = attempt(() => constantValue(scope.normal(e.exponent)));
    return q && q.d % 2n === 0n ? [...inner, compare(e.base, ">=", ZERO)] : inner;
  }
  const domain = e.kind === "call" ? mathFunction(e.name).domain?.(...e.args) : undefined;
  return domain ? [...inner, domain] : inner;
}
