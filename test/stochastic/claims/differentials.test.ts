import { describe } from "vitest";
import { tex, verdicts } from "../steps.js";

describe("Itô's rule, for one driver", () => {
  const directives = [tex`brownian W under \mathbb{P}`, "assume T > 0, 0 < s < t"];

  verdicts(directives, {
    proves: [
      tex`d\left[e^{-rt}W_t^2\right] = e^{-rt}\left[(1 - rW_t^2)\,dt + 2W_t\,dW_t\right]`,
      "(dW_t)^2 = dt",
      tex`dW_t\,dt = 0`,
    ],
    refutes: [tex`d\left[e^{-rt}W_t^2\right] = e^{-rt}\left[(-rW_t^2)\,dt + 2W_t\,dW_t\right]`],
  });
});

describe("Itô's rule, for a geometric motion", () => {
  const directives = [
    tex`brownian W under \mathbb{Q}`,
    tex`assume T > 0, \sigma > 0, K > 0, S_0 > 0`,
    tex`let S_t = S_0 e^{(r - \sigma^2/2) t + \sigma W_t}`,
    tex`measure \mathbb{S} from \mathbb{Q} by e^{-rT} S_T/S_0`,
  ];

  verdicts(directives, {
    proves: [tex`dS_t = r S_t\,dt + \sigma S_t\,dW_t`],
  });
});

describe("Itô's rule, for two drivers", () => {
  const directives = [
    tex`brownian B_1, B_2 under \mathbb{P}`,
    tex`assume T > 0, \sigma_1 > 0, \sigma_2 > 0, -1 < \rho < 1, x > 0, y > 0`,
    tex`let X_t = x e^{\sigma_1 B_1(t) - \sigma_1^2 t/2}`,
    tex`let Y_t = y e^{\sigma_2 (\rho B_1(t) + \sqrt{1-\rho^2} B_2(t)) - \sigma_2^2 t/2}`,
  ];

  verdicts(directives, {
    proves: [tex`dX_t\,dY_t = \rho\sigma_1\sigma_2 X_t Y_t\,dt`],
  });
});

describe("ordinary differentials", () => {
  const directives = ["let u = x^2"];

  verdicts(directives, {
    proves: [tex`du = 2x\,dx`, tex`d(xy) = x\,dy + y\,dx`],
    refutes: [tex`du = x\,dx`],
    declines: [tex`dz = 2x\,dx`],
  });
});

describe("Itô's rule, for functions and integrals", () => {
  const directives = [
    tex`brownian W under \mathbb{P}`,
    tex`assume T > 0, 0 < s < t, a > 0, \mu > 0, \sigma > 0, r > 0, 0 < S_0 < H, n \in \mathbb{N}, n \ge 1, K > 0`,
    tex`let S_t = S_0 e^{(r - \sigma^2/2) t + \sigma W_t}`,
    "function b",
  ];

  verdicts(directives, {
    proves: [
      tex`d(b(W_t)) = b'(W_t)\,dW_t + \frac12 b''(W_t)\,dt`,
      tex`d\left(\int_0^t S_u\,du\right) = S_t\,dt`,
      tex`d(t W_t) = W_t\,dt + t\,dW_t`,
    ],
  });
});

describe("a kink that is written as a root", () => {
  verdicts([tex`brownian W, B under P`, tex`assume t > 0`], {
    declines: [tex`d\sqrt{W_t^2} = \frac{W_t}{\sqrt{W_t^2}}dW_t`],
    passes: [
      tex`d\sqrt{W_t^2 + B_t^2} = \frac{W_t\,dW_t + B_t\,dB_t}{\sqrt{W_t^2+B_t^2}} + \frac{dt}{2\sqrt{W_t^2+B_t^2}}`,
    ],
  });
});

describe("a driver on another clock", () => {
  verdicts(["brownian W under P", "assume c > 0"], {
    proves: [
      tex`dW(t^2) \, dW(t^2) = 2t\,dt`,
      tex`d[W(ct)^2] = 2W(ct)\,dW(tc) + c\,dt`,
      tex`dW(2t) \, dW(t) = 0`,
      tex`dW(t + t) = dW(2t)`,
    ],
    refutes: [tex`dW(t^2) = dW(t)`, tex`d[W(2t)^2] = 2W(2t)\,dW(2t) + dt`],
    declines: [tex`dW(1/t) = dW(t)`],
  });
});
