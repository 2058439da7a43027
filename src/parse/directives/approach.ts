// `h \to 0`, as an assumption or beside a step.
import { withApproach } from "../../context/approaches.js";
import type { Context } from "../../context/context.js";
import { dependsOn } from "../../expr/traverse.js";
import { ParseError, type Range } from "../error.js";
import { isDefinedSymbol } from "../known.js";
import { likeliest, readAlone } from "../sides.js";
import { rangeOf, spell, splitAtCommas, type Token, type Tokens } from "../tokens/token.js";

export const isArrow = ({ text }: Token): boolean => /^\\(?:to|uparrow|downarrow)$/.test(text);

export function withLimit(tokens: Tokens, around: Range, start: Context): Context {
  const at = tokens.findIndex(isArrow);
  const value = (part: Tokens) => likeliest(readAlone({ tokens: part, around }, start, { declaring: true }));
  const mark =
    /^[_^]?([+-])$/.exec(spell(tokens.slice(-1)))?.[1] ?? { "\\downarrow": "+", "\\uparrow": "-" }[tokens[at]!.text];
  const to = value(tokens.slice(at + 1, /^[_^]?[+-]$/.test(spell(tokens.slice(-1))) ? -1 : undefined));
  return splitAtCommas(tokens.slice(0, at)).reduce((context, part) => {
    const subject = value(part);
    if (subject.kind !== "sym" || isDefinedSymbol(context, subject.name) || dependsOn(to, subject.name))
      throw new ParseError(
        "only a symbol with no definition can tend to a limit, as in `h \\to 0`",
        rangeOf(part, around),
      );
    return withApproach(context, {
      variable: subject.name,
      to,
      ...(mark && { side: mark === "+" ? "right" : "left" }),
    });
  }, start);
}
