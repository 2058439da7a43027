// From TeX's groups to what a reader sees: layout goes, commands take their arguments, and brackets pair up.
import { ParseError, type Range } from "../error.js";
import { checkLimit } from "../limits.js";
import { pairBrackets, resolveLeftRight } from "./brackets.js";
import { FONT_SWITCHES, SPACES } from "./commands.js";
import { handlerFor } from "./handlers.js";
import type { Input } from "./input.js";
import { respelled } from "./respell.js";
import { commandSet, isGroup, isScript, rangeOf, type Token, type Tokens } from "./token.js";
import { joinBareWords } from "./words.js";

const STARRED = commandSet("tag hspace vspace mathrm \\");

/** This many spaces in a row part two formulas, as `\quad` does. */
const WIDE_GAP = 3;

class TokenInput implements Input {
  private at = 0;
  private nested = 0;
  readonly done: Token[] = [];

  constructor(
    private readonly tokens: Tokens,
    private readonly depth: number,
  ) {}

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.at + ahead];
  }

  next(): Token | undefined {
    return this.tokens[this.at++];
  }

  since(token: Token): Range {
    return { from: token.from, to: Math.max(token.to, this.tokens[this.at - 1]?.to ?? 0) };
  }

  raw(command: Token): Tokens {
    const token = this.next();
    if (!token) throw new ParseError(`\`${command.text}\` lacks an argument`, command);
    return isGroup(token, "{") ? token.items : [token];
  }

  optional(): Tokens | undefined {
    const end = this.peek()?.text === "[" ? this.tokens.findIndex(({ text }, i) => i > this.at && text === "]") : -1;
    if (end < 0) return undefined;
    const items = this.tokens.slice(this.at + 1, end);
    this.at = end + 1;
    return items;
  }

  argument(command: Token): Token {
    const token = this.next();
    if (!token || isScript(token)) throw new ParseError(`\`${command.text}\` lacks an argument`, command);
    if (isGroup(token, "{")) return { ...token, items: this.tidy(token.items) };
    checkLimit("nesting", this.depth + ++this.nested, token);
    const items = this.unit(token);
    this.nested--;
    return { text: "{", close: "", ...this.since(token), items };
  }

  flatten(tokens: Tokens): Token[] {
    return flatten(tokens, this.depth + 1);
  }

  tidy(tokens: Tokens): Token[] {
    return tidy(tokens, this.depth + 1);
  }

  unit(token: Token): Tokens {
    if (STARRED.has(token.text) && this.peek()?.text === "*") this.next();
    return handlerFor(token)(token, this);
  }
}

/** Rewrites `a \over b` and `\rm d`, which take in the whole of their group. */
function withoutSwitches(tokens: Tokens): Tokens {
  const wrap = (items: Tokens, at: Token): Token => ({ text: "{", close: "}", ...rangeOf(items, at), items });
  const infix = tokens.findIndex(({ text }) => text === "\\over" || text === "\\choose");
  const at = infix >= 0 ? infix : tokens.findIndex(({ text }) => FONT_SWITCHES.has(text));
  const token = tokens[at];
  if (!token) return tokens;
  const [before, after] = [tokens.slice(0, at), wrap(tokens.slice(at + 1), token)];
  if (infix < 0) return [...before, { ...token, text: FONT_SWITCHES.get(token.text)! }, after];
  const name = token.text === "\\over" ? "\\frac" : "\\binom";
  return [{ ...token, from: tokens[0]!.from, text: name }, wrap(before, token), after];
}

/** Tidy tokens whose brackets are not paired yet, since a bracket may close in another group or line. */
function flatten(tokens: Tokens, depth: number): Token[] {
  if (tokens[0]) checkLimit("nesting", depth, tokens[0]);
  const input = new TokenInput(resolveLeftRight(withoutSwitches(respelled(tokens))), depth);
  let space: Token["space"];
  let spaces = 0;
  for (let token = input.next(); token; token = input.next()) {
    space ??= token.space;
    for (const item of input.unit(token)) {
      if (SPACES.has(item.text)) {
        space = "typeset";
        if (++spaces === WIDE_GAP) input.done.push({ ...item, text: "\\quad" });
        continue;
      }
      spaces = 0;
      input.done.push(space && space !== item.space ? { ...item, space } : item);
      space = undefined;
    }
  }
  return joinBareWords(input.done);
}

export const tidy = (tokens: Tokens, depth = 0): Token[] => pairBrackets(flatten(tokens, depth));
