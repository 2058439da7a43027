// Macro expansion for the parser, whose tokens keep their places in the formula as it was written.
import { FormulaInput, type Meanings } from "../../document/tex/formula.js";
import { type Arguments, TexError } from "../../document/tex/input.js";
import { ParseError } from "../error.js";
import { spansSides } from "./groups.js";
import { lex } from "./lexer.js";
import type { Token, Tokens } from "./token.js";

class Expansion extends FormulaInput<Token> {
  protected placed(call: Token, latex: string, args: Arguments<Token>): [Tokens, Arguments<Token>] {
    const to = Math.max(call.to, call.outer?.to ?? 0, this.last?.to ?? 0);
    const outer = { from: (call.outer ?? call).from, to };
    const isFrame = /^\{?#\d\}?$/.test(latex);
    return [
      lex(latex).map((token) => ({ ...token, ...outer, expanded: true })),
      args.map((arg) => (arg && isFrame && spansSides(arg) ? arg : arg?.map((token) => ({ ...token, outer })))),
    ];
  }
}

export function expandMacros(tokens: Tokens, macros: Meanings): Token[] {
  const expansion = new Expansion(tokens, macros);
  try {
    return expansion.expandAll();
  } catch (error) {
    throw error instanceof TexError ? new ParseError(error.message, expansion.current!) : error;
  }
}
