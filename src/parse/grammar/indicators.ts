import { indicator } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { ParseError } from "../error.js";
import { isCondition } from "../known.js";
import { joinName, withoutFont } from "../names.js";
import { argumentOf, isBracket, isGroup, spell, type Token, type Tokens } from "../tokens/token.js";
import { condition, holdsCondition } from "./conditions.js";
import type { Cursor } from "./cursor.js";
import { partsOf, startsName, writtenName } from "./written-name.js";

/** Whether `tokens` are a condition or name an event. */
export function isEvent(cursor: Cursor, tokens: Tokens): boolean {
  const [first] = tokens;
  if (holdsCondition(tokens)) return true;
  if (isBracket(first)) return isEvent(cursor, first.items);
  if (!startsName(first)) return false;
  const { context } = cursor.reading;
  const parts = partsOf(writtenName(cursor.on(tokens, first)));
  const names = [joinName(parts), joinName({ ...parts, label: undefined }), parts.base];
  return names.some((name) => isCondition({ kind: "sym", name }, context));
}

function indicatorLetter(token: Token): string | undefined {
  const isShort = !token.items && (!token.args || argumentOf(token).every(({ args, items }) => !args && !items));
  return isShort ? /^(1|I|\\chi)$/.exec(withoutFont(spell([token])))?.[0] : undefined;
}

/** `1_{\{X > 0\}}`, `\mathbb{I}\{X > 0\}`, `I_A` or `\mathbf{1}_{[a, b]}(x)`, if one starts here. */
export function indicatorAt(cursor: Cursor): Expr | undefined {
  const [token, next, argument] = [cursor.peek()!, cursor.peek(1), cursor.peek(2)];
  const letter = next && (next.text === "_" || isBracket(next)) ? indicatorLetter(token) : undefined;
  if (!next || !letter) return undefined;
  const inner = next.text === "_" ? argumentOf(next) : [next];
  if (isEvent(cursor, inner)) {
    cursor.at += 2;
    return indicator(cursor.read(inner, next, condition));
  }
  if (next.text === "_" && inner.length === 1 && isGroup(inner[0], "(", "[") && isGroup(argument, "(")) {
    cursor.at += 3;
    return indicator(
      cursor.read([argument, { from: next.from, to: next.to, text: "\\in" }, inner[0]], next, condition),
    );
  }
  if (letter !== "1" || (token.text === "1" && next.text !== "_")) return undefined;
  throw new ParseError("an indicator needs a condition, or an event named by `let`", next);
}
