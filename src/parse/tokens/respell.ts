// Habits of typing that change nothing on the page, put in the one form that the later stages know.
import { SIZES } from "./commands.js";
import { isDigit, isGroup, isScript, type Token, type Tokens } from "./token.js";

const ANGLES: Readonly<Record<string, string>> = { "<": "\\langle", ">": "\\rangle" };

const isSized = (token: Token | undefined): boolean =>
  token !== undefined && (token.text === "\\left" || token.text === "\\right" || SIZES.has(token.text));

/** `x^{\prime T}` is `x'^T`. */
function primesApart(mark: Token, group: Token): Tokens | undefined {
  const count = group.items?.findIndex(({ text }) => text !== "'") ?? -1;
  if (mark.text !== "^" || count <= 0) return undefined;
  const primes = group.items!.slice(0, count).map((prime) => ({ ...prime, from: mark.from, expanded: true }));
  return [...primes, { ...mark, expanded: true }, { ...group, items: group.items!.slice(count) }];
}

export function respelled(tokens: Tokens): Tokens {
  const done: Token[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const [token, next] = [tokens[i]!, tokens[i + 1]];
    const apart = isGroup(next, "{") ? primesApart(token, next) : undefined;
    if (apart) done.push(...apart);
    if (apart || (isScript(token) && isGroup(next, "{") && next.items.length === 0)) i++;
    else if (token.text.endsWith("penalty")) {
      for (i += Number(next?.text === "="); isDigit(tokens[i + 1]) || tokens[i + 1]?.text === "-"; ) i++;
    } else if (ANGLES[token.text] && isSized(tokens[i - 1])) done.push({ ...token, text: ANGLES[token.text]! });
    // Where Markdown eats backslashes, authors write each line break twice.
    else if (!(token.text === "\\\\" && next?.text === "\\\\" && !next.space)) done.push(token);
  }
  return done;
}
