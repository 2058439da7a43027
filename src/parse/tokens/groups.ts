// TeX's own structure: braces and environments.
import { ParseError } from "../error.js";
import { checkLimit } from "../limits.js";
import { canonical } from "./commands.js";
import { isGroup, type Token, type Tokens, wordSet } from "./token.js";
import { plainText } from "./words.js";

/** Environments whose first argument lays out the columns. */
export const WITH_COLUMNS: ReadonlySet<string> = wordSet("array alignat alignedat");

export function nestBraces(tokens: Tokens): Token[] {
  const done: Token[] = [];
  const opened: number[] = [];
  for (const token of tokens) {
    if (token.text === "{") checkLimit("nesting", opened.push(done.length), token);
    if (token.text !== "}") {
      const text = canonical(token.text);
      done.push(text === token.text ? token : { ...token, text });
      continue;
    }
    if (opened.length === 0) throw new ParseError("this `}` closes nothing", token);
    const [open, ...items] = done.splice(opened.pop()!);
    done.push({ ...open!, to: token.to, items: nestEnvironments(items), close: "}" });
  }
  if (opened.length > 0) throw new ParseError("this `{` is never closed", done[opened.at(-1)!]!);
  return nestEnvironments(done);
}

function withoutOptions(name: string, items: Tokens): Tokens {
  const placed = /^\[[tbc]\]$/.test(plainText(items.slice(0, 3))) ? items.slice(3) : items;
  return WITH_COLUMNS.has(name) && isGroup(placed[0], "{") ? placed.slice(1) : placed;
}

function nestEnvironments(tokens: Tokens): Token[] {
  const done: Token[] = [];
  const opened: number[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const [token, next] = [tokens[i]!, tokens[i + 1]];
    if ((token.text !== "\\begin" && token.text !== "\\end") || !isGroup(next, "{")) {
      done.push(token);
      continue;
    }
    i++;
    const words = plainText(next.items).replace(/\*$/, "");
    if (token.text === "\\begin") {
      checkLimit("nesting", opened.push(done.push({ ...token, to: next.to, words }) - 1), token);
      continue;
    }
    if (done[opened.at(-1) ?? -1]?.words !== words)
      throw new ParseError(`this \`\\end{${words}}\` closes nothing`, token);
    const [open, ...items] = done.splice(opened.pop()!);
    done.push({ ...open!, to: next.to, items: withoutOptions(words, items) });
  }
  const open = done[opened.at(-1) ?? -1];
  if (open) throw new ParseError(`this \`\\begin{${open.words}}\` is never closed`, open);
  return done;
}

/** Whether tokens whose brackets are not paired yet hold a relation outside them all, and so more than one side. */
export function spansSides(tokens: Tokens): boolean {
  let depth = 0;
  return tokens.some(({ text, items }) => {
    if (!items) depth += Number(/^\\?[{([]$/.test(text)) - Number(/^\\?[})\]]$/.test(text));
    return depth === 0 && /^(?:[=<>]|\\(?:le|ge|ne|approx))$/.test(canonical(text));
  });
}
