// A formula as its renderer gets it, after Markdown and the site's templates have had their turn.
import type { Excerpt } from "../document.js";
import { blank, replaceIn } from "../position.js";

/** Where Markdown runs over formulas too, authors double their backslashes. */
function isDoubled(latex: string): boolean {
  if (/(?<!\\)\\\\\{/.test(latex) && /(?<!\\)\\\\\}/.test(latex) && !/(?<!\\)\\[{}]/.test(latex)) return true;
  return /(?<!\\)\\\\[,;!%]/.test(latex) && !/&|\\begin/.test(latex);
}

const checksum = (text: string): number =>
  [...text].reduce((sum, one) => (sum * 31 + one.charCodeAt(0)) % 999_999_937, 0);

/** `doubled` says that the delimiters were, as in `\\(`. */
export function unescaped(written: Excerpt, doubled: boolean): Excerpt {
  const text = written.text
    .replace(/\{%-?\s*(?:end)?raw\s*-?%\}|<!--.*?-->|%\s*<!\[CDATA\[|%\s*\]\]>|<br\s*\/?>/g, blank)
    // Extraction from PDF drops the space of a closing `\ `.
    .replace(/(?<!\\)\\$/, " ");
  const labelled = replaceIn({ ...written, text }, /\(\\?#(eq:[\w/:.-]+)\)/g, ([, name]) => `\\label{${name}}`);
  // What knitr or Quarto will work out is a value of its own.
  const computed = replaceIn(
    labelled,
    /`\{?(?:r|python|julia)\}? [^`]*`/g,
    ([code]) => `\\text{value ${checksum(code)}}`,
  );
  const all = doubled || isDoubled(text);
  const escapes = /\\text\w*\s*\{[^{}]*\}|\\\\\\\\?|\\\\(?=[A-Za-z{}|,;:!%#$])|\\\\|\\\*|\\_(?![A-Za-z]{2})/g;
  const plain = replaceIn(computed, escapes, ({ 0: found, index, input }) => {
    if (found.startsWith("\\text")) return found;
    if (found[1] !== "\\") return found[1]!;
    if (!all) return found;
    return found.length > 2 ? "\\\\" : /[A-Za-z{}|,;:!%#$]/.test(input[index + 2] ?? "") ? "\\" : found;
  });
  return plain === computed && !doubled ? plain : { ...plain, syntax: "escaped" };
}
