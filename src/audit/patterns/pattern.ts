import type { Range } from "../../parse/error.js";
import type { Equation, Side } from "../system/equation.js";

/** A fault that shows in the shape of a formula, whatever its symbols mean. */
export interface Oddity {
  readonly rule: string;
  readonly equation: Equation;
  readonly side: Side;
  readonly at: Range;
  readonly message: string;
  /** The text to put there. */
  readonly suggestion?: string;
  /** It is a fault even if the equation holds. */
  readonly stands?: boolean;
}

export const textOf = ({ formula }: Side, { from, to }: Range): string => formula.excerpt.text.slice(from, to).trim();
