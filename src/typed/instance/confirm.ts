// Has mathjs evaluate both sides at the values of the first evaluation.
import { declaredType } from "../../context/types.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { type Grid, Second, type SecondUnknowns } from "../core/second.js";
import type { TypedClaim } from "../elaborate.js";
import { type Formula, withOrders } from "../fields/formulas.js";
import { SECOND_VALUES } from "../kinds.js";
import type { Space } from "../random/space.js";
import type { Matrix } from "../value/matrix.js";
import { decimal, NoValue, numberOf } from "../value/real.js";
import { termName } from "./instance.js";

const TOLERANCE = 1e-5;

export interface Valuation {
  readonly values: ReadonlyMap<string, Matrix>;
  readonly formulas?: ReadonlyMap<string, Formula>;
  readonly space?: Space;
}

function unknownsOf({ values, formulas, space }: Valuation, claim: TypedClaim): SecondUnknowns & { space?: Space } {
  const symbol = (name: string, at: Second): Grid => {
    const isAlias = !claim.types.has(name) && !values.has(name) && space?.nameOf(name);
    const value = space?.variables.has(name)
      ? space.valueOf(name, at.outcome)
      : isAlias
        ? space!.valueOf(name, space!.observed)
        : values.get(name);
    if (!value) throw new Undecided(`${name} has no value`);
    return at.grid(value);
  };
  return {
    space,
    symbol,
    applied: (e, args, at) => {
      const point = args.flat(2);
      if (e.subscript)
        return symbol(
          termName(
            e.name,
            point.map((z) => decimal(at.math.re(z))),
          ),
          at,
        );
      const formula = formulas?.get(e.name);
      if (!formula || declaredType(claim.types, e)?.random) throw new Undecided(`${e.name} has no formula`);
      const within = ([name, ...rest]: readonly string[], i: number): Grid =>
        name ? at.with(name, [[point[i]!]], () => within(rest, i + 1)) : at.grid(withOrders(formula, e.orders));
      return within(formula.params, 0);
    },
  };
}

/** Whether mathjs finds the same two values, or that the same side has none. Undefined where it cannot tell. */
export function isConfirmed(
  claim: TypedClaim,
  valuation: Valuation,
  first: readonly (Matrix | undefined)[],
): boolean | undefined {
  const at = new Second(SECOND_VALUES, claim.complex, unknownsOf(valuation, claim));
  at.outcome = valuation.space?.observed ?? 0;
  const sideValue = (side: Expr): Grid | undefined => {
    try {
      return at.value(side);
    } catch (error) {
      if (error instanceof NoValue) return undefined;
      throw error;
    }
  };
  try {
    const second = [claim.lhs, claim.rhs].map(sideValue);
    const own = first.map((value) => value?.entries.map(({ re, im }) => at.math.complex(numberOf(re), numberOf(im))));
    if (second.some((grid, i) => !grid !== !own[i])) return false;
    const gaps = second.map((grid, i) => (grid ? at.largest(at.math.subtract([grid.flat()], [own[i]!])) : 0));
    const scale = Math.max(1e-3, ...second.map((grid) => (grid ? at.largest(grid) : 0)));
    const apart = second[0] && second[1] ? at.largest(at.math.subtract(second[0], second[1])) : Infinity;
    return gaps.every((gap) => gap <= TOLERANCE * scale && gap <= apart / 8) && (apart > 0 || claim.relation !== "=");
  } catch (error) {
    // mathjs throws plain errors for what it cannot do, such as the eigenvalues of a defective matrix.
    if (error instanceof Error) return undefined;
    throw error;
  }
}
