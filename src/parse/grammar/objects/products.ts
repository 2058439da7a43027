// The products that need a sign between their factors.
import type { Expr } from "../../../expr/expr.js";
import type { OperatorName } from "../../../expr/operator-table.js";
import { operator } from "../../../expr/operators.js";
import type { Reading } from "../../reading.js";
import { wordSet } from "../../tokens/token.js";
import { holdsArray, isTyped } from "../../typed.js";
import { productOf } from "../literal.js";

export const ARRAY_PRODUCTS: ReadonlySet<string> = wordSet("\\otimes \\odot");

/** The loosest first, so that a · b × c is a triple product. */
const SIGNS: readonly (readonly [sign: string, name: OperatorName])[] = [
  ["*", "convolution"],
  ["\\cdot", "dot"],
  ["\\times", "cross"],
  ["\\otimes", "kronecker"],
  ["\\odot", "hadamard"],
];

/** The product of `factors`, if one of the `signs` that stand before some of them is no ordinary one. */
export function signedProduct(
  reading: Reading,
  factors: readonly Expr[],
  signs: readonly (string | undefined)[],
): Expr | undefined {
  const hasArray = (part: readonly Expr[]): boolean =>
    part.some((e) => holdsArray(e, reading.context)) && isTyped(productOf(part), reading.context);
  const side = (from: number, to: number): Expr =>
    signedProduct(reading, factors.slice(from, to), [undefined, ...signs.slice(from + 1, to)]) ??
    productOf(factors.slice(from, to));
  for (const [sign, name] of SIGNS) {
    const at = signs.findLastIndex((written, i) => {
      if (written !== sign) return false;
      if (sign === "*") return reading.inTransform;
      return ARRAY_PRODUCTS.has(sign) || (hasArray(factors.slice(0, i)) && hasArray(factors.slice(i)));
    });
    if (at > 0) return operator(name, side(0, at), side(at, factors.length));
  }
  return undefined;
}
