// What is known of each kind of atom, whatever the assumptions.
import { HALF, num, ONE, PI } from "../expr/build.js";
import type { Num } from "../expr/expr.js";
import { attempt } from "../expr/limits.js";
import { coefficientsOf } from "./coefficients.js";
import type { Atom, Fraction } from "./form.js";
import { UNIT } from "./monomial.js";
import { atomsOf, constant, constantValue, ofAtom, opposite, scale, single, term, UNITY, whole } from "./polynomial.js";
import { magnitudePower } from "./powers.js";
import type { Bound, Scope } from "./scope.js";
import { ANY, NEGATIVE, NIL, POSITIVE, productSign, type Sign } from "./sign.js";

export function atomSign(atom: Atom, scope: Scope): Sign {
  const { field } = scope;
  const arg = atom.args[0]!;
  switch (atom.kind) {
    case "pi":
    case "Phi":
      return POSITIVE;
    case "exp":
      // x^y is held as exp(y ln x), and x may be 0.
      return atomsOf(arg).some((inner) => inner.kind === "ln" && scope.signOf(inner.args[0]!) & NIL)
        ? POSITIVE | NIL
        : POSITIVE;
    case "root":
    case "abs":
      return productSign(POSITIVE, scope.signOf(arg), 2);
    case "positive":
      return POSITIVE | NIL;
    case "alternating":
      return POSITIVE | NEGATIVE;
    case "ln":
      return scope.signOf(field.minus(arg, UNITY));
    case "arctan":
    case "arcsin":
      return scope.signOf(arg);
    case "gamma":
    case "trigamma":
      return scope.signOf(arg) === POSITIVE ? POSITIVE : ANY;
    case "sin":
      return archSign(arg, scope) & productSign(NEGATIVE, archSign(opposite(arg), scope), 1);
    case "cos": {
      const shifted = field.sum([arg, scale(scope.normal(PI), HALF)]);
      return (
        archSign(shifted, scope) & productSign(NEGATIVE, archSign(field.minus(shifted, scope.normal(PI)), scope), 1)
      );
    }
    default:
      return ANY;
  }
}

/** The sign of sin(angle), if the angle is known to lie between 0 and π. */
function archSign(angle: Fraction, scope: Scope): Sign {
  const start = scope.signOf(angle);
  const ends = start & NEGATIVE ? ANY : start | scope.signOf(scope.field.minus(scope.normal(PI), angle));
  return ends & NEGATIVE ? ANY : ends | POSITIVE;
}

export function atomBounds(atom: Atom, scope: Scope): readonly Bound[] {
  if (atom.args.length === 0 && atom.kind !== "pi") return [];
  const known = scope.atomBounds;
  if (!known.has(atom)) {
    known.set(atom, []);
    const gaps = attempt(() => gapsOf(atom, scope)) ?? [];
    known.set(
      atom,
      gaps.filter(([gap]) => gap.bottom.size === 0).map(([gap, strict]) => ({ poly: gap.top, strict })),
    );
  }
  return known.get(atom)!;
}

type Gap = [atLeastZero: Fraction, strict: boolean];

function gapsOf(atom: Atom, scope: Scope): Gap[] {
  const { field } = scope;
  const arg = atom.args[0]!;
  const self = atom.kind === "exp" ? single(term(ONE, [], atom)) : ofAtom(atom);
  const between = (low: Fraction, high: Fraction, strict: boolean): Gap[] => [
    [field.minus(self, low), strict],
    [field.minus(high, self), strict],
  ];
  const near = (low: Num, high: Num): Gap[] => between(constant(low), constant(high), true);
  switch (atom.kind) {
    case "pi":
      return near(num(314159, 100000), num(31416, 10000));
    case "Phi":
      return near(num(0), ONE);
    case "sin":
      return [...between(opposite(UNITY), UNITY, false), [field.minus(UNITY, field.power(self, 2)), false]];
    case "cos":
    case "positive":
    case "alternating":
      return between(opposite(UNITY), UNITY, false);
    case "arctan":
    case "arcsin":
      return between(scale(scope.normal(PI), num(-1, 2)), scale(scope.normal(PI), HALF), atom.kind === "arctan");
    case "exp":
      if (constantValue(field.minus(arg, UNITY))?.n === 0n) return near(num(2718, 1000), num(2719, 1000));
      return scope.signOf(self) === POSITIVE ? [[field.minus(self, field.sum([UNITY, arg])), false]] : [];
    case "ln":
      return scope.signOf(arg) === POSITIVE ? [[field.minus(arg, field.sum([UNITY, self])), false]] : [];
    case "abs":
      return [
        [field.minus(self, arg), false],
        [field.sum([self, arg]), false],
      ];
    case "root":
      return rootGaps(atom, scope);
    default:
      return [];
  }
}

/** The square root of u^2 + (something positive) exceeds both u and -u. */
function rootGaps(root: Atom, scope: Scope): Gap[] {
  const { field } = scope;
  const radicand = root.args[0]!;
  return atomsOf(radicand).flatMap((atom): Gap[] => {
    const [, b, a, higher] = coefficientsOf(radicand.top, atom)?.map(whole) ?? [];
    if (!a || !b || higher || a.top.size > 1 || scope.signOf(a) !== POSITIVE) return [];
    const u = field.product([
      magnitudePower(a, HALF, scope),
      field.sum([ofAtom(atom), scale(field.divided(b, a), HALF)]),
    ]);
    const rest = scope.signOf(field.minus(radicand, field.power(u, 2)));
    if (rest & NEGATIVE) return [];
    return [u, opposite(u)].map((side) => [field.sum([field.atomPower(root, UNIT / 2), side]), rest === POSITIVE]);
  });
}
