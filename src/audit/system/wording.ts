// What the report says of an argument: the lines that it used, and how.
import type { Document, Related, Span } from "../../document/document.js";
import { spanOf } from "../../document/position.js";
import type { Range } from "../../parse/error.js";
import { rangeOf } from "../../parse/tokens/token.js";
import type { Ambiguity } from "../skeleton/cursor.js";
import { OPAQUE, subterms } from "../skeleton/term.js";
import type { Argument } from "./argument.js";
import type { Finding } from "./blame.js";
import type { Equation, Side } from "./equation.js";
import type { Fact, Move } from "./facts.js";
import type { Confirmation } from "./system.js";

const MOVES: Readonly<Record<Move, string>> = {
  "as stated": "",
  differentiated: ", differentiated",
  stationary: ", where its derivative is 0",
  shifted: ", at another index",
  eigenvalue: ", as an eigenvalue",
};

const READINGS: Readonly<Record<Ambiguity, string>> = {
  call: "a letter before a bracket read the other way, as a function or as a factor",
  slash: "the other reading of what a slash divides by",
  sum: "an operator taken to reach the end of its side",
  argument: "the other reading of a function's argument",
  transpose: "the other reading of the superscript T",
  euler: "the other reading of e",
  imaginary: "the other reading of i or j, as the imaginary unit or as a letter",
  log2: "logarithms to base 2",
  log10: "logarithms to base 10",
  degrees: "angles in degrees",
  thousands: "a comma read as the decimal sign",
  differential: "the other reading of d, as a differential or as a letter",
  "square of a mean": "the other reading of a power after an expectation",
};

const listed = (items: readonly (string | number)[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : String(items[0]);

export class Wording {
  constructor(private readonly sources: Document["sources"]) {}

  span({ formula }: Side | Equation, { from, to }: Range): Span {
    const { excerpt } = formula;
    return spanOf(this.sources, excerpt, Math.min(from, excerpt.text.length), Math.min(to, excerpt.text.length));
  }

  ofSide(side: Side): Span {
    return this.span(side, rangeOf(side.tokens));
  }

  /** From the sign to the end of the right side, as for a step. */
  ofEquation(equation: Equation): Span {
    const { sign, right, formula } = equation;
    // A value that the prose gives has no sign in the text.
    return this.span(
      equation,
      formula.isSettled && !formula.display ? { from: 0, to: 1 } : { from: sign.from, to: rangeOf(right.tokens).to },
    );
  }

  private lines(facts: readonly Fact[]): string {
    const numbers = [...new Set(facts.map(({ equation }) => this.ofEquation(equation).line))].sort((a, b) => a - b);
    const move = facts.find((fact) => fact.move !== "as stated")?.move ?? "as stated";
    return `${numbers.length > 1 ? "lines" : "line"} ${listed(numbers)}${MOVES[move]}`;
  }

  related(argument: Argument | undefined, except?: Equation): Related[] {
    const label = (fact: Fact): string =>
      argument!.solves.indexOf(fact) > 0
        ? "the condition"
        : argument!.solves.includes(fact)
          ? "the equation to be solved"
          : fact.isValue
            ? "the value used"
            : "the equation used";
    const facts = new Map(
      (argument?.facts ?? []).filter(({ equation }) => equation !== except).map((fact) => [fact.equation, fact]),
    );
    return [...facts.values()].map((fact) => ({ span: this.ofEquation(fact.equation), label: label(fact) }));
  }

  confirmation({ argument, reading }: Confirmation): string {
    const { equation, facts, solves } = argument;
    const unread = [equation.left, equation.right]
      .flatMap(({ term }) => subterms(term))
      .filter(({ traits }) => traits & OPAQUE);
    const aside = [...new Set(unread.map(({ name }) => name))];
    return [
      facts.length === 0
        ? "it holds for arbitrary values of its symbols"
        : `it ${solves.length > 0 ? "satisfies" : "follows from"} ${this.lines(facts)}`,
      ...(reading ? [`with ${READINGS[reading]}`] : []),
      ...(aside.length > 0 ? [`whatever ${listed(aside)} may mean`] : []),
    ].join(", ");
  }

  /** It says only what is true whatever the author meant. */
  finding({ slip }: Finding): string {
    const { equation, side, argument, like, edit } = slip;
    if (!argument)
      return `a part of this does not equal the part of line ${this.ofSide(like!).line} that it stands for; with this edit it would`;
    const { facts, solves } = argument;
    const isOwn = side === equation.left || side === equation.right;
    const subject = isOwn ? "this" : `line ${this.ofEquation(equation).line}`;
    const claim =
      facts.length === 0
        ? "this does not hold for all values"
        : `${subject} does not ${solves.length > 0 ? "satisfy" : "follow from"} ${this.lines(facts)}`;
    return edit
      ? `${claim}; with this edit it would`
      : `this solves ${this.lines(solves.slice(0, 1))}, but misses a condition on ${this.lines(solves.slice(1))}`;
  }
}
