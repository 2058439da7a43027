// A claim about every bounded adapted process that does not come out exactly is tested on instances of it.
import type { Context } from "../../context/context.js";
import { add, apply, mul, num, pow, sub, sym } from "../../expr/build.js";
import type { Claim, Expr, Problem } from "../../expr/expr.js";
import { attempt, Undecided } from "../../expr/limits.js";
import { toLatex } from "../../expr/print.js";
import { serialize } from "../../expr/serialize.js";
import { contains, dependsOn, freeSymbols } from "../../expr/traverse.js";
import { scopeFor } from "../../kernel/index.js";
import { vanishes } from "../../kernel/polynomial.js";
import { reach } from "../../parse/known.js";
import { initialName } from "../../parse/names.js";
import { isPiecewise } from "../algebra/piecewise.js";
import { hasNamedMean, withOpenMeansNamed } from "../markov/open.js";
import { isPathQuantity } from "../markov/states.js";
import { withBindersNamed } from "../markov/system.js";
import { countersOf, processesBehind } from "../paths/kinds.js";
import { normalise } from "../paths/normalise.js";
import { BeyondSimulation, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";
import { isRefuted } from "./refutations.js";

const t = sym("t");

interface Instances {
  readonly problems: readonly Problem[];
  readonly theorems: readonly string[];
  readonly generated: boolean;
}

export const adaptedIn = (e: Expr, context: Context): string[] =>
  processesBehind(e, context).filter((name) => context.dynamics.get(name)!.adapted);

/** Means that depend on the process can show that a claim holds for every one, and nothing else. */
export function withOpenMeansCompared(claim: Claim, scope: Scope): Claim {
  const [lhs, rhs] = [claim.lhs, claim.rhs].map(withOpenMeansNamed) as [Expr, Expr];
  if (![lhs, rhs].some(hasNamedMean)) return claim;
  const difference = replaceOutermost(normalise(sub(lhs, rhs), scope), (node) => {
    if (isPathQuantity(node, scope))
      return apply(serialize(withBindersNamed(node)), ...[...freeSymbols(node)].map(sym));
    return undefined;
  });
  const agrees = attempt(() => vanishes(scopeFor(scope.ledger.facts).afresh({ comparing: true }).settled(difference)));
  if (claim.relation !== "=" || !agrees) throw new Undecided("this depends on which adapted process is meant");
  return { ...claim, lhs, rhs };
}

/** `k` tells the processes of one claim apart. */
const deterministic = (k: number): Expr => add(num(k + 2, 2), mul(num((-1) ** k, k + 3), pow(t, k + 1)));

/**
 * It is not normal and no martingale, and it moves with each driver and with noise of its own. It is not bounded, but
 * bounded processes come as close to it as any moment can tell.
 */
function random(k: number, drivers: readonly string[], counters: readonly string[]): Expr {
  const before = (name: string): Expr => ({
    kind: "limit",
    variable: "u'",
    body: apply(name, sym("u'")),
    to: t,
    side: "left",
  });
  const sources = [...drivers.map((name) => apply(name, t)), ...counters.map(before)];
  return add(
    deterministic(k),
    ...sources.map((source, j) => mul(num(j + 1, j + k + 2), source)),
    mul(num(1, k + 3), pow(sources[0]!, 2)),
    mul(num(1, k + 2), t, sources[0]!),
  );
}

function withInstances(context: Context, names: readonly string[], instance: (k: number) => Expr): Context {
  const definitions = new Map(context.definitions);
  for (const [k, name] of names.entries()) {
    definitions.set(name, { params: ["t"], body: instance(k), process: true });
    definitions.set(initialName(name), { params: [], body: num(k + 2, 2) });
  }
  return {
    ...context,
    definitions,
    dynamics: new Map([...context.dynamics].filter(([name]) => !names.includes(name))),
  };
}

/** `cause` is why the claim was not decided for an arbitrary process. */
export function onAdaptedInstances<Lowered extends Instances>(
  claim: Claim,
  context: Context,
  lower: (claim: Claim, context: Context) => Lowered,
  cause: Undecided,
): Lowered {
  const all: Expr = { kind: "and", terms: [claim.lhs, claim.rhs] };
  const names = adaptedIn(all, context);
  const isAssumed = context.assumptions.some(
    (fact) => adaptedIn(fact, context).length > 0 || names.some((name) => dependsOn(fact, initialName(name))),
  );
  // The instances are smoother than an adapted process need be.
  const isDifferentiated = (node: Expr): boolean => node.kind === "derivative";
  if (
    cause instanceof BeyondSimulation ||
    isAssumed ||
    claim.relation !== "=" ||
    contains(all, (node) => isDifferentiated(node) && adaptedIn(node, context).length > 0)
  )
    throw cause;

  const own = "W^{\\langle\\rangle}";
  const [home = [...context.measures.keys()][0]] = context.brownians.values();
  const noisy = home === undefined ? context : { ...context, brownians: new Map([...context.brownians, [own, home]]) };
  const sources = [[...noisy.brownians.keys()], countersOf(all, context)] as const;
  const tried = (isRandomAt: (k: number) => boolean): Lowered | undefined => {
    const instance = (k: number): Expr => (isRandomAt(k) ? random(k, ...sources) : deterministic(k));
    const lowered = attempt(() => lower(claim, withInstances(noisy, names, instance)));
    const notes = names.map((name, k) => `trying ${name}_t = ${toLatex(instance(k))}`);
    return lowered && { ...lowered, theorems: [...lowered.theorems, ...notes], generated: true };
  };
  // An instance that is not random in every process is too special to pass a step, and may still refute it.
  const refuting = (isRandomAt: (k: number) => boolean): Lowered | undefined => {
    const lowered = tried(isRandomAt);
    return lowered?.problems.some(isRefuted) ? lowered : undefined;
  };
  // No instance sits at a value, or keeps to one side of it.
  const hasEvents = reach(all, context).all.some(isPiecewise);
  const isNoisy = sources.flat().length > 0;
  let found = refuting(() => false) ?? (isNoisy ? (hasEvents ? refuting : tried)(() => true) : undefined);
  for (const k of isNoisy && names.length > 1 ? names.keys() : []) found ??= refuting((other) => other === k);
  if (!found) throw cause;
  return found;
}
