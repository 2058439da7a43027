// No double lies on a jump at an irrational place, so the claim is written out as it stands there.
import { add, call, compare, FALSE, HALF, infinitySign, mul, PI, sub, TRUE, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { same } from "../../expr/serialize.js";
import { children, freeSymbols, mapChildren } from "../../expr/traverse.js";
import { distinct } from "../evaluate/shape.js";
import { accepts } from "./logic.js";

/** The expression at whose zeros a node jumps, and what the node is there. */
function jumpOf(e: Expr): [zero: Expr, value: Expr] | undefined {
  if (e.kind === "compare" && !infinitySign(e.left) && !infinitySign(e.right))
    return [sub(e.left, e.right), accepts(e.op, 0) ? TRUE : FALSE];
  if (e.kind !== "call") return undefined;
  const x = e.args[0]!;
  if (e.name === "sign") return [x, ZERO];
  return e.name === "floor" || e.name === "ceil" ? [call("sin", mul(PI, x)), call("floor", add(x, HALF))] : undefined;
}

function zerosIn(e: Expr): Expr[] {
  if ("variable" in e) return [];
  const [zero] = jumpOf(e) ?? [];
  return [...(zero && freeSymbols(zero).size > 0 ? [zero] : []), ...children(e).flatMap(zerosIn)];
}

/** For each jump in the sides of a comparison: the equation of its place, and the comparison there. */
export function onJumps(claim: Expr): [place: Expr, claim: Expr][] {
  if (claim.kind !== "compare") return [];
  return distinct(children(claim).flatMap(zerosIn)).map((zero) => {
    const tied = (e: Expr): Expr => {
      const [own, value] = jumpOf(e) ?? [];
      return own && same(own, zero) ? value! : "variable" in e ? e : mapChildren(e, tied);
    };
    return [compare(zero, "=", ZERO), mapChildren(claim, tied)];
  });
}
