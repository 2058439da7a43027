// Primes on an expression, and a derivative at a point.
import type { Expr } from "../../expr/expr.js";
import { ParseError, type Range } from "../error.js";
import { variablesOf } from "../known.js";
import { checkLimit } from "../limits.js";
import { isGroup, spell, type Token } from "../tokens/token.js";
import { holdsArray } from "../typed.js";
import { isSum, numberIn } from "./arithmetic.js";
import type { Cursor } from "./cursor.js";

export function derivativeOf(e: Expr, variable: string, order: number, at: Range): Expr {
  checkLimit("order", order, at);
  return order === 0 ? e : { kind: "derivative", variable, body: derivativeOf(e, variable, order - 1, at) };
}

/** `y'(0)` or `\frac{dy}{dx}(x)`: a derivative at a point, unless the bracket is a factor. */
export function atWrittenPoint(cursor: Cursor, slope: Expr, variable: string): Expr {
  const point = cursor.peek();
  if (!isGroup(point, "(")) return slope;
  const notes = ["a bracket after a derivative is a factor", "a bracket after a derivative is its point"] as const;
  const isPoint = isSum(point.items)
    ? false
    : spell(point.items) === variable || !cursor.reading.fork("point", notes[1], notes[0]);
  if (!isPoint) return slope;
  const upper = numberIn(cursor, point.items, cursor.next());
  return upper.kind === "sym" && upper.name === variable ? slope : { kind: "bar", variable, body: slope, upper };
}

/** A prime on an expression: a transpose, or the derivative in its one variable. */
export function primed(cursor: Cursor, base: Expr, primes: number, at: Token): Expr {
  const { context, usage } = cursor.reading;
  if (holdsArray(base, context) || (usage?.matrices && base.kind !== "apply"))
    return primes % 2 ? { kind: "transpose", of: base } : base;
  if (!usage) return base;
  const candidates = variablesOf(base, context);
  const variable = candidates.length === 1 ? candidates[0] : candidates.find((name) => name === "x");
  if (!variable) throw new ParseError("it is unclear in which variable this prime differentiates", at);
  if (variable !== "x" && variable !== "t") cursor.reading.suspect(`a prime was read as the derivative in ${variable}`);
  return atWrittenPoint(cursor, derivativeOf(base, variable, primes, at), variable);
}
