// A name that turns up once in a whole note, in the place of one that the side before it has.
import { freeNames, OPAQUE, type Term } from "../skeleton/term.js";
import type { Equation } from "../system/equation.js";
import { type Oddity, textOf } from "./pattern.js";

const isLike = (a: Term, b: Term): boolean =>
  a.parts.length > 0 &&
  a.count === b.count &&
  String(a.parts.map(({ key }) => key)) === String(b.parts.map(({ key }) => key));

/** `isUnique` says whether the note has a spelling in one place only. */
export function strangers(equation: Equation, isUnique: (name: Term) => boolean): Oddity[] {
  const { left, right, isLink } = equation;
  if (!isLink || right.term.op === "name" || (left.term.allTraits | right.term.allTraits) & OPAQUE) return [];
  const [before, after] = [freeNames(left.term), freeNames(right.term)];
  const only = (own: readonly Term[], other: readonly Term[]): Term[] =>
    own.filter((name) => !other.some(({ key }) => key === name.key));
  const [stranger, ...others] = only(after, before);
  if (!stranger || others.length > 0 || !isUnique(stranger)) return [];
  const isKet = (name: Term): boolean => name.name.startsWith("|");
  const [gone, ...rivals] = only(before, after).filter(
    (name) => isLike(name, stranger) || (isKet(name) && isKet(stranger)),
  );
  if (!gone || rivals.length > 0 || after.length < 2) return [];
  const message = `${textOf(right, stranger)} stands nowhere else in the note, and here takes the place of ${textOf(left, gone)}`;
  return [{ rule: "near-miss", equation, side: right, at: stranger, message, suggestion: textOf(left, gone) }];
}
