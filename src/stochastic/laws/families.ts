// One entry per family of laws.
import {
  add,
  call,
  compare,
  div,
  exp,
  HALF,
  INFINITY,
  MINUS_INFINITY,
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
} from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import type { Support } from "../algebra/support.js";

interface Described extends Support {
  /** What the parameters must satisfy. */
  readonly requires: readonly Expr[];
}

/** A law with a density, or a mass function if it is discrete. */
export interface Distribution extends Described {
  readonly density: (x: Expr) => Expr;
  /** E[e^{sX}], and the condition under which it is finite, if it is not always. */
  readonly generating?: (s: Expr) => { value: Expr; finite?: Expr };
  /** E[X^k], for a family with no generating function. */
  readonly moment?: (k: number) => Expr;
}

/** A law that is a function of a normal variable. */
export interface FromNormal extends Described {
  readonly variance: Expr;
  readonly fromCentred: (z: Expr) => Expr;
}

interface Family {
  /** The parameters and the convention, as the report states them. */
  readonly meaning: string;
  readonly of: (...params: Expr[]) => Distribution | FromNormal;
}

const LINE: Support = { lower: MINUS_INFINITY, upper: INFINITY };
const HALF_LINE: Support = { lower: ZERO, upper: INFINITY };
const positive = (...params: Expr[]): Expr[] => params.map((param) => compare(param, ">", ZERO));
const chance = (p: Expr): Expr[] => [compare(p, ">", ZERO), compare(p, "<", ONE)];
const gammaOf = (x: Expr): Expr => call("gamma", x);

function gamma(shape: Expr, rate: Expr): Distribution {
  return {
    ...HALF_LINE,
    requires: positive(shape, rate),
    density: (x) => div(mul(pow(rate, shape), pow(x, sub(shape, ONE)), exp(neg(mul(rate, x)))), gammaOf(shape)),
    generating: (s) => ({ value: pow(sub(ONE, div(s, rate)), neg(shape)), finite: compare(s, "<", rate) }),
  };
}

function binomial(n: Expr, p: Expr): Distribution {
  return {
    lower: ZERO,
    upper: n,
    discrete: true,
    requires: [{ kind: "integer", of: n }, compare(n, ">=", ZERO), ...chance(p)],
    density: (k) => mul(call("binomial", n, k), pow(p, k), pow(sub(ONE, p), sub(n, k))),
    generating: (s) => ({ value: pow(add(ONE, mul(p, sub(exp(s), ONE))), n) }),
  };
}

/** The number of trials up to and including success number r. */
function trials(r: Expr, p: Expr, ways: (k: Expr) => Expr): Distribution {
  const failure = sub(ONE, p);
  return {
    lower: r,
    upper: INFINITY,
    discrete: true,
    requires: [{ kind: "integer", of: r }, ...positive(r), ...chance(p)],
    density: (k) => mul(ways(k), pow(p, r), pow(failure, sub(k, r))),
    generating: (s) => ({
      value: pow(div(mul(p, exp(s)), sub(ONE, mul(failure, exp(s)))), r),
      finite: compare(mul(failure, exp(s)), "<", ONE),
    }),
  };
}

const TABLE: Record<string, Family> = {
  normal: {
    meaning: "the normal law (mean, variance)",
    of: (mean, variance) => ({ ...LINE, requires: positive(variance), variance, fromCentred: (z) => add(mean, z) }),
  },
  lognormal: {
    meaning: "the lognormal law (mean and variance of the logarithm)",
    of: (mean, variance) => ({
      ...HALF_LINE,
      requires: positive(variance),
      variance,
      fromCentred: (z) => exp(add(mean, z)),
    }),
  },
  uniform: {
    meaning: "the uniform law on an interval",
    of: (a, b) => ({ lower: a, upper: b, requires: [compare(a, "<", b)], density: () => pow(sub(b, a), -1) }),
  },
  exponential: {
    meaning: "the exponential law (rate)",
    of: (rate) => ({ ...gamma(ONE, rate), density: (x) => mul(rate, exp(neg(mul(rate, x)))) }),
  },
  gamma: { meaning: "the gamma law (shape, rate)", of: gamma },
  chisquared: { meaning: "the chi-squared law", of: (k) => gamma(mul(HALF, k), HALF) },
  beta: {
    meaning: "the beta law",
    of: (a, b) => ({
      lower: ZERO,
      upper: ONE,
      requires: positive(a, b),
      density: (x) => div(mul(pow(x, sub(a, ONE)), pow(sub(ONE, x), sub(b, ONE))), call("beta", a, b)),
      moment: (k) => mul(...Array.from({ length: k }, (_, i) => div(add(a, num(i)), add(a, b, num(i))))),
    }),
  },
  laplace: {
    meaning: "the Laplace law (location, scale)",
    of: (location, scale) => ({
      ...LINE,
      requires: positive(scale),
      density: (x) => div(exp(neg(div(call("abs", sub(x, location)), scale))), mul(TWO, scale)),
    }),
  },
  cauchy: {
    meaning: "the Cauchy law (location, scale)",
    of: (location, scale) => ({
      ...LINE,
      requires: positive(scale),
      density: (x) => div(scale, mul(PI, add(pow(scale, 2), pow(sub(x, location), 2)))),
    }),
  },
  student: {
    meaning: "Student's t law",
    of: (nu) => {
      const half = mul(HALF, add(nu, ONE));
      const constant = div(gammaOf(half), mul(sqrt(mul(nu, PI)), gammaOf(mul(HALF, nu))));
      return {
        ...LINE,
        requires: positive(nu),
        density: (x) => mul(constant, pow(add(ONE, div(pow(x, 2), nu)), neg(half))),
      };
    },
  },
  weibull: {
    meaning: "the Weibull law (scale, shape)",
    of: (scale, shape) => ({
      ...HALF_LINE,
      requires: positive(scale, shape),
      density: (x) => mul(div(shape, x), pow(div(x, scale), shape), exp(neg(pow(div(x, scale), shape)))),
      moment: (k) => mul(pow(scale, k), gammaOf(add(ONE, div(num(k), shape)))),
    }),
  },
  pareto: {
    meaning: "the Pareto law (scale, shape)",
    of: (scale, shape) => ({
      lower: scale,
      upper: INFINITY,
      requires: positive(scale, shape),
      density: (x) => mul(shape, pow(scale, shape), pow(x, neg(add(shape, ONE)))),
    }),
  },
  point: {
    meaning: "the law of a sure value",
    of: (value) => ({ ...LINE, requires: [], variance: ZERO, fromCentred: () => value }),
  },
  bernoulli: { meaning: "the Bernoulli law", of: (p) => binomial(ONE, p) },
  binomial: { meaning: "the binomial law", of: binomial },
  poisson: {
    meaning: "the Poisson law",
    of: (rate) => ({
      ...HALF_LINE,
      discrete: true,
      requires: positive(rate),
      density: (k) => div(mul(pow(rate, k), exp(neg(rate))), call("factorial", k)),
      generating: (s) => ({ value: exp(mul(rate, sub(exp(s), ONE))) }),
    }),
  },
  geometric: {
    meaning: "the geometric law (trials up to the first success: 1, 2, ...)",
    of: (p) => trials(ONE, p, () => ONE),
  },
  negativebinomial: {
    meaning: "the negative binomial law (trials up to success number r)",
    of: (r, p) => trials(r, p, (k) => call("binomial", sub(k, ONE), sub(r, ONE))),
  },
};

export const FAMILIES: ReadonlyMap<string, Family> = new Map(Object.entries(TABLE));
