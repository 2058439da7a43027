import type { Range } from "../error.js";
import { checkLimit } from "../limits.js";
import type { Token } from "./token.js";
import { COMBINING_ACCENTS, latexOfCharacter, SUBSCRIPTS, SUPERSCRIPTS } from "./unicode.js";

// A percent sign that follows a digit is kept, unless it ends the line: read as a comment, it would drop input.
const BLANK = String.raw`[\s\u200b\u2061-\u2063]+|(?<!\d)%[^\n\r]*|%(?=[\r\n]|\s+[A-Za-z\\]{4})[^\n\r]*`;
const PIECE = new RegExp(
  String.raw`(${BLANK})|\\[A-Za-z@]+|\\[^]|&(?:lt|gt|amp);|[${SUPERSCRIPTS}]+|[${SUBSCRIPTS}]+|[^][\u0302-\u0307]?`,
  "gu",
);
const ENTITIES: Readonly<Record<string, string>> = { "&lt;": "<", "&gt;": ">", "&amp;": "&" };

/** The LaTeX that a piece stands for, where it is not LaTeX itself. */
function translate(piece: string): string | undefined {
  if (piece[0] === "&") return ENTITIES[piece];
  if (piece.charCodeAt(0) < 128 && (piece.length === 1 || piece[0] === "\\")) return undefined;
  if (SUPERSCRIPTS.includes(piece[0]!)) return `^{${piece.normalize("NFKD")}}`;
  if (SUBSCRIPTS.includes(piece[0]!)) return `_{${piece.normalize("NFKD")}}`;
  const accent = piece.length > 1 ? COMBINING_ACCENTS.get(piece.at(-1)!) : undefined;
  return accent ? `${accent}{${piece.slice(0, -1)}}` : latexOfCharacter(piece);
}

/** Tokens that all point at the text that they stand for. */
export const lexInPlaceOf = (latex: string, { from, to }: Range): Token[] =>
  lex(latex).map((token) => ({ ...token, from, to, expanded: true }));

function standingFor(token: Token, latex: string): Token[] {
  const [first, ...rest] = lexInPlaceOf(latex, token);
  return rest.length === 0 ? [{ ...token, text: first!.text }] : [{ ...first!, space: token.space }, ...rest];
}

/** Splits LaTeX into characters and commands. Positions start at `offset`. */
export function lex(latex: string, offset = 0): Token[] {
  const tokens: Token[] = [];
  let spaced = false;
  for (const match of latex.matchAll(PIECE)) {
    if (match[1]) {
      spaced = true;
      continue;
    }
    const text = /^\\\s$/.test(match[0]) ? "\\ " : match[0];
    const from = offset + match.index;
    const token: Token = { text, from, to: from + text.length, space: spaced ? "source" : undefined };
    checkLimit("tokens", tokens.length + 1, token);
    const translated = translate(text);
    if (translated === undefined) tokens.push(token);
    else for (const piece of standingFor(token, translated)) tokens.push(piece);
    spaced = false;
  }
  return tokens;
}
