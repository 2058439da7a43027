import type { Expr } from "../../expr/expr.js";
import { serialize } from "../../expr/serialize.js";
import { freeSymbols } from "../../expr/traverse.js";
import { Run } from "../analysis/run.js";
import { scanRoots } from "../analysis/scan.js";
import { compileValue } from "../evaluate/program.js";
import { isElementary } from "../evaluate/shape.js";
import { type Random, type Range, shortened } from "./draw.js";

/** The coordinates of a point, in the order of the problem's symbols. */
export type Values = readonly number[];

const SIZES = [1e-9, 1e-4, 0.01, 0.1, 0.3, 0.6, 1, 1.5, 2, 3, 4.5, 6, 9, 15, 30, 90, 1e3, 1e4, 1e6, 1e9, 1e18];
const LINE = [...SIZES.toReversed().map((size) => -1.037 * size), 0, ...SIZES.map((size) => 1.037 * size)];
/** An integral or a sum is not searched further out than this. */
const NEARBY = 100;
const MAX_ROOTS = 8;

/** Steps share their definitions, so the same boundaries recur; code that is reused also gets optimised. */
const compiledBoundaries = new Map<string, ReturnType<typeof compileValue>>();
const MAX_COMPILED = 2000;

function compiled(e: Expr): ReturnType<typeof compileValue> {
  if (compiledBoundaries.size > MAX_COMPILED) compiledBoundaries.clear();
  const known = compiledBoundaries.get(serialize(e)) ?? compileValue(e, [...freeSymbols(e)]);
  compiledBoundaries.set(serialize(e), known);
  return known;
}

/** One budget for a whole search, in case an assumption holds an integral or a sum. */
export const searchRun = (): Run => new Run(undefined, 5_000_000);

/** The surface on which an expression is zero. */
export class Boundary {
  /** The indices of the symbols that move it. */
  readonly axes: readonly number[];
  private compiled: ReturnType<typeof compileValue> | undefined;
  private readonly run = searchRun();

  constructor(
    readonly expression: Expr,
    symbols: readonly string[],
  ) {
    this.axes = [...freeSymbols(expression)].map((name) => symbols.indexOf(name));
  }

  private evaluate(own: Values): number {
    this.compiled ??= compiled(this.expression);
    return this.compiled(own, this.run);
  }

  valueAt(values: Values): number {
    return this.evaluate(this.axes.map((axis) => values[axis]!));
  }

  /** Where the line through `values` along `axis` meets it within the range: the crossings nearest to 0, in order. */
  crossings(values: Values, axis: number, { lower, upper }: Range): number[] {
    const [moved, position] = [this.axes.map((own) => values[own]!), this.axes.indexOf(axis)];
    const along = (x: number): number => {
      moved[position] = x;
      return this.evaluate(moved);
    };
    const reach = isElementary(this.expression) ? Infinity : NEARBY;
    const inside = LINE.filter((x) => x > lower && x < upper && Math.abs(x) < reach);
    const roots = scanRoots(along, [lower, ...inside, upper].filter(Number.isFinite)).sort(
      (a, b) => Math.abs(a) - Math.abs(b),
    );
    return [...new Set(roots.slice(0, MAX_ROOTS).map((root) => snapped(root, along)))].sort((a, b) => a - b);
  }
}

/** A short decimal in place of a computed root, if it is no worse a root. */
function snapped(root: number, f: (x: number) => number): number {
  const short = Math.abs(root) < 1e-12 ? 0 : Number(root.toPrecision(6));
  const step = 1e-6 * (Math.abs(short) || 1e-3);
  const nearby = Math.max(Math.abs(f(short + step)) || 0, Math.abs(f(short - step)) || 0);
  if (!(Math.abs(f(short)) > Math.max(1e-8 * nearby, 2 * Math.abs(f(root))))) return short;
  // Any other root must look computed, so that it is given an error bound.
  return Number(root.toPrecision(13)) === root ? root * (1 + 2 ** -51) : root;
}

/** A value in each stretch between and beyond the sorted `cuts`. `reach` scales how far it lies from a cut. */
export function between(
  cuts: readonly number[],
  { integer, lower, upper }: Range,
  random: Random,
  reach = 1,
): number[] {
  return cuts.flatMap((cut, i) =>
    [-1, 1].map((direction) => {
      const gap = Math.abs((cuts[i + direction] ?? Infinity) - cut);
      const natural = gap < Infinity ? gap / 2 : Math.max(Math.abs(cut), 1.5);
      const room = integer ? Infinity : Math.abs((direction < 0 ? lower : upper) - cut) || Infinity;
      const distance = Math.min(natural, room, Math.max(Math.abs(cut), 3)) * reach * (0.1 + 0.9 * random());
      const x = cut + direction * distance;
      return integer ? (direction < 0 ? Math.floor(x) : Math.ceil(x)) : shortened(x, distance);
    }),
  );
}
