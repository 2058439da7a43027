// A family of random claims, each with its own judge. No judge imports anything from src/.
import fc from "fast-check";

export type Point = Readonly<Record<string, number>>;

/** Undefined where the judge cannot tell. */
export type Truth = boolean | undefined;

export interface RandomClaim {
  readonly directives: readonly string[];
  readonly step: string;
  /** False needs a point at which it plainly fails. True means only that the judge found none. */
  readonly truth: Truth;
  /** The judge's view of the checker's counterexample, which may be a point that it did not try. */
  readonly truthAt?: (point: Point) => Truth;
}

export type Family = (dice: Dice) => RandomClaim;

export class Dice {
  private stock: number[] = [];
  private batches = 0;

  constructor(private readonly seed: number) {}

  /** In (0, 1). */
  uniform(): number {
    if (this.stock.length === 0)
      this.stock = fc.sample(fc.noBias(fc.nat(2 ** 30 - 1)), { seed: this.seed * 7919 + this.batches++, numRuns: 512 });
    return (this.stock.pop()! + 0.5) / 2 ** 30;
  }

  pick<T>(items: readonly T[]): T {
    return items[Math.floor(this.uniform() * items.length)]!;
  }
}

/** Whether two values are equal. NaN is no value; where neither has one, nothing is claimed. */
export function equal(a: number, b: number, tolerance = 1e-9): Truth {
  if (Number.isNaN(a) || Number.isNaN(b)) return Number.isNaN(a) && Number.isNaN(b);
  const gap = Math.abs(a - b) / Math.max(1, Math.abs(a), Math.abs(b));
  return gap <= tolerance ? true : gap > 1000 * tolerance && Math.abs(a) + Math.abs(b) < 1e9 ? false : undefined;
}

export const all = (truths: readonly Truth[]): Truth =>
  truths.includes(false) ? false : truths.includes(undefined) ? undefined : true;

/** `value` to three decimals, or else a numeral a little off it. `error` is that of the judge. */
export function numeralFor(value: number, error: number, dice: Dice): [latex: string, truth: Truth] {
  const off = dice.pick([0, 0, 2, -2, 40]);
  const numeral = (Math.round(1000 * value) + off) / 1000;
  const isClear = Math.abs(value) < 1e4 && error < 1e-4 && (off !== 0 || Math.abs(numeral - value) < 5e-4 - error);
  return [Number.isFinite(numeral) ? numeral.toFixed(3) : "0", isClear ? off === 0 : undefined];
}

export const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/** The midpoint rule, with the change from half as many panels as its error. */
export function integrate(
  f: (x: number) => number,
  a: number,
  b: number,
  panels = 12_000,
): [value: number, error: number] {
  const [fine, coarse] = [panels, panels / 2 + 1].map(
    (n) => (range(n).reduce((sum, i) => sum + f(a + ((b - a) * (i + 0.5)) / n), 0) * (b - a)) / n,
  );
  return [fine!, 4 * Math.abs(fine! - coarse!) + 1e-7];
}
