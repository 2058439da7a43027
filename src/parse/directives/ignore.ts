// `ignore [RULE] REASON`. It changes no reading: the report applies it.
import type { Block, Document } from "../../document/document.js";

const IGNORE = /^\s*ignore(?![A-Za-z])/;

export const isIgnore = (block: Block): boolean => block.kind === "directive" && IGNORE.test(block.excerpt.text);

export const withoutIgnores = (document: Document): Document => ({
  ...document,
  blocks: document.blocks.filter((block) => !isIgnore(block)),
});
