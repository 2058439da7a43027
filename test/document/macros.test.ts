import { describe, expect, it } from "vitest";
import { readDocument } from "../../src/document/read.js";
import { audit, check } from "../../src/index.js";
import { fixed, noticesOf, outline } from "./helpers.js";
import { verdictsOf } from "./verdicts.js";

const tex = String.raw;
const document = (preamble, body) =>
  `\\documentclass{article}\n${preamble}\n\\begin{document}\n${body}\n\\end{document}\n`;
const formulas = (text) => outline("a.tex", text).filter((block) => /^(display|inline)/.test(block));

describe("macros in a formula", () => {
  it.each([
    [tex`\def\a{2}\let\b\a\def\a{3}`, tex`\a \cdot \b`, "6"],
    [tex`\def\a{2}\edef\b{\a}\def\a{3}`, tex`\b`, "2"],
    [tex`\def\a{2}{\def\a{3}}`, tex`\a`, "2"],
    [tex`\def\a{2}{\global\def\a{3}}`, tex`\a`, "3"],
    [tex`\def\a{2}\providecommand{\a}{3}`, tex`\a`, "2"],
    [tex`\let\over\frac\renewcommand{\frac}[2]{\over{#2}{#1}}`, tex`\frac{2}{8}`, "4"],
    [tex`\def\pair(#1,#2){#1 - #2}`, tex`\pair(9,{4})`, "5"],
    [tex`\def\mk#1#2{\expandafter\def\csname v#1\endcsname{#2}}\mk{a}{7}`, tex`\va`, "7"],
    [
      tex`\def\each#1{\ifx\stop#1\else\expandafter\def\csname n#1\endcsname{4}\expandafter\each\fi}\each xy\stop`,
      tex`\nx + \ny`,
      "8",
    ],
    [tex`\newcommand{\outer}[1]{\newcommand{\inner}[1]{#1 + ##1}}\outer{5}`, tex`\inner{1}`, "6"],
    [tex`\NewDocumentCommand{\f}{s o m}{\IfBooleanT{#1}{-}#3\IfValueT{#2}{^{#2}}}`, tex`\f*[2]{3} + \f{1}`, "-8"],
    [tex`\NewDocumentCommand{\f}{r() e{^}}{#1\IfNoValueF{#2}{\cdot #2}}`, tex`\f(3)^2`, "6"],
    [tex`\makeatletter\def\f{\@ifstar\f@a\f@b}\def\f@a{1}\def\f@b{2}\makeatother`, tex`\f* + 10 \cdot \f`, "21"],
    [tex`\DeclarePairedDelimiterX{\gap}[2]{\lvert}{\rvert}{#1 - #2}`, tex`\gap[\big]{2}{5}`, "3"],
    [tex`\newif\ifbig\bigtrue\def\a{\ifbig 9\else 1\fi}`, tex`\a`, "9"],
    [tex`\def\n{2}\ifnum\n>1 \def\a{5}\else\def\a{6}\fi`, tex`\a`, "5"],
    [tex`\ifcase 1 \def\a{5}\or\def\a{6}\else\def\a{7}\fi`, tex`\a`, "6"],
    [tex`\newcommand{\f}[1][]{\ifthenelse{\equal{#1}{}}{1}{#1}}`, tex`\f + \f[3]`, "4"],
    [tex`\newenvironment{twice}{2\left(}{\right)}`, tex`\begin{twice} 1 + 2 \end{twice}`, "6"],
    [tex`\AtBeginDocument{\def\a{4}}`, tex`\a`, "4"],
    [tex`\renewcommand{\sqrt}{\mathpalette\drawroot}`, tex`\sqrt{9}`, "3"],
    [tex`\usepackage{physics}`, tex`\eval{\dv[2]{t}(t^3)}_{t=1} + \sin[2](0)`, "6"],
    [tex`\usepackage{physics,siunitx}`, tex`\qty(1 + 2)\qty|-2|`, "6"],
    [tex`\usepackage{siunitx}`, tex`\qty{2}{\percent} \cdot 100`, "2"],
    [tex`\usepackage{derivative}`, tex`\pdv*{xy}{x,y}`, "1"],
    [tex`\usepackage{commath}`, tex`\od[2]{\del{x^2}}{x}`, "2"],
    ["", tex`\alt<2>{5}{0} \only<1>{+ 100} \onslide<2->{+ 1}`, "6"],
  ])("after %s, %s is %s", (preamble, latex, value) => {
    expect(verdictsOf("a.tex", document(preamble, `\\[ ${latex} = ${value} \\] \\[ ${latex} = 99 \\]`))).toEqual([
      "proved",
      "refuted",
    ]);
  });

  it("ends a definition with its environment or its formula", () => {
    const body = tex`\begin{center}\def\a{3}\[\a = 3\]\end{center} \[\def\a{4} \a = 4\] \[\a = 2\]`;
    expect(verdictsOf("a.tex", document(tex`\def\a{2}`, body))).toEqual(["proved", "proved", "proved"]);
  });

  it("uses no macro that has two definitions under a condition that it cannot decide", () => {
    const [step] = check(document(tex`\ifdim\textwidth>1cm \def\a{1}\else\def\a{2}\fi`, tex`\[\a = 2\]`), {
      path: "a.tex",
    }).steps;
    expect(step).toMatchObject({ verdict: "unchecked", reason: expect.stringContaining("two definitions") });
  });
});

describe("macros in running text", () => {
  it.each([
    [
      tex`\newenvironment{e}[1]{\begin{align*}\label{#1}}{\end{align*}}`,
      tex`\begin{e}{x} a = b \end{e}`,
      tex`\label{ x} a = b`,
    ],
    [tex`\newenvironment{e}{\equation}{\endequation}`, tex`\begin{e} a = b \end{e}`, "a = b"],
    [tex`\NewEnviron{e}{\[\BODY\]}`, tex`\begin{e} a = b \end{e}`, "a = b"],
    [tex`\NewDocumentEnvironment{e}{b}{$$#1$$}{}`, tex`\begin{e} a = b \end{e}`, "a = b"],
    [tex`\def\open{\[}\def\shut{\]}\def\both#1{\open#1\shut}`, tex`\both{a = b}`, "a = b"],
    [tex`\newcommand{\twice}[1]{\ifmmode\else#1#1\fi}`, tex`\twice{\[a = b\]}`, "a = b"],
    ["", tex`\begin{numcases}{a =} b & $c$ \end{numcases}`, tex`a =\begin{cases} b & c\end{cases}`],
  ])("after %s, reads %s", (preamble, body, latex) => {
    expect(formulas(document(preamble, body)).map((one) => one.replaceAll(" ", ""))).toEqual([
      `display${latex.replaceAll(" ", "")}`,
    ]);
  });

  it.each([
    [tex`\newcommand{\todo}[2]{#1}`, tex`\todo{x}{$a = b$}`],
    [tex`\newtoggle{full}`, tex`\iftoggle{full}{$a = b$}{}`],
    [tex`\newif\iffull`, tex`\iffull \ifx a b \fi $a \iff b$ \fi`],
    [tex`\newenvironment{notes}{\comment}{\endcomment}`, tex`\begin{notes} $a = b$ \end{notes}`],
    [tex`\lstnewenvironment{code}{}{}`, tex`\begin{code} $a = b$ \end{code}`],
    ["", tex`\ifdefined\solutions $a = b$ \fi`],
  ])("after %s, finds nothing in %s", (preamble, body) => {
    expect([formulas(document(preamble, `${body} $c$`)), noticesOf("a.tex", document(preamble, body))]).toEqual([
      ["inline c"],
      [],
    ]);
  });

  it("reads both branches of a switch that a chapter does not define", () => {
    expect(formulas(tex`\ifbook $a$ \else $b$ \fi`)).toEqual(["inline a", "inline b"]);
  });

  it("reads the cells of a column in maths mode", () => {
    const table = tex`\begin{tabular}{l*{2}{>{$}c<{$}}} x $w$ & a = b & c \\ \hline y & d & e \end{tabular} $f$`;
    expect(formulas(table)).toEqual(["w", "a = b", "c", "d", "e", "f"].map((latex) => `inline ${latex}`));
  });

  it("fixes what is written in an argument, and not what a macro supplies", () => {
    const text = (body, sign) => document(tex`\newcommand{\eq}[1]{\[${body}\]}`, tex`\eq{${sign}}`);
    expect(fixed("a.tex", text("#1", "(a + b)^2 = a^2 - 2ab + b^2"))).toBe(text("#1", "(a + b)^2 = a^2 + 2ab + b^2"));
    const supplied = text("#1 = a^2 - 2ab + b^2", "(a + b)^2 + 0");
    expect(fixed("a.tex", supplied)).toContain("#1 = a^2 - 2ab + b^2");
  });

  it("ends a scope at a chapter", () => {
    const body = "\\chapter{A}\n% stepcheck: let x = 2\n\\[x = 2\\]\n\\chapter*{B}\n\\[x = 2\\]";
    expect(verdictsOf("a.tex", document("", body))).toEqual(["proved", "refuted"]);
  });
});

describe("macros that multiply", () => {
  const letters = "abcdefghijklmnopqrstuvwxyz";
  const doubling = (seed, definer = "def", depth = 25) =>
    `\\def\\ma{${seed}}${Array.from({ length: depth }, (_, i) => `\\${definer}\\m${letters[i + 1]}{\\m${letters[i]}\\m${letters[i]}}`).join("")}`;

  it.each([
    ["many formulas, each just within its own limit", `${doubling("x+", "def", 11)}\n${"$\\ml 1=1$ ".repeat(700)}`],
    ["definitions that are expanded at once", doubling("xx", "edef")],
    ["formulas in running text", `${doubling("$1=1$")}\n${"\\mz ".repeat(100)}`],
    ["an argument that doubles", tex`\def\f#1{$\f$\f{#1#1}}\f{x}`],
    ["directives", `${doubling("x+", "def", 11)}\n${"% stepcheck: assume \\ml 1>0\n".repeat(300)}`],
  ])("stops %s, and says so", (_, text) => {
    const { blocks, notices } = readDocument("a.tex", `${text}\n\n\\[ 1 + 1 = 3 \\]`);
    expect(notices.map(({ rule }) => rule)).toContain("macro-limit");
    expect(blocks.length).toBeLessThan(1000);
    expect(blocks.at(-1).excerpt.text.trim()).toBe("1 + 1 = 3");
  });

  it("bounds them in Markdown too", () => {
    const { notices } = audit(`$${doubling("x+", "def", 11)}$\n\n${"$\\mk\\mk\\mk 1=1$\n\n".repeat(200)}`);
    expect(notices.at(-1).message).toContain("from here on");
  });
});
