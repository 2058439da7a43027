// Sines and cosines expand by the addition formulas into atoms with cos^2 = 1 - sin^2.
import { call, gcd, HALF, num, ONE, PI, TWO } from "../expr/build.js";
import type { Num } from "../expr/expr.js";
import type { Fraction, Term } from "./form.js";
import { loneAtom, UNIT } from "./monomial.js";
import {
  atomsOf,
  constant,
  constantValue,
  leading,
  NOTHING,
  ofAtom,
  opposite,
  scale,
  single,
  UNITY,
  vanishes,
  withCoefficient,
} from "./polynomial.js";
import { alternating, magnitudePower } from "./powers.js";
import { magnitude, times } from "./rational.js";
import type { Scope } from "./scope.js";

export interface Rotation {
  readonly sin: Fraction;
  readonly cos: Fraction;
}

const MAX_MULTIPLE = 24n;
const AT_REST: Rotation = { sin: NOTHING, cos: UNITY };

function composed(a: Rotation, b: Rotation, { field }: Scope): Rotation {
  return {
    sin: field.sum([field.product([a.sin, b.cos]), field.product([a.cos, b.sin])]),
    cos: field.minus(field.product([a.cos, b.cos]), field.product([a.sin, b.sin])),
  };
}

function repeated(step: Rotation, count: bigint, scope: Scope): Rotation {
  const directed = count < 0n ? { sin: opposite(step.sin), cos: step.cos } : step;
  let total = AT_REST;
  for (let left = magnitude(num(count)).n; left > 0n; left--) total = composed(total, directed, scope);
  return total;
}

function atomic(angle: Fraction, scope: Scope): Rotation {
  const { field } = scope;
  if (leading(angle.top).c.n < 0n) return repeated(atomic(opposite(angle), scope), -1n, scope);
  const sin = ofAtom(field.atom("sin", [angle], (x) => call("sin", x)));
  const cos = field.atom("cos", [angle], (x) => call("cos", x));
  cos.reduces ??= { at: 2 * UNIT, to: field.minus(UNITY, field.power(sin, 2)).top };
  return { sin, cos: ofAtom(cos) };
}

function twelfthOfPi(scope: Scope): Rotation {
  const [six, two] = [num(6), TWO].map((n) => scale(magnitudePower(constant(n), HALF, scope), num(1, 4)));
  return { sin: scope.field.minus(six!, two!), cos: scope.field.sum([six!, two!]) };
}

function ofInverse(kind: string, x: Fraction, scope: Scope): Rotation {
  const { field } = scope;
  if (kind === "arcsin") return { sin: x, cos: magnitudePower(field.minus(UNITY, field.power(x, 2)), HALF, scope) };
  const cos = magnitudePower(field.sum([UNITY, field.power(x, 2)]), num(-1, 2), scope);
  return { sin: field.product([x, cos]), cos };
}

function ofTerm(t: Term, scope: Scope): Rotation {
  const { field } = scope;
  const halfTurns = field.divided(single(t), scope.normal(PI));
  const twelfths = constantValue(scale(halfTurns, num(12)));
  if (twelfths?.d === 1n) return repeated(twelfthOfPi(scope), twelfths.n % 24n, scope);
  if (scope.isInteger(halfTurns)) return { sin: NOTHING, cos: alternating(halfTurns, scope) };

  const known = field.angleParts.get(t.key) ?? t.c.d;
  const parts = (known * t.c.d) / gcd(known, t.c.d);
  const count: Num = times(t.c, num(parts));
  if (magnitude(count).n > MAX_MULTIPLE) return atomic(single(t), scope);
  if (parts !== known) field.generation++;
  field.angleParts.set(t.key, parts);
  const inner = loneAtom(t);
  const isInverse = parts === 1n && (inner?.kind === "arcsin" || inner?.kind === "arctan");
  const step = isInverse
    ? ofInverse(inner.kind, inner.args[0]!, scope)
    : atomic(single(withCoefficient(t, num(1n, parts))), scope);
  return repeated(step, count.n, scope);
}

export function rotation(fraction: Fraction, scope: Scope): Rotation {
  const angle = scope.field.cancelled(fraction);
  if (angle.bottom.size > 0) return atomic(angle, scope);
  return angle.top.terms.reduce((total, t) => composed(total, ofTerm(t, scope), scope), AT_REST);
}

export function inverseAngle(kind: "arcsin" | "arctan", x: Fraction, scope: Scope): Fraction {
  const { field } = scope;
  if (vanishes(x)) return NOTHING;
  if (atomsOf(x).every((atom) => atom.free.size === 0)) {
    for (let twelfths = -6; twelfths <= 6; twelfths++) {
      const { sin, cos } = repeated(twelfthOfPi(scope), BigInt(twelfths), scope);
      if (vanishes(field.minus(sin, field.product([x, kind === "arctan" ? cos : constant(ONE)]))))
        return scale(scope.normal(PI), num(twelfths, 12));
    }
  }
  if (leading(x.top).c.n < 0n) return opposite(inverseAngle(kind, opposite(x), scope));
  return ofAtom(field.atom(kind, [x], (arg) => call(kind, arg)));
}
