import { describe, expect, it } from "vitest";
import { checkTask } from "../../src/check/index.js";
import { contextOf, parseSide, parseTask } from "../../src/parse/index.js";
import { applyChanges, editsOf } from "../../src/repair/edits/index.js";
import { findFixes } from "../../src/repair/fixes.js";

const tex = String.raw;
const options = { seed: 1 };

function fixesOf(task) {
  const outcome = checkTask(task, options);
  expect(outcome.verdict).toBe("refuted");
  return findFixes(task, outcome, options);
}

const written = ({ lhs, rhs }) => `${lhs} = ${rhs}`;
const TWO_MEASURES = [
  "brownian W under P",
  "assume T > 0",
  tex`measure \hat{P} from P by e^{W_T - T/2}`,
  tex`measure \tilde{P} from P by e^{-W_T - T/2}`,
];

describe("the first fix", () => {
  it.each([
    ["a sign", "(a - b)^2 = a^2 + 2ab + b^2", "(a - b)^2 = a^2 - 2ab + b^2"],
    ["a numeral", tex`\frac{1}{7} + \frac{1}{11} = \frac{81}{77}`, tex`\frac{1}{7} + \frac{1}{11} = \frac{18}{77}`],
    ["a rounded value", "e^2 = 7.839", "e^2 = 7.389"],
    ["a symbol", "a(x + y^2) = ax + ax^2", "a(x + y^2) = ax + ay^2"],
    ["an index", "2(x_1 + x_2) - x_1 = x_1 + 2x_1", "2(x_1 + x_2) - x_1 = x_1 + 2x_2"],
    ["an exponent", tex`\frac{d}{dx} \tan x = \sec x`, tex`\frac{d}{dx} \tan x = \sec^2 x`],
    ["a function", tex`\frac{d}{dx} e^{\sin x} = e^{\sin x} \sin x`, tex`\frac{d}{dx} e^{\sin x} = e^{\sin x} \cos x`],
    [
      "a limit",
      tex`\frac{1}{1-q} = \sum_{k=1}^\infty q^k`,
      tex`\frac{1}{1-q} = \sum_{k=0}^\infty q^k`,
      "assume 0 < q < 1",
    ],
    ["a bracket", "(a - c) - b = a - b + c", "(a - c) - b = a - b - c"],
    ["a missing factor", tex`\frac{d}{dx} e^{kx} = e^{kx}`, tex`\frac{d}{dx} e^{kx} = k e^{kx}`],
    ["an extra factor", "(2a)^2 + b = 4a^2 + b c", "(2a)^2 + b = 4a^2 + b"],
    ["swapped arguments", "2(a - 3b) = 2f(b, a)", "2(a - 3b) = 2f(a, b)", "let f(x, y) = x - 3y"],
    [
      "a missing divisor",
      tex`P(W_T \le x - m) = \Phi\left(x - m\right)`,
      tex`P(W_T \le x - m) = \Phi\left(\frac{x - m}{\sqrt{T}}\right)`,
      "brownian W under P",
      "assume T > 0",
    ],
    ["a measure", tex`T + T^2 = \tilde{E}[W_T (1 + T)]`, tex`T + T^2 = \hat{E}[W_T (1 + T)]`, ...TWO_MEASURES],
  ])("mends %s", (_, step, corrected, ...directives) => {
    const task = parseTask(step, directives);
    const [fix] = fixesOf(task);
    expect(written(fix)).toBe(corrected);
    expect(applyChanges(task.rhs.latex, fix.edits)).toBe(fix.rhs);
  });

  it("is the one that also fits the line before", () => {
    const task = parseTask("2(a - b) = 2a + 2b");
    expect(written(fixesOf(task)[0])).toBe("2(a - b) = 2a - 2b");
    expect(written(fixesOf({ ...task, earlier: parseSide("a + b + a + b") })[0])).toBe("2(a + b) = 2a + 2b");
  });
});

describe("no fix", () => {
  it.each([
    ["copies one side to the other", "x = y"],
    ["is offered for two unrelated sides", tex`\sin x = a b^2 + \ln c`, "assume c > 0"],
  ])("%s", (_, step, ...directives) => expect(fixesOf(parseTask(step, directives))).toEqual([]));

  it("makes both sides 0", () => {
    expect(fixesOf(parseTask("x^2 - x x = y + y")).map(written)).not.toContain("x^2 - x x = y - y");
  });
});

describe("a fix is something that a person would write", () => {
  it.each([
    [tex`\ln \sqrt{n^2} = \frac{\ln n}{2}`, tex`\ln n`, "assume n > 0"],
    [tex`3(a + b) - 2(a + b) + c = c - \frac{-a - b}{2}`, "c - (-a - b)"],
    [tex`\frac{d}{dx} x^2 = 2x^3`, "2x"],
    [tex`2u - 1 = \tfrac{1}{2} \left(u - \tfrac{1}{2}\right)`, tex`2 \left(u - \tfrac{1}{2}\right)`],
    ["0.25 + 0.35 = 0.7", "0.6"],
    [tex`\lim_{x \to 1^-} \lfloor x \rfloor = 1`, "0"],
    [tex`\int_2^3 x^2 \, dx = 6`, tex`\frac{19}{3}`],
  ])("%s gets %s", (step, rhs, ...directives) => expect(fixesOf(parseTask(step, directives))[0].rhs).toBe(rhs));

  it.each([
    ["5x - 2 = 7x - 2", /^(\S+) - 2 = \1 - 2$/],
    ["A^2_k = A^3_k", /^(\S+) = \1$/],
    [tex`\int_2^3 a x^2 \, dx = a`, /19/],
    ["y^2 = a b - a b + 1", /1\^2|= .*y/],
    [tex`\int_0^\infty e^{-2t} e^{-kt} \, dt = \frac{1}{k^2 + k + 2}`, /\{\\infty\}/, "assume k > 0"],
    [tex`(k + 1)^2 = k^2 + 2(k - 1) + 1`, /cdot 1/],
    ["e^{y^2} < 40", /^-/],
    [tex`\max(t, 90) = t`, /max\(t, t\)/],
  ])("%s gets none like %s", (step, odd, ...directives) => {
    for (const fix of fixesOf(parseTask(step, directives))) expect(written(fix)).not.toMatch(odd);
  });
});

describe("edits", () => {
  const results = (latex, kind, ...directives) =>
    editsOf(latex, contextOf(directives))
      .filter((edit) => edit.kind === kind)
      .map(({ changes }) => applyChanges(latex, changes));

  it("add the braces and spaces that the new text needs", () => {
    expect(results("e^x", "sign")).toContain("e^{-x}");
    expect(results(tex`\sigma\alpha + x`, "symbol")).toContain(tex`\sigma x + x`);
  });

  it("keep the author's width of accent", () => {
    expect(results(tex`\widetilde W_t`, "accent", tex`brownian \tilde W, \hat W`)).toEqual([tex`\widehat W_t`]);
  });

  it("move brackets and exchange limits", () => {
    expect(results("f(x) y", "bracket", "function f")).toContain("f(x y)");
    expect(results("a - b + c", "bracket")).toContain("a - (b + c)");
    expect(results(tex`\int_a^{2b} x \, dx`, "limit")).toContain(tex`\int_{2b}^{a} x \, dx`);
  });
});
