import { describe, expect, it } from "vitest";
import { expand } from "../../../src/context/expand.js";
import { ZERO } from "../../../src/expr/build.js";
import { evaluateAt } from "../../../src/numeric/index.js";
import { contextOf, parseExpression } from "../../../src/parse/index.js";
import { setUp } from "../../../src/stochastic/claims/lower.js";
import { lowerExpression } from "../../../src/stochastic/index.js";
import { FAMILIES } from "../../../src/stochastic/laws/families.js";
import { Estimator } from "../../../src/stochastic/simulation/estimate.js";
import { tex } from "../steps.js";

/** The built-in law agrees with a simulation that is sharp enough to tell. */
function compareWithSimulation(directives: string[], exact: string, simulated = exact, steps = 8) {
  const context = contextOf(directives);
  const { value } = evaluateAt(lowerExpression(parseExpression(exact, context), context).expr, {});
  const { scope } = setUp(context);
  const lhs = expand(parseExpression(simulated, context), scope.context);
  const estimate = new Estimator({ lhs, relation: "=", rhs: ZERO }, scope).at({}, { paths: 12_000, steps, seed: 7 })!;
  expect(Math.abs(estimate.lhs - value)).toBeLessThan(4 * estimate.error);
  expect(estimate.error).toBeLessThan(0.03 * Math.abs(value));
}

describe("the laws of paths", () => {
  const directives = [
    tex`brownian W, B under \mathbb{P}`,
    tex`let X_t = 0.3 t + 0.8 W_t`,
    tex`let Y_t = -0.2 t + 0.6 W_t + 0.5 B_t`,
    tex`let M_t = \max_{0 \le s \le t} X_s`,
    tex`let m_t = \min_{0 \le s \le t} X_s`,
    tex`let H = \inf\{s : X_s = 0.9\}`,
    tex`let L = \inf\{s : X_s = -0.5\}`,
    tex`assume \tau \sim \mathrm{Exp}(1.5)`,
    tex`measure \mathbb{Q} from \mathbb{P} by e^{-0.4 W_2 - 0.16}`,
    tex`measure \mathbb{S} from \mathbb{P} by e^{-0.4 W_t - 0.08 t}`,
  ];

  it.each([
    tex`E[(X_2 - Y_1)^+]`,
    tex`P(X_1 > 0.2, X_2 < 1)`,
    tex`P(M_1 \ge 0.7, X_1 \le 0.6)`,
    tex`P(m_2 \le -0.4, X_2 \ge 0)`,
    tex`E[e^{M_1} (X_1 + 1)]`,
    tex`E[m_1^2]`,
    tex`P(M_1 - X_1 > 0.3)`,
    tex`E[(X_1 + 1) 1_{\{m_1 > -0.6, M_1 < 1.1\}}]`,
    tex`E[M_\tau 1_{\{m_\tau > -0.5\}}]`,
    tex`P(M_1 < 0.8, X_2 > 0.1)`,
    tex`P(\max_{1 \le s \le 2} X_s < 1)`,
    tex`E[(e^{Y_1} - 0.8)^+ 1_{\{M_1 < 1\}}]`,
    tex`E[(\max_{0 \le s \le 1} Y_s) e^{X_1/2}]`,
    tex`P(M_1 > 0.6 \mid X_1 < 0.3)`,
    tex`E^{\mathbb{Q}}[M_2]`,
    tex`E[e^{-0.2\tau} (e^{X_\tau} - 1.2)^+ 1_{\{X_\tau < 2\}}]`,
    tex`E[e^{-0.2\tau} M_\tau 1_{\{X_\tau < 0.5\}}]`,
    tex`E[e^{-0.2\tau} (X_\tau - m_\tau)]`,
    tex`E[e^{X_\tau - \tau} 1_{\{m_\tau > -0.6, M_\tau < 0.9\}}]`,
    tex`E[e^{-\tau} \max(M_\tau, -m_\tau)]`,
    tex`E[e^{Y_\tau/2} 1_{\{M_\tau > 0.4\}}]`,
    tex`E^{\mathbb{S}}[1_{\{m_\tau < -0.3\}} e^{-\tau}]`,
    tex`P(\tau < 1, X_\tau > 0.1)`,
  ])("%s", (latex) => compareWithSimulation(directives, latex));

  it.each([
    tex`P\left(\int_0^1 X_s\,ds > 0.2\right)`,
    tex`E\left[X_1 \int_0^1 e^{s}\,dW_s\right]`,
    tex`E\left[\int_0^1 e^{X_s}\,ds\right]`,
    tex`\operatorname{Var}(\int_0^1 e^{s - 1}\,dW_s)`,
    tex`E[e^{-H} 1_{\{H \le 1\}}]`,
  ])("%s", (latex) => compareWithSimulation(directives, latex, latex, 48));

  it.each([
    [tex`E[e^{-2H}]`, tex`E[e^{-2H} 1_{\{H \le 3\}}]`],
    [tex`P(H < L)`, tex`P(H < L, H \le 4)`],
    [tex`E[\min(H, L)]`, tex`E[\min(H, L, 4)]`],
    [tex`P(\max_{s \ge 0} (W_s - s) > 0.4)`, tex`P(\max_{0 \le s \le 8} (W_s - s) > 0.4)`],
  ])("%s, up to a far horizon", (exact, simulated) => compareWithSimulation(directives, exact, simulated, 96));
});

describe("the families of laws", () => {
  const PARAMETERS: Record<string, string> = {
    normal: "0.5, 2",
    lognormal: "0.2, 0.3",
    uniform: "0.5, 3",
    exponential: "0.7",
    gamma: "2.5, 1.5",
    chisquared: "3",
    beta: "2, 1.5",
    laplace: "1, 0.7",
    cauchy: "1, 0.5",
    student: "5",
    weibull: "1.5, 2",
    pareto: "0.5, 3",
    bernoulli: "0.3",
    binomial: "14, 0.2",
    poisson: "1.8",
    geometric: "0.4",
    negativebinomial: "2, 0.6",
  };
  const HEAVY = ["cauchy", "student", "pareto"];

  it.each([...FAMILIES.keys()].filter((family) => family !== "point"))("%s", (family) => {
    const directives = [tex`assume X \sim \mathrm{${family}}(${PARAMETERS[family]})`];
    compareWithSimulation(directives, tex`E[1_{\{X > 0.6\}}/(1 + X^2)]`);
    if (!HEAVY.includes(family)) compareWithSimulation(directives, tex`E[X^2 + X]`);
  });
});
