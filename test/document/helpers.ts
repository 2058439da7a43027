import { readDocument } from "../../src/document/read.js";
import { reviewOf } from "../../src/library/run.js";
import { applyReplacements, planPatch } from "../../src/report/patch.js";

/** The blocks other than prose, one short string each. */
export function outline(path, text, options = {}) {
  return readDocument(path, text, options).blocks.flatMap((block) => {
    if (block.kind === "prose") return [];
    if (block.kind === "macro") return `macro ${block.name}/${block.arity} ${block.latex}`;
    const kind = block.kind === "math" ? (block.display ? "display" : "inline") : block.kind;
    return `${kind}${block.level ?? ""} ${block.excerpt.text.trim().replace(/\s+/g, " ")}`;
  });
}

export const noticesOf = (path, text, options = {}) =>
  readDocument(path, text, options).notices.map(({ rule, span }) => `${span.line}: ${rule}`);

/** The text as `fix --write` would leave it. */
export const fixed = (path, text) =>
  applyReplacements(path, text, planPatch(reviewOf(readDocument(path, text), "check")).replacements);
