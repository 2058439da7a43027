import type * as Jsonc from "jsonc-parser";
import { type Excerpt, UnreadableFile } from "./document.js";
import type { Syntax } from "./host.js";
import { jsonc } from "./lazy.js";
import { sliceExcerpt, spanOf } from "./position.js";

function field(node: Jsonc.Node | undefined, name: string): Jsonc.Node | undefined {
  return node?.children?.find((property) => property.children?.[0]?.value === name)?.children?.[1];
}

/** The offset in the file of each character of a JSON string. */
function characterOffsets(file: string, string: Jsonc.Node): number[] {
  const offsets: number[] = [];
  for (let at = string.offset + 1; at < string.offset + string.length - 1; ) {
    offsets.push(at);
    at += file[at] !== "\\" ? 1 : file[at + 1] === "u" ? 6 : 2;
  }
  return offsets;
}

function parseJson(path: string, text: string): Jsonc.Node | undefined {
  const errors: Jsonc.ParseError[] = [];
  let root: Jsonc.Node | undefined;
  try {
    root = jsonc().parseTree(text, errors);
  } catch (error) {
    if (error instanceof RangeError) throw new UnreadableFile(`${path}: the notebook's JSON is nested too deeply`);
    throw error;
  }
  if (!errors[0]) return root;
  const { line, column } = spanOf(new Map([[path, text]]), { path, text, start: 0 }, errors[0].offset);
  const cause = jsonc()
    .printParseErrorCode(errors[0].error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  throw new UnreadableFile(`${path}:${line}:${column}: the notebook is not valid JSON (${cause})`);
}

/** How a cell is written, and where its text starts. Undefined for a cell that is not typeset. */
function syntaxOf(cell: Jsonc.Node, start: string): [Syntax, number] | undefined {
  const type = field(cell, "cell_type")?.value;
  if (type === "markdown") return ["markdown", 0];
  const magic = type === "code" ? /^\s*%%(latex|markdown|html)\b.*/.exec(start) : undefined;
  if (magic) return [magic[1] === "markdown" ? "markdown" : "mathjax", magic[0].length];
  if (type !== "raw") return undefined;
  // Quarto keeps its front matter in a raw cell.
  if (/^---\s*\n/.test(start)) return ["yaml", 0];
  const metadata = field(cell, "metadata");
  const format = String((field(metadata, "raw_mimetype") ?? field(metadata, "format"))?.value);
  if (/restructuredtext/.test(format)) return ["rst", 0];
  return /latex/.test(format) ? ["mathjax", 0] : /markdown/.test(format) ? ["markdown", 0] : undefined;
}

/** The cells that are typeset. Cells count from 1, code cells included. */
export function textCells(path: string, text: string): [Syntax, Excerpt][] {
  const root = parseJson(path, text);
  const cells = field(root, "cells") ?? field(field(root, "worksheets")?.children?.[0], "cells");
  if (cells?.type !== "array") throw new UnreadableFile(`${path}: not a Jupyter notebook, for it has no list of cells`);
  return cells.children!.flatMap((cell, index): [Syntax, Excerpt][] => {
    const source = field(cell, "source") ?? field(cell, "input");
    const strings = (source?.children ?? (source ? [source] : [])).filter((node) => node.type === "string");
    const content = strings.map(({ value }) => value).join("");
    const [last, syntax] = [strings.at(-1), syntaxOf(cell, content)];
    if (!last || !syntax) return [];
    const offsets = [...strings.flatMap((string) => characterOffsets(text, string)), last.offset + last.length - 1];
    return [
      [syntax[0], sliceExcerpt({ path, text: content, start: offsets[0]!, offsets, cell: index + 1 }, syntax[1])],
    ];
  });
}
