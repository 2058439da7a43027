// What stands between delimiters: brackets, norms, inner products, bras and kets, tuples and matrices.
import { isSign } from "../../parse/display/signs.js";
import { type Group, rangeOf, spell, splitAt, splitAtCommas, type Token, type Tokens } from "../../parse/tokens/token.js";
import { type Cursor, NOT_UNDERSTOOD } from "./cursor.js";
import { opaque } from "./names.js";
import { call, MATRIX, multiply, ROUGH, Term } from "./term.js";

const typed = (name: string, parts: readonly Term[], at: Token | Term, traits = MATRIX): Term =>
  new Term("call", parts, at, { name, traits });

function matrixOf(cursor: Cursor, token: Token): Term {
  const rows = splitAt(token.items ?? [], ({ text }) => text === "\\\\")
    .filter((row) => row.length > 0)
    .map((row) => splitAt(row, ({ text }) => text === "&"));
  const columns = rows[0]?.length ?? 0;
  const isWhole = rows.every((row) => row.length === columns && row.every((cell) => cell.length > 0));
  if (!/matrix/.test(token.words!) || columns === 0 || !isWhole || /dots/.test(spell(token.items!)))
    return opaque([token]);
  const entries = rows.flat().map((cell) => cursor.read(cell));
  const matrix = new Term("matrix", entries, token, { count: columns, traits: MATRIX });
  return token.words === "vmatrix" ? call("det", [matrix], token) : matrix;
}

/** A state is a vector that is named by what stands in its ket. */
function ket(label: Tokens, at: Token): Term {
  const { parts, count } = opaque(label);
  return new Term("name", parts, at, { name: `|${spell(label)}\\rangle`, count, traits: MATRIX | ROUGH });
}

const bra = (label: Tokens, at: Token): Term => typed("adjoint", [ket(label, at)], at);

function angled(cursor: Cursor, group: Group): Term {
  const items = group.items.flatMap((token) =>
    token.text === "|" && token.items ? [{ ...token, items: undefined }, ...token.items, { ...token, items: undefined }] : token,
  );
  const pieces = splitAt(items, ({ text }) => text === "|" || text === "\\mid");
  if (pieces.length > 1) {
    const between = pieces.slice(1, -1).map((piece) => cursor.read(piece));
    return multiply([bra(pieces[0]!, group), ...between, ket(pieces.at(-1)!, group)], group);
  }
  const parts = splitAtCommas(items).map((piece) => cursor.read(piece));
  if (parts.length === 1) return new Term("average", parts, group, { name: "E", traits: ROUGH });
  return parts.length === 2 ? typed("inner", parts, group) : opaque([group]);
}

export function readGroup(cursor: Cursor, group: Group): Term {
  const { text, items, close } = group;
  if (text === "\\begin") return matrixOf(cursor, group);
  if (text === "\\langle" && close === "|") return bra(items, group);
  if (text === "\\langle") return angled(cursor, group);
  if (close === "\\rangle") return ket(items, group);
  if (items.length === 0 || items.some((token) => isSign(token) || token.text === ":")) return opaque([group]);
  const pieces = splitAtCommas(items);
  if (pieces.length > 1) {
    if (text !== "(" || close !== ")" || /dots/.test(spell(items))) return opaque([group]);
    const entries = pieces.map((piece) => cursor.read(piece));
    return new Term("matrix", entries, group, { count: 1, traits: MATRIX | ROUGH });
  }
  const inner = cursor.read(items);
  if (text === "|" && inner.op === "matrix") return call("det", [inner], group);
  if (text === "|") return inner.op === "call" && inner.name === "abs" ? typed("abs", inner.parts, group) : call("abs", [inner], group);
  if (text === "\\|") return typed("abs", [inner], group);
  if (text === "\\lfloor" || text === "\\lceil") return new Term("name", [inner], group, { name: text, traits: ROUGH });
  return new Term("bracket", [inner], group);
}

/** A norm or a ket whose delimiters were not paired. */
export function readUnpaired(cursor: Cursor): Term {
  const start = cursor.at;
  const open = cursor.next();
  const closer = open.text === "|" ? "\\rangle" : open.text === "\\langle" ? "|" : "\\|";
  const length = cursor.rest.findIndex((token) => token.text === closer && !token.items);
  if (length < 1) throw NOT_UNDERSTOOD;
  const items = cursor.rest.slice(0, length);
  cursor.at += length + 1;
  return readGroup(cursor, { ...open, ...rangeOf(cursor.tokens.slice(start, cursor.at)), items, close: closer });
}
