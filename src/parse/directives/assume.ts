import type { Context } from "../../context/context.js";
import type { Expr } from "../../expr/expr.js";
import { dependsOn, freeSymbols } from "../../expr/traverse.js";
import { isSign } from "../display/signs.js";
import type { Range } from "../error.js";
import { condition } from "../grammar/conditions.js";
import { startsName } from "../grammar/written-name.js";
import { isDeclared, isScalar } from "../known.js";
import { withMark } from "../notation.js";
import { likeliest, readAlone } from "../sides.js";
import { isGroup, someToken, spell, splitAt, splitAtCommas, type Token, type Tokens } from "../tokens/token.js";
import { isArrow, withLimit } from "./approach.js";
import { sdeHead, withDynamics } from "./dynamics.js";
import { headOf } from "./heads.js";
import { withLaw } from "./laws.js";
import { withStatedCorrelation } from "./processes.js";
import { structuresIn, withoutTypes, withTypeStated } from "./types.js";

const isJoint = (token: Token): boolean => token.text === "," || token.words === "and";

const endsSubject = (token: Token, i: number): boolean =>
  isSign(token) ||
  /^\\succ/.test(token.text) ||
  (i > 0 && token.words !== undefined && structuresIn(token.words)[0].length > 0);

/** `0 < p, q < 1` bounds both symbols on both sides. */
function sharedBounds(statements: readonly Tokens[]): Tokens[] {
  const shape = (tokens: Tokens | undefined): string => spell(tokens ?? []).replace(/\\le ?/g, "<");
  const [below, above] = [/^-?[\d.]+<\\?[A-Za-z]+(_\w)?$/, /^\\?[A-Za-z]+(_\w)?<([\d.]+|\\infty)$/];
  return statements.map((tokens, i) => {
    const [before, after] = [statements[i - 1]!, statements[i + 1]!];
    if (below.test(shape(tokens)) && above.test(shape(after)))
      return [...tokens, ...after.slice(after.findIndex(isSign))];
    return above.test(shape(tokens)) && below.test(shape(before))
      ? [...before.slice(0, before.findIndex(isSign) + 1), ...tokens]
      : tokens;
  });
}

/** The statements of a list. An item with no relation belongs to the statement after it, or to a list of values. */
export function statementsIn(tokens: Tokens): Tokens[] {
  if (tokens.some(({ words }) => words === "or")) return [tokens];
  const statements: Token[][] = [[]];
  tokens.forEach((token, i) => {
    const current = statements.at(-1)!;
    const next = isJoint(token) ? splitAt(tokens.slice(i + 1, i + 200), isJoint)[0]! : [];
    const listsValues =
      !next.some(isSign) && (!startsName(next[0]) || spell(current.slice(-1)) === "\\dots") && next.length > 0;
    if (
      isJoint(token) &&
      current.some((other, at) => endsSubject(other, at) || isArrow(other)) &&
      !listsValues &&
      !(next[0]?.words && structuresIn(next[0].words)[0].length > 0)
    )
      statements.push([]);
    else current.push(token);
  });
  return sharedBounds(statements.filter((statement, i) => statement.length > 0 || i === 0));
}

/** The symbols that a statement only places among the numbers, as in `0 < e < 1` or `x, y \in \mathbb{R}`. */
function placedSymbols(tokens: Tokens, context: Context): string[] {
  const sides = splitAt(tokens, isSign);
  const subjects = tokens.some(({ text }) => text === "\\in")
    ? sides.slice(0, 1)
    : sides.filter((side) => someToken(side, startsName));
  const heads =
    subjects.length === 1 ? splitAtCommas(subjects[0]!).flatMap((part) => headOf(part, context, true) ?? []) : [];
  return heads.filter(({ params, stem }) => params.length === 0 && !isDeclared(context, stem)).map(({ name }) => name);
}

const markedReal = (context: Context, names: readonly string[]): Context =>
  names.reduce((result, name) => withMark(result, "real", name, ""), context);

/** An equation such as `z = x + iy` does not declare i to be real. */
function withImaginaryInDoubt(context: Context, e: Expr): Context {
  if (e.kind !== "compare" || e.op !== "=") return context;
  const isInside = (name: string): boolean =>
    [e.left, e.right].some((side) => side.kind !== "sym" && dependsOn(side, name));
  const unit = ["i", "j"].find((name) => isInside(name) && !isScalar(context, name));
  if (!unit) return context;
  const doubt = `${unit} may be the imaginary unit; if it is real, first \`assume ${unit} \\in \\mathbb{R}\``;
  return [...freeSymbols(e)].reduce((result, name) => withMark(result, "doubt", name, doubt), context);
}

export const conditionIn = (tokens: Tokens, around: Range, context: Context): Expr =>
  likeliest(readAlone({ tokens, around, rule: condition }, context, { declaring: true }));

export const withAssumption = (context: Context, e: Expr): Context => ({
  ...context,
  assumptions: [...context.assumptions, ...(e.kind === "and" ? e.terms : [e])],
});

/** One statement: a condition, a law, or the dynamics of a new process. */
export function assumeStatement(tokens: Tokens, around: Range, context: Context, measure?: string): Context {
  if (tokens.some(({ text }) => text === "\\sim")) return withLaw(tokens, context, measure);
  if (tokens.some(isArrow)) return withLimit(tokens, around, context);
  const typed = withTypeStated(tokens, around, context);
  if (typed) return typed;
  const [left, right, ...more] = splitAt(tokens, ({ text }) => text === "=");
  const sde =
    right && more.length === 0 && someToken(right, ({ text }) => text === "d" || text === "\\dd")
      ? sdeHead(left!, context)
      : undefined;
  if (sde && !isDeclared(context, sde.name)) return withDynamics(sde, left!, right!, context);
  const placed = placedSymbols(tokens, context);
  const isPlacedInSet = tokens.some(({ text }) => text === "\\in");
  const prepared = markedReal(
    isPlacedInSet ? withoutTypes(context, placed) : context,
    placed
      .filter((name) => isPlacedInSet || !context.types.has(name))
      .filter((name) => name === "e" || name === "\\pi" || /\\mathbf|\\vec|\\Delta$/.test(name)),
  );
  const e = conditionIn(tokens, around, prepared);
  const correlated = withStatedCorrelation(e, prepared, around);
  if (correlated) return correlated;
  if (e.kind === "and" && e.terms.length === 0) return markedReal(prepared, placed);
  const isInterval = tokens.at(-2)?.text === "\\in" && isGroup(tokens.at(-1), "(", "[");
  return withAssumption(withImaginaryInDoubt(markedReal(prepared, isInterval ? placed : []), e), e);
}
