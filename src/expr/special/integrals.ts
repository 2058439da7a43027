// Functions that are defined as integrals of elementary ones, and the inverses of some.
import {
  add,
  and,
  call,
  compare,
  div,
  exp,
  HALF,
  ifElse,
  integral,
  isNum,
  ln,
  MINUS_ONE,
  mul,
  neg,
  num,
  ONE,
  PI,
  pow,
  sqrt,
  sub,
  sym,
  TWO,
  ZERO,
} from "../build.js";
import type { Expr } from "../expr.js";
import type { Known, MathFunction } from "../math-function.js";
import {
  above,
  atLeast,
  cephes,
  differs,
  EULER_GAMMA,
  equals,
  hypergeometricOf,
  named,
  principalLambert,
  UNKNOWN,
} from "./entry.js";
import { upperGamma } from "./gamma.js";

const THREE_HALVES = num(3, 2);
const square = (factor: Expr, x: Expr): Expr => mul(factor, pow(x, 2));
const BRANCH_POINT = neg(exp(MINUS_ONE));

/** For an odd function. */
const odd =
  (name: string) =>
  (known: Known, x: Expr): Expr | undefined =>
    known(equals(x)) ? ZERO : known(above(neg(x))) ? neg(call(name, neg(x))) : undefined;

function fresnel(wave: "sin" | "cos", name: string): Omit<MathFunction, "latex"> {
  const series = (quarters: number, x: Expr): Expr =>
    hypergeometricOf(
      [num(quarters, 4)],
      [num(quarters, 2), num(quarters + 4, 4)],
      mul(num(-1, 16), pow(PI, 2), pow(x, 4)),
    );
  return {
    arity: 1,
    derivative: (x) => call(wave, square(mul(HALF, PI), x)),
    formula: (x) => (wave === "sin" ? mul(num(1, 6), PI, pow(x, 3), series(3, x)) : mul(x, series(1, x))),
    reduce: odd(name),
    evaluate: (x) =>
      Math.abs(x) > 3e4 ? UNKNOWN : cephes(({ fresnl }) => fresnl(x)[1][wave === "sin" ? "ssa" : "cca"]),
    error: (value, x) => 1e-14 * Math.abs(value) * (1 + Math.abs(x)),
  };
}

/** The library has the principal branch only. */
function lowerBranch(x: number): number {
  const gap = Math.sqrt(2 * Math.max(0, 1 + Math.E * x));
  let w = gap < 0.8 ? -1 - gap - gap ** 2 / 3 : Math.log(-x) - Math.log(-Math.log(-x));
  for (let step = 0; step < 8 && gap > 1e-6; step++) w -= ((w - Math.log(x / w)) * w) / (1 + w);
  return w;
}

function lambert(name: string, principal: boolean): Omit<MathFunction, "latex"> {
  const w = (x: Expr): Expr => call(name, x);
  return {
    arity: 1,
    derivative: (x) => pow(add(x, exp(w(x))), -1),
    domain: (x) => (principal ? atLeast(x, BRANCH_POINT) : and(atLeast(x, BRANCH_POINT), above(neg(x)))),
    inverts: (y) => mul(y, exp(y)),
    reduce: (known, x) =>
      principal && known(equals(x))
        ? ZERO
        : principal && known(equals(x, exp(ONE)))
          ? ONE
          : known(equals(x, BRANCH_POINT))
            ? MINUS_ONE
            : undefined,
    evaluate: (x) => {
      if (Math.abs(1 + Math.E * x) < 1e-15) return -1;
      if (x < -1 / Math.E || (!principal && x >= 0)) return NaN;
      const value = x === 0 ? 0 : principal ? principalLambert(x) : lowerBranch(x);
      return Number.isNaN(value) ? UNKNOWN : value;
    },
    error: (value) => 1e-14 * Math.abs(value) * (1 + 1 / (Math.abs(1 + value) + 1e-8)),
  };
}

const K = (m: Expr): Expr => call("ellipticK", m);
const E = (m: Expr): Expr => call("ellipticE", m);
const complete = (first: Expr, m: Expr): Expr => mul(HALF, PI, hypergeometricOf([first, HALF], [ONE], m));
const radicand = (angle: Expr, m: Expr): Expr => sub(ONE, square(m, call("sin", angle)));

/** Cephes takes 1 - m, and a negative m has to be transformed to a positive one. */
const completeValue = (name: "ellpk" | "ellpe", m: number): number =>
  m >= 0
    ? cephes((functions) => functions[name](1 - m))
    : completeValue(name, m / (m - 1)) * (1 - m) ** (name === "ellpk" ? -0.5 : 0.5);

function incomplete(power: Expr, name: "ellik" | "ellie"): Omit<MathFunction, "latex"> {
  const slope = (angle: Expr, m: Expr): Expr => pow(radicand(angle, m), power);
  return {
    arity: 2,
    partials: [slope],
    domain: (_, m) => compare(m, "<", ONE),
    formula: (angle, m) => integral(slope(sym(" angle"), m), " angle", ZERO, angle),
    evaluate: (angle, m) => (m < 0 || m >= 1 ? UNKNOWN : cephes((functions) => functions[name](angle, m))),
    error: (value, _, m) => (1e-13 * Math.abs(value)) / (1 - m),
  };
}

export const INTEGRALS: Record<string, MathFunction> = named({
  sinc: {
    arity: 1,
    derivative: (x) => div(sub(call("cos", x), call("sinc", x)), x),
    formula: (x) => ifElse(equals(x), ONE, div(call("sin", x), x)),
    reduce: (known, x) => (known(equals(x)) ? ONE : known(differs(x)) ? div(call("sin", x), x) : undefined),
    evaluate: (x) => (x === 0 ? 1 : Math.sin(x) / x),
    phase: (x) => x,
  },
  erfi: {
    arity: 1,
    derivative: (x) => div(mul(TWO, exp(pow(x, 2))), sqrt(PI)),
    formula: (x) => mul(div(TWO, sqrt(PI)), x, hypergeometricOf([HALF], [THREE_HALVES], pow(x, 2))),
    reduce: odd("erfi"),
    evaluate: (x) => (2 / Math.sqrt(Math.PI)) * Math.exp(x * x) * cephes(({ dawsn }) => dawsn(x)),
  },
  PhiInverse: {
    arity: 1,
    derivative: (p) => mul(sqrt(mul(TWO, PI)), exp(square(HALF, call("PhiInverse", p)))),
    domain: (p) => and(above(p), above(ONE, p)),
    inverts: (y) => call("Phi", y),
    reduce: (known, p) =>
      p.kind === "call" && p.name === "Phi" ? p.args[0] : known(equals(p, HALF)) ? ZERO : undefined,
    evaluate: (p) => (p > 0 && p < 1 ? cephes(({ ndtri }) => ndtri(p)) : NaN),
  },
  erfinv: { arity: 1, definition: (x) => div(call("PhiInverse", mul(HALF, add(ONE, x))), sqrt(TWO)) },
  expIntegralEi: {
    arity: 1,
    derivative: (x) => div(exp(x), x),
    domain: (x) => differs(x),
    formula: (x) => add(EULER_GAMMA, ln(call("abs", x)), mul(x, hypergeometricOf([ONE, ONE], [TWO, TWO], x))),
    evaluate: (x) => (x > 0 ? cephes(({ ei }) => ei(x)) : x < 0 ? -upperGamma(0, -x) : NaN),
    error: (value, x) => 1e-13 * (Math.abs(value) + (x > 0 ? 1 : 0)),
  },
  expIntegralE: {
    arity: 2,
    definition: (n, x) =>
      isNum(n, 1)
        ? { kind: "cases", conditions: [above(x)], values: [neg(call("expIntegralEi", neg(x)))] }
        : ifElse(
            and(equals(x), above(n, ONE)),
            pow(sub(n, ONE), -1),
            mul(pow(x, sub(n, ONE)), call("upperGamma", sub(ONE, n), x)),
          ),
  },
  logIntegral: { arity: 1, definition: (x) => ifElse(equals(x), ZERO, call("expIntegralEi", ln(x))) },
  sinIntegral: {
    arity: 1,
    derivative: (x) => call("sinc", x),
    formula: (x) => mul(x, hypergeometricOf([HALF], [THREE_HALVES, THREE_HALVES], square(num(-1, 4), x))),
    reduce: odd("sinIntegral"),
    evaluate: (x) => (Math.abs(x) > 1e9 ? UNKNOWN : cephes(({ sici }) => sici(x)[1].si)),
    phase: (x) => x,
  },
  cosIntegral: {
    arity: 1,
    derivative: (x) => div(call("cos", x), x),
    domain: (x) => above(x),
    formula: (x) =>
      add(
        EULER_GAMMA,
        ln(x),
        mul(square(num(-1, 4), x), hypergeometricOf([ONE, ONE], [TWO, TWO, THREE_HALVES], square(num(-1, 4), x))),
      ),
    evaluate: (x) => (x <= 0 ? NaN : x > 1e9 ? UNKNOWN : cephes(({ sici }) => sici(x)[1].ci)),
    error: (value, x) => 1e-14 * (Math.abs(value) + 1 / (1 + x)),
    phase: (x) => x,
  },
  sinhIntegral: {
    arity: 1,
    definition: (x) => ifElse(equals(x), ZERO, mul(HALF, sub(call("expIntegralEi", x), call("expIntegralEi", neg(x))))),
  },
  coshIntegral: {
    arity: 1,
    definition: (x) => mul(HALF, add(call("expIntegralEi", x), call("expIntegralEi", neg(x)))),
  },
  fresnelS: fresnel("sin", "fresnelS"),
  fresnelC: fresnel("cos", "fresnelC"),
  lambertW: lambert("lambertW", true),
  lambertWLower: lambert("lambertWLower", false),
  // The elliptic integrals take the parameter m, which is the square of the modulus k.
  ellipticK: {
    arity: 1,
    derivative: (m) => div(sub(E(m), mul(sub(ONE, m), K(m))), mul(TWO, m, sub(ONE, m))),
    domain: (m) => above(ONE, m),
    formula: (m) => complete(HALF, m),
    reduce: (known, m) => (known(equals(m)) ? mul(HALF, PI) : undefined),
    evaluate: (m) => (m < 1 ? completeValue("ellpk", m) : NaN),
    error: (value, m) => 1e-14 * value * (1 + Math.max(0, -m)),
  },
  ellipticE: {
    arity: 1,
    derivative: (m) => div(sub(E(m), K(m)), mul(TWO, m)),
    domain: (m) => atLeast(ONE, m),
    formula: (m) => complete(neg(HALF), m),
    reduce: (known, m) => (known(equals(m)) ? mul(HALF, PI) : known(equals(m, ONE)) ? ONE : undefined),
    evaluate: (m) => (m < 1 ? completeValue("ellpe", m) : m === 1 ? 1 : NaN),
  },
  incompleteEllipticF: incomplete(neg(HALF), "ellik"),
  incompleteEllipticE: incomplete(HALF, "ellie"),
});
