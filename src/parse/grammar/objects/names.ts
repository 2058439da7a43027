// Names that mean something else once the types are known: an entry, a conjugate, a field.
import { familyOf } from "../../../context/types.js";
import { sym } from "../../../expr/build.js";
import type { Expr } from "../../../expr/expr.js";
import { labelled, operator } from "../../../expr/operators.js";
import { isDeclared } from "../../known.js";
import { isBold, joinName, type NameParts } from "../../names.js";
import type { Reading } from "../../reading.js";
import { argumentOf, isGroup, someToken, spell, splitAtCommas, type Token, type Tokens } from "../../tokens/token.js";
import { holdsArray, holdsComplex } from "../../typed.js";
import { argumentValue, isSum, numberIn } from "../arithmetic.js";
import { argumentsIn } from "../calls.js";
import type { Cursor } from "../cursor.js";
import { isLetter } from "../written-name.js";
import { mayBeArray } from "./superscripts.js";

/** `ij`, `12` and `i,j+1` are two indices each. */
function indicesIn(cursor: Cursor, sub: Token): Expr[] {
  const items = argumentOf(sub);
  const separate = items.length === 2 && items.every((item) => isLetter(item) || /^\d$/.test(item.text));
  const read = (part: Tokens): Expr => (/^[ij]$/.test(spell(part)) ? sym(spell(part)) : numberIn(cursor, part, sub));
  return (separate ? items.map((item) => [item]) : splitAtCommas(items)).map(read);
}

const INDICES = /^([i-nprs1-9]([-+]\d)?,?){1,2}$/;

/** `(AB)_{ij}`, once the bracket is read. */
export function entryOfBracket(cursor: Cursor, inner: Expr): Expr | undefined {
  const sub = cursor.peek();
  if (sub?.text !== "_" || !INDICES.test(spell(argumentOf(sub))) || !mayBeArray(cursor.reading, inner))
    return undefined;
  return operator("entry", inner, ...indicesIn(cursor, cursor.next()));
}

/** `A_{ij}` and `x_i`. By custom, `a_{ij}` is an entry of A too, and `x_i` one of a bold x. */
function entry(cursor: Cursor, { base }: NameParts, sub: Token): Expr | undefined {
  const { reading } = cursor;
  const { context } = reading;
  const written = spell(argumentOf(sub));
  const axis = /^[xyz]$/.test(written) ? "xyz".indexOf(written) + 1 : 0;
  if (!INDICES.test(written) && !axis) return undefined;
  const count = written.replace(/[-+]\d|,/g, "").length;
  if (isBold(base) && count === 1) return undefined;
  const capital = count === 2 && /^[a-z]$/.test(base) ? [base.toUpperCase()] : [];
  const owners = [base, ...capital].flatMap((letter) => [letter, `\\mathbf{${letter}}`, `\\vec{${letter}}`]);
  const owner = owners.find((name) => {
    const type = context.types.get(name);
    if (!type?.shape) return context.definitions.get(name)?.params.length === 0 && holdsArray(sym(name), context);
    const isVector = type.shape[1].kind === "num" && type.shape[1].n === 1n;
    // In raw notes, x_k is as often the k-th of several vectors.
    return isVector === (count === 1) && (!type.inferred || count === 2 || name !== base);
  });
  if (!owner || (axis && owner === base)) return undefined;
  return operator(
    "entry",
    sym(owner),
    ...(axis ? [{ kind: "num", n: BigInt(axis), d: 1n } as const] : indicesIn(cursor, sub)),
  );
}

export const mentionsField = ({ context }: Reading, tokens: Tokens): boolean =>
  someToken(tokens, (token) => token.text === "\\nabla" || context.types.get(spell([token]))?.domain !== undefined);

/** A declared field, at the position unless it has arguments. */
function field(cursor: Cursor, name: string): Expr {
  const group = cursor.peek();
  const isCall = isGroup(group, "(") && !mentionsField(cursor.reading, group.items);
  const { reading } = cursor;
  const multiplies =
    isCall && isSum(group.items) && reading.fork("field", `${name}(...) is a call`, `${name}(...) is a product`);
  return isCall && !multiplies ? { kind: "apply", name, args: argumentsIn(cursor, cursor.next()) } : sym(name);
}

/** `\lambda_i(A)`, `\lambda_{\max}(A)`. */
function eigenvalue(cursor: Cursor, sub: Token): Expr | undefined {
  const group = cursor.peek();
  if (
    !isGroup(group, "(") ||
    !someToken(group.items, (token) => holdsArray(sym(spell([token])), cursor.reading.context))
  )
    return undefined;
  const matrix = numberIn(cursor, group.items, cursor.next());
  const extreme = /max|min/.exec(spell(argumentOf(sub)))?.[0];
  return extreme ? labelled("eigenvalue", extreme, matrix) : operator("eigenvalue", matrix, argumentValue(cursor, sub));
}

/** What the name means because of a declared type, if anything. */
export function typedName(cursor: Cursor, parts: NameParts, sub: Token | undefined): Expr | undefined {
  const { reading } = cursor;
  const { context } = reading;
  if (context.types.size === 0 && !sub) return undefined;
  const name = joinName(parts);
  if (parts.primes || reading.binderOf(name) || isDeclared(context, name)) return undefined;
  if (context.types.get(name)?.domain) return field(cursor, name);
  const stem = joinName({ ...parts, sub: undefined });
  if (sub && familyOf(context.types, stem) && (familyOf(context.types, stem) === name || !context.types.has(name)))
    return { kind: "apply", name: stem, args: [argumentValue(cursor, sub)], subscript: true };
  if (reading.declaresNumber(name)) return undefined;
  const barred = /^\\bar\{(.*)\}$/.exec(parts.base)?.[1];
  if (barred) {
    const plain = { ...parts, base: barred };
    const inner = typedName(cursor, plain, sub) ?? sym(joinName(plain));
    return holdsComplex(inner, context) ? operator("conjugate", inner) : undefined;
  }
  if (!sub || parts.label) return undefined;
  return parts.base === "\\lambda" ? eigenvalue(cursor, sub) : entry(cursor, parts, sub);
}
