// The tokens of running text: those of a file, with expansions laid in front of them.
import type { Excerpt, MacroMeaning } from "../document.js";
import { fileOffset, sliceExcerpt } from "../position.js";
import { expandOnce } from "./expand.js";
import { type Arguments, ExpansionLimit, Input, isCommandWord, substitute, type TexToken } from "./input.js";
import type { Macros } from "./macros.js";

export interface SourceToken extends TexToken {
  /** Where the white space and comments before it start. */
  readonly gap: number;
  readonly from: number;
  readonly to: number;
  /** It is from a macro's body, and its place is that of the call. */
  readonly expanded?: boolean;
}

/** A directive is a comment that is kept, as one token. */
export const DIRECTIVE: string = String.raw`%+[ \t]*stepcheck:`;

const TOKEN = new RegExp(String.raw`${DIRECTIVE}.*|\\[A-Za-z@]+|\\[\s\S]|[\s\S]`, "uy");
const BLANK = new RegExp(String.raw`\s+|(?!${DIRECTIVE})%.*`, "y");

export function tokenAt(text: string, gap: number): SourceToken | undefined {
  let from = gap;
  for (BLANK.lastIndex = from; BLANK.test(text); ) from = BLANK.lastIndex;
  TOKEN.lastIndex = from;
  const found = TOKEN.exec(text);
  const paragraph = from > gap + 1 && /\n[ \t]*\n/.test(text.slice(gap, from));
  return found ? { text: found[0], space: from > gap, paragraph, gap, from, to: TOKEN.lastIndex } : undefined;
}

export function lexText(text: string): SourceToken[] {
  const tokens: SourceToken[] = [];
  for (let token = tokenAt(text, 0); token; token = tokenAt(text, token.to)) tokens.push(token);
  return tokens;
}

/** The work that one document may cause, in tokens. It grows with the text, so only a runaway reaches it. */
export class Budget {
  private left = 1_000_000;

  get spent(): boolean {
    return this.left < 0;
  }

  allowFor(text: string): void {
    if (!this.spent) this.left += 4 * text.length;
  }

  spend(count: number): void {
    this.left -= count;
  }
}

/** What one call in the text may expand to, beyond the arguments that are written after it. */
const MAX_CALL_TOKENS = 200_000;

export class SourceInput extends Input<SourceToken> {
  inFormula = false;
  complete = false;
  /** Where the file goes on. */
  at = 0;
  private pending: SourceToken[] = [];
  private allowance = MAX_CALL_TOKENS;
  private takenOverBudget = 0;

  constructor(
    readonly source: Excerpt,
    private readonly macros: Macros,
    private readonly budget: Budget,
  ) {
    super();
  }

  /** Whether the next token comes from the file. */
  get atFile(): boolean {
    return this.pending.length === 0;
  }

  /** Drops what is left of any expansion, and goes on at a place in the file. */
  resume(at: number): void {
    this.at = at;
    this.allowance = MAX_CALL_TOKENS;
    this.takenOverBudget = 0;
    if (!this.atFile) this.pending = [];
  }

  next(): SourceToken | undefined {
    if (!this.atFile) return this.pending.pop();
    const token = tokenAt(this.source.text, this.at);
    this.at = token?.to ?? this.at;
    this.allowance += 4;
    return token;
  }

  /** Arguments count as work, since one that is never closed is looked for to the end of the file. */
  override take(): SourceToken | undefined {
    this.budget.spend(1);
    if (this.budget.spent && ++this.takenOverBudget > 100)
      throw new ExpansionLimit("over the limit on all the expansion in one document");
    return super.take();
  }

  peek(): SourceToken | undefined {
    return this.pending.at(-1) ?? tokenAt(this.source.text, this.at);
  }

  unread(tokens: readonly SourceToken[]): void {
    this.budget.spend(tokens.length);
    this.allowance -= tokens.length;
    for (let i = tokens.length - 1; i >= 0; i--) {
      const token = tokens[i]!;
      const isAsWritten = !token.expanded && this.source.text.startsWith(token.text, token.from);
      if (this.atFile && token.to === this.at && isAsWritten) this.at = token.gap;
      else this.pending.push(token);
    }
  }

  meaning(name: string): MacroMeaning | undefined {
    return this.macros.get(name);
  }

  expand(token: SourceToken): boolean {
    return expandOnce(this, token);
  }

  instantiate(call: SourceToken, latex: string, args: Arguments<SourceToken>): SourceToken[] {
    const place = { gap: call.from, from: call.from, to: call.to, expanded: true };
    const body = lexText(latex).map(({ text, space }) => ({ text, space, ...place }));
    let size = 0;
    this.budget.spend(1);
    return substitute<SourceToken>(body, args, (count) => {
      size += count;
      if (size > this.allowance) throw new ExpansionLimit(`over the limit of ${MAX_CALL_TOKENS} tokens for one call`);
      if (this.budget.spent) throw new ExpansionLimit("over the limit on all the expansion in one document");
    });
  }

  /** The text of tokens. Where they stand in the file in this order, it is that piece with the rest blanked. */
  excerptOf(tokens: readonly SourceToken[], from: number, to: number): Excerpt {
    const { text: file } = this.source;
    const blank = (start: number, end: number): string => file.slice(start, end).replace(/[^\n]/g, " ");
    const inOrder = tokens.every(({ expanded, from: start }, i) => !expanded && start >= (tokens[i - 1]?.to ?? from));
    if (inOrder && (tokens.at(-1)?.to ?? from) <= to) {
      let [text, at] = ["", from];
      for (const token of tokens) {
        text += token.from > at ? blank(at, token.from) + token.text : token.text;
        at = token.to;
      }
      return { ...sliceExcerpt(this.source, from, to), text: text + blank(at, to) };
    }
    return this.composed(tokens, from);
  }

  /** Written tokens keep their places. The others take no room, at the end of what was written before them. */
  private composed(tokens: readonly SourceToken[], from: number): Excerpt {
    let text = "";
    let at = Math.min(from, tokens[0]?.from ?? from);
    const offsets: number[] = [];
    const add = (piece: string, start: number, step: number): void => {
      text += piece;
      for (let i = 0; i < piece.length; i++) offsets.push(fileOffset(this.source, start + i * step));
    };
    tokens.forEach((token, i) => {
      const runsOn = /^[A-Za-z@]/.test(token.text) && isCommandWord(tokens[i - 1]?.text ?? "");
      if (token.space || runsOn || (!token.expanded && token.from !== at)) add(" ", at, 0);
      add(token.text, token.expanded ? at : token.from, token.expanded ? 0 : 1);
      if (!token.expanded) at = token.to;
    });
    offsets.push(fileOffset(this.source, Math.max(at, ...tokens.slice(-1).map((token) => token.to))));
    return { ...this.source, text, start: offsets[0]!, offsets };
  }
}
