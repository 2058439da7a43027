import type { Context } from "../../context/context.js";
import { ParseError } from "../error.js";
import { DECLARATIONS, type Declared } from "./declarations.js";
import { Text } from "./text.js";

/** Directives that speak of the next display, or of the document. */
const REMARKS = ["by", "given", "erratum", "result", "skip", "misprint", "source"] as const;

export type Remark = (typeof REMARKS)[number];

export const isRemark = (word: string): word is Remark => (REMARKS as readonly string[]).includes(word);

export function splitDirective(line: string): [word: Text, rest: Text] {
  const whole = new Text(line);
  const length = /^[A-Za-z]*/.exec(whole.value)![0].length;
  return [whole.slice(0, length), whole.slice(length)];
}

/** The letter pairs that two words share, as a share of all their pairs. */
export function likeness(a: string, b: string): number {
  const pairs = (word: string): string[] => Array.from(` ${word}`, (letter, i) => letter + (word[i] ?? " "));
  const shared = pairs(a).filter((pair) => pairs(b).includes(pair));
  return (2 * shared.length) / (a.length + b.length + 2);
}

function unknownDirective(word: Text, line: string): ParseError {
  const typed = word.value.slice(0, 20).toLowerCase();
  const all = [...DECLARATIONS.keys(), ...REMARKS, "ignore"];
  const [nearest] = all.toSorted((a, b) => likeness(typed, b) - likeness(typed, a));
  const advice =
    likeness(typed, nearest!) >= 0.4 ? `did you mean \`${nearest}\`?` : `the directives are ${all.join(", ")}`;
  return new ParseError(
    `${typed ? `unknown directive \`${word.value}\`` : "a directive starts with its name"}; ${advice}`,
    typed ? word : new Text(line),
  );
}

/** Applies one directive that changes the context. Throws a ParseError, with offsets into `line`. */
export function applyDirective(line: string, context: Context): Declared {
  const [word, rest] = splitDirective(line);
  const declaration = DECLARATIONS.get(word.value);
  if (declaration) return declaration(rest, context);
  throw isRemark(word.value)
    ? new ParseError(`\`${word.value}\` needs a display to follow it`, word)
    : unknownDirective(word, line);
}
