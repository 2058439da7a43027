import fc from "fast-check";
import { expect, it } from "vitest";
import { fileOffset } from "../../src/document/position.js";
import { readDocument } from "../../src/document/read.js";

const DELIMITERS = [
  "$",
  "$$",
  "\\[",
  "\\]",
  "\\(",
  "\\)",
  "\\begin{align}",
  "\\end{align}",
  "{",
  "}",
  "\\",
  "\n",
  "\r\n",
];
const HIDING = [
  "%",
  "`",
  "```",
  "\n\n    ",
  "<!--",
  "-->",
  "---",
  "# ",
  "> ",
  "\\def\\a",
  "\\verb|",
  "\\iffalse",
  "\\section{",
];
const soup = (pieces) => fc.array(fc.constantFrom("Q", "=", ...pieces), { maxLength: 40 }).map((all) => all.join(""));
const paths = fc.constantFrom("a.md", "a.tex");
const options = { seed: 1, numRuns: 1500 };

it("maps every character of every block to its place in the file", () => {
  const property = fc.property(paths, soup([...DELIMITERS, ...HIDING]), (path, text) => {
    for (const { excerpt } of readDocument(path, text).blocks.filter((block) => block.kind !== "macro")) {
      for (const { 0: character, index } of excerpt.text.matchAll(/\S/g)) {
        expect(text[fileOffset(excerpt, index)]).toBe(character);
      }
    }
  });
  fc.assert(property, options);
});

it("drops and repeats nothing that is not code or comment", () => {
  const property = fc.property(paths, soup(DELIMITERS), (path, text) => {
    const read = readDocument(path, text).blocks.map((block) => block.excerpt.text);
    expect(read.join("").split("Q").length).toBe(text.split("Q").length);
  });
  fc.assert(property, options);
});

it.each([...DELIMITERS, ...HIDING, "$ {", "\\newcommand{\\a}{", "\\[ % \\]\n"])(
  "gets through a long run of %j",
  (piece) => {
    for (const path of ["a.md", "a.tex"]) {
      const { blocks, notices } = readDocument(path, piece.repeat(5000));
      expect(blocks.length + notices.length).toBeLessThanOrEqual(15_001);
    }
  },
);
