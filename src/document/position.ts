import type { Document, Excerpt, Span } from "./document.js";

type Sources = Document["sources"];

const lineStartsOf = new WeakMap<Sources, Map<string, number[]>>();

function lineStarts(sources: Sources, path: string): number[] {
  const byPath = lineStartsOf.get(sources) ?? new Map<string, number[]>();
  lineStartsOf.set(sources, byPath);
  let starts = byPath.get(path);
  if (!starts) {
    starts = [0, ...Array.from((sources.get(path) ?? "").matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    byPath.set(path, starts);
  }
  return starts;
}

function locate(starts: readonly number[], offset: number): [line: number, column: number] {
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle]! <= offset) low = middle;
    else high = middle - 1;
  }
  return [low + 1, offset - starts[low]! + 1];
}

export const fileOffset = (excerpt: Excerpt, index: number): number =>
  excerpt.offsets?.[index] ?? excerpt.start + index;

export function sliceExcerpt(excerpt: Excerpt, from: number, to: number = excerpt.text.length): Excerpt {
  const slice = { ...excerpt, text: excerpt.text.slice(from, to), start: fileOffset(excerpt, from) };
  return excerpt.offsets ? { ...slice, offsets: excerpt.offsets.slice(from, to + 1) } : slice;
}

/** Where the characters `from` up to `to` of an excerpt stand in their file. */
export function spanOf(sources: Sources, excerpt: Excerpt, from = 0, to: number = excerpt.text.length): Span {
  const start = fileOffset(excerpt, from);
  // A macro may set its arguments in another order than they are written.
  const end = Math.max(start, fileOffset(excerpt, to));
  const starts = lineStarts(sources, excerpt.path);
  const [[line, column], [endLine, endColumn]] = [locate(starts, start), locate(starts, end)];
  const span = { path: excerpt.path, start, end, line, column, endLine, endColumn };
  return excerpt.cell === undefined ? span : { ...span, cell: excerpt.cell };
}

const offsetsOf = (excerpt: Excerpt, from: number, to: number): number[] =>
  Array.from({ length: to - from }, (_, i) => fileOffset(excerpt, from + i));

/** Pieces of an excerpt, one after the other. A string is new text, which stands where the piece before it ended. */
export function joinPieces(
  excerpt: Excerpt,
  pieces: readonly (readonly [from: number, to: number] | string)[],
): Excerpt {
  let text = "";
  let end = pieces.find((piece) => typeof piece !== "string")?.[0] ?? 0;
  const offsets: number[][] = [];
  for (const piece of pieces) {
    const isNew = typeof piece === "string";
    text += isNew ? piece : excerpt.text.slice(...piece);
    offsets.push(isNew ? Array(piece.length).fill(fileOffset(excerpt, end)) : offsetsOf(excerpt, ...piece));
    if (!isNew) end = piece[1];
  }
  const all = [...offsets.flat(), fileOffset(excerpt, end)];
  return { ...excerpt, text, start: all[0]!, offsets: all };
}

/** Replaces each match of a global pattern. The new text stands where the match starts. */
export function replaceIn(excerpt: Excerpt, pattern: RegExp, by: (match: RegExpExecArray) => string): Excerpt {
  const pieces: (readonly [number, number] | string)[] = [];
  let at = 0;
  for (const match of excerpt.text.matchAll(pattern)) {
    const text = by(match);
    if (text === match[0]) continue;
    pieces.push([at, match.index], text);
    at = match.index + match[0].length;
  }
  return pieces.length === 0 ? excerpt : joinPieces(excerpt, [...pieces, [at, excerpt.text.length]]);
}

/** Replaces text by as many spaces, so that positions stay right. */
export const blank = (text: string): string => text.replace(/[^\n]/g, " ");

export function concatenated(first: Excerpt, second: Excerpt): Excerpt {
  const offsets = [...offsetsOf(first, 0, first.text.length), ...offsetsOf(second, 0, second.text.length + 1)];
  return { ...first, text: first.text + second.text, offsets };
}
