// A possible slip: an edit, and the evidence that it undoes one.
import type { Evidence } from "../evidence.js";
import type { Term } from "../skeleton/term.js";
import type { Argument } from "./argument.js";
import type { Edit } from "./edit.js";
import type { Equation, Side } from "./equation.js";
import type { Fact } from "./facts.js";

export interface Slip {
  /** The equation that does not follow, and the side to edit, which may be one of a premise. */
  readonly equation: Equation;
  readonly side: Side;
  /** There is none if a solution meets its equation and misses a condition by more than one edit. */
  readonly edit?: Edit;
  readonly mended: Term;
  /** The argument that the edit completes. With none, the edit only makes a part match `like`. */
  readonly argument: Argument | undefined;
  readonly like?: Side;
  readonly evidence: Evidence;
}

/** What the rest of the note shows. */
export interface Surroundings {
  /** The formulas that are one name, from one sentence to another. */
  mentionsBetween(from: number, to: number): readonly string[];
  /** Whether an integral or a derivative stands just before it, so that a letter such as C may be an arbitrary constant. */
  speaksOfCalculus(equation: Equation): boolean;
  /** How many equations just before it share an unknown with it. */
  rivalsOf(equation: Equation): number;
  isStray(name: Term, side: Side): boolean;
  /** The facts that the equation before, in the same formula, was found to follow from. */
  siblingFacts(equation: Equation): readonly Fact[];
  equationBefore(equation: Equation): Equation | undefined;
}
