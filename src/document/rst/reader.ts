// reStructuredText, as docutils and Sphinx read it. Indentation decides where each block ends.
import type { Excerpt } from "../document.js";
import type { Host } from "../host.js";
import { holdsFormula } from "../markdown/dollars.js";
import { isCodeDirective } from "../markdown/fences.js";
import { partByOptions } from "../options.js";
import { concatenated } from "../position.js";
import { literal, type Rule, Scanner, type Token } from "../scanner.js";

const ADORNMENT = String.raw`[!-/:-@[-\`{-~]`;
/** The marks of list items and fields, after which the item's own text starts. */
const MARKS = String.raw`[ \t]*(?:(?:[-+*•]|\(?(?:\d+|#|[A-Za-z])[.)]) +){0,4}`;
const PARAGRAPH_END = String.raw`\n[ \t]*\n`;
const OPTIONS = /^(?:\n[ \t]+:[\w-]+:(?!`).*)*/;

/** A tab goes on to the next multiple of eight. */
const widthOf = (indent: string): number =>
  [...indent].reduce((width, character) => (character === "\t" ? width + 8 - (width % 8) : width + 1), 0);

export class RstReader {
  private readonly scanner: Scanner;
  /** The styles of title in the order that they first appear, which is what ranks them. */
  private readonly styles: string[] = [];
  private readonly mathRoles = new Set(["math"]);

  constructor(
    source: Excerpt,
    private readonly host: Host,
  ) {
    this.scanner = new Scanner(source, host.into);
  }

  read(): void {
    const { scanner, host } = this;
    const rules: Rule[] = [
      [String.raw`^${MARKS}\.\.(?= |$)`, (open) => this.explicit(open)],
      [
        String.raw`^(?<=(?<![\s\S])|\n[ \t]{0,80}\n)(?:${ADORNMENT}{3,}[ \t]*\n *)?(?=\S.*\n${ADORNMENT}{2,}[ \t]*$)`,
        (open) => this.title(open),
      ],
      [String.raw`::[ \t]*(?=${PARAGRAPH_END})`, (open) => this.literalBlock(open)],
      [
        String.raw`^[ \t]*>>> `,
        ({ from, to }) => scanner.skip(from, scanner.find(PARAGRAPH_END, to)?.from ?? scanner.text.length),
      ],
      ["``", (open) => scanner.skip(open.from, this.closerOf(open, "``(?!`)")?.to ?? open.to)],
      [String.raw`(?::[\w:.+-]{1,40}:)?\``, (open) => this.interpreted(open)],
      [String.raw`\$\$?`, (open) => this.dollars(open)],
      [String.raw`\\.`, ({ to }) => to],
      [
        String.raw`\.\. math::`,
        ({ to }) => {
          host.into.passOver("in the cells of tables", 1);
          return to;
        },
      ],
    ];
    scanner.run(rules);
  }

  private closerOf(open: Token, closer: string): Token | undefined {
    const close = this.scanner.find(closer, open.to);
    return close && close.from <= (this.scanner.find(PARAGRAPH_END, open.to)?.from ?? Infinity) ? close : undefined;
  }

  /** The end of the last line, after the one at `from`, of those that are indented by more than `width`. */
  private blockEnd(from: number, width: number): number {
    const { text } = this.scanner;
    const lines = /\n([ \t]*)(\S.*)?/y;
    let end = this.scanner.lineEnd(from);
    lines.lastIndex = end;
    for (let line = lines.exec(text); line && (!line[2] || widthOf(line[1]!) > width); line = lines.exec(text)) {
      if (line[2]) end = lines.lastIndex;
    }
    return end;
  }

  /** The heading's words are scanned again as prose, since they may hold maths. */
  private title(open: Token): number {
    const { scanner } = this;
    const end = scanner.lineEnd(open.to);
    const underline = scanner.text.slice(end + 1, scanner.lineEnd(end + 1)).trimEnd();
    const words = scanner.text.slice(open.to, end).trimEnd();
    if (underline !== underline[0]!.repeat(underline.length) || underline.length < Math.min(4, words.length))
      return open.to;
    const style = underline[0] + (open.text ? " with overline" : "");
    if (!this.styles.includes(style)) this.styles.push(style);
    scanner.skip(open.from, open.to);
    scanner.heading(this.styles.indexOf(style) + 1, open.to, open.to + words.length);
    this.host.read("rst", scanner.excerpt(open.to, end));
    return scanner.skip(open.to, scanner.lineEnd(end + 1));
  }

  private literalBlock({ from, to }: Token): number {
    const { scanner } = this;
    const line = scanner.text.slice(scanner.text.lastIndexOf("\n", from) + 1, from);
    const width = widthOf(new RegExp(`^${MARKS}`).exec(line)![0]);
    return scanner.skip(to, this.blockEnd(to, width));
  }

  /** What starts with two dots: a directive, a footnote, a target, a substitution, or else a comment. */
  private explicit(open: Token): number {
    const { scanner } = this;
    const lineEnd = scanner.lineEnd(open.to);
    const line = scanner.text.slice(open.to, lineEnd);
    const end = (): number => this.blockEnd(open.to, widthOf(open.text.slice(0, -2)));
    const [head, name] = /^ +(?:\|[^|]+\| +)?([\w:.+-]+?) ?::(?= |$)/.exec(line) ?? /^ +(stepcheck):/.exec(line) ?? [];
    if (head)
      return this.directive(
        { text: `..${head}`, from: open.to - 2, to: open.to + head.length },
        name!.toLowerCase(),
        end,
      );
    if (/^ +\[/.test(line)) return open.to;
    const isEmpty = line.trim() === "" && /^\n[ \t]*\n/.test(scanner.text.slice(lineEnd, lineEnd + 100));
    return scanner.skip(open.from, isEmpty ? lineEnd : end());
  }

  private directive(open: Token, name: string, blockEnd: () => number): number {
    const { scanner, host } = this;
    const lineEnd = scanner.lineEnd(open.to);
    const argument = scanner.text.slice(open.to, lineEnd).trim();
    if (name === "default-role") host.into.defaultRole = argument;
    if (name === "role" && /\(math\)$/.test(argument)) this.mathRoles.add(argument.replace(/\s*\(.*/, ""));
    const isCode = isCodeDirective(name);
    if (!isCode && !/^(?:math|stepcheck|include|raw)$/.test(name)) return open.to;
    const end = blockEnd();
    const [options] = OPTIONS.exec(scanner.text.slice(lineEnd, end))!;
    const body = scanner.excerpt(lineEnd + options.length, end);
    scanner.skip(open.from, end);
    if (name === "stepcheck") scanner.directives(open.to, end);
    else if (isCode && argument === "stepcheck") scanner.directives(lineEnd + options.length, end);
    else if (name === "math") this.math(open, end);
    else if (name === "raw" && /latex|html/.test(argument)) host.read("mathjax", body);
    else if (name === "include" && argument[0] !== "<" && !/:(?:literal|code):/.test(options)) {
      const request = {
        targets: [argument.replace(/^\//, "")],
        required: true,
        beside: true,
        part: partByOptions(options),
      };
      host.include(request, scanner.source, { from: open.from, to: lineEnd });
    }
    return end;
  }

  /** The formula may start on the directive's own line, and the options may stand before or after that part. */
  private math(open: Token, end: number): void {
    const { scanner } = this;
    const text = scanner.text.slice(open.to, end);
    const options = /(?:\n[ \t]+:(?:label|name|class|no-?wrap):.*)+/.exec(text);
    if (!options) scanner.equations(scanner.excerpt(open.to, end));
    else {
      const [before, after] = [open.to + options.index, open.to + options.index + options[0].length];
      const [first, rest] = [scanner.excerpt(open.to, before), scanner.excerpt(after, end)];
      scanner.equations(first.text.trim() === "" ? rest : concatenated(first, rest));
    }
  }

  /** Text in backticks, whose role stands before it, after it, or is the default. */
  private interpreted(open: Token): number {
    const { scanner, host } = this;
    const close = this.closerOf(open, String.raw`\`(?::[\w-]+:|_{1,2})?`);
    if (!close) return open.to;
    const role = open.text.slice(1, -2) || close.text.slice(1).replaceAll(":", "") || host.into.defaultRole;
    if (!this.mathRoles.has(role) && !/^(?:raw-)?latex$/.test(role)) return close.to;
    scanner.skip(open.from, close.to);
    const content = scanner.excerpt(open.to, close.from);
    if (this.mathRoles.has(role)) scanner.formula(content, false);
    else host.read("mathjax", content);
    return close.to;
  }

  /** Dollar signs are no part of the format, but extensions of Sphinx make them work. */
  private dollars(open: Token): number {
    const { scanner } = this;
    const close = this.closerOf(open, literal(open.text));
    if (!close) return open.to;
    const { text } = scanner;
    if (
      open.text === "$" &&
      !holdsFormula(text[open.from - 1] ?? "", text.slice(open.to, close.from), text[close.to] ?? "")
    )
      return open.to;
    scanner.skip(open.from, close.to);
    scanner.formula(scanner.excerpt(open.to, close.from), open.text === "$$");
    return close.to;
  }
}
