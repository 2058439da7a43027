// Integrals by the tanh-sinh rule and series by plain summation, over mathjs. Each throws Undecided unless it converges.
import { sub } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { children, dependsOn } from "../../expr/traverse.js";
import type { Binder, Environment } from "./mathjs.js";

/** `size` is the sum or integral of the absolute value. The error is below `TOLERANCE` times it. */
export interface Total {
  readonly value: number;
  readonly size: number;
}

export const TOLERANCE = 1e-6;
const MAX_LEVEL = 6;
const MAX_TERMS = 4000;
const SCAN_POINTS = 24;

type Curve = (x: number) => number;

const unsettled = (): Undecided => new Undecided("it did not converge");

/** The node at `t` and its weight, by the double-exponential map that suits the range. */
function nodeOf(t: number, a: number, b: number): [x: number, weight: number] {
  const [u, slope] = [(Math.PI / 2) * Math.sinh(t), (Math.PI / 2) * Math.cosh(t)];
  if (a === -Infinity) return [b - Math.exp(u), slope * Math.exp(u)];
  if (b === Infinity) return [a + Math.exp(u), slope * Math.exp(u)];
  const fromEnd = (b - a) / (1 + Math.exp(2 * Math.abs(u)));
  return [t < 0 ? a + fromEnd : b - fromEnd, ((b - a) / 2) * (slope / Math.cosh(u) ** 2)];
}

function tanhSinh(f: Curve, a: number, b: number): Total {
  let [sum, size, previous] = [0, 0, Number.NaN];
  for (let level = 1; level <= MAX_LEVEL; level++) {
    const h = 2 ** -level;
    for (const direction of [1, -1]) {
      let last = 0;
      for (let t = level === 1 && direction === 1 ? 0 : h; t <= 4.5; t += level === 1 ? h : 2 * h) {
        const [x, weight] = nodeOf(direction * t, a, b);
        const term = x > a && x < b ? weight * f(x) : Number.NaN;
        // Far out the parts of an integrand overflow, which does no harm once the terms are negligible.
        if (!Number.isFinite(term)) {
          if (t < 1.2) throw unsettled();
          break;
        }
        [sum, size, last] = [sum + term, size + Math.abs(term), Math.abs(term)];
        if (t >= 2 && last < 1e-13 * size) break;
      }
      if (level >= 3 && last > 100 * TOLERANCE * size * h) throw unsettled();
    }
    if (level >= 3 && Math.abs(sum * h - previous) <= 0.1 * TOLERANCE * size * h)
      return { value: sum * h, size: size * h };
    previous = sum * h;
  }
  throw unsettled();
}

const switchesFound = new WeakMap<Expr, Expr[]>();

/** The expressions in `x` at whose zeros `e` changes its formula. */
function switchesOf(e: Expr, x: string): Expr[] {
  if (!dependsOn(e, x)) return [];
  if ("variable" in e)
    return children(e)
      .slice(1)
      .flatMap((end) => switchesOf(end, x));
  const inner = children(e).flatMap((child) => switchesOf(child, x));
  if (e.kind === "compare") return [sub(e.left, e.right), ...inner];
  if (e.kind !== "call") return inner;
  if (e.name === "max" || e.name === "min") return [sub(e.args[0]!, e.args[1]!), ...inner];
  return ["abs", "sign", "positivePart"].includes(e.name) ? [e.args[0]!, ...inner] : inner;
}

function signChanges(g: Curve, a: number, b: number): number[] {
  const [from, to] = [Math.atan(a / 4), Math.atan(b / 4)];
  const grid = Array.from(
    { length: SCAN_POINTS + 1 },
    (_, i) => 4 * Math.tan(from + ((to - from) * (i + 1e-3)) / (SCAN_POINTS + 2e-3)),
  );
  const signs = grid.map((x) => g(x) > 0);
  return grid.slice(1).flatMap((end, i) => {
    if (signs[i] === signs[i + 1]) return [];
    let [low, high] = [grid[i]!, end];
    for (let step = 0; step < 44; step++) {
      const middle = (low + high) / 2;
      if (g(middle) > 0 === signs[i]) low = middle;
      else high = middle;
    }
    return [high];
  });
}

function integralOf(e: ExprOf<"integral">, environment: Environment): Total {
  const ends = [environment.value(e.lower), environment.value(e.upper)];
  const [a, b] = [Math.min(...ends), Math.max(...ends)];
  if (Number.isNaN(a)) throw unsettled();
  const along =
    (part: Expr): Curve =>
    (x) =>
      environment.valueAt(part, e.variable, x);
  if (!switchesFound.has(e)) switchesFound.set(e, switchesOf(e.body, e.variable));
  const kinks = switchesFound.get(e)!.flatMap((part) => signChanges(along(part), a, b));
  const cuts = [a, ...kinks, ...(a === -Infinity && b === Infinity && kinks.length === 0 ? [0] : []), b].sort(
    (p, q) => p - q,
  );
  const pieces = cuts
    .slice(1)
    .flatMap((upper, i) => (upper - cuts[i]! > 1e-9 ? [tanhSinh(along(e.body), cuts[i]!, upper)] : []));
  return {
    value: (ends[0]! > ends[1]! ? -1 : 1) * pieces.reduce((total, { value }) => total + value, 0),
    size: pieces.reduce((total, { size }) => total + size, 0),
  };
}

function seriesOf(e: ExprOf<"sum" | "product">, environment: Environment): Total {
  const [from, to] = [e.lower, e.upper].map((end) => Math.round(environment.value(end))) as [number, number];
  if (!Number.isFinite(from) || Number.isNaN(to)) throw unsettled();
  let [value, size, faint] = [e.kind === "sum" ? 0 : 1, 0, 0];
  for (let k = from; k <= to && faint < 24; k++) {
    const term = environment.valueAt(e.body, e.variable, k);
    if (!Number.isFinite(term) || (to === Infinity && k - from > MAX_TERMS)) throw unsettled();
    [value, size] = e.kind === "sum" ? [value + term, size + Math.abs(term)] : [value * term, Math.abs(value * term)];
    faint = to === Infinity && Math.abs(term) * (k - from + 1) < 1e-11 * size ? faint + 1 : 0;
  }
  return { value, size };
}

export function totalOf(e: Binder, environment: Environment): Total {
  if (e.kind === "integral") return integralOf(e, environment);
  if (e.kind === "sum" || e.kind === "product") return seriesOf(e, environment);
  if (e.kind !== "bar") throw unsettled();
  const [upper, lower] = [e.upper, e.lower].map((end) =>
    end ? environment.valueAt(e.body, e.variable, environment.value(end)) : 0,
  );
  if (!Number.isFinite(upper! - lower!)) throw unsettled();
  return { value: upper! - lower!, size: Math.abs(upper!) + Math.abs(lower!) };
}
