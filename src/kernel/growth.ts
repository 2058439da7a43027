// How a normal form behaves as a variable t grows without bound. Anything not recognised is Undecided.
import { call, HALF, ln, MINUS_ONE, num, ONE, PI } from "../expr/build.js";
import type { Num } from "../expr/expr.js";
import { attempt, Undecided } from "../expr/limits.js";
import { polynomialCoefficients, separated } from "./coefficients.js";
import type { Atom, Fraction, Term } from "./form.js";
import { loneAtom, merged, powerOf, UNIT } from "./monomial.js";
import {
  atomsOf,
  constant,
  mentions,
  NOTHING,
  ofAtom,
  opposite,
  scale,
  single,
  term,
  UNITY,
  vanishes,
  whole,
} from "./polynomial.js";
import { exponential, logMagnitude, magnitudePower } from "./powers.js";
import type { Scope } from "./scope.js";
import { NEGATIVE, NIL, POSITIVE } from "./sign.js";

/**
 * The scale exp(a t^2 + b t) t^c (ln t)^d, as [a, b, c, d, e]; a negative e means smaller than that by a vanishing
 * factor. With a `lead`, the quantity is asymptotic to lead times the scale. Without one, it is only bounded by it.
 */
interface Growth {
  readonly order: readonly Fraction[];
  readonly lead?: Fraction;
}

const [SQUARE, LINEAR, POWER, LOG, FADING] = [0, 1, 2, 3, 4];
const FLAT: readonly Fraction[] = [NOTHING, NOTHING, NOTHING, NOTHING, NOTHING];
const FADES: Growth = { order: FLAT.with(FADING, constant(MINUS_ONE)) };

export type Limit = Fraction | "infinity" | "-infinity";

export class AtInfinity {
  constructor(
    private readonly t: string,
    private readonly scope: Scope,
  ) {}

  limit(f: Fraction): Limit {
    const growths = this.ofTerms(f);
    const trends = growths.map(({ order }) => this.trend(order));
    if (!trends.includes(1))
      return this.scope.field.sum(growths.map(({ lead }, i) => (trends[i] === 0 ? (lead ?? this.fail()) : NOTHING)));
    const sign = this.scope.signOf(this.dominant(growths).lead ?? this.fail());
    return sign === POSITIVE ? "infinity" : sign === NEGATIVE ? "-infinity" : this.fail();
  }

  /** Every term is smaller than t to some power below -1. */
  isIntegrable(f: Fraction): boolean {
    const timesT = (order: readonly Fraction[]): Fraction[] =>
      order.slice(0, LOG).with(POWER, this.scope.field.sum([order[POWER]!, UNITY]));
    return this.ofTerms(f).every(({ order }) => this.trend(timesT(order)) < 0);
  }

  private fail(): never {
    throw new Undecided("the behaviour at an end of the range is not known");
  }

  private trend(order: readonly Fraction[]): -1 | 0 | 1 {
    const sign = order.map((rate) => this.scope.signOf(rate)).find((found) => found !== NIL) ?? NIL;
    return sign === NIL ? 0 : sign === POSITIVE ? 1 : sign === NEGATIVE ? -1 : this.fail();
  }

  private times(parts: readonly Growth[]): Growth {
    const { field } = this.scope;
    const order = FLAT.map((_, i) => field.sum(parts.map((part) => part.order[i]!)));
    return parts.every(({ lead }) => lead) ? { order, lead: field.product(parts.map(({ lead }) => lead!)) } : { order };
  }

  private raised({ order, lead }: Growth, q: Num): Growth {
    const scaledOrder = order.map((rate) => scale(rate, q));
    if (q.n < 0n && (!lead || this.scope.signOf(lead) & NIL)) this.fail();
    if (!lead) return { order: scaledOrder };
    return {
      order: scaledOrder,
      lead: q.d === 1n ? this.scope.field.power(lead, Number(q.n)) : magnitudePower(lead, q, this.scope),
    };
  }

  private dominant(growths: readonly Growth[]): Growth {
    return growths.reduce((best, next) => {
      const trend = this.trend(next.order.map((rate, i) => this.scope.field.minus(rate, best.order[i]!)));
      if (trend !== 0) return trend > 0 ? next : best;
      const lead = best.lead && next.lead && this.scope.field.sum([best.lead, next.lead]);
      return lead && !vanishes(lead) ? { order: best.order, lead } : { order: best.order };
    });
  }

  private ofTerms(fraction: Fraction): Growth[] {
    const f = this.withAtomsParted(this.scope.field.cancelled(fraction));
    const below = [...f.bottom].map(([{ poly }, power]) =>
      mentions(whole(poly), this.t)
        ? this.raised(this.dominant(this.ofTerms(whole(poly))), num(-power))
        : { order: FLAT, lead: this.scope.field.power(whole(poly), -power) },
    );
    return separated(this.scope.field, whole(f.top), this.t).map(({ coefficient, varying }) =>
      this.times([{ order: FLAT, lead: coefficient }, this.ofTerm(varying.top.terms[0]!), ...below]),
    );
  }

  /** Parts an atom into its main term and what fades, so that main terms can cancel. */
  private parted(atom: Atom): Fraction | undefined {
    const { field } = this.scope;
    const arg = atom.args[0]!;
    if (atom.kind === "Phi" && this.limit(arg) === "infinity") {
      return field.minus(UNITY, ofAtom(field.atom("tail", [opposite(arg)], (u) => call("Phi", u))));
    }
    if (atom.kind !== "ln") return undefined;
    // Far enough out, a polynomial with a positive leading coefficient is its own magnitude.
    const inner = arg.top.size === 1 ? loneAtom(arg.top.terms[0]!) : undefined;
    const written = inner?.kind === "abs" ? inner.args[0]! : arg;
    const coefficients = polynomialCoefficients(field, written, this.scope.symbol(this.t)) ?? [];
    if (coefficients.length < 2 || written.top.size < 2 || this.scope.signOf(coefficients.at(-1)!) !== POSITIVE)
      return undefined;
    const main = field.product([
      coefficients.at(-1)!,
      field.power(ofAtom(this.scope.symbol(this.t)), coefficients.length - 1),
    ]);
    return field.sum([logMagnitude(main, this.scope), ofAtom(field.atom("ln", [field.divided(written, main)], ln))]);
  }

  private withAtomsParted(f: Fraction): Fraction {
    const { field } = this.scope;
    let top = whole(f.top);
    for (const atom of atomsOf(top)) {
      const parts = atom.free.has(this.t) ? attempt(() => this.parted(atom)) : undefined;
      if (!parts) continue;
      const replaced = (part: Term): Fraction => {
        const units = powerOf(part, atom);
        if (units < 0 || units % UNIT !== 0) return single(part);
        return field.product([
          single(term(part.c, merged(part.powers, [[atom, units]], -1), part.exp)),
          field.power(parts, units / UNIT),
        ]);
      };
      top = field.product([field.sum(top.top.terms.map(replaced)), { top: UNITY.top, bottom: top.bottom }]);
    }
    return field.product([top, { top: UNITY.top, bottom: f.bottom }]);
  }

  private ofTerm(t: Term): Growth {
    const parts = t.powers.map(([atom, units]) => this.raised(this.ofAtom(atom), num(units, UNIT)));
    return this.times(t.exp ? [this.ofExponential(t.exp.args[0]!), ...parts] : parts);
  }

  private ofExponential(arg: Fraction): Growth {
    const { field } = this.scope;
    const t = this.scope.symbol(this.t);
    const order = [...FLAT];
    const others: Fraction[] = [];
    for (const { coefficient, varying } of separated(field, this.withAtomsParted(arg), this.t)) {
      const part = varying.bottom.size === 0 ? varying.top.terms[0]! : undefined;
      const degree = part && !part.exp && part.powers.length === 1 ? powerOf(part, t) / UNIT : 0;
      const log = part && loneAtom(part);
      const isLog = log?.kind === "ln" && vanishes(field.minus(log.args[0]!, ofAtom(t)));
      const place = degree === 2 ? SQUARE : degree === 1 ? LINEAR : isLog ? POWER : undefined;
      if (place === undefined) others.push(field.product([coefficient, varying]));
      else order[place] = coefficient;
    }
    // A power of a base that may be 0 is held as exp(y ln x), but it does not tend to 1 as y tends to 0.
    const isLogOfZero = (atom: Atom): boolean =>
      atom.kind === "ln" && !atom.free.has(this.t) && (this.scope.signOf(atom.args[0]!) & NIL) !== 0;
    if (others.some((part) => mentions(part, this.t) && atomsOf(part).some(isLogOfZero))) this.fail();
    const rest = this.limit(field.sum(others));
    if (rest === "infinity") this.fail();
    return rest === "-infinity" ? this.times([{ order }, FADES]) : { order, lead: exponential(rest, this.scope) };
  }

  private ofAtom(atom: Atom): Growth {
    if (atom.kind === `symbol ${this.t}`) return { order: FLAT.with(POWER, UNITY), lead: UNITY };
    const arg = atom.args[0]!;
    if (["positive", "alternating"].includes(atom.kind)) return { order: FLAT };
    if (atom.kind === "ln") return this.ofLog(arg);
    if (atom.kind === "root" || atom.kind === "abs") {
      const { order, lead } = this.dominant(this.ofTerms(arg));
      return lead ? { order, lead: magnitudePower(lead, ONE, this.scope) } : { order };
    }
    if (!["sin", "cos", "arctan", "arcsin", "Phi", "tail"].includes(atom.kind)) this.fail();
    const limit = attempt(() => this.limit(arg));
    if (typeof limit === "object") {
      const lead = this.scope.normal(atom.write(this.scope.field.toExpr(limit)));
      // Each of these that vanishes at 0 has the slope 1 there.
      return !vanishes(lead) ? { order: FLAT, lead } : vanishes(limit) ? this.dominant(this.ofTerms(arg)) : FADES;
    }
    if (limit && atom.kind === "arctan")
      return { order: FLAT, lead: scale(this.scope.normal(PI), num(limit === "infinity" ? 1 : -1, 2)) };
    if (!limit || (atom.kind !== "Phi" && atom.kind !== "tail")) return { order: FLAT };
    if (limit === "infinity") return { order: FLAT, lead: UNITY };
    const isLinear = polynomialCoefficients(this.scope.field, arg, this.scope.symbol(this.t))?.length === 2;
    // Far enough out, Φ(u) is below exp(-u^2 / 2).
    return isLinear
      ? this.times([{ order: this.ofExponential(opposite(scale(this.scope.field.power(arg, 2), HALF))).order }, FADES])
      : FADES;
  }

  private ofLog(arg: Fraction): Growth {
    const { order, lead } = this.dominant(this.ofTerms(arg));
    if (!lead || this.scope.signOf(lead) & NIL) this.fail();
    const place = order.findIndex((rate) => !vanishes(rate));
    if (place < 0) {
      const value = logMagnitude(lead, this.scope);
      if (vanishes(value) && this.scope.signOf(lead) !== POSITIVE) this.fail();
      return vanishes(value)
        ? this.dominant(this.ofTerms(this.scope.field.minus(arg, lead)))
        : { order: FLAT, lead: value };
    }
    if (place > POWER || this.scope.signOf(order[place]!) & NIL) this.fail();
    return {
      order: place === POWER ? FLAT.with(LOG, UNITY) : FLAT.with(POWER, constant(num(place === SQUARE ? 2 : 1))),
      lead: order[place]!,
    };
  }
}
