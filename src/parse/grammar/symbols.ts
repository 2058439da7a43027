// What a name means: a number, a constant, a term of a sequence, or a process at some time.

import { call, ONE, PI, sym } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { IMAGINARY, transpose } from "../../expr/operators.js";
import { ParseError } from "../error.js";
import { isCallable, isDeclared, isDefinedSymbol, isProcess, isScalar, variablesOf } from "../known.js";
import { checkLimit } from "../limits.js";
import { isBold, joinName, type NameParts } from "../names.js";
import { argumentOf, isGroup, type Token } from "../tokens/token.js";
import { argumentValue, isSum, raised } from "./arithmetic.js";
import { callOf, functional, isArgumentSeparator, partialBySubscript } from "./calls.js";
import type { Cursor } from "./cursor.js";
import { labelOf, suspectSpecialName } from "./labels.js";
import { mention } from "./mention.js";
import { typedName } from "./objects/names.js";
import { actsOnName, primeTransposes } from "./objects/superscripts.js";
import { derivativeOf, primed } from "./primes.js";
import { indexed } from "./subscripts.js";
import { undeclaredCall } from "./undeclared.js";
import { partsOf, scriptText, type WrittenName, writtenName } from "./written-name.js";

/** `e` with its exponent, unless it is a symbol of the author's. */
function euler(cursor: Cursor, sup: Token | undefined): Expr | undefined {
  const { reading } = cursor;
  if (reading.binderOf("e") || isCallable(reading.context, "e")) return undefined;
  if (isScalar(reading.context, "e")) {
    if (!sup || !reading.fork("e", "e is the declared symbol", "a power of e is the exponential")) return undefined;
  }
  return call("exp", sup ? argumentValue(cursor, sup) : ONE);
}

function plainSymbol(cursor: Cursor, name: string, token: Token): Expr {
  const { reading } = cursor;
  if (reading.declaresNumber(name)) return mention(reading, sym(name));
  if (name === "\\pi") return PI;
  if (name === "\\mathrm{i}" || name === "\\mathrm{j}") return IMAGINARY;
  if (/^\\mathbb\{I\}/.test(name) && reading.usage?.arrays !== false) return sym(name.replace("\\mathbb{I}", "I"));
  if (name.startsWith("\\mathbb")) throw new ParseError(`${name} is no number`, token);
  if (reading.options.declaring) return sym(name);
  if (/^\\d?dot/.test(name)) reading.suspect(`${name} is not declared, and may be a derivative`);
  else if (/^\\(mathrm\{\w\w|text)/.test(name))
    reading.suspect(`${name} is not declared, and may be a unit or a remark`);
  return mention(reading, sym(name));
}

function withPrimes(cursor: Cursor, parts: NameParts, token: Token): Expr {
  const { reading } = cursor;
  const [name, stem] = [joinName(parts), joinName({ ...parts, primes: 0 })];
  if (!parts.primes || reading.declaresNumber(name)) return plainSymbol(cursor, name, token);
  if (parts.primes === 1 && primeTransposes(cursor, stem)) return transpose(plainSymbol(cursor, stem, token));
  if (isDefinedSymbol(reading.context, stem) || isBold(stem))
    return primed(cursor, plainSymbol(cursor, stem, token), parts.primes, token);
  if (!reading.options.declaring) reading.suspect(`${name} is not declared, and may be a derivative`);
  return sym(name);
}

/** `\dot{x}`, the derivative in time of a declared x. */
function dotted(cursor: Cursor, parts: NameParts, token: Token): Expr | undefined {
  const { reading } = cursor;
  const [, dots, base] = /^\\(d?d)ot\{(.*)\}$/.exec(parts.base) ?? [];
  if (!base || parts.primes || isDeclared(reading.context, joinName(parts)) || reading.declaresNumber(joinName(parts)))
    return undefined;
  const name = joinName({ ...parts, base });
  if (isCallable(reading.context, name)) return callOf(cursor, name, dots!.length, token);
  const varies = isDefinedSymbol(reading.context, name) && variablesOf(sym(name), reading.context).includes("t");
  return varies ? derivativeOf(mention(reading, sym(name)), "t", dots!.length, token) : undefined;
}

function resolve(cursor: Cursor, written: WrittenName, parts: NameParts): Expr {
  const { reading } = cursor;
  const { sub, token, primes } = written;
  const [name, stem] = [joinName(parts), joinName({ ...parts, primes: 0 })];
  const typed = typedName(cursor, parts, sub);
  if (typed) return typed;
  const rate = dotted(cursor, parts, token);
  if (rate) return rate;
  const called = isCallable(reading.context, name) ? callOf(cursor, name, 0, token) : undefined;
  if (called) return called;
  if (sub && !isDeclared(reading.context, stem) && !reading.binderOf(name)) {
    const special = functional(cursor, parts, sub) ?? partialBySubscript(cursor, parts, sub);
    if (special) return special;
  }
  const term = sub && indexed(cursor, parts, sub);
  if (term) return primes ? primed(cursor, term, primes, token) : term;
  const derived = primes && !reading.declaresNumber(name) && isCallable(reading.context, stem);
  const applied = derived ? callOf(cursor, stem, primes, token) : undeclaredCall(cursor, parts, token);
  return applied ?? withPrimes(cursor, parts, token);
}

/** `f^{(4)}(x)`, for a declared f. */
function higherDerivative(cursor: Cursor, written: WrittenName): Expr | undefined {
  const name = joinName({ base: written.base, sub: scriptText(written.sub) });
  const order = /^\((.+)\)$/.exec(scriptText(written.sup) ?? "")?.[1];
  if (order === undefined || !isCallable(cursor.reading.context, name) || isProcess(cursor.reading.context, name))
    return undefined;
  if (!/^\d+$/.test(order)) throw new ParseError("the order of a derivative must be a numeral", written.sup!);
  checkLimit("order", Number(order), written.sup!);
  return callOf(cursor, name, Number(order), written.token);
}

/** An exponent between a name and a bracket makes a product in x^2(1 - x), but not in f^2(x) or D^2(x, y). */
function isPowerOfCall(cursor: Cursor, name: string): boolean {
  const isList = cursor.peek()?.items?.some(isArgumentSeparator) === true;
  const isTransform = /^\\math(cal|scr|frak)\{/.test(name) && !cursor.reading.declaresNumber(name);
  return (
    isList ||
    isCallable(cursor.reading.context, name) ||
    isTransform ||
    /^(\\(Phi|Gamma|phi|varphi)|[fgFG])$/.test(name)
  );
}

/** `y^{(n-1)}(x)` is a derivative, and no power times a bracket, unless y is a number. */
function refuseSymbolicOrder(cursor: Cursor, name: string, sup: Token): void {
  const [order, more] = argumentOf(sup);
  const point = cursor.peek();
  if (more || !isGroup(order, "(") || !isGroup(point, "(") || cursor.reading.declaresNumber(name)) return;
  if (!isSum(point.items)) throw new ParseError("the order of a derivative must be a numeral", sup);
  cursor.reading.suspect(`the superscript of ${name} was read as a power, but may be the order of a derivative`);
}

/** A name with its scripts and arguments. A superscript that is an exponent is handed back. */
export function symbolAndExponent(cursor: Cursor): [Expr, Token | undefined] {
  const written = writtenName(cursor);
  const label = actsOnName(cursor.reading, partsOf(written)) ? undefined : labelOf(cursor.reading, written);
  if (label === undefined) suspectSpecialName(cursor.reading, written);
  const sup = label === undefined ? written.sup : undefined;
  const parts = { ...partsOf(written), label };
  const whole = joinName(parts) === "e" ? euler(cursor, sup) : sup && higherDerivative(cursor, written);
  if (whole) return [whole, undefined];
  if (sup) refuseSymbolicOrder(cursor, joinName(parts), sup);
  const start = cursor.at;
  const value =
    sup && !isPowerOfCall(cursor, joinName(parts))
      ? cursor.read([], written.token, (alone) => resolve(alone, written, parts))
      : resolve(cursor, written, parts);
  if (cursor.at > start && scriptText(sup) === "-1") throw new ParseError("an inverse function is not supported", sup!);
  return [value, sup];
}

export function symbol(cursor: Cursor): Expr {
  const [value, sup] = symbolAndExponent(cursor);
  return sup ? raised(cursor, value, sup) : value;
}
