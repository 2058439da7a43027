// A formula as its renderer gets it, after Markdown and the site's templates have had their turn.
import type { Excerpt } from "../document.js";
import { blank, replaceIn } from "../position.js";

/** Where Markdown runs over formulas too, authors double their backslashes. */
function isDoubled(latex: string): boolean {
  if (/(?<!\\)\\\\\{/.test(latex) && /(?<!\\)\\\\\}/.test(latex) && !/(?<!\\)\\[{}]/.test(latex)) return true;
  return /(?<!\\)\\\\[,;!%]/.test(latex) && !/&|\\begin/.test(latex);
}

/** `doubled` says that the delimiters were, as in `\\(`. */
export function unescaped(written: Excerpt, doubled: boolean): Excerpt {
  const text = written.text
    .replace(/\{%-?\s*(?:end)?raw\s*-?%\}|<!--.*?-->|%\s*<!\[CDATA\[|%\s*\]\]>|<br\s*\/?>/g, blank)
    // Extraction from PDF drops the space of a closing `\ `.
    .replace(/(?<!\\)\\$/, " ");
  const labelled = replaceIn({ ...written, text }, /\(\\?#(eq:[\w/:.-]+)\)/g, ([, name]) => `\\label{${name}}`);
  const all = doubled || isDoubled(text);
  const escapes = /\\text\w*\s*\{[^{}]*\}|\\\\\\\\?|\\\\(?=[A-Za-z{}|,;:!%#$])|\\\\|\\\*|\\_(?![A-Za-z]{2})/g;
  const plain = replaceIn(labelled, escapes, ({ 0: found, index, input }) => {
    if (found.startsWith("\\text")) return found;
    if (found[1] !== "\\") return found[1]!;
    if (!all) return found;
    return found.length > 2 ? "\\\\" : /[A-Za-z{}|,;:!%#$]/.test(input[index + 2] ?? "") ? "\\" : found;
  });
  return plain === labelled && !doubled ? plain : { ...plain, syntax: "escaped" };
}
