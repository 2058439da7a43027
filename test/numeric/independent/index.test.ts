import { afterEach, expect, test, vi } from "vitest";
import { Budget } from "../../../src/expr/limits.js";
import { Emitter } from "../../../src/numeric/evaluate/emitter.js";
import { totalOf } from "../../../src/numeric/independent/binders.js";
import { Environment } from "../../../src/numeric/independent/mathjs.js";
import { testProblem } from "../../../src/numeric/index.js";
import { parseExpression } from "../../../src/parse/index.js";

const tex = String.raw;

function byMathjs(latex) {
  const environment = new Environment((e) => totalOf(e, environment).value, new Budget(1e6, "evaluations"));
  return environment.value(parseExpression(latex));
}

const statusOf = (lhs, rhs) =>
  testProblem({ lhs: parseExpression(lhs), relation: "=", rhs: parseExpression(rhs), facts: [] }, { seed: 1 }).status;

afterEach(() => vi.restoreAllMocks());

test.each([
  [tex`\int_0^1 \frac{dy}{\sqrt{y}}`, 2],
  [tex`\int_{-\infty}^\infty e^{-(y-1)^2}\,dy`, Math.sqrt(Math.PI)],
  [tex`\int_3^0 |y - 1|\,dy`, -2.5],
  [tex`\int_0^\infty \int_0^y e^{-y}\,dz\,dy`, 1],
  [tex`\int_{-8}^0 y^{1/3}\,dy`, -12],
  [tex`\sum_{k=0}^\infty \frac{\binom{k+1}{k}}{2^k}`, 4],
])("mathjs computes %s", (latex, value) => {
  expect(byMathjs(latex)).toBeCloseTo(value, 5);
});

test.each([tex`\int_0^1 \frac{dy}{y}`, tex`\int_1^\infty \frac{dy}{y}`, tex`\sum_{k=1}^\infty \frac1k`])(
  "it gives no value to %s",
  (latex) => {
    expect(() => byMathjs(latex)).toThrow("did not converge");
  },
);

test.each([
  [tex`\int_0^2 e^{y}\,dy`, "e^2 - 1"],
  [tex`\sum_{k=1}^\infty \frac{e^{1/k} - e^{1/(k+1)}}{1}`, "e - 1"],
  [tex`\lim_{y \to 0} \frac{e^{y}}{1 + y}`, "1"],
])("a fault in the compiled code cannot refute %s", (lhs, rhs) => {
  expect([statusOf(lhs, rhs), statusOf(lhs, `${rhs} + 1`)]).toEqual(["agrees", "differs"]);
  const { exponential } = Emitter.prototype;
  vi.spyOn(Emitter.prototype, "exponential").mockImplementation(function (x) {
    const value = exponential.call(this, x);
    return x.scope.parent ? this.add(value, value) : value;
  });
  expect(statusOf(lhs, rhs)).toBe("undecided");
});
