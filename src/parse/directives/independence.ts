// `X, Y \text{ independent}`, `X \perp Y` and `X_i \text{ i.i.d.}`, wherever they stand in a list of assumptions.
import type { Context } from "../../context/context.js";
import { isSign } from "../display/signs.js";
import { ParseError, type Range } from "../error.js";
import { isDeclared } from "../known.js";
import type { Token, Tokens } from "../tokens/token.js";
import type { Text } from "./text.js";
import { namesListed, withType } from "./types.js";

const WORD =
  /(?:\\text\{ ?|\s)(?:are |is )?(?:mutually )?(independent(?: and identically distributed)?|iid|i\.i\.d\.?)( of)?(?: ?\}|(?=[\s,]|$))/;

const isJoint = (token: Token): boolean => token.text === "," || token.words === "and";

function declared(context: Context, listed: Tokens, identical: boolean, at: Range): Context {
  const names = namesListed(listed, context, at);
  // Things that have a law are independent anyway.
  const hasLaw = (name: string): boolean => isDeclared(context, name) || isDeclared(context, name.replace(/_.*/, ""));
  const defined = names.find((name) => context.definitions.has(name));
  if (defined && !names.every(hasLaw))
    throw new ParseError(`${defined} is defined, so it cannot be assumed independent; state an equation`, at);
  const joined = (result: Context, name: string): Context => {
    const type = result.types.get(name);
    const independent = [...(type?.independent ?? []), names];
    return withType(result, name, { ...type, random: true, ...(identical && { identical }), independent });
  };
  return names.filter((name) => !hasLaw(name)).reduce(joined, context);
}

/** The context with the first statement of independence in `text`, and the statements before and after it. */
export function withIndependence(text: Text, context: Context): { context: Context; others: Text[] } | undefined {
  const match = WORD.exec(text.value);
  const tokens = match
    ? text.slice(0, match.index).tokens(context)
    : /\\perp/.test(text.value)
      ? text.tokens(context)
      : [];
  const mark = match ? tokens.length : tokens.findIndex((token) => token.text === "\\perp");
  const sign = tokens.slice(0, Math.max(mark, 0)).findLastIndex(isSign);
  const start = sign < 0 ? 0 : tokens.findIndex((token, i) => i > sign && i < mark && isJoint(token)) + 1;
  const after = match ? text.slice(match.index + match[0].length) : undefined;
  if (mark <= 0 || /^\\sim/.test(after?.value ?? "") || (sign >= 0 && start === 0 && tokens[sign]!.text === "\\sim"))
    return undefined;
  const before = start > 0 ? [text.slice(0, tokens[start - 1]!.from - text.from)] : [];
  if (sign >= 0 && start === 0)
    throw new ParseError("state independence on its own, as in `X, Y \\text{ independent}`", text);
  // "X and Y are independent under Q" and the like are about things that have a law.
  if (start === 0 && /^under\b/.test(after?.value ?? "")) return undefined;
  const isPair = !match || match[2] !== undefined;
  const pair = (
    match
      ? [...tokens.slice(start), { from: text.from, to: text.to, text: "\\perp" }, ...after!.tokens(context)]
      : tokens.slice(start)
  ) as Tokens;
  if (isPair && pair.some((token) => isJoint(token) || /^(\\mid|\|)$/.test(token.text)))
    throw new ParseError("only the independence of single names is supported, with no condition", text);
  if (!isPair && !/^(,|$)/.test(after!.value))
    throw new ParseError("state each moment on its own, as in `E[X_i] = \\mu`", after!);
  const listed = isPair
    ? pair.map((token) => (token.text === "\\perp" ? { ...token, text: "," } : token))
    : tokens.slice(start);
  const identical = match !== null && match[1] !== "independent";
  return {
    context: declared(context, listed, identical, text),
    others: [...before, ...(isPair || after!.value === "" ? [] : [after!.slice(1)])],
  };
}
