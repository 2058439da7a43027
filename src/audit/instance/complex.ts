// Complex numbers in floating point, with the functions that skeletons name.
export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const UNDEFINED = complex(Number.NaN);

export const plus = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const minus = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const scaled = (a: Complex, by: number): Complex => complex(a.re * by, a.im * by);
export const modulus = (a: Complex): number => (a.im === 0 ? Math.abs(a.re) : Math.hypot(a.re, a.im));
export const times = (a: Complex, b: Complex): Complex =>
  a.im === 0 && b.im === 0 ? complex(a.re * b.re) : complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);

export function over(a: Complex, b: Complex): Complex {
  if (b.im === 0) return b.re === 0 ? UNDEFINED : complex(a.re / b.re, a.im / b.re);
  return scaled(times(a, complex(b.re, -b.im)), 1 / (b.re * b.re + b.im * b.im));
}

/** What is left of a sum below this share of its largest term is rounding. */
const ROUNDING = 1e-11;

export const withoutRounding = ({ re, im }: Complex, scale: number): Complex =>
  complex(Math.abs(re) < ROUNDING * scale ? 0 : re, Math.abs(im) < ROUNDING * scale ? 0 : im);

const exp = ({ re, im }: Complex): Complex =>
  im === 0 ? complex(Math.exp(re)) : scaled(withoutRounding(complex(Math.cos(im), Math.sin(im)), 1), Math.exp(re));

/** On the negative axis it is undefined, since a note that takes a logarithm means a real one. */
const ln = (a: Complex): Complex =>
  a.im === 0 ? complex(Math.log(a.re)) : complex(Math.log(modulus(a)), Math.atan2(a.im, a.re));

export function raisedTo(base: Complex, exponent: Complex): Complex {
  if (base.im === 0 && exponent.im === 0) return complex(base.re ** exponent.re);
  if (exponent.im !== 0 || !Number.isInteger(exponent.re) || Math.abs(exponent.re) > 16)
    return exp(times(exponent, ln(base)));
  let result = complex(1);
  for (let i = 0; i < Math.abs(exponent.re); i++) result = times(result, base);
  return exponent.re < 0 ? over(complex(1), result) : result;
}

const sin = ({ re, im }: Complex): Complex =>
  withoutRounding(complex(Math.sin(re) * Math.cosh(im), Math.cos(re) * Math.sinh(im)), Math.min(1, Math.abs(re)));
const cos = ({ re, im }: Complex): Complex =>
  withoutRounding(complex(Math.cos(re) * Math.cosh(im), -Math.sin(re) * Math.sinh(im)), 1);
const sinh = (a: Complex): Complex => scaled(minus(exp(a), exp(scaled(a, -1))), 0.5);
const cosh = (a: Complex): Complex => scaled(plus(exp(a), exp(scaled(a, -1))), 0.5);

/** By Stirling's series, from an argument that has been shifted up. */
function gamma(x: number): number {
  if (Number.isInteger(x) && x <= 0) return Number.POSITIVE_INFINITY;
  if (!(Math.abs(x) < 170)) return Number.NaN;
  let [z, shift] = [x, 1];
  for (; z < 20; z++) shift *= z;
  const series = 1 / (12 * z) - 1 / (360 * z ** 3) + 1 / (1260 * z ** 5) - 1 / (1680 * z ** 7);
  return (Math.sqrt((2 * Math.PI) / z) * Math.exp(z * Math.log(z) - z + series)) / shift;
}

type Formula = (a: Complex, b: Complex) => Complex;

const real =
  (f: (x: number, y: number) => number): Formula =>
  (a, b) =>
    a.im === 0 ? complex(f(a.re, b?.re)) : UNDEFINED;

export const FUNCTIONS: Readonly<Record<string, Formula>> = {
  exp,
  ln,
  sin,
  cos,
  sinh,
  cosh,
  log: (a, base) => over(ln(a), ln(base)),
  sqrt: (a) => raisedTo(a, complex(0.5)),
  tan: (a) => over(sin(a), cos(a)),
  cot: (a) => over(cos(a), sin(a)),
  sec: (a) => over(complex(1), cos(a)),
  csc: (a) => over(complex(1), sin(a)),
  tanh: (a) => over(sinh(a), cosh(a)),
  coth: (a) => over(cosh(a), sinh(a)),
  arcsin: real(Math.asin),
  arccos: real(Math.acos),
  arctan: real(Math.atan),
  gamma: real(gamma),
  factorial: real((n) => gamma(n + 1)),
  binomial: real((n, k) => gamma(n + 1) / gamma(k + 1) / gamma(n - k + 1)),
  same: real((a, b) => Number(a === b)),
  Re: (a) => complex(a.re),
  Im: (a) => complex(a.im),
};
