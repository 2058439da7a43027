import { num } from "../../expr/build.js";
import type { Expr, Num } from "../../expr/expr.js";
import { checkLimit } from "../limits.js";
import { argumentOf, isDigit, spell, type Token, type Tokens } from "../tokens/token.js";
import type { Cursor } from "./cursor.js";
import { sumOf } from "./literal.js";

export const startsNumeral = (cursor: Cursor): boolean =>
  isDigit(cursor.peek()) || (cursor.sees(".") && isDigit(cursor.peek(1)));

function digitsAt(tokens: Tokens, start: number): string {
  let end = start;
  while (isDigit(tokens[end]) && (end === start || !tokens[end]!.space)) end++;
  return tokens
    .slice(start, end)
    .map(({ text }) => text)
    .join("");
}

/** Whether the sign at `at` stands where one that groups thousands would: before three digits, and after up to three. */
function mayGroup(tokens: Tokens, at: number): boolean {
  if (tokens[at + 1]?.space === "source" || digitsAt(tokens, at + 1).length !== 3) return false;
  let start = at;
  while (isDigit(tokens[start - 1]) && (start === at || !tokens[start]!.space)) start--;
  const isFirst = tokens[start - 1]?.text !== tokens[at]!.text;
  if (!isFirst) return at - start === 3;
  const followsSign = /^(?:\.|\{,\})$/.test(tokens[start - 1]?.text ?? "") && isDigit(tokens[start - 2]);
  return (
    at - start >= 1 && at - start <= 3 && tokens[start]!.text !== "0" && !followsSign && tokens[start - 1]?.text !== "."
  );
}

/** Whether the comma at `at` is a part of one numeral, as in 1,000. */
export const separatesThousands = (tokens: Tokens, at: number): boolean =>
  tokens[at]?.text === "," && mayGroup(tokens, at);

/** Whether the sign at the cursor groups thousands. With one sign in a numeral, it may as well be the decimal sign. */
function groups(cursor: Cursor, isFirst: boolean): boolean {
  const { tokens, at, reading } = cursor;
  if (!cursor.sees(",", "{,}", ".", "'") || !mayGroup(tokens, at)) return false;
  const hasMore =
    /^(?:[.,]|\{,\})$/.test(tokens[at + 4]?.text ?? "") && isDigit(tokens[at + 5]) && !tokens[at + 5]!.space;
  if (cursor.sees("'") || !isFirst) return true;
  if (!cursor.sees("."))
    return hasMore || !reading.fork("comma", "a comma groups thousands", "a comma is the decimal sign");
  if (hasMore) return tokens[at + 4]!.text === "{,}" || mayGroup(tokens, at + 4);
  return (
    digitsAt(tokens, at + 1).endsWith("00") &&
    reading.fork("point", "a point is the decimal sign", "a point groups thousands")
  );
}

/** Whether more digits of the same numeral follow after a space. */
function continues(cursor: Cursor): boolean {
  const group = digitsAt(cursor.tokens, cursor.at);
  if (group === "") return false;
  if (group.length === 3 && (cursor.peek()!.space === "typeset" || group[0] === "0")) return true;
  return cursor.reading.fork(
    "digits",
    "digits with a space between them are a product",
    "spaced digits are one numeral",
  );
}

function digits(cursor: Cursor, isWhole: boolean): string {
  let all = "";
  for (let more = true; more; ) {
    const group = digitsAt(cursor.tokens, cursor.at);
    cursor.at += group.length;
    const isGrouped = isWhole && group !== "" && groups(cursor, all === "");
    if (isGrouped) cursor.next();
    all += group;
    more = isGrouped || (all !== "" && continues(cursor));
  }
  return all;
}

/** The exponent of `3.8e18`, as programs print it. With a sign, `2e-1` may as well be twice e, less one. */
function exponent(cursor: Cursor, isLikely: boolean): number | undefined {
  const { tokens, at, reading } = cursor;
  const mark = cursor.peek();
  const letter = mark?.text === "\\mathrm" ? spell(argumentOf(mark)) : mark?.text;
  const sign = /^[-+]$/.test(cursor.peek(1)?.text ?? "") ? cursor.peek(1)!.text : "";
  const power = digitsAt(tokens, at + 1 + sign.length);
  const end = at + 1 + sign.length + power.length;
  if (!/^[eE]$/.test(letter ?? "") || !/^\d{1,3}$/.test(power) || tokens.slice(at, end).some(({ space }) => space))
    return undefined;
  if (/^[\^_]$/.test(tokens[end]?.text ?? "") || (tokens[end]?.text === "." && isDigit(tokens[end + 1])))
    return undefined;
  const notes = ["`e` in a numeral marks a power of ten", "`e` after a numeral is a factor"] as const;
  if (
    sign &&
    (isLikely || power.length > 1 ? reading.fork("exponent", ...notes) : !reading.fork("factor e", notes[1], notes[0]))
  )
    return undefined;
  cursor.at = end;
  return Number(sign + power);
}

function properFraction(token: Token | undefined): Num | undefined {
  if (token?.text !== "\\frac") return undefined;
  const [top, bottom] = [spell(argumentOf(token, 0)), spell(argumentOf(token, 1))];
  const proper = /^\d{1,3}$/.test(top) && /^\d{1,3}$/.test(bottom) && Number(top) < Number(bottom);
  return proper ? num(Number(top), Number(bottom)) : undefined;
}

export function numeral(cursor: Cursor): Expr {
  const start = cursor.at;
  const whole = digits(cursor, true);
  const isPoint = cursor.sees(".", "{,}") || separatesThousands(cursor.tokens, cursor.at);
  if (cursor.peek()?.guessed)
    cursor.reading.suspect("this comma may part two equations; write `{,}` for a decimal comma");
  const hasPoint = isPoint && isDigit(cursor.peek(1)) && Boolean(cursor.next());
  const fraction = hasPoint ? digits(cursor, false) : "";
  checkLimit("digits", whole.length + fraction.length, cursor.since(start));
  const value = num(BigInt(whole + fraction), 10n ** BigInt(fraction.length));
  const power = exponent(cursor, hasPoint || whole === "1");
  if (power !== undefined) {
    if (hasPoint && power === fraction.length)
      cursor.reading.suspect("a numeral with a power of ten may be rounded; use `\\approx`");
    return shifted(hasPoint ? { ...value, decimals: fraction.length } : value, -power);
  }
  if (hasPoint) {
    cursor.take("\\dots");
    return { ...value, decimals: fraction.length };
  }
  const part = cursor.peek(1)?.text === "^" ? undefined : properFraction(cursor.peek());
  if (!part || !cursor.reading.fork("mixed", "a numeral before a fraction multiplies it", "a mixed number"))
    return value;
  cursor.next();
  return sumOf([value, part]);
}

/** A numeral divided by `places` powers of ten, still rounded at the same digit. */
export function shifted(value: Num, places: number): Num {
  const scale = 10n ** BigInt(Math.abs(places));
  const scaled = places < 0 ? num(value.n * scale, value.d) : num(value.n, value.d * scale);
  return value.decimals === undefined ? scaled : { ...scaled, decimals: value.decimals + places };
}
