// What is declared separately is independent, unless an assumption relates it. Then its joint law is not known.

import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { dependsOn, freeSymbols, nodes } from "../../expr/traverse.js";
import { distinct } from "../../numeric/evaluate/shape.js";
import { ancestry } from "../laws/variables.js";
import { isCopy, isOperator, isProcess, outermost, sampleName, variablesIn } from "../randomness.js";
import type { Scope } from "../scope.js";

/** The declared variables and processes that `e` depends on. */
function sourcesOf(e: Expr, scope: Scope, found = new Set<string>()): Set<string> {
  const { context } = scope;
  for (const name of ancestry(e, scope)) found.add(name);
  for (const node of nodes(e)) {
    if (!(isProcess(node, context) || isCopy(node, context)) || found.has(node.name)) continue;
    found.add(node.name);
    const dynamics = context.dynamics.get(node.name);
    if (dynamics) sourcesOf(dynamics.differential, scope, found);
  }
  return found;
}

/** Whether an assumption takes a mean over two sources, or over two members of one sequence. */
function relatesSources(fact: Expr, scope: Scope): boolean {
  return outermost(fact, isOperator).some(
    (operator) =>
      sourcesOf(operator, scope).size > 1 ||
      distinct(outermost(operator, (node) => isCopy(node, scope.context))).length > 1,
  );
}

/**
 * `value` is the assumption under independence. An equation that this bears out, such as a covariance of 0, changes
 * nothing. Nor does a bound on a defined constant, in which no mean `isWritten`.
 */
export function isRelation(fact: Expr, value: Expr, isWritten: boolean, scope: Scope): boolean {
  const isEquation = fact.kind === "compare" && fact.op === "=";
  return (isEquation ? scope.holds(value) !== true : isWritten) && relatesSources(fact, scope);
}

/** Refuses a claim whose expectations need the joint law of sources that one of the `relations` ties together. */
export function requireUnrelated(relations: readonly Expr[], parts: readonly Expr[], scope: Scope): void {
  const operators = relations.length > 0 ? parts.flatMap((part) => outermost(part, isOperator)) : [];
  const used = operators.map((operator) => sourcesOf(operator, scope));
  const isSequence = (name: string): boolean => sampleName(name, scope.context) !== undefined;
  for (const relation of relations) {
    const tied = [...sourcesOf(relation, scope)];
    const isJoint = used.some(
      (sources) =>
        tied.filter((name) => sources.has(name)).length > 1 ||
        tied.some((name) => sources.has(name) && isSequence(name)),
    );
    // A symbol that the assumption equates to a mean, such as a correlation, has a range that is not known either.
    const inside = outermost(relation, isOperator);
    const isValue = (name: string): boolean =>
      inside.length > 0 && !inside.some((operator) => dependsOn(operator, name));
    const usesValue = [...freeSymbols(relation)].some(
      (name) => isValue(name) && parts.some((part) => dependsOn(part, name)),
    );
    if (isJoint || usesValue)
      throw new Undecided(`an assumption relates ${tied.join(" and ")}, so their joint law is not known`);
  }
}

/** Whether an assumption about the outcome, such as X < Y, ties two declared variables. */
export const tiesVariables = (fact: Expr, { context }: Scope): boolean => variablesIn(fact, context).length > 1;
