// Expectations, probabilities and second moments.
import { and, HALF, indicator } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { ParseError } from "../error.js";
import { isCallable, isCondition, isDeclared, isProcess, measureNamed } from "../known.js";
import { joinName, withoutFont } from "../names.js";
import { ACCENTS } from "../tokens/commands.js";
import {
  argumentOf,
  isBracket,
  isGroup,
  isScript,
  quote,
  someToken,
  spell,
  splitAt,
  splitAtCommas,
  type Token,
  type Tokens,
} from "../tokens/token.js";
import { factor, isJuxtaposed, isSum, numberIn, raised, withPostfixes } from "./arithmetic.js";
import { condition, formula, holdsCondition } from "./conditions.js";
import { type Cursor, itemsOf, withoutLayout } from "./cursor.js";
import { startsDifferential } from "./differentials.js";
import { indicatorAt, isEvent } from "./indicators.js";
import { power, productOf, quotient } from "./literal.js";
import { filtrationTime, letterOf, type Operator, operatorOf } from "./measures.js";
import { noteStrangers, unlessUndeclared } from "./strangers.js";
import { partsOf, startsName, type WrittenName, writtenName } from "./written-name.js";

interface Setting {
  readonly measure?: string;
  readonly given?: Expr;
  readonly past?: Expr;
}

/** What stands in the brackets of an operator: its subject, and an event that it is restricted to. */
interface Content {
  readonly subject: Tokens;
  readonly on?: Expr;
  readonly setting: Setting;
}

const withoutGaps = ({ measure, given, past }: Setting): Setting => ({
  ...(measure && { measure }),
  ...(given && { given }),
  ...(past && { past }),
});

/** What follows the bar: the past, an event, or random variables. */
function conditioning(cursor: Cursor, tokens: Tokens, at: Token): Setting {
  const parts = splitAtCommas(tokens);
  const times = parts.map((part) => filtrationTime(cursor, part));
  const past = times.find(Boolean);
  if (!past && holdsCondition(tokens)) return { given: cursor.read(tokens, at, condition) };
  const given = parts.filter((_, i) => !times[i]).map((part) => cursor.read(part, at, formula));
  for (const e of given) if (!isCondition(e, cursor.reading.context)) noteStrangers(cursor, e);
  return given.length > 0 ? { past, given: and(...given) } : { past };
}

function contentOf(cursor: Cursor, group: Token, operator: Operator): Content {
  const items = withoutLayout(itemsOf(group));
  const isBar = (token: Token, i: number): boolean =>
    !token.items && /^(\||\\mid)$/.test(token.text) && !isScript(items[i + 1]);
  const bar = items.findIndex(isBar);
  const after = bar < 0 ? {} : conditioning(cursor, items.slice(bar + 1), items[bar]!);
  if (after.past && operator.past) throw new ParseError("this conditions on the past twice", group);
  const setting = { measure: operator.measure, given: after.given, past: after.past ?? operator.past };
  const [subject, suffix, ...more] = splitAt(bar < 0 ? items : items.slice(0, bar), ({ text }) => text === ";");
  if (more.length > 0) throw new ParseError("cannot read a second `;` here", group);
  const trimmed = subject!.at(-1)?.text === "," ? subject!.slice(0, -1) : subject!;
  const measure = suffix && measureNamed(cursor.reading.context, spell(suffix));
  if (measure) return { subject: trimmed, setting: withoutGaps({ ...setting, measure }) };
  return { subject: trimmed, on: suffix && cursor.read(suffix, group, condition), setting: withoutGaps(setting) };
}

/** The operand of an operator that has no brackets, as in `\mathbb{E} X^2`. */
function bareOperand(cursor: Cursor): Expr {
  const factors = [factor(cursor)];
  while (isJuxtaposed(cursor) && !startsDifferential(cursor) && !cursor.sees("\\mathbb", "\\mathrm", "\\Var", "E"))
    factors.push(factor(cursor));
  return productOf(factors);
}

function expectation(cursor: Cursor, operator: Operator): Expr {
  if (!isBracket(cursor.peek()))
    return { kind: "expect", ...withoutGaps(operator), of: noteStrangers(cursor, bareOperand(cursor)) };
  const group = cursor.next();
  const { subject, on, setting } = contentOf(cursor, group, operator);
  let of = numberIn(cursor, subject, group);
  const notes = [
    "a power after the brackets is inside the expectation",
    "a power after the brackets is of the expectation",
  ] as const;
  if (cursor.sees("^") && isSum(subject) && !on) {
    const inside =
      group.text === "("
        ? !cursor.reading.fork("moment", ...notes)
        : cursor.reading.fork("squared mean", notes[1], notes[0]);
    if (inside) of = withPostfixes(cursor, of);
  }
  return { kind: "expect", ...setting, of: noteStrangers(cursor, on ? productOf([of, indicator(on)]) : of) };
}

function probability(cursor: Cursor, operator: Operator): Expr {
  const group = cursor.next();
  const { subject, on, setting } = contentOf(cursor, group, operator);
  const event = cursor.read(subject, group, condition);
  return { kind: "expect", ...setting, of: indicator(noteStrangers(cursor, on ? and(event, on) : event)) };
}

function secondMoment(cursor: Cursor, name: string, operator: Operator, token: Token): Expr {
  const arity = name === "\\Var" || name === "\\SD" ? 1 : 2;
  const group = isBracket(cursor.peek()) ? cursor.next() : undefined;
  const content = group && contentOf(cursor, group, operator);
  const args = content
    ? splitAtCommas(content.subject).map((part) => numberIn(cursor, part, token))
    : [bareOperand(cursor)];
  const isMatrix = name === "\\Cov" && args.length === 1;
  if ((args.length !== arity && !isMatrix) || content?.on) {
    throw new ParseError(`${quote(token)} takes ${arity === 1 ? "one argument" : "two arguments"}`, group ?? token);
  }
  noteStrangers(cursor, productOf(args));
  const of = (left: Expr, right: Expr): Expr => ({
    kind: "covariance",
    ...(content?.setting ?? withoutGaps(operator)),
    left,
    right,
  });
  const [x, y] = [args[0]!, args.at(-1)!];
  if (name === "\\SD") return power(of(x, x), HALF);
  return name === "\\Corr" ? quotient(of(x, y), power(productOf([of(x, x), of(y, y)]), HALF)) : of(x, y);
}

const withExponent = (cursor: Cursor, e: Expr, { exponent }: Operator): Expr =>
  exponent ? raised(cursor, e, exponent) : e;

/** `\Var`, `\Cov` and the like, which may stand under the accent of a measure. */
function covariance(cursor: Cursor): Expr {
  const token = cursor.next();
  const name = (argumentOf(token)[0] ?? token).text;
  const operator = operatorOf(cursor, {
    token,
    base: token.args ? `${token.text}{E}` : "E",
    ...cursor.scripts(),
    primes: 0,
  });
  return withExponent(cursor, secondMoment(cursor, name, operator, token), operator);
}

/** Whether an E in no special font is the operator, rather than a strike or an energy. */
function isPlainExpectation({ reading }: Cursor, name: string, next: Token | undefined): boolean {
  if (!next || reading.declaresNumber(name)) return false;
  if (isBracket(next)) return next.text === "[" || !reading.isNumber(name);
  const isRandomName = (token: Token): boolean =>
    reading.context.laws.has(token.text) ||
    [spell([token]), `${spell([token])}_i`].some((spelling) => reading.context.types.get(spelling)?.random) ||
    isProcess(reading.context, token.text);
  if (isGroup(next, "\\|") && !reading.isNumber(name)) return true;
  return isGroup(next, "|", "\\langle") ? someToken(next.items, isRandomName) : isRandomName(next);
}

function kindOf(cursor: Cursor, written: WrittenName, next: Token | undefined): "E" | "P" | "V" | undefined {
  const { reading } = cursor;
  const { context } = reading;
  const [letter, name] = [letterOf(written.base), joinName(partsOf(written))];
  const marked = withoutFont(written.base) !== written.base;
  if (isDeclared(context, name) || context.types.has(name) || isCallable(context, written.base) || written.primes > 0) {
    return letter === "P" && isBracket(next) && holdsCondition(next.items) ? "P" : undefined;
  }
  // A bold E with no bracket after it is a field.
  const isAfterNabla = cursor.tokens
    .slice(Math.max(0, cursor.at - 3), cursor.at)
    .some(({ text }) => text === "\\nabla");
  if (name === "\\mathbf{E}" && (isAfterNabla || !(isBracket(next) || (startsName(next) && !reading.usage?.fields))))
    return undefined;
  if (letter === "E") return marked || isPlainExpectation(cursor, name, next) ? "E" : undefined;
  if (!isBracket(next)) return undefined;
  if (letter === "V") return marked ? "V" : undefined;
  const isMeasure = letter === "P" || letter === "Q" || measureNamed(context, name) !== undefined;
  return isMeasure && (isEvent(cursor, next.items) || written.base.includes("\\mathbb")) ? "P" : undefined;
}

const isMomentCommand = (token: Token | undefined): boolean => /^\\(Var|Cov|Corr|SD)$/.test(token?.text ?? "");

function namedOperator(cursor: Cursor): Expr | undefined {
  const [start, token] = [cursor.at, cursor.peek()!];
  const written = writtenName(cursor);
  const kind = kindOf(cursor, written, cursor.peek());
  if (!kind) {
    cursor.at = start;
    return undefined;
  }
  const operator = operatorOf(cursor, written);
  if (kind === "V") return withExponent(cursor, secondMoment(cursor, "\\Var", operator, token), operator);
  return withExponent(cursor, (kind === "E" ? expectation : probability)(cursor, operator), operator);
}

/** An expectation, a probability, a second moment or an indicator, if one starts here. */
export function probabilistic(cursor: Cursor): Expr | undefined {
  const token = cursor.peek()!;
  const isAccented = ACCENTS.has(token.text) && argumentOf(token).length === 1;
  if (isMomentCommand(isAccented ? argumentOf(token)[0] : token)) return unlessUndeclared(cursor, covariance);
  const event = indicatorAt(cursor);
  return event || !startsName(token) || /^[a-z]$/.test(token.text) ? event : unlessUndeclared(cursor, namedOperator);
}
