import { describe } from "vitest";
import { cases } from "./cases.js";

describe("coefficients that vary with time", () => {
  cases`
    refuted | brownian B; dynamics dY_t = a_t\,dt + dB_t | Y_t = Y_0 + a_t t + B_t
    passes | brownian B; dynamics dY_t = a_t\,dt + dB_t | Y_t = Y_0 + \int_0^t a_s\,ds + B_t
    false | brownian B; assume b_t > 0; dynamics dY_t = b_t\,dB_t | E[(Y_t - Y_0)^2] = b_t^2 t
    false | brownian B | d(c_t B_t^2) = 2c_t B_t\,dB_t + c_t\,dt
    proved | brownian B; dynamics dY_t = a_t\,dt + b_t\,dB_t | d(Y_t^2) = (2a_t Y_t + b_t^2)\,dt + 2b_t Y_t\,dB_t
  `;
});

describe("assumptions that relate random variables", () => {
  cases`
    false | assume U \sim \mathrm{Exp}(1), V \sim \mathrm{Exp}(1); assume E[UV] = c | E[(U - V)^2] = 2
    true | assume U \sim U[0,1], V \sim U[0,1]; assume U < V | P(U < V) = 1
    proved | assume U \sim \mathrm{Exp}(1), V \sim \mathrm{Exp}(1); assume E[UV] = c | E[U^2] + E[V] = 3
    proved | assume U \sim \mathrm{Exp}(1), V \sim \mathrm{Exp}(1); assume \mathrm{Cov}(U, V) = 0 | E[UV] = 1
  `;
});

describe("the ends of the declared domain", () => {
  cases`
    refuted | brownian B; assume t \ge 0 | P(B_t < 0) = \frac12
    refuted | assume v \ge 0; assume Y \sim N(1, v) | P(Y \le 1) = \frac12
    refuted | assume 0 < q \le 1; assume G \sim \mathrm{Geom}(q) | E[G] > 1
    refuted | assume \lambda \ge 0; assume K \sim \mathrm{Poisson}(\lambda) | P(K = 0) < 1
    proved | brownian B; assume t \ge 0 | P(B_t \le y) = \Phi(y / \sqrt{t})
    proved | brownian B; assume 0 \le s \le t | E[B_s B_t] = s
    passes | assume 0 \le q \le 1; assume Y \sim \mathrm{Bern}(q) | P(Y = 1) = q
    false | assume y \in (0, \infty); assume K \sim \mathrm{Poisson}(1) | P(K = y) > 0
    false | brownian B | E[B_{\sqrt{y}}^4] = 3|y|
  `;
});

describe("means that do not exist", () => {
  cases`
    false | assume V \sim \mathrm{Pareto}(1, 1/2); assume Y \sim N(0, V) | E[Y] = 0
    false | assume V \sim U[0,1]; assume Y \sim N(2, 1/V^2) | E[Y] = 2
    false | assume Y \sim \mathrm{Cauchy}(0, 2) | E[Y \sin Y] = 2e^{-2}
    false | assume U \sim U[0,1], V \sim U[0,1] | E\left[\frac{U - V}{(U + V)^3}\right] = -\frac12
    passes | assume Y \sim \mathrm{Cauchy}(0, 2) | E[\cos Y] = e^{-2}
    proved | assume V \sim \mathrm{Pareto}(1, 4); assume Y \sim N(2, V) | E[Y] = 2
  `;
});

describe("the values that a process reaches", () => {
  cases`
    true | brownian B; assume 0 < p_0 < 1; dynamics dp_t = p_t(1 - p_t)\,dB_t | p_t < 1
    refuted | brownian B; assume 0 < p_0 < 1; dynamics dp_t = p_t(1 - p_t)\,dB_t | p_t < \frac12
    refuted | brownian B; assume 0 < p_0 < 1; dynamics dp_t = p_t(1 - p_t)\,dB_t | (dp_t)^2 = p_t(1 - p_t)\,dt
    proved | brownian B; dynamics dr_t = dt + 2\sqrt{r_t}\,dB_t | |r_t| = r_t
  `;
});

describe("singular points in Itô's rule", () => {
  cases`
    false | brownian B; assume t > 0 | \frac{1}{2 - B_t} = \frac12 + \int_0^t \frac{dB_s}{(2 - B_s)^2} + \int_0^t \frac{ds}{(2 - B_s)^3}
    false | brownian B | d(B_t^{1/3}) = \frac13 B_t^{-2/3}\,dB_t - \frac19 B_t^{-5/3}\,dt
    proved | brownian B; assume t > 0 | \arctan B_t = \int_0^t \frac{dB_s}{1 + B_s^2} - \int_0^t \frac{B_s}{(1 + B_s^2)^2}\,ds
  `;
});

describe("what a simulation can resolve", () => {
  cases`
    false | brownian B | E\left[e^{-\int_0^1 B_s^2\,ds}\right] = 0.679
  `;
});

describe("degenerate events and solutions", () => {
  cases`
    refuted | brownian B; assume t > 0, c \ge 0 | P(cB_t < 0) = \frac12
    proved | brownian B; assume t > 0, c > 0 | P(cB_t < 0) = \frac12
    false | assume Y \sim U[0, 1] | E[Y \mid Y > 2] = 0
    false | assume Y \sim U[0, 1] | P(Y < 0 \mid Y > c) = 0
    false | brownian B; dynamics dY_t = 2\sqrt{Y_t}\,dt; assume Y_0 = 0 | Y_t = 0
    false | brownian B; dynamics dY_t = Y_t^{1/3}\,dB_t; assume Y_0 = 0 | Y_t = 0
  `;
});

describe("ends, horizons and singular points", () => {
  cases`
    refuted | assume s \ge 0; assume Y \sim N(2, s^2) | P(Y < 2) = \frac12
    passes | assume Y \sim N(2, s^2) | P(Y < 2) = \frac12
    false | brownian B under P; measure Q from P by e^{-2B_1 - 2}; let \tau = \inf\{t : B_t = 1\} | Q(\tau < \infty) = e^{-4}
    false | brownian B | d\arccos(\cos B_t) = \frac{\sin B_t}{\sqrt{1 - \cos^2 B_t}}\,dB_t
    false | assume Y \sim N(60, 1) | E[1/Y] = 0.0167
  `;
});

describe("what a smooth path cannot show", () => {
  cases`
    true | brownian B | \int_0^2 \max(B_s, 0)\,ds > 0
  `;
});

describe("times that outrun a density", () => {
  cases`
    false | brownian B under P; measure Q from P by e^{-B_2 - 1} | \lim_{u \to \infty} E^Q[B_u]/u = -1
    proved | brownian B under P; measure Q from P by e^{-B_t - t/2} | \lim_{u \to \infty} E^Q[B_u]/u = -1
    false | brownian B under P; measure Q from P by e^{-B_2 - 1}; assume R \sim \mathrm{Exp}(3) | E^Q[B_R] = -\frac13
    proved | brownian B under P; measure Q from P by e^{-B_2 - 1}; assume R \sim U[0, 1] | E^Q[B_R] = -\frac12
  `;
});

describe("the root of a base that touches 0", () => {
  cases`
    false | brownian B | d\sqrt{1 + \sin B_t} = \frac{\cos B_t}{2\sqrt{1 + \sin B_t}}\,dB_t - \frac18 \sqrt{1 + \sin B_t}\,dt
    proved | brownian B | d\sqrt{3 + \sin B_t} = \frac{\cos B_t}{2\sqrt{3 + \sin B_t}}\,dB_t - \left(\frac{\sin B_t}{4\sqrt{3 + \sin B_t}} + \frac{\cos^2 B_t}{8(3 + \sin B_t)^{3/2}}\right)dt
  `;
});

describe("a counterexample with huge values", () => {
  cases`
    false | random Y | E[e^Y] \le e^{E[Y] + 50\operatorname{Var}(Y)}
  `;
});

describe("a scale that may be 0", () => {
  cases`
    false | assume Y \sim N(1, 4) | E[Y^2 \mid cY] = Y^2
    proved | assume c > 0; assume Y \sim N(1, 4) | E[Y^2 \mid cY] = Y^2
    false | brownian B | P(\min_{0 \le u \le 2} cB_u < 0) = 1
    proved | brownian B; assume c > 0 | P(\min_{0 \le u \le 2} cB_u < 0) = 1
  `;
});
