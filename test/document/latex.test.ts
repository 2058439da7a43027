import { describe, expect, it } from "vitest";
import { noticesOf, outline } from "./helpers.js";

const read = (text) => outline("a.tex", text);
const project = (files) => ({ include: (path) => (path in files ? { path, text: files[path] } : undefined) });

describe("LaTeX", () => {
  it.each([
    "% $a = b$",
    "\\verb|$a = b$|",
    "\\begin{verbatim}$a = b$\\end{verbatim}",
    "\\begin{comment}\n\\[a = b\\]\n\\end{comment}",
    "\\iffalse \\ifx a \\fi $a = b$ \\fi",
    "\\$5 = \\$6",
    "a \\\\[2pt] b",
    "\\end{document} $a = b$",
  ])("finds no maths in %j", (text) => {
    expect(read(text)).toEqual([]);
    expect(noticesOf("a.tex", text)).toEqual([]);
  });

  it("blanks comments in a formula, and puts its directives first", () => {
    expect(read("\\[ a % \\] no\n% stepcheck: by parts\n= 5\\% \\]")).toEqual([
      "directive by parts",
      "display a = 5\\%",
    ]);
  });

  it("reads nested and adjacent inline formulas", () => {
    expect(read("$a \\text{ if $b$}$$c$")).toEqual(["inline a \\text{ if $b$}", "inline c"]);
  });

  it("ranks headings", () => {
    expect(read("\\section*{A {b}}\\subsection[c]{C}")).toEqual(["heading4 A {b}", "heading5 C"]);
  });

  it.each([
    ["\\newcommand*\\f[2][x]{#1+#2}", "\\f/2 #1+#2"],
    ["\\def\\f#1#2{#1{#2}}", "\\f/2 #1{#2}"],
    ["\\let\\f=\\phi", "\\f/0 \\phi"],
    ["\\DeclareMathOperator*{\\f}{Var}", "\\f/0 \\operatorname{Var}"],
    ["\\DeclarePairedDelimiter\\f{\\lvert}{\\rvert}", "\\f/1 \\left\\lvert #1 \\right\\rvert"],
    ["\\NewDocumentCommand{\\f}{m m}{#1#2}", "\\f/2 #1#2"],
  ])("reads %s", (text, macro) => expect(read(text)).toEqual([`macro ${macro}`]));

  it("follows the author's shorthands for a display", () => {
    const text = "\\def\\be{\\begin{equation}}\\def\\ee{\\end{equation}} \\be a = \\beta \\ee";
    expect(read(text).at(-1)).toBe("display a = \\beta");
  });

  it("reads included files in place, and only the macros of packages", () => {
    const files = { "b.tex": "$b$", "m.sty": "\\def\\f{x} $no$" };
    expect(outline("a.tex", "\\usepackage{amsmath, m}$a$\\input{b}$c$", project(files))).toEqual([
      "macro \\f/0 x",
      "inline a",
      "inline b",
      "inline c",
    ]);
  });

  it("reports a missing include", () => {
    expect(noticesOf("a.tex", "\n\\include{b}", project({}))).toEqual(["2: missing-include"]);
  });

  it("refuses a cycle", () => {
    const files = { "a.tex": "\\input b", "b.tex": "\n\\input{a.tex}" };
    expect(() => outline("a.tex", files["a.tex"], project(files))).toThrow(
      "b.tex:2: the includes form a cycle: a.tex -> b.tex -> a.tex",
    );
  });

  it("refuses includes that multiply", () => {
    const include = (path) => ({ path, text: path.length < 40 ? `\\input{x${path}}\\input{y${path}}` : "" });
    expect(() => outline("a.tex", "\\input{b}", { include })).toThrow("over the limit");
  });
});
