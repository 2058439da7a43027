// Normal forms of the table's functions that have no definition in terms of others.
import { call, HALF, num, PI } from "../expr/build.js";
import { Undecided } from "../expr/limits.js";
import type { Fraction } from "./form.js";
import { loneAtom } from "./monomial.js";
import { constant, constantTerm, constantValue, leading, ofAtom, opposite, UNITY, vanishes } from "./polynomial.js";
import { exponential, magnitudePower } from "./powers.js";
import { floor } from "./rational.js";
import type { Scope } from "./scope.js";
import { inverseAngle, rotation } from "./trigonometry.js";

const MAX_SHIFT = 500n;

export function opaqueCall(name: string, args: readonly Fraction[], scope: Scope): Fraction {
  return ofAtom(scope.field.atom(name, args, (...written) => call(name, ...written), { piecewise: name === "floor" }));
}

/** The p of a fraction that is just the normal quantile of p. */
function quantileOf({ top, bottom }: Fraction): Fraction | undefined {
  const only = top.size === 1 && bottom.size === 0 ? top.terms[0]! : undefined;
  const atom = only?.c.n === 1n && only.c.d === 1n ? loneAtom(only) : undefined;
  return atom?.kind === "PhiInverse" ? atom.args[0] : undefined;
}

function normalDistribution(fraction: Fraction, scope: Scope): Fraction {
  const { field } = scope;
  const x = field.cancelled(fraction);
  if (vanishes(x)) return constant(HALF);
  const probability = quantileOf(x) ?? quantileOf(opposite(x));
  if (probability) return quantileOf(x) ? probability : field.minus(UNITY, probability);
  const reflect = !field.find("Phi", [x]) && (field.find("Phi", [opposite(x)]) || leading(x.top).c.n < 0n);
  return reflect ? field.minus(UNITY, opaqueCall("Phi", [opposite(x)], scope)) : opaqueCall("Phi", [x], scope);
}

/** Writes x as base + k, with the constant of the base in (0, 1]. `passed` are the unit steps between the two. */
function shifted(fraction: Fraction, { field }: Scope): { base: Fraction; passed: Fraction[]; direction: number } {
  const x = field.cancelled(fraction);
  const offset = constantTerm(x);
  const k = offset.d === 1n ? offset.n - 1n : floor(offset);
  if (constantValue(x)?.d === 1n && k < 0n) throw new Undecided("a pole of the gamma function");
  if (k > MAX_SHIFT || k < -MAX_SHIFT) return { base: x, passed: [], direction: 1 };
  const base = field.minus(x, constant(num(k)));
  const passed = Array.from({ length: Math.abs(Number(k)) }, (_, i) =>
    field.sum([k < 0n ? x : base, constant(num(i))]),
  );
  return { base, passed, direction: k < 0n ? -1 : 1 };
}

function gamma(x: Fraction, scope: Scope): Fraction {
  const { base, passed, direction } = shifted(x, scope);
  const value = constantValue(base);
  const isHalf = value?.n === 1n && value.d === 2n;
  const atBase =
    value?.n === 1n && value.d === 1n
      ? UNITY
      : isHalf
        ? magnitudePower(scope.normal(PI), HALF, scope)
        : opaqueCall("gamma", [base], scope);
  return scope.field.product([atBase, ...passed.map((step) => scope.field.power(step, direction))]);
}

function digamma(x: Fraction, scope: Scope): Fraction {
  const { base, passed, direction } = shifted(x, scope);
  const steps = scope.field.sum(passed.map((step) => scope.field.power(step, -1)));
  return scope.field.sum([opaqueCall("digamma", [base], scope), direction > 0 ? steps : opposite(steps)]);
}

function roundedDown(x: Fraction, scope: Scope): Fraction {
  const value = constantValue(x);
  return value ? constant(num(floor(value))) : scope.isInteger(x) ? x : opaqueCall("floor", [x], scope);
}

export const SPECIAL_FORMS: ReadonlyMap<string, (x: Fraction, scope: Scope) => Fraction> = new Map([
  ["exp", (x: Fraction, scope: Scope) => exponential(x, scope)],
  ["sin", (x, scope) => rotation(x, scope).sin],
  ["cos", (x, scope) => rotation(x, scope).cos],
  ["arcsin", (x, scope) => inverseAngle("arcsin", x, scope)],
  ["arctan", (x, scope) => inverseAngle("arctan", x, scope)],
  ["Phi", normalDistribution],
  ["gamma", gamma],
  ["digamma", digamma],
  ["trigamma", (x, scope) => scope.normal(call("hurwitzZeta", num(2), scope.field.toExpr(x)))],
  ["floor", roundedDown],
]);
