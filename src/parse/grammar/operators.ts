// Sums, products, limits and extrema: operators that bind a variable in what follows them.

import {
  add,
  and,
  apply,
  call,
  div,
  INFINITY,
  ifElse,
  infinitySign,
  MINUS_INFINITY,
  MINUS_ONE,
  ONE,
  sym,
  ZERO,
} from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { children, contains, dependsOn, freeSymbols, replace } from "../../expr/traverse.js";
import { ParseError } from "../error.js";
import { isDeclaredReal, isInteger, isRandom, isScalar } from "../known.js";
import type { Binder, Reading } from "../reading.js";
import {
  argumentOf,
  type Group,
  isBracket,
  isGroup,
  quote,
  someToken,
  spell,
  splitAt,
  splitAtCommas,
  type Token,
  type Tokens,
} from "../tokens/token.js";
import {
  argumentValue,
  asNumber,
  BIG_OPERATORS,
  endOfTerm,
  numberIn,
  product,
  SIGNS,
  signed,
  TIMES,
} from "./arithmetic.js";
import { type Cursor, withoutLayout } from "./cursor.js";
import { functionCall } from "./functions.js";
import { productOf, sumOf } from "./literal.js";
import { bareIndices, impliesRange, overAll } from "./objects/densities.js";
import { startsName, wholeName } from "./written-name.js";

export interface Bounds {
  readonly variable: string;
  readonly lower: Expr;
  readonly upper: Expr;
}

const COUNTING_LETTER = /^([di-npqrKMN]|\\ell)(_|$)/;

function variableIn(cursor: Cursor, tokens: Tokens, at: Token): string {
  if (!startsName(tokens[0])) throw new ParseError("expected a variable", tokens[0] ?? at);
  return cursor.read(tokens, at, wholeName);
}

/** Whether the bound of an index is a whole number: by its form, by an assumption, or by its letter. */
function isWhole(e: Expr, reading: Reading): boolean {
  const { context } = reading;
  if (e.kind === "num") return e.d === 1n;
  if (e.kind === "sym") {
    if (reading.binderOf(e.name)) return reading.binderOf(e.name) === "index" || COUNTING_LETTER.test(e.name);
    if (isInteger(context, e.name)) return true;
    return COUNTING_LETTER.test(e.name) && !isDeclaredReal(context, e.name) && !context.definitions.has(e.name);
  }
  if (e.kind === "call" && ["floor", "ceil", "factorial", "binomial"].includes(e.name)) return true;
  const keepsWhole =
    e.kind === "pow"
      ? e.exponent.kind !== "num" || e.exponent.n >= 0n
      : e.kind === "call"
        ? ["max", "min"].includes(e.name)
        : e.kind === "add" || e.kind === "mul";
  return infinitySign(e) !== 0 || (keepsWhole && children(e).every((part) => isWhole(part, reading)));
}

/** `0 \le s \le t`, `s \in [0, t]`, `k \ge 0` or `s \le t`. Between integers, a strict bound moves by one. */
export function boundsIn(cursor: Cursor, tokens: Tokens, at: Token, integers = false): Bounds {
  const isSign = ({ text }: Token): boolean => /^(<|>|\\le|\\ge|\\in)$/.test(text);
  const [parts, signs] = [splitAt(withoutLayout(tokens), isSign), tokens.filter(isSign).map(({ text }) => text)];
  const bound = (part: Tokens, strict: boolean, step: Expr): Expr => {
    const value = numberIn(cursor, part, at);
    if (!integers) return value;
    const whole = isWhole(value, cursor.reading) ? value : call((step === ONE) === strict ? "floor" : "ceil", value);
    return strict ? add(whole, step) : whole;
  };
  const shape = signs.map((sign) => (sign === "\\le" ? "<" : sign === "\\ge" ? ">" : sign)).join(" ");
  if (shape === "< <") {
    const [lower, upper] = [bound(parts[0]!, signs[0] === "<", ONE), bound(parts[2]!, signs[1] === "<", MINUS_ONE)];
    return { variable: variableIn(cursor, parts[1]!, at), lower, upper };
  }
  const interval = parts[1]?.length === 1 && isGroup(parts[1][0], "[", "(") ? splitAtCommas(parts[1][0].items) : [];
  const variable = (): string => variableIn(cursor, parts[0]!, at);
  if (shape === ">") return { variable: variable(), lower: bound(parts[1]!, signs[0] === ">", ONE), upper: INFINITY };
  if (shape === "<" && !integers)
    return { variable: variable(), lower: MINUS_INFINITY, upper: numberIn(cursor, parts[1]!, at) };
  if (shape === "\\in" && interval.length === 2 && !integers) {
    return {
      variable: variable(),
      lower: numberIn(cursor, interval[0]!, at),
      upper: numberIn(cursor, interval[1]!, at),
    };
  }
  if (shape === "\\in" && spell(parts[1]!) === "\\mathbb{Z}" && integers)
    return { variable: variable(), lower: MINUS_INFINITY, upper: INFINITY };
  throw new ParseError("cannot read this range; give its variable and both ends", at);
}

/** Times are not negative, so `s \le t` starts at 0 when the body is random. */
export function overTime(cursor: Cursor, bounds: Bounds, body: Expr): Bounds {
  const fromZero = bounds.lower === MINUS_INFINITY && isRandom(body, cursor.reading.context);
  return fromZero ? { ...bounds, lower: ZERO } : bounds;
}

/** Whether the term after the sign at the cursor mentions `variable`, with no operator of its own to bind it. */
function nextTermMentions(cursor: Cursor, variable: string): boolean {
  const term = cursor.tokens.slice(cursor.at + 1, endOfTerm(cursor.tokens, cursor.at));
  const binds = ({ text }: Token): boolean => BIG_OPERATORS.has(text) || /^(\\(max|min|sup|inf)|=)$/.test(text);
  return someToken(term, ({ text }) => text === variable) && !someToken(term, binds);
}

/** The rest of the term, and the terms after it in which the variable would otherwise be left free. */
function body(cursor: Cursor, operator: Token, variable: string, binder: Binder): Expr {
  const { reading } = cursor;
  const notes = [
    `${quote(operator)} takes in the whole product`,
    `${quote(operator)} ends before the factors without ${variable}`,
  ] as const;
  const mentions = (token: Token): boolean => someToken([token], ({ text }) => text === variable);
  // Factors without the index can leave a sum or a limit, but not a product.
  const lastMention =
    operator.text === "\\prod"
      ? cursor.tokens.slice(0, endOfTerm(cursor.tokens, cursor.at)).findLastIndex(mentions)
      : Infinity;
  const stop = (at: Cursor): boolean => {
    const skip = Number(TIMES.has(at.peek()!.text) || at.sees("/"));
    const [next, script] = [at.peek(skip), at.peek(skip + 1)];
    const rebinds = script?.text === "_" && argumentOf(script)[0]?.text === variable;
    if (next && BIG_OPERATORS.has(next.text) && next.text !== "\\int" && (rebinds || at.sees("/"))) return true;
    return at.at > lastMention && reading.fork("product", ...notes);
  };
  const free = reading.binderOf(variable) !== undefined;
  return reading.binding(variable, binder, () => {
    const term = (): Expr =>
      asNumber(
        signed(cursor, (at) => product(at, stop)),
        cursor,
        operator,
      );
    const terms = [term()];
    const runsOn = (): boolean => {
      if (free || !cursor.seesAny(SIGNS) || !nextTermMentions(cursor, variable)) return false;
      const wide = [
        `${quote(operator)} takes in the later terms with ${variable}`,
        `${quote(operator)} takes in one term`,
      ] as const;
      if (binder !== "index" && operator.text !== "\\lim") return reading.fork("later terms", wide[1], wide[0]);
      return !isScalar(reading.context, variable) || !reading.fork("terms", ...wide);
    };
    while (runsOn()) terms.push(term());
    return sumOf(terms);
  });
}

/** `\sum_{x \in \{0, 1\}}`, written out. */
function overList(cursor: Cursor, operator: Token, head: Tokens, set: Group): Expr {
  const variable = variableIn(cursor, head, set);
  const values = splitAtCommas(set.items).map((part) => numberIn(cursor, part, set));
  const term = body(cursor, operator, variable, "index");
  return (operator.text === "\\sum" ? sumOf : productOf)(values.map((value) => replace(term, variable, value)));
}

/** `\sum_x p(x)` and `\sum_{i,j} A_{ij}` run over all that their terms allow. */
function overImpliedRange(cursor: Cursor, operator: Token, sub: Token): Expr | undefined {
  const [variables, start] = [bareIndices(cursor, sub), cursor.at];
  const within = ([first, ...rest]: readonly string[]): Expr =>
    rest.length > 0
      ? cursor.reading.binding(first!, "index", () => within(rest))
      : body(cursor, operator, first!, "index");
  const term = variables && within(variables);
  if (term && impliesRange(term)) return overAll(variables, term);
  cursor.at = start;
  return undefined;
}

/** An upper limit that the directives allow to be a fraction counts up to the whole number below it. */
function roundedDown(upper: Expr, reading: Reading): Expr {
  const names = [...freeSymbols(upper)];
  const isDeclaredInteger = (name: string): boolean => isInteger(reading.context, name);
  const mayBeFraction = names.some((name) => isDeclaredReal(reading.context, name)) || names.every(isDeclaredInteger);
  return mayBeFraction && names.length > 0 && !isWhole(upper, reading) ? call("floor", upper) : upper;
}

/** `\sum_{i,j=1}^n`, `\prod_{k=0, k \ne j}^n` and `\sum_{d \mid n}`: several indices, or a range with a condition. */
function overRestrictedRange(cursor: Cursor, operator: Token, sub: Token, sup: Token | undefined): Expr | undefined {
  const kind = operator.text === "\\sum" ? "sum" : "product";
  const only = (holds: Expr, term: Expr): Expr => ifElse(holds, term, kind === "sum" ? ZERO : ONE);
  const [divisor, multiple, ...more] = splitAt(
    argumentOf(sub),
    ({ text, items }) => !items && /^(?:\||\\mid)$/.test(text),
  );
  if (multiple && !sup && more.length === 0) {
    const [variable, upper] = [variableIn(cursor, divisor!, sub), numberIn(cursor, multiple, sub)];
    const divides: Expr = { kind: "integer", of: div(upper, sym(variable)) };
    return { kind, variable, lower: ONE, upper, body: only(divides, body(cursor, operator, variable, "index")) };
  }
  const parts = splitAt(argumentOf(sub), ({ text }) => text === "," || text === "\\\\");
  const at = parts.findIndex((part) => part.some(({ text }) => text === "="));
  if (parts.length < 2 || at < 0 || !sup) return undefined;
  const [head, start] = splitAt(parts[at]!, ({ text }) => text === "=");
  const [lower, upper] = [numberIn(cursor, start!, sub), argumentValue(cursor, sup)];
  const restrictions = parts.slice(at + 1);
  if (restrictions.some((part) => part.some(({ text }) => text === "="))) return undefined;
  const nested = ([variable, ...inner]: readonly string[]): Expr => {
    const within = (): Expr => {
      if (inner.length > 0) return nested(inner);
      const holds = restrictions.map((part) => cursor.read(part, sub, cursor.grammar.condition));
      const term = body(cursor, operator, variable!, "index");
      return holds.length > 0 ? only(and(...holds), term) : term;
    };
    return { kind, variable: variable!, lower, upper, body: cursor.reading.binding(variable!, "index", within) };
  };
  return nested([...parts.slice(0, at), head!].map((part) => variableIn(cursor, part, sub)));
}

/** `\sum_{0 < s \le t}` of a term in the jumps at s, which is an integral against the Poisson processes. */
function overJumpTimes(cursor: Cursor, operator: Token, sub: Token): Expr | undefined {
  const counters = [...cursor.reading.context.dynamics].flatMap(([name, { poisson }]) => (poisson ? [name] : []));
  const parts = splitAt(argumentOf(sub), ({ text }) => text === "<" || text === "\\le");
  const [from, name, to] = parts.length === 2 ? [undefined, ...parts] : parts;
  if (
    counters.length === 0 ||
    parts.length > 3 ||
    !to ||
    !/^[stu]$/.test(spell(name!)) ||
    argumentOf(sub).at(-to.length - 1)?.text !== "\\le"
  )
    return undefined;
  const [start, variable] = [cursor.at, spell(name!)];
  const term = body(cursor, operator, variable, "path");
  if (contains(term, (node) => node.kind === "limit" && node.side === "left" && dependsOn(node.to, variable))) {
    const integrator = add(...counters.map((counter) => apply(counter, sym(variable))));
    return {
      kind: "stieltjes",
      variable,
      body: term,
      integrator,
      lower: from ? numberIn(cursor, from, sub) : ZERO,
      upper: numberIn(cursor, to, sub),
    };
  }
  cursor.at = start;
  return undefined;
}

export function rangedOperator(cursor: Cursor): Expr {
  const operator = cursor.next();
  const { sub, sup } = cursor.scripts();
  const items = sub ? argumentOf(sub) : [];
  const set = items.at(-1);
  if (items.at(-2)?.text === "\\in" && isGroup(set, "\\{") && !sup)
    return overList(cursor, operator, items.slice(0, -2), set);
  const jumps = sub && !sup && operator.text === "\\sum" ? overJumpTimes(cursor, operator, sub) : undefined;
  if (jumps) return jumps;
  const bare = sub && !sup && operator.text === "\\sum" ? overImpliedRange(cursor, operator, sub) : undefined;
  const restricted = bare ?? (sub && overRestrictedRange(cursor, operator, sub, sup));
  if (restricted) return restricted;
  const equals = items.findIndex(({ text }) => text === "=");
  if (!sub || (equals < 0 && items.length === 1) || (equals >= 0 && !sup)) {
    throw new ParseError(`${quote(operator)} needs an index and both limits`, operator);
  }
  const bounds =
    equals < 0
      ? boundsIn(cursor, items, sub, true)
      : {
          variable: variableIn(cursor, items.slice(0, equals), sub),
          lower: numberIn(cursor, items.slice(equals + 1), sub),
          upper: INFINITY,
        };
  const upper = sup ? roundedDown(argumentValue(cursor, sup), cursor.reading) : bounds.upper;
  return {
    kind: operator.text === "\\sum" ? "sum" : "product",
    ...bounds,
    upper,
    body: body(cursor, operator, bounds.variable, "index"),
  };
}

const APPROACHES: Readonly<Record<string, "left" | "right" | undefined>> = {
  "\\to": undefined,
  "\\uparrow": "left",
  "\\downarrow": "right",
};

export function limit(cursor: Cursor): Expr {
  const operator = cursor.next();
  const sub = cursor.take("_");
  const items = sub ? argumentOf(sub) : [];
  const arrow = items.findIndex(({ text }) => Object.hasOwn(APPROACHES, text));
  if (!sub || arrow < 0)
    throw new ParseError("a limit needs its variable and its point, as in `\\lim_{x \\to 0}`", operator);
  const variable = variableIn(cursor, items.slice(0, arrow), sub);
  const mark = /^[_^]?([+-])$/.exec(spell(items.slice(-1)))?.[1];
  const to = numberIn(cursor, items.slice(arrow + 1, mark ? -1 : undefined), sub);
  const side = mark ? (mark === "+" ? "right" : "left") : APPROACHES[items[arrow]!.text];
  const node = { kind: "limit", variable, body: body(cursor, operator, variable, "variable"), to } as const;
  return side ? { ...node, side } : node;
}

/** `\max\{X_s : 0 \le s \le t\}`, or the hitting time `\inf\{t \ge 0 : W_t = m\}`. */
function overSet(cursor: Cursor, which: "max" | "min", [head, tail]: readonly Tokens[], group: Token): Expr {
  const { reading } = cursor;
  const start = /^(?:[A-Za-z]|\\[a-z]+)((?:>|\\ge)0|\\in ?\\mathbb\{R\})?$/.exec(spell(head!));
  if (!start || which === "max") {
    const bounds = boundsIn(cursor, tail!, group);
    const inner = reading.binding(bounds.variable, "path", () => numberIn(cursor, head!, group));
    return { kind: "extremum", which, ...overTime(cursor, bounds, inner), body: inner };
  }
  const variable = head![0]!.text;
  const event = reading.binding(variable, "path", () => cursor.read(tail!, group, cursor.grammar.condition));
  if (!isRandom(event, reading.context))
    throw new ParseError("a first time is supported only for a declared process", group);
  const isQuantile = event.kind === "compare" && event.left.kind === "expect";
  if (start[1] && start[1].endsWith("0") === isQuantile)
    throw new ParseError(
      isQuantile ? "a quantile is read only over all real numbers" : "a first time is not negative",
      group,
    );
  return { kind: "hitting", variable, body: event };
}

export function extremum(cursor: Cursor): Expr {
  const [operator, next] = [cursor.peek()!, cursor.peek(1)];
  const which = operator.text === "\\max" || operator.text === "\\sup" ? "max" : "min";
  const isSeparator = ({ text, items }: Token): boolean => !items && [":", ";", "|", "\\mid"].includes(text);
  const parts = isBracket(next) ? splitAt(next.items, isSeparator) : [];
  if (parts.length !== 2 && next?.text !== "_") {
    if (operator.text === `\\${which}`) return functionCall(cursor);
    throw new ParseError(`${quote(operator)} needs a range`, operator);
  }
  cursor.at += 2;
  if (parts.length === 2) return overSet(cursor, which, parts, next!);
  const bounds = boundsIn(cursor, argumentOf(next!), next!);
  if (/^[ijkn]$/.test(bounds.variable)) throw new ParseError("an extremum over an index is not supported", next!);
  const inner = body(cursor, operator, bounds.variable, "variable");
  return { kind: "extremum", which, ...overTime(cursor, bounds, inner), body: inner };
}
