// Sums, products and what follows a factor.

import {
  add,
  call,
  compare,
  div,
  HALF,
  ifElse,
  indicator,
  MINUS_ONE,
  mul,
  num,
  ONE,
  PI,
  sqrt,
  sym,
  TWO,
  ZERO,
} from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { contains, dependsOn, freeSymbols } from "../../expr/traverse.js";
import { ParseError, type Range } from "../error.js";
import { isCondition, isDeclaredReal } from "../known.js";
import { checkLimit } from "../limits.js";
import { argumentOf, isDigit, spell, type Token, type Tokens, wordSet } from "../tokens/token.js";
import type { Cursor } from "./cursor.js";
import { factorsOf, negated, power, productOf, quotient, sumOf } from "./literal.js";
import { shifted } from "./numerals.js";
import { ARRAY_PRODUCTS, signedProduct } from "./objects/products.js";
import { underSuperscript } from "./objects/superscripts.js";

export const SIGNS: ReadonlySet<string> = wordSet("+ - \\pm \\mp");
export const TIMES: ReadonlySet<string> = wordSet("\\cdot \\times * .");
export const BIG_OPERATORS: ReadonlySet<string> = wordSet("\\int \\sum \\prod \\lim");
const DIVIDES = wordSet("/ \\div");
const ENDS_PRODUCT = new Set([...SIGNS, ...wordSet("\\wedge \\vee , | \\mid")]);

export const isSum = (tokens: Tokens): boolean => tokens.some(({ text }, i) => i > 0 && SIGNS.has(text));

/** Where the term that starts at `start` ends. */
export function endOfTerm(tokens: Tokens, start: number): number {
  let end = start + 1;
  while (end < tokens.length && !(SIGNS.has(tokens[end]!.text) && !TIMES.has(tokens[end - 1]!.text))) end++;
  return Math.min(end, tokens.length);
}

/** Says whether a product should end before the next token. */
export type Stop = (cursor: Cursor) => boolean;

export function asNumber(e: Expr, cursor: Cursor, at: Range): Expr {
  if (isCondition(e, cursor.reading.context)) throw new ParseError("a condition stands where a number should", at);
  return e;
}

/** Reads all of `tokens` as a number. */
export const numberIn = (cursor: Cursor, tokens: Tokens, around: Range): Expr =>
  asNumber(cursor.read(tokens, around, expression), cursor, around);

export const argumentValue = (cursor: Cursor, token: Token, index = 0): Expr =>
  numberIn(cursor, argumentOf(token, index), token);

/** A sum, or the least or greatest of some, as in `t \wedge \tau`. */
export function expression(cursor: Cursor): Expr {
  const args = [sum(cursor)];
  const sign = cursor.sees("\\wedge", "\\vee") ? cursor.peek()!.text : "";
  while (cursor.take(sign)) args.push(sum(cursor));
  if (args.length === 1) return args[0]!;
  if (args.every((arg) => isCondition(arg, cursor.reading.context)))
    return { kind: sign === "\\vee" ? "or" : "and", terms: args };
  if (args.some((arg) => arg.kind === "add"))
    cursor.reading.suspect(`it is unclear how far \`${sign}\` reaches; add brackets`);
  return { kind: "call", name: sign === "\\vee" ? "max" : "min", args };
}

/** `\pm` is 1 or -1 by the sign of one shared symbol, so a step must hold for both. */
function eitherSign(cursor: Cursor): Expr {
  cursor.reading.suspect("`\\pm` was read as both signs at once; write the two cases out");
  return ifElse(compare(sym("\\pm"), ">=", ZERO), ONE, MINUS_ONE);
}

/** Reads the signs before an operand, and then the operand. */
export function signed(cursor: Cursor, operand: (cursor: Cursor) => Expr): Expr {
  const sign = cursor.takeAny(SIGNS);
  if (!sign) return operand(cursor);
  const value = asNumber(
    cursor.reading.nested(sign, () => signed(cursor, operand)),
    cursor,
    sign,
  );
  const result = sign.text === "-" || sign.text === "\\mp" ? negated(value) : value;
  return sign.text.length > 1 ? productOf([eitherSign(cursor), result]) : result;
}

function sum(cursor: Cursor): Expr {
  const series = cursor.grammar.seriesSum(cursor);
  if (series) return series;
  const start = cursor.at;
  let terms: Expr[] = [];
  let bars = 0;
  do {
    terms.push(signed(cursor, product));
    while (cursor.grammar.startsBar(cursor)) {
      checkLimit("nesting", ++bars, cursor.peek()!);
      terms = cursor.grammar.evaluated(cursor, terms);
      if (continuesProduct(cursor)) terms.push(product(cursor, undefined, terms.pop()));
    }
  } while (cursor.seesAny(SIGNS));
  if (terms.length > 1) asNumber(terms[0]!, cursor, cursor.since(start));
  return sumOf(terms);
}

const continuesProduct = (cursor: Cursor): boolean =>
  !cursor.done &&
  !cursor.grammar.startsBar(cursor) &&
  !(ENDS_PRODUCT.has(cursor.peek()!.text) && !cursor.peek()!.items);

/** Whether a factor follows with no sign before it. */
export function isJuxtaposed(cursor: Cursor): boolean {
  const text = cursor.peek()?.text ?? "";
  return continuesProduct(cursor) && !TIMES.has(text) && !DIVIDES.has(text) && !ARRAY_PRODUCTS.has(text);
}

/** What follows a slash: one factor, or all that are written side by side. */
function denominator(cursor: Cursor, top: Expr, stop?: Stop): Expr {
  const factors = [signed(cursor, factor)];
  const goesOn = (): boolean =>
    isJuxtaposed(cursor) &&
    !stop?.(cursor) &&
    !cursor.grammar.startsDifferential(cursor) &&
    !cursor.seesAny(BIG_OPERATORS);
  if (!goesOn()) return factors[0]!;
  const notes = ["`a/bc` is read as (a/b)c", "`a/bc` is read as a/(bc)"] as const;
  const coefficient = (top.kind === "num" && factors[0]!.kind === "num") || cursor.peek()!.space === "typeset";
  const all = coefficient
    ? cursor.reading.fork("coefficient", ...notes)
    : !cursor.reading.fork("slash", notes[1], notes[0]);
  while (all && goesOn()) factors.push(factor(cursor));
  return productOf(factors);
}

export function product(cursor: Cursor, stop?: Stop, first?: Expr): Expr {
  const series = first ? undefined : cursor.grammar.seriesProduct(cursor);
  if (series) return series;
  const start = cursor.at;
  const factors = [first ?? factor(cursor)];
  const signs: (string | undefined)[] = [];
  while (continuesProduct(cursor) && !stop?.(cursor)) {
    if (cursor.takeAny(DIVIDES)) {
      const top = factors.pop()!;
      factors.push(...factorsOf(quotient(top, denominator(cursor, top, stop))));
    } else {
      const sign = cursor.takeAny(TIMES) ?? cursor.takeAny(ARRAY_PRODUCTS);
      if (sign) signs[factors.length] = sign.text;
      factors.push(sign ? signed(cursor, factor) : factor(cursor));
    }
  }
  if (factors.length === 1) return factors[0]!;
  const special = signs.length > 0 ? signedProduct(cursor.reading, factors, signs) : undefined;
  if (special) return special;
  suspectEscapedVariable(cursor, factors);
  const iverson = (e: Expr): Expr => (e.kind === "compare" ? indicator(e) : asNumber(e, cursor, cursor.since(start)));
  return scientific(cursor, factors) ?? productOf(factors.map(iverson));
}

/** In `\int_0^1 dx / x`, the author may have meant the rest to be integrated too. */
function suspectEscapedVariable(cursor: Cursor, factors: readonly Expr[]): void {
  const at = factors.findIndex(({ kind }) => kind === "integral");
  const integral = factors[at];
  if (integral?.kind !== "integral" || cursor.reading.binderOf(integral.variable)) return;
  if (factors.slice(at + 1).some((e) => dependsOn(e, integral.variable))) {
    cursor.reading.suspect(`${integral.variable} stands after its own differential; put the differential last`);
  }
}

/** `1.5 \times 10^{-3}` is one rounded numeral. */
function scientific(cursor: Cursor, [value, scale, ...rest]: readonly Expr[]): Expr | undefined {
  if (value?.kind !== "num" || value.decimals === undefined || scale?.kind !== "pow" || rest.length > 0)
    return undefined;
  const { base, exponent } = scale;
  if (base.kind !== "num" || base.n !== 10n || base.d !== 1n || exponent.kind !== "num" || exponent.d !== 1n)
    return undefined;
  if (exponent.n * exponent.n < 90_000n && exponent.n !== BigInt(value.decimals))
    return shifted(value, Number(-exponent.n));
  cursor.reading.suspect("a numeral with a power of ten may be rounded; use `\\approx`");
  return undefined;
}

const PARTS: Readonly<Record<string, (e: Expr) => Expr>> = {
  "+": (e) => call("positivePart", e),
  "-": (e) => call("positivePart", negated(e)),
};

export function raised(cursor: Cursor, base: Expr, sup: Token): Expr {
  const latex = spell(argumentOf(sup));
  if (isCondition(base, cursor.reading.context) && /^(c|C|\\complement|\\math\w+\{[cC]\})$/.test(latex)) {
    return { kind: "not", condition: base };
  }
  asNumber(base, cursor, sup);
  const typed = underSuperscript(cursor, base, sup);
  if (typed) return typed;
  if (latex === "+" || latex === "-") return PARTS[latex]!(base);
  if (latex === "\\circ") return productOf([base, num(1, 180), PI]);
  if (/^'+$/.test(latex)) return cursor.grammar.primed(cursor, base, latex.length, sup);
  if (sup.args![0]!.close === "" && isDigit(argumentOf(sup)[0]) && isDigit(cursor.peek()) && !cursor.peek()!.space) {
    cursor.reading.suspect("only the first digit after `^` is the exponent; add braces");
  }
  const exponent = argumentValue(cursor, sup);
  if (base.kind === "num" && base.n < 0n && takesRealValues(exponent, cursor)) {
    throw new ParseError("a negative number has no real power; declare the exponent an integer", sup);
  }
  return power(base, exponent);
}

/** Whether a symbol that is declared real stands in `e`, other than rounded. */
function takesRealValues(e: Expr, { reading }: Cursor): boolean {
  if (contains(e, (node) => node.kind === "call" && /^(floor|ceil)$/.test(node.name))) return false;
  return [...freeSymbols(e)].some((name) => !reading.binderOf(name) && isDeclaredReal(reading.context, name));
}

/** n!! for whole n, through the gamma function. */
function doubleFactorial(n: Expr): Expr {
  const half = mul(HALF, n);
  const even = mul(power(TWO, half), call("factorial", half));
  return ifElse({ kind: "integer", of: half }, even, mul(sqrt(div(TWO, PI)), even));
}

function postfix(cursor: Cursor, base: Expr): Expr | undefined {
  const token = cursor.peek();
  if (token?.text === "^") return raised(cursor, base, cursor.next());
  if (token?.text === "_" && /^[+-]$/.test(spell(argumentOf(token))))
    return PARTS[spell(argumentOf(cursor.next()))]!(base);
  const entry = token?.text === "_" ? cursor.grammar.entryOfBracket(cursor, base) : undefined;
  if (entry) return entry;
  if (cursor.take("\\%")) return base.kind === "num" ? shifted(base, 2) : productOf([base, num(1, 100)]);
  if (cursor.take("!")) {
    asNumber(base, cursor, token!);
    if (cursor.take("!")) return doubleFactorial(base);
    return takesRealValues(base, cursor) ? call("gamma", add(base, ONE)) : call("factorial", base);
  }
  let primes = 0;
  while (cursor.take("'")) primes++;
  return primes > 0 ? cursor.grammar.primed(cursor, base, primes, token!) : undefined;
}

export function withPostfixes(cursor: Cursor, base: Expr): Expr {
  let result = base;
  for (let count = 1, next = postfix(cursor, result); next; next = postfix(cursor, result)) {
    checkLimit("nesting", count++, cursor.peek(-1)!);
    result = next;
  }
  return result;
}

export function factor(cursor: Cursor): Expr {
  return cursor.reading.nested(cursor.peek() ?? cursor.since(0), () =>
    withPostfixes(cursor, cursor.grammar.primary(cursor)),
  );
}
