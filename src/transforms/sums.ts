// Proposes partial sums. The kernel checks each proposal.
import { add, num, ONE, sym } from "../expr/build.js";
import { replace } from "../expr/traverse.js";
import { separated } from "../kernel/coefficients.js";
import type { Atom, Fraction } from "../kernel/form.js";
import { powerOf, UNIT } from "../kernel/monomial.js";
import { mentions, NOTHING, ofAtom, opposite, scale, UNITY, vanishes, whole } from "../kernel/polynomial.js";
import type { Scope } from "../kernel/scope.js";

const MAX_ROUNDS = 24;

/** An F with F(k + 1) - F(k) = f, for polynomials times geometric terms, and for 1/k(k + 1) and its like. */
export function partialSum(f: Fraction, variable: string, scope: Scope): Fraction | undefined {
  const { field } = scope;
  const k = scope.symbol(variable);
  const shifted = (g: Fraction): Fraction => scope.normal(replace(field.toExpr(g), variable, add(sym(variable), ONE)));
  let [total, rest] = [NOTHING, field.cancelled(f)];
  for (let round = 0; round < MAX_ROUNDS && !vanishes(rest); round++) {
    const degree = (part: { varying: Fraction }): number => powerOf(part.varying.top.terms[0]!, k) / UNIT;
    const highest = separated(field, rest, variable).sort((a, b) => degree(b) - degree(a))[0]!;
    const j = degree(highest);
    if (!Number.isInteger(j)) return undefined;
    const piece = field.product([highest.coefficient, highest.varying]);
    const geometric = field.divided(highest.varying, field.power(ofAtom(k), j));
    const ratio = field.divided(shifted(geometric), geometric);
    if (mentions(ratio, variable) || j < 0) return ofReciprocal(f, k, shifted, scope);
    const step = field.minus(ratio, UNITY);
    const next = vanishes(step) ? scale(field.product([piece, ofAtom(k)]), num(1, j + 1)) : field.divided(piece, step);
    total = field.sum([total, next]);
    rest = field.cancelled(field.sum([rest, next, opposite(shifted(next))]));
  }
  return vanishes(rest) ? total : undefined;
}

function ofReciprocal(
  f: Fraction,
  k: Atom,
  shifted: (g: Fraction) => Fraction,
  { field }: Scope,
): Fraction | undefined {
  const [name] = k.free;
  for (const { poly } of field.cancelled(f).bottom.keys()) {
    const guess = field.cancelled(field.product([f, whole(poly)]));
    const step = field.minus(shifted(guess), guess);
    const ratio = vanishes(step) ? undefined : field.divided(f, step);
    if (ratio && !mentions(ratio, name!)) return field.product([guess, ratio]);
  }
  return undefined;
}
