import { describe } from "vitest";
import { tex, verdicts } from "../steps.js";

describe("a part that lowering cancels", () => {
  verdicts([tex`brownian W, B under \mathbb{P}`, tex`assume -1 < \rho < 1`], {
    proves: [tex`\operatorname{Var}(\rho W_1 + \sqrt{1 - \rho^2} B_1) = 1`],
    refutes: [tex`\operatorname{Var}(\sqrt{\rho^2 - 1} B_1) = \rho^2 - 1`, tex`E[\ln(\rho) W_1] = 0`],
  });
});

describe("a density at a point that is not always defined", () => {
  verdicts(
    [
      tex`brownian W, B under P`,
      tex`assume t > 0`,
      tex`let M_t = \max_{0 \le s \le t} W_s`,
      tex`let m_t = \min_{0 \le s \le t} W_s`,
      tex`density f(x) of M_1 under P`,
    ],
    {
      declines: [tex`f(\sqrt{x}) = 2 e^{-x/2}/\sqrt{2\pi}`],
      proves: [tex`f(\sqrt{x}) = 2 e^{-(\sqrt{x})^2/2}/\sqrt{2\pi}`],
    },
  );
});
