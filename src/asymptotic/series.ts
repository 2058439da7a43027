// Arithmetic on asymptotic series with exact coefficients.
import { num } from "../expr/build.js";
import type { Fraction } from "../kernel/form.js";
import { constant, UNITY, vanishes } from "../kernel/polynomial.js";
import type { Scope } from "../kernel/scope.js";
import { compareScales, FLAT, product, raised, type Scale } from "./scale.js";

export interface Term {
  readonly scale: Scale;
  readonly coefficient: Fraction;
}

/** The terms, largest first, plus O(rest). With no `rest` it is exact. */
export interface Series {
  readonly terms: readonly Term[];
  readonly rest?: Scale | undefined;
}

export const single = (coefficient: Fraction, scale: Scale = FLAT): Series => ({
  terms: vanishes(coefficient) ? [] : [{ scale, coefficient }],
});

/** A bound on a series; none for an exact 0. */
export const sizeOf = ({ terms, rest }: Series): Scale | undefined => terms[0]?.scale ?? rest;

/** Keeps up to `length` terms of each result. */
export class SeriesRing {
  constructor(
    readonly scope: Scope,
    readonly length: number,
  ) {}

  compare(a: Scale, b: Scale): number {
    return compareScales(a, b, this.scope);
  }

  private collected(terms: readonly Term[], rests: readonly (Scale | undefined)[]): Series {
    const { field } = this.scope;
    field.budget.spend(terms.length);
    let rest: Scale | undefined;
    for (const other of rests) if (other && (!rest || this.compare(other, rest) > 0)) rest = other;
    const sorted = terms
      .filter(({ scale }) => !rest || this.compare(scale, rest) > 0)
      .sort((a, b) => this.compare(b.scale, a.scale));
    const kept: Term[] = [];
    for (let from = 0, to = 1; from < sorted.length; from = to++) {
      const { scale } = sorted[from]!;
      while (to < sorted.length && this.compare(sorted[to]!.scale, scale) === 0) to++;
      const coefficient = field.cancelled(field.sum(sorted.slice(from, to).map((term) => term.coefficient)));
      if (vanishes(coefficient)) continue;
      if (kept.length === this.length) return { terms: kept, rest: scale };
      kept.push({ scale, coefficient });
    }
    return { terms: kept, rest };
  }

  sum(...parts: Series[]): Series {
    return this.collected(
      parts.flatMap(({ terms }) => terms),
      parts.map(({ rest }) => rest),
    );
  }

  times(a: Series, b: Series): Series {
    const { scope } = this;
    const bound = (rest?: Scale, size?: Scale): Scale | undefined => rest && size && product(rest, size, scope);
    const rests = [bound(a.rest, sizeOf(b)), bound(b.rest, sizeOf(a))];
    const terms = a.terms.flatMap((left) =>
      b.terms.flatMap((right): Term[] => {
        const scale = product(left.scale, right.scale, scope);
        if (rests.some((rest) => rest && this.compare(scale, rest) <= 0)) return [];
        return [{ scale, coefficient: scope.field.product([left.coefficient, right.coefficient]) }];
      }),
    );
    return this.collected(terms, rests);
  }

  negated(a: Series): Series {
    return this.times(a, single(constant(num(-1))));
  }

  /** The power series with these coefficients, at a series that tends to 0. */
  composed(coefficient: (k: number) => Series, small: Series): Series {
    const size = sizeOf(small);
    if (!size) return coefficient(0);
    let [total, power]: [Series, Series] = [
      { terms: [], rest: raised(size, num(this.length), this.scope) },
      single(UNITY),
    ];
    for (let k = 0; k < this.length; k++) {
      total = this.sum(total, this.times(coefficient(k), power));
      const next = raised(size, num(k + 1), this.scope);
      if (this.compare(next, total.rest!) <= 0) break;
      power = this.sum(this.times(power, small), { terms: [], rest: total.rest });
    }
    return total;
  }
}
