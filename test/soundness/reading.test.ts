import { describe } from "vitest";
import { cases } from "./cases.js";

describe("names from a directive that could not be read", () => {
  cases`
    false | assume P, Q \in \mathfrak{su}(2) | PQ - QP = 0
    false | assume P, Q \in \mathfrak{su}(2); let R = PQ | R = QP
    false | assume P \in \mathfrak{su}(2), Q \in \mathfrak{su}(2 | PQ = QP
    false | asume u < 0 | \sqrt{u}^2 = u
    false | | UV = VU, \quad U, V \in SO(3)
    proved | assume P, Q \text{ anticommute} | (a + t)^2 = a^2 + 2at + t^2
    proved | assume P \in \mathfrak{su}(2); forget P | P + P = 2P
  `;
});

describe("names with a conventional meaning", () => {
  cases`
    true | | (3 + 4j)(3 - 4j) = 25
    true | let w = \sqrt{-4} | w^2 = -4
    true | assume w = a - ib | |w|^2 = a^2 + b^2
    refuted | | \sum_{k=1}^j k = j^2
    true | | \int_{-3}^3 \delta(t + 2) e^t\,dt = e^{-2}
    true | | \int_0^3 H(t - 2)\,dt = 1
    passes | | \int_0^\infty e^{-t}\ln t\,dt = -\gamma
    refuted | | \int_0^\infty e^{-t}\ln t\,dt = \gamma + 1
    refuted | | (\gamma + v)^2 = \gamma^2 + v^2
    false | | \mathcal{F}[t^2] = t\,\mathcal{F}[t]
    true | | \mathcal{L}^{-1}\{1/s^2\} = t
    true | | \sum_{k=0}^\infty L_k(y) z^k = \frac{e^{-yz/(1-z)}}{1-z}, \quad 0 < z < 1
    true | | U_2(y - 1) = 4(y - 1)^2 - 1
    proved | | \sum_{t=1}^3 C_t(1 + r)^{-t} = \frac{C_1}{1+r} + \frac{C_2}{(1+r)^2} + \frac{C_3}{(1+r)^3}
    true | | \frac{d}{dx} y^{(m-1)}(x) = y^{(m)}(x)
    false | | \operatorname{rank}(PQ) = \operatorname{rank}(QP)
  `;
});

describe("a range written as inequalities", () => {
  cases`
    refuted | assume y > 2 | \sum_{0 \le k < y} 2 = 2y
    refuted | assume n \in \mathbb{N} | \sum_{0 \le k \le n/3} 1 = \frac{n}{3} + 1
    passes | assume y > 2 | \sum_{0 \le k < y} 1 = \lceil y \rceil
    passes | | \sum_{0 \le k < n} (2k + 1) = n^2
  `;
});

describe("an integral over the plane", () => {
  cases`
    false | | \iint_{\mathbb{R}^2} x e^{-x^2} y^2\,dx\,dy = 0
    passes | | \iint_{\mathbb{R}^2} x e^{-x^2 - y^2}\,dx\,dy = 0
  `;
});

describe("notation that suggests a whole number", () => {
  cases`
    refuted | assume n \in \mathbb{N} | \sum_{k=1}^{n/3} 3 = n
    refuted | assume y \in (0, 2) | y! \ge 1
    false | assume y \in \mathbb{R} | (-1)^{4y} = 1
    proved | assume T > 0 | \sum_{t=1}^T 2 = 2T
  `;
});

describe("a comma between two bounds", () => {
  cases`
    proved | | |u| + |v| = u + v, \quad u \ge 1, \ 2 \le v
    proved | | |u| + |v| = u + v, \quad u \ge 0,0 \le v
  `;
});
