import { describe } from "vitest";
import { tex, verdicts } from "../steps.js";

describe("claims of a law", () => {
  verdicts(["brownian B under P", "poisson K with rate 3", "assume 0 < s < t"], {
    proves: [
      tex`2 B_s - B_t \sim N(0, t)`,
      tex`B_t \mid B_s = y \sim N(y, t - s)`,
      tex`K_t - K_s \sim \mathrm{Poisson}(3t - 3s)`,
      tex`\max_{0 \le u \le t} B_u \overset{d}{=} |B_t|`,
    ],
    // Each has the right mean and variance.
    refutes: [tex`B_t^2 \sim N(t, 2t^2)`, tex`K_t \sim N(3t, 3t)`],
  });

  verdicts(["brownian B under P", "assume t > 0", "measure Q from P by e^{B_t - t/2}"], {
    proves: [tex`B_t \sim N(t, t) \text{ under } Q`],
    refutes: [tex`B_t \sim N(0, t) \text{ under } Q`],
    declines: [tex`B_t \sim N(t, t)`],
  });
});

describe("characteristic functions", () => {
  const directives = [
    "brownian B under P",
    tex`assume V \sim \mathrm{Exp}(1)`,
    "imaginary i",
    "assume 0 < s < t",
    "let g(y) = E[e^{iyV}]",
  ];
  verdicts(directives, {
    passes: [tex`E[e^{iB_t} \mid \mathcal{F}_s] = e^{iB_s + (s - t)/2}`, "g(y) = 1/(1 - iy)"],
    refutes: ["g(y) = 1/(1 + iy)"],
    "does not pass": ["g(-2i) = -1", "E[e^{(2 + i)V}] = 1/(-1 - i)"],
  });
});

describe("a tree of independent steps", () => {
  const directives = [
    tex`assume 0 < p < 1, n \in \mathbb{N}`,
    tex`assume C_k \sim \mathrm{Bernoulli}(p)`,
    tex`let G_n = \prod_{k=1}^n (1 + C_k)`,
  ];
  verdicts(directives, {
    passes: [tex`E[G_{n+1} \mid \mathcal{F}_n] = (1 + p) G_n`],
    refutes: [tex`E[G_{n+1} \mid \mathcal{F}_n] = (2 - p) G_n`],
  });
});

describe("quantiles", () => {
  verdicts([tex`assume L \sim N(1, 4)`, tex`assume V \sim \mathrm{Exp}(2)`, "assume 0 < p < 1"], {
    passes: [
      tex`\inf\{y : P(L \le y) \ge p\} = 1 + 2\Phi^{-1}(p)`,
      tex`\inf\{y \in \mathbb{R} : P(V > y) \le p\} = -\ln(p)/2`,
    ],
    refutes: [tex`\inf\{y : P(L \le y) \ge p\} = 1 + 4\Phi^{-1}(p)`],
  });
});
