// Terms that stand for a remainder: O(g), o(g), and the dots that end an expansion, which hold the terms before them.
import type { Expr, ExprOf } from "./expr.js";
import { Undecided } from "./limits.js";
import type { MathFunction } from "./math-function.js";

/** Two remainders that are spelled alike are not equal, so the kernel must give them no normal form. */
function refuse(): never {
  throw new Undecided("a remainder, or a derivative of symbolic order, has no normal form");
}

export const ORDERS: Readonly<Record<string, MathFunction>> = {
  bigO: { latex: [], arity: 1, reduce: refuse },
  littleO: { latex: [], arity: 1, reduce: refuse },
  higherTerms: { latex: [], arity: "many", reduce: refuse },
  // The order of a derivative, and the first derivative.
  nthDerivative: { latex: [], arity: 2, reduce: refuse },
};

export const isOrder = (e: Expr): e is ExprOf<"call"> =>
  e.kind === "call" && e.name !== "nthDerivative" && Object.hasOwn(ORDERS, e.name);
