// The sides of a chain, and the claim that a sign makes between two of them.

import { approachesIn } from "../../context/approaches.js";
import type { Context } from "../../context/context.js";
import { sliceExcerpt } from "../../document/position.js";
import type { Relation } from "../../expr/expr.js";
import { dependsOn, freeSymbols } from "../../expr/traverse.js";
import { ParseError } from "../error.js";
import { isCondition, variablesOf } from "../known.js";
import { markOf } from "../notation.js";
import { rejectedNameIn } from "../rejected.js";
import { likeliest, readTogether } from "../sides.js";
import type { Side } from "../step.js";
import { quote, spell, type Token } from "../tokens/token.js";
import { withOpenConstants } from "./constants.js";
import { withConventions } from "./conventions.js";
import { lawClaim } from "./laws.js";
import type { ReadLink, ReadSide, Written } from "./link.js";
import { withoutUnit, withPercentAsUnit, withScale } from "./phrases.js";
import { isImplication, relationOf } from "./signs.js";
import { converted, withoutUnits } from "./units.js";

export const readable = (side: ReadSide | undefined): Side | undefined =>
  side?.side instanceof ParseError ? undefined : side?.side;
export const isEquals = (sign: Token | undefined): boolean => sign !== undefined && relationOf(sign) === "=";

export function readSides(all: readonly Written[], context: Context, doubt: string | undefined): ReadSide[] {
  const quantities = withoutUnits(all.map(({ tokens }) => tokens));
  const bare = (quantities ?? all).map(({ tokens }) => withoutUnit(tokens));
  const units = new Set(bare.flatMap(({ unit }) => unit ?? []));
  const unsure =
    doubt ?? (units.size > (quantities ? 0 : 1) ? "the sides have different units, and not all are known" : undefined);
  const isInPercent = all.some(({ tokens }) =>
    /(?:\\times|\\cdot|\*)100(?![\d.\\])|^100(?:\\times|\\cdot|\*)/.test(spell(tokens)),
  );
  const results = readTogether(
    all.map((side, i) => ({ tokens: bare[i]!.tokens, around: side })),
    context,
  );
  return all.map((side, i) => {
    const { error, factor, doubt: ownDoubt = unsure } = quantities?.[i] ?? {};
    const [excerpt, result] = [sliceExcerpt(side.source, side.from, side.to), error ?? results[i]!];
    if (result instanceof ParseError) return { ...side, excerpt, side: result };
    const scaled =
      isInPercent && side.tokens.at(-1)?.text === "\\%" ? withPercentAsUnit(result) : withScale(result, bare[i]!.scale);
    const readings = scaled.readings.map((reading) =>
      factor ? { ...reading, expr: converted(reading.expr, factor) } : reading,
    );
    return {
      ...side,
      excerpt,
      side: { latex: excerpt.text, ...(ownDoubt && { doubt: ownDoubt }), ...scaled, readings },
    };
  });
}

/** Whether `\sim` may compare two formulas in a limit. It also gives laws, and marks rough sizes. */
function mayBeEquivalent(lhs: Side, rhs: Side, context: Context): boolean {
  const [left, right] = [likeliest(lhs), likeliest(rhs)];
  const moving = approachesIn(context).map(({ variable }) => variable);
  const isMoving =
    moving.length > 0 && [left, right].some((side) => variablesOf(side, context).some((name) => moving.includes(name)));
  return isMoving || (left.kind !== "sym" && [...freeSymbols(left)].some((name) => dependsOn(right, name)));
}

/** The relation that a sign makes between two sides: `=` between events is an equivalence. */
function relationBetween(sign: Token, lhs: Side, rhs: Side, context: Context): Relation | ParseError {
  const relation = relationOf(sign);
  const conditions = [lhs, rhs].filter((side) => isCondition(side.readings[0]!.expr, context)).length;
  if (conditions === 2 && (relation === "=" || /subset/.test(sign.text))) return relation ? "<=>" : "=>";
  if (sign.text === "\\sim" && conditions === 0 && mayBeEquivalent(lhs, rhs, context)) return "~";
  if (!relation)
    return new ParseError(`${quote(sign)} makes no step that can be checked; use \`given\` or \`skip\``, sign);
  if (isImplication(sign) ? conditions === 2 : conditions === 0) return relation;
  return new ParseError(`${quote(sign)} needs ${isImplication(sign) ? "a condition" : "a number"} on each side`, sign);
}

export function claimed(
  sign: Token,
  lhs: ReadSide,
  rhs: ReadSide,
  context: Context,
  antiderivatives: readonly string[],
): ReadLink["work"] {
  const law = lawClaim(sign, lhs, rhs, context);
  if (law && !rejectedNameIn([law.lhs, law.rhs].map(likeliest), context)) return { kind: "claim", task: law };
  for (const { side, source } of [lhs, rhs])
    if (side instanceof ParseError) return { kind: "unreadable", error: side, source };
  const written = [readable(lhs)!, readable(rhs)!] as const;
  const rejected = rejectedNameIn(written.map(likeliest), context);
  if (rejected) {
    const error = new ParseError(
      `a directive or condition that names ${rejected} could not be read; mend that first`,
      sign,
    );
    return { kind: "unreadable", error, source: rhs.source };
  }
  const [left, right] = withOpenConstants(
    ...withConventions(written, context),
    isEquals(sign) ? antiderivatives : [],
    context,
  );
  const relation = relationBetween(sign, left, right, context);
  if (relation instanceof ParseError) return { kind: "unreadable", error: relation, source: rhs.source };
  const isRough = relation === "~" && markOf(context, "topics", "") !== undefined && approachesIn(context).length === 0;
  const doubt = isRough ? { doubt: "`\\sim` may mean no more than a similar size" } : {};
  return { kind: "claim", task: { lhs: left, relation, rhs: { ...right, ...doubt }, context } };
}
