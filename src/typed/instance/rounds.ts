// Which instances a claim is tried at.

import { isNum } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { isOperation } from "../../expr/operators.js";
import { contains, nodes } from "../../expr/traverse.js";
import { generatedUniforms } from "../../numeric/search/generator.js";
import { Draws, type Range, Rejected, type Style } from "../core/draws.js";
import type { TypedClaim } from "../elaborate.js";
import { upTo } from "../value/matrix.js";
import { NoValue } from "../value/real.js";
import { compareSides, type Finding } from "./compare.js";
import { meetFacts } from "./facts.js";
import { Instance, isPlain, MAX_SIZE, type Plan, sizeLetters } from "./instance.js";

/** Sizes that differ pairwise, so that n cannot pass for p. */
const SIZES = [
  [3, 2, 4],
  [2, 3, 4],
  [4, 3, 2],
  [3, 4, 2],
  [2, 4, 3],
  [5, 3, 2],
  [2, 3, 5],
  [3, 3, 3],
];
const ROUNDS = { equation: 24, inequality: 120, screening: 5, sparse: 60, extreme: 20 };
const ATTEMPTS = 12;

export interface Trial {
  readonly instance: Instance;
  readonly plan: Plan;
  readonly finding: Finding;
}

/** An instance that meets the assumptions, or undefined. */
function instanceOf(claim: TypedClaim, draws: Draws, plan: Plan): Instance | undefined {
  try {
    const instance = new Instance(claim, draws, plan);
    meetFacts(instance);
    return instance;
  } catch (error) {
    if (error instanceof Rejected || error instanceof NoValue) return undefined;
    throw error;
  }
}

export function trialOf(claim: TypedClaim, draws: Draws, plan: Plan): Trial | undefined {
  const instance = instanceOf(claim, draws, plan);
  try {
    return instance && { instance, plan, finding: compareSides(instance) };
  } catch (error) {
    if (error instanceof Rejected) return undefined;
    throw error;
  }
}

/** The instances of a claim for one seed. */
export class Rounds {
  private readonly uniform: () => number;
  private readonly constrained: ReadonlySet<string>;
  private readonly largest: number;

  constructor(
    private readonly claim: TypedClaim,
    private readonly seed: number,
  ) {
    this.uniform = generatedUniforms(seed);
    const bounds = claim.facts.filter(
      (fact) => !isPlain(fact, claim) && fact.kind === "compare" && /[<>]/.test(fact.op),
    );
    this.constrained = new Set(
      bounds
        .flatMap((fact) => nodes(fact))
        .flatMap((node) => (node.kind === "sym" || node.kind === "apply" ? [node.name] : [])),
    );
    const isCostly =
      [...claim.types.values()].some((type) => type.random) ||
      [claim.lhs, claim.rhs].some((side) => contains(side, ({ kind }) => kind === "derivative"));
    this.largest = isCostly ? 3 : 5;
  }

  draws(style: Style): Draws {
    return new Draws(style, () => Math.floor(this.uniform() * 2 ** 30));
  }

  /** Later attempts keep to positive numbers, first where an assumption may ask for them and then everywhere. */
  plan(round: number, attempt: number, size?: number): Plan {
    const sizes = round < 3 ? [2] : SIZES[(round + Math.floor(attempt / 2)) % SIZES.length]!;
    const narrowed: Range = attempt % 2 ? "positive" : "below one";
    const isConstrained = (name: string): boolean =>
      this.constrained.has(name) || this.constrained.has(name.replace(/_[^_]*$/, ""));
    return {
      seed: this.seed,
      size: (place) => size ?? Math.min(this.largest, sizes[place % sizes.length]!),
      rangeOf: (name) => (attempt >= 8 || (attempt >= 3 && isConstrained(name)) ? narrowed : "any"),
    };
  }

  /** A trial in which some side has a value. */
  trial(round: number, style: Style, size?: number): Trial | undefined {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const trial = trialOf(this.claim, this.draws(style), this.plan(round, attempt, size));
      if (trial && trial.finding.truth !== "void" && (trial.finding.truth !== "pole" || attempt >= 4)) return trial;
    }
    return undefined;
  }
}

export interface Round {
  readonly style: Style;
  /** The size for every letter, if they are not to differ. */
  readonly size?: number;
}

const hasKink = (node: Expr): boolean =>
  node.kind === "cases" ||
  node.kind === "indicator" ||
  (node.kind === "call" && /^(max|min|abs|sign|positivePart|floor|ceil)$/.test(node.name));

/** An identity between smooth formulas shows at generic instances. Anything else may fail only at unusual ones. */
export function scheduleOf(claim: TypedClaim, screening: boolean): Round[] {
  const has = (test: (node: Expr) => boolean): boolean => contains(claim.lhs, test) || contains(claim.rhs, test);
  const isEquation = claim.relation === "=";
  const usual = upTo(screening ? ROUNDS.screening : isEquation ? ROUNDS.equation : ROUNDS.inequality).map(
    (round): Round => ({ style: round < 3 ? "small" : round % 3 === 2 ? "special" : "generic" }),
  );
  if (screening) return usual;
  const types = [...claim.types.values()];
  const isMatrix = ({ shape }: (typeof types)[number]): boolean => shape !== undefined && !isNum(shape[1], 1);
  const isSolved =
    types.some(isMatrix) && !types.some(({ random }) => random) && claim.facts.some((fact) => !isPlain(fact, claim));
  const dependsOnRank = !isEquation || isSolved || has((node) => isOperation(node, "rank", "pseudoinverse"));
  const canBeLong = !types.some((type) => isMatrix(type) || type.random) && !has(({ kind }) => kind === "derivative");
  return [
    ...usual,
    ...upTo(dependsOnRank ? ROUNDS.sparse : 0).map((i): Round => ({ style: "sparse", ...(i % 3 > 0 && { size: 2 }) })),
    ...upTo(!isEquation || has(hasKink) ? ROUNDS.extreme : 0).map(
      (i): Round => ({ style: "extreme", ...(canBeLong && i % 2 > 0 && { size: MAX_SIZE }) }),
    ),
    ...upTo(sizeLetters(claim).some((name) => !name.startsWith("?")) ? 2 : 0).map(
      (): Round => ({ style: "generic", size: 1 }),
    ),
  ];
}
