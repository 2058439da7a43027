import { infinitySign, isNum, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import type { Budget } from "../../expr/limits.js";
import { serialize } from "../../expr/serialize.js";
import { Run } from "../analysis/run.js";
import { type Ball, type Estimate, isKnown, isUndefined, UNKNOWN } from "../ball.js";
import { Program } from "../evaluate/program.js";
import { nesting } from "../evaluate/shape.js";
import type { Values } from "../points/boundary.js";
import { preciseBudget } from "../precise/calculator.js";
import { type Atom, Logic, type Order, orderOf, type Truth } from "../problem/logic.js";
import type { Prepared } from "../problem/prepare.js";
import { Share } from "./allowance.js";
import { type Probe, probesOf, visibility } from "./probes.js";

/** What one evaluation at one point shows. `left` and `right` are the sides of the claim's first comparison. */
export interface Finding {
  readonly values: Values;
  readonly truth: Truth;
  readonly left: Estimate;
  readonly right: Estimate;
  /** The truth is that of the second evaluation. */
  readonly reviewed: boolean;
  /** An integral, a series or a limit diverged. */
  readonly diverged: boolean;
  /** Some comparison is a tie, which a very small term could break. */
  readonly tied: boolean;
  /** Apart from the terms that they share, both sides are exactly 0. */
  readonly trivial: boolean;
  /** How well each of the judge's probes shows. */
  readonly visibility: readonly number[];
}

/** The largest relative error at which sides count as equal, by how deeply integrals are nested. */
const TIGHTNESS = [1e-9, 1e-7, 1e-6, 1e-4];
/** Evaluations allowed at one point, by the same depth. */
const EVALUATIONS = [300_000, 600_000, 3_000_000, 20_000_000];

export interface JudgeOptions {
  readonly watchSmallTerms?: boolean;
  /** In place of the usual limits at one point. */
  readonly evaluations?: readonly number[];
}

/** Evaluates a claim in double precision. */
export class Judge {
  readonly logic: Logic;
  readonly depth: number;
  /** Each comparison with the terms that its sides share taken out. */
  readonly reduced: readonly Atom[];
  /** Evaluations of integrands and terms so far. */
  spent = 0;
  /** Shared by all evaluations that raise the precision. */
  readonly extraDigits: Budget = preciseBudget();
  /** None if it has limits of its own. */
  readonly share: Share | undefined;
  private readonly evaluations: number;
  private readonly isTautology: boolean;
  private readonly probes: readonly Probe[];
  private readonly program: Program;

  constructor(
    readonly prepared: Prepared,
    { watchSmallTerms, evaluations = EVALUATIONS }: JudgeOptions,
  ) {
    this.logic = new Logic([prepared.claim]);
    const { atoms } = this.logic;
    this.depth = Math.min(3, nesting(prepared.claim));
    this.evaluations = evaluations[this.depth]!;
    this.share = evaluations === EVALUATIONS ? new Share() : undefined;
    this.reduced = atoms.map(withoutCommonTerms);
    this.isTautology = this.reduced.every(({ left, right }) => left === ZERO && right === ZERO);
    this.probes =
      watchSmallTerms && !prepared.unit && !prepared.rounded
        ? this.reduced.flatMap(({ left, right }) => probesOf(left, right))
        : [];
    const sides = atoms.flatMap(({ left, right }, i) => [left, right, this.reduced[i]!.left, this.reduced[i]!.right]);
    this.program = new Program(
      [...sides, ...this.probes.flatMap(({ part, whole }) => [part, whole])],
      prepared.symbols,
    );
  }

  /** `errors` are those of the coordinates, if they are more than rounding. */
  at(values: Values, errors?: readonly number[]): Finding {
    const run = new Run(undefined, Math.min(this.evaluations, this.share?.limit ?? Infinity));
    const results = this.program.at(values, run, errors);
    this.spent += Math.min(run.budget.spent, run.budget.limit);
    const orders = this.logic.atoms.map((atom, i) => this.order(atom, results.slice(4 * i, 4 * i + 4), run));
    const probed = results.slice(4 * orders.length);
    const truth = this.logic.truth(this.prepared.claim, (atom) => orders[atom]!);
    this.share?.record(run.budget.spent, truth !== "unknown" && truth !== "void");
    return {
      values,
      truth,
      left: results[0] ?? UNKNOWN,
      right: results[1] ?? UNKNOWN,
      reviewed: false,
      diverged: run.divergence !== undefined,
      tied: orders.includes(0),
      trivial: orders.length === 1 && results.slice(...(this.isTautology ? [0, 2] : [2, 4])).every(isNothing),
      visibility: this.probes.map((_, i) => visibility(probed[2 * i]!, probed[2 * i + 1]!)),
    };
  }

  private order(atom: Atom, results: readonly Estimate[], run: Run): Order {
    const [left, right, smallLeft, smallRight] = results as [Estimate, Estimate, Estimate, Estimate];
    if (infinitySign(atom.left) || infinitySign(atom.right)) {
      const reach = (e: Expr, ball: Ball): number | undefined =>
        infinitySign(e) || (isKnown(ball) ? 0 : isUndefined(ball) ? divergenceOf(e, run.divergence) : undefined);
      return orderAtInfinity(reach(atom.left, left), reach(atom.right, right));
    }
    const tightness = TIGHTNESS[this.depth]!;
    if (!isKnown(left) || !isKnown(right))
      return this.missing(orderOf(left, right, tightness), run.divergence !== undefined);
    const { unit } = this.prepared;
    if (unit) return roundedOrder(left.value - right.value, left.error + right.error, unit);
    return orderOf(smallLeft, smallRight, tightness);
  }

  /** What a side with no value means for the claim. */
  missing(order: Order, diverged: boolean): Order {
    const { fragile, instances, underAssumed, conclusion } = this.prepared;
    if (order === "void" && conclusion) return "lopsided";
    if (order !== "lopsided") return order;
    // An arbitrary function is taken to be one for which the integrals exist.
    if (underAssumed || (diverged && !instances.isEmpty)) return "void";
    return fragile ? "unknown" : order;
  }
}

const isNothing = ({ value, error, size }: Estimate): boolean => value === 0 && error === 0 && size === 0;

/** The direction in which a side runs off, if it is itself the integral, series or limit that diverged. */
export const divergenceOf = (side: Expr, direction: number | undefined): number | undefined =>
  ["integral", "sum", "limit", "extremum"].includes(side.kind) && nesting(side) === 1
    ? direction || undefined
    : undefined;

/** Each side is 1 or -1 for an infinity, and 0 for a number. */
export const orderAtInfinity = (left: number | undefined, right: number | undefined): Order =>
  left === undefined || right === undefined ? "unknown" : (Math.sign(left - right) as Order);

export function roundedOrder(gap: number, error: number, unit: number): Order {
  if (Math.abs(gap) + error <= unit * (1 + 1e-9)) return 0;
  return Math.abs(gap) - 4 * error > unit * (1 + 1e-9) ? (Math.sign(gap) as Order) : "blurred";
}

export const termsOf = (e: Expr): readonly Expr[] => (e.kind === "add" ? e.terms.flatMap(termsOf) : [e]);

function withoutCommonTerms(atom: Atom): Atom {
  const isPresent = (term: Expr): boolean => term.kind !== "mul" || !term.factors.some((factor) => isNum(factor, 0));
  const right = termsOf(atom.right).filter(isPresent);
  const left = termsOf(atom.left)
    .filter(isPresent)
    .filter((term) => {
      const twin = right.findIndex((other) => serialize(other) === serialize(term));
      if (twin >= 0) right.splice(twin, 1);
      return twin < 0;
    });
  const sum = (terms: readonly Expr[]): Expr => (terms.length > 1 ? { kind: "add", terms } : (terms[0] ?? ZERO));
  return { ...atom, left: sum(left), right: sum(right) };
}
