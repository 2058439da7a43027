// Instances in which some premises hold, and whether a goal holds in them too.
import { derivativeOf } from "../skeleton/derivatives.js";
import { DECIMAL, hasSubterm, isNumeral, subterms, type Term } from "../skeleton/term.js";
import { separate } from "./definitions.js";
import { type Budget, Evaluator } from "./evaluate.js";
import { Instance, type Spread } from "./instance.js";
import { Lowering } from "./lower.js";
import { type Equality, type Model, modelOf } from "./model.js";
import { Solver } from "./solve.js";
import { digest, relativeGap, sizeOf, type Value } from "./value.js";

/** `near` is within what rounded decimals can explain. */
export type Result = "holds" | "near" | "fails" | "undefined";

const EXACT = 1e-9;
const CARRIED_ROUNDING = 0.006;
const QUADRATURE = 1e-4;
const AGREEING = 3;
/** The instances of a search: below 1 first, and wider where a root or a logarithm needs that. */
const SEARCH: readonly Spread[] = ["small", "small", "small", "wide", "wide", "small", "wide", "wide", "small", "wide"];

/** A side that is one decimal numeral may be off by one in its last digit. */
function lastDigit(side: Term): number {
  const digits = isNumeral(side) ? /\.(\d+)$/.exec((side.parts[0] ?? side).name)?.[1] : undefined;
  return digits ? 10 ** -digits.length : 0;
}

const isIntegral = ({ op }: Term): boolean => op === "integral";

function antiderivativeVariable({ left, right }: Equality): Term | undefined {
  if (!hasSubterm(left, isIntegral) && !hasSubterm(right, isIntegral)) return undefined;
  const all = [...subterms(left), ...subterms(right)];
  const [first, ...others] = all.filter(isIntegral);
  const isAlike = ({ parts }: Term): boolean => parts.length === 2 && parts[1]!.key === first!.parts[1]!.key;
  const isEnclosed = all.some((term) => /^(?:power|call|name)$/.test(term.op) && hasSubterm(term, isIntegral));
  return [first!, ...others].every(isAlike) && !isEnclosed ? first!.parts[1] : undefined;
}

export class Trial {
  readonly constraints: readonly Equality[];
  private readonly evaluator: Evaluator;
  private readonly lowering: Lowering;
  private readonly instances = new Map<number, Instance | undefined>();
  private defined: Instance | undefined;
  private readonly isRounded: boolean;
  private readonly hasIntegral: boolean;
  /** Antiderivatives agree up to a constant, so their derivatives are compared. */
  private readonly antiderivative: Term | undefined;

  constructor(
    readonly premises: readonly Equality[],
    readonly goal: Equality,
    budget: Budget,
    commutes = true,
    readonly model: Model = modelOf([...premises, goal], commutes),
  ) {
    const { definitions, constraints } = separate(premises);
    this.lowering = new Lowering(definitions, model);
    this.constraints = constraints.map(({ left, right }) => ({
      left: this.lowering.lower(left),
      right: this.lowering.lower(right),
    }));
    this.evaluator = new Evaluator(model, budget);
    this.isRounded = [...premises, goal].some(({ left, right }) => (left.allTraits | right.allTraits) & DECIMAL);
    this.hasIntegral = [...premises, goal].some(
      ({ left, right }) => hasSubterm(left, isIntegral) || hasSubterm(right, isIntegral),
    );
    this.antiderivative = antiderivativeVariable(goal);
  }

  private instance(seed: number, spread: Spread): Instance | undefined {
    if (!this.instances.has(seed)) {
      const instance = new Instance(seed, spread, this.model.integers);
      const isSolved =
        this.constraints.length === 0 || new Solver(this.constraints, this.evaluator, instance).solve(seed);
      instance.values = new Map();
      this.instances.set(seed, isSolved ? instance : undefined);
    }
    return this.instances.get(seed);
  }

  private value(side: Term, instance: Instance): Value {
    const term = this.antiderivative ? derivativeOf(side, this.antiderivative) : side;
    return this.evaluator.at(this.lowering.lower(term), instance);
  }

  private resultIn({ left, right }: Equality, instance: Instance | undefined): Result {
    if (!instance) return "undefined";
    const [a, b] = [this.value(left, instance), this.value(right, instance)];
    const gap = relativeGap(a, b);
    if (Number.isNaN(gap)) return "undefined";
    if (gap <= EXACT || gap * Math.max(sizeOf(a), sizeOf(b)) < 0.99 * Math.max(lastDigit(left), lastDigit(right)))
      return "holds";
    if (this.hasIntegral && Math.min(gap, gap * Math.max(sizeOf(a), sizeOf(b))) <= QUADRATURE) return "near";
    return this.isRounded && gap <= CARRIED_ROUNDING ? "near" : "fails";
  }

  /** The result at a few positive values. */
  test(goal: Equality = this.goal): Result {
    let [agreeing, overall, unsolved] = [0, "holds" as Result, 0];
    for (const [seed, spread] of SEARCH.entries()) {
      const instance = this.instance(seed, spread);
      if (!instance && ++unsolved > 4 && agreeing === 0) break;
      const result = this.resultIn(goal, instance);
      if (result === "fails") return result;
      if (result === "near") overall = result;
      if (result !== "undefined" && ++agreeing === AGREEING) return overall;
    }
    return "undefined";
  }

  /** Whether an edited goal holds. Most edits fail in the first instance. */
  mends(goal: Equality): boolean {
    const first = this.firstDefined();
    const result = first && this.resultIn(goal, first);
    return (result === "holds" || result === "undefined") && this.test(goal) === "holds";
  }

  /** A quick test, in the one instance where a like trial is known to be defined. */
  mayHoldLike(like: Trial): boolean {
    const seed = like.firstDefined()?.seed ?? 0;
    return this.resultIn(this.goal, this.instance(seed, SEARCH[seed]!)) !== "fails";
  }

  residual({ left, right }: Equality, like: Trial = this): number {
    const seed = like.firstDefined()?.seed ?? 0;
    const instance = this.instance(seed, SEARCH[seed]!);
    return instance ? digest(this.value(left, instance)) - digest(this.value(right, instance)) : Number.NaN;
  }

  private firstDefined(): Instance | undefined {
    this.defined ??= SEARCH.reduce<Instance | undefined>((found, spread, seed) => {
      const instance = found ? undefined : this.instance(seed, spread);
      return found ?? (this.resultIn(this.goal, instance) === "undefined" ? undefined : instance);
    }, undefined);
    return this.defined;
  }

  /** Whether the goal holds wherever it is defined, at more values of this spread. */
  holdsThroughout(spread: Spread): boolean {
    const seeds = Array.from({ length: 6 }, (_, i) => SEARCH.length + i + (spread === "signed" ? 6 : 0));
    return seeds.every((seed) => /^(?:holds|undefined)$/.test(this.resultIn(this.goal, this.instance(seed, spread))));
  }

  /** Whether it holds where some letters are negative, as it may be meant to. */
  get holdsForOtherSigns(): boolean {
    const results = Array.from({ length: 20 }, (_, i) =>
      this.resultIn(this.goal, this.instance(SEARCH.length + 6 + i, "signed")),
    );
    return results.includes("holds");
  }

  /** Whether the premises leave the sides no freedom, so that the goal is one comparison of numbers. */
  get isNumerical(): boolean {
    const first = this.firstDefined();
    const isFixed = (side: Term, other: Instance): boolean =>
      !(relativeGap(this.value(side, first!), this.value(side, other)) > EXACT);
    const others = [1, 2, 3].flatMap(
      (more) =>
        (first && this.instance((first.seed + more) % SEARCH.length, SEARCH[(first.seed + more) % SEARCH.length]!)) ??
        [],
    );
    const defined = others.filter((other) => this.resultIn(this.goal, other) !== "undefined");
    return (
      defined.length > 0 && defined.every((other) => isFixed(this.goal.left, other) && isFixed(this.goal.right, other))
    );
  }
}
