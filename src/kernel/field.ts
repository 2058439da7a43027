import { add, exp, mul, num, ONE, pow, sym } from "../expr/build.js";
import type { Expr } from "../expr/expr.js";
import { type Budget, OverBudget, Undecided } from "../expr/limits.js";
import { content, quotient } from "./division.js";
import type { Atom, Factor, Fraction, Poly, Powers, Term } from "./form.js";
import { MAX_DEGREE, Monomials, merged, NO_POWERS, UNIT } from "./monomial.js";
import {
  atomsOf,
  leading,
  NO_FACTORS,
  NOTHING,
  opposite,
  polyOf,
  scaled,
  single,
  Tally,
  term,
  UNITY,
  vanishes,
  whole,
  withCoefficient,
} from "./polynomial.js";
import { over, raised, times } from "./rational.js";

interface AtomTraits {
  readonly free?: Iterable<string>;
  readonly bound?: string;
  readonly piecewise?: boolean;
}

export interface Factored {
  readonly common: Term;
  readonly factors: ReadonlyMap<Factor, number>;
}

function fractionKey({ top, bottom }: Fraction): string {
  if (bottom.size === 0) return top.key;
  const factors = Array.from(bottom, ([factor, power]) => `|${factor.poly.key}|${power}`);
  return top.key + factors.sort().join("");
}

const atomKey = (kind: string, args: readonly Fraction[]): string => `${kind}(${args.map(fractionKey).join(";")})`;
const hasDenominator = (f: Fraction): boolean => f.bottom.size > 0;

function bothFactors(a: Fraction["bottom"], b: Fraction["bottom"]): Fraction["bottom"] {
  const both = new Map(a);
  b.forEach((power, factor) => void both.set(factor, power + (a.get(factor) ?? 0)));
  return both;
}

/** The first atom whose power is high enough to reduce. */
function reducible(powers: Powers): Atom | undefined {
  for (let i = 0; i < powers.length; i++) {
    const atom = powers[i]![0];
    if (atom.reduces && powers[i]![1] >= atom.reduces.at) return atom;
  }
  return undefined;
}

/** Exact arithmetic on fractions, and the table of the atoms and factors that they share. It knows no assumptions. */
export class Field {
  /** Goes up when a form made earlier would now come out finer, so that a comparison is worth repeating. */
  generation = 0;
  /** By angle: the n for which its n-th part has the sine and cosine atoms. */
  readonly angleParts = new Map<number, bigint>();
  private readonly atomsByKey = new Map<string, Atom>();
  private readonly atomsByKind = new Map<string, Atom[]>();
  private readonly factors = new Map<string, Factor>();
  /** The factors that no other is known to divide. */
  private readonly divisors = new Set<Factor>();
  private readonly products = new Map<string, Atom | undefined>();
  private readonly written = new Map<Atom, Expr>();
  private readonly symbols = new Map<string, Atom>();
  private readonly monomials = new Monomials();
  private atomCount = 0;

  constructor(readonly budget: Budget) {}

  /** The atom of this kind whose arguments differ from `args` by 0, if there is one. */
  find(kind: string, args: readonly Fraction[], key: string = atomKey(kind, args)): Atom | undefined {
    const known = this.atomsByKey.get(key);
    if (known) return known;
    // Without denominators, equal forms have equal keys.
    const equal = (a: Fraction, b: Fraction): boolean =>
      a.bottom.size + b.bottom.size === 0 ? a.top.key === b.top.key : vanishes(this.minus(a, b));
    const divided = args.some(hasDenominator);
    const matches = (atom: Atom): boolean =>
      (divided || atom.args.some(hasDenominator)) &&
      atom.args.length === args.length &&
      args.every((f, i) => equal(f, atom.args[i]!));
    const found = this.atomsByKind.get(kind)?.find(matches);
    if (found) this.atomsByKey.set(key, found);
    return found;
  }

  atom(kind: string, given: readonly Fraction[], write: Atom["write"], traits: AtomTraits = {}): Atom {
    const args = given.map((f) => this.cancelled(f));
    const key = atomKey(kind, args);
    const known = this.find(kind, args, key);
    if (known) return known;
    const free = new Set<string>();
    let piecewise = traits.piecewise ?? false;
    for (const inner of args.flatMap(atomsOf)) {
      for (const name of inner.free) free.add(name);
      piecewise ||= inner.piecewise;
    }
    for (const name of traits.free ?? []) free.add(name);
    if (traits.bound) free.delete(traits.bound);
    const { monomials } = this;
    const atom: Atom = {
      id: this.atomCount++,
      kind,
      args,
      free,
      piecewise,
      write,
      monomials,
      reduces: undefined,
      form: undefined,
    };
    this.atomsByKey.set(key, atom);
    if (!this.atomsByKind.has(kind)) this.atomsByKind.set(kind, []);
    this.atomsByKind.get(kind)!.push(atom);
    return atom;
  }

  symbol(name: string): Atom {
    let atom = this.symbols.get(name);
    if (!atom) {
      atom = this.atom(`symbol ${name}`, [], () => sym(name), { free: [name] });
      this.symbols.set(name, atom);
    }
    return atom;
  }

  /** The exponential part of a term; none for exp(0). */
  exponential(arg: Fraction): Atom | undefined {
    return vanishes(arg) ? undefined : this.atom("exp", [arg], exp);
  }

  sum(parts: readonly Fraction[]): Fraction {
    let bottom: Map<Factor, number> | undefined;
    for (const f of parts) {
      if (f.bottom.size === 0 || vanishes(f)) continue;
      const common = bottom ?? new Map<Factor, number>();
      f.bottom.forEach((power, factor) => void common.set(factor, Math.max(power, common.get(factor) ?? 0)));
      bottom = common;
    }
    const top = new Tally();
    for (const f of parts) {
      const { terms } = bottom && !vanishes(f) ? this.widened(f, bottom) : f.top;
      this.budget.spend(terms.length);
      for (let i = 0; i < terms.length; i++) top.add(terms[i]!);
    }
    return top.size === 0 ? NOTHING : { top: top.poly(), bottom: bottom ?? NO_FACTORS };
  }

  minus(a: Fraction, b: Fraction): Fraction {
    return this.sum([a, opposite(b)]);
  }

  product(parts: readonly Fraction[]): Fraction {
    let bottom = NO_FACTORS;
    // The shortest first, by insertion, since there are few.
    const tops: Poly[] = [];
    for (const f of parts) {
      if (vanishes(f)) return NOTHING;
      if (f.bottom.size > 0) bottom = bottom.size === 0 ? f.bottom : bothFactors(bottom, f.bottom);
      let at = tops.push(f.top) - 1;
      for (; at > 0 && tops[at - 1]!.size > f.top.size; at--) tops[at] = tops[at - 1]!;
      tops[at] = f.top;
    }
    let top = tops.length > 0 ? tops[0]! : UNITY.top;
    for (let i = 1; i < tops.length; i++) top = this.multiplied(top, tops[i]!);
    return { top, bottom };
  }

  divided(a: Fraction, b: Fraction): Fraction {
    return this.cancelled(this.product([a, this.power(b, -1)]));
  }

  power(f: Fraction, k: number): Fraction {
    if (Math.abs(k) > MAX_DEGREE) throw new OverBudget(`a power is over the limit of ${MAX_DEGREE}`);
    if (k < 0) return this.power(this.inverse(f), -k);
    if (k <= 1) return k === 0 ? UNITY : f;
    // Refuses a number too large to hold before the work starts.
    if (!vanishes(f)) raised(leading(f.top).c, k);
    const half = this.power(f, Math.floor(k / 2));
    return this.product(k % 2 === 0 ? [half, half] : [half, half, f]);
  }

  /** An atom to the power `units / UNIT`. */
  atomPower(atom: Atom, units: number): Fraction {
    if (!atom.reduces) return single(term(ONE, merged(NO_POWERS, [[atom, units]])));
    if (atom.kind === "positive" && units < 0) throw new Undecided("a division by an indicator");
    const wholes = Math.floor(units / atom.reduces.at);
    const rest = single(term(ONE, merged(NO_POWERS, [[atom, units - wholes * atom.reduces.at]])));
    return this.product([rest, this.power(whole(atom.reduces.to), wholes)]);
  }

  multiplied(a: Poly, b: Poly): Poly {
    this.budget.spend(a.size * b.size);
    const result = new Tally();
    for (let i = 0; i < a.size; i++) for (let j = 0; j < b.size; j++) this.addProduct(result, a.terms[i]!, b.terms[j]!);
    return result.poly();
  }

  /** `start` times the powers of the factors. */
  expanded(factors: Iterable<readonly [Factor, number]>, start: Poly = UNITY.top): Poly {
    let result = start;
    for (const [factor, power] of factors)
      for (let i = 0; i < power; i++) result = this.multiplied(result, factor.poly);
    return result;
  }

  /** Cancels the denominators that divide the numerator. */
  cancelled(f: Fraction): Fraction {
    if (f.bottom.size === 0) return f;
    if (vanishes(f)) return NOTHING;
    let result = f;
    f.bottom.forEach((power, factor) => {
      const { rest, count } = this.dividedOut(result.top, factor, power);
      if (count === 0) return;
      const bottom = new Map(result.bottom).set(factor, power - count);
      if (count === power) bottom.delete(factor);
      result = { top: rest, bottom };
    });
    return result;
  }

  /** Splits off the common term and the factors seen before. No GCD: what is left is one new factor. */
  factored(f: Fraction, remember = true): Factored {
    const factors = new Map<Factor, number>();
    const note = (factor: Factor, power: number): void => void factors.set(factor, power + (factors.get(factor) ?? 0));
    f.bottom.forEach((power, factor) => void note(factor, -power));
    let { top } = f;
    for (const factor of top.size > 1 ? this.divisors : []) {
      const { rest, count } = this.dividedOut(top, factor, MAX_DEGREE);
      if (count > 0) note(factor, count);
      top = rest;
    }
    const { common, rest } = this.primitive(top);
    if (rest.size > 1) note(this.factor(rest, remember), 1);
    for (const factor of factors.keys()) if (factors.get(factor) === 0) factors.delete(factor);
    return { common, factors };
  }

  toExpr(fraction: Fraction): Expr {
    const f = this.cancelled(fraction);
    const ofAtom = (atom: Atom): Expr => {
      if (!this.written.has(atom)) this.written.set(atom, atom.write(...atom.args.map((arg) => this.toExpr(arg))));
      return this.written.get(atom)!;
    };
    const ofTerm = (t: Term): Expr =>
      mul(t.c, ...t.powers.map(([atom, units]) => pow(ofAtom(atom), num(units, UNIT))), t.exp ? ofAtom(t.exp) : ONE);
    const ofPoly = (poly: Poly): Expr => add(...poly.terms.map(ofTerm));
    return mul(ofPoly(f.top), ...[...f.bottom].map(([factor, power]) => pow(ofPoly(factor.poly), -power)));
  }

  private inverse(f: Fraction): Fraction {
    if (vanishes(f)) throw new Undecided("a division by zero");
    const { common, factors } = this.factored(f);
    const growth = common.exp && this.exponential(opposite(common.exp.args[0]!));
    return this.product([
      {
        top: this.expanded([...factors].map(([factor, power]) => [factor, -power])),
        bottom: new Map([...factors].filter(([, power]) => power > 0)),
      },
      single(term(over(ONE, common.c), [], growth)),
      ...common.powers.map(([atom, units]) => this.atomPower(atom, -units)),
    ]);
  }

  /** The numerator of `f` over a multiple of its denominator. */
  private widened(f: Fraction, bottom: Fraction["bottom"]): Poly {
    let { top } = f;
    bottom.forEach((power, factor) => {
      for (let i = f.bottom.get(factor) ?? 0; i < power; i++) top = this.multiplied(top, factor.poly);
    });
    return top;
  }

  private growthOfProduct(a: Atom, b: Atom): Atom | undefined {
    const key = `${a.id} ${b.id}`;
    if (!this.products.has(key)) this.products.set(key, this.exponential(this.sum([a.args[0]!, b.args[0]!])));
    return this.products.get(key);
  }

  private addProduct(into: Tally, s: Term, t: Term): void {
    const growth = s.exp && t.exp ? this.growthOfProduct(s.exp, t.exp) : (s.exp ?? t.exp);
    const powers = s.key === 0 ? t.powers : merged(s.powers, t.powers);
    const c = times(s.c, t.c);
    const atom = reducible(powers);
    if (!atom) {
      into.add(s.key === 0 || t.key === 0 ? withCoefficient(s.key === 0 ? t : s, c) : term(c, powers, growth));
      return;
    }
    const { at, to } = atom.reduces!;
    const next = term(c, merged(powers, [[atom, at]], -1), growth);
    for (const part of to.terms) this.addProduct(into, next, part);
  }

  private dividedOut(poly: Poly, factor: Factor, most: number): { rest: Poly; count: number } {
    let rest = poly;
    let count = 0;
    for (; count < most; count++) {
      const next = quotient(rest, factor.poly, this.budget);
      if (!next) break;
      rest = next;
    }
    return { rest, count };
  }

  /** Of 1 + e^x and 1 + e^{-x}, the one seen first stands for both. */
  private primitive(poly: Poly): { common: Term; rest: Poly } {
    if (poly.size === 1 && !poly.terms[0]!.exp) {
      this.budget.spend(1);
      return { common: poly.terms[0]!, rest: UNITY.top };
    }
    const least = content(poly);
    const candidates = [...new Set(poly.terms.map((t) => t.exp))].slice(0, 4).map((growth) => {
      const shrink = term(ONE, merged(NO_POWERS, least, -1), growth && this.exponential(opposite(growth.args[0]!)));
      const rest = this.multiplied(poly, polyOf([shrink]));
      const { c } = leading(rest);
      return { common: term(c, least, growth), rest: scaled(rest, over(ONE, c)) };
    });
    return candidates.find(({ rest }) => this.factors.has(rest.key)) ?? candidates[0]!;
  }

  private factor(poly: Poly, remember: boolean): Factor {
    const factor = this.factors.get(poly.key) ?? { poly };
    if (remember && !this.factors.has(poly.key)) {
      const multiples = [...this.divisors].filter((earlier) => quotient(earlier.poly, poly, this.budget));
      for (const multiple of multiples) this.divisors.delete(multiple);
      if (multiples.length > 0) this.generation++;
      this.divisors.add(factor);
      this.factors.set(poly.key, factor);
    }
    return factor;
  }
}
