// A name before a bracket that no directive makes a function: a conventional function, a factor, a constant or a call.

import { div, exp, mul, num, PI, sqrt, sub, sym, TWO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { operator, transpose } from "../../expr/operators.js";
import { contains, dependsOn, freeSymbols } from "../../expr/traverse.js";
import { ParseError } from "../error.js";
import { isCallable, isDefinedSymbol, usesNormalLaw } from "../known.js";
import { initialName, isBold, joinName, type NameParts } from "../names.js";
import type { Reading } from "../reading.js";
import { functionSpelled } from "../tokens/commands.js";
import { type Group, isBracket, spell, type Token, wordSet } from "../tokens/token.js";
import { holdsArray } from "../typed.js";
import { isSum } from "./arithmetic.js";
import { argumentsIn, isArgumentSeparator } from "./calls.js";
import type { Cursor } from "./cursor.js";
import { builtIn } from "./functions.js";
import { mention } from "./mention.js";

/** Letters that name a function more often than a number. */
const FUNCTION_LETTERS = wordSet("f g F G \\phi \\varphi \\psi \\zeta \\Psi \\delta");
/** Letters of step functions and of families of special functions. As factors they are common too. */
const SPECIAL_LETTERS = /^([HuW]|\\[tT]heta|[BHIJKLPTUY]_.*)$/;
const SCRIPT_LETTER = /^\\math(cal|scr|frak)\{/;
const PROCESS_LETTERS = /^(\\\w+\{)?[ABNPSVXYZ]/;
const NORMAL = /^(N|\\math(cal|rm)\{N\})$/;
/** N(t) counts events; it is no value of Φ. */
const TIMES_AND_COUNTS = /^([tTsn0]|\\tau)$/;
const LONE_NAME = /^([A-Za-z]|\\[A-Za-z]+)(_.|_\{.*\})?$/;
const LONE_NUMERAL = /^-?[\d.]+$/;

type Convention = (args: readonly Expr[], order: number, token: Token) => Expr;

const tabled =
  (name: string, extraOrder = 0): Convention =>
  (args, order, token) =>
    builtIn(name, args, order + extraOrder, token);

/** `N(x; \mu, \sigma^2)`. */
const normalDensity: Convention = ([x, mean, variance], _, token) =>
  div(builtIn("Phi", [div(sub(x!, mean!), sqrt(variance!))], 1, token), sqrt(variance!));

const normalVectorDensity: Convention = ([x, mean, covariance]) => {
  const gap = sub(x!, mean!);
  const distance = mul(transpose(gap), operator("inverse", covariance!), gap);
  return div(exp(mul(num(-1, 2), distance)), sqrt(operator("determinant", mul(TWO, PI, covariance!))));
};

/** The function that a letter names by convention. */
function conventional(reading: Reading, name: string, { text, items }: Group): Convention | undefined {
  if (reading.declaresNumber(name)) return undefined;
  const separators = spell(items.filter(isArgumentSeparator));
  const spelled = functionSpelled(name === "B" && separators === "," ? "\\mathrm{B}" : name);
  if (spelled) return tabled(spelled);
  if (NORMAL.test(name) && /^(;|\||\\mid),$/.test(separators)) {
    const hasArray = (args: readonly Expr[]): boolean =>
      args.some((arg) => holdsArray(arg, reading.context) || dependsOn(arg, "\\Sigma"));
    return (args, order, token) => (hasArray(args) ? normalVectorDensity : normalDensity)(args, order, token);
  }
  if (separators !== "" || reading.isNumber(name) || text !== "(") return undefined;
  if (/^\\(var)?phi$/.test(name) && (reading.usage?.normal || usesNormalLaw(reading.context))) return tabled("Phi", 1);
  if (!NORMAL.test(name) || TIMES_AND_COUNTS.test(spell(items))) return undefined;
  const mayMultiply = isSum(items) && !/d_|\\sqrt|\\frac/.test(spell(items));
  const multiplies = mayMultiply && !reading.fork("N", "N(...) is a product", "N is the normal distribution function");
  return multiplies ? undefined : tabled("Phi");
}

/** Whether the bracket is a factor. Nobody writes x(t) or x(2) for a product, unless x is plainly a number. */
function multiplies(cursor: Cursor, name: string, { text, items }: Group): boolean {
  const { reading } = cursor;
  if (items.some(isArgumentSeparator)) return false;
  if (name === "\\pi" || name === "e") return true;
  if (SCRIPT_LETTER.test(name) || (/^[FLZ]$/.test(name) && text === "\\{")) {
    // The first pass must not take the letter for a number.
    if (!reading.usage) return false;
    if (!reading.isNumber(name) && text !== "(")
      throw new ParseError(`${name} may be a transform; if it is a factor, write \`\\cdot\``, cursor.peek()!);
    if (!reading.isNumber(name)) return false;
  }
  if (text !== "(") return true;
  if (reading.context.types.has(name)) return true;
  if (items[0]?.text === "-" && cursor.peek(1)?.text === "^" && !FUNCTION_LETTERS.has(name)) return true;
  if (!reading.usage) return false;
  const inside = spell(items);

  if (LONE_NAME.test(inside) || LONE_NUMERAL.test(inside)) {
    if (reading.binderOf(name) || inside === name) return true;
    if (isDefinedSymbol(reading.context, name)) return false;
    if (LONE_NUMERAL.test(inside)) return reading.isNumber(name);
    if (reading.declaresNumber(name))
      reading.suspect(`${name}(${inside}) was read as a product; add \`function ${name}\` if it is a call`);
    return reading.declaresNumber(name);
  }
  if (reading.isNumber(name)) return true;
  if (reading.usage.called.has(name) || FUNCTION_LETTERS.has(name.replace(/_.*/, "")) || name.startsWith("\\mathrm"))
    return false;
  if ((!isSum(items) || SPECIAL_LETTERS.test(name)) && cursor.peek(1)?.text !== "^" && !reading.usage.matrices)
    reading.suspect(`${name}(...) was read as a product; add \`function ${name}\` if it is a call`);
  return true;
}

/** `S(0)`, which is the symbol `S_0`. */
function initialValue(cursor: Cursor, name: string): Expr {
  const { reading } = cursor;
  const certain = reading.declaresNumber(initialName(name)) || reading.options.declaring;
  if (!certain && (!PROCESS_LETTERS.test(name) || reading.isNumber(name)))
    reading.suspect(`${name}(0) was read as a constant`);
  cursor.next();
  return mention(reading, sym(initialName(name)));
}

function mayNotCommute(e: Expr, reading: Reading): boolean {
  const isOpenCapital = (name: string): boolean => /^[A-Z]/.test(name) && !reading.declaresNumber(name);
  return (e.kind === "mul" || e.kind === "pow") && [...freeSymbols(e)].filter(isOpenCapital).length > 1;
}

function arbitraryCall(cursor: Cursor, name: string, primes: number, token: Token): Expr {
  const args = argumentsIn(cursor, cursor.next());
  if (
    /^\\mathrm\{\w\w/.test(name) &&
    args.some((arg) => contains(arg, (node) => mayNotCommute(node, cursor.reading)))
  ) {
    throw new ParseError(`${name} is not declared, and its argument may be a product of matrices`, token);
  }
  if (primes > 0 && args.length > 1)
    throw new ParseError(`it is unclear in which argument ${name} is differentiated`, token);
  cursor.reading.suspect(
    `${name} is not declared: define it with \`let\`, add \`function ${name}\`, or write \`\\cdot\` for a product`,
  );
  return primes > 0 ? { kind: "apply", name, args, orders: [primes] } : { kind: "apply", name, args };
}

/** Undefined where no bracket follows, or the two are a product. */
export function undeclaredCall(cursor: Cursor, parts: NameParts, token: Token): Expr | undefined {
  const { reading } = cursor;
  const [group, name, primes] = [cursor.peek(), joinName({ ...parts, primes: 0 }), parts.primes ?? 0];
  if (!isBracket(group) || isCallable(reading.context, name) || isBold(name)) return undefined;
  const isDefined = isDefinedSymbol(reading.context, name);
  if (
    primes > 0 &&
    (isDefined || reading.usage?.matrices || reading.context.types.has(name) || reading.declaresNumber(joinName(parts)))
  )
    return undefined;
  if (/^([Oo]|\\math(cal|rm)\{[Oo]\})$/.test(name) && !reading.isNumber(name) && primes === 0)
    return builtIn(name.includes("O") ? "bigO" : "littleO", argumentsIn(cursor, cursor.next()), 0, token);
  const convention = conventional(reading, name, group);
  if (convention) return convention(argumentsIn(cursor, cursor.next()), primes, token);
  const atZero = spell([group]) === "(0)" && primes === 0;
  if (!atZero && primes === 0 && multiplies(cursor, name, group)) return undefined;
  if (isDefined && reading.usage) {
    throw new ParseError(`${name} is defined without parameters, so it is unclear what its bracket means`, group);
  }
  return atZero && !reading.usage?.calls.has(name)
    ? initialValue(cursor, name)
    : arbitraryCall(cursor, name, primes, token);
}
