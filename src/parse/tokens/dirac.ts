// Bras and kets, whose brackets do not pair in the usual way.
import type { Token, Tokens } from "./token.js";

const MAX_LABEL = 8;

const isBar = (token: Token | undefined): boolean =>
  !token?.items && /^(\||\\(mid|lvert|rvert))$/.test(token?.text ?? "");
const endsLabel = (token: Token): boolean => isBar(token) || /^(\\[lr]angle|\\\||=)$/.test(token.text);

/** Where the label that starts at `start` ends, or -1 if none starts there. */
function endOfLabel(tokens: Tokens, start: number): number {
  const length = tokens.slice(start, start + MAX_LABEL + 1).findIndex(endsLabel);
  const label = tokens.slice(start, start + length);
  const isLabel = length > 0 && !/^[_^]$/.test(label[0]!.text) && label.at(-1)!.text !== ",";
  return isLabel ? start + length : -1;
}

function named(text: string, tokens: Tokens, open: number, close: number): Token {
  const place = { from: tokens[open]!.from, to: tokens[close]!.to };
  const label = { ...place, text: "{", close: "}", items: tokens.slice(open + 1, close) };
  return { ...tokens[open]!, ...place, text, args: [label] };
}

/** Turns `|a\rangle` into `\ket{a}` and `\langle a|` into `\bra{a}`. The bar of `\langle a|b\rangle` serves both. */
export function withKets(tokens: Tokens): Tokens {
  if (!tokens.some(({ text }) => text === "\\langle" || text === "\\rangle") || !tokens.some(isBar)) return tokens;
  const done: Token[] = [];
  for (let i = 0, shared = false; i < tokens.length; i++) {
    const token = tokens[i]!;
    const end = isBar(token) || token.text === "\\langle" ? endOfLabel(tokens, i + 1) : -1;
    const afterBra: boolean = shared;
    shared = token.text === "\\langle" && isBar(tokens[end]);
    if (shared) {
      done.push(named("\\bra", tokens, i, end));
      i = end - 1;
    } else if (isBar(token) && tokens[end]?.text === "\\rangle") {
      done.push(named("\\ket", tokens, i, end));
      i = end;
      const bra = done.findLastIndex(({ text }) => text === "\\bra");
      const closesBra =
        bra >= 0 && done.slice(bra, -1).every(({ text }) => text !== "\\ket" && !/^[-+=()]$/.test(text));
      // A superscript after a whole bracket is of its value.
      if (closesBra && tokens[end + 1]?.text === "^") {
        done.splice(bra, 0, { from: done[bra]!.from, to: done[bra]!.from, text: "(" });
        done.push({ from: tokens[end]!.to, to: tokens[end]!.to, text: ")" });
      }
    } else if (!afterBra) done.push(token);
  }
  return done;
}
