// A claim, random or not, to problems in plain symbols.

import { type Context, EMPTY_CONTEXT } from "../../context/context.js";
import { expand, expandClaim } from "../../context/expand.js";
import { compare } from "../../expr/build.js";
import type { Claim, Expr, Problem } from "../../expr/expr.js";
import { attempt, Undecided } from "../../expr/limits.js";
import { IMAGINARY } from "../../expr/operators.js";
import { toLatex } from "../../expr/print.js";
import { contains, freeSymbols, nodes, replace } from "../../expr/traverse.js";
import { isDefined } from "../../kernel/domain.js";
import { scopeFor } from "../../kernel/index.js";
import { involvesTypes, scalarPart } from "../../parse/typed.js";
import { UNIT } from "../algebra/complex.js";
import { conjuncts } from "../algebra/conditions.js";
import { Ledger } from "../ledger.js";
import { hasNamedMean, hasOpenMean } from "../markov/open.js";
import { withArgumentsHeld } from "../operators/arguments.js";
import { lower } from "../operators/evaluate.js";
import { pointEquations } from "../operators/points.js";
import { withSolutions } from "../paths/dynamics.js";
import { FUBINI, withIntegralsExchanged } from "../paths/fubini.js";
import { hasDifferential } from "../paths/ito.js";
import { omitsLeftLimits } from "../paths/kinds.js";
import { normalise } from "../paths/normalise.js";
import { BeyondSimulation, isOperator, isPlain, isRandom, outermost } from "../randomness.js";
import { Scope } from "../scope.js";
import { adaptedIn, onAdaptedInstances, withOpenMeansCompared } from "./adapted.js";
import { inParts, isCharacteristic, withMeansTaken, withUnitAsSymbol } from "./characteristic.js";
import { byDifferentials, withoutDifferentials } from "./differentials.js";
import { requireDefinedPoints, withDomainOf } from "./domain.js";
import { atEnd, excludedEnds } from "./ends.js";
import { applyRule, type Rule, ruleFrom, universalUses, withDerivativesTaken } from "./equations.js";
import { withSolutionsAveraged } from "./feynman-kac.js";
import { hasFunctional, instancesOf } from "./functionals.js";
import { hasLawlessMarks, withMarkLaws } from "./marks.js";
import { forEveryOutcome } from "./outcomes.js";
import { isRelation, requireUnrelated, tiesVariables } from "./relations.js";
import { refutedAtStart, rewritingsOf, withoutSharedParts } from "./rewritings.js";
import { byWindow } from "./windows.js";

/** The claim holds if and only if all the problems do. */
export interface Lowered {
  readonly problems: readonly Problem[];
  readonly transforms: readonly string[];
  readonly theorems: readonly string[];
  /** The problems are only instances of the claim, so it is never `proved`. */
  readonly generated: boolean;
}

/** The assumptions of a context, sorted by what can be done with them. */
export interface Setup {
  readonly scope: Scope;
  /** Assumptions about the outcome, which bear only on random things outside expectations. */
  readonly onOutcome: readonly Expr[];
  readonly rules: readonly Rule[];
  /** Assumptions that could not be understood. */
  readonly unread: readonly Expr[];
  /** Assumptions that tie together what would otherwise be independent. */
  readonly relations: readonly Expr[];
}

export function setUp(declared: Context): Setup {
  const context = withArgumentsHeld(withSolutions(scalarPart(declared)));
  const all = context.assumptions.map((fact) => expand(fact, context));
  const isOrdinary = (fact: Expr): boolean =>
    isPlain(fact, context) && conjuncts(fact).every((part) => universalUses(part, context).length === 0);
  const scope = new Scope(context, new Ledger(all.filter(isOrdinary)));
  scope.ledger.omitsLeftLimits = omitsLeftLimits(declared);
  const setsMean = new Set(all.filter((_, i) => contains(context.assumptions[i]!, isOperator)).flatMap(conjuncts));
  const [onOutcome, rules, unread, relations]: [Expr[], Rule[], Expr[], Expr[]] = [[], [], [], []];
  for (const fact of all.filter((other) => !isOrdinary(other)).flatMap(conjuncts)) {
    const rule = ruleFrom(fact, scope);
    const value = rule || hasDifferential(fact) ? undefined : attempt(() => normalise(lower(fact, scope), scope));
    if (rule) rules.push(rule);
    else if (!value || hasNamedMean(value) || hasOpenMean(value)) unread.push(fact);
    else if (isRelation(fact, value, setsMean.has(fact), scope)) relations.push(fact);
    else if (isPlain(value, context)) scope.ledger.facts = [...scope.ledger.facts, value];
    else onOutcome.push(value);
  }
  scope.ledger.transforms.clear();
  scope.ledger.theorems.clear();
  relations.push(...onOutcome.filter((fact) => tiesVariables(fact, scope)));
  return { scope, onOutcome, rules, unread, relations };
}

const namesIn = (e: Expr): string[] => [
  ...freeSymbols(e),
  ...nodes(e).flatMap((node) => (node.kind === "apply" ? [node.name] : [])),
];

function sharedName(facts: readonly Expr[], parts: readonly Expr[]): string | undefined {
  const used = new Set(facts.length > 0 ? parts.flatMap(namesIn) : []);
  return facts.flatMap(namesIn).find((name) => used.has(name));
}

/** Leaving out an assumption that bears on a claim could refute a true one. */
export function requireUnderstood({ scope, unread, onOutcome, relations }: Setup, parts: readonly Expr[]): void {
  requireUnrelated(relations, parts, scope);
  // An equation on the outcome makes a plain symbol random, or is meant as a condition; an expectation sees neither.
  const operators = parts.flatMap((part) => outermost(part, isOperator));
  const equations = onOutcome.filter((fact) => fact.kind === "compare" && fact.op === "=");
  const shared = sharedName(unread, parts) ?? sharedName(equations, operators);
  if (shared) throw new Undecided(`an assumption on ${shared} involves probability in a way that is not understood`);
}

/** Both sides normalised together, so that they share their lines. */
function normalised({ lhs, relation, rhs }: Claim, scope: Scope): Claim {
  const pair = normalise({ kind: "matrix", columns: 2, entries: [lhs, rhs] }, scope);
  const [left, right] = pair.kind === "matrix" ? pair.entries : [];
  return { lhs: left!, relation, rhs: right! };
}

function problemsOf(claim: Claim, { scope, onOutcome, rules }: Setup): Problem[] {
  const sides = [claim.lhs, claim.rhs].map((side) =>
    rules.reduce((e, rule) => applyRule(withDerivativesTaken(e, rule), rule, scope), side),
  );
  const plain = { lhs: sides[0]!, relation: claim.relation, rhs: sides[1]! };
  const isOnOutcome = sides.some((side) => isRandom(side, scope.context)) || sharedName(onOutcome, sides);
  return isOnOutcome ? forEveryOutcome(plain, onOutcome, scope) : [{ ...plain, facts: [] }];
}

/** The problems of a claim whose expectations have been taken. */
function withoutOperators(claim: Claim, setup: Setup): Problem[] {
  const { scope, onOutcome } = setup;
  const cases = byWindow(claim, scope);
  if (cases) {
    scope.cite("taking the maximum over an empty window as -∞, and the minimum as ∞");
    return cases.flatMap(({ claim: part, given }) =>
      withoutOperators(part, { ...setup, scope: scope.given(given), onOutcome: [...onOutcome, given] }),
    );
  }
  const plain = normalised(claim, scope);
  // What an expectation has exchanged has to be written alike on the other side.
  const exchanged = (side: Expr): Expr =>
    scope.ledger.theorems.has(FUBINI) ? withIntegralsExchanged(side, scope) : side;
  const evaluated = { ...plain, lhs: exchanged(plain.lhs), rhs: exchanged(plain.rhs) };
  try {
    return onPaths(evaluated, setup);
  } catch (error) {
    if (!(error instanceof Undecided) || error instanceof BeyondSimulation || onOutcome.length > 0) throw error;
    const finite = withoutDifferentials(evaluated, scope);
    const isDifferential = finite !== evaluated;
    for (const rewriting of isDifferential ? [] : rewritingsOf(finite, scope)) {
      const problems = attempt(() => rewriting()?.flatMap((other) => onPaths(other, setup)));
      if (problems) return problems;
    }
    const refuted = attempt(() => refutedAtStart(normalised(finite, scope), scope));
    if (!refuted) throw error;
    return [refuted];
  }
}

function onPaths(evaluated: Claim, setup: Setup): Problem[] {
  const { scope } = setup;
  const finite = withoutDifferentials(evaluated, scope);
  const parts = finite === evaluated ? byDifferentials(finite, scope) : [finite];
  return parts.flatMap((part) => {
    if (part === evaluated) return problemsOf(part, setup);
    const whole = normalised(part, scope);
    const cancelled = (): Claim[] => attempt(() => withoutSharedParts(whole, scope)) ?? [whole];
    return attempt(() => problemsOf(whole, setup)) ?? cancelled().flatMap((other) => problemsOf(other, setup));
  });
}

function comparesDensities({ lhs, rhs }: Claim, scope: Scope): boolean {
  const [left, right] = [lhs, rhs].map((side) => nodes(side).flatMap((node) => pointEquations(node, scope)).length);
  return left! > 0 && right! > 0;
}

/** Lowers claims that are already expanded. */
export function lowerAll(claims: readonly Claim[], setup: Setup, generated = false): Lowered {
  const { scope } = setup;
  const { ledger } = scope;
  requireUnderstood(
    setup,
    claims.flatMap(({ lhs, rhs }) => [lhs, rhs]),
  );
  const averaged = (side: Expr): Expr => lower(withSolutionsAveraged(side, setup.rules, scope), scope);
  const problems = claims.flatMap((claim) => {
    ledger.comparesDensities = comparesDensities(claim, scope);
    const stated = ledger.facts;
    const lowered = withOpenMeansCompared({ ...claim, lhs: averaged(claim.lhs), rhs: averaged(claim.rhs) }, scope);
    if (ledger.facts !== stated) requireDefinedPoints(claim, stated, scope);
    return withoutOperators(lowered, setup).map((problem) => ({
      ...problem,
      lhs: withDomainOf(claim.lhs, problem.lhs, scope),
      rhs: withDomainOf(claim.rhs, problem.rhs, scope),
    }));
  });
  return {
    problems: problems.map((problem) => ({ ...problem, facts: [...ledger.facts, ...problem.facts] })),
    transforms: [...ledger.transforms],
    theorems: [...ledger.theorems],
    generated,
  };
}

/** How many of its ends a point of the domain may lie on at once. */
const MAX_ENDS = 2;

/** Adds the problems at each end of the declared domain that the laws left out. */
function withEnds(
  inside: Lowered,
  written: Claim,
  declared: Context,
  stated: readonly Expr[],
  ends: readonly Expr[],
  depth: number,
): Lowered {
  const [problems, theorems] = [[...inside.problems], new Set(inside.theorems)];
  for (const end of ends) {
    const there = attempt(() => lowerClaim(written, atEnd(declared, end, stated), depth + 1));
    const hasValues = ({ lhs, rhs, facts }: Problem): boolean =>
      attempt(() => isDefined(compare(lhs, "=", rhs), scopeFor(facts))) === true ||
      contains(compare(lhs, "=", rhs), (node) => "variable" in node);
    if (there?.problems.every(hasValues)) problems.push(...there.problems);
    else theorems.add(`leaving out ${toLatex(end)}, where a side has no value`);
  }
  return { ...inside, problems, theorems: [...theorems] };
}

/** Read as real numbers, matrices would commute and E[X] would be X. */
export function requireScalar(parts: readonly Expr[], context: Context): void {
  if (involvesTypes(parts, context))
    throw new Undecided("it involves matrices, complex numbers or random things with no law");
}

function lowerComplex(written: Claim, declared: Context): Lowered {
  const setup = setUp(declared);
  const claim = expandClaim(written, setup.scope.context);
  requireUnderstood(setup, [claim.lhs, claim.rhs]);
  const claims = inParts(claim, setup.scope);
  requireScalar(
    claims.flatMap(({ lhs, rhs }) => [lhs, rhs]),
    declared,
  );
  return lowerAll(claims, setup);
}

/** A claim on characteristic functions as one between complex numbers, with nothing random left. */
export function withComplexMeansTaken(
  written: Claim,
  declared: Context,
): { claim: Claim; context: Context; theorems: string[] } {
  const [real, context] = withUnitAsSymbol(written, declared);
  const setup = setUp(context);
  const { scope } = setup;
  const claim = expandClaim(real, scope.context);
  requireUnderstood(setup, [claim.lhs, claim.rhs]);
  const [lhs, rhs] = [claim.lhs, claim.rhs].map((side) =>
    replace(normalise(lower(withMeansTaken(side, scope), scope), scope), UNIT, IMAGINARY),
  );
  if (![lhs!, rhs!].every((side) => isPlain(side, scope.context)))
    throw new Undecided("a complex step that is still random is too long to test");
  const typedFacts = context.assumptions.filter((fact) => !scalarPart(context).assumptions.includes(fact));
  return {
    claim: { ...claim, lhs: lhs!, rhs: rhs! },
    context: {
      ...EMPTY_CONTEXT,
      functions: context.functions,
      types: context.types,
      assumptions: [...scope.ledger.facts, ...typedFacts],
    },
    theorems: [...scope.ledger.theorems],
  };
}

export function lowerClaim(written: Claim, declared: Context, depth = 0): Lowered {
  if (hasLawlessMarks(written, declared)) {
    const instances = withMarkLaws(written, declared).map((context) => lowerClaim(written, context, depth));
    const theorems = [...new Set(instances.flatMap((instance) => instance.theorems)), "trying two laws for the jumps"];
    return { ...instances[0]!, problems: instances.flatMap(({ problems }) => problems), theorems, generated: true };
  }
  if (isCharacteristic(written, declared)) return lowerComplex(...withUnitAsSymbol(written, declared));
  requireScalar([written.lhs, written.rhs], declared);
  try {
    return lowerExactly(written, declared, depth);
  } catch (error) {
    if (!(error instanceof Undecided) || adaptedIn(compare(written.lhs, "=", written.rhs), declared).length === 0)
      throw error;
    return onAdaptedInstances(written, declared, (claim, context) => lowerExactly(claim, context, depth), error);
  }
}

function lowerExactly(written: Claim, declared: Context, depth: number): Lowered {
  const setup = setUp(declared);
  const { context, ledger } = setup.scope;
  const claim = expandClaim(written, context);
  if (
    setup.rules.length + setup.unread.length + setup.onOutcome.length + setup.relations.length === 0 &&
    isPlain(claim.lhs, context) &&
    isPlain(claim.rhs, context)
  ) {
    return { problems: [{ ...claim, facts: ledger.facts }], transforms: [], theorems: [], generated: false };
  }
  if (hasFunctional(claim)) return lowerAll(instancesOf(claim), setup, true);
  const stated = ledger.facts;
  const inside = lowerAll([claim], setup);
  const ends = depth < MAX_ENDS ? excludedEnds(claim, stated, ledger.facts.slice(stated.length), context) : [];
  return withEnds(inside, written, declared, stated, ends, depth);
}

/** An expression as a function of plain symbols, and what they satisfy. */
export function lowerExpression(e: Expr, declared: Context): { expr: Expr; facts: readonly Expr[] } {
  requireScalar([e], declared);
  const setup = setUp(declared);
  const { scope } = setup;
  const expanded = expand(e, scope.context);
  requireUnderstood(setup, [expanded]);
  const expr = normalise(lower(expanded, scope), scope);
  if (!isPlain(expr, scope.context) || hasNamedMean(expr)) throw new Undecided("it is random, so it has no one value");
  return { expr: withDomainOf(expanded, expr, scope), facts: scope.ledger.facts };
}
