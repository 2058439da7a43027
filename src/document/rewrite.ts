// From an edit of a formula's LaTeX to an edit of the file, in the syntax that its author used.
import type { Document, Excerpt, Span } from "./document.js";
import { fileOffset, sliceExcerpt, spanOf } from "./position.js";
import { lexText } from "./tex/source.js";
import { type Bindings, latexOfTypst, TypstError } from "./typst/math.js";
import { commandOf } from "./typst/symbols.js";
import { typstOfLatex } from "./typst/write.js";

export interface Edit {
  readonly from: number;
  readonly to: number;
  readonly text: string;
}

export interface Replacement {
  readonly span: Span;
  /** As it must stand in the file; in a notebook that is inside a JSON string. */
  readonly text: string;
}

/** The text at a span, without the escapes and the line-by-line strings of a notebook. */
export function writtenAt({ path, start, end, cell }: Span, { sources }: Document): string {
  const text = sources.get(path)?.slice(start, end) ?? "";
  if (cell === undefined) return text;
  return text.replace(/\\(?:u[\da-fA-F]{4}|["\\/bfnrt])|"\s*,\s*"/g, (found) =>
    found[0] === '"' ? "" : JSON.parse(`"${found}"`),
  );
}

/** A formula, or a side of one, in its author's syntax. */
export const asWritten = (excerpt: Excerpt, document: Document): string =>
  excerpt.syntax === "typst" ? writtenAt(spanOf(document.sources, excerpt), document) : excerpt.text;

const edited = (text: string, edits: readonly Edit[]): string =>
  edits
    .toSorted((a, b) => b.from - a.from)
    .reduce((all, { from, to, text: by }) => all.slice(0, from) + by + all.slice(to), text);

/** LaTeX without what cannot show: white space, the sizes of brackets, and braces around one token. */
function shape(latex: string): string {
  const tokens = lexText(latex).flatMap(({ text }) =>
    /^\\(?:left|right)$/.test(text) ? [] : text.replace(/^\\[dt]frac$/, "\\frac"),
  );
  return tokens.join(" ").replace(/(?<!\\)\{ (\S+) \}/g, "$1");
}

/** The smallest edit of the Typst that reads back as the edited LaTeX, or else the whole side written anew. */
function inTypst(side: Excerpt, edits: readonly Edit[], document: Document): Replacement[] | undefined {
  const arities = new Map(
    document.blocks.flatMap((block) => (block.kind === "macro" ? [[block.name, block.arity] as const] : [])),
  );
  const bindings: Bindings = { arityOf: (name) => arities.get(commandOf(name)) };
  const write = (latex: string): string => typstOfLatex(latex, (command) => arities.get(command) ?? 0);
  const whole = spanOf(document.sources, side);
  const [old, wanted] = [writtenAt(whole, document), edited(side.text, edits)];
  const local = (dress: (typst: string) => string): Replacement[] =>
    edits.map(({ from, to, text }) => ({ span: spanOf(document.sources, side, from, to), text: dress(write(text)) }));
  const spaced = (typst: string, latex: string): string =>
    `${/^\s/.test(latex) ? " " : ""}${typst}${/\s$/.test(latex) ? " " : ""}`;
  const candidates = [
    edits.map(({ from, to, text }) => ({
      span: spanOf(document.sources, side, from, to),
      text: spaced(write(text), text),
    })),
    ...["$ ", " $", " $ ", "($)"].map((frame) => local((typst) => frame.split("$").join(typst))),
    [{ span: whole, text: spaced(write(wanted), old) }],
  ];
  return candidates.find((replacements) => {
    const moved = replacements.map(({ span, text }) => ({
      from: span.start - whole.start,
      to: span.end - whole.start,
      text,
    }));
    try {
      return (
        shape(latexOfTypst({ path: side.path, text: edited(old, moved), start: 0 }, bindings).text) === shape(wanted)
      );
    } catch (error) {
      if (error instanceof TypstError) return false;
      throw error;
    }
  });
}

/** Escapes what the author has escaped nearby. */
function escapedLike(latex: string, nearby: string): string {
  const doubled = /\\\\[([{,;]|\\{4}/.test(nearby)
    ? latex.replace(/\\[\\{}|,;:!%#$]/g, (found) => (found === "\\\\" ? found + found : `\\${found}`))
    : latex;
  return doubled.replace(/[_*]/g, (mark) =>
    nearby.includes(`\\${mark}`) || nearby.includes("\\\\(") ? `\\${mark}` : mark,
  );
}

function inLatex(side: Excerpt, { from, to, text }: Edit, document: Document): Replacement | undefined {
  const bare = (latex: string): string => latex.replace(side.syntax ? /[\s\\]/g : /\s/g, "");
  const isWritten = (start: number, end: number): boolean =>
    start >= 0 &&
    end <= side.text.length &&
    bare(writtenAt(spanOf(document.sources, side, start, end), document)) === bare(side.text.slice(start, end));
  if (!isWritten(from, to) || (from === to && side.text !== "" && !isWritten(from - 1, to) && !isWritten(from, to + 1)))
    return undefined;
  const span = spanOf(document.sources, side, from, to);
  const nearby = (): string =>
    writtenAt({ ...span, start: Math.max(0, span.start - 200), end: span.end + 200 }, document);
  return inFile({ span, text: side.syntax === "escaped" ? escapedLike(text, nearby()) : text }, document);
}

/** A replacement by plain text, as the file must hold it. */
export function inFile({ span, text }: Replacement, { format, sources }: Document): Replacement {
  if (span.cell !== undefined || (format === "notebook" && /\.ipynb$/i.test(span.path)))
    return { span, text: JSON.stringify(text).slice(1, -1) };
  const lineEnd = text.includes("\n") ? /\r\n?|\n/.exec(sources.get(span.path) ?? "")?.[0] : undefined;
  return { span, text: lineEnd ? text.replace(/\r?\n/g, lineEnd) : text };
}

/** Undefined if the edits would change something that is not written there, such as a macro's body or a comment. */
export function replacementsIn(side: Excerpt, edits: readonly Edit[], document: Document): Replacement[] | undefined {
  if (edits.length === 0) return [];
  if (side.syntax === "typst") return inTypst(side, edits, document);
  const replacements = edits.flatMap((edit) => inLatex(side, edit, document) ?? []);
  return replacements.length === edits.length ? replacements : undefined;
}

/** A side in its author's syntax, after the edits. */
export function afterEdits(side: Excerpt, edits: readonly Edit[], document: Document): string {
  const replacements = side.syntax === "typst" ? replacementsIn(side, edits, document) : undefined;
  if (!replacements) return edited(side.text, edits);
  const moved = replacements.map(({ span, text }) => ({
    from: span.start - side.start,
    to: span.end - side.start,
    text,
  }));
  return edited(asWritten(side, document), moved);
}

const isBalanced = (latex: string): boolean => {
  let depth = 0;
  for (const [mark] of latex.matchAll(/\\.|[{}]/g)) {
    depth += Number(mark === "{") - Number(mark === "}");
    if (depth < 0) return false;
  }
  return depth === 0;
};

/** LaTeX put at a span of the file, which may lie in a formula of any syntax. */
export function replacementsAt({ span, text }: Replacement, document: Document): Replacement[] | undefined {
  const covers = (excerpt: Excerpt): boolean =>
    excerpt.path === span.path && excerpt.start <= span.start && span.end <= fileOffset(excerpt, excerpt.text.length);
  const formula = document.blocks.flatMap((block) =>
    block.kind === "math" && covers(block.excerpt) ? block.excerpt : [],
  )[0];
  if (!formula?.offsets) return [inFile({ span, text }, document)];
  // Several characters of the LaTeX may stand at one place, as those of a fraction that Typst writes with a slash do.
  const at = (offset: number): number[] => formula.offsets!.flatMap((one, i) => (one === offset ? i : []));
  for (const to of at(span.end)) {
    const from = at(span.start).find(
      (start) => start <= to && (!formula.syntax || isBalanced(formula.text.slice(start, to))),
    );
    if (from === undefined) continue;
    // The line that holds the edit is as much as may be written anew.
    const start = Math.max(formula.text.lastIndexOf("=", from - 1), formula.text.lastIndexOf("&", from - 1)) + 1;
    const end = to + formula.text.slice(to).search(/\s*(?:[=&]|\\\\|$)/);
    const [first, last] =
      start <= from && isBalanced(formula.text.slice(start, end)) ? [start, end] : [0, formula.text.length];
    return replacementsIn(sliceExcerpt(formula, first, last), [{ from: from - first, to: to - first, text }], document);
  }
  return undefined;
}
