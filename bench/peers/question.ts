import type { Expr, Problem } from "../../src/expr/expr.js";
import { Undecided } from "../../src/expr/limits.js";
import { findPoint } from "../../src/numeric/index.js";
import { conjuncts, impliedFacts, integersOf, relevantFacts, symbolsOf } from "../../src/numeric/problem/facts.js";
import { lastDigit } from "../../src/numeric/problem/rounding.js";
import type { Point } from "../../src/numeric/result.js";

/** An equation as a peer gets it: definitions expanded, expectations written as integrals, and points to try. */
export interface Question {
  readonly lhs: Expr;
  readonly rhs: Expr;
  readonly facts: readonly Expr[];
  readonly symbols: readonly string[];
  readonly integers: ReadonlySet<string>;
  readonly points: readonly Point[];
  /** The absolute gap that a rounded side allows. */
  readonly unit: number;
}

const POINTS = 3;

export function questionOf({ lhs, relation, rhs, facts: all }: Problem): Question {
  if (relation !== "=") throw new Undecided("only equations are compared");
  const stated = relevantFacts(
    [...all.flatMap(conjuncts), ...[lhs, rhs].flatMap((side) => impliedFacts(side))],
    symbolsOf([lhs, rhs]),
  );
  const symbols = symbolsOf([lhs, rhs, ...stated]);
  const points = Array.from(
    { length: symbols.length > 0 ? POINTS : 1 },
    (_, i) => findPoint(stated, symbols, i + 1) ?? [],
  );
  return {
    lhs,
    rhs,
    facts: stated.filter(({ kind }) => kind === "compare"),
    symbols,
    integers: integersOf(stated),
    points: points.flat(),
    unit: Math.max(lastDigit(lhs), lastDigit(rhs)),
  };
}
