// An index that a sum binds and never uses, and one that outlives its sum.
import {
  boundBy,
  hasSubterm,
  isSymbol,
  mentions,
  OMISSION,
  OPAQUE,
  ROUGH,
  subterms,
  type Term,
} from "../skeleton/term.js";
import type { Equation, Side } from "../system/equation.js";
import { type Oddity, textOf } from "./pattern.js";

/** The free occurrences of letters, in indices too. */
function freeLetters(term: Term, bound: readonly string[] = []): Term[] {
  if (isSymbol(term)) return bound.includes(term.key) ? [] : [term];
  const variable = boundBy(term);
  const inner = variable ? [...bound, ...subterms(variable).map(({ key }) => key)] : bound;
  return term.parts.flatMap((part, i) => freeLetters(part, i < 2 ? inner : bound));
}

const isSeries = ({ op }: Term): boolean => op === "sum" || op === "product";
const isUnread = ({ traits }: Term): boolean => (traits & OPAQUE) !== 0;

/** `\sum_j x_i`, where no i stands on the other side. */
export function unusedIndices(equation: Equation, side: Side): Oddity[] {
  const other = side === equation.left ? equation.right : equation.left;
  const elsewhere = [other, equation.first].filter((one) => one !== side).flatMap(({ term }) => freeLetters(term));
  const free = freeLetters(side.flipped("sum"));
  return subterms(side.flipped("sum"))
    .filter(isSeries)
    .flatMap((sum) => {
      const [body, index] = sum.parts as [Term, Term];
      if (!isSymbol(index) || sum.traits & ROUGH || mentions(body, index.key) || hasSubterm(body, isUnread)) return [];
      const indices = subterms(body).flatMap((term) => (term.op === "name" ? term.indices : []));
      const isStray = (letter: Term): boolean =>
        isSymbol(letter) &&
        /^[i-nx]$/.test(letter.name) &&
        free.includes(letter) &&
        ![...elsewhere, ...sum.parts.slice(2)].some(({ key }) => key === letter.key) &&
        free.every((one) => one.key !== letter.key || subterms(body).includes(one));
      const stray = indices.find(isStray);
      if (!stray) return [];
      const message = `this ${sum.op} runs over ${index.name}, but its terms depend on ${stray.name}`;
      return [{ rule: "unused-index", equation, side, at: index, message, suggestion: stray.name }];
    });
}

/** A letter that the left side binds, and that nothing before has left free, is free on the right. */
export function escapedIndices(equation: Equation): Oddity[] {
  const { left, right, first } = equation;
  if (right.term.allTraits & OMISSION || [left, right].some(({ term }) => hasSubterm(term, isUnread))) return [];
  if (
    hasSubterm(right.term, ({ op, name }) => op === "average" && name.startsWith("\\") && !name.includes("=")) ||
    isSymbol(right.term)
  )
    return [];
  const before = [left.term, left.flipped("sum"), first.term].flatMap((term) => freeLetters(term));
  const bound = subterms(left.term)
    .filter(isSeries)
    .map(({ parts }) => parts[1]!);
  const escaped = freeLetters(right.flipped("sum")).find(
    (letter) =>
      letter.from >= 0 && bound.some(({ key }) => key === letter.key) && !before.some(({ key }) => key === letter.key),
  );
  // A sum that names no index may run over this one.
  const isAveraged = hasSubterm(
    right.term,
    (term) =>
      (term.op === "average" && !term.name.includes("=")) ||
      (isSeries(term) && term.parts[1]!.from > term.parts[0]!.from),
  );
  if (!escaped || isAveraged || !equation.isLink) return [];
  const message = `${textOf(right, escaped)} is bound by a sum on the left, but is free on the right`;
  return [{ rule: "free-variable", equation, side: right, at: escaped, message }];
}
