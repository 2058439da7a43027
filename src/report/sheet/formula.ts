// Takes a formula out of the layout of its page: no alignment marks, tags, colours or closing punctuation.
import { type Context, EMPTY_CONTEXT } from "../../context/context.js";
import { attempt } from "../../expr/limits.js";
import { lex } from "../../parse/tokens/lexer.js";
import { expandMacros } from "../../parse/tokens/macros.js";
import { oneLine } from "../escape.js";
import { isOperator, isRelation, NOTHING, width } from "./breaks.js";
import { inRows, leaf, type Piece, printPieces, readPieces } from "./tree.js";
import { isTypesettable, portable } from "./vocabulary.js";

/** Each row is one equation, or goes on with the row before. What cannot be typeset safely is kept as text. */
export type Formula = { readonly rows: readonly (readonly Piece[])[] } | { readonly text: string };

const LAYOUT_ENVIRONMENT =
  /\\(?:begin|end)\s*\{(?:align|aligned|split|gather|gathered|multline|equation|eqnarray|flalign)\*?\}|\\begin\s*\{align(?:ed)?at\*?\}\{\d+\}|\\end\s*\{align(?:ed)?at\*?\}/g;
const NO_CONTENT = /^\\(?:tag|label|color|vspace|displaystyle)(?![A-Za-z])/;
const WIDEST_ROW = 70;
const SPACE = /^(?:~|\\(?:q?quad|[ ,;:!]))$/;

/** With macros expanded, comments dropped, and Unicode and the commands of rarer packages spelled the usual way. */
export function expanded(latex: string, { notation }: Context): string {
  const tokens = expandMacros(lex(latex), notation).map(({ text, space }) => `${space ? " " : ""}${portable(text)}`);
  return tokens
    .map((token, i) => (/^[A-Za-z]/.test(token) && /\\[A-Za-z]+$/.test(tokens[i - 1] ?? "") ? ` ${token}` : token))
    .join("");
}

function respelled(latex: string): string {
  return latex
    .replace(LAYOUT_ENVIRONMENT, " ")
    .replace(/\{dcases\}/g, "{cases}")
    .replace(/\\mathbb\s*(?:\{\s*1\s*\}|1)/g, "\\mathbf{1}")
    .replace(/\\text\{((?:[^{}$]*\$[^$]*\$)+[^{}$]*)\}/g, (_, mixed: string) =>
      mixed
        .split("$")
        .map((part, i) => (i % 2 ? part : `\\text{${part}}`))
        .join(" "),
    );
}

/** `&` and `\\` mean something inside cases, matrices and stacked limits, and are only layout elsewhere. */
function cleaned(pieces: readonly Piece[], keep: readonly string[]): Piece[] {
  return pieces.flatMap((piece): Piece[] => {
    const { head, args } = piece;
    if (NO_CONTENT.test(head) || head.startsWith("\\textcolor")) return [];
    if (head === "&" || head === "\\\\") return keep.includes(head) ? [piece] : [];
    if (head.startsWith("\\hspace")) return [leaf("\\;")];
    const isTable = head.startsWith("\\begin") || head === "\\substack";
    return [{ ...piece, args: args.map((arg) => cleaned(arg, isTable ? ["&", "\\\\"] : [])) }];
  });
}

function trimmed(row: readonly Piece[]): Piece[] {
  const first = row.findIndex(({ head }) => !SPACE.test(head));
  const last = row.findLastIndex(({ head }) => !SPACE.test(head) && !/^[.,;]$/.test(head));
  return row.slice(Math.max(first, 0), last + 1);
}

/** The author's line break stays, unless both halves fit one line, since a sheet is wider than most sources. */
function rowsOf(pieces: readonly Piece[]): Piece[][] {
  const rows: Piece[][] = [];
  for (const line of inRows(pieces).map(trimmed)) {
    const [above, first] = [rows.at(-1), line[0]];
    if (!first) continue;
    const isNewEquation = !isOperator(first) && line.some(isRelation) && !isOperator(above?.at(-1) ?? NOTHING);
    if (!above || (isNewEquation && rows.flat().some(isRelation))) rows.push(line);
    else if (isRelation(first) ? !above.some(isOperator) : width(above) + width(line) <= WIDEST_ROW)
      above.push(...line);
    else rows.push([NOTHING, ...line]);
  }
  return rows;
}

export const goesOn = (row: readonly Piece[]): boolean => row[0] === NOTHING;

/** All rows on one line. */
export const inOneRow = (rows: readonly (readonly Piece[])[]): Piece[] =>
  rows.flatMap((row, i) => (goesOn(row) ? row.slice(1) : i > 0 ? [leaf(","), leaf("\\quad"), ...row] : row));

export function formulaOf(latex: string, context: Context = EMPTY_CONTEXT): Formula {
  const pieces = attempt(() => readPieces(respelled(expanded(latex, context))));
  const rows = pieces && rowsOf(cleaned(pieces, ["\\\\"]));
  return rows?.length && rows.every((row) => isTypesettable(printPieces(row))) ? { rows } : { text: oneLine(latex) };
}
