import type { Context } from "../../context/context.js";
import { ParseError, type Range } from "../error.js";
import type { Tokens } from "../tokens/token.js";
import { tokenize, tokenizeLiterally } from "../tokens/tokenize.js";

/** A part of a directive's line that knows its place in the line. */
export class Text implements Range {
  readonly value: string;
  readonly from: number;
  readonly to: number;

  constructor(value: string, from = 0) {
    this.value = value.trim();
    this.from = from + value.length - value.trimStart().length;
    this.to = this.from + this.value.length;
  }

  slice(from: number, to?: number): Text {
    return new Text(this.value.slice(from, to), this.from + from);
  }

  without(pattern: RegExp): Text {
    return new Text(
      this.value.replace(pattern, (match) => " ".repeat(match.length)),
      this.from,
    );
  }

  /** What stands before and after the first `word`, a pattern, outside braces. */
  cut(word: string): [Text, Text | undefined] {
    let depth = 0;
    for (const match of this.value.matchAll(new RegExp(String.raw`\\.|[{}]|(?<=^|\s)(${word})(?=\s|$)`, "g"))) {
      if (match[1] && depth === 0) return [this.slice(0, match.index), this.slice(match.index + match[1].length)];
      depth += Number(match[0] === "{") - Number(match[0] === "}");
    }
    return [this, undefined];
  }

  /** Like `cut`, where the word must be there. */
  require(word: string, usage: string): [Text, Text] {
    const [before, after] = this.cut(word);
    if (!after) throw new ParseError(`expected \`${word}\`, as in \`${usage}\``, this);
    return [before, after];
  }

  tokens(context: Context): Tokens {
    return tokenize(this.latex, context, this.from);
  }

  /** The tokens with no abbreviation written out. */
  literalTokens(context: Context): Tokens {
    return tokenizeLiterally(this.latex, context, this.from);
  }

  /** Dollar signs are not needed in a directive, and do no harm. */
  private get latex(): string {
    return /\\(text|mbox)/.test(this.value) ? this.value : this.value.replace(/(?<!\\)\$/g, " ");
  }
}
