import type { Values } from "../points/boundary.js";
import { pick, type Random } from "../points/draw.js";
import type { Finding } from "./judge.js";
import { Plan } from "./plan.js";
import { leastSlack } from "./slack.js";
import { isFailure, type Trial } from "./trial.js";

export interface Effort {
  /** Ordinary points to try, and how many must agree. */
  readonly ordinary: number;
  readonly needed: number;
  /** Points to try on each side of a boundary, until one is decisive. */
  readonly crossings: number;
  /** Rounds of points on the edges, and extreme points; these stop once `work` evaluations are spent. */
  readonly edges: number;
  readonly extreme: number;
  readonly work: number;
}

/** By how deeply integrals are nested. */
export const THOROUGH: readonly Effort[] = [
  { ordinary: 40, needed: 12, crossings: 3, edges: 3, extreme: 24, work: 300_000 },
  { ordinary: 20, needed: 8, crossings: 3, edges: 1, extreme: 9, work: 200_000 },
  { ordinary: 8, needed: 6, crossings: 2, edges: 1, extreme: 3, work: 150_000 },
  { ordinary: 4, needed: 3, crossings: 1, edges: 0, extreme: 0, work: 0 },
];

export const QUICK: readonly Effort[] = [5, 3, 2, 1].map((count) => ({
  ordinary: count,
  needed: count,
  crossings: 0,
  edges: 0,
  extreme: 0,
  work: 0,
}));

/** No more points are tried after this many evaluations, by the same depth. */
const MAX_WORK = [3_000_000, 6_000_000, 15_000_000, 50_000_000];

/** Whether the point says something: the claim holds, and not merely as 0 = 0. */
export const isInformative = ({ truth, trivial }: Finding): boolean => truth === true && !trivial;

const isDecisive = (finding: Finding): boolean => isInformative(finding) || isFailure(finding);

/** The findings at a planned series of points, each chosen in the light of the ones before. */
export class Survey {
  readonly plan: Plan;
  readonly findings: Finding[] = [];

  /** Points beyond the range of doubles that are worth a look in high precision. */
  readonly overflowed = new Set<Values>();
  /** Why agreement at every point would not be enough. */
  doubt: string | undefined;
  private readonly ordinary = new Set<Values>();
  private readonly tried = new Set<string>();

  constructor(
    readonly trial: Trial,
    uniform: Random,
    readonly effort: Effort,
  ) {
    this.plan = new Plan(trial, uniform);
  }

  get exhausted(): boolean {
    const { spent, depth, share } = this.trial.judge;
    return spent > MAX_WORK[depth]! || share?.limit === 0;
  }

  /** Whether the point is neither extreme nor on an edge, so that an evaluation is expected to succeed there. */
  isOrdinary({ values }: Finding): boolean {
    return this.ordinary.has(values);
  }

  revise(finding: Finding, revised: Finding): void {
    this.findings[this.findings.indexOf(finding)] = revised;
  }

  *explore(): Generator<Finding> {
    yield* this.general();
    yield* this.special();
  }

  /** Ordinary points, on both sides of every boundary. */
  *general(): Generator<Finding> {
    const { plan, effort, trial, findings } = this;
    if (trial.prepared.symbols.length === 0) return yield* this.visit(plan.ordinary(), true);
    for (let i = 0; i < effort.ordinary; i++) yield* this.visit(plan.ordinary(), true);
    for (let i = 0; i < 40 && findings.length === 0; i++)
      yield* this.visit(i % 2 ? plan.extreme() : plan.ordinary(), true);
    if (findings.length === 0) return;
    if (effort.crossings > 0) yield* this.crossBoundaries();
    yield* this.topUp();
  }

  /** Points at extreme scales, on and beside the edges, and around the constants. */
  *special(): Generator<Finding> {
    const { plan, effort, trial } = this;
    if (effort.work === 0 || trial.prepared.symbols.length === 0 || this.findings.length === 0) return;
    const limit = trial.judge.spent + effort.work;
    const extremes = Array.from({ length: effort.extreme }, () => plan.extreme());
    for (const points of [plan.onEdges(effort.edges), extremes, plan.aroundConstants()]) {
      for (const values of points) {
        if (trial.judge.spent >= limit) break;
        yield* this.visit(values, false);
      }
    }
    for (const values of plan.exceptional()) yield* this.lookFor(values);
    yield* leastSlack(this);
  }

  private *crossBoundaries(): Generator<Finding> {
    const remote: Values[] = [];
    for (const boundary of this.plan.boundaries) {
      for (const sign of [1, -1]) {
        const there = (): Finding[] =>
          this.findings.filter(({ values }) => Math.sign(boundary.valueAt(values)) === sign);
        let reached: Values | undefined;
        for (let tries = there().length; tries < this.effort.crossings && !there().some(isDecisive); tries++) {
          reached = this.plan.beyond(boundary, sign);
          if (!reached) break;
          yield* this.visit(reached, true);
        }
        if (!reached || this.trial.judge.depth > 1) continue;
        // Sides that chance did not reach singly, it will not reach together.
        for (const base of remote.slice(-3)) yield* this.visit(this.plan.beyond(boundary, sign, base), false);
        remote.push(this.findings.at(-1)!.values);
      }
    }
  }

  private *topUp(): Generator<Finding> {
    const { plan, effort, trial } = this;
    for (let tries = 0; tries < 6 * effort.needed; tries++) {
      const informative = this.findings.filter(isDecisive);
      if (informative.length >= effort.needed) return;
      const reuse = informative.length > 0 && tries % 3 > 0;
      yield* this.visit(reuse ? plan.near(pick(informative, trial.random).values) : plan.ordinary(), true);
    }
  }

  *visit(values: Values | undefined, ordinary: boolean): Generator<Finding> {
    if (!values || this.exhausted || this.tried.has(values.join())) return;
    this.tried.add(values.join());
    const finding = this.trial.at(values);
    this.findings.push(finding);
    if (ordinary) this.ordinary.add(values);
    yield finding;
  }

  /** Tries a point for a failure only. Nothing else that happens there counts for or against the claim. */
  *lookFor(values: Values | undefined): Generator<Finding> {
    const isWorthIt = values && this.trial.judge.spent < MAX_WORK[this.trial.judge.depth]! / 4;
    if (isWorthIt && isFailure(this.trial.judge.at(values))) yield* this.visit(values, false);
  }

  /** The failures. Those in which a side has no value wait a little, since two numbers show more. */
  *failures(): Generator<Finding> {
    const lopsided: Finding[] = [];
    for (const finding of this.explore()) {
      if (finding.truth === false) yield finding;
      else if (isFailure(finding) && lopsided.push(finding) >= 6) yield* lopsided.splice(0);
    }
    yield* lopsided;
  }
}
