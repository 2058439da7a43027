// What stands between delimiters: brackets, norms, inner products, bras and kets, tuples and matrices.
import { isSign } from "../../parse/display/signs.js";
import { separatesThousands } from "../../parse/grammar/numerals.js";
import {
  argumentOf,
  type Group,
  spell,
  splitAt,
  splitAtCommas,
  type Token,
  type Tokens,
} from "../../parse/tokens/token.js";
import { compound } from "./compounds.js";
import type { Cursor } from "./cursor.js";
import { opaque } from "./names.js";
import { call, MATRIX, OMISSION, ROUGH, Term } from "./term.js";

const MAX_ENTRIES = 150;

const typed = (name: string, parts: readonly Term[], at: Token | Term, traits = MATRIX): Term =>
  new Term("call", parts, at, { name, traits });

const isDots = (cell: Tokens): boolean => cell.every(({ text }) => /^(?:\\d?dots|\.|\\quad)$/.test(text));

/** A cell that is empty, or has dots, stands for entries that are not shown. */
const entry = (cursor: Cursor, cell: Tokens): Term =>
  isDots(cell) ? new Term("call", [], cell[0], { name: "nothing", traits: OMISSION | ROUGH }) : cursor.read(cell);

function matrixOf(cursor: Cursor, token: Token): Term {
  const { items = [], words = "" } = token;
  if (/cases/.test(words)) return compound(cursor, items, "cases ", token, true)!;
  const all = splitAt(items, ({ text }) => text === "\\\\");
  const rows = all
    .slice(
      all.findIndex((row) => row.length > 0),
      all.findLastIndex((row) => row.length > 0) + 1,
    )
    .map((row) => splitAt(row, ({ text }) => text === "&"));
  const columns = Math.max(0, ...rows.map((row) => row.length));
  if (!/matrix/.test(words) || columns === 0 || columns * rows.length > MAX_ENTRIES) return opaque([token]);
  const entries = rows.flatMap((row) => Array.from({ length: columns }, (_, i) => entry(cursor, row[i] ?? [])));
  const matrix = new Term("matrix", entries, token, { count: columns, traits: MATRIX });
  return words === "vmatrix" ? call("det", [matrix], token) : matrix;
}

const tuple = (cursor: Cursor, pieces: readonly Tokens[], group: Group, columns = 1): Term =>
  new Term(
    "matrix",
    pieces.map((piece) => entry(cursor, piece)),
    group,
    { count: columns, traits: MATRIX | ROUGH },
  );

/** A state is a vector that is named by what stands in its ket. */
export function readState(token: Token): Term {
  const label = argumentOf(token);
  const { parts, count } = opaque(label);
  const ket = new Term("name", parts, token, { name: `|${spell(label)}\\rangle`, count, traits: MATRIX });
  return token.text === "\\bra" ? typed("adjoint", [new Term("name", parts, undefined, ket)], token) : ket;
}

function angled(cursor: Cursor, group: Group): Term {
  const pieces = splitAtCommas(group.items);
  if (pieces.length > 2) return tuple(cursor, pieces, group);
  const parts = pieces.map((piece) => cursor.read(piece));
  return parts.length === 1
    ? new Term("average", parts, group, { name: "E", traits: ROUGH })
    : typed("inner", parts, group);
}

/** A bracket that holds a list, a condition or a set, and so is more than a bracket. */
function listed(cursor: Cursor, group: Group): Term | undefined {
  const { text, items, close } = group;
  const isComma = (token: Token, i: number): boolean =>
    token.text === ";" || (token.text === "," && !separatesThousands(items, i));
  const others = items.some(
    (token) =>
      isSign(token) ||
      (!token.items && /^(?::|\\mid)$/.test(token.text)) ||
      (text === "\\{" && token.text === "|" && !token.items),
  );
  const commas = new Set(items.filter(isComma));
  const pieces = splitAt(items, (token) => commas.has(token));
  if (!others && pieces.length > 1 && text + close === "()") return tuple(cursor, pieces, group);
  if (!others && pieces.length > 2 && text + close === "[]") return tuple(cursor, pieces, group, pieces.length);
  if (others || pieces.length > 1)
    return compound(cursor, items, `${text}${close} `, group, text === "\\{") ?? opaque([group]);
  // `[Av_1 \quad Av_2]` is a row of blocks.
  const blocks = splitAt(items, (token) => token.text === "\\quad");
  const isBlock = (block: Tokens): boolean =>
    block.length > 0 && ![block[0]!, block.at(-1)!].some((end) => /^(?:[-+&]|\\(?:\\|cdot|times))$/.test(end.text));
  return text === "[" && blocks.length > 1 && blocks.every(isBlock)
    ? compound(cursor, items, "row ", group, true)
    : undefined;
}

export function readGroup(cursor: Cursor, group: Group): Term {
  const { text, items } = group;
  if (text === "\\begin") return matrixOf(cursor, group);
  if (text === "\\langle") return angled(cursor, group);
  const list = items.length === 0 ? opaque([group]) : listed(cursor, group);
  if (list) return list;
  const inner = cursor.read(items);
  if (text === "|" && inner.op === "matrix") return call("det", [inner], group);
  if (text === "|") return call("abs", [inner], group);
  if (text === "\\|") return typed("abs", [inner], group);
  if (text === "\\lfloor" || text === "\\lceil") return new Term("name", [inner], group, { name: text, traits: ROUGH });
  return new Term("bracket", [inner], group);
}
