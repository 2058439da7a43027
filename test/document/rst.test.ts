import { describe, expect, it } from "vitest";
import { fixed, noticesOf, outline } from "./helpers.js";

const read = (text) => outline("a.rst", text);

describe("reStructuredText", () => {
  it.each([
    ".. math:: a = b",
    ".. math:: a = b\n   :label: x",
    ".. math::\n   :label: x\n\n   a\n   = b\n\nText",
    ".. math:: a\n   = b",
    "- .. math::\n\n     a = b\n\n  Text",
    ".. note::\n\n   .. math::\n\n      a = b\n\n   Text",
    "..\n\n   .. math:: a = b",
    "- Code::\n\n    x\n\n  .. math:: a = b",
    ".. raw:: latex\n\n   \\[ a = b \\]",
  ])("reads the display in %j", (text) => expect(read(text)).toEqual(["display a = b"]));

  it.each([
    ":math:`a = b`",
    "`a = b`:math:",
    ":math:`a\n= b`",
    ".. default-role:: math\n\n`a = b` and `a link <x>`_",
    ".. role:: m(math)\n\n:m:`a = b`",
    ".. [1] :math:`a = b`",
    ".. |e| replace:: :math:`a = b`",
    "So $a = b$.",
  ])("reads the inline formula in %j", (text) => expect(read(text)).toEqual(["inline a = b"]));

  it.each([
    "``:math:`a = b```",
    "`a = b`",
    "Like so::\n\n  :math:`a = b`",
    ".. a comment\n   :math:`a = b`",
    "..\n   .. math:: a = b",
    ".. code-block:: rst\n\n   .. math:: a = b",
    '>>> title("$a = b$")',
  ])("finds no maths in %j", (text) => expect(read(text)).toEqual([]));

  it("parts equations at blank lines, but not within an environment", () => {
    expect(read(".. math::\n\n   a = b\n\n   \\begin{split} c\n\n   d \\end{split}")).toEqual([
      "display a = b",
      "display \\begin{split} c d \\end{split}",
    ]);
  });

  it("ranks titles by the order of their styles", () => {
    expect(read("===\nTop\n===\n\nOne\n===\n\nSub\n~~~\n\nTwo\n===\n")).toEqual([
      "heading1 Top",
      "heading2 One",
      "heading3 Sub",
      "heading2 Two",
    ]);
  });

  it("reads directives", () => {
    expect(read(".. stepcheck: assume x > 0\n   given")).toEqual(["directive assume x > 0", "directive given"]);
  });

  it("includes the part of a file that is asked for", () => {
    const include = (path) => (path === "b.txt" ? { path, text: ":math:`no` from here :math:`b`" } : undefined);
    expect(outline("a.rst", ".. include:: b.txt\n   :start-after: from here", { include })).toEqual(["inline b"]);
    expect(noticesOf("a.rst", ".. include:: c.rst", { include })).toEqual(["1: missing-include"]);
  });

  it("is fixed in place", () => {
    const text = (sign) => `.. math::\r\n   :label: x\r\n\r\n   (a - b)^2\r\n   = a^2 ${sign} 2ab + b^2\r\n`;
    expect(fixed("a.rst", text("+"))).toBe(text("-"));
  });
});
