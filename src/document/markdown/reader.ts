// Markdown in its dialects. micromark gives the blocks, and formulas are found here, since they bind tighter than
// blocks do: a line of one may start with `-`, `=` or an indent.
import type { Excerpt } from "../document.js";
import type { Host } from "../host.js";
import { DISPLAY_ENVIRONMENTS, layoutArguments } from "../latex/environments.js";
import { blank, joinPieces, sliceExcerpt } from "../position.js";
import { endOf, literal, type Regions, type Rule, Scanner, type Token } from "../scanner.js";
import { DEFINER_PATTERN } from "../tex/definitions.js";
import { Blocks, type Fence, type Region } from "./blocks.js";
import { holdsFormula } from "./dollars.js";
import { unescaped } from "./escapes.js";
import { isCodeDirective, readFence } from "./fences.js";
import { QUARTO_INCLUDE, quartoInclude, templateRules } from "./templates.js";

const PARAGRAPH_END = String.raw`\n[ \t>]*\n`;
/** No display runs over a fence, a heading, a directive, or a paragraph that starts with words. */
const DISPLAY_LIMIT = String.raw`^ {0,3}(?:\`{3}|~~~[a-z{]|#{1,6} |<!--\s*stepcheck)|\n[ \t]*\n[A-Za-z]{2,}(?:[,:]? [a-z]+){2}`;
const FRONT_MATTER =
  /^(?:---[ \t]*\n(?=\s*["']?[\w-]+["']?:|#)[\s\S]*?\n(?:---|\.\.\.)|\+\+\+[ \t]*\n(?=\w+ *=)[\s\S]*?\n\+\+\+)[ \t]*(?=\n|$)/;
const MYST =
  /^\([\w:.-]+\)=$|^(?:```+|:::+)\{(?:math|note|code-cell|admonition|figure|prf:\w+)\}|\{(?:math|eq|ref)\}`|format_name: myst/m;
const LAYOUT: Readonly<Record<string, RegExp>> = {
  m: /^\s*\{[^{}]*\}/,
  o: /^\s*\[(?:[^[\]{}]|\{[^{}]*\})*\]/,
  "o m": /^\s*(?:\[.*?\])?\s*\{.*?\}/,
};

/** The front matter at the start of a file. A rule, a heading and another rule are none. */
export function frontMatterOf(text: string): string {
  const [found = ""] = FRONT_MATTER.exec(text) ?? [];
  return /^["']?[\w-]+["']? *[:=]/m.test(found) ? found : "";
}

export interface MarkdownSetting {
  readonly dialect: Host["dialect"];
  /** False for text whose only markup is that of formulas and HTML. */
  readonly hasBlocks: boolean;
  /** It lies in a fence, whose end closes what is open. */
  readonly nested: boolean;
}

/** The dialect that a file's own text shows. */
export function dialectOf(text: string): Host["dialect"] {
  return MYST.test(text) ? "myst" : /^layout:/m.test(frontMatterOf(text)) ? "kramdown" : undefined;
}

export class MarkdownReader implements Regions {
  private readonly scanner: Scanner;
  private readonly blocks: Blocks | undefined;

  constructor(
    source: Excerpt,
    private readonly host: Host,
    private readonly setting: MarkdownSetting,
  ) {
    this.scanner = new Scanner(source, host.into);
    this.blocks = setting.hasBlocks ? new Blocks(source.text) : undefined;
  }

  read(): void {
    const { scanner, host, setting } = this;
    const skip = ({ from, to }: Token): number => scanner.skip(from, to);
    const rules: Rule[] = [
      [String.raw`<!--(?:\s*stepcheck:)?`, (open) => this.comment(open)],
      [String.raw`<(?:pre|code|script|style|d-math)(?=[\s>])[^>\n]{0,300}>?`, (open) => this.html(open)],
      [String.raw`^[ \t]*%+[ \t]*stepcheck:`, (open) => scanner.lineDirective(open)],
      ...(setting.dialect === "myst" ? [[String.raw`^[ \t]*%.*`, skip] as const] : []),
      [String.raw`^[ \t]*:{3,} *(?:\{[\w:-]+\}.*|math *$)`, (open) => this.colonFence(open)],
      ...templateRules(scanner, host),
      [String.raw`\{math\}\`+`, (open) => this.inline(open, open.text.slice("{math}".length))],
      ["`+", (open) => this.codeSpan(open)],
      // A link's address may hold dollar signs.
      [String.raw`\]\(https?:[^\s)]{0,2000}\)`, ({ to }) => to],
      [String.raw`\$\`(?!r )`, (open) => this.backtickDollar(open)],
      [String.raw`\$\$`, (open) => this.display(open, String.raw`\$\$(?!\$[^$])`)],
      [String.raw`\$`, (open) => this.dollar(open)],
      [
        String.raw`\\begin\s*\{(?:${DISPLAY_ENVIRONMENTS}|aligned|alignedat|gathered|split)\}`,
        (open) => this.display(open, endOf(open.text)),
      ],
      [String.raw`\\?\\\[`, (open) => this.bracketDisplay(open)],
      [String.raw`\\?\\\(`, (open) => this.inline(open, literal(open.text.replace("(", ")")))],
      [DEFINER_PATTERN, (token) => scanner.definition(token)],
      [String.raw`\\(?:input|usepackage)\{[^{}\n]+\}`, (token) => this.preambleLine(token)],
      [String.raw`\\[\\$\`<]`, ({ to }) => to],
    ];
    scanner.run(rules, this);
  }

  next(at: number): { from: number; handle: () => number } | undefined {
    const region = this.blocks?.next(at);
    return region && { from: region.from, handle: () => this.region(region) };
  }

  private region(region: Region): number {
    const { scanner } = this;
    this.blocks!.take();
    if (region.kind === "fence") return this.fence(region);
    if (region.kind === "code") return scanner.skip(region.from, region.to);
    const [from, to] = region.words;
    const isUnderlined = from === region.from;
    // A row of dashes or equals signs may as well lie in a formula, or rule off a paragraph.
    if (!region.level || (isUnderlined && /\n|\$\$|\\\[|\\begin/.test(scanner.text.slice(from, to))))
      return region.from;
    scanner.skip(region.from, from);
    scanner.heading(region.level, from, to);
    // The heading's words are scanned again as prose, since they may hold maths.
    return from;
  }

  private fence({ from, to, info: [infoFrom, infoTo], lines, closed }: Fence): number {
    const { scanner, host } = this;
    const open = { text: scanner.text.slice(from, infoTo), from, to: infoTo };
    const info = { text: scanner.text.slice(infoFrom, infoTo).trimEnd(), from: infoFrom, to: infoTo };
    scanner.skip(from, to);
    if (!closed && !this.setting.nested && scanner.text.slice(to).trim() === "") {
      if (/^\{?math\b/.test(info.text)) scanner.unclosed(open);
      else if (!/^\{[\w:-]+\}/.test(info.text) || isCodeDirective(info.text.slice(1, info.text.indexOf("}"))))
        scanner.notice(open, "unclosed-block", "this fence is never closed, so nothing after it was read");
      if (!/^\{(?!math)/.test(info.text)) return to;
    }
    if (/^\{?\.?stepcheck\}?$/i.test(info.text)) for (const line of lines) scanner.directives(...line);
    else
      readFence(
        { open, info, content: () => joinPieces(scanner.source, lines.length > 0 ? lines : [[to, to]]) },
        scanner,
        host,
      );
    return to;
  }

  /** MyST's other fence. Only one that holds something other than Markdown needs reading as a whole. */
  private colonFence(open: Token): number {
    const { scanner, host } = this;
    const [head, marks = "", name = ""] = /^\s*(:+) *(?=\{?([\w:-]+))/.exec(open.text)!;
    if (!/^(?:math|include|eval-rst|raw)$/.test(name) && !isCodeDirective(name)) return open.from + head.length;
    const close = scanner.find(String.raw`^[ \t]*${marks}+[ \t]*$`, open.to);
    if (!close) return name === "math" ? scanner.unclosed(open) : open.to;
    const info = { text: open.text.slice(head.length).trimEnd(), from: open.from + head.length, to: open.to };
    scanner.skip(open.from, close.to);
    readFence({ open, info, content: () => scanner.excerpt(open.to, close.from) }, scanner, host);
    return close.to;
  }

  private math(open: Token, close: Token, display: boolean): number {
    const { scanner, host } = this;
    scanner.skip(open.from, close.to);
    const environment = /^\\begin\s*\{(.*)\}/.exec(open.text)?.[1];
    const signature = environment === "alignedat" ? "m" : layoutArguments(environment ?? "");
    const start = open.to + (LAYOUT[signature ?? ""]?.exec(scanner.text.slice(open.to, close.from))?.[0].length ?? 0);
    const written = scanner.excerpt(start, close.from);
    let text = "";
    for (const [from, to] of this.blocks?.quotesIn(start, close.from) ?? []) {
      // Outside a quote, a line of a formula may start with the sign for "greater".
      if (this.isQuoted(open))
        text += written.text.slice(text.length, from - start) + " ".repeat(Math.min(to, close.from) - from);
    }
    text = (text + written.text.slice(text.length)).replace(new RegExp(QUARTO_INCLUDE, "g"), (tag) => {
      host.include({ ...quartoInclude(tag), macrosOnly: true }, scanner.source, open);
      return blank(tag);
    });
    for (const [, name] of text.matchAll(/\\require\{(\w+)\}/g)) host.into.macros.load(name!);
    const latex = unescaped({ ...written, text }, open.text.startsWith("\\\\"));
    scanner.formula(latex, display && !this.isKramdownInline(open, close), environment);
    return close.to;
  }

  private lineBefore(at: number): string {
    const text = this.scanner.text.slice(Math.max(0, at - 2000), at);
    return text.slice(text.lastIndexOf("\n") + 1);
  }

  private isQuoted({ from }: Token): boolean {
    return /^[\s\d.)*+-]*>/.test(this.lineBefore(from));
  }

  /** kramdown has only `$$`, which is inline within a line of words. An equation there still counts as displayed. */
  private isKramdownInline(open: Token, close: Token): boolean {
    const { text } = this.scanner;
    if (this.setting.dialect !== "kramdown" || open.text !== "$$" || /[=\n]/.test(text.slice(open.to, close.from)))
      return false;
    return (
      !text.includes("stepcheck") &&
      /\p{L}/u.test(this.lineBefore(open.from) + text.slice(close.to, this.scanner.lineEnd(close.to)))
    );
  }

  private closerOf(open: Token, closer: string, limit: string): Token | undefined {
    const close = this.scanner.find(closer, open.to);
    return close && close.from <= (this.scanner.find(limit, open.to)?.from ?? Infinity) ? close : undefined;
  }

  private display(open: Token, closer: string): number {
    const close = this.closerOf(open, closer, DISPLAY_LIMIT);
    return close ? this.math(open, close, true) : this.scanner.unclosed(open);
  }

  /** `\[1\]` and `\[1]` are also how Markdown escapes the brackets of a citation. */
  private bracketDisplay(open: Token): number {
    const { scanner } = this;
    if (/^[\p{L}\d@^*][\p{L}\d ,.;:@&'’–-]*\]/u.test(scanner.text.slice(open.to, open.to + 200))) return open.to;
    const close = this.closerOf(open, literal(open.text.replace("[", "]")), DISPLAY_LIMIT);
    const inside = scanner.text.slice(open.to, close?.from ?? scanner.lineEnd(open.to));
    if (!/[=<>^\\\n≤≥]|^\s*$/.test(inside) && !(close && /^\s|[+_]/.test(inside))) return open.to;
    return close ? this.math(open, close, true) : scanner.unclosed(open);
  }

  private inline(open: Token, closer: string): number {
    const close = this.closerOf(open, closer, PARAGRAPH_END);
    return close ? this.math(open, close, false) : open.to;
  }

  /** GitHub's own delimiters. Without their closer this is a dollar sign before code. */
  private backtickDollar(open: Token): number {
    const close = this.closerOf(open, "`", PARAGRAPH_END);
    if (!close || this.scanner.text[close.to] !== "$") return open.from + 1;
    return this.math(open, { ...close, to: close.to + 1 }, false);
  }

  private dollar(open: Token): number {
    const { text } = this.scanner;
    const next = (from: Token): Token | undefined => this.closerOf(from, String.raw`(?<![^\\]\\)\$`, PARAGRAPH_END);
    let close = next(open);
    // Inline R code may pick a column with a dollar sign.
    for (let count = 0; close && count < 20 && /`r [^`]*$/.test(text.slice(open.to, close.from)); count++)
      close = next(close);
    // A formula within a `\text` has its own pair of signs.
    for (
      let pairs = 0;
      close && pairs < 20 && /\\(?:text\w*|mbox)\s*\{[^{}]*$/.test(text.slice(open.to, close.from));
      pairs++
    ) {
      const inner = next(close);
      const outer = inner && next(inner);
      if (!outer) break;
      close = outer;
    }
    if (!close || !holdsFormula(text[open.from - 1] ?? "", text.slice(open.to, close.from), text[close.to] ?? ""))
      return open.to;
    return this.math(open, close, false);
  }

  private comment(open: Token): number {
    const { scanner } = this;
    const close = scanner.find("-->", open.to);
    if (!close) return scanner.notice(open, "unclosed-block", "this comment is never closed with -->");
    scanner.skip(open.from, close.to);
    if (open.text.endsWith(":")) scanner.directives(open.to, close.from);
    return close.to;
  }

  private codeSpan(open: Token): number {
    const close = this.closerOf(open, `(?<!\`)${open.text}(?!\`)`, PARAGRAPH_END);
    if (!close) return open.to;
    const { scanner } = this;
    // Pandoc passes this through as it is.
    const isRaw = /^\{=(?:latex|tex)\}/.test(scanner.text.slice(close.to, close.to + 8));
    scanner.skip(open.from, close.to);
    if (isRaw) this.host.read("mathjax", scanner.excerpt(open.to, close.from));
    return close.to;
  }

  private html(open: Token): number {
    const { scanner, host } = this;
    const name = /[\w-]+/.exec(open.text)![0];
    const close = scanner.find(`</${name}>`, open.to);
    if (!close) return scanner.skip(open.from, open.to);
    if (name === "d-math" || /math\/tex/.test(open.text))
      return this.math(open, close, /display|block/.test(open.text));
    scanner.skip(open.from, close.to);
    if (name === "script") host.read("script", sliceExcerpt(scanner.source, open.to, close.from));
    return close.to;
  }

  /** Pandoc passes LaTeX through, and authors load their macros so. */
  private preambleLine(token: Token): number {
    const { scanner, host } = this;
    scanner.skip(token.from, token.to);
    host.into.macrosOnly(() => host.read("latex", scanner.excerpt(token.from, token.to)));
    return token.to;
  }
}
