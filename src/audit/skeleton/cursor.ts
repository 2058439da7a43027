// A place in a run of tokens, and what reading them depends on.
import type { Range } from "../../parse/error.js";
import { argumentOf, isScript, rangeOf, type Token, type Tokens } from "../../parse/tokens/token.js";
import type { Habits } from "./habits.js";
import type { Term } from "./term.js";

/** A question that the notation leaves open. */
export type Ambiguity =
  | "call"
  | "slash"
  | "sum"
  | "argument"
  | "transpose"
  | "euler"
  | "imaginary"
  | "log2"
  | "log10"
  | "degrees"
  | "thousands"
  | "differential"
  | "square of a mean";

export interface Setting {
  /** The text that the tokens' places are in. */
  readonly source: string;
  /** The whole formula in its canonical spelling. */
  readonly spelling: string;
  readonly habits: Habits;
  /** The ambiguity to settle the less likely way. */
  readonly flipped?: Ambiguity | undefined;
  /** Filled with the ambiguities that were met. */
  readonly met: Set<Ambiguity>;
}

/** The rules that the parts of the grammar call each other by. */
export interface Grammar {
  sum(cursor: Cursor): Term;
  product(cursor: Cursor, stops?: (token: Token) => boolean): Term;
  factor(cursor: Cursor): Term;
}

/** Thrown where reading stops. The term that holds the place becomes one opaque name. */
export const NOT_UNDERSTOOD = Object.freeze(new Error("not understood"));

export interface Scripts {
  readonly below?: Tokens;
  readonly above?: Tokens;
}

export class Cursor {
  at = 0;

  constructor(
    public tokens: Tokens,
    readonly setting: Setting,
    readonly grammar: Grammar,
    /** Letters that are indices here, and so no constants. */
    public indices: readonly string[] | "all" = [],
  ) {}

  get done(): boolean {
    return this.at >= this.tokens.length;
  }

  get rest(): Tokens {
    return this.tokens.slice(this.at);
  }

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.at + ahead];
  }

  next(): Token {
    const token = this.tokens[this.at++];
    if (!token) throw NOT_UNDERSTOOD;
    return token;
  }

  take(text: string): Token | undefined {
    return this.peek()?.text === text && !this.peek()!.items ? this.next() : undefined;
  }

  putBack(token: Token): void {
    const end = this.tokens[this.at - 1]!.to;
    this.tokens = this.tokens.toSpliced(this.at, 0, { ...token, outer: { from: token.from, to: end } });
  }

  scripts(): Scripts {
    const found: { below?: Tokens; above?: Tokens } = {};
    while (isScript(this.peek())) {
      const place = this.peek()!.text === "_" ? "below" : "above";
      if (found[place]) break;
      found[place] = argumentOf(this.next());
    }
    return found;
  }

  since(start: number): Range {
    return rangeOf(this.tokens.slice(start, this.at));
  }

  over(tokens: Tokens, indices = this.indices): Cursor {
    return new Cursor(tokens, this.setting, this.grammar, indices);
  }

  read(tokens: Tokens, indices = this.indices): Term {
    return this.grammar.sum(this.over(tokens, indices));
  }

  choose(ambiguity: Ambiguity, likelier: boolean): boolean {
    this.setting.met.add(ambiguity);
    return likelier !== (this.setting.flipped === ambiguity);
  }
}
