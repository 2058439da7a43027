import type { Expr } from "../../expr/expr.js";

/** The values of a variable: an interval, or the integers in it, ends included. */
export interface Support {
  readonly lower: Expr;
  readonly upper: Expr;
  readonly discrete?: boolean;
}
