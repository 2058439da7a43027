import { sub } from "../../expr/build.js";
import { dependsOn } from "../../expr/traverse.js";
import { coordinateError, type Estimate, isApproximate, isKnown, isUndefined } from "../ball.js";
import { Program } from "../evaluate/program.js";
import type { Values } from "../points/boundary.js";
import { type Random, seededRandom, shortened } from "../points/draw.js";
import { Sampler } from "../points/sampler.js";
import { type BigBall, magnitude, NoValue } from "../precise/big.js";
import { isCoefficient } from "../problem/instances.js";
import { type Atom, Logic } from "../problem/logic.js";
import type { Prepared } from "../problem/prepare.js";
import type { Counterexample, Point, Sample, SideValue } from "../result.js";
import { type Finding, Judge, type JudgeOptions } from "./judge.js";
import { type Opinion, type PreciseSide, secondOpinion } from "./second.js";

export const isFailure = ({ truth }: Pick<Finding, "truth">): boolean => truth === false || truth === "lopsided";

/** One prepared problem, with what it takes to try it at points and to report them. */
export class Trial {
  readonly judge: Judge;
  readonly sampler: Sampler;
  readonly random: Random;
  private derived: Program | undefined;

  constructor(
    readonly prepared: Prepared,
    seed: number,
    options: JudgeOptions = {},
  ) {
    this.judge = new Judge(prepared, options);
    this.sampler = new Sampler(prepared.facts, prepared.symbols);
    this.random = seededRandom(seed);
  }

  /** The finding at a point. A failure that vanishes close by is void if it comes from a pole or a kink. */
  at(values: Values): Finding {
    const finding = this.judge.at(values);
    const mayBeIsolated =
      finding.truth === "lopsided" || (finding.truth === false && this.prepared.smoothOnly && !finding.tied);
    if (!mayBeIsolated || (finding.truth === "lopsided" && finding.diverged && this.isAtEnd(values))) return finding;
    const persists = (finding.diverged ? [1, -1, 1e-2, -1e-2] : [1, -1]).some(
      (direction) => this.judge.at(this.nudged(values, direction)).truth === finding.truth,
    );
    return persists ? finding : { ...finding, truth: "void" };
  }

  /** An end that the assumptions include is claimed on its own, so a divergence there is no isolated pole. */
  private isAtEnd(values: Values): boolean {
    return this.sampler.facts.some(
      (fact, i) =>
        fact.kind === "compare" &&
        (fact.op === "<=" || fact.op === ">=") &&
        this.sampler.boundaries[i]!.some((edge) => edge.valueAt(values) === 0),
    );
  }

  /** A neighbour in general position. Integers move too, since a pole can sit at one. */
  private nudged(values: Values, direction: number): Values {
    return this.sampler.ranges.reduce((moved, { integer, choices }, axis) => {
      const x = moved[axis]!;
      const step = (Math.abs(x) || 1) * 1e-3 * (1 + this.random());
      const outward = x < 0 ? -2 : 2;
      const targets = integer
        ? [x + outward, x - outward]
        : [direction, -direction].map((sign) => shortened(x + sign * step, Math.abs(sign) * step));
      for (const target of choices ? [] : targets) {
        const next = this.sampler.withCoordinate(moved, axis, target, this.random);
        if (next) return next;
      }
      return moved;
    }, values);
  }

  /** The counterexample, if the second evaluation also finds the claim false here and bears out the first. */
  confirmed(
    finding: Finding,
    opinion: Opinion = secondOpinion(this.judge, finding.values),
  ): Counterexample | undefined {
    if (opinion.truth !== finding.truth || !isFailure(opinion)) return undefined;
    if (!bearsOut(finding.left, opinion.left) || !bearsOut(finding.right, opinion.right)) return undefined;
    if (this.restsOnMultipleRoot(finding)) return undefined;
    const { conclusion, instances, note } = this.prepared;
    const [at, coefficients] = this.split(finding.values);
    const functions = instances.isEmpty ? {} : { functions: instances.describe(coefficients), coefficients };
    if (conclusion) {
      const failed = finding.truth === false ? "false" : "undefined";
      return {
        at,
        lhs: conclusion === "lhs" ? failed : "true",
        rhs: conclusion === "rhs" ? failed : "true",
        ...functions,
      };
    }
    const [lhs, rhs] = [sideValue(opinion.left!), sideValue(opinion.right!)];
    return { at, lhs, rhs, ...functions, ...digitsOf(opinion), ...(note && { note }) };
  }

  /** Rounding moves a multiple root by far more than a simple one. Whether that could explain the failure. */
  private restsOnMultipleRoot({ values }: Finding): boolean {
    const { facts, symbols } = this.prepared;
    const computed = values.flatMap((x, axis) => (isApproximate(x) ? [axis] : []));
    const isMultiple = ({ left, right }: Atom): boolean => {
      const axes = computed.filter((axis) => dependsOn(left, symbols[axis]!) || dependsOn(right, symbols[axis]!));
      const gap = new Program([sub(left, right)], symbols);
      const signAt = (axis: number, factor: number): number => {
        const { value, error } = gap.at(values.with(axis, values[axis]! * factor))[0]!;
        return Math.abs(value) > error ? Math.sign(value) : 0;
      };
      const isTie = axes.length > 0 && signAt(axes[0]!, 1) === 0;
      return isTie && !axes.some((axis) => signAt(axis, 1 - 1e-10) * signAt(axis, 1 + 1e-10) < 0);
    };
    if (computed.length === 0 || !new Logic(facts).atoms.some(isMultiple)) return false;
    const errors = values.map((x) => (isApproximate(x) ? 1e-2 * Math.abs(x) + 1e-6 : coordinateError(x)));
    return this.judge.at(values, errors).truth !== false;
  }

  sample({ values, left, right }: Finding): Sample {
    const [at] = this.split(values);
    if (this.prepared.conclusion) return { at, lhs: "true", rhs: "true", error: 0 };
    const side = (ball: Estimate): SideValue => (isKnown(ball) ? ball.value + 0 : "divergent");
    const error = left.error + right.error;
    return {
      at,
      lhs: side(left),
      rhs: side(right),
      error: error < Infinity ? Number((error * 1.05).toPrecision(2)) : 0,
    };
  }

  /** The coordinates of a reported point, if it has them all. */
  valuesOf(point: Point): Values | undefined {
    const values = this.prepared.symbols.map((name) => (Object.hasOwn(point, name) ? point[name]! : NaN));
    return values.every(Number.isFinite) ? values : undefined;
  }

  /** The author's symbols, those that equations determine included, and the coefficients of the instances. */
  split(values: Values): [Point, Point] {
    const { symbols, derived } = this.prepared;
    const entries = symbols.map((name, i): [string, number] => [name, values[i]! + 0]);
    if (derived.size > 0) {
      this.derived ??= new Program([...derived.values()], symbols);
      const solved = this.derived.at(values);
      entries.push(
        ...[...derived.keys()].map((name, i): [string, number] => [name, Number(solved[i]!.value.toPrecision(14))]),
      );
    }
    const part = (hidden: boolean): Point =>
      Object.fromEntries(entries.filter(([name]) => isCoefficient(name) === hidden));
    return [part(false), part(true)];
  }
}

function bearsOut(first: Estimate, second: PreciseSide): boolean {
  if (!second) return false;
  if (second instanceof NoValue) return !isKnown(first);
  if (!isKnown(first)) return !isUndefined(first);
  return (
    Math.abs(first.value - second.value.toNumber()) <= 8 * (first.error + 10 ** second.radius) + 1e-12 * first.size
  );
}

function sideValue(side: BigBall | NoValue): SideValue {
  if (side instanceof NoValue) return side.direction === undefined ? "undefined" : "divergent";
  if (magnitude(side.value) < side.radius) return 0;
  const digits = Math.max(1, Math.min(15, Math.floor(magnitude(side.value) - side.radius) || 15));
  return Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, side.value.toSignificantDigits(digits).toNumber())) + 0;
}

/** Both sides with enough digits to differ, where the usual few would not show it. */
function digitsOf({ left, right }: Opinion): Pick<Counterexample, "digits" | "note"> {
  if (!left || !right || left instanceof NoValue || right instanceof NoValue) return {};
  const sizes = [left, right].map(({ value }) => magnitude(value)).filter(Number.isFinite);
  const shared = Math.max(...sizes) - magnitude(left.value.minus(right.value));
  const beyondDoubles = sizes.some((size) => Math.abs(size) > 300);
  if (!(beyondDoubles || shared > 12) || shared === Infinity) return {};
  if (shared > 60) return { note: `left less right is ${left.value.minus(right.value).toSignificantDigits(3)}` };
  const text = ({ value }: BigBall): string => value.toSignificantDigits(Math.ceil(Math.max(shared, 0)) + 4).toString();
  return { digits: { lhs: text(left), rhs: text(right) } };
}
