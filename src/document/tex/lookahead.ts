// Places where TeX expands what follows before it goes on: tests, `\csname` and `\edef`.
import { mandatory } from "./arguments.js";
import { type Input, spellTokens, TexError, type TexToken } from "./input.js";

/** The next token that does not expand. */
export function nextExpanded<T extends TexToken>(input: Input<T>): T | undefined {
  let token = input.take();
  while (token && input.expand(token)) token = input.take();
  return token;
}

const END = "\\@endexpansion";

/** The tokens with every macro expanded, as in `\edef`. */
export function expandedFully<T extends TexToken>(input: Input<T>, call: T, tokens: readonly T[]): T[] {
  input.unread([...tokens, { ...call, text: END }]);
  return expandedUpTo(input, call, END);
}

function expandedUpTo<T extends TexToken>(input: Input<T>, call: T, end: string): T[] {
  const done: T[] = [];
  for (let token = input.take(); token?.text !== end; token = input.take()) {
    if (!token) throw new TexError(`the argument of \`${call.text}\` is never closed`);
    if (/^\\(?:noexpand|protect|unexpanded)$/.test(token.text)) {
      for (const kept of mandatory(input, token)) done.push(kept);
    } else if (!input.expand(token)) done.push(token);
  }
  return done;
}

/** The name between `\csname` and `\endcsname`. */
export function commandName<T extends TexToken>(input: Input<T>, call: T): string {
  return `\\${spellTokens(expandedUpTo(input, call, "\\endcsname")).replaceAll(" ", "")}`;
}
