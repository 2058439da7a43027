import { describe, expect, test } from "vitest";
import { audit, checkStep } from "../../src/index.js";
import { cases, outcomeOfRow } from "../soundness/cases.js";

describe("in a stated limit", () => {
  cases`
    proved  | assume t \to 0 | \sec t = 1 + \frac{t^2}{2} + \frac{5t^4}{24} + O(t^6)
    refuted | assume t \to 0 | \sec t = 1 + \frac{t^2}{2} + O(t^5)
    proved  | assume t \to 0 | (1 + t)^p = 1 + pt + o(t)
    proved  | assume t \to 0^+ | t^t = 1 + t\ln t + O(t^2\ln^2 t)
    refuted | assume t \to 0^+ | t^t = 1 + t\ln t + O(t^2)
    refuted | assume t \to 0 | \sqrt{t^2} \sim t
    proved  | assume t > 0, t \to 0 | \sqrt{t^2} \sim t
    proved  | assume u \to -\infty | \sqrt{u^2 + 1} \sim -u
    proved  | assume u \to 2 | \ln(u - 1) = u - 2 + O((u - 2)^2)
    proved  | assume m \in \mathbb{N}, m \to \infty | \binom{2m}{m} \sim \frac{4^m}{\sqrt{\pi m}}
    proved  | assume m \in \mathbb{N}, m \to \infty | \sum_{i=1}^m \frac1i = \ln m + \gamma + O(1/m)
    refuted | assume m \to \infty | m! = O(3^m)
    proved  | assume u \to \infty | \int_u^\infty e^{-t^2}\,dt \sim \frac{e^{-u^2}}{2u}
    proved  | assume u \to \infty | Y_0(u) = \sqrt{\frac{2}{\pi u}}\sin(u - \pi/4) + O(u^{-3/2})
    proved  | assume u \to 0^+ | K_0(u) = -\ln\frac u2 - \gamma + O(u)
    proved  | function g; assume h \to 0 | \int_{-h}^h g(t)\,dt = 2h\,g(0) + O(h^3)
    refuted | function g; assume h \to 0 | \int_{-h}^h g(t)\,dt = 2h\,g(0) + O(h^4)
    passes  | assume \epsilon \to 0 | \int_0^1 \frac{dt}{1 + \epsilon t} = 1 + O(\epsilon)
    proved  | | \sqrt{u^2 + u} \sim u \quad \text{as } u \to \infty
  `;
});

describe("remainders on both sides, and several symbols", () => {
  cases`
    proved  | assume t \to 0 | (2 + t + O(t^2))^2 = 4 + 4t + O(t^2)
    refuted | assume t \to 0 | O(t) - O(t) = o(t)
    false   | assume t \to 0 | t + O(t^2) = t
    false   | assume t \to 0; let y = t + O(t^2) | y = t
    passes  | assume h, k \to 0 | e^{h + k} = 1 + h + k + O(h^2 + k^2)
    refuted | assume h, k \to 0 | hk = O(h^2) + O(k^3)
  `;
});

describe("what must not pass", () => {
  cases`
    refuted | assume h \to 0 | \sqrt{c^2 + h^2} = |c| + O(h^2)
    false   | assume c \ge 0; assume h \to 0 | h^2 = O(ch)
    false   | assume u \to \infty | \cos u + 1/u \sim \cos u
    false   | assume m \in \mathbb{N}, m \to \infty | \sum_{i=0}^m i^{-3} = O(1)
    false   | assume m \to \infty | m^{\ln\ln m} = O(m^{12})
    false   | assume m \to \infty | (\ln m)^{\ln m} = O(m^9)
    false   | assume 0 \le u \le 1; assume h \to 0 | \arcsin(u - h^4) = \arcsin u + O(h^4)
    true    | assume m \in \mathbb{N}, m \to \infty | \sin(\pi m) = o(1)
  `;
});

describe("with no stated limit", () => {
  cases`
    proved  | | \frac{u}{u + 2} = 1 - \frac2u + O(u^{-2})
    refuted | | \ln(1 - u) = -u + \frac{u^2}{2} + O(u^3)
    false   | | \cos u - 1 = O(u^3)
    proved  | | \tanh u = u - \frac{u^3}{3} + \frac{2u^5}{15} - \dots
    refuted | | \tanh u = u - \frac{u^3}{3} + \frac{u^5}{15} - \dots
    proved  | function g | g(u) = g(c) + g'(c)(u - c) + \frac{g''(c)}{2}(u - c)^2 + \dots
    true    | | e^{u + v} = 1 + u + v + \dots
    refuted | | \frac{1}{1 + u} = 1 - u + u^2 - u^3 + \dots
  `;
});

test("a counterexample names the coefficient, and the fix mends it", () => {
  const step = "\\sinh t = t + \\frac{t^3}{3} + O(t^5)";
  const { counterexample } = outcomeOfRow(["assume t \\to 0"], step);
  expect(counterexample.note).toBe("the values are the coefficients of t^3 as t \\to 0");
  expect(checkStep(step, { given: ["assume t \\to 0"] }).fixes[0].rhs).toBe("t + \\frac{t^3}{6} + O(t^5)");
});

test("in notes, an O-term is checked, and a bare \\sim, which may be a rough size, is not refuted", () => {
  const verdicts = (step) => audit(`We have\n\n$$${step}$$\n`).steps.map(({ verdict }) => verdict);
  expect(verdicts("\\sinh t = t + \\frac{t^3}{6} + O(t^5)")).toEqual(["proved"]);
  expect(verdicts("5n^2 + 3n \\sim n^2")).not.toContain("refuted");
});
