import { describe } from "vitest";
import { tex, verdicts } from "../steps.js";

describe("an operand with no value on some outcomes", () => {
  verdicts(
    [
      tex`brownian W, B under P`,
      tex`assume t > 0`,
      tex`assume X \sim N(0,1), Y \sim N(0,1), U \sim U[0,1], Z \sim \mathrm{Exp}(1), C \sim \mathrm{Cauchy}(0,1)`,
      tex`assume K \sim \mathrm{Poisson}(1), I \sim \mathrm{Bernoulli}(1/2)`,
    ],
    {
      refutes: [
        tex`E[0 \cdot \sqrt{W_t}] = 0`,
        tex`P(\sqrt{W_t} \ge 0) = 1`,
        tex`P(\sqrt{a + U} \ge 0) = 1`,
        tex`E[K/K] = 1`,
      ],
      passes: [
        tex`E[\sqrt{W_t}^2 | W_t > 0] = \sqrt{2t/\pi}`,
        tex`E[\frac{K}{K} | K > 0] = 1`,
        tex`E[X^+ \ln X] = \int_0^\infty x \ln x\, e^{-x^2/2}/\sqrt{2\pi}\,dx`,
      ],
    },
  );
});

describe("a factor with no mean, beside one with mean 0", () => {
  verdicts(
    [
      tex`brownian W, B under P`,
      tex`assume t > 0`,
      tex`assume X \sim N(0,1), Y \sim N(0,1), U \sim U[0,1], Z \sim \mathrm{Exp}(1), C \sim \mathrm{Cauchy}(0,1)`,
      tex`assume K \sim \mathrm{Poisson}(1), I \sim \mathrm{Bernoulli}(1/2)`,
    ],
    {
      "does not pass": [
        tex`E[XC] = 0`,
        tex`\operatorname{Cov}(X, C) = 0`,
        tex`E[(U - 1/2) C] = 0`,
        tex`E[X/U] = 0`,
        tex`E[X/Y] = 0`,
        tex`E[W_t C + 1_{\{C > 0\}}] = 1/2`,
        tex`E[W_t e^{B_t^2}] = 0`,
        tex`E[e^{2Z} W_Z] = 0`,
        tex`E[W_Z / Z^2] = 0`,
      ],
      proves: [tex`E[XZ^2] = 0`, tex`E[X \arctan C] = 0`, tex`E[W_t / (1 + B_t^2)] = 0`, tex`E[\sinh W_Z] = 0`],
      "does not refute": [tex`E[X (1 - \cos U)/U^2] = 0`],
    },
  );
});

describe("a random integral that may not exist", () => {
  verdicts([tex`brownian W, B under P`, tex`assume t > 0`], {
    declines: [
      tex`E[\int_0^t \frac{1}{s}\,dW_s] = 0`,
      tex`E[\int_0^t \frac{1}{t - s}\,dW_s] = 0`,
      tex`E[\int_0^t W_s / s^2\,ds] = 0`,
      tex`E[\int_0^\infty W_s\,ds] = 0`,
      tex`E[\int_0^\infty e^{-W_s}\,dW_s] = 0`,
      tex`E[\sum_{k=1}^\infty W_k] = 0`,
      tex`E[\int_0^t W_t^2 \sin W_s\,dW_s] = 0`,
    ],
    proves: [
      tex`E[\int_0^t s^{-1/4}\,dW_s] = 0`,
      tex`E[\int_0^\infty e^{-s} W_s\,ds] = 0`,
      tex`E[\sum_{k=1}^\infty 2^{-k} W_k] = 0`,
    ],
  });
});

describe("a law whose random parameter may be out of range", () => {
  verdicts([tex`assume Y \sim N(0,1), X \sim N(0, Y)`], {
    declines: [tex`E[X^2] = 0`],
  });
});

describe("a level that may never be reached", () => {
  verdicts(
    [tex`brownian W, B under P`, tex`assume t > 0`, tex`let X_t = W_t + \mu t`, tex`let \rho = \inf\{s : X_s = 1\}`],
    {
      declines: [tex`E[X_\rho] = 1`],
    },
  );
});

describe("a variable that is centred on one with no mean", () => {
  verdicts([tex`assume C \sim \mathrm{Cauchy}(0,1), X \sim N(C, 1)`], {
    proves: [tex`E[X - C] = 0`, tex`E[(X - C)^2] = 1`],
  });
});
