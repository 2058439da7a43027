// What stands between delimiters: brackets, norms, inner products, bras and kets, tuples and matrices.
import { isSign } from "../../parse/display/signs.js";
import { argumentOf, type Group, spell, splitAt, splitAtCommas, type Token } from "../../parse/tokens/token.js";
import type { Cursor } from "./cursor.js";
import { opaque } from "./names.js";
import { call, MATRIX, ROUGH, Term } from "./term.js";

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
export function readState(token: Token): Term {
  const label = argumentOf(token);
  const { parts, count } = opaque(label);
  const ket = new Term("name", parts, token, { name: `|${spell(label)}\\rangle`, count, traits: MATRIX });
  return token.text === "\\bra" ? typed("adjoint", [new Term("name", parts, undefined, ket)], token) : ket;
}

function angled(cursor: Cursor, group: Group): Term {
  const parts = splitAtCommas(group.items).map((piece) => cursor.read(piece));
  if (parts.length === 1) return new Term("average", parts, group, { name: "E", traits: ROUGH });
  return parts.length === 2 ? typed("inner", parts, group) : opaque([group]);
}

export function readGroup(cursor: Cursor, group: Group): Term {
  const { text, items, close } = group;
  if (text === "\\begin") return matrixOf(cursor, group);
  if (text === "\\langle") return angled(cursor, group);
  if (items.length === 0 || items.some((token) => isSign(token) || token.text === ":")) return opaque([group]);
  const pieces = splitAtCommas(items);
  if (pieces.length > 1) {
    if (text !== "(" || close !== ")" || /dots/.test(spell(items))) return opaque([group]);
    const entries = pieces.map((piece) => cursor.read(piece));
    return new Term("matrix", entries, group, { count: 1, traits: MATRIX | ROUGH });
  }
  const inner = cursor.read(items);
  if (text === "|" && inner.op === "matrix") return call("det", [inner], group);
  if (text === "|") return call("abs", [inner], group);
  if (text === "\\|") return typed("abs", [inner], group);
  if (text === "\\lfloor" || text === "\\lceil") return new Term("name", [inner], group, { name: text, traits: ROUGH });
  return new Term("bracket", [inner], group);
}
