// Derivatives whose order is no numeral: `\frac{d^n}{dx^n}` and `f^{(n)}(x)`.
import { call } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { freeSymbols } from "../../expr/traverse.js";
import { isCallable, isDeclared, isProcess } from "../known.js";
import { joinName } from "../names.js";
import { argumentOf, isGroup, spell, type Token, type Tokens } from "../tokens/token.js";
import { argumentValue } from "./arithmetic.js";
import { callOf } from "./calls.js";
import type { Cursor } from "./cursor.js";
import { derivative } from "./derivatives.js";
import { scriptText } from "./written-name.js";

const ORDER = /^\(?[-+\d]*[nmkr][-+\d]*\)?$/;
const isD = (token: Token | undefined): boolean => /^(?:d|\\dd|\\partial)$/.test(token?.text ?? "");

/** An order that a sum runs over has no one value. */
function orderIn(cursor: Cursor, sup: Token | undefined): Expr | undefined {
  const order = sup?.text === "^" && ORDER.test(scriptText(sup)!) ? argumentValue(cursor, sup) : undefined;
  return order && ![...freeSymbols(order)].some((name) => cursor.reading.binderOf(name)) ? order : undefined;
}

function byFraction(cursor: Cursor, token: Token): Expr | undefined {
  const [top, bottom] = [argumentOf(token, 0), argumentOf(token, 1)];
  const order =
    isD(top[0]) && isD(bottom[0]) && spell(top.slice(1, 2)) === spell(bottom.slice(-1)) && orderIn(cursor, top[1]);
  if (!order) return undefined;
  const holding = (index: number, items: Tokens): Token => ({ ...token.args![index]!, items });
  const first = { ...token, args: [holding(0, top.toSpliced(1, 1)), holding(1, bottom.slice(0, -1))] } as Token;
  const inner = cursor.on([first, ...cursor.tokens.slice(cursor.at + 1)], token);
  const slope = derivative(inner);
  if (!slope) return undefined;
  cursor.at += inner.at;
  return call("nthDerivative", order, slope);
}

export function nthDerivative(cursor: Cursor): Expr | undefined {
  const { context } = cursor.reading;
  const [token, sup] = [cursor.peek()!, cursor.peek(1)];
  if (token.text === "\\frac") return byFraction(cursor, token);
  if (sup?.text !== "^" || !isGroup(argumentOf(sup)[0], "(") || !isGroup(cursor.peek(2), "(")) return undefined;
  const isLabel = isDeclared(context, joinName({ base: token.text, label: scriptText(sup) }));
  const order = isCallable(context, token.text) && !isProcess(context, token.text) && !isLabel && orderIn(cursor, sup);
  if (!order) return undefined;
  cursor.at += 2;
  return call("nthDerivative", order, callOf(cursor, token.text, 1, token)!);
}
