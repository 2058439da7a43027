// A long note takes seconds to read, so an edit is first answered from the pages that lead up to it.
import type { Block, Document } from "../document/document.js";
import { fileOffset } from "../document/position.js";
import type { Range } from "./change.js";

export interface Place extends Range {
  readonly path: string;
}

/** In characters. */
const BEFORE = 2500;
const AFTER = 300;
const WORTH_ABRIDGING = 3 * (BEFORE + AFTER);
const LONGEST_EDIT = 3000;

/** Directives about the next display go with that display. */
const LASTING = /^\s*(?!(?:by|given|erratum|skip|result|ignore|misprint)\b)/;

const size = (block: Block): number => (block.kind === "macro" ? 0 : block.excerpt.text.length);

/** The blocks around the edit, and the macros, headings and directives before them. None if that would save little. */
export function abridged(document: Document, edit: Place): Document | undefined {
  const { blocks } = document;
  if (edit.end - edit.start > LONGEST_EDIT) return undefined;
  const at = blocks.findIndex(
    (block) =>
      block.kind !== "macro" &&
      block.excerpt.path === edit.path &&
      fileOffset(block.excerpt, size(block)) >= edit.start,
  );
  if (at < 0 || blocks.reduce((sum, block) => sum + size(block), 0) < WORTH_ABRIDGING) return undefined;
  // Both ends fall in prose, so that no chain of displays is cut in two.
  const reach = (direction: 1 | -1, characters: number): number => {
    let [index, left] = [at, characters];
    while (blocks[index + direction] && (left > 0 || !/\p{L}{3}/u.test(proseOf(blocks[index]!)))) {
      index += direction;
      left -= size(blocks[index]!);
    }
    return index;
  };
  const [first, last] = [reach(-1, BEFORE), reach(1, AFTER + edit.end - edit.start)];
  const lasts = (block: Block): boolean =>
    block.kind === "macro" ||
    block.kind === "heading" ||
    (block.kind === "directive" && LASTING.test(block.excerpt.text));
  return { ...document, blocks: [...blocks.slice(0, first).filter(lasts), ...blocks.slice(first, last + 1)] };
}

const proseOf = (block: Block): string => (block.kind === "prose" ? block.excerpt.text : "");

/** The edit, widened to the whole of each formula that it touches. */
export function withFormulas({ blocks }: Document, edit: Place): Place {
  let { start, end } = edit;
  for (const block of blocks) {
    if (block.kind !== "math" || block.excerpt.path !== edit.path) continue;
    const [from, to] = [block.excerpt.start, fileOffset(block.excerpt, size(block))];
    if (from <= edit.end && edit.start <= to) [start, end] = [Math.min(start, from), Math.max(end, to)];
  }
  return { ...edit, start, end };
}
