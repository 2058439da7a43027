// Exact division of one sum by another, with the atoms taken as independent.
import type { Budget } from "../expr/limits.js";
import type { Atom, Poly, Powers } from "./form.js";
import { merged, powerOf } from "./monomial.js";
import { greatest, leading, Tally, term } from "./polynomial.js";
import { negated, over, times } from "./rational.js";

/** The common factor of the terms. */
export function content(poly: Poly): Powers {
  if (poly.size === 1) return poly.terms[0]!.powers;
  const common: [Atom, number][] = [];
  for (const { atom, least } of poly.ranges) if (least !== 0) common.push([atom, least]);
  return common.sort((a, b) => a[0].id - b[0].id);
}

function highest(poly: Poly, atom: Atom): number {
  for (const range of poly.ranges) if (range.atom === atom) return range.most;
  return 0;
}

/** The greatest power that an exact quotient can have of each atom of `poly`. Nothing, if there is no room for one. */
function ceilings(poly: Poly, divisor: Poly): number[] | undefined {
  for (const t of divisor.terms) if (t.exp) return undefined;
  const { atoms } = poly;
  for (const atom of divisor.atoms) if (!atoms.includes(atom)) return undefined;
  const found: number[] = [];
  for (const { atom, least, most } of poly.ranges) {
    const ceiling = most - highest(divisor, atom);
    if (ceiling < least) return undefined;
    found.push(ceiling);
  }
  return found;
}

/** `poly / divisor`, if that is exact. The divisor has no common factor. */
export function quotient(poly: Poly, divisor: Poly, budget: Budget): Poly | undefined {
  const most = poly.size < 2 ? undefined : ceilings(poly, divisor);
  if (!most) return undefined;
  const { ranges } = poly;
  const lead = leading(divisor);
  const result = new Tally();
  // Most failures show at the first term, before there is any need to copy the sum.
  let rest: Tally | undefined;
  do {
    budget.spend((rest ?? poly).size);
    const top = greatest(rest ? rest.slots : poly.terms);
    const next = term(over(top.c, lead.c), merged(top.powers, lead.powers, -1), top.exp);
    for (let i = 0; i < ranges.length; i++) {
      const units = powerOf(next, ranges[i]!.atom);
      if (units < ranges[i]!.least || units > most[i]!) return undefined;
    }
    result.add(next);
    if (!rest) {
      rest = new Tally();
      for (const t of poly.terms) rest.add(t);
    }
    const c = negated(next.c);
    for (const t of divisor.terms) rest.add(term(times(t.c, c), merged(t.powers, next.powers), next.exp));
  } while (rest.size > 0);
  return result.poly();
}
