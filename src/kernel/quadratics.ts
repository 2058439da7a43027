// Signs that take squaring or a square root to see.
import { HALF, num } from "../expr/build.js";
import { coefficientsOf } from "./coefficients.js";
import type { Fraction, Poly } from "./form.js";
import { UNIT } from "./monomial.js";
import { constant, opposite, scale, vanishes, whole } from "./polynomial.js";
import { magnitudePower } from "./powers.js";
import type { Scope } from "./scope.js";
import { ANY, NEGATIVE, NIL, POSITIVE, type Sign } from "./sign.js";

const MAX_QUADRATIC_TERMS = 8;

/** Each way to write `poly` as a + b, where b is a multiple of a square root, with a^2 - b^2. */
function aroundRoots(poly: Poly, { field }: Scope): { a: Fraction; b: Fraction; norm: () => Fraction }[] {
  return poly.atoms.flatMap((atom) => {
    const parts = atom.kind === "root" ? coefficientsOf(poly, atom, UNIT / 2) : undefined;
    if (parts?.length !== 2 || parts[0]!.size === 0) return [];
    const a = whole(parts[0]!);
    const b = field.minus(whole(poly), a);
    return [{ a, b, norm: () => field.minus(field.power(a, 2), field.power(b, 2)) }];
  });
}

export function signByRoots(poly: Poly, scope: Scope): Sign {
  const [split] = aroundRoots(poly, scope);
  const larger = split ? scope.signOf(split.norm()) : ANY;
  return larger === POSITIVE ? scope.signOf(split!.a) : larger === NEGATIVE ? scope.signOf(split!.b) : ANY;
}

export function signByDiscriminant(poly: Poly, scope: Scope): Sign {
  const { field } = scope;
  const atoms = poly.atoms;
  if (poly.size > MAX_QUADRATIC_TERMS || atoms.some((atom) => !atom.kind.startsWith("symbol"))) return ANY;
  for (const atom of atoms) {
    const [c, b, a, higher] = (coefficientsOf(poly, atom) ?? coefficientsOf(poly, atom, UNIT / 2))?.map(whole) ?? [];
    if (!a || !b || !c || higher || vanishes(b)) continue;
    const opening = scope.signOf(a);
    if (opening !== POSITIVE && opening !== NEGATIVE) continue;
    const discriminant = scope.signOf(field.minus(field.power(b, 2), scale(field.product([a, c]), num(4))));
    if (!(discriminant & POSITIVE)) return opening | (discriminant & NIL);
  }
  return ANY;
}

/** From a + b >= 0 and the sign of a - b follows the sign of a^2 - b^2, which has no root. */
function rootsSquared(poly: Poly, scope: Scope): Poly[] {
  return aroundRoots(poly, scope).flatMap(({ a, b, norm }) => {
    const conjugate = scope.signOf(scope.field.minus(a, b));
    return conjugate === POSITIVE ? [norm().top] : conjugate === NEGATIVE ? [opposite(norm()).top] : [];
  });
}

/** From a >= |b| follow a >= b and a >= -b; so they do from a^2 >= b^2, for a positive a. */
function magnitudesDropped(poly: Poly, scope: Scope): Poly[] {
  const { field } = scope;
  const bothSides = (a: Fraction, b: Fraction): Poly[] => [field.minus(a, b).top, field.sum([a, b]).top];
  const [larger, smaller] = [1n, -1n].map((sign) => poly.terms.find((t) => t.c.n * sign > 0n));
  const areSquares = poly.terms.every(
    (t) => !t.exp && t.powers.every(([atom, units]) => !atom.reduces && units === 2 * UNIT),
  );
  if (poly.size === 2 && larger && smaller && areSquares) {
    const [a, b] = [larger, smaller].map((t) =>
      field.product([
        magnitudePower(constant(t.c), HALF, scope),
        ...t.powers.map(([atom]) => field.atomPower(atom, UNIT)),
      ]),
    );
    return scope.signOf(a!) === POSITIVE ? bothSides(a!, b!) : [];
  }
  return poly.atoms.flatMap((atom) => {
    const [rest, coefficient, higher] = (atom.kind === "abs" && coefficientsOf(poly, atom)?.map(whole)) || [];
    return rest && coefficient && !higher && scope.signOf(coefficient) === NEGATIVE
      ? bothSides(rest, field.product([coefficient, atom.args[0]!]))
      : [];
  });
}

/** Sums that are positive if `poly` is, and not negative if it is not. */
export function consequences(poly: Poly, scope: Scope): Poly[] {
  const dropped = magnitudesDropped(poly, scope);
  // They are the factors that a root or a logarithm of `poly` should split into.
  for (const part of dropped) if (part.size > 1) scope.field.factored(whole(part));
  return [...rootsSquared(poly, scope), ...dropped];
}
