import { describe } from "vitest";
import { tex, verdicts } from "../steps.js";

describe("a factor that is 0 with positive probability", () => {
  verdicts(
    [
      tex`assume X \sim N(0,1), Y \sim N(0,1), U \sim U[0,1], Z \sim \mathrm{Exp}(1), C \sim \mathrm{Cauchy}(0,1)`,
      tex`assume K \sim \mathrm{Poisson}(1), I \sim \mathrm{Bernoulli}(1/2)`,
      tex`assume n \in \mathbb{Z}`,
    ],
    {
      passes: [
        tex`P(IX \le 0) = 3/4`,
        tex`P(I(X+Y) \le 0) = 3/4`,
        tex`P(Ie^X \le 1) = 3/4`,
        tex`P(1_{\{U < 1/2\}} X \le 0) = 3/4`,
      ],
      "does not refute": [tex`P(KX = 0) = e^{-1}`],
      "does not pass": [
        tex`P(IX \le 0) = 1/2`,
        tex`P(nX \le 0) = 1/2`,
        tex`P(a^+ X \le 0) = 1/2`,
        tex`P(|a| X \le 0) = 1/2`,
      ],
      proves: [tex`P((2I-1)X \le a) = \Phi(a)`],
    },
  );
});
