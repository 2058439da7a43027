// Writes directives into the text of a document, as comments before its displays.
import { type Document, type Excerpt, UnreadableFile } from "./document.js";

export interface Insertion {
  /** The display that the lines go before. */
  readonly before: Excerpt;
  readonly lines: readonly string[];
}

const LOOKBEHIND = 200;
const OPENER =
  /(?:\$\$|\\\\?\[|\\begin\s*\{[^}]*\}(?:\[[^\]]*\])?(?:\{[^}]*\})?|`{3,}\{?math\}?(?:\n:.*)*|\\[a-zA-Z]+)$/;
const NOTEBOOK_OPENER = /(?:\$\$|\\\\\[|\\\\begin\{[^}]*\}(?:\{[^}]*\})?)$/;

function rendered(lines: readonly string[], format: Document["format"], before: string): string {
  const lead = /[^\r\n]*$/.exec(before)![0];
  if (format === "latex") return `${lead.trim() ? "%\n" : ""}${lines.map((line) => `% stepcheck: ${line}\n`).join("")}`;
  const indent = /^[\s>]*$/.test(lead) && format === "markdown" ? `\n${lead}` : " ";
  const comments = lines.map((line) => `<!-- stepcheck: ${line.replaceAll("-->", "- ->")} -->${indent}`).join("");
  return format === "notebook" ? JSON.stringify(comments).slice(1, -1) : comments;
}

/** The text of the document's own file, unchanged but for the comments. */
export function withDirectives(document: Document, insertions: readonly Insertion[]): string {
  const { format, path, sources } = document;
  const text = sources.get(path);
  if (text === undefined) throw new UnreadableFile(`${path}: the document has no text`);
  const upTo = (at: number): string => text.slice(Math.max(0, at - LOOKBEHIND), at);
  const lineEnd = format === "notebook" ? "\n" : (/\r\n?|\n/.exec(text)?.[0] ?? "\n");
  let [result, reached] = ["", 0];
  for (const { before, lines } of insertions.toSorted((a, b) => a.before.start - b.before.start)) {
    const at =
      before.start - ((format === "notebook" ? NOTEBOOK_OPENER : OPENER).exec(upTo(before.start))?.[0].length ?? 0);
    result += text.slice(reached, at) + rendered(lines, format, upTo(at)).replaceAll("\n", lineEnd);
    reached = at;
  }
  return result + text.slice(reached);
}
