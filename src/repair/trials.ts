// Tries edited sides against a failed step, cheaply, and counts the work.

import { problemsOf } from "../check/index.js";
import type { Outcome } from "../check/outcome.js";
import { mayHoldTyped } from "../check/typed.js";
import { infinitySign, ZERO } from "../expr/build.js";
import type { Expr, Problem } from "../expr/expr.js";
import { attempt } from "../expr/limits.js";
import { serialize } from "../expr/serialize.js";
import { contains, dependsOn, freeSymbols, nodes } from "../expr/traverse.js";
import { nesting } from "../numeric/evaluate/shape.js";
import { findPoint, screen } from "../numeric/index.js";
import { prepare } from "../numeric/problem/prepare.js";
import { parseSide } from "../parse/index.js";
import { isRandom, reach } from "../parse/known.js";
import { withMark } from "../parse/notation.js";
import { likeliest } from "../parse/sides.js";
import type { ClaimTask, Side } from "../parse/step.js";
import { involvesTypes } from "../parse/typed.js";
import { applyChanges, type Edit, type Filler, filledWith, type Slot } from "./edits/edit.js";
import { isSimpleFactor } from "./plausible.js";
import { boundAtHole, EVALUATION_COST, FillerValues, HOLE, type SideValues, Sieve } from "./sieve.js";

export type Which = "lhs" | "rhs";

/** Fillers that cannot be sifted are tried one by one, so only the likeliest are. */
const UNSIFTED_COST = 0.2;
/** Working out an expectation or a density takes about as long as reading this many short steps. */
const LOWERING_COST = 6;

/** The same for a few instances of a typed step. */
const TYPED_COST = 4;
/** Out to infinity with no exponential to end it, one integral can take a second. */
const SLOW_TAIL_COST = 500;

const hasSlowTail = (node: Expr): boolean =>
  node.kind === "integral" &&
  infinitySign(node.upper) !== 0 &&
  !contains(node.body, (part) => part.kind === "call" && part.name === "exp");

const termsBeforeDots = (side: Side): number =>
  nodes(likeliest(side)).flatMap((node) => (node.kind === "call" && node.name === "higherTerms" ? node.args : []))
    .length;

export class Trials {
  work = 0;
  private readonly values: FillerValues;
  private readonly known: SideValues = new Map();
  /** Expectations met before, whose values are remembered. */
  private readonly lowered = new Set<string>();
  private readonly evaluationCost: number;
  private readonly readingCost: number;
  private readonly holed: ClaimTask["context"];
  /** Whether doubles at the counterexample see the failure, so that they can be trusted to see others. */
  private readonly siftable: boolean;

  constructor(
    private readonly task: ClaimTask,
    { counterexample }: Outcome,
    private readonly seed: number,
  ) {
    const { lhs, rhs, context } = task;
    const problems = this.problems(likeliest(lhs), likeliest(rhs));
    const claims = problems.flatMap((problem) => attempt(() => prepare(problem)) ?? []).map(({ claim }) => claim);
    const facts = problems[0]?.facts ?? [];
    const generic = attempt(() =>
      findPoint(facts, [...new Set([...claims, ...facts].flatMap((e) => [...freeSymbols(e)]))], seed),
    );
    const failing = { ...generic, ...counterexample?.at, ...counterexample?.coefficients };

    this.values = new FillerValues(context, generic ? [failing, { ...failing, ...generic }] : [failing]);
    this.holed = withMark(context, "real", HOLE, "");
    this.evaluationCost = EVALUATION_COST[Math.min(3, Math.max(0, ...claims.map(nesting)))]!;
    this.readingCost = 1 + claims.reduce((size, e) => size + nodes(e).length, 0) / 200;
    this.siftable =
      task.relation === "=" && !counterexample?.digits && problems.some((problem) => this.isSiftedOut(problem));
  }

  private problems(lhs: Expr, rhs: Expr): readonly Problem[] {
    const { context } = this.task;
    if (isRandom(lhs, context) || isRandom(rhs, context)) this.work += LOWERING_COST / 2;
    for (const node of [lhs, rhs].flatMap((side) => reach(side, context).all)) {
      const isCostly =
        node.kind === "expect" ||
        node.kind === "covariance" ||
        (node.kind === "apply" && context.densities.has(node.name));
      if (isCostly && !this.lowered.has(serialize(node))) this.work += LOWERING_COST;
      if (isCostly) this.lowered.add(serialize(node));
    }
    return attempt(() => problemsOf({ lhs, relation: this.task.relation, rhs }, this.task.context)) ?? [];
  }

  /** The step with one side replaced, unless the new side cannot be read or is in doubt. */
  edited(which: Which, latex: string, context = this.task.context): ClaimTask | undefined {
    const { lhs, relation, rhs } = this.task;
    const side = attempt(() => parseSide(latex, context, [which === "lhs" ? rhs : lhs]));
    // Brackets round the last terms of an expansion would hide a wrong one among the dots.
    const hidesTerms = side && termsBeforeDots(side) < termsBeforeDots(this.task[which]);
    return side && !side.doubt && !hidesTerms
      ? { lhs, relation, rhs, context: this.task.context, [which]: side }
      : undefined;
  }

  private isSiftedOut(problem: Problem): boolean {
    const sieve = attempt(() => new Sieve(problem, this.values.points, this.known));
    const closes = attempt(() => sieve?.closes([]));
    this.work += sieve?.work ?? 0;
    return closes === false;
  }

  /** Whether the claim survives the failing point and a few others. */
  private survives(lhs: Expr, rhs: Expr): boolean {
    this.work += this.readingCost;
    if (involvesTypes([lhs, rhs], this.task.context)) {
      this.work += [lhs, rhs].some((side) => contains(side, hasSlowTail)) ? SLOW_TAIL_COST : TYPED_COST;
      return mayHoldTyped({ lhs, relation: this.task.relation, rhs }, this.task.context, this.seed);
    }
    const problems = this.problems(lhs, rhs);
    if (problems.length === 0 || (this.siftable && problems.some((problem) => this.isSiftedOut(problem)))) return false;
    this.work += this.readingCost + 3 * this.evaluationCost;
    return problems.every((problem) => screen(problem, { seed: this.seed, at: this.values.points[0] }) === "agrees");
  }

  mayHold({ lhs, rhs }: Pick<ClaimTask, Which>): boolean {
    return lhs.readings.some((left) => rhs.readings.some((right) => this.survives(left.expr, right.expr)));
  }

  vanishes(side: Side): boolean {
    if (involvesTypes([likeliest(side)], this.task.context))
      return this.task.relation === "=" && this.survives(likeliest(side), ZERO);
    const problems = this.task.relation === "=" ? this.problems(likeliest(side), ZERO) : [];
    return problems.length > 0 && problems.every((problem) => screen(problem, { seed: this.seed }) === "agrees");
  }

  /** The edits of a slot that are worth a trial. */
  sift(which: Which, slot: Slot): Edit[] {
    const canSift = this.siftable || this.task.relation === "approx";
    const task = canSift
      ? this.edited(which, applyChanges(this.task[which].latex, slot.fill(HOLE)), this.holed)
      : undefined;
    const problem =
      task &&
      this.problems(likeliest(task.lhs), likeliest(task.rhs)).find(
        ({ lhs, rhs }) => dependsOn(lhs, HOLE) || dependsOn(rhs, HOLE),
      );
    const sieve = problem && attempt(() => new Sieve(problem, this.values.points, this.known));
    const bound = task ? boundAtHole(likeliest(task[which])) : [];
    const kept = slot.fillers.flatMap((filler): Filler[] => {
      const isLikely = filler.cost <= (sieve || slot.kind === "numeral" ? UNSIFTED_COST : 0) || slot.kind === "limit";
      if (!isLikely && (!sieve || this.evaluationCost > 1)) return [];
      const values = this.values.of(filler.latex);
      if (slot.kind === "factor" && values?.at.every((value) => value === 0)) return [];
      if (!sieve || !values || values.symbols.some((name) => bound.includes(name)))
        return isLikely ? [{ ...filler, cost: filler.cost + 0.05 }] : [];
      return attempt(() => sieve.closes(values.at)) ? [filler] : [];
    });
    const solved = slot.numeral === undefined ? undefined : attempt(() => sieve?.solve(slot.numeral!));
    this.work += (task ? this.readingCost : 0) + (sieve?.work ?? 0);
    // The value of a whole side may be any number. Inside a formula, some fraction or factor can always be made to fit.
    const isWholeSide = this.task[which].latex.trim() === slot.numeral;
    const isMadeUp =
      solved &&
      !isWholeSide &&
      (slot.kind === "factor" || solved.latex.includes("frac")) &&
      !isSimpleFactor(solved.latex);
    return [...kept, ...(solved && !isMadeUp ? [solved] : [])].map((filler) => filledWith(slot, filler));
  }
}
