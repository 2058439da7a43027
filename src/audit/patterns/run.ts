// A sum with dots in it promises a regular run of terms. One term with another sign or power breaks the promise.
import { hasSubterm, OMISSION, subterms, type Term } from "../skeleton/term.js";
import type { Equation, Side } from "../system/equation.js";
import { type Oddity, textOf } from "./pattern.js";

const unsigned = (term: Term): Term => (term.op === "negate" ? term.parts[0]! : term);
const isDots = (term: Term): boolean => unsigned(term).name === "nothing";
const isIndexed = (term: Term): boolean => hasSubterm(term, ({ op, count }) => op === "name" && count > 0);

/** Its letters and operations, whatever its indices and numerals. */
function shapeOf(term: Term): string {
  if (term.op === "number") return "#";
  if (term.op === "power") return `${shapeOf(term.parts[0]!)}^`;
  return `${term.op}${term.name}(${(term.op === "name" ? term.args : term.parts).map(shapeOf)})`;
}

function oddityIn(sum: Term): { at: Term; message: string } | undefined {
  const dots = sum.parts.findIndex(isDots);
  const [before, after] = [sum.parts[dots - 1], sum.parts[dots + 1]];
  if (!before || !after || sum.parts.filter(isDots).length > 1 || !isIndexed(after)) return undefined;
  const shape = shapeOf(unsigned(after));
  const isMember = (term: Term): boolean => isDots(term) || shapeOf(unsigned(term)) === shape;
  const start = sum.parts.slice(0, dots).findLastIndex((term) => !isMember(term)) + 1;
  const run = sum.parts.slice(start, dots + 2);
  const lead = sum.parts[start - 1];
  if (
    run.length >= 3 &&
    lead &&
    unsigned(after).op === "power" &&
    `${shapeOf(unsigned(lead))}^` === shape &&
    run.every((term) => isDots(term) || unsigned(term).parts[1]!.key === "2")
  )
    return { at: lead, message: "lacks the square that the other terms of its run have" };
  const [negative, ...others] = run.filter(({ op }) => op === "negate");
  // An alternating run has one minus among its first two terms, and a run may follow a minus.
  const at = negative ? run.indexOf(negative) : -1;
  const mayAlternate =
    at === 0 ||
    (at === 1 && !isDots(negative!)) ||
    hasSubterm(sum, ({ op, parts }) => op === "power" && parts[0]!.key === "negate:(1)");
  if (!negative || others.length > 0 || mayAlternate || run.length < 3) return undefined;
  return { at: negative, message: "is subtracted, while the other terms of its run are added" };
}

export function brokenRuns(equation: Equation, side: Side): Oddity[] {
  if (!(side.term.allTraits & OMISSION)) return [];
  return subterms(side.term).flatMap((sum) => {
    const found = sum.op === "add" ? oddityIn(sum) : undefined;
    if (!found) return [];
    const message = `${textOf(side, unsigned(found.at))} ${found.message}`;
    return [{ rule: "broken-pattern", equation, side, at: found.at, message }];
  });
}
