import type { Expr } from "../expr/expr.js";
import { attempt, Undecided } from "../expr/limits.js";
import { freeSymbols } from "../expr/traverse.js";
import { Run } from "./analysis/run.js";
import { type Ball, HUGE, isKnown, isUndefined, ULP } from "./ball.js";
import { compileValue, Program } from "./evaluate/program.js";
import { nesting } from "./evaluate/shape.js";
import { NoValue } from "./precise/big.js";
import { Calculator } from "./precise/calculator.js";
import { Interpreter } from "./precise/evaluate.js";
import { Calculus } from "./problem/calculus.js";
import type { Point } from "./result.js";
import { Share } from "./search/allowance.js";

/** The value with its error bound. Throws Undecided where there is none, or it cannot be computed. */
export function evaluateAt(e: Expr, point: Point): Ball {
  const lowered = new Calculus().lower(e);
  const names = [...freeSymbols(lowered)];
  const missing = names.filter((name) => !Object.hasOwn(point, name));
  if (missing.length > 0) throw new Undecided(`no value is given for ${missing.join(", ")}`);
  const values = names.map((name) => point[name]!);
  const share = new Share();
  const run = share.limit < Infinity ? new Run(undefined, share.limit) : new Run();
  const errors = values.map((x) => (Number.isInteger(x * 1024) ? 0 : ULP * Math.abs(x)));
  const ball = new Program([lowered], names).at(values, run, errors)[0]!;
  // A search over instances asks for hundreds of values, so even those that it gets count a little.
  share.record(run.budget.spent * (isKnown(ball) ? 0.25 : 1), false);
  if (isUndefined(ball))
    throw new Undecided(run.divergence === undefined ? "it is undefined there" : "it diverges there");
  const sharp = ball.error <= 1e-9 * Math.abs(ball.value) || nesting(lowered) > 0;
  const best = sharp ? ball : (attempt(() => precisely(lowered, names, values)) ?? ball);
  if (!isKnown(best)) throw new Undecided("it could not be evaluated there");
  return { value: best.value, error: best.error };
}

const DIGITS = 120;

function precisely(e: Expr, names: readonly string[], values: readonly number[]): Ball | undefined {
  const calculator = new Calculator(DIGITS);
  const interpreter = new Interpreter(
    calculator,
    new Map(names.map((name, i) => [name, calculator.exact(values[i]!)])),
  );
  try {
    const { value, radius } = interpreter.value(e);
    return { value: value.toNumber(), error: 10 ** radius + ULP * Math.abs(value.toNumber()) };
  } catch (error) {
    if (error instanceof NoValue) return undefined;
    throw error;
  }
}

/** A plain function of the parameters, with no error bound: NaN where `e` is undefined. A condition gives 1 or 0. */
export function compile(e: Expr, params: readonly string[]): (...values: number[]) => number {
  const f = compileList(e, params);
  return (...values) => f(values);
}

/** The same, of a list of values. */
export function compileList(e: Expr, params: readonly string[]): (values: readonly number[]) => number {
  const compiled = compileValue(new Calculus().lower(e), params);
  return (values) => {
    const value = compiled(values);
    return Math.abs(value) >= HUGE ? value * Infinity : value;
  };
}
