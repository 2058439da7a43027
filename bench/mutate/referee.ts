// Decides whether a mutant that passed is still true, without the kernel or the tester that passed it.
import type { Context } from "../../src/context/context.js";
import { expand, expandClaim } from "../../src/context/expand.js";
import { call, compare, sub, sym, ZERO } from "../../src/expr/build.js";
import type { Claim, Expr, Problem } from "../../src/expr/expr.js";
import { attempt, Budget } from "../../src/expr/limits.js";
import { same, serialize } from "../../src/expr/serialize.js";
import { children, contains, freeSymbols, mapChildren, replace, rewrite } from "../../src/expr/traverse.js";
import { type Random, seededRandom } from "../../src/numeric/points/draw.js";
import { hasFunctional, instancesOf } from "../../src/stochastic/claims/functionals.js";
import { setUp } from "../../src/stochastic/claims/lower.js";
import { lowerClaim } from "../../src/stochastic/index.js";
import { type Estimate, Estimator } from "../../src/stochastic/simulation/estimate.js";
import { compilePlain, PANELS, type Values } from "./plain.js";

export type Ruling = "kept" | "changed" | "unknown";

const MAX_POINTS = 200;
const MAX_REDRAWS = 400;
const EVALUATIONS = 3_000_000;
const AGREEMENT = 1e-4;
/** An event can be rare, so it takes more points to call an operand 0. */
const ROUNDS_FOR_ZERO = 10;
const MAX_SIMULATIONS = 30;
const PATHS = [20_000, 300_000];
const STANDARD_ERRORS = 5;

const symbolsOf = (parts: readonly Expr[]): string[] => [...new Set(parts.flatMap((part) => [...freeSymbols(part)]))];

/** Redraws the symbols of a fact that fails, until none does. */
function drawPoint(sides: readonly Expr[], facts: readonly Expr[], random: Random, budget: Budget): Values | undefined {
  const at: Values = {};
  const redraw = (parts: readonly Expr[]): void => {
    for (const name of symbolsOf(parts)) at[name] = (random() < 0.3 ? -1 : 1) * (0.2 + 2 * random());
  };
  const tests = facts.map((fact) => ({ fact, holds: compilePlain(fact, budget) }));
  redraw([...sides, ...facts]);
  for (let i = 0; i < MAX_REDRAWS; i++) {
    const broken = tests.find(({ holds }) => holds(at) !== 1);
    if (!broken) return at;
    redraw([broken.fact]);
  }
  return undefined;
}

function holdsAt({ lhs, relation, rhs }: Problem, at: Values, budget: Budget): boolean | undefined {
  const [left, right] = [compilePlain(lhs, budget)(at), compilePlain(rhs, budget)(at)];
  if (!Number.isFinite(left) || !Number.isFinite(right))
    return Number.isNaN(left) === Number.isNaN(right) ? undefined : false;
  if (relation === "~") return undefined;
  if (relation === "=>") return left <= right;
  if (relation === "<=>") return left === right;
  if (relation === "=" || relation === "approx")
    return Math.abs(left - right) <= AGREEMENT * (Math.abs(left) + Math.abs(right) + 0.1);
  return compilePlain({ kind: "compare", op: relation, left: lhs, right: rhs }, budget)(at) === 1;
}

/** Whether finer panels give the same values, so that a failure is not the quadrature's. */
function isSteady({ lhs, rhs }: Problem, at: Values): boolean {
  const budget = new Budget(20 * EVALUATIONS, "evaluations");
  return [lhs, rhs].every((side) => {
    const [coarse, fine] = PANELS.map((panels) => compilePlain(side, budget, panels)(at)) as [number, number];
    return Object.is(coarse, fine) || Math.abs(coarse - fine) <= AGREEMENT * (Math.abs(fine) + 0.1);
  });
}

function worst(rulings: readonly Ruling[]): Ruling {
  return rulings.includes("changed")
    ? "changed"
    : rulings.includes("unknown") || rulings.length === 0
      ? "unknown"
      : "kept";
}

/** A failure counts only where this evaluator gets the original step right, which guards against its own errors. */
function evaluated(problem: Problem, original: readonly Problem[], random: Random): Ruling {
  const budget = new Budget(EVALUATIONS, "evaluations");
  const sides = [problem, ...original].flatMap(({ lhs, rhs }) => [lhs, rhs]);
  let ruling: Ruling = "unknown";
  attempt(() => {
    for (let i = 0; i < MAX_POINTS && ruling !== "changed"; i++) {
      const at = drawPoint(sides, problem.facts, random, budget);
      const truth = at && holdsAt(problem, at, budget);
      if (truth) ruling = "kept";
      else if (at && truth === false && original.every((part) => holdsAt(part, at, budget)) && isSteady(problem, at))
        ruling = "changed";
    }
  });
  return ruling;
}

const RANDOM_KINDS = /^(expect|covariance|likelihood|differential|stieltjes|within|extremum|sometime|hitting|path)$/;
const isRandom = ({ kind }: Expr): boolean => RANDOM_KINDS.test(kind);

/**
 * Makes each random part a free symbol, so that two expressions agree only if they do so on every path.
 * An integral or a derivative of one goes with it, since a symbol would hide how it depends on the variable.
 */
function opaque(e: Expr): Expr {
  return isRandom(e) || ("variable" in e && contains(e, isRandom)) ? sym(serialize(e)) : mapChildren(e, opaque);
}

/** Whether the typo lies within a part that has the same value at every point, whatever surrounds that part. */
function keepsPart(before: Expr, after: Expr, facts: readonly Expr[], random: Random): boolean {
  if (same(before, after)) return true;
  const shell = (e: Expr): Expr => mapChildren(e, () => ZERO);
  const parts = children(after);
  if (same(shell(before), shell(after)) && children(before).every((e, i) => keepsPart(e, parts[i]!, facts, random)))
    return true;
  return evaluated({ lhs: opaque(before), relation: "=", rhs: opaque(after), facts }, [], random) === "kept";
}

/** Puts in what holds on every path: a motion starts at 0, an extremum reaches its ends, and nothing averages to 0. */
function onEveryPath(e: Expr, context: Context, facts: readonly Expr[], random: Random): Expr {
  const vanishes = (operand: Expr): boolean =>
    Array.from({ length: ROUNDS_FOR_ZERO }).every(
      () => evaluated({ lhs: call("abs", opaque(operand)), relation: "<=", rhs: ZERO, facts }, [], random) === "kept",
    );
  return rewrite(e, (node) => {
    if (node.kind === "apply" && context.brownians.has(node.name)) return sub(node, { ...node, args: [ZERO] });
    if (node.kind === "extremum" && same(node.lower, node.upper)) return replace(node.body, node.variable, node.upper);
    if (node.kind === "extremum")
      return call(node.which, node, ...[node.lower, node.upper].map((end) => replace(node.body, node.variable, end)));
    return node.kind === "expect" && !node.given && attempt(() => vanishes(node.of)) ? ZERO : node;
  });
}

function keepsSides(original: Claim, mutant: Claim, context: Context, random: Random): boolean {
  const facts = context.assumptions.map((fact) => opaque(expand(fact, context)));
  const read = (side: Expr): Expr => onEveryPath(expand(side, context), context, facts, random);
  return (["lhs", "rhs"] as const).every(
    (side) => same(original[side], mutant[side]) || keepsPart(read(original[side]), read(mutant[side]), facts, random),
  );
}

/** An estimate that could show an error of 5%, from more paths if that would bring it within reach. */
function sharpEstimate(estimator: Estimator, at: Values, seed: number): Estimate | undefined {
  for (const paths of PATHS) {
    const estimate = estimator.at(at, { paths, steps: 16, seed });
    const shortfall = estimate ? (STANDARD_ERRORS * estimate.error) / (0.05 * estimate.scale) : Infinity;
    if (shortfall <= 1) return estimate;
    if (paths * shortfall ** 2 > PATHS.at(-1)!) break;
  }
  return undefined;
}

/** Simulates every expectation, even one with a built-in law. */
function simulated(claim: Claim, context: Context, random: Random): Ruling {
  const { scope } = setUp(context);
  const estimator = new Estimator(expandClaim(claim, scope.context), scope);
  if (claim.relation !== "=" || !estimator.isNeeded) return "unknown";
  const facts = [...scope.ledger.facts, ...estimator.times.map((time) => compare(time, ">=", ZERO))];
  let agreed = 0;
  for (let seed = 0; seed < MAX_SIMULATIONS && agreed < 2; seed++) {
    const at = drawPoint(estimator.symbols.map(sym), facts, random, new Budget(EVALUATIONS, "evaluations"));
    const estimate = at && sharpEstimate(estimator, at, seed);
    if (!estimate) continue;
    if (Math.abs(estimate.lhs - estimate.rhs) > STANDARD_ERRORS * estimate.error) return "changed";
    agreed++;
  }
  return agreed === 2 ? "kept" : "unknown";
}

export function referee(original: Claim, mutant: Claim, context: Context, seed: number): Ruling {
  const random = seededRandom(seed);
  if (attempt(() => keepsSides(original, mutant, context, random))) return "kept";
  const [known, lowered] = [original, mutant].map((claim) => attempt(() => lowerClaim(claim, context)));
  const byPoints = worst(lowered?.problems.map((problem) => evaluated(problem, known?.problems ?? [], random)) ?? []);
  if (byPoints === "changed" || lowered?.transforms.length === 0) return byPoints;
  // The points rest on the same laws as the verdict, so they cannot acquit a random step. Simulated paths can.
  const claims = hasFunctional(mutant) ? instancesOf(expandClaim(mutant, context)) : [mutant];
  return worst(claims.map((claim) => attempt(() => simulated(claim, context, random)) ?? "unknown"));
}
