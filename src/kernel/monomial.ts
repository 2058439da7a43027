// Products of powers of atoms. Each gets a number when it first turns up, so that like terms are quick to match.
import { OverBudget } from "../expr/limits.js";
import type { Atom, Monomial, Powers } from "./form.js";

/** Powers of atoms are whole multiples of 1/UNIT, which is exact for roots up to the 16th. */
export const UNIT = 720_720;
export const MAX_DEGREE = 100_000;

export const NO_POWERS: Powers = [];

interface Entry extends Monomial {
  readonly sameHash: Entry | undefined;
}

function samePowers(a: Powers, b: Powers): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i]![0] !== b[i]![0] || a[i]![1] !== b[i]![1]) return false;
  return true;
}

export class Monomials {
  private readonly byHash = new Map<number, Entry>();
  private count = 0;

  of(powers: Powers, exp: Atom | undefined): Monomial {
    let hash = exp ? exp.id + 1 : 0;
    for (let i = 0; i < powers.length; i++)
      hash = Math.imul(Math.imul(hash ^ (hash >>> 15), 31) + powers[i]![0].id, 0x9e3779b1) + powers[i]![1];
    // Short enough to be a small integer on every platform.
    hash = (hash ^ (hash >>> 30)) & 0x3fffffff;
    const first = this.byHash.get(hash);
    for (let entry = first; entry; entry = entry.sameHash)
      if (entry.exp === exp && samePowers(entry.powers, powers)) return entry;
    const entry = { key: ++this.count, powers, exp, sameHash: first };
    this.byHash.set(hash, entry);
    return entry;
  }
}

/** The powers of `a` times `b` to the power `k`. */
export function merged(a: Powers, b: Powers, k = 1): Powers {
  if (b.length === 0) return a;
  const powers: (readonly [Atom, number])[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    const order = i === a.length ? 1 : j === b.length ? -1 : a[i]![0].id - b[j]![0].id;
    const first = order <= 0 ? a[i]! : b[j]!;
    const units = (order <= 0 ? a[i++]![1] : 0) + (order >= 0 ? k * b[j++]![1] : 0);
    if (Math.abs(units) > MAX_DEGREE * UNIT) throw new OverBudget(`a power is over the limit of ${MAX_DEGREE}`);
    if (units !== 0) powers.push(units === first[1] ? first : [first[0], units]);
  }
  return powers;
}

export function powerOf({ powers }: Pick<Monomial, "powers">, atom: Atom): number {
  for (let i = 0; i < powers.length; i++) if (powers[i]![0] === atom) return powers[i]![1];
  return 0;
}

/** Compares by the power of the earliest atom in which they differ. Multiplying both by a monomial keeps this order. */
export function order(s: Monomial, t: Monomial): number {
  for (let i = 0; i < s.powers.length || i < t.powers.length; i++) {
    if (i === s.powers.length) return -t.powers[i]![1];
    if (i === t.powers.length) return s.powers[i]![1];
    const left = s.powers[i]!;
    const right = t.powers[i]!;
    if (left[0] !== right[0]) return left[0].id < right[0].id ? left[1] : -right[1];
    if (left[1] !== right[1]) return left[1] - right[1];
  }
  return (s.exp?.id ?? -1) - (t.exp?.id ?? -1);
}

/** The atom that a monomial is, if it is one. */
export function loneAtom(t: Monomial): Atom | undefined {
  return !t.exp && t.powers.length === 1 && t.powers[0]![1] === UNIT ? t.powers[0]![0] : undefined;
}
