// What the parser remembers in `Context.notation`. A macro's key is its command; every other key is "kind name".
import type { Context } from "../context/context.js";

export type Mark =
  // A symbol declared only as `x \in \mathbb{R}`.
  | "real"
  // A definition whose parameter was written as a subscript.
  | "indexed"
  // The doubt about a definition's body.
  | "doubt"
  // A name in a directive that could not be read.
  | "rejected"
  // The second reading of a definition's body, serialised.
  | "alternative"
  // In notes, the families of special functions that the text names.
  | "topics"
  | "abbreviation";

export const EVERY_NAME = "*";

export const markOf = (context: Context, mark: Mark, name: string): string | undefined =>
  context.notation.get(`${mark} ${name}`)?.latex;

/** Sets a mark, or clears it if `value` is undefined. */
export function withMark(context: Context, mark: Mark, name: string, value: string | undefined): Context {
  if (markOf(context, mark, name) === value) return context;
  const notation = new Map(context.notation);
  if (value === undefined) notation.delete(`${mark} ${name}`);
  else notation.set(`${mark} ${name}`, { arity: 0, latex: value });
  return { ...context, notation };
}

export function abbreviations(context: Context): [short: string, long: string][] {
  const prefix = "abbreviation ";
  return [...context.notation].flatMap(([key, { latex }]) =>
    key.startsWith(prefix) ? [[key.slice(prefix.length), latex]] : [],
  );
}

export function hasMark(context: Context, mark: Mark): boolean {
  for (const key of context.notation.keys()) if (key.startsWith(`${mark} `)) return true;
  return false;
}
