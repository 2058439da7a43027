// Signs from assumptions. A sum is shown positive by taking away multiples of known positive sums until no term
// can be negative. Failure only ever means "not known".

import { MINUS_ONE, ONE } from "../expr/build.js";
import type { Comparison } from "../expr/expr.js";
import { attempt } from "../expr/limits.js";
import { atomBounds, atomSign } from "./bounds.js";
import type { Atom, Fraction, Poly, Term } from "./form.js";
import { merged, NO_POWERS, powerOf, UNIT } from "./monomial.js";
import { atomsOf, ofAtom, opposite, polyOf, scaled, single, term, UNITY, vanishes, whole } from "./polynomial.js";
import { logMagnitude } from "./powers.js";
import { consequences, signByDiscriminant, signByRoots } from "./quadratics.js";
import { over } from "./rational.js";
import type { Bound, Scope } from "./scope.js";
import { ANY, flipped, NEGATIVE, NIL, POSITIVE, productSign, type Sign } from "./sign.js";

interface Elimination {
  readonly bound: Bound;
  readonly multiple: Term;
  readonly strict: boolean;
  /** How many terms it brings in that the goal does not have. */
  readonly fresh: number;
}

const MAX_CHAIN = 4;
const MAX_TRIES = 40;
const MAX_NESTING = 8;
const MAX_TERMS = 60;

const isStrict = (sign: Sign): boolean => sign === POSITIVE || sign === NEGATIVE;

/** Whether the terms are alike or share an atom, and `target` has any exponential that `t` has. */
function isRelated(t: Term, target: Term): boolean {
  if (t.exp) return t.exp === target.exp;
  for (let i = 0; i < t.powers.length; i++) if (powerOf(target, t.powers[i]![0]) !== 0) return true;
  return t.key === target.key;
}

export class Signs {
  private readonly atoms = new Map<Atom, Sign>();
  private readonly bounds: Bound[];
  /** Bounds of two terms that have no logarithmic form yet. */
  private ratios: Bound[];
  private readonly known: Map<string, Sign>;
  private readonly found = new Map<string, Sign>();
  private readonly pending = new Set<string>();

  constructor(
    private readonly scope: Scope,
    outer?: Signs,
  ) {
    this.bounds = [...(outer?.bounds ?? [])];
    this.ratios = [...(outer?.ratios ?? [])];
    this.known = new Map(outer?.known);
  }

  assume(difference: Fraction, op: Comparison): void {
    const { field } = this.scope;
    const f = field.cancelled(op === "<" || op === "<=" ? opposite(difference) : difference);
    if (vanishes(f)) return;
    // An odd denominator has the sign of its reciprocal.
    let poly = f.top;
    for (const [factor, power] of f.bottom) {
      const sign = power % 2 === 0 ? POSITIVE : this.ofPoly(factor.poly) & ~NIL;
      if (sign !== POSITIVE) poly = sign === NEGATIVE ? scaled(poly, MINUS_ONE) : field.multiplied(poly, factor.poly);
    }
    const { common, factors } = field.factored(whole(poly));
    const strict = op === "<" || op === ">";
    if (strict || op === "!=") {
      const parts = [
        ...common.powers.map(([atom]) => ofAtom(atom).top),
        ...[...factors.keys()].map((factor) => factor.poly),
      ];
      for (const part of parts) this.learn(part.key, NEGATIVE | POSITIVE);
    }
    if (op !== "!=") {
      const isWhole = strict && this.scope.isInteger(whole(poly));
      this.bounds.push(isWhole ? { poly: field.minus(whole(poly), UNITY).top, strict: false } : { poly, strict });
      if (poly.size === 2) this.ratios.push({ poly, strict });
      if (op === "=") this.bounds.push({ poly: scaled(poly, MINUS_ONE), strict });
      else this.bounds.push(...consequences(poly, this.scope).map((implied) => ({ poly: implied, strict })));
    }
    this.forget();
  }

  /** From a > b > 0 follows ln a > ln b. That both are positive may show only once all the facts are in. */
  addLogForms(): void {
    this.ratios = this.ratios.filter(({ poly, strict }) => {
      const logs = this.logForm(poly);
      if (logs?.bottom.size === 0) this.bounds.push({ poly: logs.top, strict });
      return !logs;
    });
    this.forget();
  }

  private forget(): void {
    this.found.clear();
    this.atoms.clear();
  }

  of(fraction: Fraction): Sign {
    const f = this.scope.field.cancelled(fraction);
    if (vanishes(f)) return NIL;
    let sign = this.ofPoly(f.top);
    if (f.bottom.size > 0)
      for (const [factor, power] of f.bottom) sign = productSign(sign, this.ofPoly(factor.poly), -power);
    return sign;
  }

  private learn(key: string, sign: Sign): void {
    this.known.set(key, (this.known.get(key) ?? ANY) & sign);
  }

  /** Remembers an answer, and cuts short a question that depends on itself. */
  private memo(key: string, work: () => Sign): Sign {
    const known = this.known.get(key) ?? ANY;
    if (isStrict(known) || this.pending.has(key) || this.pending.size > MAX_NESTING) return known;
    if (!this.found.has(key)) {
      this.pending.add(key);
      try {
        this.found.set(key, work() & known);
      } finally {
        this.pending.delete(key);
      }
      this.learn(key, this.found.get(key)!);
    }
    return this.found.get(key)!;
  }

  private ofAtom(atom: Atom): Sign {
    return this.atoms.get(atom) ?? this.workOutAtom(atom);
  }

  private workOutAtom(atom: Atom): Sign {
    const poly = atom.kind === "exp" ? polyOf([term(ONE, NO_POWERS, atom)]) : ofAtom(atom).top;
    const sign = this.memo(poly.key, () => {
      const own = atomSign(atom, this.scope);
      return isStrict(own) ? own : own & this.byBounds(poly, own);
    });
    if (isStrict(sign) || this.found.has(poly.key)) this.atoms.set(atom, sign);
    return sign;
  }

  private ofTerm({ c, powers, exp }: Term): Sign {
    let sign = c.n > 0n ? POSITIVE : NEGATIVE;
    for (let i = 0; i < powers.length; i++) {
      const units = powers[i]![1];
      // Only what is not negative is given a fractional power.
      sign = productSign(sign, this.ofAtom(powers[i]![0]), units % UNIT === 0 ? units / UNIT : 2 * Math.sign(units));
    }
    return exp ? productSign(sign, this.ofAtom(exp), 1) : sign;
  }

  private ofPoly(poly: Poly): Sign {
    const plain = this.ofTerms(poly);
    if (poly.size === 0 || isStrict(plain) || poly.size > MAX_TERMS) return plain;
    if (poly.size === 1 && poly.terms[0]!.powers.length === 1) return plain;
    return this.memo(poly.key, () => {
      let sign = plain & this.byFactors(poly);
      if (!isStrict(sign)) sign &= this.byBounds(poly, sign);
      if (!isStrict(sign)) sign &= this.byLogs(poly);
      if (!isStrict(sign)) sign &= signByRoots(poly, this.scope);
      return isStrict(sign) ? sign : sign & signByDiscriminant(poly, this.scope);
    });
  }

  private ofTerms({ terms }: Poly): Sign {
    let possible = NIL;
    let someStrict = false;
    for (let i = 0; i < terms.length; i++) {
      const sign = this.ofTerm(terms[i]!);
      possible |= sign;
      someStrict ||= isStrict(sign);
    }
    return someStrict && possible !== ANY ? possible & ~NIL : possible;
  }

  private byFactors(poly: Poly): Sign {
    const { common, factors } = this.scope.field.factored(whole(poly), false);
    return [...factors].reduce(
      (sign, [factor, power]) => productSign(sign, this.ofPoly(factor.poly), power),
      this.ofTerm(common),
    );
  }

  private byBounds(poly: Poly, known: Sign): Sign {
    const lower = (goal: Poly): Sign => this.chained(goal, MAX_CHAIN, { tries: MAX_TRIES }, []);
    const above = known & POSITIVE ? lower(poly) : ANY;
    return above === POSITIVE || !(known & NEGATIVE) ? above : above & flipped(lower(scaled(poly, MINUS_ONE)));
  }

  /** POSITIVE, POSITIVE | NIL or ANY. */
  private chained(goal: Poly, depth: number, effort: { tries: number }, used: readonly Bound[]): Sign {
    const doubtful = goal.terms.filter((t) => this.ofTerm(t) & NEGATIVE);
    let best = doubtful.length === 0 ? (this.ofTerms(goal) === POSITIVE ? POSITIVE : POSITIVE | NIL) : ANY;
    if (best === POSITIVE || depth === 0) return best;
    const unsigned = doubtful.find((t) => this.ofTerm(t) & POSITIVE);
    const steps: Elimination[] = [];
    for (const target of unsigned ? [unsigned] : doubtful.length > 0 ? doubtful.slice(0, 2) : goal.terms) {
      const bounds = this.bounds.slice();
      for (const atom of goal.atoms) bounds.push(...atomBounds(atom, this.scope));
      for (const bound of bounds) if (!used.includes(bound)) this.addEliminations(steps, goal, target, bound);
    }
    for (const { bound, multiple, strict, fresh } of steps.sort((a, b) => a.fresh - b.fresh)) {
      // Each new term may take a bound of its own to remove.
      if (effort.tries-- <= 0 || (depth < MAX_CHAIN && fresh > 2 * depth)) break;
      const { field } = this.scope;
      const rest = field.minus(whole(goal), whole(field.multiplied(bound.poly, polyOf([multiple])))).top;
      const sign = this.chained(rest, depth - 1, effort, [...used, bound]);
      if (sign === POSITIVE || (sign !== ANY && strict)) return POSITIVE;
      best &= sign;
    }
    return best;
  }

  /** Each non-negative multiple of the bound that cancels `target`. */
  private addEliminations(into: Elimination[], goal: Poly, target: Term, bound: Bound): void {
    for (const t of bound.poly.terms) {
      if (!isRelated(t, target)) continue;
      const multiple = term(over(target.c, t.c), merged(target.powers, t.powers, -1), t.exp ? undefined : target.exp);
      if (multiple.powers.some((power) => power[1] < 0 && (power[0].reduces || this.ofAtom(power[0]) & NIL))) continue;
      const sign = this.ofTerm(multiple);
      if (sign & NEGATIVE) continue;
      let fresh = 0;
      for (const part of bound.poly.terms) {
        if (part === t) continue;
        const { key } = term(ONE, merged(part.powers, multiple.powers), part.exp ?? multiple.exp);
        if (goal.of(key).n === 0n) fresh++;
      }
      into.push({ bound, multiple, strict: bound.strict && sign === POSITIVE, fresh });
    }
  }

  /** For positive a and b, a - b has the sign of ln a - ln b. */
  private logForm(poly: Poly): Fraction | undefined {
    if (poly.size !== 2) return undefined;
    const [a, b] = [POSITIVE, NEGATIVE].map((sign) => poly.terms.find((t) => this.ofTerm(t) === sign));
    if (!a || !b) return undefined;
    return attempt(() =>
      this.scope.field.minus(logMagnitude(single(a), this.scope), logMagnitude(single(b), this.scope)),
    );
  }

  private byLogs(poly: Poly): Sign {
    const logs =
      atomsOf(whole(poly)).some((atom) => atom.kind === "ln") && !poly.terms.some((t) => t.exp)
        ? undefined
        : this.logForm(poly);
    return logs ? this.of(logs) : ANY;
  }
}
