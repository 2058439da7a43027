// Undeclared names whose conventional meaning shows only in the step as a whole.
import type { Context } from "../../context/context.js";
import { call, neg, ONE } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { contains, dependsOn, freeSymbols, replace } from "../../expr/traverse.js";
import { isScalar } from "../known.js";
import { likeliest } from "../sides.js";
import type { Side } from "../step.js";

type Sides = readonly [Side, Side];

const GAMMA = "\\gamma";
const EULERS_CONSTANT = neg(call("digamma", ONE));

/** Euler's constant comes out of limits, series, integrals and the gamma function, and not out of plain algebra. */
function withEulersConstant(sides: Sides, both: Expr): Sides {
  const isSource = (node: Expr): boolean =>
    ("variable" in node && node.kind !== "derivative") ||
    (node.kind === "call" && /gamma|zeta|Integral|harmonic|bessel[YK]|bigO|littleO/i.test(node.name));
  if (freeSymbols(both).size > 1 && !contains(both, isSource)) return sides;
  // Inside a payoff or an event it is a parameter, and a step may well hold for a range of values around 0.577.
  const isParameter = (node: Expr): boolean =>
    (node.kind === "expect" ||
      node.kind === "indicator" ||
      node.kind === "cases" ||
      (node.kind === "call" && /^(?:max|min|abs|positivePart)$/.test(node.name))) &&
    dependsOn(node, GAMMA);
  if (contains(both, isParameter)) return sides;
  const note = "γ is Euler's constant";
  const read = (side: Side): Side => {
    const others = side.readings.filter(({ expr }) => dependsOn(expr, GAMMA));
    return {
      ...side,
      readings: [
        ...side.readings,
        ...others.map(({ expr }) => ({ expr: replace(expr, GAMMA, EULERS_CONSTANT), note })),
      ],
    };
  };
  return [read(sides[0]), read(sides[1])];
}

export function withConventions(sides: Sides, context: Context): Sides {
  const both: Expr = { kind: "add", terms: sides.map(likeliest) };
  const isUndeclared = (name: string): boolean => dependsOn(both, name) && !isScalar(context, name);
  return isUndeclared(GAMMA) ? withEulersConstant(sides, both) : sides;
}
