import { div, indicator, mul, sub, sym } from "../../expr/build.js";
import type { Claim, Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { freeSymbols, replace, rewrite } from "../../expr/traverse.js";
import { type Ball, HUGE, isKnown, isUndefined } from "../../numeric/ball.js";
import { Program } from "../../numeric/evaluate/program.js";
import { Calculus } from "../../numeric/problem/calculus.js";
import type { Point } from "../../numeric/result.js";
import { conjuncts, isCondition } from "../algebra/conditions.js";
import { varies } from "../algebra/linear.js";
import { ancestry, lawOf, parametersOf } from "../laws/variables.js";
import { isHeldArgument } from "../operators/arguments.js";
import { lower } from "../operators/evaluate.js";
import { asDelta, requireDeclared } from "../operators/expectation.js";
import { densityAt, densityFor, girsanov, measureNamed, requireWithinHorizon } from "../operators/measures.js";
import { pointEquations } from "../operators/points.js";
import { onDriversClock } from "../paths/clocks.js";
import { normalise } from "../paths/normalise.js";
import { isPlain, isRandom, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";
import { type Effort, HORIZON, Sampler } from "./sampler.js";

/** Above this share of a sample's variance from one outcome, its standard error cannot be trusted. */
const MAX_OUTLIER_SHARE = 0.05;

/** Sides that agree on every outcome have a standard error of almost 0, and still differ by this much. */
const ROUNDING = 1e-9;

export interface Estimate {
  readonly lhs: number;
  readonly rhs: number;
  /** The standard error of their difference. */
  readonly error: number;
  /** How large the sides and the averaged terms are, to judge the error by. */
  readonly scale: number;
  /** One side is exact and finite, and the other averages something that is infinite with positive probability. */
  readonly diverges?: boolean;
}

const mean = (values: Float64Array): number => values.reduce((total, value) => total + value, 0) / values.length;

/** Both sides of a claim as functions of sample means. */
export class Estimator {
  /** The parameters that a point must give. */
  readonly symbols: readonly string[];
  private readonly operands: Expr[] = [];
  private readonly sampler: Sampler;
  private readonly isExact: boolean[];
  private readonly sides: Program;

  /** `exactly` gives the value of an expectation that need not be simulated. */
  constructor(
    claim: Claim,
    private readonly scope: Scope,
    exactly: (node: Expr) => Expr | undefined = () => undefined,
  ) {
    const putIn = (node: Expr): Expr =>
      isHeldArgument(node) && isPlain(node.upper, scope.context) ? replace(node.body, node.variable, node.upper) : node;
    const sides = [claim.lhs, claim.rhs].map((side) =>
      replaceOutermost(rewrite(side, putIn), (node) => {
        if (isPlain(node, scope.context)) return node;
        if (node.kind === "expect" || node.kind === "covariance") return exactly(node) ?? this.operator(node);
        return "variable" in node || node.kind === "apply" ? (exactly(node) ?? node) : undefined;
      }),
    );
    if (!sides.every((side) => isPlain(side, scope.context)))
      throw new Undecided("only plain expectations are simulated");
    const all: Expr = { kind: "and", terms: this.operands };
    const variables = ancestry(all, scope);
    // Looking up a law takes in what its parameters must satisfy.
    for (const name of variables) lawOf(name, scope);
    const means = this.operands.map((_, i) => meanName(i));
    const parameters = variables.flatMap((name) => parametersOf(name, scope));
    const used = [...sides, all, ...parameters].flatMap((e) => [...freeSymbols(e)]);
    this.symbols = [...new Set(used)].filter((name) => ![...means, ...variables, HORIZON].includes(name));
    this.sampler = new Sampler(this.operands, scope);
    this.isExact = sides.map((side) => !varies(side, new Set(means)));
    this.sides = new Program(
      sides.map((side) => new Calculus().lower(side)),
      [...means, ...this.symbols],
    );
  }

  get isNeeded(): boolean {
    return this.operands.length > 0;
  }

  get hasExactSide(): boolean {
    return this.isExact.includes(true);
  }

  /** The times that must not be negative. */
  get times(): Expr[] {
    return this.sampler.times.filter((time) => isPlain(time, this.scope.context));
  }

  /** Nothing, where the sample is too wild for its standard error to mean anything. */
  at(point: Point, effort: Effort, outlierShare = MAX_OUTLIER_SHARE): Estimate | undefined {
    const samples = this.sampler.run(point, effort);
    const means = samples.map(mean);
    const sidesAt = (values: readonly number[]): Ball[] =>
      this.sides.at([...values, ...this.symbols.map((name) => point[name]!)]);
    const [left, right] = sidesAt(means) as [Ball, Ball];
    if (samples.some((sample) => sample.some((value) => Math.abs(value) === Infinity)))
      return this.divergent(left, right);
    if (isUndefined(left) !== isUndefined(right)) throw new Undecided("one side has no value on some outcomes");
    if (!isKnown(left) || !isKnown(right)) return undefined;
    const [lhs, rhs] = [left.value, right.value];
    // The delta method: each outcome's first-order share in the difference of the sides.
    const shares = new Float64Array(effort.paths);
    let scale = Math.max(Math.abs(lhs), Math.abs(rhs));
    for (const [i, sample] of samples.entries()) {
      const size = mean(sample.map(Math.abs));
      if (!(size > 0)) return undefined;
      const moved = sidesAt(means.with(i, means[i]! + 1e-6 * size));
      const slope = (moved[0]!.value - moved[1]!.value - (lhs - rhs)) / (1e-6 * size);
      for (let n = 0; n < shares.length; n++) shares[n]! += slope * (sample[n]! - means[i]!);
      scale = Math.max(scale, Math.abs(slope) * size);
    }
    const squares = shares.map((share) => share * share);
    const variance = mean(squares);
    const tame = squares.every((square) => square <= outlierShare * variance * squares.length);
    return tame && variance > 0 && Number.isFinite(variance + lhs + rhs)
      ? { lhs, rhs, error: Math.sqrt(variance / squares.length) + left.error + right.error + ROUNDING * scale, scale }
      : undefined;
  }

  /** The sides, if one is exact and the other follows an infinite mean. */
  private divergent(...sides: [Ball, Ball]): Estimate | undefined {
    const fits = sides.every((side, i) => (this.isExact[i] ? isKnown(side) : Math.abs(side.value) >= HUGE));
    const [lhs, rhs] = sides.map(({ value }, i) => (this.isExact[i] ? value : value * Infinity)) as [number, number];
    return fits && this.isExact.includes(true) ? { lhs, rhs, error: 0, scale: Infinity, diverges: true } : undefined;
  }

  private operator(node: ExprOf<"expect" | "covariance">): Expr {
    const { scope } = this;
    const { given } = node;
    const isEvent = (part: Expr): boolean =>
      isCondition(part) && isRandom(part, scope.context) && asDelta(part, scope).kind !== "within";
    if (node.past || (given && !conjuncts(given).every(isEvent)))
      throw new Undecided("only conditioning on an event is simulated");
    const expected = (e: Expr): Expr => {
      requireDeclared(e, scope);
      const value = rewrite(lower(isCondition(e) ? indicator(e) : e, scope), (part) => onDriversClock(part, scope));
      if (pointEquations(node, scope).length > 0) throw new Undecided("a density is not simulated");
      if (!given) return this.average(value, node.measure);
      return div(
        this.average(mul(value, indicator(given)), node.measure),
        this.average(indicator(given), node.measure),
      );
    };
    if (node.kind === "expect") return expected(node.of);
    return sub(expected(mul(node.left, node.right)), mul(expected(node.left), expected(node.right)));
  }

  /** The paths are drawn under the drivers' own measure, and weighted by the density. */
  private average(e: Expr, measure: string | undefined): Expr {
    const { scope } = this;
    const density = densityFor(measureNamed(measure, scope.context), e, scope, lower);
    const change = girsanov(density, scope);
    if (change) requireWithinHorizon(e, change, scope);
    this.operands.push(mul(change ? normalise(densityAt(change, sym(HORIZON), scope), scope) : density, e));
    return sym(meanName(this.operands.length - 1));
  }
}

const meanName = (index: number): string => `E_{\\langle ${index}\\rangle}`;
