// Notation for things that are no real numbers.
import type { Expr } from "../../../expr/expr.js";
import type { Cursor } from "../cursor.js";
import { angled, bra, commutator, filled, namedFunction, norm, overline } from "./algebra.js";
import { lawlessProbability } from "./densities.js";
import { vectorDerivative } from "./nabla.js";
import { integralTransform, singularFunction } from "./transforms.js";

function byFirstToken(cursor: Cursor): Expr | undefined {
  switch (cursor.peek()!.text) {
    case "\\|":
      return norm(cursor);
    case "\\langle":
      return angled(cursor);
    case "[":
    case "\\{":
      return commutator(cursor);
    case "\\bra":
      return bra(cursor);
    case "\\bar":
      return overline(cursor);
    case "\\mathbf":
    case "\\vec":
      return filled(cursor);
    case "\\mathcal":
      return integralTransform(cursor);
    default:
      return undefined;
  }
}

/** A factor in such notation, if one starts here. */
export const objectAt = (cursor: Cursor): Expr | undefined =>
  byFirstToken(cursor) ??
  vectorDerivative(cursor) ??
  namedFunction(cursor) ??
  singularFunction(cursor) ??
  lawlessProbability(cursor);
