// In: expressions, the facts in force, and the moves of a proof.
// Out: exact answers, each valid wherever its expression is defined and the facts hold.
// This is the trusted part: it has no search, no floating point and no third-party algebra.
import type { Expr } from "../expr/expr.js";
import { attempt, Budget } from "../expr/limits.js";
import { polynomialCoefficients } from "./coefficients.js";
import { FactScope } from "./facts.js";
import { Field } from "./field.js";
import { isolated } from "./isolate.js";
import { vanishes } from "./polynomial.js";
import type { Scope } from "./scope.js";

const QUERY_WORK = 300_000;

export function scopeFor(facts: readonly Expr[], budget: Budget = new Budget(QUERY_WORK, "term operations")): Scope {
  return new FactScope(new Field(budget), facts);
}

/** The normal form as an expression, or `e` itself where the kernel has none. */
export function simplify(e: Expr, facts: readonly Expr[]): Expr {
  return attempt(() => scopeFor(facts).simplified(e)) ?? e;
}

/** False means only that it is not known to be 0. */
export function isZero(e: Expr, facts: readonly Expr[]): boolean {
  return attempt(() => vanishes(scopeFor(facts).normal(e))) ?? false;
}

export function decide(condition: Expr, facts: readonly Expr[]): boolean | undefined {
  return attempt(() => scopeFor(facts).decide(condition));
}

/** The coefficients, constant first, if `e` is a polynomial in the variable. */
export function polynomialIn(e: Expr, variable: string, facts: readonly Expr[]): Expr[] | undefined {
  return attempt(() => {
    const scope = scopeFor(facts);
    return polynomialCoefficients(scope.field, scope.normal(e), scope.symbol(variable))?.map((c) =>
      scope.field.toExpr(c),
    );
  });
}

/** An equivalent `variable op bound`. */
export function isolate(comparison: Expr, variable: string, facts: readonly Expr[]): Expr | undefined {
  return comparison.kind === "compare" ? attempt(() => isolated(comparison, variable, scopeFor(facts))) : undefined;
}
