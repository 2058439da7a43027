// The data of the normal form: fractions of sums of (rational) x (powers of atoms) x exp(fraction).
import { ZERO } from "../expr/build.js";
import type { Expr, Num } from "../expr/expr.js";

/** A quantity that the algebra does not look into: a symbol, ln x, Φ(x), a root. */
export interface Atom {
  readonly id: number;
  readonly kind: string;
  readonly args: readonly Fraction[];
  readonly free: ReadonlySet<string>;
  /** It has a kink or a jump, so a form that holds it may vanish on a whole region. */
  readonly piecewise: boolean;
  readonly write: (...args: Expr[]) => Expr;
  /** Shared by all the atoms of a field. */
  readonly monomials: { of(powers: Powers, exp: Atom | undefined): Monomial };
  /** The atom to the power `at` is `to`, so its power stays in [0, at). */
  reduces: { readonly at: number; readonly to: Poly } | undefined;
  /** The atom as a form, once that has been asked for. */
  form: Fraction | undefined;
}

/** Sorted by atom. */
export type Powers = readonly (readonly [Atom, number])[];

export interface Monomial {
  /** Equal for equal monomials of one field, and 0 for the monomial 1. */
  readonly key: number;
  readonly powers: Powers;
  readonly exp: Atom | undefined;
}

export interface Term extends Monomial {
  readonly c: Num;
}

/** The least and the greatest power of an atom over the terms of a sum. */
export interface PowerRange {
  readonly atom: Atom;
  least: number;
  most: number;
}

/** A sum of unlike terms, none of them 0. It never changes, so what is worked out from it is kept on it. */
export class Poly {
  readonly size: number;
  private knownKey: string | undefined = undefined;
  private knownAtoms: Atom[] | undefined = undefined;
  private knownRanges: PowerRange[] | undefined = undefined;

  constructor(readonly terms: readonly Term[]) {
    this.size = terms.length;
  }

  /** Equal for equal sums of one field. */
  get key(): string {
    this.knownKey ??= (this.size > 1 ? this.terms.toSorted((s, t) => s.key - t.key) : this.terms).map(keyOfTerm).join();
    return this.knownKey;
  }

  get atoms(): readonly Atom[] {
    this.knownAtoms ??= atomsAmong(this.terms);
    return this.knownAtoms;
  }

  get ranges(): readonly Readonly<PowerRange>[] {
    this.knownRanges ??= rangesAmong(this.terms);
    return this.knownRanges;
  }

  /** The coefficient of a monomial. */
  of(key: number): Num {
    const { terms } = this;
    for (let i = 0; i < terms.length; i++) if (terms[i]!.key === key) return terms[i]!.c;
    return ZERO;
  }
}

const keyOfTerm = ({ key, c }: Term): string => (c.d === 1n ? `${key} ${c.n}` : `${key} ${c.n}/${c.d}`);

function atomsAmong(terms: readonly Term[]): Atom[] {
  const atoms = new Set<Atom>();
  for (const { powers, exp } of terms) {
    for (let i = 0; i < powers.length; i++) atoms.add(powers[i]![0]);
    if (exp) atoms.add(exp);
  }
  return [...atoms];
}

function rangesAmong(terms: readonly Term[]): PowerRange[] {
  const ranges = new Map<Atom, PowerRange & { count: number }>();
  for (const { powers } of terms) {
    for (let i = 0; i < powers.length; i++) {
      const atom = powers[i]![0];
      const units = powers[i]![1];
      const range = ranges.get(atom) ?? { atom, least: units, most: units, count: 0 };
      if (range.count++ === 0) ranges.set(atom, range);
      range.least = Math.min(range.least, units);
      range.most = Math.max(range.most, units);
    }
  }
  const all = [...ranges.values()];
  for (const range of all) {
    if (range.count === terms.length) continue;
    range.least = Math.min(range.least, 0);
    range.most = Math.max(range.most, 0);
  }
  return all;
}

/** A sum with no common factor and the leading coefficient 1. */
export type Factor = { readonly poly: Poly };

export interface Fraction {
  readonly top: Poly;
  readonly bottom: ReadonlyMap<Factor, number>;
}
