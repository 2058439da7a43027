// Derivatives in their usual spellings.
import type { Expr } from "../../expr/expr.js";
import { ParseError, type Range } from "../error.js";
import { isCallable, isDefinedSymbol, isProcess, paramsOf, reach, variablesOf } from "../known.js";
import { checkLimit } from "../limits.js";
import { joinName } from "../names.js";
import type { Reading } from "../reading.js";
import { GREEK } from "../tokens/commands.js";
import { argumentOf, isBracket, isGroup, someToken, spell, splitAt, type Token, type Tokens } from "../tokens/token.js";
import { factor, isJuxtaposed, isSum, numberIn, product, signed, TIMES } from "./arithmetic.js";
import { startsBar } from "./bars.js";
import { argumentsIn, callOf, isArgumentSeparator, ordersIn } from "./calls.js";
import type { Cursor } from "./cursor.js";
import { startsDifferential } from "./differentials.js";
import { quotient } from "./literal.js";
import { likelihood, restricted } from "./measures.js";
import { atWrittenPoint, derivativeOf } from "./primes.js";
import { partsOf, scriptText, startsName, wholeName, writtenName } from "./written-name.js";

const isD = (token: Token | undefined): boolean => ["d", "\\dd", "\\partial"].includes(token?.text ?? "");

function orderOf(sup: Token | undefined): number {
  const order = scriptText(sup) ?? "1";
  if (!/^[1-9]\d*$/.test(order)) throw new ParseError("the order of a derivative must be a numeral", sup!);
  if (sup) checkLimit("order", Number(order), sup);
  return Number(order);
}

/** The variables of `\partial x^2 \partial y`, one for each differentiation. */
function variablesIn(cursor: Cursor, bottom: Tokens, at: Range): string[] {
  const each = (inner: Cursor): string[] => {
    const early = inner.take("^");
    if (!startsName(inner.peek())) throw new ParseError("a derivative must be taken in one symbol", inner.peek() ?? at);
    const written = writtenName(inner);
    const isOrder = /^(\d+|[nkm])$/.test(scriptText(written.sup) ?? "");
    // The transpose in \partial x^T only says how the result is laid out.
    const isRow = /^(T|\\top|\\math(rm|sf)\{T\})$/.test(scriptText(written.sup) ?? "");
    const parts = partsOf(isOrder || isRow ? { ...written, sup: undefined } : written);
    if (isProcess(cursor.reading.context, parts.base) && parts.sub)
      throw new ParseError("a derivative in a process is not supported", written.token);
    return Array(orderOf(early ?? (isOrder ? written.sup : undefined))).fill(joinName(parts));
  };
  return splitAt(bottom.slice(1), isD).flatMap((part) => cursor.read(part, at, each));
}

/** With y undefined, dy/dx would be 0, which no author means. */
function refuseHiddenDependence(
  reading: Reading,
  body: Expr,
  variables: readonly string[],
  total: boolean,
  at: Token,
): void {
  const { free } = reach(body, reading.context);
  if ([...free].some((name) => reading.context.types.get(name)?.domain) || reading.usage?.transforms) return;
  const unknown = variablesOf(body, reading.context)[0];
  const absent = variables.find((name) => !free.has(name) && !isDefinedSymbol(reading.context, name));
  const isLone = body.kind === "sym" && (total || body.name === unknown);
  if (absent && unknown && (isLone || (total && !reading.declaresNumber(unknown)))) {
    const advice = `define it with \`let\`, or add \`function ${unknown}(${absent})\``;
    throw new ParseError(`nothing says how ${unknown} depends on ${absent}; ${advice}`, at);
  }
  if (total && free.has("y") && variables.includes("x") && !reading.declaresNumber("y")) {
    reading.suspect("y was held constant, but may depend on x; define it with `let`, or add `function y(x)`");
  }
}

/** Differentiates what `read` gives, with the variables in scope while it reads. */
function differentiated(
  cursor: Cursor,
  variables: readonly string[],
  at: Token,
  total: boolean,
  read: () => Expr,
): Expr {
  const { reading } = cursor;
  checkLimit("order", variables.length, at);
  const within = ([first, ...rest]: readonly string[]): Expr =>
    first ? reading.binding(first, "derivative", () => within(rest)) : read();
  const body = within([...new Set(variables)]);
  if (reading.usage) refuseHiddenDependence(reading, body, variables, total, at);
  return variables.reduceRight((inner, variable): Expr => ({ kind: "derivative", variable, body: inner }), body);
}

/** What an operator such as `\frac{d}{dx}` acts on: a bracket, or the rest of the term. */
export function operand(cursor: Cursor): Expr {
  const { reading } = cursor;
  const notes = ["a derivative acts on the next factor", "a derivative acts on the whole product"] as const;
  const anotherDerivative = (at: Cursor): boolean =>
    [at.peek(), TIMES.has(at.peek()!.text) ? at.peek(1) : undefined].some(isDerivativeFraction);
  if (!isBracket(cursor.peek())) {
    const stop = (at: Cursor): boolean =>
      anotherDerivative(at) || (TIMES.has(at.peek()!.text) && reading.fork("dotted operand", notes[1], notes[0]));
    return signed(cursor, (at) => product(at, stop));
  }
  const first = factor(cursor);
  const goesOn =
    (isJuxtaposed(cursor) || cursor.sees("/", ...TIMES)) && !anotherDerivative(cursor) && !startsDifferential(cursor);
  return goesOn && reading.fork("operand", ...notes) ? product(cursor, anotherDerivative, first) : first;
}

export function isDerivativeFraction(token: Token | undefined): boolean {
  if (token?.text !== "\\frac") return false;
  const [top, bottom] = [argumentOf(token, 0), argumentOf(token, 1)];
  // Neither d_1/d_2 nor (d + 1)/(d - 1) is one.
  const isOperator = ([d, next]: Tokens): boolean => isD(d) && !/^[-+_]$/.test(next?.text ?? "");
  return isOperator(top) && isOperator(bottom) && someToken(bottom.slice(1), startsName);
}

/** `\frac{dg}{dx}(a)`, for a function of one argument whose parameter has no name. */
function atPoint(cursor: Cursor, name: string, order: number): Expr | undefined {
  const { reading } = cursor;
  const point = cursor.peek();
  if (!isGroup(point, "(") || isSum(point.items) || point.items.some(isArgumentSeparator)) return undefined;
  if (reading.declaresNumber(name) || paramsOf(reading.context, name)) return undefined;
  if (!isCallable(reading.context, name))
    reading.suspect(`${name} is not declared: define it with \`let\`, or add \`function ${name}\``);
  return { kind: "apply", name, args: argumentsIn(cursor, cursor.next()), orders: [order] };
}

/** The function in `\frac{\partial v}{\partial x}(t, S_t)`, whose arguments follow the fraction. */
function ofNamedFunction(cursor: Cursor, top: Tokens, variables: readonly string[], at: Token): Expr | undefined {
  const inner = cursor.on(top, at);
  const name = startsName(inner.peek()) ? wholeName(inner) : "";
  const orders = ordersIn(cursor.reading, name, variables);
  if (!orders && name !== "" && inner.done && new Set(variables).size === 1)
    return atPoint(cursor, name, variables.length);
  if (!orders || isProcess(cursor.reading.context, name)) return undefined;
  const group = (inner.done ? cursor : inner).peek();
  const isProduct = isGroup(group, "(") && orders.length === 1 && isSum(group.items);
  if (inner.done) return callOf(isProduct ? inner : cursor, name, orders, at);
  // In \frac{\partial v(t, S_t)}{\partial x} the variable names the parameter, since no argument holds it.
  if (!isGroup(group, "(") || inner.at + 1 < inner.tokens.length) return undefined;
  const mentioned = group.items.some((token) => variables.includes(spell([token])));
  return mentioned ? undefined : { kind: "apply", name, args: argumentsIn(inner, group), orders };
}

/** `\frac{\partial L}{\partial \sigma^2}`: the derivative in a function of one symbol, by the chain rule. */
function inFunctionOfSymbol(cursor: Cursor, top: Tokens, bottom: Tokens, at: Token): Expr {
  const inner = numberIn(cursor, bottom.slice(1), at);
  const [variable, other] = variablesOf(inner, cursor.reading.context);
  if (!variable || other) throw new ParseError("a derivative must be taken in one symbol", at);
  const read = (): Expr => (top.length > 1 ? numberIn(cursor, top.slice(1), at) : operand(cursor));
  return quotient(differentiated(cursor, [variable], at, false, read), derivativeOf(inner, variable, 1, at));
}

function quotientOfDifferentials(cursor: Cursor, top: Tokens, bottom: Tokens, at: Token): Expr {
  const density = likelihood(cursor, top.slice(1), bottom.slice(1), at);
  if (density) return (startsBar(cursor) && restricted(cursor, density, 1)) || density;
  const sup = top[1]?.text === "^" ? top[1] : undefined;
  // A Greek letter squared is a variance; dy/dx^2 is a slip in the order.
  const isVariance = GREEK.has(bottom[1]!.text) && bottom.filter(isD).length === 1 && spell(bottom).endsWith("^2");
  if (!sup && (isVariance || !startsName(bottom[1]))) return inFunctionOfSymbol(cursor, top, bottom, at);
  const variables = variablesIn(cursor, bottom, at);
  if (orderOf(sup) !== variables.length) throw new ParseError("the orders above and below this derivative differ", at);
  const rest = top.slice(sup ? 2 : 1);
  const read = (): Expr => (rest.length > 0 ? numberIn(cursor, rest, at) : operand(cursor));
  const named = ofNamedFunction(cursor, rest, variables, at);
  if (named) return named;
  const result = differentiated(cursor, variables, at, top[0]!.text !== "\\partial", read);
  return rest.length > 0 && new Set(variables).size === 1 ? atWrittenPoint(cursor, result, variables[0]!) : result;
}

/** `dy/dx`: the tokens above and below the slash, if that is what follows. */
function slashed(cursor: Cursor): [Tokens, Tokens] | undefined {
  const ahead = cursor.tokens.slice(cursor.at, cursor.at + 16);
  const endOfName = (start: number): number => {
    let end = start + Number(startsName(ahead[start]));
    while (["_", "^"].includes(ahead[end]?.text ?? "")) end++;
    return end;
  };
  let slash = endOfName(ahead[1]?.text === "^" ? 2 : 1);
  if (isGroup(ahead[slash], "(")) slash++;
  if (ahead[1]?.text === "_" || ahead[slash]?.text !== "/" || !isD(ahead[slash + 1]) || !startsName(ahead[slash + 2]))
    return undefined;
  let end = endOfName(slash + 2);
  while (ahead[end]?.text === "\\partial" && ahead[1]?.text === "^" && startsName(ahead[end + 1]))
    end = endOfName(end + 1);
  cursor.at += end;
  return [ahead.slice(0, slash), ahead.slice(slash + 1, end)];
}

/** `\partial_x f` and `\partial_{xx} f`. */
function bySubscript(cursor: Cursor): Expr {
  const token = cursor.next();
  const { sub, sup } = cursor.scripts();
  const letters = argumentOf(sub!).filter(({ text }) => text !== ",");
  if (letters.length === 0 || !letters.every(startsName))
    throw new ParseError("a derivative must be taken in symbols", sub!);
  const variables = letters.flatMap((letter): string[] =>
    Array(letters.length > 1 ? 1 : orderOf(sup)).fill(spell([letter])),
  );
  const next = cursor.peek();
  const orders =
    startsName(next) && !isBracket(cursor.peek(1)) ? ordersIn(cursor.reading, spell([next]), variables) : undefined;
  const named =
    orders && !["_", "^"].includes(cursor.peek(1)?.text ?? "")
      ? callOf(cursor, spell([cursor.next()]), orders, token)
      : undefined;
  return named ?? differentiated(cursor, variables, token, false, () => operand(cursor));
}

/** A derivative, if one starts here. */
export function derivative(cursor: Cursor): Expr | undefined {
  const token = cursor.peek()!;
  const subscript = cursor.peek(cursor.peek(1)?.text === "^" ? 2 : 1);
  if (token.text === "\\partial" && subscript?.text === "_") return bySubscript(cursor);
  if (isDerivativeFraction(token))
    return quotientOfDifferentials(cursor, argumentOf(token, 0), argumentOf(token, 1), cursor.next());
  const parts = isD(token) ? slashed(cursor) : undefined;
  return parts && quotientOfDifferentials(cursor, ...parts, token);
}
