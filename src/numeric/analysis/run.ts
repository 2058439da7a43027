import { Budget } from "../../expr/limits.js";
import { type BallFunction, type Estimate, UNDEFINED } from "../ball.js";
import { FEJER, GAUSS_KRONROD, type Rule } from "./rules.js";

/** How integrals, series and limits are computed. The two methods share no node, so one can confirm the other. */
export interface Method {
  readonly rule: Rule;
  /** The factor by which panels and steps grow towards infinity, or shrink towards a singular point. */
  readonly ratio: number;
  /** The even number from which an index is doubled towards infinity. */
  readonly firstIndex: number;
}

export const FIRST_METHOD: Method = { rule: GAUSS_KRONROD, ratio: 2, firstIndex: 2 };
export const SECOND_METHOD: Method = { rule: FEJER, ratio: 1.9, firstIndex: 6 };

const EVALUATIONS = 30_000_000;

/** The state of one evaluation at one point. */
export class Run {
  readonly budget: Budget;
  /** Set once something diverges: 1 or -1 towards an infinity, 0 in any other way. */
  divergence: number | undefined;
  /** No integral needs a smaller relative error than this at the moment. */
  looseness = 0;
  /** The body of the outermost integral, series or limit that was last begun. */
  body: BallFunction | undefined;

  constructor(
    readonly method: Method = FIRST_METHOD,
    evaluations = EVALUATIONS,
  ) {
    this.budget = new Budget(evaluations, "evaluations at one point");
  }

  /** Runs `work` for a rough look. A divergence that it meets is not held against the result. */
  loosely<T>(tolerance: number, work: () => T): T {
    const { looseness, divergence } = this;
    this.looseness = tolerance;
    const result = work();
    this.looseness = looseness;
    this.divergence = divergence;
    return result;
  }

  diverge(direction: number): Estimate {
    this.divergence = this.divergence === undefined || this.divergence === direction ? direction : 0;
    return UNDEFINED;
  }
}
