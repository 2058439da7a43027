// Conditions and events.
import { add, and, compare, HALF, infinitySign, mul, not, ONE, or, TRUE, ZERO } from "../../expr/build.js";
import type { Comparison, Expr } from "../../expr/expr.js";
import { contains, dependsOn } from "../../expr/traverse.js";
import { ParseError } from "../error.js";
import { isCondition, isRandom } from "../known.js";
import {
  isGroup,
  rangeOf,
  someToken,
  spell,
  splitAt,
  splitAtCommas,
  type Token,
  type Tokens,
  withSignsChosen,
} from "../tokens/token.js";
import { expression, numberIn } from "./arithmetic.js";
import type { Cursor } from "./cursor.js";
import { looksLikeDifferential } from "./differentials.js";
import { separatesThousands } from "./numerals.js";
import { type Bounds, boundsIn, overTime } from "./operators.js";
import { startsName } from "./written-name.js";

export const COMPARISONS: ReadonlyMap<string, Comparison> = new Map([
  ["=", "="],
  ["\\ne", "!="],
  ["<", "<"],
  ["\\le", "<="],
  [">", ">"],
  ["\\ge", ">="],
]);

const PARITY = /^(?:is )?(?:even|odd|(?:im)?pair|(?:im|ím)?par|(?:un)?gerade)[.,]?$/;

const isRelation = ({ text }: Token): boolean => COMPARISONS.has(text) || text === "\\in" || text === "\\notin";
const isWord = (token: Token, pattern: RegExp): boolean => token.text === "\\text" && pattern.test(token.words!);
const isOr = (token: Token): boolean => token.text === "\\cup" || isWord(token, /^,? ?or$/);
const isAnd = (token: Token): boolean => [",", "\\cap", "\\&"].includes(token.text) || isWord(token, /^,? ?and$/);
const isQuantifier = (token: Token): boolean =>
  token.text === "\\forall" || isWord(token, /^for (some|all|every|each)$/);

/** Whether the tokens are a condition on the face of it. */
export const holdsCondition = (tokens: Tokens): boolean =>
  tokens.some(
    (token) => isRelation(token) || isWord(token, PARITY) || ["\\cap", "\\cup", "\\neg"].includes(token.text),
  );

const isInteger = (of: Expr): Expr => ({ kind: "integer", of });

/** Sets by name. ℕ starts at 1 unless it is marked otherwise, so that no step fails at a 0 that was not meant. */
const NUMBER_SETS: readonly (readonly [RegExp, (x: Expr) => Expr])[] = [
  [/^R$/, () => TRUE],
  [/^R(\^[+*]|_\+\^\*|_\+|_\{(\+\+|>0)\})$/, (x) => compare(x, ">", ZERO)],
  [/^R(_\{\\ge0\}|_0\^\+)$/, (x) => compare(x, ">=", ZERO)],
  [/^R[_^]-$/, (x) => compare(x, "<", ZERO)],
  [/^R\\(setminus|backslash)\\\{0\\\}$/, (x) => compare(x, "!=", ZERO)],
  [/^Z$/, isInteger],
  [/^(N|[NZ]([_^][+*]|_1|_\{(>0|\\ge1)\}))$/, (x) => and(isInteger(x), compare(x, ">=", ONE))],
  [/^(N[_^]0|[NZ]_\{\\ge0\})$/, (x) => and(isInteger(x), compare(x, ">=", ZERO))],
];

/** `1, 2, 3` or `0, 1, \dots, n`. */
function oneOf(cursor: Cursor, x: Expr, parts: readonly Tokens[], at: Token): Expr {
  const dots = parts.findIndex((part) => spell(part) === "\\dots");
  const values = parts.filter((_, i) => i !== dots).map((part) => numberIn(cursor, part, at));
  if (dots < 0) return or(...values.map((value) => compare(x, "=", value)));
  const [first] = values;
  const counts = values
    .slice(0, dots)
    .every(
      (value, i) => value.kind === "num" && first?.kind === "num" && value.d === 1n && value.n === first.n + BigInt(i),
    );
  if (dots === 0 || !counts) throw new ParseError("only a list of successive integers can have `\\dots`", at);
  return and(isInteger(x), compare(x, ">=", first!), values.length > dots ? compare(x, "<=", values.at(-1)!) : TRUE);
}

function membership(cursor: Cursor, x: Expr, set: Tokens, at: Token): Expr {
  if (looksLikeDifferential(set, 0)) return { kind: "within", of: x, point: numberIn(cursor, set.slice(1), at) };
  const name = spell(set).replace(/^\\math(?:bb|bf|rm)\{(.)\}|^I(R)/, "$1$2");
  const known = NUMBER_SETS.find(([pattern]) => pattern.test(name));
  if (known) return known[1](x);
  const [group] = set;
  if (set.length === 1 && isGroup(group, "\\{")) return oneOf(cursor, x, splitAtCommas(group.items), at);
  const ends = set.length === 1 && isGroup(group, "(", "[") ? splitAtCommas(group.items) : [];
  if (ends.length !== 2)
    throw new ParseError("cannot read this set; use an interval, a list, ℝ, ℤ or ℕ", rangeOf(set, at));
  const [lower, upper] = ends.map((end) => numberIn(cursor, end, at));
  return and(
    infinitySign(lower!) < 0 ? TRUE : compare(x, group!.text === "[" ? ">=" : ">", lower!),
    infinitySign(upper!) > 0 ? TRUE : compare(x, group!.close === "]" ? "<=" : "<", upper!),
  );
}

/** `a < b \le c`. */
function chain(cursor: Cursor, tokens: Tokens): Expr {
  const around = rangeOf(tokens, cursor.since(0));
  if (tokens[0]?.text === "\\neg")
    return not(cursor.reading.nested(around, () => cursor.read(tokens.slice(1), around, condition)));
  const [parts, signs] = [splitAt(tokens, isRelation), tokens.filter(isRelation)];
  if (signs.length === 0 && tokens.length > 1 && isWord(tokens.at(-1)!, PARITY)) {
    const n = numberIn(cursor, tokens.slice(0, -1), around);
    return isInteger(mul(HALF, /odd|[ií]m|un/.test(tokens.at(-1)!.words!) ? add(n, ONE) : n));
  }
  if (signs.length === 0) return cursor.read(tokens, around, expression);
  if (spell(signs) === "=" && someToken(tokens, ({ text }) => text === "\\pm")) {
    return or(...[true, false].map((upper) => chain(cursor, withSignsChosen(tokens, upper))));
  }
  let left = numberIn(cursor, parts[0]!, signs[0]!);
  const links = signs.map((sign, i): Expr => {
    const op = COMPARISONS.get(sign.text);
    if (!op) return (sign.text === "\\in" ? and : not)(membership(cursor, left, parts[i + 1]!, sign));
    const [before, right] = [left, numberIn(cursor, parts[i + 1]!, sign)];
    left = right;
    const vacuous =
      op[0] === "<" &&
      ((infinitySign(before) < 0 && right.kind === "sym") || (infinitySign(right) > 0 && before.kind === "sym"));
    return vacuous && !isRandom(compare(before, op, right), cursor.reading.context) ? TRUE : compare(before, op, right);
  });
  return and(...links);
}

function required(cursor: Cursor, e: Expr, tokens: Tokens): Expr {
  if (isCondition(e, cursor.reading.context)) return e;
  throw new ParseError("expected a condition or a named event", rangeOf(tokens, cursor.since(0)));
}

/** `a, b > 0` says it of both, and `n = 1, 2, \dots` lists values. */
function conjuncts(cursor: Cursor, parts: readonly Tokens[]): Expr[] {
  const terms: Expr[] = [];
  const hasRelation = (part: Tokens): boolean => part.some(isRelation);
  for (let i = 0, end = 0; i < parts.length; i++) {
    const part = parts[i]!;
    end = Math.max(end, i + 1);
    while (end < parts.length && !hasRelation(parts[end]!)) end++;
    const equals = part.findIndex(({ text }) => text === "=");
    if (equals > 0 && end > i + 1 && /^(-?\d|\\dots)/.test(spell(parts[i + 1]!))) {
      const x = numberIn(cursor, part.slice(0, equals), part[equals]!);
      terms.push(oneOf(cursor, x, [part.slice(equals + 1), ...parts.slice(i + 1, end)], part[equals]!));
      i = end - 1;
      continue;
    }
    const own = chain(cursor, part);
    const shared = isCondition(own, cursor.reading.context) ? undefined : parts[end];
    if (shared && shared.filter(isRelation).length > 1)
      throw new ParseError("it is unclear which bounds this has", rangeOf(part));
    terms.push(
      shared ? chain(cursor, [...part, ...shared.slice(shared.findIndex(isRelation))]) : required(cursor, own, part),
    );
  }
  return terms;
}

function quantified(cursor: Cursor, tokens: Tokens, bounds: Bounds, at: Token, some: boolean): Expr {
  const body = cursor.reading.binding(bounds.variable, "path", () => cursor.read(tokens, at, condition));
  if (!isRandom(body, cursor.reading.context))
    throw new ParseError("only the times of a declared process can be quantified", at);
  const sometime: Expr = { kind: "sometime", ...overTime(cursor, bounds, body), body: some ? body : not(body) };
  return some ? sometime : not(sometime);
}

/** `W_t = y, t \in [0, T]`: the process takes that value at some time in the range. */
function touches(cursor: Cursor, parts: readonly Tokens[], terms: readonly Expr[]): Expr | undefined {
  const [event, range] = terms;
  const time =
    range?.kind === "and" && range.terms[0]?.kind === "compare"
      ? [range.terms[0].left, range.terms[0].right].find((e) => e.kind === "sym")
      : undefined;
  if (
    terms.length !== 2 ||
    event?.kind !== "compare" ||
    time?.kind !== "sym" ||
    isRandom(range!, cursor.reading.context)
  )
    return undefined;
  const isTime = contains(
    event,
    (node) => node.kind === "apply" && dependsOn(node, time.name) && isRandom(node, cursor.reading.context),
  );
  return isTime
    ? quantified(cursor, parts[0]!, boundsIn(cursor, parts[1]!, parts[1]![0]!), parts[1]![0]!, event.op === "=")
    : undefined;
}

/** Conditions of which one is followed by "for some" or "for all" and a range. */
function withQuantifier(cursor: Cursor, tokens: Tokens, at: number): Expr {
  const word = tokens[at]!;
  const before = splitAt(tokens.slice(0, at), isAnd).filter((part) => part.length > 0);
  const [range, ...after] = splitAt(tokens.slice(at + 1), isAnd);
  const bounds = boundsIn(cursor, range!, word);
  const others = [...before.slice(0, -1), ...after].map((part) => required(cursor, chain(cursor, part), part));
  if (others.some((other) => dependsOn(other, bounds.variable))) {
    throw new ParseError(`it is unclear how far this ${bounds.variable} reaches; add brackets`, word);
  }
  return and(...others, quantified(cursor, before.at(-1) ?? [], bounds, word, word.words === "for some"));
}

function conjunction(cursor: Cursor, tokens: Tokens): Expr {
  const quantifier = tokens.findIndex(isQuantifier);
  if (quantifier > 0) return withQuantifier(cursor, tokens, quantifier);
  if (!tokens.some(isAnd)) return chain(cursor, tokens);
  const grouped = new Set(tokens.filter((_, i) => separatesThousands(tokens, i)));
  const parts = splitAt(tokens, (token) => isAnd(token) && !grouped.has(token)).filter(
    (part, i) => part.length > 0 || i === 0,
  );
  if (parts.length === 1) return chain(cursor, parts[0]!);
  if (!holdsCondition(tokens) && !startsName(parts[1]![0]) && !parts[1]![0]!.items)
    throw new ParseError("a list of values is no number", tokens.find(isAnd)!);
  const terms = conjuncts(cursor, parts);
  return touches(cursor, parts, terms) ?? and(...terms);
}

/** The rest of the tokens, as a condition or as a number. */
export function formula(cursor: Cursor): Expr {
  const tokens = cursor.tokens.slice(cursor.at);
  if (tokens.length === 0) return expression(cursor);
  cursor.at = cursor.tokens.length;
  const logical =
    tokens.filter(isRelation).length > 1 && tokens.some(({ text }) => text === "\\wedge" || text === "\\vee");
  const spelled = logical ? asConnectives(tokens) : tokens;
  const parts = splitAt(spelled, isOr);
  if (parts.length === 1) return conjunction(cursor, spelled);
  return or(...parts.map((part) => required(cursor, conjunction(cursor, part), part)));
}

/** `\wedge` and `\vee` between two relations are "and" and "or". */
function asConnectives(tokens: Tokens): Tokens {
  const isJoint = (token: Token): boolean => token.text === "\\wedge" || token.text === "\\vee";
  const between = splitAt(tokens, isJoint).every((part) => part.some(isRelation) && !part.some(isAnd));
  return between
    ? tokens.map((token) => (isJoint(token) ? { ...token, text: token.text === "\\vee" ? "\\cup" : "\\cap" } : token))
    : tokens;
}

export const condition = (cursor: Cursor): Expr => required(cursor, formula(cursor), cursor.tokens);
