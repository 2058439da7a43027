import type { Collected } from "./collected.js";
import type { Excerpt } from "./document.js";
import { blank, sliceExcerpt } from "./position.js";
import { DEFINER_PATTERN, isDefiner, readDefinitions } from "./tex/definitions.js";
import { ExpansionLimit, TexError } from "./tex/input.js";
import { SourceInput } from "./tex/source.js";

/** Handles the token that `found` matched, and gives the index at which scanning goes on. */
export type Rule = readonly [pattern: string, handle: (found: Token) => number];

export interface Token {
  readonly text: string;
  readonly from: number;
  readonly to: number;
}

/** Stretches that are known before the scan, such as the code blocks of Markdown. */
export interface Regions {
  /** The first that starts at or after `at`. Its handler takes it, and gives the index at which scanning goes on. */
  next(at: number): { readonly from: number; readonly handle: () => number } | undefined;
}

const DEFINER = new RegExp(DEFINER_PATTERN);

/** One pass over a text. Whatever no rule takes is prose. */
export class Scanner {
  readonly text: string;
  private proseFrom = 0;
  private readonly searches = new Map<string, { from: number; found: Token | undefined }>();

  constructor(
    readonly source: Excerpt,
    readonly into: Collected,
  ) {
    this.text = source.text;
  }

  /** The first rule whose pattern matches wins. Patterns have no capturing groups. */
  run(rules: readonly Rule[], regions?: Regions): void {
    const tokens = new RegExp(rules.map(([pattern]) => `(${pattern})`).join("|"), "gm");
    let found = tokens.exec(this.text);
    for (let at = 0; ; ) {
      if (found && found.index < at) {
        tokens.lastIndex = at;
        found = tokens.exec(this.text);
      }
      const region = regions?.next(at);
      if (region && region.from <= (found?.index ?? Infinity)) at = region.handle();
      else if (found) {
        const { 0: text, index: from } = found;
        const [, handle] = rules[found.findIndex((group, i) => i > 0 && group !== undefined) - 1]!;
        at = Math.max(from + 1, handle({ text, from, to: from + text.length }));
      } else break;
    }
    this.skip(this.text.length, this.text.length);
  }

  /** The next match of a pattern. Answers are kept, so that many unclosed openers do not each search the whole text. */
  find(pattern: string, from: number): Token | undefined {
    const known = this.searches.get(pattern);
    if (known && known.from <= from && from <= (known.found?.from ?? Infinity)) return known.found;
    const search = new RegExp(pattern, "gm");
    search.lastIndex = from;
    const match = search.exec(this.text);
    const found = match ? { text: match[0], from: match.index, to: search.lastIndex } : undefined;
    this.searches.set(pattern, { from, found });
    return found;
  }

  lineEnd(from: number): number {
    return this.find("$", from)?.from ?? this.text.length;
  }

  excerpt(from: number, to: number): Excerpt {
    return sliceExcerpt(this.source, from, to);
  }

  /** Ends the prose at `from`, and resumes it at `to`. */
  skip(from: number, to: number): number {
    if (from > this.proseFrom) this.into.blocks.push({ kind: "prose", excerpt: this.excerpt(this.proseFrom, from) });
    this.proseFrom = Math.max(this.proseFrom, to);
    return to;
  }

  notice(token: Token, rule: string, message: string): number {
    this.into.notice(this.source, token, rule, message);
    return token.to;
  }

  heading(level: number, from: number, to: number): void {
    this.into.blocks.push({ kind: "heading", level, excerpt: this.excerpt(from, to) });
  }

  /** One directive for each line that is not blank. */
  directives(from: number, to: number): void {
    for (const line of this.text.slice(from, to).matchAll(/[^\s>](?:.*\S)?/g)) {
      const start = from + line.index;
      this.into.blocks.push({ kind: "directive", excerpt: this.excerpt(start, start + line[0].length) });
    }
  }

  lineDirective(open: Token): number {
    const end = this.skip(open.from, this.lineEnd(open.to));
    this.directives(open.to, end);
    return end;
  }

  /** Makes the definition that starts at `from` in `source`, and gives its end. It holds to the end of the page. */
  private define(source: Excerpt, from: number): number | undefined {
    const { macros, budget, notices } = this.into;
    const input = new SourceInput(source, macros, budget);
    input.resume(from);
    const call = input.next()!;
    try {
      if (budget.spent) throw new ExpansionLimit("over the limit on all the expansion in one document");
      for (const definition of readDefinitions(input, call)) macros.define(definition);
      return input.at;
    } catch (error) {
      if (!(error instanceof TexError)) throw error;
      if (error instanceof ExpansionLimit && notices.at(-1)?.rule !== "macro-limit")
        this.into.notice(source, call, "macro-limit", `this definition was not read: it is ${error.message}`);
      return undefined;
    }
  }

  definition({ from, to }: Token): number {
    this.skip(from, from);
    return this.skip(from, this.define(this.source, from) ?? to);
  }

  /** Adds a formula, after taking its definitions out as MathJax and KaTeX do. */
  formula(excerpt: Excerpt, display: boolean, environment?: string): void {
    let { text } = excerpt;
    if (DEFINER.test(text)) {
      const commands = /\\global\s*(?=\\)|\\[A-Za-z]+|\\.|(?<!\d)%.*/g;
      text = "";
      for (let found = commands.exec(excerpt.text); found; found = commands.exec(excerpt.text)) {
        const isPrefix = found[0].startsWith("\\global");
        const end = isPrefix ? commands.lastIndex : isDefiner(found[0]) ? this.define(excerpt, found.index) : undefined;
        if (end === undefined) continue;
        text += excerpt.text.slice(text.length, found.index) + blank(excerpt.text.slice(found.index, end));
        commands.lastIndex = end;
      }
      text += excerpt.text.slice(text.length);
    }
    if (text.replace(/^\s*%.*/gm, "").trim() === "") return;
    this.into.blocks.push({
      kind: "math",
      display,
      excerpt: { ...excerpt, text },
      ...(environment && { environment }),
    });
  }

  /** The equations of a `math` directive in Sphinx and MyST, which blank lines part. */
  equations(excerpt: Excerpt): void {
    let [start, depth] = [0, 0];
    for (const { 0: text, index } of excerpt.text.matchAll(/\\(?:begin|end)\b|\\.|[{}]|\n\s*\n/g)) {
      depth += Number(text === "\\begin" || text === "{") - Number(text === "\\end" || text === "}");
      if (text[0] !== "\n" || depth !== 0) continue;
      const goesOn = /^\s*(?:[-+&]|\\\\)/.test(excerpt.text.slice(index, index + 200));
      if (goesOn || /(?:[-+=]|\\\\)$/.test(excerpt.text.slice(Math.max(0, index - 50), index).trimEnd())) continue;
      this.formula(sliceExcerpt(excerpt, start, index), true);
      start = index;
    }
    this.formula(sliceExcerpt(excerpt, start), true);
  }

  unclosed(open: Token): number {
    return this.notice(
      open,
      "unclosed-display",
      `this ${open.text.trim()} is never closed, so its formula was not read`,
    );
  }
}

export const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** The pattern of the `\end` that matches a `\begin`. */
export const endOf = (begin: string): string => String.raw`\\end\s*` + literal(begin.slice(begin.indexOf("{")));
