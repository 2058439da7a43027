// Sifts the fillers of a slot by evaluating the step with a symbol in it: one compilation, many values.

import type { Context } from "../context/context.js";
import { expand } from "../context/expand.js";
import type { Expr, Problem } from "../expr/expr.js";
import { attempt, Undecided } from "../expr/limits.js";
import { serialize } from "../expr/serialize.js";
import { children, dependsOn, freeSymbols } from "../expr/traverse.js";
import { nesting } from "../numeric/evaluate/shape.js";
import { compile } from "../numeric/index.js";
import { prepare } from "../numeric/problem/prepare.js";
import { lastDigit } from "../numeric/problem/rounding.js";
import type { Point } from "../numeric/result.js";
import { parseExpression } from "../parse/index.js";
import { isRandom } from "../parse/known.js";
import type { Filler } from "./edits/edit.js";

/** Stands in a slot. No author writes it. */
export const HOLE = "\\varpi_{00}";

const TOLERANCE = 1e-7;
const SECANT_STEPS = 12;
const MAX_DENOMINATOR = 12;

/** What one evaluation costs by the depth of its integrals, where reading and compiling a short step costs 1. */
export const EVALUATION_COST: readonly number[] = [0.002, 0.2, 6, 200];

interface Values {
  readonly at: readonly number[];
  readonly symbols: readonly string[];
}

/** The variables that are bound where the hole stands. */
export function boundAtHole(e: Expr): string[] {
  if (!dependsOn(e, HOLE)) return [];
  return [...("variable" in e && dependsOn(e.body, HOLE) ? [e.variable] : []), ...children(e).flatMap(boundAtHole)];
}

/** The values of fillers at the points. One that is random has none. */
export class FillerValues {
  private readonly known = new Map<string, Values | undefined>();

  constructor(
    private readonly context: Context,
    readonly points: readonly Point[],
  ) {}

  of(latex: string): Values | undefined {
    if (!this.known.has(latex))
      this.known.set(
        latex,
        attempt(() => this.evaluate(latex)),
      );
    return this.known.get(latex);
  }

  private evaluate(latex: string): Values | undefined {
    const written = parseExpression(latex, this.context);
    const e = expand(written, this.context);
    const names = [...freeSymbols(e)];
    if (isRandom(written, this.context)) return undefined;
    const value = compile(e, names);
    const at = this.points.map((point) => value(...names.map((name) => point[name] ?? Number.NaN)));
    return { at, symbols: [...names, ...freeSymbols(written)] };
  }
}

/** The values at the points of sides without the hole, by their text: most edits leave one side as it was. */
export type SideValues = Map<string, readonly number[]>;

/** An equation at the points, which may have the hole in it. */
export class Sieve {
  work = 0;
  private readonly sides: readonly ((hole: number, point: number) => number)[];
  private readonly unit: number;

  /** Throws Undecided unless the problem is an equation in symbols that the points give values to. */
  constructor(
    problem: Problem,
    private readonly points: readonly Point[],
    known: SideValues,
  ) {
    // A rounded numeral is sifted as an approximation, which keeps the claim one comparison.
    const isRounded = problem.relation === "=" && lastDigit(problem.lhs) + lastDigit(problem.rhs) > 0;
    const { claim, unit, conclusion } = prepare(isRounded ? { ...problem, relation: "approx" } : problem)[0]!;
    if (conclusion || claim.kind !== "compare" || claim.op !== "=")
      throw new Undecided("only an equation can be sifted");
    this.sides = [claim.left, claim.right].map((side) => this.evaluator(side, known));
    this.unit = unit;
  }

  private evaluator(side: Expr, known: SideValues): (hole: number, point: number) => number {
    const key = serialize(side);
    if (known.has(key)) return (_, point) => known.get(key)![point]!;
    const names = [...freeSymbols(side)];
    if (names.some((name) => name !== HOLE && !(name in this.points[0]!))) throw new Undecided("a symbol has no value");
    const compiled = compile(side, names);
    const evaluate = (hole: number, point: number): number => {
      this.work += EVALUATION_COST[Math.min(nesting(side), 3)]!;
      return compiled(...names.map((name) => (name === HOLE ? hole : this.points[point]![name]!)));
    };
    if (!names.includes(HOLE) && known.size < 2)
      known.set(
        key,
        this.points.map((_, point) => evaluate(0, point)),
      );
    return evaluate;
  }

  private at(hole: number, point: number): [number, number] {
    return [this.sides[0]!(hole, point), this.sides[1]!(hole, point)];
  }

  /** Whether the sides agree when the hole takes these values, one for each point. The first point is a failure. */
  closes(values: readonly number[]): boolean {
    return this.points.every((_, i) => {
      const [a, b] = this.at(values[i] ?? 0, i);
      const scale = a === 0 || b === 0 ? 1 : Math.max(Math.abs(a), Math.abs(b));
      return i === 0
        ? Math.abs(a - b) <= this.unit + TOLERANCE * scale
        : !(Math.abs(a - b) > this.unit + TOLERANCE * scale);
    });
  }

  /** The value for which the sides agree at the first point, by the secant method. `reciprocal` suits a divisor. */
  private root(start: number, reciprocal: boolean): number {
    const value = (x: number): number => (reciprocal ? 1 / x : x);
    const gap = (x: number): number => this.at(value(x), 0).reduce((a, b) => a - b);
    let [x0, x1] = [value(start), value(start * 1.25 + 0.25)];
    let [y0, y1] = [gap(x0), gap(x1)];
    for (
      let i = 0;
      i < SECANT_STEPS && Number.isFinite(y1) && y1 !== y0 && Math.abs(x1 - x0) > 1e-10 * Math.abs(x1);
      i++
    ) {
      [x0, y0, x1] = [x1, y1, x1 - (y1 * (x1 - x0)) / (y1 - y0)];
      y1 = gap(x1);
    }
    return value(x1);
  }

  /** The numeral that should stand where `written` does, if there is a simple one. */
  solve(written: string): Filler | undefined {
    for (const reciprocal of [false, true]) {
      const root = this.root(Number(written), reciprocal);
      const filler = root > 1e-9 && root < 1e12 ? numeralFor(root, written) : undefined;
      if (filler && this.closes(this.points.map(() => root))) return filler;
    }
    return undefined;
  }
}

/** `value` in the style of `written`. The more digits differ, the less likely the slip. */
function numeralFor(value: number, written: string): Filler | undefined {
  const decimals = written.split(".")[1]?.length ?? 0;
  const isWhole = (x: number): boolean =>
    Math.abs(x - Math.round(x)) <= TOLERANCE * Math.max(1, x) && Math.abs(x - Math.round(x)) < 1e-3;
  if (value < 0.5 * 10 ** -Math.max(decimals, 2)) return undefined;
  if (decimals > 0 || isWhole(value)) {
    const latex = value.toFixed(decimals);
    const changed =
      [...latex].filter((digit, i) => digit !== written[i]).length + Math.max(0, written.length - latex.length);
    return { latex, cost: 0.15 * Math.min(changed - 1, 4) };
  }
  const denominator = Array.from({ length: MAX_DENOMINATOR }, (_, i) => i + 1).find((d) => isWhole(value * d));
  return denominator ? { latex: `\\frac{${Math.round(value * denominator)}}{${denominator}}`, cost: 1.2 } : undefined;
}
