import type { Expr } from "../../expr/expr.js";
import { ParseError, type Range } from "../error.js";
import type { Reading } from "../reading.js";
import { isLoneBracket } from "../tokens/brackets.js";
import { isScript, quote, rangeOf, type Token, type Tokens, wordSet } from "../tokens/token.js";

const LINE_LAYOUT = wordSet("& \\\\ \\quad \\tag \\label");

/** Drops what only breaks and aligns lines. */
export function withoutLayout(tokens: Tokens): Tokens {
  if (!tokens.some(({ text }) => LINE_LAYOUT.has(text))) return tokens;
  const spaced = (token: Token, i: number): Token =>
    LINE_LAYOUT.has(tokens[i - 1]?.text ?? "") ? { ...token, space: "typeset" } : token;
  return tokens.map(spaced).filter(({ text }) => !LINE_LAYOUT.has(text));
}

export function unexpected(token: Token): ParseError {
  if (isLoneBracket(token)) return new ParseError(`this ${quote(token)} has no partner`, token);
  if (token.text === "\\text") return new ParseError(`cannot read the words "${token.words}" as maths`, token);
  return new ParseError(`cannot read ${quote(token)} here`, token);
}

const CLOSERS: Readonly<Record<string, string>> = {
  "(": ")",
  "[": "]",
  "\\{": "\\}",
  "{": "}",
  "|": "|",
  "\\lfloor": "\\rfloor",
  "\\lceil": "\\rceil",
};

/** The items of a group, once its brackets are seen to match. */
export function itemsOf(group: Token): readonly Token[] {
  if (!group.items) throw unexpected(group);
  if (group.close !== CLOSERS[group.text])
    throw new ParseError(`this ${quote(group)} is closed by \`${group.close}\``, group);
  return group.items;
}

/** The rules that lead back up the grammar. They are reached through the cursor, so that no imports form a cycle. */
export interface Grammar {
  primary(cursor: Cursor): Expr;
  condition(cursor: Cursor): Expr;
  startsBar(cursor: Cursor): boolean;
  evaluated(cursor: Cursor, terms: readonly Expr[]): Expr[];
  startsDifferential(cursor: Cursor): boolean;
  entryOfBracket(cursor: Cursor, inner: Expr): Expr | undefined;
  primed(cursor: Cursor, base: Expr, primes: number, at: Token): Expr;
  seriesSum(cursor: Cursor): Expr | undefined;
  seriesProduct(cursor: Cursor): Expr | undefined;
}

/** A place in a run of tokens. */
export class Cursor {
  readonly tokens: Tokens;
  at = 0;

  /** `around` is where to point if there are no tokens. */
  constructor(
    tokens: Tokens,
    readonly reading: Reading,
    private readonly around: Range,
    readonly grammar: Grammar,
  ) {
    this.tokens = withoutLayout(tokens);
  }

  get done(): boolean {
    return this.at >= this.tokens.length;
  }

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.at + ahead];
  }

  sees(...texts: string[]): boolean {
    return !this.done && texts.includes(this.peek()!.text);
  }

  seesAny(texts: ReadonlySet<string>): boolean {
    return !this.done && texts.has(this.peek()!.text);
  }

  takeAny(texts: ReadonlySet<string>): Token | undefined {
    return this.seesAny(texts) ? this.next() : undefined;
  }

  take(...texts: string[]): Token | undefined {
    return this.sees(...texts) ? this.next() : undefined;
  }

  next(): Token {
    const token = this.tokens[this.at++];
    if (token) return token;
    const last = this.tokens.at(-1);
    throw new ParseError(
      last ? `something is missing after ${quote(last)}` : "an expression is missing",
      last ?? this.around,
    );
  }

  /** A subscript and a superscript, in either order. */
  scripts(): { sub?: Token; sup?: Token } {
    const found: { sub?: Token; sup?: Token } = {};
    while (isScript(this.peek()) && !found[this.sees("_") ? "sub" : "sup"]) {
      found[this.sees("_") ? "sub" : "sup"] = this.next();
    }
    return found;
  }

  /** The range from the token at `start` to the last one taken. */
  since(start: number): Range {
    const [first, last] = [this.tokens[start], this.tokens[Math.min(this.at, this.tokens.length) - 1]];
    return rangeOf(first && last && this.at > start ? [first, last] : [], this.around);
  }

  /** Reads all of `tokens` by `rule`. */
  read<T>(tokens: Tokens, around: Range, rule: (cursor: Cursor) => T): T {
    return this.on(tokens, around).readAll(rule);
  }

  readAll<T>(rule: (cursor: Cursor) => T): T {
    const result = rule(this);
    if (!this.done) throw unexpected(this.next());
    return result;
  }

  /** A cursor on other tokens, in the same reading. */
  on(tokens: Tokens, around: Range): Cursor {
    return new Cursor(tokens, this.reading, around, this.grammar);
  }
}
