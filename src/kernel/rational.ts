import { num } from "../expr/build.js";
import type { Num } from "../expr/expr.js";
import { OverBudget } from "../expr/limits.js";

const MAX_BITS = 100_000;
const LARGEST_TRIAL_DIVISOR = 10_000n;

const integer = (n: bigint): Num => ({ kind: "num", n, d: 1n });

export function plus(a: Num, b: Num): Num {
  if (a.d !== b.d) return num(a.n * b.d + b.n * a.d, a.d * b.d);
  return a.d === 1n ? integer(a.n + b.n) : num(a.n + b.n, a.d);
}

export function times(a: Num, b: Num): Num {
  if (b.d === 1n && (b.n === 1n || b.n === -1n)) return b.n === 1n ? a : negated(a);
  if (a.d === 1n && (a.n === 1n || a.n === -1n)) return a.n === 1n ? b : negated(b);
  return a.d === 1n && b.d === 1n ? integer(a.n * b.n) : num(a.n * b.n, a.d * b.d);
}

export const over = (a: Num, b: Num): Num => (b.n === b.d ? a : num(a.n * b.d, a.d * b.n));
export const negated = (a: Num): Num => ({ kind: "num", n: -a.n, d: a.d });
export const magnitude = (a: Num): Num => (a.n < 0n ? negated(a) : a);
export const floor = (a: Num): bigint => (a.n >= 0n ? a.n / a.d : (a.n - a.d + 1n) / a.d);

export function raised(a: Num, power: number): Num {
  const hexDigits = (magnitude(a).n * a.d).toString(16).length;
  if (a.n * a.n * a.d !== 1n && 4 * hexDigits * Math.abs(power) > MAX_BITS) {
    throw new OverBudget(`a number is over the limit of ${MAX_BITS} bits`);
  }
  const k = BigInt(Math.abs(power));
  return power >= 0 ? { kind: "num", n: a.n ** k, d: a.d ** k } : num(a.d ** k, a.n ** k);
}

/** |a| as a product of powers of integers above 1. A factor too large to split is left whole. */
export function primePowers(a: Num): [prime: bigint, power: number][] {
  const powers: [bigint, number][] = [];
  for (const [whole, direction] of [[magnitude(a).n, 1] as const, [a.d, -1] as const]) {
    let rest = whole;
    for (let p = 2n; p * p <= rest && p <= LARGEST_TRIAL_DIVISOR; p++) {
      let count = 0;
      for (; rest % p === 0n; rest /= p) count++;
      if (count > 0) powers.push([p, count * direction]);
    }
    if (rest > 1n) powers.push([rest, direction]);
  }
  return powers;
}
