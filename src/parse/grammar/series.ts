// Sums and products written with an ellipsis. A pattern is guessed from the last terms, and tried on the others.
import { approachesIn } from "../../context/approaches.js";
import { add, div, INFINITY, MINUS_ONE, mul, num, pow, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr, Num } from "../../expr/expr.js";
import { same, serialize } from "../../expr/serialize.js";
import {
  children,
  contains,
  dependsOn,
  freeSymbols,
  freshName,
  mapChildren,
  replace,
  rewrite,
} from "../../expr/traverse.js";
import { ParseError } from "../error.js";
import { isDigit, isScript, splitAt, type Token, type Tokens } from "../tokens/token.js";
import { endOfTerm, numberIn, SIGNS, TIMES } from "./arithmetic.js";
import type { Cursor } from "./cursor.js";
import { power, productOf, sumOf } from "./literal.js";
import { agree } from "./sample.js";

type Kind = "sum" | "product";

interface Term {
  readonly negative: boolean;
  readonly value: Expr;
}

/** The term `k` places after the last one before the dots, and the `k` of the one after them. */
interface Pattern {
  readonly general: Expr;
  readonly last?: Expr;
}

const isInteger = (e: Expr): e is Num => e.kind === "num" && e.d === 1n;

/** Writes fractions of numerals out, so that 1/2 and 1/n have one shape. */
function spread(e: Expr): Expr {
  if (e.kind !== "num" || e.d === 1n) return mapChildren(e, spread);
  const inverse = power(num(e.d), MINUS_ONE);
  return e.n === 1n ? inverse : productOf([num(e.n), inverse]);
}

const shell = (e: Expr): string => serialize(mapChildren(e, () => ZERO));

/** What stands in `e` at each place where `model` has an integer, if the two are otherwise alike. */
function slots(model: Expr, e: Expr): Expr[] | undefined {
  if (isInteger(model)) return [e];
  const alike = model.kind === "pow" && e.kind !== "pow" ? power(e, num(1)) : e;
  if (shell(model) !== shell(alike)) return undefined;
  const found = children(model).map((child, i) => slots(child, children(alike)[i]!));
  return found.every((list) => list !== undefined) ? found.flat() : undefined;
}

function filled(model: Expr, values: Expr[]): Expr {
  return isInteger(model) ? values.shift()! : mapChildren(model, (child) => filled(child, values));
}

/** The pattern in which each integer of `model` moves by its step. */
function stepping(model: Expr, steps: readonly bigint[], end: Expr | undefined, k: Expr): Pattern {
  const [from, to] = [slots(model, model)!, end && slots(model, end)];
  const moving = steps.findIndex((step) => step !== 0n);
  const general = filled(
    model,
    from.map((value, i) => add(mul(num(steps[i]!), k), value)),
  );
  return { general, last: to && moving >= 0 ? div(sub(to[moving]!, from[moving]!), num(steps[moving]!)) : undefined };
}

/** A term such as 2^n is its own pattern; what is open is the value of n before the dots. */
function fromEnd(end: Expr, k: Expr): Pattern[] {
  return [...freeSymbols(end)].flatMap((name) =>
    [1, 2, 3, 4, 0, 5].map((at) => ({ general: replace(end, name, add(k, num(at))), last: add(sym(name), num(-at)) })),
  );
}

/** The patterns that the terms beside the dots suggest. */
function guesses(previous: Expr | undefined, model: Expr, end: Expr | undefined, k: Expr): Pattern[] {
  const own = slots(model, model) as Num[];
  const [before, after] = [previous && slots(model, previous), end && slots(model, end)];
  const patterns = end ? fromEnd(end, k) : [];
  if (before?.every(isInteger)) {
    patterns.push(
      stepping(
        model,
        own.map(({ n }, i) => n - before[i]!.n),
        end,
        k,
      ),
    );
    const ratios = own.map((value, i) =>
      before[i]!.n === 0n ? value : mul(value, pow(num(value.n, before[i]!.n), k)),
    );
    patterns.push({ general: filled(model, ratios) });
  }
  for (const step of after ? [1n, -1n] : []) {
    const steps = own.map((value, i) => (same(value, after![i]!) ? 0n : step));
    patterns.push(stepping(model, steps, end, k));
  }
  for (const step of previous && end ? [1, -1, 2, -2] : []) {
    patterns.push({ general: add(model, mul(num(step), k)), last: div(sub(end!, model), num(step)) });
  }
  // A pattern that meets the end only by going backwards is not the one meant.
  return patterns.filter(({ last }) => !(last?.kind === "num" && last.n < 0n));
}

/** How many of the terms before the dots, counted backwards, a pattern gives. */
function explained(general: Expr, variable: string, terms: readonly Expr[]): number {
  const miss = terms.toReversed().findIndex((term, i) => !agree(replace(general, variable, num(-i)), term));
  return miss < 0 ? terms.length : miss;
}

const signedValue = ({ negative, value }: Term): Expr => (negative ? productOf([MINUS_ONE, value]) : value);

/** An expansion with no general term: the dots stand for what is smaller than the last term. */
function truncated(terms: readonly Expr[]): Expr[] {
  return [...terms, { kind: "call", name: "higherTerms", args: terms }];
}

/** The terms up to the dots and the one after them, with a `\sum` or `\prod` for all that follow one pattern. */
function gathered(cursor: Cursor, kind: Kind, before: readonly Term[], end: Term | undefined, dots: Token): Expr[] {
  const [previous, model] = [before.at(-2), before.at(-1)];
  const values = before.map(signedValue);
  const variable = freshName("k", ...values, ...(end ? [end.value] : []));
  const k = sym(variable);
  const alternates = previous !== undefined && previous.negative !== model!.negative;
  const sign = [...(model?.negative ? [MINUS_ONE] : []), ...(alternates ? [power(MINUS_ONE, k)] : [])];
  const found = (
    model ? guesses(previous && spread(previous.value), spread(model.value), end && spread(end.value), k) : []
  )
    .map(({ general, last }) => ({ general: productOf([...sign, general]), last }))
    .filter(
      ({ general, last }) =>
        dependsOn(general, variable) && (!end || (last && agree(replace(general, variable, last), signedValue(end)))),
    )
    .map((pattern) => ({ ...pattern, count: explained(pattern.general, variable, values) }));
  const [best] = found.filter(({ count }) => count >= Math.min(2, values.length)).sort((a, b) => b.count - a.count);
  const mayBeTruncated =
    kind === "sum" &&
    !end &&
    values.some((value) => freeSymbols(value).size > 0) &&
    !values.some((value) => contains(value, (node) => node.kind === "apply" && node.subscript === true));
  const isPlain = best?.count === values.length && best.count >= 3;
  if (mayBeTruncated && (!isPlain || approachesIn(cursor.reading.context).length > 0)) {
    const notes = [
      "the dots stand for terms of higher order",
      "the dots go on in the pattern of the last terms",
    ] as const;
    if (!best || !cursor.reading.fork("dots", ...notes)) return truncated(values);
  }
  if (!best)
    throw new ParseError(
      `cannot tell the pattern of this ${kind}; write it with \`\\${kind === "sum" ? "sum" : "prod"}\``,
      dots,
    );
  const { general, last, count } = best;
  if (end ? count < values.length : count < 3 && !mayBeTruncated)
    cursor.reading.suspect("the pattern behind `\\dots` is only a guess");
  const shifted = replace(general, variable, add(k, num(-count)));
  const body = rewrite(shifted, (node) => (node.kind === "add" ? add(...node.terms) : node));
  const upper = last && end ? add(last, num(count)) : INFINITY;
  return [...values.slice(0, -count), { kind, variable, lower: num(1), upper, body }];
}

function series(cursor: Cursor, kind: Kind, parts: readonly (readonly [negative: boolean, tokens: Tokens])[]): Expr[] {
  const { reading } = cursor;
  const at = parts.findIndex(([, tokens]) => isDots(tokens));
  const dots = parts[at]![1][0]!;
  const outer = reading.inSeries;
  reading.inSeries = true;
  const read = (some: typeof parts): Term[] =>
    some.map(([negative, tokens]) => ({ negative, value: numberIn(cursor, tokens, dots) }));
  const [before, after] = [read(parts.slice(0, at)), read(parts.slice(at + 1))];
  reading.inSeries = outer;
  return [...gathered(cursor, kind, before, after[0], dots), ...after.slice(1).map(signedValue)];
}

const isDots = (tokens: Tokens): boolean => tokens.length > 0 && tokens.every(({ text }) => text === "\\dots");

export function seriesSum(cursor: Cursor): Expr | undefined {
  if (cursor.at > 0 || !cursor.tokens.some(({ text }) => text === "\\dots")) return undefined;
  const { tokens } = cursor;
  const signs = tokens.filter(({ text }) => SIGNS.has(text));
  const runs = splitAt(tokens, ({ text }) => SIGNS.has(text));
  if (runs.filter(isDots).length !== 1 || signs.length === 0 || signs.some(({ text }) => text.length > 1))
    return undefined;
  const parts = runs.map((run, i) => [signs[i - 1]?.text === "-", run] as const);
  cursor.at = tokens.length;
  return sumOf(series(cursor, "sum", runs[0]!.length === 0 ? parts.slice(1) : parts));
}

export function seriesProduct(cursor: Cursor): Expr | undefined {
  const end = endOfTerm(cursor.tokens, cursor.at);
  const tokens = cursor.tokens.slice(cursor.at, end);
  if (!tokens.some(({ text }, i) => text === "\\dots" && i > 0 && i < tokens.length - 1)) return undefined;
  const runs: Token[][] = [];
  tokens.forEach((token, i) => {
    const attached =
      isScript(token) || token.text === "!" || (isDigit(token) && isDigit(tokens[i - 1]) && !token.space);
    if (attached && runs.length > 0) runs.at(-1)!.push(token);
    else if (!TIMES.has(token.text)) runs.push([token]);
  });
  if (runs.filter(isDots).length !== 1) return undefined;
  cursor.at = end;
  return productOf(
    series(
      cursor,
      "product",
      runs.map((run) => [false, run] as const),
    ),
  );
}
