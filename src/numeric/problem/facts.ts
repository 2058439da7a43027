// Turns the assumptions into a description of the points to test.

import { compare, div, infinitySign, isNum, neg, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { contains, freeSymbols, mapChildren, replace } from "../../expr/traverse.js";
import { decide } from "../../kernel/index.js";
import { distinct, wholeParts } from "../evaluate/shape.js";
import { coefficients } from "../evaluate/solve.js";
import { coefficientChoices } from "./instances.js";

export const conjuncts = (e: Expr): Expr[] => (e.kind === "and" ? e.terms.flatMap(conjuncts) : [e]);

export const symbolsOf = (expressions: readonly Expr[]): string[] => [
  ...new Set(expressions.flatMap((e) => [...freeSymbols(e)])),
];

/**
 * What the notation assumes: the limits of a sum are integers in order, and a factorial is of a natural number. Limits
 * in `declared` integers have the domain that was declared, on which a sum may be empty.
 */
export function impliedFacts(e: Expr, declared: ReadonlySet<string> = new Set()): Expr[] {
  const facts: Expr[] = [];
  const visit = (node: Expr, bound: readonly string[]): void => {
    const free = (part: Expr): boolean => !infinitySign(part) && bound.every((name) => !freeSymbols(part).has(name));
    // A case that asks whether a symbol is whole does not take it to be.
    if (
      node.kind === "cases" &&
      node.conditions.some((condition) => contains(condition, ({ kind }) => kind === "integer"))
    )
      return;
    const parts = wholeParts(node);
    for (const name of parts.flatMap(polynomialSymbols)) {
      if (!bound.includes(name)) facts.push({ kind: "integer", of: sym(name) });
    }
    if (parts.every(free) && symbolsOf(parts).length > 0) {
      if ((node.kind === "sum" || node.kind === "product") && !symbolsOf(parts).every((name) => declared.has(name)))
        facts.push(compare(node.upper, ">=", node.lower));
      if (node.kind === "call") facts.push(compare(parts[0]!, ">=", ZERO));
    }
    mapChildren(node, (child, variable) => {
      visit(child, variable ? [...bound, variable] : bound);
      return child;
    });
  };
  visit(e, []);
  return distinct(facts);
}

function polynomialSymbols(e: Expr): string[] {
  if (e.kind === "sym") return [e.name];
  if (e.kind === "pow") return [e.base, e.exponent].flatMap(polynomialSymbols);
  if (e.kind === "call") return e.name === "min" || e.name === "max" ? e.args.flatMap(polynomialSymbols) : [];
  return (e.kind === "add" ? e.terms : e.kind === "mul" ? e.factors : []).flatMap(polynomialSymbols);
}

/** The facts that bear on `symbols`, directly or through one another. */
export function relevantFacts(facts: readonly Expr[], symbols: readonly string[]): Expr[] {
  const reached = new Set(symbols);
  const touches = (fact: Expr): boolean => [...freeSymbols(fact)].some((name) => reached.has(name));
  for (let before = -1; before < reached.size; ) {
    before = reached.size;
    for (const name of symbolsOf(facts.filter(touches))) reached.add(name);
  }
  return facts.filter((fact) => freeSymbols(fact).size === 0 || touches(fact));
}

export const integersOf = (facts: readonly Expr[]): Set<string> =>
  new Set(facts.flatMap((fact) => (fact.kind === "integer" && fact.of.kind === "sym" ? [fact.of.name] : [])));

export const isEquation = (e: Expr): e is Extract<Expr, { kind: "compare" }> => e.kind === "compare" && e.op === "=";

export interface Elimination {
  readonly facts: readonly Expr[];
  /** Symbols that the equations determine, in terms of the others. */
  readonly derived: ReadonlyMap<string, Expr>;
  /** For each coefficient that was divided by and may be 0, the facts where it is. */
  readonly lost: () => Expr[][];
}

/**
 * Solves equations for symbols in which they are linear. Dividing by a coefficient loses the points where it is 0,
 * so that is done only to get down to one equation, which the sampler then solves for any symbol by search.
 */
export function eliminate(given: readonly Expr[]): Elimination {
  let facts = [...given];
  const derived = new Map<string, Expr>();
  const divisions: { slope: Expr; constant: Expr; others: Expr[] }[] = [];
  const lost = (): Expr[][] =>
    divisions
      .filter(({ slope, others }) => decide(compare(slope, "!=", ZERO), others) !== true)
      .map(({ slope, constant, others }) => [...others, compare(slope, "=", ZERO), compare(constant, "=", ZERO)]);
  for (;;) {
    const integers = integersOf(facts);
    const equations = facts.filter((fact) => isEquation(fact) && freeSymbols(fact).size > 0);
    const options = equations.flatMap((equation) => linearSolutions(equation, integers));
    const chosen =
      options.find(({ slope }) => slope.kind === "num") ??
      (equations.length > 1 ? (options.find(({ constant }) => !isNum(constant, 0)) ?? options[0]) : undefined);
    if (!chosen) return { facts, derived, lost };
    const { equation, name, slope, constant } = chosen;
    const value = neg(div(constant, slope));
    if (slope.kind !== "num") {
      const solved = [...derived].map(([other, formula]) => compare(sym(other), "=", formula));
      divisions.push({ slope, constant, others: [...facts.filter((fact) => fact !== equation), ...solved] });
    }
    facts = facts.filter((fact) => fact !== equation).map((fact) => replace(fact, name, value));
    for (const [other, formula] of derived) derived.set(other, replace(formula, name, value));
    derived.set(name, value);
  }
}

function linearSolutions(
  equation: Expr,
  integers: ReadonlySet<string>,
): { equation: Expr; name: string; slope: Expr; constant: Expr }[] {
  if (!isEquation(equation)) return [];
  const names = [...freeSymbols(equation)];
  const real = names.filter((name) => !integers.has(name) && !coefficientChoices(name));
  return (real.length > 0 ? real : names).flatMap((name) => {
    const [constant, slope, ...higher] = coefficients(sub(equation.left, equation.right), name) ?? [];
    if (!constant || !slope || higher.length > 0 || (slope.kind === "num" && slope.n === 0n)) return [];
    return [{ equation, name, slope, constant }];
  });
}
