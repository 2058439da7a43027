import { expect, test } from "vitest";
import { renderSheet } from "../../../src/library/sheet.js";

const tex = String.raw;
const sheet = (text, path = "a.md") => renderSheet({ path, text }, { to: "markdown" });
const cards = (...args) =>
  [...sheet(...args).matchAll(/^\*\*(.*)\*\* \((.*)\)$/gm)].map(([, name, mark]) => `${name}: ${mark}`);

test("takes the labelled, boxed and concluding formulas, and no others", () => {
  const note = tex`
\section{Squares}
\begin{equation} (a + b)^2 = a^2 + 2ab + b^2 \label{eq:square-of-sum} \end{equation}
On the way, \[ a(a + 1) = a^2 + a \]
\begin{lemma}[Difference] \[ a^2 - b^2 = (a - b)(a + b) \] \end{lemma}
Also \[ 2(a + 1) = 2a + 2 \tag{4} \]
\section{Cubes}
First \[ \boxed{(2a)^3 = 8a^3} \] and on the way \[ a^2 a = a^3 \]
and last \[ (-a)^3 = -a^3 \]`;
  expect(cards(note, "a.tex")).toEqual(
    ["Square of sum", "Difference", "Equation 4", "Cubes", "Cubes"].map((name) => `${name}: proved`),
  );
});

test("takes a label that stands after the display", () => {
  expect(cards("$$ 2a + a = 3a $$ {#eq-triple}\n\n$$ a + a = 2a $$")).toEqual(["Triple: proved", "Result: proved"]);
});

const SLOPE = (sign) =>
  `Let $g(x) = x e^{-x}$. By the product rule,\n\n$$ g'(x) = e^{-x} - x e^{-x} $$\n\nwhich is\n\n$$ = (1 ${sign} x) e^{-x} $$\n`;

test("shows a formula corrected, with the change marked, the definition that it needs, and an erratum", () => {
  const text = sheet(SLOPE("+"));
  expect(text).toContain("1 formula and 1 erratum, from 1 note");
  expect(text).toMatch(/\(proved\)\s+\$\$\s+g'\(x\) = \(1 ?\\textcolor\{teal\}\{-\} ?x\)/);
  expect(text).toContain("- $g(x) = xe^{-x}$");
  expect(text).toMatch(/As printed \| Corrected.*Counterexample/s);
  expect(sheet(SLOPE("-"))).not.toMatch(/textcolor|Errata/);
});

test("corrects a formula in a notebook", () => {
  const notebook = JSON.stringify({ cells: [{ cell_type: "markdown", source: SLOPE("+").split(/(?<=\n)/) }] }, null, 1);
  expect(sheet(notebook, "a.ipynb")).toContain(tex`\textcolor{teal}{-}`);
});

test("never shows as verified a formula whose correction is unclear, or whose finding is ignored", () => {
  const step = tex`$$ x^2 - y^2 = (x + y)(x + y) \tag{1} $$`;
  expect(cards(`We have\n${step}`)).toEqual(["Equation 1: NOT VERIFIED: refuted"]);
  expect(sheet(`We have\n${step}`)).toContain("Not corrected; it may be meant as");
  expect(cards(`<!-- stepcheck: ignore on purpose -->\nWe have\n${step}`)).toEqual([
    "Equation 1: NOT VERIFIED: unchecked",
  ]);
});

test("a hint does not empty the sheet", () => {
  expect(cards("<!-- stepcheck: assume x > 0 -->\n$$ \\sqrt{x^2} = x $$")).toEqual(["Result: proved"]);
});
