import { readFileSync } from "node:fs";
import katex from "katex";
import { globSync } from "tinyglobby";
import { describe, expect, test } from "vitest";
import { readDocument } from "../../src/document/read.js";
import { readDerivation } from "../../src/parse/derivation.js";

describe.each(globSync("derivations/*.md"))("%s", (path) => {
  const { document, source, displays, steps } = readDerivation(readDocument(path, readFileSync(path, "utf8"), {}));

  test("credits its source and has a result, and an erratum if it follows a note", () => {
    expect(source).toBeTruthy();
    expect(displays.some(({ result }) => result)).toBe(true);
    expect(displays.some(({ erratum }) => erratum)).toBe(!path.endsWith("bond-and-jump-options.md"));
  });

  test("names the transforms of at least eight steps", () => {
    expect(steps.filter(({ work }) => work.task?.hints).length).toBeGreaterThanOrEqual(8);
  });

  test("renders as it is", () => {
    for (const { excerpt, display } of document.blocks.filter(({ kind }) => kind === "math")) {
      expect(() => katex.renderToString(excerpt.text, { displayMode: display, strict: "error" })).not.toThrow();
    }
  });

  test("is read whole, and skips at most one step in twenty", () => {
    const ofKind = (kind) => steps.filter(({ work, display }) => work.kind === kind && !displays[display]?.erratum);
    expect(ofKind("unreadable").map(({ span }) => span.line)).toEqual([]);
    expect(ofKind("skipped").length).toBeLessThanOrEqual(steps.length / 20);
  });
});
