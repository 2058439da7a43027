// Changes to the tables of a context.

import type { Context } from "../../context/context.js";
import { contains } from "../../expr/traverse.js";
import { ParseError, type Range } from "../error.js";
import { readAll, startCursor } from "../grammar/index.js";
import { partsOf, startsName, wholeName, writtenName } from "../grammar/written-name.js";
import { joinName } from "../names.js";
import { EVERY_NAME, withMark } from "../notation.js";
import { Reading } from "../reading.js";
import { splitAtCommas, type Tokens } from "../tokens/token.js";

/** Past this, one doubt stands for all, so that the context stops growing. */
const MAX_MARKS = 3_000;
const TABLES = ["definitions", "functions", "brownians", "laws", "densities", "dynamics", "types"] as const;

type Table = (typeof TABLES)[number] | "measures";
type Entry<T extends Table> = Context[T] extends ReadonlyMap<string, infer Value> ? Value : never;

export function withEntry<T extends Table>(context: Context, table: T, name: string, entry: Entry<T>): Context {
  return { ...context, [table]: new Map<string, unknown>(context[table]).set(name, entry) };
}

/** The context in which `name` has no declared meaning. What is assumed of it stays. */
export function undeclared(context: Context, name: string): Context {
  let result = context;
  for (const table of TABLES.filter((one) => context[one].has(name))) {
    const entries = new Map<string, unknown>(context[table]);
    entries.delete(name);
    result = { ...result, [table]: entries };
  }
  for (const mark of ["indexed", "doubt", "alternative", "rejected"] as const)
    result = withMark(result, mark, name, undefined);
  return result;
}

/** Gives `name` a meaning, in place of any that it had. */
export const declare = <T extends Table>(context: Context, table: T, name: string, entry: Entry<T>): Context =>
  withEntry(undeclared(context, name), table, name, entry);

export function forgotten(context: Context, name: string): Context {
  const assumptions = context.assumptions.filter(
    (e) => !contains(e, (node) => (node.kind === "sym" || node.kind === "apply") && node.name === name),
  );
  return { ...withMark(undeclared(context, name), "real", name, undefined), assumptions };
}

export const readingIn = (context: Context): Reading => new Reading(context, undefined, { declaring: true });

/** All of `tokens` as one name. */
export function nameIn(tokens: Tokens, context: Context, around: Range): string {
  if (!startsName(tokens[0])) throw new ParseError("expected a name", tokens[0] ?? around);
  return readAll(tokens, readingIn(context), around, wholeName);
}

/** After a statement that could not be read, no step about its subjects may count as refuted. */
export function withSubjectsInDoubt(context: Context, tokens: Tokens, doubt: string): Context {
  if (context.notation.size > MAX_MARKS)
    return withMark(context, "doubt", EVERY_NAME, "too many directives could not be read");
  let result = context;
  for (const part of splitAtCommas(tokens)) {
    const cursor = startCursor(part.slice(Math.max(part.findIndex(startsName), 0)), readingIn(context), {
      from: 0,
      to: 0,
    });
    const parts = startsName(cursor.peek()) ? partsOf(writtenName(cursor)) : undefined;
    if (parts) result = withMark(result, "doubt", joinName(parts), doubt);
  }
  return result;
}
