import { expect, test } from "vitest";
import { expand } from "../../src/context/expand.js";
import { sub } from "../../src/expr/build.js";
import { isZero } from "../../src/kernel/index.js";
import { contextOf, parseExpression } from "../../src/parse/index.js";
import { evaluateExactly } from "../../src/transforms/index.js";

const tex = String.raw;

test.each([
  ["a bound variable hides a definition", ["let x = 5"], tex`\int_0^1 x \, dx`, "1/2"],
  ["a bound variable binds inside definitions", ["let y = x^2"], tex`\int_0^1 y \, dx`, "1/3"],
  ["a definition keeps the meaning of a defined name", ["let x = 5", "let y = x"], tex`\int_0^1 y \, dx`, "5"],
  ["an argument is not captured", [tex`let f(t) = \int_0^1 t x \, dx`], "f(x)", "x/2"],
  ["a derivative in a defined variable follows the chain rule", ["let z = 2w", "let y = w^2"], tex`\frac{dy}{dz}`, "w"],
  ["a derivative in a defined variable inverts the definition", ["let z = (w - a)/b"], tex`\frac{dw}{dz}`, "b"],
  ["a function is differentiated before it is applied", ["let f(x) = x^3"], "f'(2x)", "12x^2"],
  ["matrices multiply out", [tex`let \mathbf{h} = (a, b)'`], tex`\mathbf{h}'\mathbf{h}`, "a^2 + b^2"],
])("%s", (_, directives, latex, expected) => {
  const context = contextOf(directives);
  const value = evaluateExactly(expand(parseExpression(latex, context), context), []);
  expect(isZero(sub(value, parseExpression(expected, contextOf([]))), [])).toBe(true);
});

test("definitions that double at each line are refused", () => {
  const doubling = Array.from({ length: 40 }, (_, i) => `let a_{${i + 1}} = a_{${i}} + a_{${i}}`);
  const context = contextOf(doubling);
  expect(() => expand(parseExpression("a_{40}", context), context)).toThrow("over the limit of 200000 nodes");
});
