// Rates of growth in a variable s that tends to infinity.
import { exp, ln, mul, ONE, pow, ZERO } from "../expr/build.js";
import type { Expr, Num } from "../expr/expr.js";
import { Undecided } from "../expr/limits.js";
import type { Fraction } from "../kernel/form.js";
import { constant, vanishes } from "../kernel/polynomial.js";
import { negated, plus, times } from "../kernel/rational.js";
import type { Scope } from "../kernel/scope.js";
import { NEGATIVE, POSITIVE } from "../kernel/sign.js";

/** s^power (ln s)^log. */
export interface Monomial {
  readonly power: Num;
  readonly log: Num;
}

/** A monomial times the exponential of growing ones. A power that is no numeral is a multiple of ln s there. */
export interface Scale extends Monomial {
  readonly exponent: readonly (Monomial & { readonly coefficient: Fraction })[];
}

export const FLAT: Scale = { power: ZERO, log: ZERO, exponent: [] };
export const LOGARITHM: Scale = { ...FLAT, log: ONE };

const signOf = (a: Num, b: Num): number => Math.sign(Number(a.n * b.d - b.n * a.d));
export const compareMonomials = (a: Monomial, b: Monomial): number => signOf(a.power, b.power) || signOf(a.log, b.log);

function merged(parts: Scale["exponent"], { field }: Scope): Scale["exponent"] {
  const result: Scale["exponent"][number][] = [];
  for (const part of parts.toSorted((a, b) => compareMonomials(b, a))) {
    const twin = result.length > 0 && compareMonomials(result.at(-1)!, part) === 0 ? result.pop() : undefined;
    result.push(
      twin ? { ...part, coefficient: field.cancelled(field.sum([twin.coefficient, part.coefficient])) } : part,
    );
  }
  return result.filter(({ coefficient }) => !vanishes(coefficient));
}

export const product = (a: Scale, b: Scale, scope: Scope): Scale => ({
  power: plus(a.power, b.power),
  log: plus(a.log, b.log),
  exponent:
    a.exponent.length && b.exponent.length
      ? merged([...a.exponent, ...b.exponent], scope)
      : [...a.exponent, ...b.exponent],
});

export const raised = ({ power, log, exponent }: Scale, q: Num, { field }: Scope): Scale => ({
  power: times(power, q),
  log: times(log, q),
  exponent: exponent.map((part) => ({ ...part, coefficient: field.product([part.coefficient, constant(q)]) })),
});

/** The logarithm of a scale, largest term first, less its multiple of ln ln s. */
export const logarithmOf = ({ power, exponent }: Scale, scope: Scope): Scale["exponent"] =>
  merged([...exponent, { ...LOGARITHM, coefficient: constant(power) }], scope);

/** 1 if `a` is the larger, -1 if `b` is, and 0 if they are the same. */
export function compareScales(a: Scale, b: Scale, scope: Scope): number {
  if (a.exponent.length + b.exponent.length === 0) return compareMonomials(a, b);
  const ratio = product(a, raised(b, negated(ONE), scope), scope);
  const [lead] = logarithmOf(ratio, scope);
  if (!lead) return signOf(ratio.log, ZERO);
  const sign = scope.signOf(lead.coefficient);
  if (sign === POSITIVE || sign === NEGATIVE) return sign === POSITIVE ? 1 : -1;
  throw new Undecided("which term is the largest depends on a sign that is not known; add an assumption");
}

/** `small` is 1/s. */
export function scaleAsExpr(scale: Scale, s: Expr, scope: Scope, small?: Expr): Expr {
  const monomial = ({ power, log }: Monomial): Expr =>
    mul(small ? pow(small, negated(power)) : pow(s, power), pow(ln(s), log));
  const exponentials = scale.exponent.map((part) => exp(mul(scope.field.toExpr(part.coefficient), monomial(part))));
  return mul(monomial(scale), ...exponentials);
}
