import { expect, test } from "vitest";
import { spanOf } from "../../src/document/position.js";
import { readDocument } from "../../src/document/read.js";
import { readDerivation } from "../../src/parse/derivation.js";
import { FORMATS } from "../../src/report/formats.js";
import { applyReplacements, planPatch } from "../../src/report/patch.js";
import { review } from "../../src/report/review.js";

const TEXT = "Let $y = 2x$.\n\nSo $x = 2y$.\n";
const document = readDocument("a.md", TEXT);
const at = (text) => spanOf(document.sources, { path: "a.md", text, start: TEXT.indexOf(text) });
const FIX = { span: at("2y"), text: "y/2", verdict: "proved" };

function reviewed(...fixes) {
  const related = [{ span: at("y = 2x"), label: "defined here" }];
  const notices = [{ span: at("x = 2y"), rule: "near-miss", message: "it is inverted", fixes, related }];
  return review({ ...readDerivation(document), notices }, [], "audit");
}
const report = (format) => FORMATS[format]([reviewed(FIX)], { version: "1" });

test("every report shows a notice's fix and the lines that it rests on", () => {
  expect(report("text")).toContain(
    [
      "3 | So $x = 2y$.",
      "  |         ^^",
      "  :",
      "1 | Let $y = 2x$.",
      "  |      ------ defined here",
      "  = fix: x = y/2   (proved)",
    ].join("\n"),
  );
  expect(JSON.parse(report("json")).files[0].notices[0]).toMatchObject({
    fixes: [{ line: 3, column: 9, endColumn: 11, text: "y/2", verdict: "proved" }],
    related: [{ line: 1, column: 6, label: "defined here" }],
  });
  expect(JSON.parse(report("sarif")).runs[0].results[0]).toMatchObject({
    fixes: [{ artifactChanges: [{ replacements: [{ insertedContent: { text: "y/2" } }] }] }],
    relatedLocations: [{ physicalLocation: { region: { startLine: 1 } }, message: { text: "defined here" } }],
  });
  for (const format of ["github", "junit"]) expect(report(format)).toContain("line 1: defined here");
});

test("fix applies a notice's fix only if it is verified and has no rival", () => {
  const fixed = (...fixes) => applyReplacements("a.md", TEXT, planPatch(reviewed(...fixes)).replacements);
  expect(fixed(FIX)).toContain("$x = y/2$");
  expect(fixed({ ...FIX, verdict: undefined })).toBe(TEXT);
  expect(fixed(FIX, { ...FIX, text: "0.5y" })).toBe(TEXT);
});
