import { describe, expect, it } from "vitest";
import { check } from "../../src/index.js";
import { fixed, noticesOf, outline } from "./helpers.js";
import { verdictsOf } from "./verdicts.js";

const read = (text) => outline("a.typ", text);
const latex = (typst) => read(`$${typst}$`)[0].replace("inline ", "");

describe("Typst's maths", () => {
  it.each([
    ["1/2 x", "\\frac{1}{2} x"],
    ["f(x)/2", "\\frac{f(x)}{2}"],
    ["(a+b)/c^2", "\\frac{a+b}{c^{2}}"],
    ["((a))/b/c", "\\frac{\\frac{(a)}{b}}{c}"],
    ["x_1^10 n!/2", "x_{1}^{10} \\frac{n!}{2}"],
    ["e^(-x) a^b^c", "e^{-x} a^{b^{c}}"],
    ["f'(x)/2", "\\frac{f'(x)}{2}"],
    ["root(3, x) dot dot(x)", "\\sqrt[3]{ x} \\cdot \\dot{x}"],
    ["a <= b != {c}", "a \\le b \\ne \\{c\\}"],
    ['mat(delim: "[", 1, 2; 3, 4)', "\\begin{bmatrix}1 & 2 \\\\ 3 & 4\\end{bmatrix}"],
    ["epsilon phi.alt RR", "\\varepsilon \\phi \\mathbb{R}"],
  ])("reads %s", (typst, expected) => expect(latex(typst).replaceAll(" ", "")).toBe(expected.replaceAll(" ", "")));

  it.each([
    ["sum_(k=1)^4 k^2 = 30", "sum_(k=1)^4 k^2 = 31"],
    ["dif/(dif t) sin(2t) = 2 cos(2t)", "(dif)/(dif t) sin(2t) = cos(2t)"],
    ["lim_(h -> 0) (e^h - 1)/h = 1", "lim_(h -> 0) (e^h - 1)/h = 2"],
    ['abs(x) = cases(x "if" x >= 0, -x "otherwise")', 'abs(x) = cases(-x & "if" x >= 0, 2x & "otherwise")'],
    ['underbrace(a + a, "twice") = #text(fill: red)[$2a$]', "underbrace(a + a, 2) = #text(red, $3a$)"],
    ["binom(5, 2) = floor(21/2)", "binom(5, 2) = ceil(21/2)"],
  ])("confirms %s, and refutes its twin", (right, wrong) => {
    expect(verdictsOf("a.typ", `$ ${right} $\n\n$ ${wrong} $`)).toEqual(["proved", "refuted"]);
  });
});

describe("Typst's markup", () => {
  it.each([
    "// $a = b$",
    "/* /* inner */ $a = b$ */",
    "`$a = b$`",
    "```typ\n$a = b$\n```",
    "\\$a = b\\$",
    '#figure(image("$a = b$.png"))',
    '#set text(font: "$a = b$")',
    "#if false [ $a = b$ ]",
    "#show heading: it => [$a = b$]",
  ])("finds no maths in %j", (text) => expect([read(text), noticesOf("a.typ", text)]).toEqual([[], []]));

  it.each([
    'He said "$a = b$".',
    "See https://example.org/a for $a = b$",
    '#theorem("Name")[So $a = b$.]',
    "#table(columns: 2, [x], $a = b$)",
    "#set page(width: 1cm)\n$a = b$",
    "#if false [no] else [$a = b$]",
    "(in brackets $a = b$",
  ])("reads the formula in %j", (text) => expect(read(text)).toEqual(["inline a = b"]));

  it("reads headings and directives", () => {
    expect(read("== Two <label>\n// stepcheck: assume x > 0\n$ x $ <eq>")).toEqual([
      "heading2 Two",
      "directive assume x > 0",
      "display x",
    ]);
  });

  it("expands what the author has bound, even under a name of LaTeX's", () => {
    const bindings = "#let int = $integral$\n#let n = 3\n#let sq(x) = $(#x)^2$\n#let half(top) = {\n  $top/2$\n}\n";
    expect(verdictsOf("a.typ", `${bindings}$ int_0^#n sq(t) dif t = half(18) $`)).toEqual(["proved"]);
  });

  it("does not guess at code", () => {
    const [step] = check("#let n = calc.pow(2, 3)\n$ #n = 9 $", { path: "a.typ" }).steps;
    expect(step).toMatchObject({ verdict: "unchecked", reason: expect.stringContaining("Typst code") });
  });

  it("follows includes, and takes only the bindings of an import", () => {
    const files = { "b.typ": "$b$", "m.typ": "#let two = $2$\n$no$" };
    const include = (path) => files[path] && { path, text: files[path] };
    expect(
      outline("a.typ", '#import "m.typ": *\n#import "@preview/x:1.0.0": *\n#include "b.typ"', { include }),
    ).toEqual(["macro \\two@/0 2", "inline b"]);
  });

  it("reports a formula that is never closed", () =>
    expect(noticesOf("a.typ", "\n$ a = b")).toEqual(["2: unclosed-display"]));
});

describe("a report on Typst", () => {
  it("gives places and sides as they are written", () => {
    const [step] = check("\n$ (alpha + 1)/2 = alpha/2 + 1/2 $", { path: "a.typ" }).steps;
    expect(step).toMatchObject({ line: 2, column: 17, endColumn: 32, lhs: "(alpha + 1)/2", rhs: "alpha/2 + 1/2" });
  });

  it.each([
    ["(alpha + beta)^2 = alpha^2 + 2 alpha beta - beta^2", "(alpha + beta)^2 = alpha^2 + 2 alpha beta + beta^2"],
    ["integral_0^a x^2 dif x = a^3/2", "integral_0^a x^2 dif x = a^3/3"],
    ["sum_(k=1)^4 (k + n) = (8 n - 20)/2", "sum_(k=1)^4 (k + n) = (8 n + 20)/2"],
  ])("fixes %s", (wrong, right) => expect(fixed("a.typ", `$ ${wrong} $`)).toBe(`$ ${right} $`));
});
