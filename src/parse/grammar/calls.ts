// The author's own functions, and whether an undeclared name before a bracket is a call or a factor.
import { sym } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { ParseError } from "../error.js";
import { isCallable, isDefinedSymbol, isProcess, isScalar, paramsOf, variablesOf } from "../known.js";
import { checkLimit } from "../limits.js";
import { isBold, joinName, type NameParts } from "../names.js";
import { markOf } from "../notation.js";
import type { Reading } from "../reading.js";
import { argumentOf, isBracket, isGroup, spell, splitAt, type Token } from "../tokens/token.js";
import { argumentValue, isSum, numberIn } from "./arithmetic.js";
import type { Cursor } from "./cursor.js";
import { itemsOf } from "./cursor.js";
import { mention, termOf } from "./mention.js";
import { derivativeOf } from "./primes.js";
import { leftLimit } from "./processes.js";

export const isArgumentSeparator = ({ text, items }: Token): boolean => !items && /^(,|;|\||\\mid)$/.test(text);

export function argumentsIn(cursor: Cursor, group: Token): Expr[] {
  const parts = splitAt(itemsOf(group), isArgumentSeparator);
  return parts.map((part) => numberIn(cursor, part, group));
}

/** The arguments of a function that stands without any, or undefined if the name is a number there. */
function impliedArguments(reading: Reading, name: string, differentiated: boolean): readonly Expr[] | undefined {
  const { context, usage } = reading;
  if (reading.binderOf(name)) return undefined;
  const variables = reading.boundBy("derivative");
  if (isProcess(context, name)) {
    const time = reading.boundBy("path").at(-1) ?? (differentiated || variables.includes("t") ? "t" : usage?.time);
    return time === undefined ? undefined : [sym(time)];
  }
  const params = paramsOf(context, name)?.map(sym);
  const written = usage?.calls.get(name);
  if (markOf(context, "indexed", name) !== undefined)
    return usage?.time && params?.length === 1 ? [sym(usage.time)] : undefined;
  // In Ito's rule, v_x stands for v_x at the arguments that v has elsewhere.
  const args =
    (usage?.time ? (written ?? params) : (params ?? written)) ??
    (variables.length === 1 ? variables.map(sym) : undefined);
  if (differentiated) return args ?? [sym("x")];
  if (!usage || isScalar(context, name)) return undefined;
  const isPlainlyFunction =
    variables.length > 0 || usage.time || /^[fg]$/.test(name) || context.functions.get(name)?.params;
  if (isPlainlyFunction) return args;
  return args && !reading.fork(`bare ${name}`, `${name} alone is the function`, `${name} alone is a number`)
    ? args
    : undefined;
}

/** Whether the bracket after a declared function holds its arguments, rather than a factor. */
function holdsArguments(reading: Reading, name: string, group: Token | undefined, differentiated: boolean): boolean {
  if (!isGroup(group, "(", "[")) return false;
  const process = isProcess(reading.context, name);
  const alsoNumber = reading.declaresNumber(name) && reading.binderOf(name) !== "derivative";
  if (group.text === "[") return !process && !alsoNumber && !isSum(group.items);
  const arity = paramsOf(reading.context, name)?.length ?? 1;
  if (arity > 1 && !group.items.some(isArgumentSeparator)) {
    if (alsoNumber || isSum(group.items)) return false;
    throw new ParseError(`${name} takes ${arity} arguments`, group);
  }
  // A sum may be a factor: m(1 - m) beside the process m(t), or S(r + 1) dt.
  const mayMultiply =
    !differentiated &&
    isSum(group.items) &&
    (alsoNumber || reading.usage?.symbols.has(name) || (process && reading.usage?.time));
  return !(mayMultiply && reading.fork(`factor ${name}`, `${name}(...) is a call`, `${name}(...) is a product`));
}

/** A declared function with its arguments, written or implied. `orders` may be that of its only argument. */
export function callOf(
  cursor: Cursor,
  name: string,
  orders: number | readonly number[],
  token: Token,
): Expr | undefined {
  const { reading } = cursor;
  const group = cursor.peek();
  const isPath = orders === 0 && isGroup(group, "(") && isProcess(reading.context, name);
  const before = isPath ? leftLimit(cursor, name, group.items, group) : undefined;
  if (before && cursor.next()) return before;
  const written = holdsArguments(reading, name, cursor.peek(), orders !== 0);
  const args = written ? argumentsIn(cursor, cursor.next()) : impliedArguments(reading, name, orders !== 0);
  if (!args) return undefined;
  if (orders === 0) return termOf(reading, name, args, false);
  if (typeof orders !== "number") return mention(reading, { kind: "apply", name, args, orders });
  if (isBold(name)) return { kind: "transpose", of: termOf(reading, name, args, false) };
  if (args.length > 1) throw new ParseError(`it is unclear in which argument ${name} is differentiated`, token);
  return mention(reading, { kind: "apply", name, args, orders: [orders] });
}

/** How often each parameter of `name` is among `variables`, if all of those are parameters. */
export function ordersIn(reading: Reading, name: string, variables: readonly string[]): number[] | undefined {
  const params = isCallable(reading.context, name) ? paramsOf(reading.context, name) : undefined;
  if (!params || !variables.every((variable) => params.includes(variable))) return undefined;
  return params.map((param) => variables.filter((variable) => variable === param).length);
}

/** `u_x`, after `let u = ...` in terms of x. */
function partialOfSymbol(reading: Reading, name: string, variables: readonly string[], sub: Token): Expr | undefined {
  const own = variablesOf(sym(name), reading.context);
  if (variables.length === 0 || !variables.every((one) => /^[a-z]$/.test(one) && own.includes(one))) return undefined;
  if (reading.fork("subscript", "a subscript differentiates", "a subscript is part of the name")) return undefined;
  checkLimit("order", variables.length, sub);
  return variables.reduce((e, variable) => derivativeOf(e, variable, 1, sub), mention(reading, sym(name)));
}

/** `v_x` and `v_{xy}`. */
export function partialBySubscript(cursor: Cursor, parts: NameParts, sub: Token): Expr | undefined {
  const { reading } = cursor;
  const name = joinName({ base: parts.base, label: parts.label });
  if (isProcess(reading.context, name) || markOf(reading.context, "indexed", name) !== undefined) return undefined;
  const variables = argumentOf(sub)
    .filter(({ text }) => text !== ",")
    .map((token) => spell([token]));
  const orders = variables.length > 0 ? ordersIn(reading, name, variables) : undefined;
  if (orders) return callOf(cursor, name, orders, sub);
  if (isDefinedSymbol(reading.context, name) && !reading.declaresNumber(joinName(parts)))
    return partialOfSymbol(reading, name, variables, sub);
  if (
    reading.context.functions.has(name) &&
    !paramsOf(reading.context, name) &&
    !reading.declaresNumber(joinName(parts))
  ) {
    reading.suspect(`${joinName(parts)} may be a derivative; name the arguments, as in \`function ${name}(t, x)\``);
  }
  return undefined;
}

/** `g_t(X)`: a functional of the path of X up to t. */
export function functional(cursor: Cursor, parts: NameParts, sub: Token): Expr | undefined {
  const name = joinName({ base: parts.base, label: parts.label });
  if (!cursor.reading.context.functions.get(name)?.functional || !isBracket(cursor.peek())) return undefined;
  const [variable, group] = ["s'", cursor.next()];
  const body = cursor.reading.binding(variable, "path", () => numberIn(cursor, itemsOf(group), group));
  return { kind: "apply", name, args: [argumentValue(cursor, sub), { kind: "path", variable, body }] };
}
