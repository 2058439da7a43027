// The last resort for a claim about expectations that have no built-in law.

import type { Context } from "../../context/context.js";
import { expand, expandClaim } from "../../context/expand.js";
import { compare, num, sym } from "../../expr/build.js";
import type { Claim, Expr } from "../../expr/expr.js";
import { attempt, Undecided } from "../../expr/limits.js";
import { contains } from "../../expr/traverse.js";
import { nesting } from "../../numeric/evaluate/shape.js";
import { findPoint } from "../../numeric/index.js";
import { seededRandom } from "../../numeric/points/draw.js";
import type { Counterexample, NumericResult, Point, Sample, SideValue } from "../../numeric/result.js";
import { requireScalar, requireUnderstood, setUp } from "../claims/lower.js";
import { lower } from "../operators/evaluate.js";
import { BeyondSimulation, isOperator } from "../randomness.js";
import type { Scope } from "../scope.js";
import { type Estimate, Estimator } from "./estimate.js";
import { withInstances } from "./instances.js";

const POINTS = 3;
const TRIES = 8;
const COARSE = { paths: 20_000, steps: 32 };
const FINE = { paths: 20_000, steps: 128 };
/** In standard errors. A true claim is further out than 4 at about one point in 16,000. */
const AGREEMENT = 4;
const REFUTATION = 8;
/** A point counts only if its tolerance is within this share of the size of the terms. */
const MAX_TOLERANCE = 0.1;

/** A point that meets the facts, with round values of about 1 where they allow it, since extreme ones are noisy. */
function moderatePoint(given: readonly Expr[], symbols: readonly string[], seed: number): Point | undefined {
  const random = seededRandom(seed);
  let facts = given;
  for (const name of symbols) {
    const tenths = (): number => 3 + Math.floor(13 * random());
    const wanted = [(random() < 0.3 ? -1 : 1) * tenths(), tenths(), -tenths(), 4, 20, 30];
    const pinned = wanted.map((value) => [...facts, compare(sym(name), "=", num(value, 10))]);
    facts = pinned.find((candidate) => findPoint(candidate, symbols, seed)) ?? facts;
  }
  const point = findPoint(facts, symbols, seed);
  return point && Object.fromEntries(symbols.map((name) => [name, point[name]!]));
}

const rounded = (x: number): number => Number(x.toPrecision(5));

/** One unit in the last digit of a side that is a decimal numeral. */
const roundingOf = (side: Expr): number => (side.kind === "num" && side.decimals ? 10 ** -side.decimals : 0);

const INCONCLUSIVE = "the simulation neither confirms nor refutes the step";

/** The part of a gap that rounding does not explain. */
const excess = (gap: number, slack: number): number => Math.sign(gap) * Math.max(Math.abs(gap) - slack, 0);

type Finding = { readonly agrees: boolean; readonly estimate: Estimate } | undefined;

/** A disagreement must be overwhelming twice, and must not shrink on a finer grid as a bias of the grid would. */
function judge(estimator: Estimator, point: Point, slack: number, seed: number): Finding {
  const gap = ({ lhs, rhs }: Estimate): number => Math.abs(excess(lhs - rhs, slack));
  const agreeing = (estimate: Estimate): Finding =>
    AGREEMENT * estimate.error <= MAX_TOLERANCE * estimate.scale ? { agrees: true, estimate } : undefined;
  const first = estimator.at(point, { ...COARSE, seed });
  if (!first) return undefined;
  if (gap(first) <= AGREEMENT * first.error) return agreeing(first);
  const second = estimator.at(point, { ...FINE, seed: ~seed });
  if (!second) return undefined;
  if (first.diverges || second.diverges)
    return first.diverges && second.diverges ? { agrees: false, estimate: second } : undefined;
  if (gap(second) <= AGREEMENT * second.error) return agreeing(second);
  const drift = Math.abs(first.lhs - first.rhs - (second.lhs - second.rhs));
  const overwhelming = [first, second].every((estimate) => gap(estimate) > REFUTATION * estimate.error + 4 * drift);
  if (overwhelming) return { agrees: false, estimate: second };
  throw new Undecided(INCONCLUSIVE);
}

/** Simulates what has no built-in law. If everything has one, it simulates what quadrature may have found too deep. */
function estimatorFor(claim: Claim, scope: Scope): { estimator: Estimator; isLawless: boolean } {
  const exactly = (node: Expr): Expr | undefined => {
    try {
      return lower(node, scope);
    } catch (error) {
      if (error instanceof Undecided && !(error instanceof BeyondSimulation)) return undefined;
      throw error;
    }
  };
  const lawless = new Estimator(claim, scope, exactly);
  if (lawless.isNeeded) return { estimator: lawless, isLawless: true };
  const estimator = new Estimator(claim, scope, (node) => {
    const value = exactly(node);
    return value && (!isOperator(node) || nesting(value) <= 1) ? value : undefined;
  });
  if (!estimator.isNeeded) throw new Undecided("every expectation here has a built-in law");
  return { estimator, isLawless: false };
}

/** With a mean on each side, the same paths serve both. Most of the noise then cancels, and a small gap shows. */
function pairedEstimator(claim: Claim, scope: Scope, unpaired: Estimator): Estimator | undefined {
  if (!unpaired.hasExactSide || ![claim.lhs, claim.rhs].every((side) => contains(side, isOperator))) return undefined;
  const paired = attempt(() => new Estimator(claim, scope));
  return paired?.symbols.every((name) => unpaired.symbols.includes(name)) ? paired : undefined;
}

function simulate(written: Claim, declared: Context, seed: number): NumericResult {
  if (written.relation !== "=") throw new Undecided("only equations are simulated");
  const setup = setUp(declared);
  const { scope } = setup;
  const general = expandClaim(written, scope.context);
  requireUnderstood(setup, [general.lhs, general.rhs]);
  const assumed = scope.context.assumptions.map((fact) => expand(fact, scope.context));
  const [claim, functions] = withInstances(general, scope.context, assumed);
  const { estimator, isLawless } = estimatorFor(claim, scope);
  const paired = isLawless ? pairedEstimator(claim, scope, estimator) : undefined;
  const instances = Object.keys(functions).length > 0 ? { functions } : undefined;
  const slack = roundingOf(claim.lhs) + roundingOf(claim.rhs);
  const facts = [...scope.ledger.facts, ...estimator.times.map((time) => compare(time, ">=", num(0)))];
  const samples: Sample[] = [];
  let worst = 0;
  for (let i = 0; i < TRIES && samples.length < POINTS; i++) {
    const at = moderatePoint(facts, estimator.symbols, seed + i);
    const own = Math.imul(seed + i, 0x9e3779b1);
    if (!at) continue;
    const alone = judge(estimator, at, slack, own);
    const finding = (alone?.agrees && paired && judge(paired, at, slack, own)) || alone;
    if (!finding) continue;
    const { lhs, rhs, error, scale, diverges } = finding.estimate;
    if (!finding.agrees) {
      const apart = Math.floor(Math.abs(lhs - rhs) / error);
      const found = diverges
        ? "an extremum over an empty window makes one side infinite"
        : `the sides are about ${apart} standard errors apart`;
      const statistical = `in two independent simulations of ${FINE.paths} paths, ${found}`;
      const shown = (side: number): SideValue => (Number.isFinite(side) ? rounded(side) : "divergent");
      return { status: "differs", counterexample: { at, lhs: shown(lhs), rhs: shown(rhs), ...instances }, statistical };
    }
    samples.push({ at, lhs: rounded(lhs), rhs: rounded(rhs), error: rounded(AGREEMENT * error) });
    worst = Math.max(worst, (2 * AGREEMENT * error) / scale);
  }
  if (samples.length < POINTS) throw new Undecided("the simulation is too noisy to decide the step");
  // The runs are independent, so a gap of one sign in all of them shows although no single run can see it.
  const pooled = samples.reduce(
    (sum, { lhs, rhs, error }) => sum + excess(Number(lhs) - Number(rhs), slack) / error,
    0,
  );
  if (Math.abs(pooled) > Math.sqrt(POINTS)) throw new Undecided(INCONCLUSIVE);
  const resolution = 2 * Math.max(...samples.map(({ error }) => error));
  if (slack > 0 && resolution > slack) {
    throw new Undecided(
      `the simulation could miss a gap of ${resolution.toPrecision(2)}, so it cannot resolve the last digit of this numeral`,
    );
  }
  // One function is not every function, and a step with an exact form deserves better than a few per cent.
  if (instances || !isLawless) throw new Undecided("the simulation finds no counterexample");
  const statistical =
    `${COARSE.paths} simulated paths at each of ${POINTS} points agree within ${AGREEMENT} standard errors (confidence 99.99%); ` +
    `an error of up to ${Math.ceil(100 * worst)}% of the size of the terms could be missed, or ${resolution.toPrecision(2)} at these points`;
  return { status: "agrees", samples, statistical };
}

/** Each look is taken only if the one before shows a gap. */
const GLANCES = [
  { paths: 250, steps: 2, outlierShare: 1 },
  { paths: 2000, steps: 12, outlierShare: 0.05 },
];

/** A small simulation of a proved equation as it was written, with no built-in law. Nothing, if it shows nothing. */
export function spotSimulation(written: Claim, declared: Context, seed: number): "agrees" | Counterexample | undefined {
  if (written.relation !== "=") return undefined;
  return attempt(() => {
    requireScalar([written.lhs, written.rhs], declared);
    const { scope } = setUp(declared);
    const assumed = scope.context.assumptions.map((fact) => expand(fact, scope.context));
    const [claim] = withInstances(expandClaim(written, scope.context), scope.context, assumed);
    const estimator = new Estimator(claim, scope, (node) => (isOperator(node) ? undefined : lower(node, scope)));
    const facts = [...scope.ledger.facts, ...estimator.times.map((time) => compare(time, ">=", num(0)))];
    const at = estimator.isNeeded ? findPoint(facts, estimator.symbols, seed) : undefined;
    if (!at) return undefined;
    for (const effort of GLANCES) {
      const estimate = estimator.at(at, { ...effort, seed }, effort.outlierShare);
      if (!estimate) return undefined;
      if (Math.abs(estimate.lhs - estimate.rhs) <= AGREEMENT * estimate.error) return "agrees";
    }
    const finding = judge(estimator, at, 0, ~seed);
    if (!finding || finding.agrees) return finding && "agrees";
    return { at, lhs: rounded(finding.estimate.lhs), rhs: rounded(finding.estimate.rhs) };
  });
}

export function simulateClaim(claim: Claim, context: Context, { seed }: { seed: number }): NumericResult {
  try {
    requireScalar([claim.lhs, claim.rhs], context);
    return simulate(claim, context, seed);
  } catch (error) {
    if (error instanceof Undecided) return { status: "undecided", reason: error.message };
    throw error;
  }
}
