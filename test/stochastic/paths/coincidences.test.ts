import { describe } from "vitest";
import { tex, verdicts } from "../steps.js";

describe("integrands that are spelled apart", () => {
  verdicts([tex`brownian W, B under P`, tex`assume t > 0`], {
    passes: [
      tex`\int_0^t e^{s}\,dW_s + \int_0^t e^{-s}\,dW_s = 2\int_0^t \cosh s\,dW_s`,
      tex`\int_0^t \sqrt{4s}\,dW_s = 2\int_0^t \sqrt{s}\,dW_s`,
      tex`\int_0^t e^{s^2}e^{-s^2}\,dW_s = W_t`,
    ],
    refutes: [tex`\int_0^t \sqrt{s}\,dW_s = \int_0^t s\,dW_s`],
  });
});

describe("times that are equal on a region", () => {
  verdicts(
    [tex`brownian W, B under P`, tex`assume t > 0`, tex`assume s > 0`, tex`assume n \in \mathbb{N}, j \in \mathbb{N}`],
    {
      passes: [
        tex`W_{\min(s,t)} + W_{\max(s,t)} = W_s + W_t`,
        tex`W(\int_0^t 2u\,du) = W(t^2)`,
        tex`1_{\{n = j\}}(W_n - W_j) = 0`,
        tex`E[W_{\min(s,t)} W_s] = \min(s,t)`,
        tex`E[W_n W_j] = \min(n, j)`,
      ],
      refutes: [
        tex`W(\ln(1+t)) = W_t`,
        tex`E[W_{\min(s,t)} W_s] = t`,
        tex`E[W^2((t-1)^+)] = t - 1`,
        tex`P(W_n = W_j) = 0`,
      ],
      "does not refute": [tex`s = t \implies W_s = W_t`],
    },
  );
});
