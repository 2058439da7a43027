// Small questions about a formula's tokens, for where its meaning is not known yet.

import type { Context } from "../../context/context.js";
import { orError, ParseError } from "../../parse/error.js";
import { startCursor } from "../../parse/grammar/index.js";
import { partsOf, startsName, writtenName } from "../../parse/grammar/written-name.js";
import { joinName, type NameParts } from "../../parse/names.js";
import { Reading } from "../../parse/reading.js";
import { argumentOf, innerTokens, isGroup, rangeOf, type Token, type Tokens } from "../../parse/tokens/token.js";
import { tokenize } from "../../parse/tokens/tokenize.js";
import type { Formula } from "../text/glue.js";

/** A name where it stands, with the bracket after it and the token before it. */
export interface Use extends NameParts {
  readonly name: string;
  readonly subscript: Tokens;
  readonly bracket?: Tokens;
  readonly after?: Token;
  readonly tokens: Tokens;
}

/** No tokens if the formula is broken. Closing punctuation is left off. */
export function tokensOf({ excerpt }: Formula, context: Context): Tokens {
  const tokens = orError(() => tokenize(excerpt.text, context));
  return tokens instanceof ParseError
    ? []
    : tokens.slice(0, tokens.findLastIndex(({ text }) => !/^[.,;]$/.test(text)) + 1);
}

/** Every name in the tokens, at any depth. */
export function usesIn(tokens: Tokens, context: Context, into: Use[] = []): Use[] {
  const cursor = startCursor(tokens, new Reading(context, undefined, { declaring: true }), rangeOf(tokens));
  while (!cursor.done) {
    const start = cursor.at;
    if (!startsName(cursor.peek())) {
      usesIn(innerTokens(cursor.next()), context, into);
      continue;
    }
    const written = writtenName(cursor);
    const [parts, next] = [partsOf(written), cursor.peek()];
    const subscript = written.sub ? argumentOf(written.sub) : [];
    const bracket = isGroup(next, "(") ? next.items : undefined;
    // Spelled out, since a spread with more fields after it is many times slower.
    into.push({
      base: parts.base,
      sub: parts.sub,
      label: parts.label,
      primes: parts.primes,
      name: joinName(parts),
      subscript,
      bracket,
      after: tokens[start - 1],
      tokens: tokens.slice(start, cursor.at),
    });
    const isLabel = written.sub !== undefined && /^\(?[A-Z]\)?$/.test(parts.label ?? "");
    if (written.sup && !isLabel) usesIn(argumentOf(written.sup), context, into);
  }
  return into;
}

/** Whether the tokens are one name, perhaps with one bracket after it. */
export function isNameLike(tokens: Tokens, context: Context): boolean {
  const length = startsName(tokens[0]) ? usesIn(tokens, context)[0]!.tokens.length : 0;
  return (
    length > 0 && (tokens.length === length || (tokens.length === length + 1 && tokens[length]!.items !== undefined))
  );
}

export const accentOf = (name: string): string | undefined => /^\\(?:hat|tilde|bar|check)(?=\{)/.exec(name)?.[0];

export const withoutAccent = (name: string): string =>
  name.replace(/^\\(?:hat|tilde|bar|check)\{((?:[^{}]|\{[^{}]*\})*)\}/, "$1");
