// A goal is a Problem on its way to being proved. These are the only ways to change or close one.
import { and, compare, indicator, or, pow, sub } from "../expr/build.js";
import { differentiate } from "../expr/differentiate.js";
import type { Expr, ExprOf, Problem } from "../expr/expr.js";
import { attempt, type Budget, Undecided } from "../expr/limits.js";
import { children, contains, dependsOn, freeSymbols, mapChildren, nodes } from "../expr/traverse.js";
import { isNil } from "./binders.js";
import { conjuncts } from "./conditions.js";
import { isDefined, requireDefined, requirements } from "./domain.js";
import { descend, nearby } from "./enter.js";
import { FactScope } from "./facts.js";
import { Field } from "./field.js";
import type { Scope } from "./scope.js";
import { comparisonFor, SIGN_OF } from "./sign.js";

/** `scope` holds what has been worked out from the facts, which moves leave alone. */
export interface Goal extends Problem {
  readonly scope: Scope;
}

/** The facts that share a symbol with the sides, directly or through each other. */
function relevantFacts({ lhs, rhs, facts }: Problem): Expr[] {
  const functionsOf = (e: Expr): string[] => nodes(e).flatMap((node) => (node.kind === "apply" ? [node.name] : []));
  const namesOf = (e: Expr): string[] => [...freeSymbols(e), ...functionsOf(e)];
  const names = new Set([lhs, rhs].flatMap(namesOf));
  const all = facts.flatMap(conjuncts).map((fact) => ({ fact, mentioned: namesOf(fact) }));
  const kept = new Set<Expr>();
  for (let size = -1; size < kept.size; ) {
    size = kept.size;
    for (const { fact, mentioned } of all) {
      if (!mentioned.some((name) => names.has(name))) continue;
      kept.add(fact);
      for (const name of mentioned) names.add(name);
    }
  }
  return all.map(({ fact }) => fact).filter((fact) => kept.has(fact));
}

/** Cases such as x < 0 and x > 0 leave a point out. It does not count, as a pole would not. */
function coveredPoints(side: Expr, scope: Scope): Expr[] {
  if (side.kind !== "cases") return [];
  const covered = or(...side.conditions);
  const edges = side.conditions
    .flatMap(conjuncts)
    .flatMap((part) => (part.kind === "compare" && ["<", ">"].includes(part.op) ? [part] : []));
  const isThin = (edge: ExprOf<"compare">): boolean =>
    isDefined(pow(sub(edge.left, edge.right), -1), scope, { exact: true });
  if (scope.decide(covered) !== undefined || !edges.every(isThin)) return [];
  return scope.with(...edges.map((edge) => compare(edge.left, "!=", edge.right))).decide(covered) ? [covered] : [];
}

/** Adds to the facts the domain that both sides share: where neither is defined, nothing is claimed. */
export function goalOf(problem: Problem, budget: Budget): Goal {
  const stated = relevantFacts(problem);
  const base = new FactScope(new Field(budget), stated);
  const unmet = (e: Expr, scope: Scope): Expr[] =>
    requirements(e, base).filter((condition) => scope.decide(condition) !== true);
  const implied = stated.flatMap((fact) => (fact.kind === "compare" ? unmet(fact, base) : []));
  const scope = implied.length > 0 ? base.instead([...stated, ...implied]) : base;
  const [left, right] = [unmet(problem.lhs, scope), unmet(problem.rhs, scope)];
  const covers = (these: Expr[], those: Expr[]): boolean => scope.with(...these).decide(and(...those)) === true;
  const shared =
    left.length > 0 && right.length > 0 && covers(left, right) && covers(right, left) ? [...left, ...right] : [];
  const gaps = [problem.lhs, problem.rhs].flatMap((side) => coveredPoints(side, scope));
  const known = { facts: [...stated, ...implied, ...shared, ...gaps], scope: scope.with(...shared, ...gaps) };
  const { lhs, relation, rhs } = problem;
  if (relation !== "=>" && relation !== "<=>")
    return { lhs, relation: relation === "approx" ? "=" : relation, rhs, ...known };
  return { lhs: indicator(lhs), relation: relation === "=>" ? "<=" : "=", rhs: indicator(rhs), ...known };
}

/** The node at a path, and the scope there. Bound variables on the way may have been renamed. */
export function focus(goal: Goal, at: readonly number[]): { node: Expr; scope: Scope; plug: (node: Expr) => Goal } {
  const [side, ...path] = at;
  if (side !== 0 && side !== 1) throw new Undecided("a move names no side");
  let [node, scope] = [side === 0 ? goal.lhs : goal.rhs, goal.scope];
  let plug = (e: Expr): Goal => (side === 0 ? { ...goal, lhs: e } : { ...goal, rhs: e });
  for (const index of path) {
    if (!children(node)[index]) throw new Undecided("a move names no node");
    const [[parent, inner], outer] = [descend(node, index, scope), plug];
    plug = (e) => {
      let position = 0;
      return outer(mapChildren(parent, (child) => (position++ === index ? e : child)));
    };
    [node, scope] = [children(parent)[index]!, inner];
  }
  return { node, scope, plug };
}

/** Antiderivatives agree up to a constant, so continuous sides with equal derivatives are equal. */
export function differentiateSides(goal: Goal): Goal {
  const variables = new Set(
    [goal.lhs, goal.rhs]
      .flatMap((side) => nodes(side))
      .flatMap((node) => (node.kind === "antiderivative" ? [node.variable] : [])),
  );
  const [x] = variables;
  if (x === undefined || variables.size > 1 || goal.relation !== "=")
    throw new Undecided("there is no antiderivative in one variable");
  const scope = nearby(x, goal.scope);
  const isIndefinite = (e: Expr): boolean => contains(e, (node) => node.kind === "antiderivative");
  const slope = (e: Expr): Expr => {
    if (e.kind === "antiderivative" && !isIndefinite(e.body)) return e.body;
    if (e.kind === "add") return { ...e, terms: e.terms.map(slope) };
    const varying = e.kind === "mul" ? e.factors.filter((factor) => dependsOn(factor, x)) : [];
    if (e.kind === "mul" && varying.length === 1)
      return mapChildren(e, (factor) => (factor === varying[0] ? slope(factor) : factor));
    const jumps = (node: Expr): boolean =>
      "variable" in node ||
      node.kind === "cases" ||
      node.kind === "indicator" ||
      (node.kind === "call" && node.name === "sign");
    if (contains(e, (node) => jumps(node) && dependsOn(node, x))) throw new Undecided("a side may not be continuous");
    requireDefined(e, scope);
    return differentiate(e, x);
  };
  return { ...goal, lhs: slope(goal.lhs), rhs: slope(goal.rhs) };
}

/** Whether the sides are defined and stand in the relation. If not, the conditions that were left undecided. */
export function settle({ lhs, relation, rhs, facts, scope }: Goal): { holds: boolean; undecided: Expr[] } {
  const undecided: Expr[] = [];
  const plain = scope.afresh({ undecided });
  const difference = sub(lhs, rhs);
  const formal = contains(difference, (node) => "variable" in node)
    ? scope.afresh({ undecided, comparing: true })
    : plain;
  const agrees = attempt(() =>
    relation === "=" ? isNil(formal.settled(difference), formal) : formal.decide(compare(lhs, relation as "<", rhs)),
  );
  const holds = Boolean(agrees) && isDefined({ kind: "add", terms: [lhs, rhs] }, plain);
  // Running out of work above would have looked like "not known".
  scope.field.budget.spend(0);
  const free = new Set([lhs, rhs, ...facts].flatMap((e) => [...freeSymbols(e)]));
  return {
    holds,
    undecided: undecided.filter((condition) => [...freeSymbols(condition)].every((name) => free.has(name))),
  };
}

/** The goal where a condition holds, and where it fails; `undefined` for a case that cannot arise. */
export function branches(goal: Goal, condition: Expr): (Goal | undefined)[] {
  if (condition.kind !== "compare") throw new Undecided("only a comparison can be split on");
  requireDefined(condition, goal.scope);
  const possible = goal.scope.signOf(goal.scope.normal(sub(condition.left, condition.right)));
  return [SIGN_OF[condition.op], ~SIGN_OF[condition.op]].map((signs) => {
    const op = comparisonFor(possible & signs);
    if (!op) return undefined;
    const facts = [...goal.facts, { ...condition, op }];
    const scope = goal.scope.with(facts.at(-1)!);
    const mayNowFail = (fact: Expr): boolean => op === "=" || fact.kind !== "compare" || ["=", "!="].includes(fact.op);
    return goal.facts.some((fact) => mayNowFail(fact) && scope.decide(fact) === false)
      ? undefined
      : { ...goal, facts, scope };
  });
}
