// Sums of products of powers and an exponential: the functions whose means the generator leads to.
import { add, exp, isNum, mul, ONE, pow, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { serialize } from "../../expr/serialize.js";
import { guarded } from "../algebra/conditions.js";
import { fromLinear, linearIn, type Slopes, type Variables } from "../algebra/linear.js";
import { isSmooth, termsOf } from "../algebra/terms.js";
import type { Scope } from "../scope.js";

export interface Monomial {
  /** In order, each as often as its power says. */
  readonly factors: readonly string[];
  /** Of the exponent. */
  readonly slopes: Slopes;
}

export type Combination = Map<string, { readonly monomial: Monomial; readonly coefficient: Expr }>;

export const fromMonomial = ({ factors, slopes }: Monomial): Expr =>
  mul(
    ...[...new Set(factors)].map((name) => pow(sym(name), factors.filter((other) => other === name).length)),
    exp(fromLinear({ constant: ZERO, slopes })),
  );

export const keyOf = (monomial: Monomial): string => serialize(fromMonomial(monomial));

export function addTo(combination: Combination, monomial: Monomial, coefficient: Expr): void {
  const key = keyOf(monomial);
  combination.set(key, { monomial, coefficient: add(combination.get(key)?.coefficient ?? ZERO, coefficient) });
}

export function monomialsOf(e: Expr, variables: Variables, scope: Scope): Combination {
  const all: Combination = new Map();
  for (const term of termsOf(e, variables, scope)) {
    if (!isSmooth(term)) throw new Undecided("of such a process, only moments and exponential moments are built in");
    const exponent = linearIn(term.exponent, variables, scope)!;
    const sorted = [...exponent.slopes].sort(([a], [b]) => (a < b ? -1 : 1));
    const slopes = new Map(sorted.map(([name, slope]) => [name, scope.simplify(slope)]));
    let product: Combination = new Map();
    addTo(product, { factors: [], slopes }, ONE);
    for (const factor of term.linear) {
      const form = linearIn(factor, variables, scope)!;
      const next: Combination = new Map();
      for (const { monomial, coefficient } of product.values()) {
        scope.ledger.budget.spend(1);
        if (!isNum(form.constant, 0)) addTo(next, monomial, mul(coefficient, form.constant));
        for (const [name, slope] of form.slopes)
          addTo(next, { slopes, factors: [...monomial.factors, name].sort() }, mul(coefficient, slope));
      }
      product = next;
    }
    for (const { monomial, coefficient } of product.values())
      addTo(all, monomial, guarded(term.guards, mul(term.constant, exp(exponent.constant), coefficient)));
  }
  return all;
}
