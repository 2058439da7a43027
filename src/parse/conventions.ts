// The letters and words that name special functions.
import { call, isNum, mul, pow, sub, sym, ZERO } from "../expr/build.js";
import type { Expr } from "../expr/expr.js";
import { freshName } from "../expr/traverse.js";

export interface Convention {
  readonly title: string;
  /** A key of `TOPICS`. */
  readonly topic: string;
  /** The notation has no other use, so the text need not name it. */
  readonly certain?: boolean;
  /** What the subscript and the superscript must be, if there is one, and what the brackets must hold. */
  readonly sub?: RegExp | "index";
  readonly sup?: RegExp;
  readonly inside?: RegExp;
  readonly arguments?: number;
  /** Takes the subscript, the parameters in the superscript, and the arguments. */
  readonly build: (...parts: Expr[]) => Expr;
}

/** The words by which a text names a family of functions. Most are proper names, which few languages respell. */
export const TOPICS: Readonly<Record<string, RegExp>> = {
  bessel: /bessel|бессел|贝塞尔|ベッセル/i,
  elliptic: /elliptic|elliptisch|elliptique|elíptic|ellittic|эллиптич|椭圆积分|楕円積分/i,
  lambert: /lambert|ламберт/i,
  zeta: /zeta[- ]?fun|fonction z[eê]ta|funci[oó]n zeta|riemann|hurwitz|дзета/i,
  gamma: /(?:incomplete|unvollständige|poly-?|tri|di) ?(?:gamma|beta)/i,
  exponential: /exponential integral/i,
  legendre: /legendre(?![- ]trans)|лежандр|勒让德/i,
  chebyshev: /(?:chebyshev|tsche?byscheff|tchebychev)(?!'?s? inequality)|切比雪夫多项式/i,
  hermite: /hermite(?![- ]interpol)|эрмит/i,
  laguerre: /laguerre|лагерр/i,
  gegenbauer: /gegenbauer|ultraspherical/i,
  jacobi: /jacobi polynomial/i,
  harmonic: /harmonic number/i,
  bernoulli: /bernoulli (?:number|polynomial)/i,
  fibonacci: /fibonacci|фибоначчи|斐波那契/i,
};

const tabled =
  (name: string) =>
  (...args: Expr[]): Expr =>
    call(name, ...args);

const indexed = (name: string, topic: string, title: string): Convention => ({
  title,
  topic,
  sub: "index",
  build: tabled(name),
});
const word = (name: string, more: Partial<Convention> = {}): Convention[] => [
  { title: name, topic: "", certain: true, build: tabled(name), ...more },
];

const BRACKETED = /^\([^,]+\)$/;
const PARAMETER = /^(?:\([^,]+\)|[^,()]*(?:[a-z]|\\alpha|\\lambda)[^,()]*)$/;
/** E(X) is an expectation and K(t) a stock of capital. */
const MODULUS = /^(?:[-+/\d.{}()^' km]|\\(?:frac|sqrt))+$/;
const AMPLITUDE = /^(?:[^,]*\\(?:phi|varphi|theta|pi|arcsin).*|x)(?:,|;|\||\\mid ?)[^,]*[km\d][^,]*$/;
const elliptic = (name: string, more: Partial<Convention>): Convention => ({
  title: "an elliptic integral",
  topic: "elliptic",
  build: tabled(name),
  ...more,
});
const lambert = (name: string, more: Partial<Convention>): Convention => ({
  title: "Lambert's function",
  topic: "lambert",
  inside: /^(?![tTs]$)/,
  build: (...parts) => call(name, parts.at(-1)!),
  ...more,
});
const incomplete = (name: string, count: number, more: Partial<Convention> = {}): Convention => ({
  title: `the incomplete ${name.endsWith("Gamma") ? "gamma" : "beta"} function`,
  topic: "gamma",
  arguments: count,
  build: tabled(name),
  ...more,
});
const QUANTILE = word("PhiInverse", { sup: /^-1$/, build: (_, p) => call("PhiInverse", p) });

const polygamma = (m: Expr, x: Expr): Expr =>
  isNum(m, 0) ? call("digamma", x) : isNum(m, 1) ? call("trigamma", x) : call("polygamma", m, x);

function bernoulliPolynomial(n: Expr, x: Expr): Expr {
  const variable = freshName("k", n, x);
  const k = sym(variable);
  const body = mul(call("binomial", n, k), call("bernoulli", k), pow(x, sub(n, k)));
  return { kind: "sum", variable, lower: ZERO, upper: n, body };
}

const CONVENTIONS: Readonly<Record<string, readonly Convention[]>> = {
  J: [indexed("besselJ", "bessel", "a Bessel function")],
  Y: [indexed("besselY", "bessel", "a Bessel function")],
  I: [indexed("besselI", "bessel", "a modified Bessel function"), incomplete("regularizedBeta", 2, { sub: /./ })],
  K: [indexed("besselK", "bessel", "a modified Bessel function"), elliptic("ellipticK", { inside: MODULUS })],
  j: [indexed("sphericalJ", "bessel", "a spherical Bessel function")],
  E: [
    { ...indexed("expIntegralE", "exponential", "an exponential integral"), inside: /^[^A-Z|]*$/ },
    elliptic("ellipticE", { inside: MODULUS }),
    elliptic("incompleteEllipticE", { arguments: 2, inside: AMPLITUDE }),
  ],
  F: [
    elliptic("incompleteEllipticF", {
      arguments: 2,
      inside: /^(?=.*\\(?:phi|varphi|pi|arcsin)).*(?:,|;|\||\\mid ?)[^,]*[km][^,]*$/,
    }),
  ],
  W: [lambert("lambertW", {}), lambert("lambertW", { sub: /^0$/ }), lambert("lambertWLower", { sub: /^-1$/ })],
  P: [
    { ...indexed("legendreP", "legendre", "a Legendre polynomial"), inside: /^(?:[^A-Z<>=]|\\[A-Za-z]+)*$/ },
    { ...indexed("jacobiP", "jacobi", "a Jacobi polynomial"), sup: /^\([^,]+,[^,]+\)$/ },
  ],
  T: [indexed("chebyshevT", "chebyshev", "a Chebyshev polynomial")],
  U: [indexed("chebyshevU", "chebyshev", "a Chebyshev polynomial")],
  H: [indexed("hermiteH", "hermite", "a Hermite polynomial")],
  He: [indexed("hermiteHe", "hermite", "the probabilists' Hermite polynomial")],
  L: [
    { ...indexed("laguerreL", "laguerre", "a Laguerre polynomial"), sup: PARAMETER },
    { ...indexed("laguerreL", "laguerre", "a Laguerre polynomial"), build: (n, x) => call("laguerreL", n, ZERO, x) },
  ],
  C: [
    {
      ...indexed("gegenbauerC", "gegenbauer", "a Gegenbauer polynomial"),
      sup: /^(?:\([^,]+\)|.*\\(?:alpha|lambda).*)$/,
    },
  ],
  B: [
    incomplete("incompleteBeta", 3, { inside: /^[^,]*;/ }),
    incomplete("incompleteBeta", 2, { sub: /./ }),
    { ...indexed("", "bernoulli", "a Bernoulli polynomial"), inside: /^[^tTsu]*$/, build: bernoulliPolynomial },
  ],
  N: QUANTILE,
  "\\mathcal{N}": QUANTILE,
  "\\Phi": QUANTILE,
  "\\Gamma": [incomplete("upperGamma", 2)],
  "\\gamma": [incomplete("lowerGamma", 2)],
  "\\psi": [{ title: "the polygamma function", topic: "gamma", sup: BRACKETED, build: polygamma }],
  "\\zeta": [
    { title: "Riemann's zeta function", topic: "zeta", build: tabled("zeta") },
    { title: "Hurwitz's zeta function", topic: "zeta", arguments: 2, build: tabled("hurwitzZeta") },
  ],
  Ei: word("expIntegralEi"),
  li: word("logIntegral"),
  Li: word("polylog", { sub: /./ }),
  Si: word("sinIntegral"),
  Ci: word("cosIntegral"),
  Shi: word("sinhIntegral"),
  Chi: word("coshIntegral"),
  Ai: word("airyAi"),
  Bi: word("airyBi"),
  FresnelS: word("fresnelS"),
  FresnelC: word("fresnelC"),
  PolyLog: word("polylog", { arguments: 2 }),
};

export const conventionsFor = (base: string): readonly Convention[] =>
  Object.hasOwn(CONVENTIONS, base) ? CONVENTIONS[base]! : [];

/** Letters that, with an index and no argument, may name a sequence. Each name is also its topic. */
export const SEQUENCES: ReadonlyMap<string, { readonly name: string; readonly title: string }> = new Map([
  ["H", { name: "harmonic", title: "a harmonic number" }],
  ["B", { name: "bernoulli", title: "a Bernoulli number" }],
  ["F", { name: "fibonacci", title: "a Fibonacci number" }],
]);
