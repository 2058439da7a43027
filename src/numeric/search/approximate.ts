// An approximation states no tolerance, so it agrees only when rounding explains it, and fails only when far off.

import { add, mul } from "../../expr/build.js";
import type { Expr, Num, Problem } from "../../expr/expr.js";
import { nodes, rewrite } from "../../expr/traverse.js";
import { isKnown } from "../ball.js";
import { Program } from "../evaluate/program.js";
import { fromNumber, toNumber } from "../evaluate/shape.js";
import type { Prepared } from "../problem/prepare.js";
import { lastDigit } from "../problem/rounding.js";

/** Sides this far apart, relative to the larger, are not approximately equal. */
const PLAINLY_APART = 0.2;

/** How far apart rounding could put the sides, and how far apart they must be to be called different. */
export function allowances(
  problem: Problem,
  { claim, symbols }: Prepared,
): { rounding: number; apart: number } | undefined {
  if (symbols.length > 0 || claim.kind !== "compare") return undefined;
  const sidesOf = (e: Expr): number[] =>
    e.kind === "compare"
      ? new Program([e.left, e.right], []).at([]).map((side) => (isKnown(side) ? side.value : NaN))
      : [];
  const [left, right] = sidesOf(claim) as [number, number];
  let rounding = Math.max(ownUnit(problem.lhs), ownUnit(problem.rhs));
  const inner = [claim.left, claim.right].filter((side) => !lastDigit(side)).flatMap((side) => nodes(side));
  for (const numeral of new Set(inner.filter(looksRounded))) {
    const nudged = add(numeral, fromNumber(0.5 * 10 ** -numeral.decimals!));
    const [a, b] = sidesOf(rewrite(claim, (node) => (node === numeral ? nudged : node))) as [number, number];
    rounding += Math.abs(a - b - (left - right));
  }
  const larger = Math.max(Math.abs(left), Math.abs(right));
  // Everything is far from 0 in relative terms, so there the gap must exceed 1.
  const apart = left === 0 || right === 0 ? 1 : PLAINLY_APART * larger;
  return Number.isNaN(rounding + larger) ? undefined : { rounding, apart: Math.max(2 * rounding, apart) };
}

/** 0.5 is probably exact, and 0.693 is probably not. */
function looksRounded(e: Expr): e is Num {
  return e.kind === "num" && e.decimals !== undefined && Math.abs(toNumber(e)) * 10 ** e.decimals >= 100;
}

/** A lone integer is rounded to its last digit that is not 0, though it is taken to have at least two. */
function ownUnit(side: Expr): number {
  const folded = side.kind === "mul" ? mul(...side.factors) : side;
  if (lastDigit(side) || folded.kind !== "num" || folded.d !== 1n) return lastDigit(side);
  if (folded.n === 0n) return 0.005;
  const digits = `${folded.n < 0n ? -folded.n : folded.n}`;
  return 0.5 * 10 ** Math.max(0, Math.min(digits.length - 2, /0*$/.exec(digits)![0].length));
}
