// The hypergeometric series pFq. Most other special functions are one of these times something elementary.
import { and, call, compare, div, mul, ONE, or, TRUE, ZERO } from "../build.js";
import type { Expr } from "../expr.js";
import type { MathFunction } from "../math-function.js";
import { above, cephes, equals, isWhole, named, plus, UNKNOWN } from "./entry.js";

const MAX_TERMS = 5000;
const MAX_UPPER = 4;
const MAX_LOWER = 3;

interface Sum {
  readonly value: number;
  readonly error: number;
}

const endsSeries = (a: number): boolean => Number.isInteger(a) && a <= 0;

export function summed(upper: readonly number[], lower: readonly number[], z: number): Sum {
  const settled = Math.max(0, ...[...upper, ...lower].map((parameter) => -parameter));
  let [term, value, error] = [1, 1, 2];
  for (let k = 0; k < MAX_TERMS && Number.isFinite(value); k++) {
    let ratio = z / (k + 1);
    for (const a of upper) ratio *= a + k;
    if (ratio === 0) return { value, error: error * 2 ** -51 };
    for (const b of lower) ratio /= b + k;
    term *= ratio;
    value += term;
    error += (k + 3) * Math.abs(term);
    if (k > settled && Math.abs(ratio) < 0.99 && Math.abs(term) < 1e-19 * Math.abs(value))
      return { value, error: error * 2 ** -51 };
  }
  return { value: UNKNOWN, error: UNKNOWN };
}

const scaled = ({ value, error }: Sum, factor: number): Sum => ({
  value: value * factor,
  error: (error + 1e-14 * Math.abs(value)) * factor,
});

/** The transformations of Kummer and Pfaff turn an alternating series into one that does not cancel. */
function estimate(upper: readonly number[], lower: readonly number[], z: number): Sum {
  const [[a = 0, b = 0], [c = 0]] = [upper, lower];
  const shape = upper.some(endsSeries) || lower.some(endsSeries) ? "" : `${upper.length}F${lower.length}`;
  if (shape === "1F1" && z < 0) return scaled(summed([c - a], lower, -z), Math.exp(z));
  if (shape !== "2F1") return summed(upper, lower, z);
  if (z > 1) return { value: NaN, error: 0 };
  if (z < 0) return scaled(estimate([a, c - b], lower, z / (z - 1)), (1 - z) ** -a);
  const value = z > 0.98 ? cephes(({ hyp2f1 }) => hyp2f1(a, b, c, z)) : undefined;
  return value === undefined ? summed(upper, lower, z) : { value, error: 1e-10 * (1 + Math.abs(value)) };
}

function entry(p: number, q: number): Omit<MathFunction, "latex"> {
  const parts = <T>(args: readonly T[]): [T[], T[], T] => [args.slice(0, p), args.slice(p, -1), args.at(-1)!];
  const converges = (z: Expr): Expr => (p <= q ? TRUE : and(compare(z, "<", ONE), p === 2 ? TRUE : above(plus(z, 1))));
  const slope = (...args: Expr[]): Expr => {
    const [upper, lower, z] = parts(args);
    const raised = [...upper, ...lower].map((parameter) => plus(parameter, 1));
    return mul(div(mul(...upper), mul(...lower)), call(`hypergeometric${p}F${q}`, ...raised, z));
  };
  return {
    arity: p + q + 1,
    partials: [...Array<undefined>(p + q), slope],
    domain: (...args) =>
      and(converges(args.at(-1)!), ...parts(args)[1].map((b) => or(above(b), { kind: "not", condition: isWhole(b) }))),
    reduce: (known, ...args) => (known(equals(args.at(-1)!, ZERO)) ? ONE : undefined),
    evaluate: (...args) => estimate(...parts(args)).value,
    error: (_, ...args) => estimate(...parts(args)).error,
  };
}

const shapes = Array.from({ length: MAX_LOWER + 1 }, (_, q) =>
  Array.from({ length: Math.min(MAX_UPPER, q + 1) + 1 }, (_, p) => [p, q] as const),
).flat();

export const HYPERGEOMETRIC: Record<string, MathFunction> = named(
  Object.fromEntries(shapes.filter(([, q]) => q > 0).map(([p, q]) => [`hypergeometric${p}F${q}`, entry(p, q)])),
);
