// Norms, inner products, bras, conjugates, and the functions of matrices and complex numbers.

import { sym } from "../../../expr/build.js";
import type { Expr } from "../../../expr/expr.js";
import type { OperatorName } from "../../../expr/operator-table.js";
import { labelled, operator } from "../../../expr/operators.js";
import { ParseError } from "../../error.js";
import { isDeclared } from "../../known.js";
import { withoutFont } from "../../names.js";
import {
  argumentOf,
  isBracket,
  isGroup,
  isLatin,
  isScript,
  someToken,
  spell,
  splitAtCommas,
  type Token,
} from "../../tokens/token.js";
import { holdsArray, holdsComplex } from "../../typed.js";
import { argumentValue, factor, isJuxtaposed, numberIn, raised, withPostfixes } from "../arithmetic.js";
import { argumentsIn } from "../calls.js";
import type { Cursor } from "../cursor.js";
import { negated, productOf, sumOf } from "../literal.js";
import { scriptText, startsName } from "../written-name.js";
import { isCapital } from "./superscripts.js";

const FUNCTIONS: ReadonlyMap<string, OperatorName> = new Map(
  Object.entries({
    tr: "trace",
    Tr: "trace",
    trace: "trace",
    Trace: "trace",
    det: "determinant",
    Det: "determinant",
    rank: "rank",
    diag: "diag",
    Diag: "diag",
    vec: "vec",
    Re: "real",
    Im: "imag",
    arg: "argument",
    Arg: "argument",
  } as const),
);

/** The word that starts here, as a command, upright, or as bare letters before a bracket, and its length in tokens. */
export function wordAt({ tokens, at, reading }: Cursor): [word: string, length: number] {
  const token = tokens[at]!;
  if (token.words !== undefined) return [token.words, 1];
  if (!isLatin(token)) return [token.args || token.items ? "" : token.text.slice(1), 1];
  let end = at + 1;
  while (end < at + 6 && isLatin(tokens[end]) && !tokens[end]!.space) end++;
  const letters = tokens.slice(at, end).map(({ text }) => text);
  const isWord = end > at + 1 && isBracket(tokens[end]) && !letters.every((letter) => reading.declaresNumber(letter));
  return [isWord ? letters.join("") : "", end - at];
}

/** `\det AB` takes in the names that follow. */
function bareArgument(cursor: Cursor): Expr {
  const factors = [factor(cursor)];
  const goesOn = (): boolean => isJuxtaposed(cursor) && startsName(cursor.peek()) && cursor.peek()!.words === undefined;
  while (
    goesOn() &&
    !cursor.reading.fork("word", "an argument without brackets runs on", "an argument without brackets ends early")
  )
    factors.push(factor(cursor));
  return productOf(factors);
}

export function namedFunction(cursor: Cursor): Expr | undefined {
  const [word, length] = wordAt(cursor);
  const name = FUNCTIONS.get(word);
  const next = cursor.peek(length);
  if (!name || !next || /^(_|\\max|\\min)$/.test(next.text)) return undefined;
  if (isDeclared(cursor.reading.context, `\\mathrm{${word}}`) || cursor.reading.declaresNumber(`\\mathrm{${word}}`))
    return undefined;
  cursor.at += length;
  const sup = cursor.take("^");
  const token = cursor.peek() ?? cursor.next();
  const args = isGroup(token, "(", "[", "\\{", "{") ? argumentsIn(cursor, cursor.next()) : [bareArgument(cursor)];
  if (args.length > 1 && name !== "diag") throw new ParseError(`\`${word}\` takes one argument`, token);
  const notes = [
    "a power after the brackets is of the function's value",
    "a power after the brackets is of the argument",
  ] as const;
  const inside =
    args.length === 1 &&
    cursor.sees("^") &&
    !/^\d+$/.test(scriptText(cursor.peek())!) &&
    cursor.reading.fork("power", ...notes);
  const value = operator(name, ...(inside ? [withPostfixes(cursor, args[0]!)] : args));
  return sup ? raised(cursor, value, sup) : value;
}

export function norm(cursor: Cursor): Expr | undefined {
  const group = cursor.peek()!;
  if (!group.items) return undefined;
  const of = numberIn(cursor, group.items, cursor.next());
  const { sub, sup } = cursor.scripts();
  const kind = withoutFont(scriptText(sub) ?? "").replace(/^\\ell[_^]/, "");
  if (!/^(|1|2|F|\\infty)$/.test(kind)) throw new ParseError("only the norms 1, 2, ∞ and F are supported", sub!);
  const value = labelled("norm", kind, of);
  return sup ? raised(cursor, value, sup) : value;
}

/** `\langle x, y \rangle`, or a vector of three or more entries. */
export function angled(cursor: Cursor): Expr | undefined {
  const group = cursor.peek()!;
  const parts = group.close === "\\rangle" ? splitAtCommas(group.items!) : [];
  if (parts.length < 2) return undefined;
  const entries = parts.map((part) => numberIn(cursor, part, group));
  cursor.next();
  if (cursor.sees("_") && withoutFont(scriptText(cursor.next())!) !== "F")
    throw new ParseError("an inner product with a subscript is not supported", group);
  return entries.length === 2
    ? operator("inner", ...entries)
    : { kind: "matrix", columns: entries.length, entries, tuple: true };
}

export const bra = (cursor: Cursor): Expr => operator("adjoint", sym(spell([{ ...cursor.next(), text: "\\ket" }])));

/** A bar over more than a name. Over capitals that are not complex, it is a mean. */
export function overline(cursor: Cursor): Expr | undefined {
  const token = cursor.peek()!;
  const { context } = cursor.reading;
  const items = argumentOf(token);
  if (items.every((item, i) => i === 0 || item.text === "_") && startsName(items[0])) return undefined;
  if (isDeclared(context, spell([token]))) return undefined;
  const isComplex = items.some((item, i) =>
    holdsComplex(sym(spell(isScript(items[i + 1]) ? items.slice(i, i + 2) : [item])), context),
  );
  const hasComplex =
    isComplex || someToken(items, ({ text }) => /^[ijzw]$/.test(text) || holdsComplex(sym(text), context));
  const isMean = !isComplex && items.every((item) => /^([A-Zxy]|_)$/.test(item.text) || scriptText(item) === "2");
  const amongComplex = [...context.types.values()].some((type) => type.complex || type.imaginary);
  return (hasComplex || (amongComplex && !startsName(items[0]))) && !isMean
    ? operator("conjugate", argumentValue(cursor, cursor.next()))
    : undefined;
}

/** A bold 0 or 1. */
export function filled(cursor: Cursor): Expr | undefined {
  const digit = spell(argumentOf(cursor.peek()!));
  const sub = cursor.peek(1)?.text === "_" ? scriptText(cursor.peek(1)) : undefined;
  if (!/^[01]$/.test(digit) || (sub !== undefined && !/^[a-zN\d]$/.test(sub))) return undefined;
  if (
    digit === "1" &&
    !sub &&
    (isGroup(cursor.peek(1), "\\{", "[") ||
      (isBracket(cursor.peek(1)) && /[<>=]|\\(in|le|ge)/.test(spell([cursor.peek(1)!]))))
  )
    return undefined;
  cursor.next();
  const size: Token | undefined = cursor.take("_");
  return operator(digit === "0" ? "zeros" : "ones", ...(size ? [argumentValue(cursor, size)] : []));
}

/** `[A, B]` and `\{A, B\}`, between matrices. */
export function commutator(cursor: Cursor): Expr | undefined {
  const { reading } = cursor;
  const group = cursor.peek()!;
  const parts = splitAtCommas(group.items ?? []);
  const isMatrix = (token: Token): boolean =>
    startsName(token) &&
    (isCapital(spell([token])) || token.text === "\\sigma") &&
    !reading.context.types.get(spell([token]))?.random;
  const isAboutArrays =
    [...reading.context.types.values()].some(({ shape }) => shape) ||
    someToken(group.items ?? [], (token) => holdsArray(sym(spell([token])), reading.context)) ||
    [...reading.context.definitions.values()].some(({ body }) => body.kind === "matrix");
  if (
    parts.length !== 2 ||
    !isAboutArrays ||
    cursor.peek(1)?.text === "_" ||
    !parts.every((part) => someToken(part, isMatrix))
  )
    return undefined;
  const [a, b] = parts.map((part) => numberIn(cursor, part, group)) as [Expr, Expr];
  cursor.next();
  if (group.text === "[" && reading.fork("commutator", "[A, B] is AB - BA", "[A, B] is a row of blocks"))
    return { kind: "matrix", columns: 2, entries: [a, b] };
  return sumOf([productOf([a, b]), group.text === "[" ? negated(productOf([b, a])) : productOf([b, a])]);
}
