import { splitAt, type Token, type Tokens } from "../tokens/token.js";

const RELATION = /^(?:[=<>]|:=|\\(?:le|ge|ne|approx|in|sim))$/;
const ENDS_VALUE = /^(?:[&,;:]|\\(?:quad|text|forall))$/;
const BESIDE_COLUMN = /^[-+&]$/;

export const rowsOf = (items: Tokens): Tokens[] =>
  splitAt(items, ({ text }) => text === "\\\\").filter((row) =>
    row.some(({ text }) => !/^(?:&|\\quad|\\tag|\\label)$/.test(text)),
  );

/** In a row of cases, a value and a gap come before the relation. In an equation a gap only aligns its signs. */
function isEquation(row: Tokens): boolean {
  const sign = row.findIndex(({ text }) => RELATION.test(text));
  const aligns = (i: number): boolean =>
    row[i]!.text === "&" &&
    (i === 0 || (BESIDE_COLUMN.test(row[i + 1]!.text) && row[i + 2]?.text === "&") || /^[-+]$/.test(row[i - 1]!.text));
  return sign >= 0 && row.slice(0, Math.max(0, sign - 1)).every(({ text }, i) => !ENDS_VALUE.test(text) || aligns(i));
}

/** Whether a token is a brace over equations, and not over the cases of one value. */
export function isSystem(token: Token | undefined): boolean {
  if (token?.text !== "\\begin" || !token.items || !/^d?r?cases$/.test(token.words!)) return false;
  const rows = rowsOf(token.items).filter((row) => !row.every(({ text }) => text === "\\dots" || text === "&"));
  return rows.length > 0 && rows.every(isEquation);
}
