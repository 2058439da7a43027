// A claim with remainders, as an ordinary one in which each remainder is an unknown factor times its order.
import { mul, sym } from "../expr/build.js";
import type { Claim, Expr, Problem } from "../expr/expr.js";
import { Budget, Undecided } from "../expr/limits.js";
import { isOrder } from "../expr/orders.js";
import { contains, freshName, mapChildren } from "../expr/traverse.js";

export interface Remainder {
  /** The symbol of the unknown factor. */
  readonly factor: string;
  readonly kind: "bigO" | "littleO" | "higherTerms";
  /** The order, or the terms before the dots. */
  readonly parts: readonly Expr[];
}

/** Whatever the remainders on the left are, some remainders on the right make the sides equal. */
export interface Statement extends Problem {
  readonly left: readonly Remainder[];
  /** With none, the claim is that the ratio of the sides tends to 1. */
  readonly right: readonly Remainder[];
  /** The remainders were written on the left only, as in `f'(x) + O(h) = ...`. */
  readonly swapped: boolean;
  /** For all its expansions together. */
  readonly budget: Budget;
}

/** Sifting tries hundreds of edited steps, and can afford to lose one. */
export const expansionBudget = (sifting = false): Budget => new Budget(sifting ? 40_000 : 2_000_000, "term operations");

export const hasRemainder = (e: Expr): boolean => contains(e, isOrder);

const ALGEBRAIC = ["add", "mul", "pow", "call", "apply"];

/** `found` gets the remainders; the names of their factors differ from those in `around`. */
export function withFactors(e: Expr, found: Remainder[], around: Expr[]): Expr {
  if (!hasRemainder(e)) return e;
  if (!ALGEBRAIC.includes(e.kind)) throw new Undecided(`a remainder inside this ${e.kind} is not supported`);
  if (!isOrder(e)) return mapChildren(e, (child) => withFactors(child, found, around));
  if (e.args.some(hasRemainder)) throw new Undecided("a remainder inside another is not supported");
  const factor = freshName("C", ...around);
  around.push(sym(factor));
  found.push({ factor, kind: e.name as Remainder["kind"], parts: e.args });
  return mul(sym(factor), e.args.at(-1)!);
}

export function oriented(claim: Claim): Claim & { swapped: boolean } {
  if (!["=", "approx", "~"].includes(claim.relation))
    throw new Undecided("an order of magnitude is supported in an equation only");
  const swapped = hasRemainder(claim.lhs) && !hasRemainder(claim.rhs);
  return { lhs: swapped ? claim.rhs : claim.lhs, relation: "=", rhs: swapped ? claim.lhs : claim.rhs, swapped };
}
