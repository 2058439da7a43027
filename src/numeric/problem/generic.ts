import type { Expr } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { freeSymbols } from "../../expr/traverse.js";
import { type Ball, UNKNOWN } from "../ball.js";
import { Program } from "../evaluate/program.js";

/** The value at a point of no special kind, to see what `e` does at almost every point. */
export function genericValue(e: Expr): Ball {
  const names = [...freeSymbols(e)];
  return attempt(() => new Program([e], names).at(names.map((_, i) => 0.731 + 0.417 * i))[0]) ?? UNKNOWN;
}
