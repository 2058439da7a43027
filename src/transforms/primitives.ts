// Proposes antiderivatives from the shape of a normal form. The kernel checks each proposal.
import { call, HALF, num, ONE, PI } from "../expr/build.js";
import { differentiate } from "../expr/differentiate.js";
import { attempt } from "../expr/limits.js";
import { polynomialCoefficients, separated } from "../kernel/coefficients.js";
import type { Atom, Fraction, Term } from "../kernel/form.js";
import { merged, powerOf, UNIT } from "../kernel/monomial.js";
import {
  atomsOf,
  mentions,
  NOTHING,
  ofAtom,
  opposite,
  polyOf,
  scale,
  single,
  term,
  vanishes,
  whole,
} from "../kernel/polynomial.js";
import { exponential, logMagnitude, magnitudePower } from "../kernel/powers.js";
import type { Scope } from "../kernel/scope.js";
import { NEGATIVE, POSITIVE } from "../kernel/sign.js";

import { overRootOfQuadratic } from "./radicals.js";

/** The integrand is the derivative of `primitive`, plus `rest`. */
export interface Partial {
  readonly primitive: Fraction;
  readonly rest: Fraction;
}

const MAX_DEPTH = 8;
const MAX_DEGREE = 24;
/** Atoms that differentiating makes simpler. */
const BY_PARTS = ["Phi", "ln", "arctan", "arcsin"];

export class Integrator {
  private readonly x: Atom;

  constructor(
    private readonly variable: string,
    private readonly scope: Scope,
  ) {
    this.x = scope.symbol(variable);
  }

  integrate(f: Fraction, depth = MAX_DEPTH): Partial {
    const { field } = this.scope;
    const direct = field.cancelled(f).bottom.size > 0 || f.top.size > 1 ? this.byInnerDerivative(f) : undefined;
    if (direct) return { primitive: direct, rest: NOTHING };
    const [primitives, left]: [Fraction[], Fraction[]] = [[], []];
    for (const { coefficient, varying } of separated(field, f, this.variable)) {
      const primitive =
        this.ofExponential(varying) ??
        this.byInnerDerivative(varying, true) ??
        this.ofWave(varying, depth) ??
        this.ofQuadratic(varying) ??
        overRootOfQuadratic(varying, this.x, this.scope);
      (primitive ? primitives : left).push(field.product([coefficient, primitive ?? varying]));
    }
    const { primitive, rest } =
      depth > 0 ? this.byParts(field.sum(left), depth) : { primitive: NOTHING, rest: field.sum(left) };
    return { primitive: field.sum([...primitives, primitive]), rest };
  }

  private derivative(f: Fraction): Fraction {
    return this.scope.normal(differentiate(this.scope.field.toExpr(f), this.variable));
  }

  private degreeOf(t: Term): number | undefined {
    const degree = powerOf(t, this.x) / UNIT;
    return Number.isInteger(degree) && degree >= 0 && degree <= MAX_DEGREE ? degree : undefined;
  }

  /** x^k exp(a x^2 + b x). */
  private ofExponential(f: Fraction): Fraction | undefined {
    const { field } = this.scope;
    const t = f.top.terms[0]!;
    const k = this.degreeOf(t);
    if (k === undefined || f.bottom.size > 0 || t.powers.some(([atom]) => atom !== this.x)) return undefined;
    const xTo = (power: number): Fraction => field.power(ofAtom(this.x), power);
    if (!t.exp) return scale(xTo(k + 1), num(1, k + 1));
    const [, b, a, higher] = polynomialCoefficients(field, t.exp.args[0]!, this.x) ?? [];
    if (!b || higher || (a && this.scope.signOf(a) !== NEGATIVE)) return undefined;
    const growth = single(term(ONE, [], t.exp));
    let [before, current] = [NOTHING, a ? this.gaussian(a, b) : field.divided(growth, b)];
    for (let j = 1; j <= k; j++) {
      const next = a
        ? field.divided(
            field.sum([
              field.product([xTo(j - 1), growth]),
              scale(before, num(1 - j)),
              opposite(field.product([b, current])),
            ]),
            scale(a, num(2)),
          )
        : field.divided(field.minus(field.product([xTo(j), growth]), scale(current, num(j))), b);
      [before, current] = [current, next];
    }
    return current;
  }

  private gaussian(a: Fraction, b: Fraction): Fraction {
    const { scope } = this;
    const { field } = scope;
    const shift = scale(field.divided(b, a), HALF);
    const standard = field.product([magnitudePower(scale(a, num(2)), HALF, scope), field.sum([ofAtom(this.x), shift])]);
    return field.product([
      magnitudePower(field.divided(scope.normal(PI), a), HALF, scope),
      exponential(scale(field.product([b, shift]), num(-1, 2)), scope),
      scope.normal(call("Phi", field.toExpr(standard))),
    ]);
  }

  /** u' u^p, u' / u and u' e^u, for a u that shows in the integrand. */
  private byInnerDerivative(f: Fraction, isTerm = false): Fraction | undefined {
    const { field } = this.scope;
    const atoms = atomsOf(f).filter((atom) => atom.free.has(this.variable));
    const factors = [...f.bottom.keys()].map(({ poly }) => whole(poly)).filter((u) => mentions(u, this.variable));
    if (!isTerm && (f.top.size > 6 || (factors.length === 0 && !atoms.some((atom) => atom.kind === "root"))))
      return undefined;
    const logs = atoms
      .flatMap((atom) => (atom.kind === "exp" ? atomsOf(atom.args[0]!) : []))
      .filter((atom) => atom.kind === "ln" && atom.free.has(this.variable));
    const radicands = atoms.filter((atom) => atom.kind === "root").map((atom) => atom.args[0]!);
    const bases = [
      ...(radicands.length > 1 ? [field.product(radicands)] : []),
      ...factors,
      ...logs.map((atom) => atom.args[0]!),
      ...atoms.flatMap((atom) => (atom.kind === "exp" ? [] : atom.kind === "root" ? [atom.args[0]!] : [ofAtom(atom)])),
    ];
    const proportional = (guess: Fraction): Fraction | undefined => {
      const slope = this.derivative(guess);
      const ratio = vanishes(slope) ? undefined : field.divided(f, slope);
      return ratio && !mentions(ratio, this.variable) ? field.product([guess, ratio]) : undefined;
    };
    const guesses = [
      ...bases.flatMap((u) => [
        (): Fraction => field.divided(field.product([f, u]), this.derivative(u)),
        (): Fraction => logMagnitude(u, this.scope),
      ]),
      ...atoms
        .filter((atom) => atom.kind === "exp")
        .map((atom) => (): Fraction => field.divided(f, this.derivative(atom.args[0]!))),
    ];
    for (const guess of guesses) {
      const found = attempt(() => proportional(guess()));
      if (found) return found;
    }
    return undefined;
  }

  /** A power of a sine, or one sine or cosine times an exponential; then either times x^k. */
  private ofWave(f: Fraction, depth: number): Fraction | undefined {
    const { field } = this.scope;
    const t = f.top.terms[0]!;
    const k = this.degreeOf(t);
    const waves = t.powers.filter(([atom]) => atom !== this.x);
    if (
      k === undefined ||
      depth === 0 ||
      f.bottom.size > 0 ||
      waves.length === 0 ||
      waves.some(([atom, units]) => !["sin", "cos"].includes(atom.kind) || units < 0)
    )
      return undefined;
    const finished = (start: Fraction): Fraction | undefined => {
      const { primitive, rest } = this.integrate(field.minus(f, this.derivative(start)), depth - 1);
      return vanishes(rest) ? field.sum([start, primitive]) : undefined;
    };
    if (k > 0) {
      const { primitive, rest } = this.integrate(single(term(ONE, waves, t.exp)), depth - 1);
      return vanishes(rest) ? finished(field.product([field.power(ofAtom(this.x), k), primitive])) : undefined;
    }
    const [wave, units] = waves[0]!;
    const rate = this.derivative(wave.args[0]!);
    const growth = t.exp ? this.derivative(t.exp.args[0]!) : NOTHING;
    if (
      waves.length > 1 ||
      mentions(rate, this.variable) ||
      mentions(growth, this.variable) ||
      (t.exp && units !== UNIT)
    )
      return undefined;
    // f'' = 2 g f' - (g^2 + n^2 r^2) f + lower powers.
    const norm = field.sum([field.power(growth, 2), field.power(scale(rate, num(units, UNIT)), 2)]);
    return finished(field.divided(field.minus(scale(field.product([growth, f]), num(2)), this.derivative(f)), norm));
  }

  /** x^k over a polynomial of degree 1, or of degree 2 with no real root. */
  private ofQuadratic(f: Fraction): Fraction | undefined {
    const { field } = this.scope;
    const t = f.top.terms[0]!;
    const [[factor, power] = [], second] = [...f.bottom];
    const k = this.degreeOf(t);
    const below = factor && polynomialCoefficients(field, whole(factor.poly), this.x);
    if (
      !below ||
      power !== 1 ||
      second ||
      k === undefined ||
      t.exp ||
      t.powers.some(([atom]) => atom !== this.x) ||
      below.length > 3
    )
      return undefined;
    const [c, b, a] = below as [Fraction, Fraction, Fraction?];
    const lead = a ?? b;
    if (k > 0) {
      const excess = k - below.length + 2;
      const start =
        excess > 0
          ? scale(field.power(ofAtom(this.x), excess), num(1, excess))
          : scale(logMagnitude(whole(factor.poly), this.scope), HALF);
      const first = field.divided(start, lead);
      const { primitive, rest } = this.integrate(field.minus(f, this.derivative(first)), 0);
      return vanishes(rest) ? field.sum([first, primitive]) : undefined;
    }
    const gap = a && field.minus(scale(field.product([a, c]), num(4)), field.power(b, 2));
    if (!gap || this.scope.signOf(gap) !== POSITIVE) return undefined;
    const inverseWidth = magnitudePower(gap, num(-1, 2), this.scope);
    const angle = this.scope.normal(
      call("arctan", field.toExpr(field.product([this.derivative(whole(factor.poly)), inverseWidth]))),
    );
    return scale(field.product([inverseWidth, angle]), num(2));
  }

  /** Takes together all the terms with one power of a logarithm, Φ or inverse, since their awkward parts may cancel. */
  private byParts(f: Fraction, depth: number): Partial {
    const { field } = this.scope;
    const [atom, units] =
      f.top.terms
        .flatMap((t) => t.powers)
        .filter(
          ([candidate, power]) =>
            BY_PARTS.includes(candidate.kind) && candidate.free.has(this.variable) && power > 0 && power % UNIT === 0,
        )
        .sort((a, b) => b[1] - a[1])[0] ?? [];
    if (!atom || !units) return { primitive: NOTHING, rest: f };
    const u = field.atomPower(atom, units);
    const dv = {
      top: polyOf(
        f.top.terms
          .filter((t) => powerOf(t, atom) === units)
          .map((t) => term(t.c, merged(t.powers, [[atom, units]], -1), t.exp)),
      ),
      bottom: f.bottom,
    };
    const inner = this.integrate(dv, depth - 1);
    // Integrating a Gaussian brings in a second Φ, and by parts would only trade one for the other.
    const traded = (t: Term): boolean =>
      t.powers.some(([other]) => other.kind === atom.kind && other.free.has(this.variable));
    const v = { top: polyOf(inner.primitive.top.terms.filter((t) => !traded(t))), bottom: inner.primitive.bottom };
    const stuck = field.product([u, field.minus(dv, this.derivative(v))]);
    const start = field.product([u, v]);
    const others = this.integrate(field.minus(f, field.sum([stuck, this.derivative(start)])), depth - 1);
    return { primitive: field.sum([start, others.primitive]), rest: field.sum([stuck, others.rest]) };
  }
}
