// What a fence holds. In MyST, Quarto and R Markdown it may be text, a formula or another file, and not code.
import type { Excerpt } from "../document.js";
import type { Host, Request } from "../host.js";
import { partByOptions } from "../options.js";
import { concatenated, sliceExcerpt } from "../position.js";
import type { Scanner, Token } from "../scanner.js";

/** The engines of knitr and bookdown that typeset their chunk. Every other chunk there is code. */
const TEXT_ENGINES =
  /^(?:block2?|asis|marginfigure|theorem|lemma|corollary|proposition|conjecture|definition|example|exercise|hypothesis|proof|remark|solution)$/;
/** A directive of MyST is text unless it is one of these, or a language. */
const CODE_DIRECTIVES = new RegExp(
  `^(?:${`code.* sourcecode literalinclude parsed-literal jupyter-.* raw-cell ipython.* doctest test(?:code|setup|output)
    plot tikz mermaid graphviz (?:di)?graph dot uml toctree bibliography index glue(?::text)? eval verbatim embed comment
    r python julia ojs bash sh sql js javascript typescript css html c cpp rcpp stan octave matlab sage stata sas haskell`
    .split(/\s+/)
    .join("|")})$`,
  "i",
);

export interface Fenced {
  readonly open: Token;
  /** What follows the marks, and its place. */
  readonly info: Token;
  readonly content: () => Excerpt;
}

/** The options of a directive, as `:name: value` lines or as YAML between dashes, and where its body starts. */
function optionsOf(text: string): { options: string; end: number } {
  const [options] = /^\s*---\n(?:[\s\S]*?\n)?\s*---(?=\n|$)|^(?:\s*:[\w-]+:(?!\S*`).*)*/.exec(text)!;
  return { options, end: options.length };
}

export const isCodeDirective = (name: string): boolean => CODE_DIRECTIVES.test(name);

function childrenOf(chunk: string): Request[] {
  const value = /\bchild\s*[=:]\s*(c\([^)]*\)|"[^"]*"|'[^']*'|[\w./-]+\.\w*md)/i.exec(chunk)?.[1] ?? "";
  return (value.match(/[^"'(,\s]+\.(?:\w*md|tex)/gi) ?? []).map((path) => ({ targets: [path], required: true }));
}

export function readFence({ open, info, content }: Fenced, scanner: Scanner, host: Host): void {
  const { source } = scanner;
  if (/^(?:math|katex|\{\.math\})$/.test(info.text)) {
    scanner.formula(content(), true);
    return;
  }
  const [head = "", name = "", inside = ""] = /^\{\s*(=?[A-Za-z][\w:.-]*)(.*?)\}(?=\s|$)/.exec(info.text) ?? [];
  if (!name) return;
  const argument = sliceExcerpt(source, info.from + head.length, info.to);
  const body = content();
  const { options, end } = optionsOf(body.text);
  const rest = sliceExcerpt(body, end);
  const raw = name === "raw" ? argument.text.trim() : /^=/.test(name) ? name.slice(1) : undefined;
  if (raw !== undefined) {
    if (/^(?:latex|tex|beamer|html)$/.test(raw)) host.read("mathjax", rest);
  } else if (name === "math") {
    scanner.equations(argument.text.trim() === "" ? rest : concatenated(argument, rest));
  } else if (name === "include") {
    const request = { targets: [argument.text.trim()], required: true, beside: true, part: partByOptions(options) };
    if (!/\b(?:literal|code):/.test(options)) host.include(request, source, open);
  } else if (name === "eval-rst") host.read("rst", rest);
  else if (/^r$/i.test(name)) {
    for (const child of childrenOf(inside + (/^(?:\s*#\|.*)*/.exec(body.text)?.[0] ?? "")))
      host.include(child, source, open);
  } else if (TEXT_ENGINES.test(name) || !(inside.trim() || isCodeDirective(name) || /\.[qr]md$/i.test(source.path))) {
    // The opening line tells the audit where an example or a theorem starts.
    host.read("mathjax", sliceExcerpt(source, open.from, info.to));
    host.read("markdown", rest);
  }
}
