// Determinants, inverses and ranks: by elimination for rationals, and by cofactors where an entry may or may not be 0.
import { Undecided } from "../../expr/limits.js";
import * as C from "./complex.js";
import { adjoint, at, identity, joined, type Matrix, matrix, times, upTo } from "./matrix.js";
import { NoValue } from "./real.js";

const MAX_COFACTOR_SIZE = 5;

const isRational = (m: Matrix): boolean => m.entries.every(C.isRational);

interface Echelon {
  readonly lines: readonly (readonly C.Complex[])[];
  /** The column of the leading 1 of each line that has one. */
  readonly pivots: readonly number[];
  readonly determinant: C.Complex;
}

/** The reduced row echelon form, with pivots among the first `width` columns. */
export function echelon(m: Matrix, width = m.columns): Echelon {
  if (!isRational(m)) throw new Undecided("a rank needs entries that are rational");
  const lines = upTo(m.rows).map((i) => upTo(m.columns).map((j) => at(m, i, j)));
  const pivots: number[] = [];
  let determinant = C.UNIT;
  for (let column = 0; column < width; column++) {
    const top = pivots.length;
    const found = lines.findIndex((line, i) => i >= top && !C.isZero(line[column]!));
    if (found < 0) continue;
    const pivot = lines[found]![column]!;
    const line = lines[found]!.map((z) => C.over(z, pivot));
    determinant = C.times(determinant, found === top ? pivot : C.negated(pivot));
    lines[found] = lines[top]!;
    lines[top] = line;
    for (const [i, other] of lines.entries()) {
      const factor = other[column]!;
      if (i !== top && !C.isZero(factor)) lines[i] = other.map((z, j) => C.minus(z, C.times(factor, line[j]!)));
    }
    pivots.push(column);
  }
  return { lines, pivots, determinant: pivots.length === m.rows ? determinant : C.NOUGHT };
}

export const rank = (m: Matrix): number => echelon(m).pivots.length;

function cofactor(m: Matrix, row: number, column: number): C.Complex {
  const minor = determinant(
    matrix(m.rows - 1, m.rows - 1, (i, j) => at(m, i + Number(i >= row), j + Number(j >= column))),
  );
  return (row + column) % 2 ? C.negated(minor) : minor;
}

export function determinant(m: Matrix): C.Complex {
  if (m.rows <= 1) return m.entries[0] ?? C.UNIT;
  if (isRational(m)) return echelon(m).determinant;
  if (m.rows > MAX_COFACTOR_SIZE)
    throw new Undecided(`a determinant with symbols in it is over the limit of ${MAX_COFACTOR_SIZE} rows`);
  return C.total(upTo(m.rows).flatMap((j) => (C.isZero(at(m, 0, j)) ? [] : [C.times(at(m, 0, j), cofactor(m, 0, j))])));
}

export function inverse(m: Matrix): Matrix {
  const n = m.rows;
  if (!isRational(m)) {
    const scale = C.reciprocal(determinant(m));
    return matrix(n, n, (i, j) => C.times(cofactor(m, j, i), scale));
  }
  const { lines, pivots } = echelon(joined([[m, identity(n)]]), n);
  if (pivots.length < n) throw new NoValue(true);
  return matrix(n, n, (i, j) => lines[i]![n + j]!);
}

/** The Moore-Penrose inverse, from a factorisation into full ranks. */
export function pseudoinverse(m: Matrix): Matrix {
  const { lines, pivots } = echelon(m);
  if (pivots.length === 0) return adjoint(m);
  const left = adjoint(matrix(m.rows, pivots.length, (i, j) => at(m, i, pivots[j]!)));
  const right = adjoint(matrix(pivots.length, m.columns, (i, j) => lines[i]![j]!));
  return times(times(right, inverse(times(times(left, m), right))), left);
}
