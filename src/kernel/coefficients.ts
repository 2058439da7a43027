// Views of a normal form as a function of one atom or one variable.
import { ONE } from "../expr/build.js";
import type { Field } from "./field.js";
import type { Atom, Fraction, Poly, Term } from "./form.js";
import { merged, powerOf, UNIT } from "./monomial.js";
import { mentions, NOTHING, polyOf, single, term, whole } from "./polynomial.js";

const MAX_COEFFICIENTS = 64;

/** The coefficients of `poly` in whole powers of `atom`, constant first. They may still hold it inside other atoms. */
export function coefficientsOf(poly: Poly, atom: Atom, unit = UNIT): Poly[] | undefined {
  const groups: Term[][] = [[]];
  for (const t of poly.terms) {
    const degree = powerOf(t, atom) / unit;
    if (!Number.isInteger(degree) || degree < 0 || degree > MAX_COEFFICIENTS) return undefined;
    while (groups.length <= degree) groups.push([]);
    groups[degree]!.push(term(t.c, merged(t.powers, [[atom, degree * unit]], -1), t.exp));
  }
  return groups.map(polyOf);
}

/** The coefficients of `f` as a polynomial in the symbol `x`, if it is one. */
export function polynomialCoefficients(field: Field, f: Fraction, x: Atom): Fraction[] | undefined {
  const { top, bottom } = field.cancelled(f);
  const coefficients = coefficientsOf(top, x)?.map((poly) =>
    poly.size === 0 ? NOTHING : field.cancelled({ top: poly, bottom }),
  );
  const [name] = x.free;
  return coefficients?.some((c) => mentions(c, name!)) ? undefined : coefficients;
}

export interface Separated {
  readonly coefficient: Fraction;
  /** One term with the coefficient 1, over the denominators that hold the variable. */
  readonly varying: Fraction;
}

/** `f` as a sum of products: a part free of the variable, times a part that holds it or is 1. */
export function separated(field: Field, fraction: Fraction, variable: string): Separated[] {
  const f = field.cancelled(fraction);
  const denominators = (varies: boolean, of: Fraction): Fraction["bottom"] =>
    new Map([...of.bottom].filter(([factor]) => mentions(whole(factor.poly), variable) === varies));
  const exponent = (t: Term, varies: boolean): Atom | undefined => {
    const arg = t.exp?.args[0];
    if (!arg) return undefined;
    if (denominators(true, arg).size > 0) return varies ? t.exp : undefined;
    const top = polyOf(arg.top.terms.filter((part) => mentions(single(part), variable) === varies));
    return field.exponential({ top, bottom: arg.bottom });
  };
  const part = (t: Term, varies: boolean): Term =>
    term(
      varies ? ONE : t.c,
      t.powers.filter(([atom]) => atom.free.has(variable) === varies),
      exponent(t, varies),
    );

  const groups = new Map<number, { varying: Term; fixed: Term[] }>();
  for (const t of f.top.terms) {
    const varying = part(t, true);
    if (!groups.has(varying.key)) groups.set(varying.key, { varying, fixed: [] });
    groups.get(varying.key)!.fixed.push(part(t, false));
  }
  return [...groups.values()].map(({ varying, fixed }) => ({
    coefficient: field.cancelled({ top: polyOf(fixed), bottom: denominators(false, f) }),
    varying: { top: polyOf([varying]), bottom: denominators(true, f) },
  }));
}
