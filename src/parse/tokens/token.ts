import type { Range } from "../error.js";

/** A character or a command with its arguments, or a bracketed group with its items. */
export interface Token extends Range {
  /** In its canonical spelling; the opening bracket of a group; `\begin` for an environment. */
  readonly text: string;
  /** What stands before it: white space in the source, or a spacing command. */
  readonly space?: "source" | "typeset";
  /** Each is a `{` group, whose `close` is empty if the author wrote no braces. */
  readonly args?: readonly Token[];
  readonly items?: readonly Token[];
  readonly close?: string;
  /** The content of `\text`, `\mathrm` or `\tag`, or the name of an environment. */
  readonly words?: string;
  /** Its range with the markup around it, such as colour. */
  readonly outer?: Range;
  /** It came from a macro, and its range is that of the whole call. */
  readonly expanded?: boolean;
  /** It was taken for a decimal comma, and may not be one. */
  readonly guessed?: boolean;
}

export type Tokens = readonly Token[];
export type Group = Token & { readonly items: Tokens };

export const wordSet = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));
export const commandSet = (names: string): ReadonlySet<string> =>
  new Set([...wordSet(names)].map((name) => `\\${name}`));

export const isDigit = (token: Token | undefined): boolean => /^\d$/.test(token?.text ?? "");
export const isLatin = (token: Token | undefined): boolean => /^[A-Za-z]$/.test(token?.text ?? "");
export const isScript = (token: Token | undefined): boolean => token?.text === "_" || token?.text === "^";
export const argumentOf = (token: Token, index = 0): Tokens => token.args?.[index]?.items ?? [];

/** Whether `token` is a group that opens with one of `openers`. */
export function isGroup(token: Token | undefined, ...openers: string[]): token is Group {
  return token?.items !== undefined && openers.includes(token.text);
}

export const isBracket = (token: Token | undefined): token is Group => isGroup(token, "(", "[", "\\{");

export function rangeOf(tokens: Tokens, otherwise: Range = { from: 0, to: 0 }): Range {
  const [first, last] = [tokens[0], tokens.at(-1)];
  if (!first || !last) return { from: otherwise.from, to: otherwise.to };
  return { from: (first.outer ?? first).from, to: (last.outer ?? last).to };
}

/** The runs between the tokens that pass `test`. */
export function splitAt(tokens: Tokens, test: (token: Token) => boolean): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (test(token)) parts.push([]);
    else parts.at(-1)!.push(token);
  }
  return parts;
}

export const splitAtCommas = (tokens: Tokens): Token[][] => splitAt(tokens, ({ text }) => text === ",");

export const innerTokens = (token: Token): Tokens => token.items ?? token.args ?? [];

export function someToken(tokens: Tokens, test: (token: Token) => boolean): boolean {
  return tokens.some((token) => test(token) || someToken(innerTokens(token), test));
}

/** A script, with braces unless it is one character or one command. */
export const script = (mark: string, latex: string): string =>
  /^(.|\\(?!max|min|sup|inf$|lim|ln|log|exp)[A-Za-z]+|\\.)$/.test(latex) ? mark + latex : `${mark}{${latex}}`;

function spellOne(token: Token): string {
  const { text, words, items, args } = token;
  if (text === "\\begin") return `\\begin{${words}}${spell(items ?? [])}\\end{${words}}`;
  if (words !== undefined) return `${/^[A-Za-z]+$/.test(words) ? "\\mathrm" : "\\text"}{${words}}`;
  // An upright letter in a subscript only marks it as a label.
  if (text === "_") return script(text, spell(argumentOf(token)).replace(/^\\mathrm\{([A-Za-z])\}$/, "$1"));
  if (text === "^") return script(text, spell(argumentOf(token)));
  if (items) return joinLatex([text, spell(items), token.close ?? ""]);
  if (text === "\\dd") return "\\mathrm{d}";
  return args ? text + args.map((arg) => `{${spell(arg.items ?? [])}}`).join("") : text;
}

function joinLatex(parts: readonly string[]): string {
  let joined = parts[0] ?? "";
  for (let i = 1; i < parts.length; i++) {
    const [before, part] = [parts[i - 1]!, parts[i]!];
    const needsSpace = before.length > 1 && /^[A-Za-z]/.test(part) && /\\[A-Za-z]+$/.test(before);
    joined += needsSpace ? ` ${part}` : part;
  }
  return joined;
}

/** Canonical LaTeX: tokens that differ only in spelling give the same text. */
export function spell(tokens: Tokens): string {
  if (tokens.length === 1) return spellOne(tokens[0]!);
  const parts = tokens.map(spellOne);
  tokens.forEach((token, i) => {
    if (token.text === "_" && tokens[i - 1]?.text === "^") parts.splice(i - 1, 2, parts[i]!, parts[i - 1]!);
  });
  return joinLatex(parts);
}

/** A token as an error message names it. */
export function quote(token: Token): string {
  const named = token.words !== undefined && !token.items ? spellOne(token) : token.text;
  return `\`${token.text === "\\begin" ? `\\begin{${token.words}}` : named}\``;
}

/** The tokens with the upper or the lower sign of each `\pm` and `\mp`. */
export function withSignsChosen(tokens: Tokens, upper: boolean): Tokens {
  const chosen = (token: Token): Token => {
    if (token.text === "\\pm" || token.text === "\\mp")
      return { ...token, text: (token.text === "\\pm") === upper ? "+" : "-" };
    return token.items
      ? { ...token, items: token.items.map(chosen) }
      : token.args
        ? { ...token, args: token.args.map(chosen) }
        : token;
  };
  return tokens.map(chosen);
}
