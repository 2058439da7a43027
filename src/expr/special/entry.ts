// What the entries of the special functions share.
import { createRequire } from "node:module";
import { add, call, compare, mul, neg, num, ONE, ZERO } from "../build.js";
import type { Expr, Num } from "../expr.js";
import type { MathFunction } from "../math-function.js";

/** What `evaluate` returns where there may be a value, but it cannot be computed. NaN says that there is none. */
export const UNKNOWN = Infinity;

/** An entry that is written `\operatorname{name}(...)`. */
export function named(table: Record<string, Omit<MathFunction, "latex">>): Record<string, MathFunction> {
  const entries = Object.entries(table);
  return Object.fromEntries(
    entries.map(([name, entry]) => [name, { latex: [`\\operatorname{${name}}`], special: true, ...entry }]),
  );
}

const loaded = new Map<string, unknown>();

/** A package, loaded on first use since most runs need none. */
function library<T>(name: string): T {
  if (!loaded.has(name)) loaded.set(name, createRequire(import.meta.url)(name));
  return loaded.get(name) as T;
}

export const principalLambert = (x: number): number =>
  library<typeof import("lambert-w-function")>("lambert-w-function").lambertW0(x);

export const stdlib = (name: string): ((...args: (number | boolean)[]) => number) =>
  library(`@stdlib/math-base-special-${name}`);

type Plain =
  | "jv"
  | "lgam"
  | "yv"
  | "ei"
  | "dawsn"
  | "ndtri"
  | "ellpk"
  | "ellpe"
  | "ellik"
  | "ellie"
  | "zeta"
  | "polylog"
  | "hyp2f1";

/** The package's own types cannot be reached through its `exports`. */
type Cephes = Record<Plain, (...args: number[]) => number> & {
  airy(x: number): [number, Record<"ai" | "bi" | "aip" | "bip", number>];
  sici(x: number): [number, Record<"si" | "ci", number>];
  fresnl(x: number): [number, Record<"ssa" | "cca", number>];
};

/** Cephes throws where it loses precision or overflows. */
export function cephes(compute: (functions: Cephes) => number): number {
  const functions = library<Cephes>("cephes");
  try {
    const value = compute(functions);
    return Number.isNaN(value) ? UNKNOWN : value;
  } catch {
    return UNKNOWN;
  }
}

export const isWhole = (of: Expr): Expr => ({ kind: "integer", of });
export const above = (x: Expr, bound: Expr = ZERO): Expr => compare(x, ">", bound);
export const atLeast = (x: Expr, bound: Expr = ZERO): Expr => compare(x, ">=", bound);
export const differs = (x: Expr, from: Expr = ZERO): Expr => compare(x, "!=", from);
export const equals = (x: Expr, to: Expr = ZERO): Expr => compare(x, "=", to);
export const plus = (x: Expr, k: number): Expr => add(x, num(k));
export const gammaOf = (x: Expr): Expr => call("gamma", x);
export const EULER_GAMMA: Expr = neg(call("digamma", ONE));

export const hypergeometricOf = (upper: readonly Expr[], lower: readonly Expr[], z: Expr): Expr =>
  call(`hypergeometric${upper.length}F${lower.length}`, ...upper, ...lower, z);

/** The whole part of the numeral among the terms of `e`: 2 for n + 5/2. */
export function offsetOf(e: Expr): number {
  const { n, d } = (e.kind === "add" ? e.terms : [e]).find((term): term is Num => term.kind === "num") ?? ZERO;
  return Math.floor(Number(n) / Number(d));
}

const MAX_STEPS = 40;

/** The member `steps` places after `first`, where f(n + 1) = a f(n) + b f(n - 1) and `first` has the index `from`. */
export function recurred(
  [first, second]: readonly [Expr, Expr],
  from: Expr,
  steps: number,
  coefficients: (n: Expr) => readonly [a: Expr, b: Expr],
): Expr | undefined {
  if (steps < 0 || steps > MAX_STEPS) return undefined;
  let [current, next] = [first, second];
  for (let step = 1; step < steps; step++) {
    const [a, b] = coefficients(plus(from, step));
    [current, next] = [next, add(mul(a, next), mul(b, current))];
  }
  return steps === 0 ? current : next;
}
