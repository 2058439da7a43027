// A name as it is written, before the context says what its scripts mean.
import { joinName, type NameParts } from "../names.js";
import type { Reading } from "../reading.js";
import { ACCENTS, FONTS, GREEK } from "../tokens/commands.js";
import { argumentOf, isLatin, isScript, spell, type Token, type Tokens } from "../tokens/token.js";
import type { Cursor } from "./cursor.js";

export interface WrittenName {
  readonly token: Token;
  readonly base: string;
  readonly sub?: Token;
  readonly sup?: Token;
  readonly primes: number;
}

export const isLetter = (token: Token | undefined): boolean => isLatin(token) || GREEK.has(token?.text ?? "");

export function startsName(token: Token | undefined): token is Token {
  if (!token) return false;
  if (token.text === "\\ket") return true;
  if (token.text === "\\text")
    return /^(?!(and|or|if|for|otherwise)\b)[A-Za-z](?:[\p{L}\d _-]|\\_)*\.?$/u.test(token.words!);
  if (!ACCENTS.has(token.text) && !FONTS.has(token.text)) return isLetter(token);
  const inner = argumentOf(token);
  return startsName(inner[0]) && inner.every((item) => startsName(item) || isScript(item));
}

export const scriptText = (token: Token | undefined): string | undefined =>
  token && spell([token]).replace(/^.\{(.*)\}$|^.(.*)$/s, "$1$2");

/** `\hat{W_t}` is `\hat{W}_t`, and `\mathbb{\hat P}` is `\hat{\mathbb{P}}`. */
function baseOf(token: Token): { base: string; scripts: Tokens } {
  const [first, ...rest] = argumentOf(token);
  const movable = rest.every(({ text }) => text === "_") || (FONTS.has(token.text) && rest.every(isScript));
  if (!first || !movable || token.text === "\\ket") return { base: spell([token]), scripts: [] };
  const inner = baseOf(first);
  const scripts = [...inner.scripts, ...rest];
  if (!FONTS.has(token.text) || !ACCENTS.has(first.text)) return { base: `${token.text}{${inner.base}}`, scripts };
  return { base: inner.base.replace(/\{(.*)\}/, `{${token.text}{$1}}`), scripts };
}

/** `\Delta t` is one symbol, unless Δ is a number of its own. */
const isIncrement = (token: Token, next: Token | undefined, reading: Reading): boolean =>
  token.text === "\\Delta" && startsName(next) && !reading.isNumber("\\Delta");

export function writtenName(cursor: Cursor): WrittenName {
  const token = cursor.next();
  const increment = isIncrement(token, cursor.peek(), cursor.reading);
  const { base, scripts } = baseOf(increment ? cursor.next() : token);
  let [sub, sup] = ["_", "^"].map((mark) => scripts.find(({ text }) => text === mark));
  let primes = 0;
  for (;;) {
    const ticks = cursor.sees("^") ? /^'+$/.exec(scriptText(cursor.peek())!)?.[0] : cursor.sees("'") ? "'" : undefined;
    if (ticks && cursor.next()) primes += ticks.length;
    else if (cursor.sees("_") && !sub) sub = cursor.next();
    else if (cursor.sees("^") && !sup) sup = cursor.next();
    else return { token, base: increment ? `\\Delta ${base}` : base, sub, sup, primes };
  }
}

export function partsOf({ base, sub, sup, primes }: WrittenName): NameParts {
  return { base, sub: scriptText(sub), label: scriptText(sup), primes };
}

/** Reads a name whose scripts all belong to it. */
export const wholeName = (cursor: Cursor): string => joinName(partsOf(writtenName(cursor)));
