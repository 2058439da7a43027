import { describe } from "vitest";
import { tex, verdicts } from "../steps.js";

const ROOT = tex`dynamics dY_t = (c - k Y_t) dt + 2\sqrt{Y_t} dB_t`;

describe("a square-root process", () => {
  verdicts(["brownian B under P", "assume c > 0, k > 0, Y_0 > 0, 0 < s < t, q > 0", ROOT, "let m = 2(1 - e^{-kt})/k"], {
    proves: [
      tex`E[Y_t \mid \mathcal{F}_s] = c/k + (Y_s - c/k) e^{k(s - t)}`,
      tex`E[Y_t \mid Y_s = y] = c/k + (y - c/k) e^{k(s - t)}`,
      tex`E[dY_t \mid \mathcal{F}_t] = (c - k Y_t) dt`,
      tex`e^{kt} Y_t = Y_0 + c (e^{kt} - 1)/k + 2\int_0^t e^{ku} \sqrt{Y_u} dB_u`,
    ],
    passes: [tex`E[e^{-qY_t}] = (1 + qm)^{-c/2} \exp(-q Y_0 e^{-kt}/(1 + qm))`],
    refutes: [tex`E[Y_t \mid \mathcal{F}_s] = c/k + (Y_s - c/k) e^{-kt}`],
    // The formula goes on past the explosion of the mean.
    "does not pass": [tex`E[e^{qY_t}] = ((1 - qm)^2)^{-c/4} \exp(q Y_0 e^{-kt}/(1 - qm))`],
  });
});

describe("a start that is defined", () => {
  verdicts(["brownian B under P", "assume c > 0, k > 0, t > 0", "let Y_0 = c/k", ROOT], { proves: ["E[Y_t] = c/k"] });
});

describe("a drift that leaves the domain of the root", () => {
  verdicts(["brownian B under P", "assume c < 0, k > 0, Y_0 > 0, t > 0", ROOT], {
    declines: ["E[Y_t] = c/k + (Y_0 - c/k) e^{-kt}"],
  });
});

describe("local martingales that may be strict", () => {
  const directives = [
    "brownian B under P",
    "assume X_0 > 0, V_0 > 0, L_0 > 0, t > 0, 0 < p < 1",
    "dynamics dX_t = X_t^2 dB_t",
    "dynamics dV_t = e^{B_t} V_t dB_t",
    "dynamics dL_t = L_t^p dB_t",
  ];
  verdicts(directives, { declines: ["E[X_t] = X_0", "E[V_t] = V_0"], proves: ["E[L_t] = L_0"] });
});

describe("a change of drift reaches an unsolved SDE", () => {
  const directives = [
    "brownian B under P",
    "assume 0 < t < T, a > 0",
    "dynamics dX_t = dt + X_t dB_t",
    "measure Q from P by e^{a B_T - a^2 T/2}",
  ];
  verdicts(directives, { proves: ["E^Q[X_t] = X_0 e^{at} + (e^{at} - 1)/a"], refutes: ["E^Q[X_t] = X_0 + t"] });
});

describe("times that a density may not reach", () => {
  verdicts(["brownian B under P", "assume 0 < s < T, u > 0", "measure Q from P by e^{B_T - T/2}"], {
    proves: ["E^Q[B_s] = s"],
    declines: ["E^Q[B_u] = u", tex`E^Q[\int_0^{3T} B_v dv] = 9T^2/2`],
  });
});

describe("an arbitrary adapted process", () => {
  verdicts(["brownian B under P", "adapted G", "assume 0 < s < t", tex`let M_t = \int_0^t G_u dB_u`], {
    proves: [
      tex`E[M_s M_t] = E[\langle M \rangle_s]`,
      tex`E[e^{M_t - [M]_t/2} \mid \mathcal{F}_s] = e^{M_s - [M]_s/2}`,
      tex`E[E[G_t \mid \mathcal{F}_s]] = E[G_t]`,
      tex`M_t - M_s = \int_s^t G_u dB_u`,
    ],
    refutes: [tex`E[M_t^3] = 0`, tex`E[G_t \mid \mathcal{F}_s] = G_s`, "d(M_t^2) = 2 M_t dM_t + G_t dt"],
    declines: ["dG_t = 0", "P(G_t = 0) = 0", "G_{t-} = G_t"],
    "does not pass": [tex`E[\int_0^s G_t dB_u] = 0`],
  });
});

describe("an assumed differential equation", () => {
  const directives = [
    "brownian B under P",
    "function w(t, x), g(x)",
    "assume 0 < t < T",
    tex`assume w_t + \frac12 w_{xx} = c w`,
    "assume w(T, x) = g(x)",
  ];
  verdicts(directives, {
    proves: [tex`E[g(B_T) \mid \mathcal{F}_t] = e^{c(T - t)} w(t, B_t)`],
    "does not pass": [tex`E[w(T, B_T) \mid \mathcal{F}_t] = w(t, B_t)`],
  });
});
