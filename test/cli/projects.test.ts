import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { afterEach, describe, expect, it } from "vitest";
import { readInputs } from "../../src/cli/inputs.js";
import { reviewOf } from "../../src/library/run.js";
import { FORMATS } from "../../src/report/formats.js";
import { unreadableOf } from "../../src/report/unread.js";

const tex = String.raw;
let folder = "";
afterEach(() => fs.rmSync(folder, { recursive: true, force: true }));

function inputs(files, path, options = {}) {
  folder = fs.mkdtempSync(join(tmpdir(), "stepcheck-"));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), text);
  }
  return readInputs([join(folder, path)], { ...options, macros: options.macros?.map((name) => join(folder, name)) });
}

function results(files, path, options = {}) {
  const { documents, errors } = inputs(files, path, options);
  const reviews = documents.map((document) => reviewOf(document, "check"));
  return [
    ...errors,
    ...reviews.flatMap(({ findings }) =>
      findings.map(({ step, outcome }) => `${relative(folder, step.span.path)} ${outcome.verdict}`),
    ),
    ...reviews.flatMap(({ notices }) => notices.map(({ rule }) => rule)),
  ];
}

const USE = "$$\\six = 6$$\n";
const SIX = tex`\newcommand{\six}{2 \cdot 3}`;
const main = (body, preamble = SIX) =>
  `\\documentclass{book}\n${preamble}\n\\begin{document}\n${body}\n\\end{document}`;

describe("a file by itself gets the macros of its project", () => {
  it.each([
    [
      "a main file two folders up",
      "a/b/c.tex",
      { "book.tex": main(tex`\input{a/part}`), "a/part.tex": tex`\input{a/b/c}` },
    ],
    [
      "a main file that it is imported into",
      "a/c.tex",
      { "book.tex": main(tex`\import{a/}{c}\def\six{5}`), "other.tex": main(tex`\input{x}`, tex`\def\six{5}`) },
    ],
    [
      "a class with an option",
      "c.tex",
      {
        "book.tex": main(tex`\include{c}`, tex`\usepackage[big]{own}`),
        "own.sty": tex`\def\six{5}\DeclareOption{big}{\def\six{6}}\DeclareOption{odd}{\def\six{7}}\ProcessOptions`,
      },
    ],
    [
      "Quarto's header file",
      "a/c.qmd",
      { "_quarto.yml": "format:\n  pdf:\n    include-in-header: tex/m.tex", "tex/m.tex": SIX },
    ],
    ["Quarto's folder metadata", "a/c.qmd", { "_quarto.yml": "", "a/_metadata.yml": `header-includes: '${SIX}'` }],
    ["bookdown's first chapter", "02.Rmd", { "_bookdown.yml": "", "index.Rmd": SIX, "03.Rmd": tex`\def\six{5}` }],
    ["MyST's table", "c.md", { "myst.yml": "project:\n  math:\n    '\\six':\n      macro: '6'" }],
    [
      "Sphinx's configuration",
      "c.md",
      {
        "conf.py":
          'import os\n# "six": "5"\nmathjax3_config = {"tex": {"macros": {"x": os.sep, "six": r"2 \\cdot 3"}}}',
      },
    ],
    [
      "a Jekyll template",
      "_posts/c.md",
      { "_config.yml": "title: x", "_includes/head.html": '<script>render({macros: {"\\\\six": "6"}})</script>' },
    ],
    [
      "a MkDocs script",
      "pages/c.md",
      {
        "mkdocs.yml": "docs_dir: pages\nx: !!python/name:a.b\nextra_javascript: [m.js]",
        "pages/m.js": "M = {TeX: {Macros: {six: String.raw`2 \\cdot 3`}}}",
      },
    ],
  ])("from %s", (_, path, files) => expect(results({ ...files, [path]: USE }, path)).toEqual([`${path} proved`]));

  it("or from a configuration that is named", () => {
    expect(
      results({ "a/c.md": USE, "b/k.json": '{"macros": {"\\\\six": "6"}}' }, "a/c.md", { macros: ["b/k.json"] }),
    ).toEqual(["a/c.md proved"]);
  });

  it("and runs none of it", () => {
    expect(
      results({ "c.md": USE, "_config.yml": "", "_static/m.js": 'M = {macros: {six: "3" + f("3")}}' }, "c.md"),
    ).toEqual(["c.md unchecked"]);
  });
});

describe("includes", () => {
  it("are checked once, in their book", () => {
    expect(results({ "a.tex": USE, "book.tex": main(tex`\input{a}`) }, ".")).toEqual(["a.tex proved"]);
  });

  it.each([
    ["p/c.tex", main(tex`\import{../}{out}`, ""), ["missing-include"]],
    ["p/c.qmd", "{{< include ../out.tex >}}", ["missing-include"]],
    ["p/c.typ", '#include "../out.tex"', ["missing-include"]],
    ["p/c.md", `---\ninclude-in-header: ../out.tex\n---\n${USE}`, ["p/c.md unchecked"]],
    ["p/c.tex", `% !TEX root = ../out.tex\n${USE}`, ["p/c.tex unchecked"]],
  ])("of %s stay inside the project", (path, text, expected) => {
    expect(results({ [path]: text, "out.tex": SIX + USE }, path)).toEqual(expected);
  });
});

describe("what cannot be read", () => {
  it.each([
    ["a.pdf", "%PDF-1.4", "LaTeX source"],
    ["a.md", "%PDF-1.4", "LaTeX source"],
    ["a.docx", "PK\x03\x04", "pandoc a.docx"],
    ["a.html", "<math><mn>1</mn></math>", "already typeset"],
    ["a.xyz", "1 + 1 = 3", "convert it"],
  ])("%s is refused with advice", (path, text, advice) => {
    expect(results({ [path]: text }, path)).toEqual([expect.stringContaining(advice)]);
  });

  it("is named in every format", () => {
    inputs({ "a.md": "x" }, ".");
    fs.symlinkSync("nowhere", join(folder, "broken.md"));
    const unreadable = readInputs([folder], {}).errors.map(unreadableOf);
    for (const report of Object.values(FORMATS))
      expect(report([], { version: "0", complete: false, unreadable })).toContain("broken.md");
  });
});
