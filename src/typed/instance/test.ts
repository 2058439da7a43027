// Tests a claim at generated instances. A counterexample is shrunk by fast-check, and confirmed by mathjs.

import { declaredType, isOpenSize } from "../../context/types.js";
import { isNum, sym } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { attempt, Undecided } from "../../expr/limits.js";
import { isOperation } from "../../expr/operators.js";
import { children, contains, freeSymbols } from "../../expr/traverse.js";
import type { Counterexample, NumericResult, Sample, SideValue } from "../../numeric/result.js";
import { fastCheck } from "../../numeric/search/generator.js";
import { Draws } from "../core/draws.js";
import type { TypedClaim } from "../elaborate.js";
import { areIndependent } from "../random/sample.js";
import { conditioning } from "../random/typing.js";
import { isScalar, type Matrix } from "../value/matrix.js";
import type { Finding } from "./compare.js";
import { isConfirmed } from "./confirm.js";
import { describeInstance, latexOf } from "./display.js";
import { type Instance, sizeLetters } from "./instance.js";
import { Rounds, scheduleOf, type Trial, trialOf } from "./rounds.js";

const MIN_AGREEMENTS = 6;
const MAX_SAMPLES = 4;
const MAX_CONFIRMATIONS = 6;
const SHRINK_TRIES = 150;
const MAX_DERIVATIVE_ORDER = 4;
const NORMAL_DEGREE = 5;

function shrunk(claim: TypedClaim, failure: Trial): Trial {
  const fc = fastCheck();
  const { used, style } = failure.instance.draws;
  let [best, tries] = [failure, failure.instance.space ? SHRINK_TRIES / 3 : SHRINK_TRIES];
  if (used.length === 0) return failure;
  const holds = (tape: number[]): boolean => {
    const trial =
      tries-- > 0
        ? attempt(() => trialOf(claim, new Draws(style, (position) => tape[position] ?? 0), failure.plan))
        : undefined;
    if (trial?.finding.truth === failure.finding.truth) best = trial;
    return trial !== best;
  };
  fc.check(fc.property(fc.tuple(...used.map((most) => fc.nat(most))), holds), {
    numRuns: 1,
    examples: [[used]],
    seed: 1,
  });
  return best;
}

/** The counterexample from the values of the sides, where `part` is the real or imaginary part of an entry. */
export function withSides(
  { sides, part, lhs, rhs }: Pick<Finding, "sides" | "part" | "lhs" | "rhs">,
  unit: string,
): Pick<Counterexample, "lhs" | "rhs" | "values" | "note"> {
  const sideValue = (x: number): SideValue => (Number.isNaN(x) ? "undefined" : x);
  const [left, right] = sides.map((side) => (side ? latexOf(side, unit) : "undefined")) as [string, string];
  const { columns } = (sides[0] ?? sides[1]) as Matrix;
  const isReal = sides.every(
    (side) => !side || (isScalar(side) && side.entries[0]!.im.kind === "num" && side.entries[0]!.im.n === 0n),
  );
  if (isReal) return { lhs: sideValue(lhs), rhs: sideValue(rhs) };
  const index = Math.floor(part / 2);
  const entry = sides.every((side) => !side || isScalar(side))
    ? []
    : [`entry ${Math.floor(index / columns) + 1},${(index % columns) + 1}`];
  const note = [
    ...(part % 2 || entry.length === 0 ? [`the ${part % 2 ? "imaginary" : "real"} part`] : []),
    ...entry,
  ].join(" of ");
  return { lhs: sideValue(lhs), rhs: sideValue(rhs), values: { lhs: left, rhs: right }, note };
}

export const unitOf = ({ types }: TypedClaim): string => [...types].find(([, type]) => type.imaginary)?.[0] ?? "i";

function counterexampleOf(claim: TypedClaim, { instance, finding }: Trial): Counterexample {
  const { at, functions } = describeInstance(instance, unitOf(claim));
  return { at, ...withSides(finding, unitOf(claim)), ...(Object.keys(functions).length > 0 && { functions }) };
}

function sampleOf({ instance, finding: { lhs, rhs, error } }: Trial): Sample {
  const numbers = [...instance.values].filter(([name, value]) => isScalar(value) && !isOpenSize(sym(name)));
  const { at } = describeInstance(
    { ...instance, values: new Map(numbers), formulas: new Map(), space: undefined } as Instance,
    "i",
  );
  return { at, lhs, rhs, error };
}

/** The degree of `e` in the normal vectors, whose instances have the right moments only up to the fifth. */
function normalDegree(e: Expr, claim: TypedClaim): number {
  if (declaredType(claim.types, e)?.normal) return 1;
  const degrees = children(e).map((child) => normalDegree(child, claim));
  const [most, total] = [Math.max(0, ...degrees), degrees.reduce((a, b) => a + b, 0)];
  if (most === 0) return 0;
  if (e.kind === "expect" || e.kind === "covariance") return e.given || total > NORMAL_DEGREE ? Infinity : 0;
  if (e.kind === "pow" && e.exponent.kind === "num" && e.exponent.d === 1n && e.exponent.n > 0n) {
    const base =
      e.base.kind === "operator" && e.base.name === "norm" && !e.base.label && e.exponent.n % 2n === 0n
        ? e.base.args[0]!
        : e.base;
    return Number(e.exponent.n) * normalDegree(base, claim);
  }
  if (e.kind === "mul" || (e.kind === "operator" && /^(kronecker|hadamard|cross)$/.test(e.name))) return total;
  return /^(add|sum|transpose|matrix)$/.test(e.kind) ||
    (e.kind === "operator" && /^(trace|entry|adjoint|diag|vec)$/.test(e.name))
    ? most
    : Infinity;
}

/** How often an arbitrary function is differentiated, or -Infinity if there is none. */
function derivativeOrder(e: Expr): number {
  const own = e.kind === "apply" && !e.subscript ? (e.orders ?? []).reduce((a, b) => a + b, 0) : -Infinity;
  return Math.max(own, ...children(e).map(derivativeOrder)) + Number(e.kind === "derivative");
}

/** Why agreement at every instance would not cover the claim. */
function narrownessOf(claim: TypedClaim): string | undefined {
  const sides = [claim.lhs, claim.rhs];
  const isBound = (side: Expr): boolean =>
    (side.kind === "add" ? side.terms : [side]).some(
      (term) =>
        freeSymbols(term).size === 0 && !isNum(term, 0) && !contains(term, (node) => isOperation(node, "whole")),
    );
  if (
    claim.relation !== "=" &&
    sides.some(isBound) &&
    sides.some((side) => contains(side, (node) => isOperation(node, "whole")))
  )
    return "it was tested only on laws with a few values, and the bound may depend on how many there are";
  const growsWithSize = (node: Expr): boolean =>
    node.kind === "sum" ||
    isOperation(node, "trace", "determinant", "rank", "ones", "eigenvalue") ||
    (isOperation(node, "norm") && node.label !== undefined);
  const isLarge = (node: Expr): boolean =>
    node.kind === "num" && node.n !== 0n && (node.n * node.n > 4n * node.d * node.d || node.d > 2n);
  if (
    claim.relation !== "=" &&
    sizeLetters(claim).length > 0 &&
    [growsWithSize, isLarge].every((test) => sides.some((side) => contains(side, test)))
  )
    return "it was tested only in small sizes, and a bound with this constant may fail in larger ones";
  const isRandom = (e: Expr): boolean => contains(e, (node) => declaredType(claim.types, node)?.random === true);
  // Only sums with rational weights take one value at several of the generated outcomes.
  const isLinear = (e: Expr): boolean =>
    e.kind === "num" ||
    declaredType(claim.types, e)?.random === true ||
    (e.kind === "sum" && isLinear(e.body)) ||
    (e.kind === "add" && e.terms.every(isLinear)) ||
    (e.kind === "mul" && e.factors.every(isLinear) && e.factors.filter(isRandom).length <= 1);
  const observesFunction = (node: Expr): boolean =>
    (node.kind === "expect" || node.kind === "covariance") && !conditioning(node.given)[1].every(isLinear);
  if (sides.some((side) => contains(side, observesFunction)))
    return "it was tested only where the function that it conditions on may be one to one";
  if (sides.some((side) => derivativeOrder(side) > MAX_DERIVATIVE_ORDER))
    return `arbitrary functions are tested only up to derivatives of order ${MAX_DERIVATIVE_ORDER}`;
  const all = [...claim.types];
  const inGroups = all.filter(
    ([own, type]) =>
      !type.normal && all.some(([key]) => (key !== own || /_[ijknt]$/.test(key)) && areIndependent(type, key)),
  );
  const isPartial =
    inGroups.length > 0 && !inGroups[0]![1].independent?.some((list) => inGroups.every(([key]) => list.includes(key)));
  return isPartial
    ? "it was tested only with all the independent things independent together, which is more than is assumed"
    : undefined;
}

const hasDistinctSizes = ({ claim, values }: Instance): boolean =>
  new Set(sizeLetters(claim).map((name) => latexOf(values.get(name)!))).size > 1;

export interface Testing {
  readonly seed: number;
  /** A few instances and no confirmation, for sifting candidates. */
  readonly screening?: boolean;
}

export type InstanceResult = NumericResult & { readonly narrow?: string };

export function testInstances(claim: TypedClaim, { seed, screening }: Testing): InstanceResult {
  if (claim.hasLaw)
    throw new Undecided("beside arrays or random things with no law, the only law that is supported is the normal one");
  if (
    claim.facts.some((fact) => [...freeSymbols(fact)].some((name) => claim.types.get(name)?.normal)) ||
    [claim.lhs, claim.rhs].some(
      (side) =>
        normalDegree(side, claim) === Infinity &&
        contains(side, ({ kind }) => kind === "expect" || kind === "covariance"),
    )
  )
    throw new Undecided(`of a normal vector, only unconditional moments up to degree ${NORMAL_DEGREE} are supported`);
  const rounds = new Rounds(claim, seed);
  const [agreements, lopsided]: [Trial[], Trial[]] = [[], []];
  let [unconfirmed, empty] = [0, 0];
  const refuted = (failure: Trial): InstanceResult | undefined => {
    if (screening)
      return { status: "differs", counterexample: { at: {}, lhs: failure.finding.lhs, rhs: failure.finding.rhs } };
    const candidates = failure.finding.truth === "pole" ? [failure] : [shrunk(claim, failure), failure];
    const confirmed = candidates.find(({ instance, finding }) => isConfirmed(claim, instance, finding.sides));
    return confirmed && { status: "differs", counterexample: counterexampleOf(claim, confirmed) };
  };
  for (const [round, { style, size }] of scheduleOf(claim, screening === true).entries()) {
    if (unconfirmed === MAX_CONFIRMATIONS || (empty === MIN_AGREEMENTS && agreements.length === 0)) break;
    const isUnusual = style === "extreme" || size === 1;
    const trial = isUnusual ? attempt(() => rounds.trial(round, style, size)) : rounds.trial(round, style, size);
    // Authors take it for granted that a matrix has more than one row, or else do not care.
    if (size === 1 && trial?.finding.truth === "fails")
      return { status: "undecided", reason: "it fails where a size is 1; assume that the size is at least 2" };
    if (size === 1) continue;
    const truth = trial?.finding.truth;
    if (!trial) empty++;
    else if (truth === "holds") agreements.push(trial);
    else if (truth === "fails") {
      const result = refuted(trial);
      if (result) return result;
      unconfirmed++;
    } else if (truth !== "blurred" && style === "generic") lopsided.push(trial);
  }
  // A pole is an exception only if the sides meet somewhere else, and not only where all sizes are equal.
  const meets =
    agreements.some(({ instance }) => hasDistinctSizes(instance)) ||
    (agreements.length > 0 && !lopsided.some(({ instance }) => hasDistinctSizes(instance)));
  const undefinedOn = lopsided.filter(({ finding }) => finding.truth === "outside" || !meets);
  if (undefinedOn.length > 0) {
    const isIndexed = claim.counters.size > 0 && undefinedOn.every(({ finding }) => finding.truth === "pole");
    const result = undefinedOn.length > 1 && !isIndexed ? refuted(undefinedOn[0]!) : undefined;
    return result ?? { status: "undecided", reason: "one side is undefined where the other is not" };
  }
  if (unconfirmed > 0)
    return { status: "undecided", reason: "the sides differ at an instance, but mathjs could not confirm it" };
  if (agreements.length >= (screening ? 1 : MIN_AGREEMENTS)) {
    const narrow = narrownessOf(claim);
    return {
      status: "agrees",
      samples: screening ? [] : agreements.slice(-MAX_SAMPLES).map(sampleOf),
      ...(narrow && { narrow }),
    };
  }
  return {
    status: "undecided",
    reason: "too few instances were found that meet the assumptions and give both sides a value",
  };
}
