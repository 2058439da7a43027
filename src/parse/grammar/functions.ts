// Functions that have a command of their own, such as `\sin`, with or without brackets.
import { call, sym } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { FUNCTIONS, mathFunction } from "../../expr/functions.js";
import { ParseError } from "../error.js";
import { functionSpelled, isFunctionCommand } from "../tokens/commands.js";
import { isGroup, isLatin, quote, type Token } from "../tokens/token.js";
import { argumentValue, BIG_OPERATORS, factor, isJuxtaposed, signed, withPostfixes } from "./arithmetic.js";
import { argumentsIn } from "./calls.js";
import { sincOf } from "./conventional.js";
import type { Cursor } from "./cursor.js";
import { power, productOf, quotient } from "./literal.js";
import { derivativeOf } from "./primes.js";
import { scriptText, startsName } from "./written-name.js";

const isConstant = (e: Expr): boolean => e.kind === "num" || e.kind === "const";

function argumentGoesOn(cursor: Cursor): boolean {
  if (!isJuxtaposed(cursor) || cursor.grammar.startsDifferential(cursor)) return false;
  const { text } = cursor.peek()!;
  return !isFunctionCommand(text) && !BIG_OPERATORS.has(text) && !/^\\(Phi|Gamma|mathbb|text)$/.test(text);
}

/** The argument in `\sin 2x` or `\ln x\,e^x`. Where it could end in two places, both are readings. */
function bareArgument(cursor: Cursor): Expr {
  const { reading } = cursor;
  const notes = ["an argument without brackets runs on", "an argument without brackets ends early"] as const;
  const factors = [signed(cursor, factor)];
  while (argumentGoesOn(cursor)) {
    const next = cursor.peek()!;
    const close = startsName(next) && next.text !== "e" && next.space !== "typeset";
    if (!close && !reading.fork("loose argument", notes[1], notes[0])) break;
    // Nobody means (sin n)x by `\sin nx`.
    const isJoined =
      !next.space && isLatin(next) && isLatin(cursor.peek(-1)) && !/^[(['^_]$/.test(cursor.peek(1)?.text ?? "");
    if (close && !isJoined && !factors.every(isConstant) && reading.fork("close argument", ...notes)) break;
    factors.push(factor(cursor));
  }
  const argument = productOf(factors);
  if (!cursor.sees("/") || isFunctionCommand(cursor.peek(1)?.text ?? "")) return argument;
  const inside = ["a slash divides the argument", "a slash divides the function's value"] as const;
  const divides = factors.some(({ kind }) => kind === "const")
    ? !reading.fork("angle", ...inside)
    : reading.fork("divided argument", inside[1], inside[0]);
  return divides && cursor.next() ? quotient(argument, factor(cursor)) : argument;
}

function argumentsOf(cursor: Cursor, name: string): Expr[] {
  const group = cursor.peek();
  if (isGroup(group, "|")) return [factor(cursor)];
  if (!isGroup(group, "(", "[", "\\{", "{")) return [bareArgument(cursor)];
  cursor.next();
  const only = group.text === "{" && group.items.length === 1 ? group.items[0] : undefined;
  const args = argumentsIn(cursor, isGroup(only, "(", "[", "\\{") ? only : group);
  const mayBeInside =
    cursor.sees("^", "!") &&
    /^(ln|sin|cos|tan)$/.test(name) &&
    (name === "ln" || args[0]!.kind !== "sym" || group.text === "{");
  const notes = [
    "a power after the brackets is of the function's value",
    "a power after the brackets is of the argument",
  ] as const;
  return mayBeInside && args.length === 1 && cursor.reading.fork("power", ...notes)
    ? [withPostfixes(cursor, args[0]!)]
    : args;
}

/** An entry of the function table at `args`, differentiated `order` times. */
export function builtIn(name: string, args: readonly Expr[], order: number, token: Token): Expr {
  const { arity } = mathFunction(name);
  if (arity === "many" ? args.length < 2 : args.length !== arity) {
    throw new ParseError(
      `${quote(token)} cannot take ${args.length === 1 ? "one argument" : `${args.length} arguments`}`,
      token,
    );
  }
  if (order === 0) return { kind: "call", name, args };
  if (arity !== 1) throw new ParseError(`it is unclear in which argument ${quote(token)} is differentiated`, token);
  return { kind: "bar", variable: "x", body: derivativeOf(call(name, sym("x")), "x", order, token), upper: args[0]! };
}

function inverseOf(name: string, sup: Token): string {
  const inverse = [`${name}inv`, `arc${name}`, `ar${name}`].find((candidate) => FUNCTIONS.has(candidate));
  if (!inverse) throw new ParseError("this inverse function is not supported", sup);
  return inverse;
}

export function functionCall(cursor: Cursor): Expr {
  const token = cursor.next();
  const primed = cursor.take("'");
  const { sub, sup } = cursor.scripts();
  const inverse = scriptText(sup) === "-1";
  const spelled = functionSpelled(token.text)!;
  const name = inverse ? inverseOf(spelled, sup!) : spelled;
  if (sub && name !== "ln") throw new ParseError(`${quote(token)} takes no subscript`, sub);
  if (/^\(/.test(scriptText(sup) ?? "")) throw new ParseError("cannot read this superscript", sup!);
  const args = argumentsOf(cursor, name);
  const isSinc = name === "sinc" && args.length === 1 && !primed && mathFunction(name).special;
  const plain = isSinc ? sincOf(cursor.reading, args[0]!) : builtIn(name, args, primed ? 1 : 0, token);
  const value = sub ? quotient(plain, call("ln", argumentValue(cursor, sub))) : plain;
  return sup && !inverse ? power(value, argumentValue(cursor, sup)) : value;
}
