// Each law against Euler's scheme, which is written out here and shares nothing with the checker but its random numbers.
import { describe, expect, it } from "vitest";
import { evaluateAt } from "../../../src/numeric/index.js";
import { contextOf, parseExpression } from "../../../src/parse/index.js";
import { lowerExpression } from "../../../src/stochastic/index.js";
import { Draws } from "../../../src/stochastic/simulation/draws.js";
import { tex } from "../steps.js";

const [PATHS, STEPS] = [12_000, 60];
const dt = 1 / STEPS;

/** The state of each path at the times 1/2 and 1. `step` moves it on, given two independent increments. */
function simulate(start, step) {
  const draws = new Draws(11);
  return Array.from({ length: PATHS }, () => {
    const state = { ...start };
    let half = state;
    for (let k = 0; k < STEPS; k++) {
      if (2 * k === STEPS) half = { ...state };
      step(state, Math.sqrt(dt) * draws.normal(), Math.sqrt(dt) * draws.normal(), (k + 0.5) * dt, draws);
    }
    return [state, half];
  });
}

function compare(directives, start, step, payoffs) {
  let paths: ReturnType<typeof simulate> | undefined;
  it.each(Object.entries(payoffs))("%s", (latex, payoff) => {
    paths ??= simulate(start, step);
    const context = contextOf(directives);
    const { value } = evaluateAt(lowerExpression(parseExpression(latex, context), context).expr, {});
    const values = paths.map(([end, half]) => payoff(end, half));
    const mean = values.reduce((a, b) => a + b) / PATHS;
    const error = Math.sqrt(values.reduce((total, x) => total + (x - mean) ** 2, 0)) / PATHS;
    // The scheme's own bias is of the order of its step.
    expect(Math.abs(mean - value)).toBeLessThan(4 * error + 0.6 * dt * Math.abs(value));
    expect(error).toBeLessThan(0.03 * Math.abs(value));
  });
}

/** Calls `jump` for each arrival in one step. */
function arrivals(draws, rate, jump) {
  for (let clock = draws.exponential(); clock < rate * dt; clock += draws.exponential()) jump();
}

describe("a Gaussian short rate, and a stock that earns it", () => {
  compare(
    [
      tex`brownian W, Z under Q with correlation -0.6`,
      "let r_0 = 0.2",
      "let S_0 = 1",
      tex`dynamics dr_t = (0.5 t - 0.8 r_t) dt + 0.7 dW_t`,
      tex`dynamics dS_t = r_t S_t dt + 0.4 S_t dZ_t`,
      tex`let D = \exp(-\int_0^1 r_u du)`,
      tex`measure F from Q by D / E[D]`,
    ],
    { r: 0.2, s: 1, interest: 0 },
    (x, a, b, t) => {
      const [before, dz] = [x.r, -0.6 * a + 0.8 * b];
      x.r += (0.5 * t - 0.8 * x.r) * dt + 0.7 * a;
      x.interest += ((before + x.r) / 2) * dt;
      x.s *= 1 + ((before + x.r) / 2) * dt + 0.4 * dz;
    },
    {
      "E[D]": (x) => Math.exp(-x.interest),
      "E[D (S_1 - 0.9)^+]": (x) => Math.exp(-x.interest) * Math.max(x.s - 0.9, 0),
      "E[D] F(r_1 > 0.3)": (x) => Math.exp(-x.interest) * Number(x.r > 0.3),
    },
  );
});

describe("a square-root variance that can reach 0, and its stock", () => {
  compare(
    [
      tex`brownian W, Z under Q with correlation -0.6`,
      "let v_0 = 0.5",
      "let S_0 = 1",
      tex`dynamics dv_t = 0.8 (0.25 - v_t) dt + 0.7 \sqrt{v_t} dW_t`,
      tex`dynamics dS_t = 0.1 S_t dt + \sqrt{v_t} S_t dZ_t`,
    ],
    { v: 0.5, log: 0, total: 0 },
    (x, a, b) => {
      const v = Math.max(x.v, 0);
      x.v += 0.8 * (0.25 - v) * dt + 0.7 * Math.sqrt(v) * a;
      x.log += (0.1 - v / 2) * dt + Math.sqrt(v) * (-0.6 * a + 0.8 * b);
      x.total += ((v + Math.max(x.v, 0)) / 2) * dt;
    },
    {
      "E[v_1^2]": (x) => x.v ** 2,
      "E[v_{0.5} v_1]": (x, half) => half.v * x.v,
      "E[\\exp(-3\\int_0^1 v_u du)]": (x) => Math.exp(-3 * x.total),
      "E[\\exp(\\int_0^1 v_u du - v_1)]": (x) => Math.exp(x.total - x.v),
      "E[v_1 \\exp(-2\\int_0^1 v_u du)]": (x) => x.v * Math.exp(-2 * x.total),
      "E[v_1 \\ln S_1]": (x) => x.v * x.log,
      "E[S_1^2]": (x) => Math.exp(2 * x.log),
      "E[\\sqrt{S_1} e^{-v_{0.5}}]": (x, half) => Math.exp(x.log / 2 - half.v),
    },
  );
});

describe("processes with jumps", () => {
  compare(
    [
      "brownian W under Q",
      "poisson N with rate 1 + 2t",
      tex`assume Y_k \sim N(-0.2, 0.09)`,
      tex`assume J_k \sim \mathrm{Exp}(4)`,
      "let S_0 = 1",
      "let X_0 = 1",
      tex`dynamics dS_t = 0.3 S_{t-} dt + 0.2 S_{t-} dW_t + (e^{Y_{N_t}} - 1) S_{t-} dN_t`,
      tex`dynamics dX_t = -X_t dt + 0.3 \sqrt{X_t} dW_t + J_{N_t} dN_t`,
      tex`let C_t = \sum_{k=1}^{N_t} J_k`,
    ],
    { n: 0, s: 1, x: 1, c: 0, stairs: 0, squares: 0, first: 9 },
    (x, a, _, t, draws) => {
      x.s *= 1 + 0.3 * dt + 0.2 * a;
      x.x += -x.x * dt + 0.3 * Math.sqrt(Math.max(x.x, 0)) * a;
      arrivals(draws, 1 + 2 * t, () => {
        const size = draws.exponential() / 4;
        x.stairs += x.n * t;
        x.n++;
        x.s *= Math.exp(-0.2 + 0.3 * draws.normal());
        x.x += size;
        x.c += size;
        x.squares += size ** 2;
        x.first = Math.min(x.first, t);
      });
    },
    {
      "Q(N_{0.5} = 1, N_1 \\ge 3)": (x, half) => Number(half.n === 1 && x.n >= 3),
      "E[S_1^2 N_{0.5}]": (x, half) => x.s ** 2 * half.n,
      "E[(S_1 - 0.9)^+]": (x) => Math.max(x.s - 0.9, 0),
      "E[X_1^2]": (x) => x.x ** 2,
      "E[C_1 e^{-C_{0.5}}]": (x, half) => x.c * Math.exp(-half.c),
      "Q(C_1 > 0.5)": (x) => Number(x.c > 0.5),
      "E[[C]_1]": (x) => x.squares,
      "E[\\int_0^1 u N_{u-} dN_u]": (x) => x.stairs,
      "Q(\\inf\\{u : N_u \\ge 1\\} \\le 0.5)": (x) => Number(x.first <= 0.5),
    },
  );
});

describe("Itô integrals, and averages over a few times", () => {
  compare(
    ["brownian W under Q", tex`assume X_k \sim \mathrm{Bernoulli}(0.3)`],
    { w: 0, ito: 0, heads: 0, logs: 0, k: 0 },
    (x, a, _, t, draws) => {
      x.ito += t * (x.w * a + (a * a - dt) / 2);
      x.w += a;
      if (++x.k % 15 > 0) return;
      x.logs += x.w / 4;
      x.heads += Number(draws.uniform() < 0.3);
    },
    {
      "E[W_1^2 (1 + \\int_0^1 u W_u dW_u)]": (x) => x.w ** 2 * (1 + x.ito),
      "E[(\\exp(\\frac14 \\sum_{k=1}^4 W_{k/4}) - 1)^+]": (x) => Math.max(Math.exp(x.logs) - 1, 0),
      "E[(\\sum_{k=1}^4 X_k - 1)^+]": (x) => Math.max(x.heads - 1, 0),
      "E[2^{\\sum_{k=1}^4 X_k} \\sum_{k=1}^2 X_k]": (x, half) => 2 ** x.heads * half.heads,
    },
  );
});
