import type { Context } from "../../context/context.js";
import type { Range } from "../error.js";
import { checkLimit } from "../limits.js";
import { abbreviations } from "../notation.js";
import { withDecimalCommas } from "./commas.js";
import { nestBraces } from "./groups.js";
import { lex, lexInPlaceOf } from "./lexer.js";
import { expandMacros } from "./macros.js";
import { tidy } from "./tidy.js";
import { rangeOf, spell, type Token, type Tokens } from "./token.js";

const structure = (lexed: Tokens, context: Context): Token[] =>
  withDecimalCommas(tidy(nestBraces(expandMacros(lexed, context.notation))));

/** The tokens of `latex`, with no abbreviation written out. */
export const tokenizeLiterally = (latex: string, context: Context, offset = 0): Token[] =>
  structure(lex(latex, offset), context);

interface Abbreviation {
  readonly first: string | undefined;
  readonly length: number;
  readonly short: string;
  readonly long: string;
}

const tables = new WeakMap<Context["notation"], readonly Abbreviation[]>();

function abbreviationsOf(context: Context): readonly Abbreviation[] {
  let table = tables.get(context.notation);
  if (!table) {
    table = abbreviations(context).map(([short, long]) => {
      const tokens = tokenizeLiterally(short, context);
      return { first: tokens[0]?.text, length: tokens.length, short, long };
    });
    table = table.toSorted((a, b) => b.length - a.length);
    tables.set(context.notation, table);
  }
  return table;
}

/** The tokens of a formula, with macros expanded and abbreviations written out. Positions start at `offset`. */
export function tokenize(latex: string, context: Context, offset = 0): Tokens {
  const table = abbreviationsOf(context);
  let produced = 0;

  function writtenOut(long: string, at: Range): Tokens {
    const lexed = lexInPlaceOf(long, at);
    produced += lexed.length;
    checkLimit("tokens", produced, at);
    return structure(lexed, context);
  }

  function inside(token: Token): Token {
    if (token.items) return { ...token, items: replace(token.items) };
    return token.args ? { ...token, args: token.args.map(inside) } : token;
  }

  function replace(tokens: Tokens): Tokens {
    const done: Tokens[] = [];
    for (let i = 0; i < tokens.length; ) {
      const match = table.find(
        ({ first, length, short }) => first === tokens[i]!.text && spell(tokens.slice(i, i + length)) === short,
      );
      done.push(match ? writtenOut(match.long, rangeOf(tokens.slice(i, i + match.length))) : [inside(tokens[i]!)]);
      i += match?.length ?? 1;
    }
    return done.flat();
  }

  const tokens = tokenizeLiterally(latex, context, offset);
  return table.length > 0 ? replace(tokens) : tokens;
}
