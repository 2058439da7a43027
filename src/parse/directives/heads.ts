// The left side of a definition.

import type { Context } from "../../context/context.js";
import { isArgumentSeparator } from "../grammar/calls.js";
import type { Cursor } from "../grammar/cursor.js";
import { startCursor } from "../grammar/index.js";
import { ALWAYS_LABEL, BRACKETED_LABEL } from "../grammar/labels.js";
import { isLetter, partsOf, startsName, type WrittenName, wholeName, writtenName } from "../grammar/written-name.js";
import { isCallable, isDeclared } from "../known.js";
import { initialName, joinName } from "../names.js";
import { argumentOf, type Group, isGroup, rangeOf, spell, splitAt, type Tokens } from "../tokens/token.js";
import { readingIn } from "./declare.js";

export interface Head {
  readonly name: string;
  readonly params: readonly string[];
  /** The name without its subscript. */
  readonly stem: string;
  /** A subscript of one letter, which may turn out to be a parameter. */
  readonly index?: string;
}

const cursorOn = (tokens: Tokens, context: Context): Cursor => startCursor(tokens, readingIn(context), rangeOf(tokens));

function loneName(tokens: Tokens, context: Context): string | undefined {
  const cursor = cursorOn(tokens, context);
  const name = startsName(cursor.peek()) ? wholeName(cursor) : undefined;
  return cursor.done ? name : undefined;
}

function parameters(group: Group, context: Context): string[] | undefined {
  const parts = splitAt(group.items, isArgumentSeparator);
  const names = parts.flatMap((part) => loneName(part, context) ?? []);
  return new Set(names).size === parts.length ? names : undefined;
}

/** Whether the superscript is a label. `x^2` is a square, unless `x^1` has been defined too. */
function isLabelled(written: WrittenName, context: Context, explicit: boolean): boolean {
  const parts = partsOf(written);
  const label = parts.label!;
  if (isDeclared(context, joinName({ ...parts, label: "1" })) || ALWAYS_LABEL.test(label)) return true;
  if (BRACKETED_LABEL.test(label)) return explicit || !isCallable(context, joinName({ ...parts, label: undefined }));
  return explicit ? label !== "2" && label !== "-1" : /^[A-Z]$/.test(label) && written.sub !== undefined;
}

/** The name that `tokens` would define. With `explicit`, the author has said that this is a definition. */
export function headOf(tokens: Tokens, context: Context, explicit: boolean, anyLabel = false): Head | undefined {
  const cursor = cursorOn(tokens, context);
  if (!startsName(cursor.peek())) return undefined;
  const written = writtenName(cursor);
  const parts = partsOf(written);
  const [name, stem] = [joinName(parts), joinName({ ...parts, sub: undefined })];
  const group = isGroup(cursor.peek(), "(") ? (cursor.next() as Group) : undefined;
  if (
    !cursor.done ||
    /\\mathbb|\\mathrm\{[EP]\}/.test(parts.base) ||
    (written.sup && !anyLabel && !isLabelled(written, context, explicit))
  )
    return undefined;
  if (!explicit && (written.primes > 0 || name === "e" || name === "\\pi")) return undefined;
  if (group && spell(group.items) === "0") return { name: initialName(name), params: [], stem: name };
  const params = group ? parameters(group, context) : [];
  if (!params || (!explicit && params.some((param) => context.laws.has(param)))) return undefined;
  const sub = written.sub && !group ? argumentOf(written.sub) : [];
  return { name, params, stem, index: sub.length === 1 && isLetter(sub[0]) ? sub[0]!.text : undefined };
}

/** The process that `W`, `W_t` or `W(t)` names, and its time. */
export function processIn(tokens: Tokens, context: Context): { name: string; time: string } | undefined {
  const head = headOf(tokens, context, true, true);
  if (!head || head.params.length > 1) return undefined;
  if (head.index && /^[tsu]$/.test(head.index)) return { name: head.stem, time: head.index };
  return { name: head.name, time: head.params[0] ?? "t" };
}
