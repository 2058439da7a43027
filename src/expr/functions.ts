// One entry per mathematical function. A function with a `definition` needs nothing else to be proved or tested.

import {
  add,
  and,
  call,
  compare,
  div,
  exp,
  HALF,
  ifElse,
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
  TWO,
  ZERO,
} from "./build.js";
import type { Expr } from "./expr.js";
import type { MathFunction } from "./math-function.js";
import { ORDERS } from "./orders.js";
import { stdlib } from "./special/entry.js";
import { SPECIAL_FUNCTIONS } from "./special/index.js";

type Special = (x: number) => number;

/** Loaded on first use, since most runs need none of them. */
function special(name: string): Special {
  let loaded: Special | undefined;
  return (x) => {
    loaded ??= stdlib(name);
    return loaded(x);
  };
}

const [erfc, gamma] = [special("erfc"), special("gamma")];

/** For an integer k the falling product, which also gives 0 for k > n and allows a negative n. */
function binomial(n: number, k: number): number {
  if (!Number.isInteger(k)) return gamma(n + 1) / gamma(k + 1) / gamma(n - k + 1);
  const factors = Number.isInteger(n) && n >= 0 ? Math.min(k, n - k) : k;
  if (factors > 10_000) return Infinity;
  let product = factors < 0 ? 0 : 1;
  for (let i = 1; i <= factors; i++) product = (product * (n - i + 1)) / i;
  return product;
}

const positive = (x: Expr): Expr => compare(x, ">", ZERO);
const withinOne = (x: Expr): Expr => and(compare(x, ">=", MINUS_ONE), compare(x, "<=", ONE));
const gaussian = (x: Expr): Expr => div(exp(mul(num(-1, 2), pow(x, 2))), sqrt(mul(TWO, PI)));
const factorial = (x: Expr): Expr => call("gamma", add(x, ONE));
const unary = (latex: string | string[], entry: Omit<MathFunction, "latex" | "arity">): MathFunction => ({
  latex: [latex].flat(),
  arity: 1,
  ...entry,
});
const extreme = (latex: string, op: ">=" | "<=", evaluate: (...args: number[]) => number): MathFunction => ({
  latex: [latex],
  arity: "many",
  definition: (...args) => args.reduce((best, next) => ifElse(compare(best, op, next), best, next)),
  evaluate,
});

const TABLE: Record<string, MathFunction> = {
  exp: unary("\\exp", { derivative: exp, evaluate: Math.exp }),
  ln: unary(["\\ln", "\\log"], { derivative: (x) => pow(x, -1), domain: positive, evaluate: Math.log }),
  sin: unary(["\\sin", "\\operatorname{sen}"], { derivative: (x) => call("cos", x), evaluate: Math.sin }),
  cos: unary("\\cos", { derivative: (x) => neg(call("sin", x)), evaluate: Math.cos }),
  tan: unary(["\\tan", "\\operatorname{tg}"], {
    definition: (x) => div(call("sin", x), call("cos", x)),
    evaluate: Math.tan,
  }),
  cot: unary(["\\cot", "\\operatorname{ctg}", "\\operatorname{cotg}"], {
    definition: (x) => div(call("cos", x), call("sin", x)),
  }),
  sec: unary("\\sec", { definition: (x) => pow(call("cos", x), -1) }),
  csc: unary(["\\csc", "\\operatorname{cosec}"], { definition: (x) => pow(call("sin", x), -1) }),
  arcsin: unary(["\\arcsin", "\\operatorname{arcsen}"], {
    derivative: (x) => pow(sub(ONE, pow(x, 2)), num(-1, 2)),
    domain: withinOne,
    evaluate: Math.asin,
  }),
  arccos: unary("\\arccos", { definition: (x) => sub(mul(HALF, PI), call("arcsin", x)), evaluate: Math.acos }),
  arctan: unary(["\\arctan", "\\operatorname{arctg}"], {
    derivative: (x) => pow(add(ONE, pow(x, 2)), -1),
    evaluate: Math.atan,
  }),
  arcsec: unary("\\operatorname{arcsec}", { definition: (x) => call("arccos", pow(x, -1)) }),
  sinh: unary(["\\sinh", "\\operatorname{senh}"], {
    definition: (x) => mul(HALF, sub(exp(x), exp(neg(x)))),
    evaluate: Math.sinh,
  }),
  cosh: unary("\\cosh", { definition: (x) => mul(HALF, add(exp(x), exp(neg(x)))), evaluate: Math.cosh }),
  tanh: unary(["\\tanh", "\\operatorname{tgh}"], {
    definition: (x) => div(call("sinh", x), call("cosh", x)),
    evaluate: Math.tanh,
  }),
  coth: unary("\\coth", { definition: (x) => div(call("cosh", x), call("sinh", x)) }),
  sech: unary("\\operatorname{sech}", { definition: (x) => pow(call("cosh", x), -1) }),
  csch: unary("\\operatorname{csch}", { definition: (x) => pow(call("sinh", x), -1) }),
  arsinh: unary(["\\operatorname{arsinh}", "\\operatorname{arcsinh}"], {
    definition: (x) => ln(add(x, sqrt(add(pow(x, 2), ONE)))),
    evaluate: Math.asinh,
  }),
  arcosh: unary(["\\operatorname{arcosh}", "\\operatorname{arccosh}"], {
    definition: (x) => ln(add(x, sqrt(sub(pow(x, 2), ONE)))),
    evaluate: Math.acosh,
  }),
  artanh: unary(["\\operatorname{artanh}", "\\operatorname{arctanh}"], {
    definition: (x) => mul(HALF, sub(ln(add(ONE, x)), ln(sub(ONE, x)))),
    evaluate: Math.atanh,
  }),
  Phi: unary("\\Phi", { derivative: gaussian, evaluate: (x) => erfc(-x * Math.SQRT1_2) / 2 }),
  erf: unary("\\operatorname{erf}", {
    definition: (x) => sub(mul(TWO, call("Phi", mul(sqrt(TWO), x))), ONE),
    evaluate: special("erf"),
  }),
  erfc: unary("\\operatorname{erfc}", {
    definition: (x) => mul(TWO, call("Phi", neg(mul(sqrt(TWO), x)))),
    evaluate: erfc,
  }),
  gamma: unary("\\Gamma", {
    derivative: (x) => mul(call("gamma", x), call("digamma", x)),
    continuous: positive,
    evaluate: gamma,
  }),
  digamma: unary("\\psi", {
    derivative: (x) => call("trigamma", x),
    continuous: positive,
    evaluate: special("digamma"),
  }),
  trigamma: unary("\\psi_1", {
    derivative: (x) => call("polygamma", TWO, x),
    continuous: positive,
    evaluate: special("trigamma"),
  }),
  factorial: unary([], { definition: factorial }),
  binomial: {
    latex: [],
    arity: 2,
    definition: (n, k) => div(factorial(n), mul(factorial(k), factorial(sub(n, k)))),
    evaluate: binomial,
  },
  beta: {
    latex: ["\\mathrm{B}"],
    arity: 2,
    definition: (a, b) => div(mul(call("gamma", a), call("gamma", b)), call("gamma", add(a, b))),
  },
  abs: unary([], { definition: (x) => ifElse(compare(x, ">=", ZERO), x, neg(x)), evaluate: Math.abs }),
  sign: unary(["\\operatorname{sgn}", "\\operatorname{sign}"], {
    definition: (x) => ifElse(positive(x), ONE, ifElse(compare(x, "<", ZERO), MINUS_ONE, ZERO)),
    evaluate: Math.sign,
  }),
  positivePart: unary([], {
    definition: (x) => ifElse(compare(x, ">=", ZERO), x, ZERO),
    evaluate: (x) => Math.max(x, 0),
  }),
  max: extreme("\\max", ">=", Math.max),
  min: extreme("\\min", "<=", Math.min),
  floor: unary([], {
    continuous: (x) => ({ kind: "not", condition: { kind: "integer", of: x } }),
    evaluate: Math.floor,
  }),
  ceil: unary([], { definition: (x) => neg(call("floor", neg(x))), evaluate: Math.ceil }),
};

export const FUNCTIONS: Map<string, MathFunction> = new Map(
  Object.entries({ ...TABLE, ...SPECIAL_FUNCTIONS, ...ORDERS }),
);

export function mathFunction(name: string): MathFunction {
  const entry = FUNCTIONS.get(name);
  if (!entry) throw new RangeError(`no function is named ${name}`);
  return entry;
}
