// A special function on balls. Its entry in the table bounds the error of its own value.
import type { MathFunction } from "../../expr/math-function.js";
import { HUGE, lastError, TINY, ULP } from "../ball.js";

const DEFAULT_ERROR = 1e-13;
/** The values at the ends of a wider ball say nothing about those between them. */
const WIDEST = 1e-3;

function unknown(): number {
  lastError[0] = Infinity;
  return 0;
}

/** The arguments are values and errors in turn, and the error of the result is left in `lastError`. */
export function special({ evaluate, error }: MathFunction, ...balls: number[]): number {
  const args = balls.filter((_, i) => i % 2 === 0);
  if (args.some(Number.isNaN)) return NaN;
  const value = evaluate!(...args);
  let spread = 0;
  for (const [i, x] of args.entries()) {
    const radius = balls[2 * i + 1]!;
    if (radius === 0) continue;
    if (!(radius < WIDEST * (1 + Math.abs(x)))) return unknown();
    const step = radius + ULP * Math.abs(x);
    const near = [x - step, x + step].map((end) => evaluate!(...args.with(i, end))).filter((y) => !Number.isNaN(y));
    // The ball may hold the edge of the domain, or a whole order.
    const mayExist = near.length > 0 || Math.abs(x - Math.round(x)) <= step;
    if (Number.isNaN(value) ? mayExist : near.length === 0) return unknown();
    spread += 2 * Math.max(...near.map((y) => Math.abs(y - value)));
  }
  if (Number.isNaN(value)) return NaN;
  const own = error ? error(value, ...args) : DEFAULT_ERROR * Math.abs(value);
  const underflow = Math.abs(value) < TINY && !args.includes(0) ? TINY : 0;
  if (!(Math.abs(value) < HUGE && spread + own < HUGE)) return unknown();
  lastError[0] = spread + Math.abs(own) + underflow;
  return value;
}
