// Claims of a law: `X \sim N(0, t)`, `X_t \mid \mathcal{F}_s \sim N(X_s, t - s)`, and equality in distribution.
import type { Context } from "../../context/context.js";
import { apply } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { lawIn } from "../directives/laws.js";
import { orError, ParseError } from "../error.js";
import { isRandom } from "../known.js";
import { markOf } from "../notation.js";
import { likeliest, readAlone } from "../sides.js";
import type { ClaimTask, Side } from "../step.js";
import { isGroup, rangeOf, type Token } from "../tokens/token.js";
import { tokenize } from "../tokens/tokenize.js";
import type { ReadSide } from "./link.js";

/** The law of what the expectation in its argument averages, under that expectation's measure and conditions. */
export const LAW_OF = "\\operatorname{Law}";

export const lawName = (family: string): string => `\\operatorname{${family}}`;

const UNDER = /^[\s,]*(?:\\[,;: ]|\\q?quad|\s)*\\(?:text|mbox|textrm)\{\s*under\s*\}(?:\\[,;: ]|\s)*(.+?)[\s.,]*$/s;

const ABOVE = /^\\(?:overset|stackrel)\s*\{(.+)\}\s*\{?\\sim/s;

/** A side with whatever it is conditioned on, read as an expectation reads its operand. */
function subjectOf(
  { excerpt, tokens, source }: ReadSide,
  measure: string | undefined,
  context: Context,
): Side | undefined {
  const inner = tokens.length === 1 && isGroup(tokens[0], "(") ? rangeOf(tokens[0].items, tokens[0]) : undefined;
  const written = inner ? source.text.slice(inner.from, inner.to) : excerpt.text;
  const text = `\\mathbb{E}${measure ? `^{${measure}}` : ""}\\left[${written.replaceAll("&", " ")}\\right]`;
  const read = orError(() => readAlone({ tokens: tokenize(text, context), around: { from: 0, to: 0 } }, context));
  const mean = read instanceof ParseError ? undefined : likeliest(read);
  if (read instanceof ParseError || mean?.kind !== "expect" || !isRandom(mean.of, context)) return undefined;
  return {
    ...read,
    latex: excerpt.text,
    readings: read.readings.map((one) => ({ ...one, expr: apply(LAW_OF, one.expr) })),
  };
}

/** The claim, if the sign gives a law to something that is already random. */
export function lawClaim(sign: Token, lhs: ReadSide, rhs: ReadSide, context: Context): ClaimTask | undefined {
  if (sign.text !== "\\sim" && sign.text !== "\\overset{\\cdot}{=}") return undefined;
  const words = rhs.tokens.findIndex((token) => token.words === "under");
  const after = rhs.source.text.slice(rhs.tokens[words]?.from ?? rhs.to);
  const above = ABOVE.exec(rhs.source.text.slice(lhs.to, rhs.from).replace(/^[\s&]+/, ""))?.[1];
  const measure = UNDER.exec(after)?.[1] ?? (above && /[PQ]/.test(above) ? above : undefined);
  const left = /under/.test(after) && !measure ? undefined : subjectOf(lhs, measure, context);
  const law = left && orError(() => lawIn(words < 0 ? rhs.tokens : rhs.tokens.slice(0, words), sign, context));
  if (!left || !law) return undefined;
  const named = (expr: Expr): Side => ({ latex: rhs.excerpt.text, readings: [{ expr }] });
  const right =
    law instanceof ParseError ? subjectOf(rhs, measure, context) : named(apply(lawName(law.family), ...law.params));
  if (!right) return undefined;
  const doubt =
    (measure || lhs.side instanceof ParseError ? undefined : lhs.side.doubt) ??
    (markOf(context, "topics", "") !== undefined
      ? "notes differ in how they write the parameters of a law"
      : undefined) ??
    (context.measures.size > 1 && !measure
      ? "it is not stated under which measure; add `\\text{ under } Q`"
      : undefined);
  return { lhs: left, relation: "~", rhs: doubt ? { ...right, doubt } : right, context };
}
