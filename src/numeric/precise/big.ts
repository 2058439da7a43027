import { createRequire } from "node:module";
import type { Decimal } from "decimal.js";
import { Undecided } from "../../expr/limits.js";

export type Big = Decimal;
export type BigClass = {
  new (value: string | number | Big): Big;
  readonly precision: number;
  clone(config: { precision: number }): BigClass;
  acos(x: number): Big;
};

/** A high-precision value with the decimal logarithm of its error bound, which is -Infinity when it is exact. */
export interface BigBall {
  readonly value: Big;
  readonly radius: number;
}

/** Thrown where an expression certainly has no value. */
export class NoValue extends Error {
  /** `direction` is set for a divergence: 1 or -1 towards an infinity, and otherwise 0. */
  constructor(readonly direction?: number) {
    super("no value");
  }
}

export const tooClose = (): Undecided => new Undecided("the value is beyond the working precision");

const classes = new Map<number, BigClass>();
let base: BigClass | undefined;

/** Decimals with that many digits. This is mathjs's BigNumber, in a tenth of the time that mathjs takes to load. */
export function bigClass(digits: number): BigClass {
  base ??= createRequire(import.meta.url)("decimal.js") as BigClass;
  const known = classes.get(digits) ?? base.clone({ precision: digits });
  classes.set(digits, known);
  return known;
}

/** The decimal logarithm of |x|, which a double holds even where it cannot hold x. */
export function magnitude(x: Big): number {
  if (x.isZero()) return -Infinity;
  const [first = 1, second = 0] = x.d;
  return x.e + Math.log10((first + second / 1e7) / 10 ** (String(first).length - 1));
}

/** The logarithm of a sum, from the logarithms of its terms. */
export function logSum(...logs: number[]): number {
  const largest = Math.max(...logs);
  if (!Number.isFinite(largest)) return largest;
  return largest + Math.log10(logs.reduce((sum, log) => sum + 10 ** (log - largest), 0));
}

/** The sign of the ball, or undefined if it is too wide to have one. */
export function signOf({ value, radius }: BigBall): number | undefined {
  if (value.isZero()) return radius === -Infinity ? 0 : undefined;
  return magnitude(value) > radius + 0.6 ? value.s : undefined;
}
