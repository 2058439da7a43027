// Random things outside any expectation. The claim is then about every outcome.

import { and, apply, call, compare, infinitySign, integral, mul, ONE, sub, sym, ZERO } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Claim, Expr, ExprOf, Problem } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { contains, dependsOn, nodes, replace, rewrite } from "../../expr/traverse.js";
import { requirements } from "../../kernel/domain.js";
import { distinct } from "../../numeric/evaluate/shape.js";
import { type Variables, varies } from "../algebra/linear.js";
import { isPiecewise } from "../algebra/piecewise.js";
import { inside } from "../algebra/ranges.js";
import { ancestry, lawOf } from "../laws/variables.js";
import { isWiener } from "../paths/integrals.js";
import { isCoordinate, timesOf } from "../paths/times.js";
import { dependsOnPath, isCopy, isDriver, outermost, replaceOutermost, sampleName } from "../randomness.js";
import type { Scope } from "../scope.js";
import { inFreeSymbols } from "./pathwise.js";
import { isRefuted } from "./refutations.js";
import { attainedFacts, isUnsolved, orderFacts, stateFacts } from "./states.js";

const UNKNOWN_TIES = "it is not known how the random quantities in this step bound each other";

/** Whether a node could tell a Brownian path from a smooth one that stays close to it. */
function isFineGrained(node: Expr, scope: Scope): boolean {
  if (!dependsOnPath(node, scope.context)) return false;
  if (node.kind === "stieltjes") return !isWiener(node, scope) || contains(node.body, isPiecewise);
  if (node.kind === "compare") return node.op === "=" || node.op === "!=";
  if (node.kind === "apply") return scope.context.dynamics.has(node.name);
  if (node.kind === "sum" || node.kind === "product" || node.kind === "extremum") return infinitySign(node.upper) !== 0;
  return "variable" in node && node.kind !== "integral";
}

function byParts(e: Expr, scope: Scope): Expr {
  return rewrite(e, (node) => {
    if (!isWiener(node, scope)) return node;
    const { variable: s, body, upper, integrator } = node;
    const rest = integral(mul(differentiate(body, s), integrator), s, ZERO, upper);
    return sub(replace(mul(body, integrator), s, upper), rest);
  });
}

/** With each driver as an arbitrary function that starts at 0. */
function onAnyPath(e: Expr, scope: Scope): Expr {
  return rewrite(e, (node) => (isDriver(node, scope.context) ? sub(node, apply(node.name, ZERO)) : node));
}

/** With each driver as a multiple of the time, so that a line has its extrema at its ends. */
function onStraightPath(e: Expr, scope: Scope): Expr {
  return replaceOutermost(e, (node) => {
    if (isDriver(node, scope.context))
      return mul(sym(`\\text{slope of } ${node.name}`), onStraightPath(node.args[0], scope));
    if (node.kind !== "extremum" || !isCoordinate(node, scope)) return undefined;
    return onStraightPath(
      call(node.which, ...timesOf(node).map((time) => replace(node.body, node.variable, time))),
      scope,
    );
  });
}

/** The declared variables take any values in their supports. */
function freeVariables(all: Expr, scope: Scope): void {
  for (const name of ancestry(all, scope)) {
    for (const fact of inside(sym(name), lawOf(name, scope), true)) scope.imply(fact);
  }
}

function hasRestrictedCopies(all: Expr, scope: Scope): boolean {
  const { context } = scope;
  return nodes(all).some(
    (node) => isCopy(node, context) && inside(node, lawOf(sampleName(node.name, context)!, scope)).length > 0,
  );
}

/** The outcomes on which all members of a sequence are equal. Each has others of positive probability close to it. */
function withEqualCopies(problem: Problem, scope: Scope): Problem | undefined {
  const { context } = scope;
  const facts: Expr[] = [];
  const put = (e: Expr): Expr =>
    replaceOutermost(e, (node) => {
      if (!isCopy(node, context)) return undefined;
      const name = sampleName(node.name, context)!;
      facts.push(...inside(sym(name), lawOf(name, scope), true));
      return sym(name);
    });
  const all = and(problem.lhs, problem.rhs, ...problem.facts);
  const isUnsteady = (node: Expr): boolean => infinitySign(node) !== 0 || (isPiecewise(node) && node.kind !== "call");
  if (problem.relation !== "=" || contains(all, isUnsteady)) return undefined;
  const [lhs, rhs, ...stated] = [problem.lhs, problem.rhs, ...problem.facts].map(put);
  const isVarying = facts.some((fact) => [..."ijknm"].some((index) => dependsOn(fact, index)));
  return isVarying ? undefined : { lhs: lhs!, relation: "=", rhs: rhs!, facts: [...stated, ...distinct(facts)] };
}

/** An equation between random quantities is meant almost surely, so the edges of its events are left out. */
function offEdges({ lhs, rhs, facts }: Problem, continuous: Variables, scope: Scope): Expr[] {
  const comparisons = outermost(and(lhs, rhs), (node) => node.kind === "compare" || "variable" in node);
  const isExact = (node: Expr): boolean => node.kind === "compare" && node.op === "=" && varies(node, continuous);
  if (contains(and(lhs, rhs, ...facts), isExact)) return [];
  return comparisons.flatMap((edge) => {
    // A kink or a jump may put a positive probability on the edge.
    if (edge.kind !== "compare" || !varies(edge, continuous) || contains(edge, mayBeFlat)) return [];
    const isNowhere = requirements(edge, scope.ledger.kernel).some((needed) => scope.holds(needed) === false);
    return isNowhere || scope.isZero(sub(edge.left, edge.right)) ? [] : [{ ...edge, op: "!=" }];
  });
}

const mayBeFlat = (node: Expr): boolean =>
  isPiecewise(node) ||
  node.kind === "apply" ||
  (node.kind === "call" && (node.name === "floor" || node.name === "ceil"));

/** The normalised claim for every outcome that meets the `assumed` conditions. */
export function forEveryOutcome(claim: Claim, assumed: readonly Expr[], scope: Scope): Problem[] {
  const parts = [claim.lhs, claim.rhs, ...assumed];
  const all: Expr = { kind: "and", terms: parts };
  const problem = ([lhs, rhs, ...conditions]: readonly Expr[], facts: readonly Expr[] = []): Problem => ({
    lhs: lhs!,
    relation: claim.relation,
    rhs: rhs!,
    facts: [...facts, ...conditions],
  });
  freeVariables(all, scope);
  scope.cite("reading the step as a claim about almost every outcome");

  const unsolved = distinct(nodes(all).filter((node) => isUnsolved(node, scope))) as ExprOf<"apply">[];
  const [states, attained] = [stateFacts, attainedFacts].map((facts) =>
    unsolved.flatMap((value) => facts(value, scope)),
  );
  states!.push(...orderFacts(unsolved, scope));
  const freed = inFreeSymbols([...parts, ...states!, ...attained!], scope);
  const known = parts.length + states!.length;
  const direct = freed && {
    ...problem(freed.expressions.slice(0, known), freed.facts),
    ...(attained!.length > 0 && { attained: freed.expressions.slice(known) }),
  };
  // What holds for more outcomes than there are holds; only a counterexample has to be a real outcome.
  if (direct?.relation === "=" && scope.given(...direct.facts).isZero(sub(direct.lhs, direct.rhs))) return [direct];
  if (hasRestrictedCopies(all, scope)) {
    const steady = direct && freed.faithful ? withEqualCopies(direct, scope) : undefined;
    if (!steady || !isRefuted(steady)) throw new Undecided(UNKNOWN_TIES);
    return [steady];
  }
  if (direct && freed.faithful) {
    const variables = ancestry(all, scope).filter((name) => !lawOf(name, scope).discrete);
    return [
      { ...direct, facts: [...direct.facts, ...offEdges(direct, new Set([...variables, ...freed.continuous]), scope)] },
    ];
  }
  if (contains(all, (node) => isFineGrained(node, scope))) throw new Undecided(UNKNOWN_TIES);
  // A smooth path can keep one sign and so make the sides tie, which almost no Brownian path does.
  const seesSigns = (node: Expr): boolean =>
    node.kind === "integral" && contains(node.body, (part) => isPiecewise(part) && dependsOnPath(part, scope.context));
  if (!["=", "<=", ">="].includes(claim.relation) && contains(all, seesSigns)) throw new Undecided(UNKNOWN_TIES);
  scope.cite("the support theorem (a Brownian motion comes close to any smooth path from 0)");
  // Straight paths go first: a counterexample among them is cheap to find and easy to read.
  const drivers = new Set(nodes(all).flatMap((node) => (isDriver(node, scope.context) ? [node.name] : [])));
  const astir = [...drivers].map((driver) => compare(apply(driver, ONE), "!=", ZERO));
  return [onStraightPath, onAnyPath].map((on) =>
    problem([...parts, ...astir].map((part) => on(byParts(part, scope), scope))),
  );
}
