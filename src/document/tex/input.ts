// What TeX's expansion needs of a stream of tokens. Running text and formulas each supply their own tokens.
import type { MacroMeaning } from "../document.js";

export interface TexToken {
  readonly text: string;
  /** Set if white space stands before it. */
  readonly space?: unknown;
  /** A blank line stands before it, which TeX takes as a token of its own. */
  readonly paragraph?: boolean;
  /** It means what LaTeX does by this name, whatever the author has defined since. */
  readonly builtin?: boolean;
  /** No package's definition applies to it either. */
  readonly final?: boolean;
}

/** A call that cannot be expanded. */
export class TexError extends Error {}

/** Expansion was stopped because it does not end, or grows too large. */
export class ExpansionLimit extends TexError {}

/** One open `\if`. Both branches of an undecided one are read. */
export interface Branch {
  readonly decided: boolean;
  second?: boolean;
}

export type Arguments<T> = readonly (readonly T[] | undefined)[];

export abstract class Input<T extends TexToken> {
  readonly branches: Branch[] = [];
  /** The token most recently taken as part of a call. */
  last: T | undefined;

  abstract readonly inFormula: boolean;
  /** Whether every definition is in sight, so that a command without one can be taken as undefined. */
  abstract readonly complete: boolean;

  abstract next(): T | undefined;
  abstract peek(): T | undefined;
  /** Puts tokens back, to be read in the order given. */
  abstract unread(tokens: readonly T[]): void;
  abstract meaning(name: string): MacroMeaning | undefined;
  /** Replaces `token`, which has been taken, by its expansion. False if it has none. */
  abstract expand(token: T): boolean;
  /** The tokens that replace `call` and its arguments. They count against the limits. */
  abstract instantiate(call: T, latex: string, args: Arguments<T>): T[];

  take(): T | undefined {
    const token = this.next();
    this.last = token ?? this.last;
    return token;
  }

  takeIf(text: string): boolean {
    const next = this.peek();
    return next?.text === text && !(next.paragraph && !this.inFormula) && this.take() !== undefined;
  }

  /** The author's definition of a token, if it has one. */
  definitionOf(token: T): MacroMeaning | undefined {
    const meaning = token.builtin || token.text[0] !== "\\" ? undefined : this.meaning(token.text);
    return meaning?.builtin && meaning.latex === token.text ? undefined : meaning;
  }

  replace(call: T, latex: string, args: Arguments<T> = []): void {
    this.unread(this.instantiate(call, latex, args));
  }
}

export const NO_VALUE = "\\@novalue";

const COMMAND_WORD = /^\\[A-Za-z@]+$/;

export const isCommandWord = (text: string): boolean => COMMAND_WORD.test(text);

/** LaTeX that gives these tokens again. */
export function spellTokens(tokens: readonly TexToken[]): string {
  let latex = "";
  tokens.forEach(({ text, space }, i) => {
    if (text[0] === "%" && text.length > 1) return;
    const parted = i > 0 && (space || (/^[A-Za-z@]/.test(text) && isCommandWord(tokens[i - 1]!.text)));
    latex += parted ? ` ${text}` : text;
  });
  return latex;
}

/** A macro's body with its parameters filled in. `spend` is told the size before memory is taken for it. */
export function substitute<T extends TexToken>(
  body: readonly T[],
  args: Arguments<T>,
  spend: (count: number) => void,
): T[] {
  const result: T[] = [];
  for (let i = 0; i < body.length; i++) {
    const token = body[i]!;
    const following = token.text === "#" ? (body[i + 1]?.text ?? "") : "";
    const isParameter = /^[1-9]$/.test(following) && Number(following) <= args.length;
    if (isParameter || following === "#") i++;
    const tokens = isParameter ? (args[Number(following) - 1] ?? [{ ...token, text: NO_VALUE }]) : [token];
    spend(tokens.length);
    for (const one of tokens) result.push(one);
  }
  return result;
}
