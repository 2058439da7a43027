import { describe, expect, it } from "vitest";
import { checkTask } from "../../../src/check/index.js";
import { applyDirective } from "../../../src/parse/directives/directive.js";
import { contextOf } from "../../../src/parse/index.js";
import { tex, verdicts } from "../steps.js";

describe("Itô's rule with jumps", () => {
  const directives = [
    "brownian B under P",
    tex`poisson K with rate \nu`,
    "assume t > 0, X_0 > 0, j > 0",
    tex`dynamics dX_t / X_{t-} = dB_t + j dK_t`,
  ];
  verdicts(directives, {
    proves: [
      tex`2\int_0^t K_{u-} dK_u = K_t^2 - K_t`,
      tex`2\int_0^t K_u dK_u = K_t^2 + K_t`,
      tex`d\ln X_t = dB_t - dt/2 + \ln(1 + j) dK_t`,
      tex`[K + B]_t - \langle K + B \rangle_t = K_t - \nu t`,
      tex`\Delta X_t = j X_{t-} \Delta K_t`,
      tex`K_t^3 = \sum_{0 < u \le t} (K_u^3 - K_{u-}^3)`,
      tex`E[dK_t] = \nu dt`,
    ],
    refutes: [tex`d\ln X_t = dB_t - dt/2 + j dK_t`, "d(K_t^2) = 2 K_{t-} dK_t"],
    declines: ["d(K_t^2) = (2 K_t + 1) dK_t", "K_t = K_{t-} + 1", "E[B_t e^{K_t^2}] = 0"],
  });
});

describe("the marks of the jumps", () => {
  const directives = [
    "poisson K, L with rate 2",
    tex`assume U_k \sim N(1, 1)`,
    "assume 0 < s < t",
    tex`let C_t = \sum_{k=1}^{K_t} U_k`,
  ];
  verdicts(directives, {
    proves: [tex`E[C_t \mid \mathcal{F}_s] = C_s + 2(t - s)`, "dC_t = U_{K_t} dK_t"],
    declines: [
      tex`\operatorname{Cov}(C_t, U_1) = 0`,
      tex`\operatorname{Cov}(C_t, \sum_{k=1}^{L_t} U_k) = 0`,
      tex`E[C_t \mid C_t = x] = x`,
    ],
  });
});

describe("marks with no stated law", () => {
  verdicts(["poisson K with rate 2", "random U_k", tex`assume U_k \text{ i.i.d.}`, "assume t > 0"], {
    passes: [tex`\operatorname{Var}(\sum_{k=1}^{K_t} U_k) = 2t E[U_1^2]`],
    refutes: [tex`\operatorname{Var}(\sum_{k=1}^{K_t} U_k) = 2t \operatorname{Var}(U_1)`],
    declines: [tex`E[\sum_{k=1}^{K_t} |U_k|] = 2t E[U_1]`],
  });
});

describe("what a directive claims under another measure", () => {
  const jumps = ["poisson K with rate 2", "assume T > 0", tex`measure Q from \mathbb{P} by e^{-4T} 3^{K_T}`];
  const drift = [
    "brownian B under P",
    "adapted G",
    "assume T > 0",
    tex`measure Q from P by \exp(\int_0^T G_u dB_u - \frac12\int_0^T G_u^2 du)`,
    tex`let V_t = B_t - \int_0^t G_u du`,
  ];
  it.each([
    [jumps, "poisson K with rate 6 under Q", "proved"],
    [jumps, "poisson K with rate 3 under Q", "refuted"],
    [drift, "brownian V under Q", "proved"],
    [drift, "brownian B under Q", "refuted"],
  ])("%#: %2$s", (before, directive, verdict) => {
    const { context, property } = applyDirective(directive, contextOf(before));
    const outcome = checkTask({ property: property!, context }, { seed: 1 });
    expect(outcome.verdict, outcome.reason).toBe(verdict);
  });
});

describe("directives for processes", () => {
  it.each([
    ["brownian W, Z with correlation 1.5", "between -1 and 1"],
    ["brownian U, V, W with correlation -0.6", "between -1/2 and 1"],
    ["brownian W with correlation 0.5", "needs two"],
    [tex`brownian W, Z with correlation \sin t`, "must be a constant"],
    ["poisson N", "with rate"],
    ["poisson N with rate -1", "must be positive"],
  ])("refuses %s", (directive, message) => {
    expect(() => contextOf([directive])).toThrow(message);
  });

  verdicts(["brownian A, B under P", "assume dA_t dB_t = c dt", "assume t > 0"], { proves: ["E[A_t B_t] = ct"] });
  verdicts(["brownian A, B, C under P with correlation c", "assume t > 0"], {
    proves: [tex`\langle A + B, C \rangle_t = 2ct`],
  });
});
