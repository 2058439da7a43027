// The value of every typed expression is a matrix. A number is one of 1 by 1.
import { num } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import * as C from "./complex.js";

export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  /** Row by row. */
  readonly entries: readonly C.Complex[];
}

const MAX_ENTRIES = 1024;

export const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

export function matrix(rows: number, columns: number, entry: (row: number, column: number) => C.Complex): Matrix {
  if (rows * columns > MAX_ENTRIES) throw new Undecided(`a matrix is over the limit of ${MAX_ENTRIES} entries`);
  const entries: C.Complex[] = [];
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) entries.push(entry(i, j));
  return { rows, columns, entries };
}

export const scalar = (z: C.Complex): Matrix => ({ rows: 1, columns: 1, entries: [z] });
export const ofReal = (e: Expr): Matrix => scalar(C.real(e));
export const isScalar = (m: Matrix): boolean => m.entries.length === 1;
export const at = (m: Matrix, row: number, column: number): C.Complex => m.entries[row * m.columns + column]!;
export const identity = (rows: number, columns = rows): Matrix =>
  matrix(rows, columns, (i, j) => (i === j ? C.UNIT : C.NOUGHT));
export const diagonal = (entries: readonly C.Complex[]): Matrix =>
  matrix(entries.length, entries.length, (i, j) => (i === j ? entries[i]! : C.NOUGHT));

export const map = (m: Matrix, change: (z: C.Complex, index: number) => C.Complex): Matrix => ({
  ...m,
  entries: m.entries.map(change),
});
export const mapParts = (m: Matrix, change: (part: Expr) => Expr): Matrix => map(m, (z) => C.mapParts(z, change));
export const partsOf = (m: Matrix): Expr[] => m.entries.flatMap(({ re, im }) => [re, im]);

export function zip(a: Matrix, b: Matrix, join: (x: C.Complex, y: C.Complex) => C.Complex): Matrix {
  if (a.rows !== b.rows || a.columns !== b.columns) throw new Undecided("the sizes of two matrices differ");
  return map(a, (z, i) => join(z, b.entries[i]!));
}

export const plus = (a: Matrix, b: Matrix): Matrix => zip(a, b, C.plus);
export const minus = (a: Matrix, b: Matrix): Matrix => zip(a, b, C.minus);
export const scaled = (m: Matrix, factor: Expr): Matrix => map(m, (z) => C.scaled(z, factor));
export const transposed = (m: Matrix): Matrix => matrix(m.columns, m.rows, (i, j) => at(m, j, i));
export const adjoint = (m: Matrix): Matrix => map(transposed(m), C.conjugate);
export const trace = (m: Matrix): C.Complex => C.total(upTo(m.rows).map((i) => at(m, i, i)));
export const squaredNorm = (m: Matrix): Expr => C.total(m.entries.map((z) => C.real(C.squaredModulus(z)))).re;
export const whole = (n: number): C.Complex => C.real(num(n));

export function times(a: Matrix, b: Matrix): Matrix {
  if (isScalar(a)) return map(b, (z) => C.times(a.entries[0]!, z));
  if (isScalar(b)) return map(a, (z) => C.times(z, b.entries[0]!));
  if (a.columns !== b.rows) throw new Undecided("the sizes in a matrix product differ");
  const inner = upTo(a.columns);
  return matrix(a.rows, b.columns, (i, j) => C.total(inner.map((k) => C.times(at(a, i, k), at(b, k, j)))));
}

export const raised = (m: Matrix, n: number): Matrix =>
  upTo(n).reduce((product) => times(product, m), identity(m.rows));

/** Blocks, row by row, as one matrix. */
export function joined(blocks: readonly (readonly Matrix[])[]): Matrix {
  const lines = blocks.flatMap((row) =>
    upTo(row[0]!.rows).map((i) => row.flatMap((block) => upTo(block.columns).map((j) => at(block, i, j)))),
  );
  return matrix(lines.length, lines[0]!.length, (i, j) => lines[i]![j]!);
}
