// Whether a subscript is a time, an index, or a part of its name.

import type { Expr } from "../../expr/expr.js";
import { ParseError } from "../error.js";
import { isAssumed, isCallable, isDeclared, isFamily, isProcess, isSequence } from "../known.js";
import { initialName, joinName, type NameParts } from "../names.js";
import { argumentOf, isGroup, someToken, spell, splitAtCommas, type Token, type Tokens } from "../tokens/token.js";
import { argumentValue, isSum, numberIn } from "./arithmetic.js";
import { argumentsIn } from "./calls.js";
import type { Cursor } from "./cursor.js";
import { termOf } from "./mention.js";
import { jumpOf, leftLimit } from "./processes.js";
import { isLetter } from "./written-name.js";

/** A subscript with one of these letters follows it; the x of `\mu_x` is only a label. */
const RUNNING = /^([stuvnk]|\\tau)$/;

const mentions = (tokens: Tokens, test: (name: string) => boolean): boolean =>
  someToken(tokens, (token) => isLetter(token) && test(token.text));

/** `x_{ij}` has two indices. */
function indices(cursor: Cursor, sub: Token): Expr[] {
  const items = argumentOf(sub);
  const separate =
    items.length > 1 && items.every((item) => isLetter(item) || /^\d$/.test(item.text)) && isLetter(items[0]);
  return (separate ? items.map((item) => [item]) : splitAtCommas(items)).map((part) => numberIn(cursor, part, sub));
}

/** In `T_n(x)` the bracket is an argument. In `w_i(x_i - c)` and `C_t(1 + r)^t` it is a factor. */
function isFamilyMember(cursor: Cursor, base: string, sub: Token): boolean {
  const group = cursor.peek();
  if (!isGroup(group, "(")) return false;
  const isIndex = (name: string): boolean => mentions(argumentOf(sub), (own) => own === name);
  const isIndexed = someToken(group.items, (token) => token.text === "_" && mentions(argumentOf(token), isIndex));
  const isFactor = isIndexed || cursor.peek(1)?.text === "^" || cursor.reading.usage?.time !== undefined;
  if (/^[fgFGpP]$/.test(base) || (!isFactor && !isSum(group.items))) return true;
  if (!isFactor && /^([BHIJKLTUY]|\\(var)?phi|\\psi)$/.test(base)) {
    cursor.reading.suspect(
      `the bracket after ${base} was read as a factor, but may be the argument of a family of functions`,
    );
  }
  return false;
}

/** The name with its subscript read as a time or an index, if that is what it is. */
export function indexed(cursor: Cursor, parts: NameParts, sub: Token): Expr | undefined {
  const { reading } = cursor;
  const { context } = reading;
  const [whole, stem] = [joinName({ ...parts, primes: 0 }), joinName({ base: parts.base, label: parts.label })];
  const items = argumentOf(sub);
  const summed = mentions(items, (name) => reading.binderOf(name) === "index");
  if (isFamily(context, stem) && !context.definitions.has(whole))
    return termOf(reading, stem, [argumentValue(cursor, sub)], true);
  if (reading.binderOf(whole) || isCallable(context, whole) || (isDeclared(context, whole) && !summed))
    return undefined;
  const jump = jumpOf(cursor, stem, sub);
  if (jump) return jump;
  const [first, time, ...more] = splitAtCommas(items);
  const numbered = joinName({ ...parts, sub: spell(first!), primes: 0 });
  if (time && more.length === 0 && isProcess(context, numbered))
    return leftLimit(cursor, numbered, time, sub) ?? termOf(reading, numbered, [numberIn(cursor, time, sub)], false);
  if (isProcess(context, stem))
    return leftLimit(cursor, stem, items, sub) ?? termOf(reading, stem, [argumentValue(cursor, sub)], true);
  if (
    someToken(items, ({ text, words }) => words !== undefined || /^\\(max|min)$/.test(text)) ||
    /^[+*-]$/.test(parts.sub!)
  )
    return undefined;

  const isRunning = (name: string): boolean => RUNNING.test(name) && /variable|path/.test(reading.binderOf(name) ?? "");
  // Beside dt or dW_t, a coefficient with that time as its subscript is no constant.
  const isTimed = parts.sub === reading.usage?.time && !isDeclared(context, whole);
  const varies = isTimed || (mentions(items, isRunning) && !reading.declaresNumber(whole));
  const listed = isSequence(context, stem) || reading.usage?.sequences.has(stem) || reading.inSeries;
  if (!summed && !varies && (!listed || (/^[A-Z]$/.test(parts.sub!) && reading.declaresNumber(whole))))
    return undefined;
  if (isDeclared(context, whole))
    throw new ParseError(`${whole} is declared as one symbol, but its subscript varies here`, sub);
  const isStart = whole === initialName(stem) && context.definitions.has(stem);
  if (isAssumed(context, whole) && !isStart)
    reading.suspect(`what is assumed of ${whole} is not applied to the terms of the sequence`);
  else if (varies && !summed && !listed && !(isTimed && context.brownians.size > 0))
    reading.suspect(`${whole} is not declared, so it was read as an arbitrary function`);
  if (isFamilyMember(cursor, parts.base, sub)) {
    reading.suspect(`${whole} is not declared, so it was read as an arbitrary family of functions`);
    const args = [...indices(cursor, sub), ...argumentsIn(cursor, cursor.next())];
    return { kind: "apply", name: joinName({ base: parts.base, sub: "\\bullet", label: parts.label }), args };
  }
  return termOf(reading, stem, indices(cursor, sub), true);
}
