// A term that stands twice in one sum, or both above and below a bar, where the second was meant to differ.
import { hasSubterm, OPAQUE, subterms, type Term } from "../skeleton/term.js";
import type { Equation, Side } from "../system/equation.js";
import { type Oddity, textOf } from "./pattern.js";

/** A plain `x + x` is written on purpose; `u_{i+1} + u_{i+1}` was pasted. */
const isIndexed = (term: Term): boolean =>
  term.size >= 4 &&
  !(term.allTraits & OPAQUE) &&
  hasSubterm(term, ({ op, parts }) => op === "name" && parts.length > 0);

function repeatsIn({ op, parts }: Term): Term[] {
  // Multiplying above and below by a factor is a common move. Dividing a function's value by itself is not.
  if (op !== "add" && (op !== "divide" || parts[0]!.op !== "name")) return [];
  const repeats = parts.filter((part, i) => isIndexed(part) && parts.findIndex(({ key }) => key === part.key) < i);
  // Multiplying out gives equal terms in numbers, among products of the same factors.
  const isSpelledAlike = (part: Term): boolean =>
    parts.some(
      (other) =>
        other !== part &&
        other.key === part.key &&
        String(other.parts.map(({ key }) => key)) === String(part.parts.map(({ key }) => key)),
    );
  return repeats.length === 1 ? repeats.filter(isSpelledAlike) : [];
}

export function repeatedTerms(equation: Equation, side: Side): Oddity[] {
  return subterms(side.term).flatMap((whole) =>
    repeatsIn(whole).map((term) => ({
      rule: "repeated-term",
      equation,
      side,
      at: term,
      message: `${textOf(side, term)} stands ${whole.op === "add" ? "twice in this sum" : "both above and below the bar"}`,
    })),
  );
}

/** `x_1 = 2 + \sqrt5, x_2 = 2 + \sqrt5`: had the two been meant to be equal, the author would have said so. */
export function repeatedRows(rows: readonly Equation[]): Oddity[] {
  if (rows.length !== 2) return [];
  const [first, second] = rows as [Equation, Equation];
  const [a, b] = [first.left.term, second.left.term];
  const areSiblings = a.op === "name" && a.name === b.name && a.count === 1 && b.count === 1 && a.key !== b.key;
  const { term } = second.right;
  if (!areSiblings || term.op !== "add" || term.size < 4 || term.key !== first.right.term.key) return [];
  const message = `${textOf(second.left, b)} is given the same formula as ${textOf(first.left, a)}`;
  return [{ rule: "repeated-term", equation: second, side: second.right, at: term, message, stands: true }];
}
