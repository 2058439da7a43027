// `cases` and matrices.

import { and, TRUE } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { operator } from "../../expr/operators.js";
import { ParseError } from "../error.js";
import { quote, rangeOf, splitAt, type Token, type Tokens } from "../tokens/token.js";
import { numberIn } from "./arithmetic.js";
import { condition, holdsCondition } from "./conditions.js";
import { type Cursor, withoutLayout } from "./cursor.js";
import { isSystem, rowsOf } from "./systems.js";

const isPunctuation = ({ text }: Token): boolean => /^[,.;:]$/.test(text);
const opensCondition = (token: Token): boolean =>
  token.text === "\\text" && /^[,;]? ?(if|for|when|whenever|otherwise|else|elsewhere|o\.w)\b/i.test(token.words!);

function trimmed(tokens: Tokens): Tokens {
  const items = withoutLayout(tokens);
  return items.slice(
    Math.max(
      items.findIndex((token) => !isPunctuation(token) || token.text === "."),
      0,
    ),
    items.findLastIndex((token) => !isPunctuation(token)) + 1,
  );
}

/** Where the condition of a row starts, or -1 in a row whose value goes on in the next. */
function conditionStart(row: Tokens): number {
  const word = row.findIndex(opensCondition);
  const last = trimmed(row).at(-1);
  const isBracketed = last?.text === "(" && holdsCondition(last.items ?? []);
  if (word < 0 && isBracketed && !holdsCondition(row))
    return row.findLastIndex(({ text }, i) => /^(?:[&,]|\\quad)$/.test(text) && row[i + 1]?.text === "(");
  if (word >= 0 || !holdsCondition(row)) return word;
  const first = row.findIndex((token) => holdsCondition([token]));
  const column = row.findIndex(({ text }, i) => text === "&" && i > 0 && i < first);
  return column >= 0 ? column : row.findIndex(({ text }) => text === "," || text === "\\quad");
}

function caseCondition(cursor: Cursor, tokens: Tokens, at: Token): Expr {
  const [first, ...rest] = trimmed(tokens);
  if (!first || !opensCondition(first)) return cursor.read(trimmed(tokens), at, condition);
  const words = first.words!.replace(/^[,; ]+|[.,:]$/g, "").toLowerCase();
  if (rest.length === 0 && /^(otherwise|else|elsewhere|o\.w)$/.test(words)) return TRUE;
  if (!/^(if|for|when|whenever)$/.test(words))
    throw new ParseError(`cannot read the words "${first.words}" as a condition`, first);
  return cursor.read(rest, first, condition);
}

function cases(cursor: Cursor, token: Token): Expr {
  const [conditions, values]: [Expr[], Expr[]] = [[], []];
  let carried: Tokens = [];
  for (const row of rowsOf(token.items!)) {
    const start = conditionStart(row);
    carried = [...carried, ...(start < 0 ? row : row.slice(0, start))];
    if (start < 0) continue;
    values.push(numberIn(cursor, trimmed(carried), token));
    conditions.push(caseCondition(cursor, row.slice(start), token));
    carried = [];
  }
  if (carried.length > 0 || values.length === 0)
    throw new ParseError("this case has no condition", rangeOf(carried, token));
  return { kind: "cases", conditions, values };
}

export function matrixOf(cursor: Cursor, rows: readonly (readonly Tokens[])[], at: Token): ExprOf<"matrix"> {
  const columns = rows[0]?.length ?? 0;
  if (columns === 0 || rows.some((row) => row.length !== columns))
    throw new ParseError("the rows of this matrix differ in length", at);
  return { kind: "matrix", columns, entries: rows.flat().map((entry) => numberIn(cursor, entry, at)) };
}

export function environment(cursor: Cursor): Expr {
  const token = cursor.next();
  if (isSystem(token)) return and(...rowsOf(token.items!).map((row) => cursor.read(trimmed(row), token, condition)));
  if (token.items && /^d?r?cases$/.test(token.words!)) return cases(cursor, token);
  if (!token.items || !/^([pbBv]?(small)?)matrix$/.test(token.words!))
    throw new ParseError(`${quote(token)} is not supported`, token);
  // `\vdots` leaves an empty row.
  const rows = splitAt(token.items, ({ text }) => text === "\\\\");
  if (rows.slice(1, -1).some((row) => withoutLayout(row).length === 0))
    throw new ParseError("a matrix with rows left out is not supported", token);
  const matrix = matrixOf(
    cursor,
    rowsOf(token.items).map((row) => splitAt(row, ({ text }) => text === "&")),
    token,
  );
  return token.words!.startsWith("v") ? operator("determinant", matrix) : matrix;
}
