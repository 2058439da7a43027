// Terms, entries and equations that run in parallel are written by copying, and one copy may keep an old index.
import { FROM_MACRO, OMISSION, OPAQUE, subterms, type Term, unbracketed } from "../skeleton/term.js";
import type { Equation, Side } from "../system/equation.js";
import { type Oddity, textOf } from "./pattern.js";

/** One of the parallel things: its shape, and the letters and numerals that fill it. */
interface Member {
  readonly shape: string;
  readonly slots: readonly {
    readonly term: Term;
    readonly value: string;
    readonly isIndex: boolean;
    readonly side: Side;
  }[];
}

function memberOf(pieces: readonly (readonly [Term, Side])[]): Member {
  const slots: Member["slots"][number][] = [];
  const shapeOf = (term: Term, side: Side, isIndex: boolean): string => {
    if (isIndex || term.op === "number") {
      slots.push({ term, value: term.key, isIndex, side });
      return "#";
    }
    if (term.op === "negate") return shapeOf(term.parts[0]!, side, false);
    if (term.op === "name") slots.push({ term, value: term.name, isIndex: false, side });
    const parts = term.parts.map((part, i) => shapeOf(part, side, term.op === "name" && i < term.count));
    return `${term.op === "name" ? "" : term.op + term.name}(${parts})`;
  };
  return { shape: String(pieces.map(([term, side]) => shapeOf(term, side, false))), slots };
}

/** Two slots that agree in every member but one, where the second repeats another member's value and the first never does. */
function brokenIn(members: readonly Member[], equation: Equation): Oddity[] {
  const columns = members[0]!.slots.map((_, k) => members.map(({ slots }) => slots[k]!));
  const isDistinct = (column: (typeof columns)[number]): boolean =>
    new Set(column.map(({ value }) => value)).size === column.length;
  const isRegular = (column: (typeof columns)[number]): boolean =>
    isDistinct(column) || column.every(({ value }) => value === column[0]!.value);
  const irregular = columns.filter(
    (column) => !isRegular(column) && column.some(({ term, isIndex }) => isIndex || term.op === "name"),
  );
  const [column] = irregular;
  if (!column || irregular.length > 1 || column.some(({ term }) => term.allTraits & (OPAQUE | FROM_MACRO))) return [];
  for (const lead of columns.filter((other) => isDistinct(other) && other[0]!.isIndex === column[0]!.isIndex)) {
    const [at, ...others] = column.flatMap(({ value }, i) => (value === lead[i]!.value ? [] : [i]));
    if (at === undefined || others.length > 0) continue;
    const [odd, due] = [column[at]!, lead[at]!];
    const [written, expected] = odd.isIndex
      ? [textOf(odd.side, odd.term), textOf(due.side, due.term)]
      : [odd.value, due.value];
    const message = `this has ${written} where the pattern of its neighbours calls for ${expected}`;
    const isPlain = odd.isIndex && expected.length === 1;
    return [
      {
        rule: "broken-pattern",
        equation,
        side: odd.side,
        at: odd.term,
        message,
        ...(isPlain && { suggestion: expected }),
      },
    ];
  }
  return [];
}

const FEWEST = 3;

function among(members: readonly Member[], equation: Equation): Oddity[] {
  const shapes = new Map<string, Member[]>();
  for (const member of members) shapes.set(member.shape, [...(shapes.get(member.shape) ?? []), member]);
  return [...shapes.values()].flatMap((alike) => (alike.length >= FEWEST ? brokenIn(alike, equation) : []));
}

function runsIn({ op, parts, count }: Term): (readonly Term[])[] {
  if (op === "add" || op === "multiply") return [parts];
  if (op !== "matrix") return [];
  const rows = Array.from({ length: parts.length / count }, (_, row) => parts.slice(row * count, (row + 1) * count));
  return rows.length === 1 || count === 1 ? [parts] : [];
}

export function brokenPatterns(equation: Equation, side: Side): Oddity[] {
  return subterms(side.term)
    .flatMap(runsIn)
    .flatMap((run) =>
      among(
        run.filter((term) => !(unbracketed(term).traits & OMISSION)).map((term) => memberOf([[term, side]])),
        equation,
      ),
    );
}

/** The same for the equations of one formula. */
export function brokenSystem(equations: readonly Equation[]): Oddity[] {
  const members = equations.map(({ left, right }) =>
    memberOf([
      [left.term, left],
      [right.term, right],
    ]),
  );
  return among(members, equations[0]!).map((oddity) => ({
    ...oddity,
    equation: equations.find(({ left, right }) => left === oddity.side || right === oddity.side)!,
  }));
}
