// Differentials outside an integral: dt, dW_t, d[e^{-rt} S_t].
import { sym } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { ParseError } from "../error.js";
import { isCallable, isProcess } from "../known.js";
import { isFunctionCommand } from "../tokens/commands.js";
import { type Group, isBracket, isGroup, spell, splitAtCommas, type Token, type Tokens } from "../tokens/token.js";
import { argumentValue, factor, numberIn, raised } from "./arithmetic.js";
import type { Cursor } from "./cursor.js";
import { productOf } from "./literal.js";
import { variation } from "./processes.js";
import { symbolAndExponent } from "./symbols.js";
import { startsName } from "./written-name.js";

const isCovariation = (group: Token | undefined, next: Token | undefined): group is Group =>
  isGroup(group, "\\langle") ||
  (isGroup(group, "[") && (next?.text === "_" || splitAtCommas(group.items).length === 2));

/** Whether the token at `at` could be the d of a differential, going by its shape alone. */
export function looksLikeDifferential(tokens: Tokens, at: number): boolean {
  const [token, next] = [tokens[at], tokens[at + 1]];
  if (!next || (token?.text !== "d" && token?.text !== "\\dd")) return false;
  if (token.text === "\\dd" || isCovariation(next, tokens[at + 2])) return true;
  if (isBracket(next)) return splitAtCommas(next.items).length === 1;
  return startsName(next) && next.text !== "\\text" && !looksLikeDifferential(tokens.slice(at + 1, at + 3), 0);
}

export function startsDifferential(cursor: Cursor): boolean {
  const [{ reading }, next] = [cursor, cursor.peek(1)];
  if (!next || !cursor.sees("d", "\\dd")) return false;
  const amongDifferentials = reading.usage?.time !== undefined;
  if (!looksLikeDifferential(cursor.tokens, cursor.at)) {
    const startsFunction = isFunctionCommand(next.text) || next.text === "|" || /^\\(sqrt|frac)$/.test(next.text);
    return startsFunction && amongDifferentials && !reading.declaresNumber("d");
  }
  if (cursor.sees("\\dd")) return true;
  if (isCallable(reading.context, "d") || (next.text === "e" && !amongDifferentials)) return false;
  return (
    !reading.isNumber("d") || (startsName(next) && (amongDifferentials || isProcess(reading.context, spell([next]))))
  );
}

/** `d\langle X, Y \rangle_t` and `d[X]_t` are products of differentials. */
function covariation(cursor: Cursor): Expr {
  const group = cursor.next();
  const sub =
    cursor.take("_") ??
    (/^\([stu]\)$/.test(spell(cursor.tokens.slice(cursor.at, cursor.at + 1))) ? cursor.next() : undefined);
  const time = sub && (sub.items ? numberIn(cursor, sub.items, sub) : argumentValue(cursor, sub));
  const parts = splitAtCommas(group.items!);
  if (parts.length > 2 || (time && time.kind !== "sym")) throw new ParseError("cannot read this covariation", group);
  const t = time?.name ?? "t";
  const [x, y] = [parts[0]!, parts.at(-1)!].map((tokens) =>
    cursor.reading.binding(t, "path", () => numberIn(cursor, tokens, group)),
  );
  const mayJump = [...cursor.reading.context.dynamics.values()].some(({ poisson }) => poisson);
  if (mayJump && group.text === "\\langle") return { kind: "differential", of: variation(group, x!, y!, t, sym(t)) };
  return productOf([x!, y!].map((of): Expr => ({ kind: "differential", of })));
}

export function differential(cursor: Cursor): Expr {
  const { reading } = cursor;
  if (cursor.next().text === "d" && !reading.usage?.time) {
    reading.suspect("d was read as a differential; if it is a number, add `assume d \\in \\mathbb{R}`");
  }
  if (isCovariation(cursor.peek(), cursor.peek(1))) return covariation(cursor);
  if (!startsName(cursor.peek())) {
    const operand = (): Expr =>
      isFunctionCommand(cursor.peek()!.text) ? factor(cursor) : cursor.grammar.primary(cursor);
    return { kind: "differential", of: reading.nested(cursor.peek()!, operand) };
  }
  const [of, sup] = symbolAndExponent(cursor);
  if (!sup) return { kind: "differential", of };
  const inside = reading.fork("differential", "`dx^2` is the square of dx", "`dx^2` is the differential of the square");
  return inside
    ? { kind: "differential", of: raised(cursor, of, sup) }
    : raised(cursor, { kind: "differential", of }, sup);
}
