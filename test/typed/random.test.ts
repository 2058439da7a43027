import { describe } from "vitest";
import { cases } from "../soundness/cases.js";
import { under } from "./under.js";

const tex = String.raw;

describe("any joint law", () =>
  under("random U, V, W")`
    proved  | \operatorname{Cov}(U + V, U - V) = \operatorname{Var}(U) - \operatorname{Var}(V)
    refuted | E[UV] = E[U]E[V]
    passes  | E[E[U \mid V, W] \mid V] = E[U \mid V]
    refuted | E[E[U \mid V] \mid W] = E[U \mid W]
    refuted | P(U > 40) + P(U < 40) = 1
    refuted | E[U^2] \le 50 E[|U|]^2
    false   | E[U \mid \cos U] = U
    passes  | E[U] = \sum_v E[U \mid V = v] P(V = v)
    passes  | I(U; V) = H(V) - H(V \mid U)
    refuted | H(U, V) = H(U) + H(V)
    proved  | p(u \mid v, w) p(v \mid w) = p(u, v \mid w)
    refuted | p(u \mid v, w) p(v) = p(u, v \mid w)
  `);

describe("dependence", () =>
  cases`
    proved  | random U, V; assume U, V \text{ independent} | E[U^2 e^V] = E[U^2] E[e^V]
    refuted | random U, V, W; assume U, V \text{ independent} | E[UV \mid W] = E[U \mid W] E[V \mid W]
    false   | random U, V, W; assume U, V \text{ independent}; assume U, W \text{ independent} | E[UVW] = E[U] E[VW]
    false   | random V; assume U \sim \mathrm{Exp}(1) | E[UV] = U E[V]
    refuted | random U, V; assume \operatorname{Cov}(U, V) = 0 | E[U V^2] = E[U] E[V^2]
    passes  | random U, V; assume E[V \mid U] = 0 | E[U^2 V] = 0
    proved  | random U_i; assume U_i \text{ i.i.d.}, n \in \mathbb{N} | \operatorname{Var}(\sum_{i=1}^n U_i) = n \operatorname{Var}(U_1)
    refuted | random U_i; assume U_i \text{ independent} | \operatorname{Var}(\sum_{i=1}^n U_i) = n \operatorname{Var}(U_1)
  `);

describe("random vectors", () =>
  under(tex`assume m, c \in \mathbb{R}^k, C \in \mathbb{R}^{k \times k}`, tex`assume v \sim N(m, C)`)`
    passes  | E[v^T v] = m^T m + \operatorname{tr} C
    refuted | \operatorname{Var}(c^T v) = c^T C^{-1} c
    passes  | E[e^{c^T v}] = \exp(c^T m + c^T C c / 2)
    true    | E[(c^T (v - m))^6] = 15 (c^T C c)^3
  `);

describe("undeclared things", () =>
  cases`
    proved  |  | \operatorname{Var}(3 - X) = E[X^2] - E[X]^2
    false   |  | E[X^2] = E[X]^2
    true    |  | E[XY] = E[X] E[Y]
    passes  |  | p(b) = \int p(b \mid a) p(a) \, da
    refuted |  | p(a \mid b) = p(b \mid a) p(b) / p(a)
    passes  |  | D_{KL}(q \| p) = H(q, p) - H(q)
    proved  |  | P(C \cap D^c) = P(C) - P(C \cap D)
  `);
