// Making sums and fractions, and the arithmetic that needs no field.

import { MINUS_ONE, ONE, ZERO } from "../expr/build.js";
import type { Num } from "../expr/expr.js";
import type { Atom, Monomial, Powers } from "./form.js";
import { type Factor, type Fraction, Poly, type Term } from "./form.js";
import { NO_POWERS, order, UNIT } from "./monomial.js";
import { plus, times } from "./rational.js";

export const withCoefficient = ({ key, powers, exp }: Monomial, c: Num): Term => ({ key, c, powers, exp });

export function term(c: Num, powers: Powers = NO_POWERS, exp?: Atom): Term {
  const atom = powers.length > 0 ? powers[0]![0] : exp;
  return atom ? withCoefficient(atom.monomials.of(powers, exp), c) : { key: 0, c, powers: NO_POWERS, exp };
}

/** Up to this many terms, looking through them is quicker than keeping an index. */
const SHORT_SUM = 16;

/** A sum in the making. Its terms stay in the order in which they came. */
export class Tally {
  size = 0;
  /** A term that has cancelled leaves a gap. */
  readonly slots: (Term | undefined)[] = [];
  private index: Map<number, number> | undefined = undefined;

  add(next: Term): void {
    if (next.c.n === 0n) return;
    const { slots } = this;
    const at = this.find(next.key);
    if (at < 0) {
      this.index?.set(next.key, slots.length);
      slots.push(next);
      this.size++;
      return;
    }
    const c = plus(slots[at]!.c, next.c);
    slots[at] = c.n === 0n ? undefined : withCoefficient(next, c);
    if (c.n === 0n) this.size--;
  }

  poly(): Poly {
    const { slots } = this;
    return new Poly((slots.length === this.size ? slots : slots.filter((t) => t !== undefined)) as Term[]);
  }

  private find(key: number): number {
    const { slots } = this;
    if (slots.length <= SHORT_SUM) {
      for (let i = 0; i < slots.length; i++) if (slots[i]?.key === key) return i;
      return -1;
    }
    if (!this.index) {
      this.index = new Map();
      for (let i = 0; i < slots.length; i++) if (slots[i]) this.index.set(slots[i]!.key, i);
    }
    const at = this.index.get(key);
    return at !== undefined && slots[at] ? at : -1;
  }
}

export function polyOf(terms: readonly Term[]): Poly {
  const tally = new Tally();
  for (let i = 0; i < terms.length; i++) tally.add(terms[i]!);
  return tally.poly();
}

export function scaled(poly: Poly, by: Num): Poly {
  const terms: Term[] = [];
  if (by.n !== 0n) for (const t of poly.terms) terms.push(withCoefficient(t, times(t.c, by)));
  return new Poly(terms);
}

export const NO_FACTORS: ReadonlyMap<Factor, number> = new Map();
export const whole = (top: Poly): Fraction => ({ top, bottom: NO_FACTORS });
export const NOTHING: Fraction = whole(polyOf([]));
export const single = (t: Term): Fraction => (t.c.n === 0n ? NOTHING : whole(new Poly([t])));
export const constant = (c: Num): Fraction => single(term(c));
export const scale = (f: Fraction, by: Num): Fraction => ({ top: scaled(f.top, by), bottom: f.bottom });
export const opposite = (f: Fraction): Fraction => scale(f, MINUS_ONE);
export const vanishes = (f: Fraction): boolean => f.top.size === 0;
export const UNITY: Fraction = constant(ONE);

export function ofAtom(atom: Atom): Fraction {
  atom.form ??= single(term(ONE, [[atom, UNIT]]));
  return atom.form;
}

/** The term with no atoms, or 0 if there is a denominator. */
export const constantTerm = (f: Fraction): Num => (f.bottom.size === 0 ? f.top.of(0) : ZERO);

export function constantValue(f: Fraction): Num | undefined {
  if (vanishes(f)) return ZERO;
  const first = f.top.terms[0]!;
  return f.top.size === 1 && f.bottom.size === 0 && first.key === 0 ? first.c : undefined;
}

export function atomsOf(f: Fraction): readonly Atom[] {
  if (f.bottom.size === 0) return f.top.atoms;
  const atoms = [...f.top.atoms];
  for (const { poly } of f.bottom.keys()) for (const atom of poly.atoms) if (!atoms.includes(atom)) atoms.push(atom);
  return atoms;
}

export const mentions = (f: Fraction, name: string): boolean => atomsOf(f).some((atom) => atom.free.has(name));

export function greatest(terms: readonly (Term | undefined)[]): Term {
  let best: Term | undefined;
  for (let i = 0; i < terms.length; i++) {
    const t = terms[i];
    if (t && (!best || order(t, best) > 0)) best = t;
  }
  return best!;
}

export const leading = (poly: Poly): Term => greatest(poly.terms);
