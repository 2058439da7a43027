// Real numbers as expressions. Rationals are worked out exactly, and whatever else is kept as it is.
import { add, call, MINUS_ONE, mul, num, ONE, pow, ZERO } from "../../expr/build.js";
import type { Expr, Num } from "../../expr/expr.js";
import { attempt, Undecided } from "../../expr/limits.js";
import { freeSymbols, mapChildren } from "../../expr/traverse.js";
import * as rational from "../../kernel/rational.js";
import type { Ball } from "../../numeric/ball.js";
import { evaluateAt } from "../../numeric/index.js";

const MAX_FOLDED_POWER = 64n;

/** Thrown where an expression has no value. A `singular` place is a pole, and may be isolated. */
export class NoValue extends Undecided {
  constructor(readonly singular: boolean) {
    super("it is undefined there");
  }
}

export const isZero = (e: Expr): boolean => e.kind === "num" && e.n === 0n;
export const isClosed = (e: Expr): boolean => freeSymbols(e).size === 0;

export function plus(a: Expr, b: Expr): Expr {
  if (isZero(a) || isZero(b)) return isZero(a) ? b : a;
  return a.kind === "num" && b.kind === "num" ? rational.plus(a, b) : add(a, b);
}

export const times = (a: Expr, b: Expr): Expr =>
  a.kind === "num" && b.kind === "num" ? rational.times(a, b) : mul(a, b);
export const minus = (a: Expr, b: Expr): Expr => plus(a, times(MINUS_ONE, b));
export const over = (a: Expr, b: Expr): Expr => times(a, power(b, MINUS_ONE));

function wholeRoot(n: bigint): bigint | undefined {
  const root = n >= 0n && n < 2n ** 100n ? BigInt(Math.round(Math.sqrt(Number(n)))) : -1n;
  return root >= 0n && root * root === n ? root : undefined;
}

export function power(base: Expr, exponent: Expr): Expr {
  if (base.kind !== "num" || exponent.kind !== "num") return pow(base, exponent);
  if (base.n === 0n && exponent.n < 0n) throw new NoValue(true);
  if (exponent.n > MAX_FOLDED_POWER || exponent.n < -MAX_FOLDED_POWER) return pow(base, exponent);
  if (exponent.d === 1n) return rational.raised(base, Number(exponent.n));
  if (base.n < 0n && exponent.d % 2n === 0n) throw new NoValue(false);
  const [top, bottom] = exponent.d === 2n ? [wholeRoot(base.n), wholeRoot(base.d)] : [];
  return top !== undefined && bottom !== undefined
    ? rational.raised(num(top, bottom), Number(exponent.n))
    : pow(base, exponent);
}

export function applied(name: string, args: readonly Expr[]): Expr {
  const [x] = args;
  if (x?.kind === "num" && args.length === 1) {
    if (name === "abs") return rational.magnitude(x);
    if (name === "ln" && x.n <= 0n) throw new NoValue(x.n === 0n);
    if ((name === "sin" && x.n === 0n) || (name === "ln" && x.n === x.d)) return ZERO;
    if ((name === "exp" || name === "cos") && x.n === 0n) return ONE;
  }
  return call(name, ...args);
}

/** Works out the rational parts of `e` afresh, as after a substitution. */
export function folded(e: Expr, done: Map<Expr, Expr> = new Map()): Expr {
  const known = done.get(e);
  if (known) return known;
  const node = mapChildren(e, (child) => folded(child, done));
  const result =
    node.kind === "add"
      ? node.terms.reduce(plus, ZERO)
      : node.kind === "mul"
        ? node.factors.reduce(times, ONE)
        : node.kind === "pow"
          ? power(node.base, node.exponent)
          : node.kind === "call"
            ? applied(node.name, node.args)
            : node;
  done.set(e, result);
  return result;
}

export function toNumber({ n, d }: Num): number {
  const excess = BigInt(Math.max(0, d.toString(16).length * 4 - 400));
  return Number(n >> excess) / Number(d >> excess);
}

/** The value of a closed expression with its error bound. */
export function ballOf(e: Expr): Ball {
  if (e.kind === "num") return { value: toNumber(e), error: 0 };
  try {
    return evaluateAt(e, {});
  } catch (error) {
    if (error instanceof Undecided && /undefined|diverges/.test(error.message)) throw new NoValue(false);
    throw error;
  }
}

/** The sign of a closed expression; 0 also where it is too near 0 to tell. */
export function signOf(e: Expr): number {
  if (e.kind === "num") return e.n > 0n ? 1 : e.n < 0n ? -1 : 0;
  const { value, error } = ballOf(e);
  return Math.abs(value) <= 4 * error ? 0 : Math.sign(value);
}

const GRID = 2 ** 46;

/** A rational within rounding of a double. */
export function nearly(x: number): Num {
  if (!Number.isFinite(x * GRID)) throw new Undecided("a value is too large");
  return num(BigInt(Math.round(x * GRID)), BigInt(GRID));
}

/** The rational that a double prints as. */
export function decimal(x: number): Num {
  const [digits, exponent] = x.toExponential().split("e") as [string, string];
  const places = (digits.split(".")[1]?.length ?? 0) - Number(exponent);
  const whole = BigInt(digits.replace(".", ""));
  return places > 0 ? num(whole, 10n ** BigInt(places)) : num(whole * 10n ** BigInt(-places));
}

export const numberOf = (e: Expr): number => attempt(() => ballOf(e).value) ?? Number.NaN;
