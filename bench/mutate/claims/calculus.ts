// Limits, derivatives at a point, integrals and sums, against what a careless rule would give or against a numeral.
import { all, equal, type Family, integrate, numeralFor, type Point, range, type Truth } from "./family.js";
import { ROUGH, randomTerm, SINGULAR, SMOOTH } from "./terms.js";

const tex = String.raw;

/** The limit of f(h) as h falls to 0, if three small steps agree on one. */
function limitOf(f: (h: number) => number): number | undefined {
  const [a, b, c] = [1e-3, 1e-4, 1e-5].map((h) => 2 * f(h) - f(2 * h)) as [number, number, number];
  return Math.abs(a - b) < 1e-4 && Math.abs(b - c) < 1e-6 ? c : undefined;
}

/** Rounding hides a small power of h from a step function, so steps are taken only of arguments of low degree. */
const KINKED = [...ROUGH, ...ROUGH, ...SMOOTH.slice(0, 3), SMOOTH.at(-1)!];

export const limit: Family = (dice) => {
  const f = randomTerm(dice, 2, KINKED);
  const [a, side] = [dice.pick([0, 1, 2]), dice.pick([1, -1])];
  const value = limitOf((h) => f.at(a + side * h));
  const isClear = value !== undefined && Math.abs(f.at(a + side * 0.01) - value) < 0.5;
  const step = tex`\lim_{x \to ${a}^${side > 0 ? "+" : "-"}} ${f.latex("x")} = ${f.latex(`${a}`)}`;
  return { directives: [], step, truth: isClear ? equal(value, f.at(a), 1e-5) : undefined };
};

export const slope: Family = (dice) => {
  const f = randomTerm(dice, 2, [...SMOOTH, ...ROUGH.slice(0, 2), ...ROUGH.slice(0, 2)]);
  const a = dice.pick([0, 1, 2]);
  const [right, left] = [1, -1].map((side) => limitOf((h) => (f.at(a + side * h) - f.at(a)) / (side * h)));
  const [numeral, truth] = numeralFor(right ?? Number.NaN, 1e-5, dice);
  const exists = right === undefined || left === undefined ? undefined : equal(left, right, 1e-5);
  return { directives: [`let f(x) = ${f.latex("x")}`], step: `f'(${a}) = ${numeral}`, truth: exists && truth };
};

/** The fundamental theorem, across whatever poles and jumps there are. */
export const fundamentalTheorem: Family = (dice) => {
  const F = randomTerm(dice, 2, [...SMOOTH, ROUGH[0]!, ROUGH[4]!, SINGULAR[0]!, SINGULAR[0]!]);
  const [a, b] = [dice.pick([-1.5, -0.5, 0.5]), dice.pick([1.5, 2.5])];
  const steps = range(20_001).map((i) => F.at(a + ((b - a) * (i + 1)) / 20_001) - F.at(a + ((b - a) * i) / 20_001));
  const jumps = steps.filter((step) => !(Math.abs(step) < 0.02));
  const net = jumps.reduce((sum, step) => sum + step, 0);
  const isPlain = jumps.length < 4 ? Math.abs(net) > 0.1 : jumps.some((step) => Math.abs(step) > 100);
  const [from, to] = [a, b].map((end) => tex`\frac{${2 * end}}{2}`);
  const step = tex`\int_{${from}}^{${to}} \frac{d}{dx}\left[${F.latex("x")}\right] dx = ${F.latex(`(${to})`)} - ${F.latex(`(${from})`)}`;
  return { directives: [], step, truth: jumps.length === 0 ? true : isPlain ? false : undefined };
};

export const integral: Family = (dice) => {
  const f = randomTerm(dice, 2, [...SMOOTH, ...ROUGH]);
  const isEndless = dice.uniform() < 0.5;
  const [value, error] = isEndless
    ? integrate((x) => f.at(x) * Math.exp(-2 * x), 0, 16, 96_000)
    : integrate(f.at, -1, 3, 96_000);
  const [numeral, truth] = numeralFor(value, error + 5e-5, dice);
  return {
    directives: [],
    step: tex`\int_${isEndless ? tex`0^\infty e^{-2x} \cdot` : "{-1}^3"} ${f.latex("x")} \, dx = ${numeral}`,
    truth,
  };
};

/** In s = ln x: the range, the integrand times x, and the formula that holds where it converges. */
const IMPROPER: readonly [
  latex: string,
  from: number,
  to: number,
  mass: (s: number, p: number) => number,
  value: (p: number) => number,
][] = [
  [tex`\int_0^1 x^p \, dx = \frac{1}{p + 1}`, -1, 0, (s, p) => Math.exp((p + 1) * s), (p) => 1 / (p + 1)],
  [tex`\int_1^\infty x^{-p} \, dx = \frac{1}{p - 1}`, 0, 1, (s, p) => Math.exp((1 - p) * s), (p) => 1 / (p - 1)],
  [
    tex`\int_1^\infty \frac{\ln x}{x^p} \, dx = \frac{1}{(p - 1)^2}`,
    0,
    1,
    (s, p) => s * Math.exp((1 - p) * s),
    (p) => (p - 1) ** -2,
  ],
  [
    tex`\int_0^\infty \frac{x^{p-1}}{1 + x} \, dx = \frac{\pi}{\sin(\pi p)}`,
    -1,
    1,
    (s, p) => 1 / (Math.exp(-p * s) + Math.exp((1 - p) * s)),
    (p) => Math.PI / Math.sin(Math.PI * p),
  ],
  [tex`\int_0^\infty p e^{-px} \, dx = 1`, -1, 1, (s, p) => p * Math.exp(s - p * Math.exp(s)), () => 1],
];

export const improperIntegral: Family = (dice) => {
  const [step, from, to, mass, value] = dice.pick(IMPROPER);
  const a = dice.pick([-2, -1, 0, 1, 2]);
  const b = a + dice.pick([1, 2]);
  const truths = [0.23, 0.41, 0.77].map((share) => {
    const p = a + share * (b - a);
    const [total] = integrate((s) => mass(s, p), 120 * from, 120 * to, 48_000);
    return Math.abs(total) < 1e4 ? equal(total, value(p), 1e-5) : false;
  });
  return { directives: [`assume ${a} < p < ${b}`], step, truth: all(truths) };
};

/** A telescoping sum, whose limits may or may not be assumed to be in order. */
export const finiteSum: Family = (dice) => {
  const F = randomTerm(dice, 2, [...SMOOTH, ROUGH[0]!, ROUGH[1]!]);
  const [isOrdered, shift] = [dice.uniform() < 0.6, dice.pick([1, 1, 1, 0])];
  const truthAt = ({ m = 1, n = 1 }: Point): Truth => {
    const total = range(Math.max(0, n - m + 1)).reduce((sum, i) => sum + F.at(m + i + 1) - F.at(m + i), 0);
    return (isOrdered && m > n) || equal(total, F.at(n + shift) - F.at(m));
  };
  return {
    directives: [tex`assume m \in \mathbb{N}, n \in \mathbb{N}${isOrdered ? tex`, m \le n` : ""}`],
    step: tex`\sum_{k=m}^n \left(${F.latex("(k + 1)")} - ${F.latex("k")}\right) = ${F.latex(`(n + ${shift})`)} - ${F.latex("m")}`,
    truth: all(range(64).map((i) => truthAt({ m: 1 + (i % 8), n: 1 + (i >> 3) }))),
    truthAt,
  };
};

export const series: Family = (dice) => {
  const f = randomTerm(dice, 2, [...SMOOTH, ROUGH[0]!, ROUGH[1]!]);
  const sign = dice.pick([1, -1]);
  const [numeral, truth] = numeralFor(
    range(200).reduce((sum, k) => sum + f.at(k) * (sign / 2) ** k, 0),
    1e-7,
    dice,
  );
  return {
    directives: [],
    step: tex`\sum_{k=0}^\infty \left(\frac{${sign}}{2}\right)^k \cdot ${f.latex("k")} = ${numeral}`,
    truth,
  };
};
