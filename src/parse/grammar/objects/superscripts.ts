// Superscripts and primes that transpose, invert or conjugate.
import { sym } from "../../../expr/build.js";
import type { Expr } from "../../../expr/expr.js";
import { operator, transpose } from "../../../expr/operators.js";
import { contains, freeSymbols } from "../../../expr/traverse.js";
import { isCallable, isDeclared, isRandom } from "../../known.js";
import { joinName, type NameParts } from "../../names.js";
import type { Reading } from "../../reading.js";
import { argumentOf, isBracket, spell, type Token } from "../../tokens/token.js";
import { holdsArray, holdsComplex } from "../../typed.js";
import type { Cursor } from "../cursor.js";
import { startsName } from "../written-name.js";

const TRANSPOSE = /^(\\top|\\math(rm|sf|tt|bf)\{(T|tr)\}|\\text\{T\})$/;
const ADJOINT = /^(\\dag(ger)?|\\math(rm|sf)\{H\}|\\text\{H\})$/;
const CAPITAL = /^(\\\w+\{)*([A-Z]|\\(Sigma|Lambda|Phi|Psi|Omega|Theta|Gamma)\b)/;

export const isCapital = (name: string): boolean => CAPITAL.test(name);

const hasFreeCapital = (reading: Reading, e: Expr): boolean =>
  [...freeSymbols(e)].some((name) => isCapital(name) && !reading.declaresNumber(name));

/** Whether `e` may be a vector or a matrix: it is known to be, or it has a capital in a chain about matrices. */
export const mayBeArray = (reading: Reading, e: Expr): boolean =>
  holdsArray(e, reading.context) || (reading.usage?.arrays === true && hasFreeCapital(reading, e));

/** Nobody transposes a numeral, `1 + r`, a fraction or a function's value without saying so. */
const isPlainlyNumber = (e: Expr): boolean =>
  e.kind === "num" ||
  e.kind === "const" ||
  e.kind === "call" ||
  (e.kind === "pow" && e.base.kind !== "sym") ||
  (e.kind === "add" && e.terms.some(({ kind }) => kind === "num")) ||
  (e.kind === "mul" &&
    e.factors.some(({ kind }) => kind === "pow") &&
    !contains(e, ({ kind }) => kind === "transpose"));

/** `^T`, which is also a power. */
function byLetter(cursor: Cursor, base: Expr): Expr | undefined {
  const { reading } = cursor;
  if (holdsArray(base, reading.context)) return transpose(base);
  if (reading.isNumber("T") || isPlainlyNumber(base) || isRandom(base, reading.context)) return undefined;
  if (hasFreeCapital(reading, base)) return transpose(base);
  if ([...freeSymbols(base)].every((name) => reading.declaresNumber(name) && !reading.binderOf(name))) return undefined;
  const factorFollows = startsName(cursor.peek()) || isBracket(cursor.peek());
  // The survey must not count this T as a number.
  if (!reading.usage) return factorFollows ? transpose(base) : base;
  if (!reading.usage.arrays) return undefined;
  return !reading.usage.matrices && reading.fork("T", "`^T` transposes", "`^T` is a power")
    ? undefined
    : transpose(base);
}

function starred({ reading }: Cursor, base: Expr): Expr | undefined {
  const isArray = mayBeArray(reading, base);
  if (!isArray)
    return base.kind !== "sym" || holdsComplex(base, reading.context) ? operator("conjugate", base) : undefined;
  const entrywise = reading.fork("star", "a star is the conjugate transpose", "a star conjugates each entry");
  return operator(entrywise ? "conjugate" : "adjoint", base);
}

/** The base under a superscript that is no exponent, if this is one. */
export function underSuperscript(cursor: Cursor, base: Expr, sup: Token): Expr | undefined {
  const { reading } = cursor;
  const latex = spell(argumentOf(sup));
  if (TRANSPOSE.test(latex)) return transpose(base);
  if (latex === "T") return byLetter(cursor, base);
  if (latex === "*") return starred(cursor, base);
  if (ADJOINT.test(latex)) {
    const mayInvert = latex.startsWith("\\dag") && !holdsComplex(base, reading.context);
    const inverts =
      mayInvert && reading.fork("dagger", "a dagger is the conjugate transpose", "a dagger is the pseudo-inverse");
    return operator(inverts ? "pseudoinverse" : "adjoint", base);
  }
  const negated = latex.startsWith("-") ? latex.slice(1) : "";
  if (TRANSPOSE.test(negated)) return transpose(operator("inverse", base));
  if (!/^(-[1TH]|[Ht+])$/.test(latex) || !mayBeArray(reading, base)) return undefined;
  if (latex === "-1") return operator("inverse", base);
  if (latex === "+")
    return base.kind === "sym" ||
      base.kind === "matrix" ||
      (base.kind === "mul" && base.factors.every((factor) => factor.kind === "sym" && isCapital(factor.name)))
      ? operator("pseudoinverse", base)
      : undefined;
  if (reading.isNumber(latex.at(-1)!) && !holdsComplex(base, reading.context) && latex !== "-T") return undefined;
  if (latex === "t") return reading.fork("t", "`^t` transposes", "`^t` is a power") ? undefined : transpose(base);
  const inner = negated ? operator("inverse", base) : base;
  return negated === "T" ? transpose(inner) : operator("adjoint", inner);
}

/** Whether a superscript that is usually a label acts on the name. */
export function actsOnName(reading: Reading, parts: NameParts): boolean {
  const { context } = reading;
  const { label = "" } = parts;
  if (!/^(\*|[HT+]|\\dag(ger)?|\\mathrm\{tr\})$/.test(label)) return false;
  const [whole, stem] = [joinName(parts), joinName({ ...parts, label: undefined })];
  if (isDeclared(context, whole) || reading.declaresNumber(whole)) return false;
  const names = [sym(stem), sym(parts.base)];
  if (names.some((name) => holdsComplex(name, context))) return true;
  if (label === "*") return false;
  if (names.some((name) => holdsArray(name, context))) return true;
  return label.startsWith("\\dag") && isCapital(stem) && !reading.declaresNumber(stem) && !isCallable(context, stem);
}

/** Whether the prime after an undeclared name transposes, as in `(X'X)^{-1}X'y`. */
export function primeTransposes({ reading, tokens, at }: Cursor, stem: string): boolean {
  if (holdsArray(sym(stem), reading.context)) return true;
  if (reading.declaresNumber(stem) || isCallable(reading.context, stem)) return false;
  const [next, after] = [tokens[at], tokens[at + 1]];
  return (isCapital(stem) && next?.text === stem && after?.text !== "'") || reading.usage?.matrices === true;
}
