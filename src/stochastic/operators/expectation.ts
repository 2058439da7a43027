// One expectation: its measure, what it is conditioned on, and then the laws.

import { and, compare, div, INFINITY, indicator, isNum, mul, ONE, pow, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { children, contains, freeSymbols, nodes, replace, substitute } from "../../expr/traverse.js";
import { conjuncts, isCondition } from "../algebra/conditions.js";
import { inside } from "../algebra/ranges.js";
import { meanOverProcesses } from "../laws/processes.js";
import { ancestry, lawOf, meanOverVariables } from "../laws/variables.js";
import { hasGeneral, isCount, mayJump, processesBehind } from "../paths/kinds.js";
import { normalise } from "../paths/normalise.js";
import {
  BeyondSimulation,
  dependsOnPath,
  isCopy,
  isPlain,
  isProcess,
  isRandom,
  sampleName,
  variablesIn,
} from "../randomness.js";
import type { Scope } from "../scope.js";
import { ifExists } from "./existence.js";
import { byMarkovProperty } from "./markov.js";
import {
  densityFor,
  girsanov,
  type Lower,
  measureNamed,
  requireBeforeHorizon,
  requireWithinHorizon,
  shifted,
  withShiftedDynamics,
} from "./measures.js";

const COUNTS = { lower: ZERO, upper: INFINITY, discrete: true };

/** What an expectation is taken under. Nothing in it is an expectation itself. */
export interface Setting {
  readonly measure?: string;
  readonly given?: Expr;
  readonly past?: Expr;
}

function underOwnLaws(e: Expr, past: Expr | undefined, outer: Scope): Expr {
  const names = ancestry(e, outer);
  if (past && names.length > 0) {
    throw new Undecided("it is not stated whether the declared random variables are known from the past");
  }
  // The laws come first, so that what their parameters must satisfy holds everywhere.
  const supports = names.map((name) => inside(sym(name), lawOf(name, outer), true));
  const scope = names.reduce((inner, name, i) => inner.binding(name, ...supports[i]!), outer);
  const value = meanOverVariables(meanOverProcesses(normalise(e, scope), past, scope), outer);
  if (contains(value, (node) => node.kind === "within")) throw new Undecided("these random quantities have no density");
  return value;
}

function ifDefined(e: Expr, past: Expr | undefined, scope: Scope): Expr {
  const value = underOwnLaws(e, past, scope);
  return past ? value : ifExists(e, value, (part, aside) => underOwnLaws(part, undefined, aside), scope);
}

function unconditioned(e: Expr, { measure, past }: Setting, scope: Scope, lower: Lower): Expr {
  const density = densityFor(measureNamed(measure, scope.context), e, scope, lower);
  scope.ledger.transforms.add("expectation");
  if (isNum(density, 1)) return ifDefined(e, past, scope);

  // An arbitrary process is not known to follow the drivers as they are shifted.
  const isArbitrary = processesBehind(e, scope.context).some((name) => scope.context.dynamics.get(name)!.adapted);
  const change = girsanov(density, scope);
  if (change && isArbitrary) requireBeforeHorizon(e, change, scope);
  else if (change) {
    scope.cite("Girsanov's theorem", "change of measure");
    requireWithinHorizon(e, change, scope);
    return shifted(ifDefined(shifted(e, change, scope), past, withShiftedDynamics(change, scope)), change, scope, true);
  }
  scope.cite("the change of measure formula", "change of measure");
  const weighted = ifDefined(mul(density, e), past, scope);
  return past ? div(weighted, underOwnLaws(density, past, scope)) : weighted;
}

export function isContinuous(e: Expr, scope: Scope): boolean {
  const { context } = scope;
  const sequences = nodes(e).flatMap((node) => (isCopy(node, context) ? [sampleName(node.name, context)!] : []));
  const isDiffuse = (node: Expr): boolean => isProcess(node, context) && !isCount(node, context);
  // With no jump a sum over jumps is 0, so it has an atom whatever their sizes.
  if (mayJump(e, context) && !contains(e, isDiffuse))
    return variablesIn(e, context).some((name) => !lawOf(name, scope).discrete);
  return (
    dependsOnPath(e, context) || [...variablesIn(e, context), ...sequences].some((name) => !lawOf(name, scope).discrete)
  );
}

/** A value of a sum over jumps of continuous sizes, or an equation that fixes one. */
function isMixedValue(part: Expr, scope: Scope): boolean {
  const { context } = scope;
  const isSpread = (node: Expr): boolean =>
    node.kind === "integral" ||
    node.kind === "stieltjes" ||
    (isCopy(node, context) && !lawOf(sampleName(node.name, context)!, scope).discrete);
  const isValue = !isCondition(part) || (part.kind === "compare" && part.op === "=");
  return isValue && mayJump(part, context) && !isContinuous(part, scope) && contains(part, isSpread);
}

/** That `of` is at `point`: a delta if it is continuous, and otherwise an event. */
export function located(of: Expr, point: Expr, scope: Scope): Expr {
  return isContinuous(of, scope) ? { kind: "within", of, point } : compare(of, "=", point);
}

/** An equation between a continuous quantity and a point, as a delta. */
export function asDelta(condition: Expr, scope: Scope): Expr {
  if (condition.kind !== "compare" || condition.op !== "=") return condition;
  const { left, right } = condition;
  if (!isRandom(right, scope.context)) return located(left, right, scope);
  return isRandom(left, scope.context) ? located(sub(left, right), ZERO, scope) : located(right, left, scope);
}

const isFixed = (name: string, scope: Scope): boolean =>
  scope.bound.includes(name) || scope.ledger.facts.some((fact) => freeSymbols(fact).has(name));

/** Letters that by custom name constants. */
const CONSTANT_NAME = /^[a-t]$/;

/** A symbol with no assumption on it, under an expectation of nothing random, was probably meant to be random. */
export function requireDeclared(e: Expr, scope: Scope): void {
  const { context } = scope;
  if (!isPlain(e, context)) return;
  const declared = context.brownians.size + context.laws.size + context.dynamics.size > 0;
  const names = [...freeSymbols(e), ...nodes(e).flatMap((node) => (node.kind === "apply" ? [node.name] : []))];
  const suspect = names.find((name) => !declared || (!isFixed(name, scope) && !CONSTANT_NAME.test(name)));
  if (suspect) {
    throw new Undecided(
      `nothing under this expectation is declared random; give ${suspect} a law with \`assume\`, or use \`brownian\``,
    );
  }
}

/** The expectation of an expression that holds no other. It is random if it is conditioned on the past or a variable. */
export function expectation(e: Expr, setting: Setting, scope: Scope, lower: Lower): Expr {
  const parts = setting.given ? conjuncts(setting.given) : [];
  const random = parts.filter((part) => isRandom(part, scope.context));
  for (const part of parts) if (!random.includes(part)) conditionOnParameters(part, scope);
  if (random.some((part) => isMixedValue(part, scope)))
    throw new Undecided("a sum over jumps has neither a density nor only atoms, so its value is not conditioned on");
  const givenPast = (past: Expr): Expr => unconditioned(e, { measure: setting.measure, past }, scope, lower);
  const markov = setting.past ? undefined : byMarkovProperty(random, givenPast, scope);
  if (markov) return markov;
  // A variable is conditioned on at an arbitrary value, and then put in for it.
  const values = new Map<string, Expr>();
  const events = random.map((part) => {
    if (isCondition(part)) return asDelta(part, scope);
    requireInformative(part, scope);
    const name = scope.ledger.fresh("y");
    values.set(name, part);
    return located(part, sym(name), scope);
  });
  if (events.length === 0) return unconditioned(e, setting, scope, lower);

  const inner = [...values].reduce((within, [name, of]) => {
    const support = of.kind === "sym" ? lawOf(of.name, scope) : isCount(of, scope.context) ? COUNTS : undefined;
    const known = support ? inside(sym(name), support, true) : [];
    return within.binding(name, ...known);
  }, scope);
  const event = indicator(and(...events));
  const [joint, alone] = [e, ONE].map((factor) => unconditioned(mul(factor, event), setting, inner, lower));
  if (hasGeneral(event, scope.context) && !contains(event, (node) => node.kind === "within") && inner.isZero(alone!))
    throw new Undecided("this expectation is conditioned on an event of probability 0");
  if (inner.aside().isZero(alone!))
    throw new BeyondSimulation("this expectation is conditioned on something that never happens");
  // A literal node, since the constructor would fold a 0 above and lose the condition below.
  const isFolded = isNum(joint!, 0) && values.size === 0;
  return isFolded
    ? { kind: "add", terms: [joint!, { kind: "mul", factors: [joint!, pow(alone!, -1)] }] }
    : substitute(div(joint!, alone!), values);
}

/** Knowing aX is knowing X, except at a = 0. */
function requireInformative(given: Expr, scope: Scope): void {
  const isLinear = (e: Expr): boolean =>
    e.kind === "add" || e.kind === "mul" ? children(e).every(isLinear) : ["num", "sym", "apply"].includes(e.kind);
  if ((given.kind !== "add" && given.kind !== "mul") || !isLinear(given)) return;
  const scale = [...freeSymbols(given)].find(
    (name) =>
      !isRandom(sym(name), scope.context) && !isFixed(name, scope) && scope.aside().isZero(replace(given, name, ZERO)),
  );
  if (scale) throw new BeyondSimulation(`what is conditioned on is constant at ${scale} = 0; assume ${scale} \\ne 0`);
}

/** A condition on the parameters says where the claim is made. */
function conditionOnParameters(condition: Expr, scope: Scope): void {
  const onParameters = isCondition(condition) && [...freeSymbols(condition)].every((name) => isFixed(name, scope));
  if (isCondition(condition) && scope.holds(condition) === false)
    throw new Undecided("this expectation is conditioned on something that never happens");
  if (onParameters) scope.imply(condition);
  if (!isCondition(condition) || !scope.holds(condition)) {
    throw new Undecided("what this expectation is conditioned on is not declared random");
  }
}
