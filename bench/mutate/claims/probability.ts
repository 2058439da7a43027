// Means under laws and dynamics. The judge integrates quantiles, and steps the equations of the moments.
import { type Family, integrate, numeralFor, range } from "./family.js";
import { ROUGH, randomTerm, SMOOTH } from "./terms.js";

const tex = String.raw;

type Mean = (g: (x: number) => number) => [value: number, error: number];

const byQuantile =
  (quantile: (u: number) => number): Mean =>
  (g) =>
    integrate((u) => g(quantile(u)), 0, 1, 120_000);
const byMasses =
  (mass: (k: number) => number): Mean =>
  (g) => [range(80).reduce((sum, k) => sum + g(k) * mass(k), 0), 1e-7];
const normal =
  (mean: number, variance: number): Mean =>
  (g) =>
    integrate(
      (z) => (g(mean + Math.sqrt(variance) * z) * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI),
      -8,
      8,
      120_000,
    );
const factorial = (k: number): number => (k === 0 ? 1 : k * factorial(k - 1));

/** With the order below which its moments exist. */
const LAWS: readonly [latex: string, mean: Mean, tail: number][] = [
  ["U[-1, 3]", byQuantile((u) => 4 * u - 1), Infinity],
  [tex`\mathrm{Exp}(2)`, byQuantile((u) => -Math.log(u) / 2), Infinity],
  ["N(1, 4)", normal(1, 4), Infinity],
  [tex`\mathrm{Poisson}(2)`, byMasses((k) => (Math.exp(-2) * 2 ** k) / factorial(k)), Infinity],
  [tex`\mathrm{Geom}(1/2)`, byMasses((k) => (k > 0 ? 2 ** -k : 0)), Infinity],
  [tex`\mathrm{Bin}(2, 1/3)`, byMasses((k) => [4 / 9, 4 / 9, 1 / 9][k] ?? 0), Infinity],
  [tex`\mathrm{Pareto}(1, 2)`, byQuantile((u) => u ** -0.5), 2],
  [tex`\mathrm{Cauchy}(0, 1)`, byQuantile((u) => Math.tan(Math.PI * (u - 0.5))), 1],
];

export const mean: Family = (dice) => {
  const [law, meanOf, tail] = dice.pick(LAWS);
  const g = randomTerm(dice, dice.pick([1, 2]), [...SMOOTH, ...ROUGH]);
  const size = (x: number): number =>
    Math.max(...range(9).flatMap((i) => [g.at(x + i), g.at(-x - i)].map(Math.abs)), 1);
  const growth = Math.log10(size(1e6) / size(1e4)) / 2;
  const [value, error] = meanOf(g.at);
  const [numeral, truth] = numeralFor(value, error + 5e-5, dice);
  const isInfinite = tail === 1 ? growth > 0.9 : tail === 2 && Math.abs(g.at(1e6)) > 1e11;
  return {
    directives: [tex`assume X \sim ${law}`],
    step: tex`E\left[${g.latex("X")}\right] = ${numeral}`,
    truth: isInfinite ? false : growth > tail - 1.1 ? undefined : truth,
  };
};

export const brownianMean: Family = (dice) => {
  const g = randomTerm(dice, dice.pick([1, 2]), [...SMOOTH, ...ROUGH]);
  const [s, t, drift] = [dice.pick([0, 1]), dice.pick([2, 3]), dice.pick([0, 1])];
  // Under the tilted measure the motion gains the drift.
  const [value, error] = normal(drift * (t - s), t - s)(g.at);
  const [numeral, truth] = numeralFor(value, error + 5e-5, dice);
  return {
    directives: ["brownian W under P", tex`measure Q from P by e^{W_3 - 3/2}`],
    step: tex`E^${drift ? "Q" : "P"}\left[${g.latex(`(W_${t} - W_${s})`)}\right] = ${numeral}`,
    truth,
  };
};

const COEFFICIENTS: readonly [latex: string, at: (t: number) => number][] = [
  ["0", () => 0],
  ["1", () => 1],
  ["(-1)", () => -1],
  ["t", (t) => t],
];

export const dynamics: Family = (dice) => {
  const isGeometric = dice.uniform() < 0.5;
  const [offset, slope, noise] = [
    isGeometric ? COEFFICIENTS[0]! : dice.pick(COEFFICIENTS),
    dice.pick(COEFFICIENTS),
    dice.pick(COEFFICIENTS),
  ];
  const rates = (t: number, [first, second]: number[]): number[] => [
    offset[1](t) + slope[1](t) * first!,
    2 * offset[1](t) * first! + 2 * slope[1](t) * second! + noise[1](t) ** 2 * (isGeometric ? second! : 1),
  ];
  const h = 1 / 4000;
  const moments = range(4000).reduce(
    (now, i) => {
      const middle = rates(i * h, now).map((rate, k) => now[k]! + (h / 2) * rate);
      return rates((i + 0.5) * h, middle).map((rate, k) => now[k]! + h * rate);
    },
    [1, 1],
  );
  const order = dice.pick([1, 2]);
  const [numeral, truth] = numeralFor(moments[order - 1]!, 2e-5, dice);
  const sde = tex`dX_t = \left(${offset[0]} + ${slope[0]} \cdot X_t\right) dt + ${noise[0]} ${isGeometric ? tex`\cdot X_t` : ""} \, dW_t`;
  return {
    directives: ["brownian W", `dynamics ${sde}`, "assume X_0 = 1"],
    step: `E[X_1^${order}] = ${numeral}`,
    truth,
  };
};
