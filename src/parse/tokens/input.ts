import type { Range } from "../error.js";
import type { Token, Tokens } from "./token.js";

/** The tokens after a command, from which its handler takes the arguments. */
export interface Input {
  /** The tokens before the command, tidied. */
  readonly done: Token[];
  peek(ahead?: number): Token | undefined;
  next(): Token | undefined;
  /** The range from `token` to the last token taken. */
  since(token: Token): Range;
  /** The tokens of an argument, untouched. */
  raw(command: Token): Tokens;
  /** The tokens of an argument in square brackets, if one follows. */
  optional(): Tokens | undefined;
  argument(command: Token): Token;
  /** Tokens from inside an argument, tidied but with their brackets unpaired. */
  flatten(tokens: Tokens): Token[];
  tidy(tokens: Tokens): Token[];
  /** What `token` and its arguments come to. */
  unit(token: Token): Tokens;
}
