// An inequality can fail where chance does not go: at the one point where its sides touch, or very far out.

import { contains, dependsOn } from "../../expr/traverse.js";
import { isKnown } from "../ball.js";
import { featuresOf } from "../evaluate/features.js";
import type { Values } from "../points/boundary.js";
import { isCoefficient } from "../problem/instances.js";
import type { Finding } from "./judge.js";
import type { Plan } from "./plan.js";
import type { Trial } from "./trial.js";

/** The survey that these searches add their points to. */
interface Survey {
  readonly trial: Trial;
  readonly plan: Plan;
  readonly findings: readonly Finding[];
  readonly overflowed: Set<Values>;
  doubt: string | undefined;
  isOrdinary(finding: Finding): boolean;
  lookFor(values: Values | undefined): Generator<Finding>;
  visit(values: Values | undefined, ordinary: boolean): Generator<Finding>;
}

const SIMPLE_VALUES = [1, 0, 0.5, 2, -1];
/** Points beyond the usual ones. An inequality can fail on a small region, which an equation of smooth sides cannot. */
const MORE_POINTS = 120;
const MORE_EDGES = 8;
const DESCENT_EVALUATIONS = 1500;
const CREST_POINTS = 2000;
const DESCENT_REACH = 1e4;
const FAR_VALUES = [30, 150, 1e3, 1e4, 1e6, 1e9, 1e15, 1e30, 1e90, 1e250];
/** For a symbol that is the length of a sum. */
const FAR_COUNTS = Array.from({ length: 10 }, (_, i) => 32 * 2 ** i);

const TOUCHES = "the sides come within rounding of each other, and the inequality is strict";
const CROSSES = "the sides cross, and may be equal at whole numbers that were not tried";
const CLOSING = "the gap between the sides is still closing as far out as they can be evaluated";

/** By how much the inequality holds. */
const slackOf = ({ truth, left, right }: Finding): number =>
  isKnown(left) && isKnown(right) ? Math.abs(left.value - right.value) * (truth === false ? -1 : 1) : Infinity;

const sizeOf = ({ left, right }: Finding): number => left.size + right.size;
const relativeSlack = (finding: Finding): number => slackOf(finding) / (sizeOf(finding) || 1);

/** The pattern search of Hooke and Jeeves for the least `measure`, among the points that meet the facts. */
function descend({ trial }: Survey, start: Finding, measure: (finding: Finding) => number): Finding {
  const { sampler, judge } = trial;
  const scales = start.values.map((x, axis) => (sampler.ranges[axis]!.choices ? 0 : Math.abs(x) || 1));
  let left = DESCENT_EVALUATIONS;
  const at = (moved: Values): Finding | undefined => {
    const values = moved.map((x, axis) => (sampler.ranges[axis]!.integer ? Math.round(x) : Number(x.toPrecision(10))));
    left--;
    return values.every((x) => Math.abs(x) < DESCENT_REACH) && sampler.admits(values) ? judge.at(values) : undefined;
  };
  const explored = (from: Finding, share: number): Finding =>
    scales.reduce((best, scale, axis) => {
      for (const step of scale > 0 ? [share * scale, -share * scale] : []) {
        const next = at(best.values.with(axis, best.values[axis]! + step));
        if (next && measure(next) < measure(best)) return next;
      }
      return best;
    }, from);
  let [best, before, share] = [start, start, 1 / 3];
  while (left-- > 0 && share > 1e-9 && best.truth === true && judge.spent < 1e6) {
    const ahead = best === before ? undefined : at(best.values.map((x, axis) => 2 * x - before.values[axis]!));
    const next = explored(ahead ?? best, share);
    const isBetter = measure(next) < measure(best);
    if (!isBetter && !ahead) share /= 4;
    [before, best] = [best, isBetter ? next : best];
  }
  return best;
}

/** Waves of unrelated periods peak together only here and there. The nearest approach over a long stretch. */
function nearestCrest({ trial, findings }: Survey): Finding[] {
  const { sampler, judge, random, prepared } = trial;
  const phases = featuresOf(prepared.claim).filter(({ kind }) => kind === "phase");
  const axes = [...prepared.symbols.keys()].filter((axis) =>
    phases.some(({ of }) => dependsOn(of, prepared.symbols[axis]!)),
  );
  let best = findings.find(({ truth }) => truth === true);
  const base = best?.values;
  for (let n = 1; best && axes.length > 0 && n <= CREST_POINTS && judge.spent < 1e6; n++) {
    const drawn = (axis: number): number =>
      sampler.ranges[axis]!.integer ? n : Number(((n / 4) * random()).toFixed(2));
    const values = base!.map((x, axis) =>
      axes.includes(axis) && !isCoefficient(prepared.symbols[axis]!) ? drawn(axis) : x,
    );
    const finding = sampler.admits(values) ? judge.at(values) : undefined;
    if (finding && typeof finding.truth === "boolean" && slackOf(finding) < slackOf(best)) best = finding;
  }
  return best && axes.length > 0 ? [best] : [];
}

/** Whether the slack all but vanishes at a point well inside the domain, and rises steeply on both sides of it. */
function touches({ trial }: Survey, low: Finding): boolean {
  const { sampler, judge, prepared } = trial;
  if (prepared.facts.some((fact) => fact.kind === "compare" && fact.op === "!=")) return false;
  const pairs = low.values.flatMap((x, axis) => {
    const { integer, choices } = sampler.ranges[axis]!;
    return integer || choices ? [] : [[0.99, 1.01].map((factor) => low.values.with(axis, x * factor))];
  });
  const least = 1e4 * (Math.abs(slackOf(low)) + low.left.error + low.right.error);
  const rises = (values: Values): boolean => {
    const near = judge.at(values);
    return slackOf(near) > least + 100 * (near.left.error + near.right.error);
  };
  return pairs.flat().every((values) => sampler.admits(values)) && pairs.some((pair) => pair.every(rises));
}

/** Whole numbers can make the sides equal anywhere that they cross, and no search reaches every such place. */
function crosses({ findings }: Survey): boolean {
  const signs = findings
    .filter(({ truth }) => truth === true)
    .map(({ left, right }) => Math.sign(left.value - right.value));
  return signs.includes(1) && signs.includes(-1);
}

function* nearestApproach(survey: Survey, isStrict: boolean): Generator<Finding> {
  const held = survey.findings.filter((finding) => finding.truth === true && survey.isOrdinary(finding));
  for (const measure of [slackOf, relativeSlack]) {
    const starts = held.toSorted((a, b) => measure(a) - measure(b)).slice(0, 2);
    for (const start of measure === slackOf ? [...starts, ...nearestCrest(survey)] : starts) {
      const low = descend(survey, start, measure);
      const shortened = [1, 2, 4].map((digits) => low.values.map((x) => Number(x.toFixed(digits))));
      const points = low.truth === false && !low.tied ? [...shortened, low.values] : shortened;
      for (const values of points) if (survey.trial.sampler.admits(values)) yield* survey.visit(values, false);
      if (isStrict && touches(survey, low)) survey.doubt ??= TOUCHES;
    }
  }
}

/** Whether the last three slacks, at doubled counts, fall by more than is left if they go on as they do. */
function isClosing(ladder: readonly Finding[]): boolean {
  const [first, second, third] = ladder.slice(-3).map(slackOf) as [number, number, number];
  const [before, fall] = [first - second, second - third];
  const isFalling = before > 0 && fall > 1000 * (ladder.at(-1)!.left.error + ladder.at(-1)!.right.error);
  return isFalling && (fall >= before || (fall * fall) / (before - fall) > 2 * third);
}

function* farOut(survey: Survey): Generator<Finding> {
  const { sampler, random, prepared } = survey.trial;
  const base = survey.findings.find(({ truth }) => truth === true)?.values;
  const counts = contains(prepared.claim, ({ kind }) => kind === "sum" || kind === "product");
  for (const [axis, { lower, upper, integer, choices }] of base ? sampler.ranges.entries() : []) {
    if (choices || isCoefficient(prepared.symbols[axis]!)) continue;
    const outward = counts && integer ? FAR_COUNTS : FAR_VALUES.filter((size) => !integer || size <= 1e15);
    const ladders = [
      upper === Infinity ? outward : [],
      lower === -Infinity ? outward.map((size) => -size) : [],
      lower <= 0 && upper > 0 && !integer ? FAR_VALUES.slice(3).map((size) => Number((1 / size).toPrecision(1))) : [],
    ];
    for (const ladder of ladders) {
      const held: Finding[] = [];
      for (const x of ladder) {
        const [finding] = survey.visit(sampler.withCoordinate(base!, axis, x, random), false);
        if (!finding) continue;
        // More digits still reach a closed form that has overflowed.
        if (finding.truth === "unknown" && !counts && Math.abs(Math.log10(Math.abs(x))) <= 9)
          survey.overflowed.add(finding.values);
        yield finding;
        if (finding.truth === true) held.push(finding);
        else if (counts || Math.abs(Math.log10(Math.abs(x))) >= 9) break;
      }
      if (counts && integer && held.length >= 3 && isClosing(held)) survey.doubt ??= CLOSING;
    }
  }
}

/** The points at which an inequality between closed forms or finite sums is likeliest to fail. */
export function* leastSlack(survey: Survey): Generator<Finding> {
  const { prepared, sampler, judge } = survey.trial;
  const { claim } = prepared;
  if (claim.kind !== "compare" || claim.op === "=" || judge.depth > 1) return;
  for (const x of SIMPLE_VALUES) {
    const values = sampler.ranges.map(({ choices }) => choices?.[0] ?? x);
    if (sampler.admits(values)) yield* survey.visit(values, false);
  }
  const base = survey.findings.find(({ truth }) => truth === true)?.values;
  for (const [axis, name] of base ? prepared.symbols.entries() : []) {
    if (!isCoefficient(name) || sampler.ranges[axis]!.choices) continue;
    for (const x of [3000, -3000]) yield* survey.lookFor(sampler.withCoordinate(base!, axis, x, survey.trial.random));
  }
  if (judge.depth > 0) return;
  for (let i = 0; i < MORE_POINTS; i++) yield* survey.lookFor(survey.plan.ordinary());
  for (const values of survey.plan.onEdges(MORE_EDGES)) yield* survey.lookFor(values);
  if (claim.op === "!=" && sampler.ranges.some(({ integer }) => integer) && crosses(survey)) survey.doubt ??= CROSSES;
  yield* nearestApproach(survey, !claim.op.endsWith("=") || claim.op === "!=");
  yield* farOut(survey);
}
