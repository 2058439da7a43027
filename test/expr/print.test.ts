import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { call, compare, ifElse, indicator, MINUS_ONE, num, PI, sym } from "../../src/expr/build.js";
import { toLatex } from "../../src/expr/print.js";
import { compile } from "../../src/numeric/index.js";
import { contextOf, parseExpression, parseSide } from "../../src/parse/index.js";

const tex = String.raw;
const NAMES = ["x", "k", tex`\sigma_K`, tex`\hat{a}`, "X^*", "x'"];
const context = contextOf([`assume ${NAMES.join(", ")} \\in \\mathbb{R}`]);

const { expression } = fc.letrec((tie) => {
  const inner = tie("expression");
  const several = fc.array(inner, { minLength: 2, maxLength: 3 });
  const condition = fc.tuple(inner, fc.constantFrom("<", ">=", "!="), inner).map(([a, op, b]) => compare(a, op, b));
  const unary = fc.constantFrom("exp", "ln", "sin", "abs", "Phi", "erf", "positivePart", "factorial", "floor");
  const leaf = fc.oneof(
    fc.constantFrom(...NAMES.map(sym), PI),
    fc.tuple(fc.integer({ min: -12, max: 12 }), fc.constantFrom(1, 1, 2, 3)).map(([n, d]) => num(n, d)),
    fc.constant({ ...num(5, 4), decimals: 2 }),
  );
  return {
    expression: fc.oneof(
      { maxDepth: 4, depthSize: "medium" },
      leaf,
      several.map((terms) => ({ kind: "add", terms })),
      several.map((factors) => ({ kind: "mul", factors })),
      fc
        .tuple(inner, fc.oneof(leaf, fc.constant(MINUS_ONE), inner))
        // A negative numeral to a real power has no value, and the parser refuses it.
        .filter(([base, exponent]) => !(base.kind === "num" && base.n < 0n && exponent.kind !== "num"))
        .map(([base, exponent]) => ({ kind: "pow", base, exponent })),
      fc.tuple(unary, inner).map(([name, arg]) => call(name, arg)),
      several.map((args) => call("max", ...args)),
      condition.map(indicator),
      fc.tuple(condition, inner, inner).map((parts) => ifElse(...parts)),
      fc
        .tuple(fc.constantFrom("sum", "product"), inner)
        .map(([kind, body]) => ({ kind, variable: "k", body, lower: num(1), upper: num(3) })),
      inner.map((body) => ({ kind: "bar", variable: "x", body, lower: num(1), upper: num(2) })),
    ),
  };
});

describe("printing and parsing", () => {
  it("round-trip in value", () => {
    const point = [0.73, 1.37, 2.11, 0.41, 1.93, 0.29];
    let compared = 0;
    const keepsValue = (e) => {
      const side = parseSide(toLatex(e), context);
      const [before, after] = [e, side.readings[0].expr].map((one) => compile(one, NAMES)(...point));
      expect(side.doubt).toBeUndefined();
      if (!(Math.abs(before) < 1e6)) return;
      compared++;
      expect(Math.abs(after - before)).toBeLessThanOrEqual(1e-7 * (1 + Math.abs(before)));
    };
    fc.assert(fc.property(expression, keepsValue), { seed: 7, numRuns: 300 });
    expect(compared).toBeGreaterThan(150);
  });

  it.each([
    tex`\int_0^\infty \int_{-\infty}^x x y \, dy \, dx + \int x \, dx`,
    tex`\left(\lim_{x \uparrow 0} x\right) y`,
    tex`\frac{\partial}{\partial x}[f(x) x] + f''(0)`,
    tex`\mathbb{E}^{Q}[W_T \mid W_s > 0, \mathcal{F}_u]`,
    tex`\operatorname{Cov}[W_s, W_t] + \frac{dQ}{dP}`,
    tex`\int_0^T W_t \, dW_t + \mathrm{d}[t W_t]`,
    tex`\inf\{s : W_s = m\} + \max_{0 \le s \le t} W_s`,
    tex`(W_s > 1 \text{ for some } 0 \le s \le t) \text{ or } W_t \in dx \text{ and } n \in \mathbb{Z}`,
    tex`\begin{pmatrix} a & b \\ c & 0.50 \end{pmatrix}^\top`,
  ])("round-trip in text: %s", (latex) => {
    const scope = contextOf(["brownian W under P", "measure Q from P by 1", "function f"]);
    const printed = toLatex(parseExpression(latex, scope));
    expect(printed.replace(/\\left|\\right/g, "")).toBe(latex.replace(/\\left|\\right/g, ""));
  });
});
