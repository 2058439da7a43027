import { describe, expect, test } from "vitest";
import { checkTask } from "../../src/check/index.js";
import { evaluateNamed } from "../../src/check/value.js";
import { num } from "../../src/expr/build.js";
import { contextOf, parseExpression, parseTask } from "../../src/parse/index.js";

const tex = String.raw;
const check = (step, ...directives) => checkTask(parseTask(step, directives), { seed: 1 });

test("what the kernel cannot prove is tested", () => {
  const outcome = check(tex`\sum_{k=1}^\infty \frac{1}{k^2} = \frac{\pi^2}{6}`);
  expect(outcome.verdict).toBe("tested");
  expect(outcome.samples[0].lhs).toBeCloseTo(1.6449340668, 9);
});

test("a small term inside an integral is not lost to quadrature", () => {
  expect(check(tex`\int_0^T (e^x + 10^{-20}) dx = e^T - 1`, "assume T > 0").verdict).toBe("refuted");
  expect(["refuted", "unchecked"]).toContain(
    check(tex`\int_0^1 (e^{x^2} + 10^{-20}) dx = \int_0^1 e^{x^2} dx`).verdict,
  );
});

test("a case split on a nested integral ends", () => {
  const nested = tex`\int_0^1 f(x) \left(\int_0^1 f(y) dy - a\right) dx`;
  expect(["proved", "tested"]).toContain(check(`(${nested})^+ - (-${nested})^+ = ${nested}`, "function f").verdict);
});

test("a step holds if one reading does, and the outcome says which", () => {
  const outcomes = [tex`\frac{x}{2}`, tex`\frac{1}{2x}`].map((rhs) => check(`1/2x = ${rhs}`));
  expect(outcomes.map(({ verdict }) => verdict)).toEqual(["proved", "proved"]);
  expect(outcomes[0].reading.lhs).not.toBe(outcomes[1].reading.lhs);
  expect(check("1/2x = x").verdict).toBe("refuted");
});

test.each([
  ["x = 5", "assume x > 1, x < 0"],
  ["x = 5", "assume x^2 < 0"],
  ["x = 1", "assume x = 1, x = 2"],
  ["1 = 2", "assume y > 1, y < 0"],
  [tex`\sqrt{-1 - x^2} = \sqrt{-1 - x^2}`, "assume x > 0"],
])("%s does not pass under %s, where no point exists", (step, directive) => {
  expect(["unchecked", "refuted"]).toContain(check(step, directive).verdict);
});

test.each([
  ["f(0) > 5", "assume f(0) > 1, f(0) < 0"],
  ["f(0) = 1", "assume f(0) = 1, f(0) = 2"],
  ["f(x) > 1", "assume f(x) > 1, f(y) < 0, x = y"],
  ["a < 0", tex`assume \int_0^1 a x^2 dx > 1, a < 0`],
])("%s is not proved from the contradiction %s", (step, directive) => {
  expect(check(step, "function f", directive).verdict).toBe("unchecked");
});

test("a consistent assumption about a function is used", () => {
  expect(check("f(0) > 0", "function f", "assume f(0) > 1").verdict).toBe("proved");
});

test.each([tex`\arctan x + \arctan(1/x) - \pi/2`, tex`\sqrt{3 + 2\sqrt2} - 1 - \sqrt2`])(
  "dividing by the hidden zero %s proves nothing",
  (zero) => {
    expect(["unchecked", "refuted"]).toContain(check(tex`\frac{${zero}}{${zero}} = 1`, "assume x > 0").verdict);
  },
);

test("contradictory assumptions are named, without the innocent ones", () => {
  const context = contextOf(["assume a < b, y > 0, b < c, c < a"]);
  expect(checkTask({ property: { kind: "consistent" }, context }, { seed: 1 })).toEqual({
    verdict: "refuted",
    reason: "the assumptions are contradictory: c < a cannot hold together with a < b and b < c",
  });
});

describe("evaluateNamed", () => {
  const context = contextOf(["assume T > 0", "let s = 2", tex`let v = \int_0^T s t \, dt`]);
  const valueAt = (values) => evaluateNamed(parseExpression("v", context), context, new Map(Object.entries(values)));

  test("a given value replaces a definition", () => {
    expect(valueAt({ T: num(3) }).value).toBeCloseTo(9, 10);
    expect(valueAt({ T: num(3), s: num(4), q: num(1) })).toMatchObject({
      value: expect.closeTo(18, 10),
      unused: ["q"],
    });
  });

  test("a missing value and a broken assumption are errors", () => {
    expect(() => valueAt({})).toThrow("no value is given for T");
    expect(() => valueAt({ T: num(-1) })).toThrow("these values break the assumption T > 0");
  });
});

test.each([
  [String.raw`\int |x|\,dx = \frac{x^2}{2}\operatorname{sgn} x + C`, [], "tested"],
  [String.raw`\int 1\,dx = x + \operatorname{sgn}(x - 3)`, [], "unchecked"],
  [String.raw`\int 1\,dx = x + \operatorname{sgn}(x - 3)`, ["assume x < 2"], "tested"],
  [
    String.raw`\int_0^{2\pi} \cos((n - 5m)x)\,dx = 0`,
    [String.raw`assume n \in \mathbb{N}, m \in \mathbb{N}`],
    "refuted",
  ],
])("testing finds what happens at one place: %s under %j is %s", (step, directives, verdict) => {
  expect(checkTask(parseTask(step, directives), { seed: 1 }).verdict).toBe(verdict);
});
