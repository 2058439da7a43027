// What a skeleton evaluates to: a complex number or a small matrix of them.
import {
  type Complex,
  complex,
  minus,
  modulus,
  over,
  plus,
  raisedTo,
  times,
  UNDEFINED,
  withoutRounding,
} from "./complex.js";

export interface Matrix {
  readonly columns: number;
  readonly entries: readonly Complex[];
}

export type Value = Complex | Matrix;

export const isMatrix = (value: Value): value is Matrix => (value as Matrix).columns !== undefined;
const rowsOf = ({ columns, entries }: Matrix): number => entries.length / columns;
const isSquare = (a: Matrix): boolean => rowsOf(a) === a.columns;
const entry = (a: Matrix, row: number, column: number): Complex => a.entries[row * a.columns + column]!;

function build(rows: number, columns: number, at: (row: number, column: number) => Complex): Value {
  const entries = Array.from({ length: rows * columns }, (_, i) => at(Math.floor(i / columns), i % columns));
  return entries.length === 1 ? entries[0]! : { columns, entries };
}

const mapped = (a: Value, change: (one: Complex) => Complex): Value =>
  isMatrix(a) ? { columns: a.columns, entries: a.entries.map(change) } : change(a);

export const sizeOf = (a: Value): number => (isMatrix(a) ? Math.hypot(...a.entries.map(modulus)) : modulus(a));

/** One number for a whole value, as the argument of an arbitrary function. */
export const digest = (a: Value): number =>
  isMatrix(a) ? a.entries.reduce((sum, one, i) => sum + digest(one) / (i + 1.3), 0) : a.re + 0.37 * a.im;

/** A number beside a square matrix is a multiple of the identity, which `I` is modelled as. */
function shapedLike(a: Value, like: Matrix): Matrix | undefined {
  if (isMatrix(a)) {
    const isVector = (one: Matrix): boolean => one.columns === 1 || rowsOf(one) === 1;
    const fits = a.columns === like.columns || (isVector(a) && isVector(like));
    return fits && a.entries.length === like.entries.length ? a : undefined;
  }
  if (!isSquare(like) && modulus(a) !== 0) return undefined;
  return build(rowsOf(like), like.columns, (row, column) => (row === column ? a : complex(0))) as Matrix;
}

export function sumOf(values: readonly Value[]): Value {
  const like = values.find(isMatrix);
  if (!like) {
    let [re, im, scale] = [0, 0, 0];
    for (const value of values as readonly Complex[]) {
      re += value.re;
      im += value.im;
      scale = Math.max(scale, modulus(value));
    }
    return withoutRounding(complex(re, im), scale);
  }
  const shaped = values.map((value) => shapedLike(value, like));
  if (shaped.includes(undefined)) return UNDEFINED;
  return { ...like, entries: like.entries.map((_, i) => sumOf(shaped.map((one) => one!.entries[i]!)) as Complex) };
}

export const negated = (a: Value): Value => mapped(a, ({ re, im }) => complex(-re, -im));
export const conjugate = (a: Value): Value => mapped(a, ({ re, im }) => complex(re, -im));
export const transposed = (a: Value): Value =>
  isMatrix(a) ? build(a.columns, rowsOf(a), (i, j) => entry(a, j, i)) : a;

export function productOf(a: Value, b: Value): Value {
  if (!isMatrix(a)) return isMatrix(b) ? mapped(b, (one) => times(a, one)) : times(a, b);
  if (!isMatrix(b)) return mapped(a, (one) => times(one, b));
  // Two columns side by side are a dot product.
  if (a.columns === 1 && b.columns === 1) return productOf(transposed(a), b);
  if (a.columns !== rowsOf(b)) return UNDEFINED;
  const terms = (i: number, j: number): Complex[] =>
    Array.from({ length: a.columns }, (_, k) => times(entry(a, i, k), entry(b, k, j)));
  return build(rowsOf(a), b.columns, (i, j) => sumOf(terms(i, j)) as Complex);
}

export function crossProduct(a: Value, b: Value): Value {
  if (sizeOf(a) === 0 || sizeOf(b) === 0) return complex(0);
  if (!isMatrix(a) || !isMatrix(b) || a.entries.length !== 3 || b.entries.length !== 3) return UNDEFINED;
  const term = (i: number, j: number): Complex => times(a.entries[i % 3]!, b.entries[j % 3]!);
  return build(3, 1, (i) => sumOf([term(i + 1, i + 2), negated(term(i + 2, i + 1))]) as Complex);
}

const MAX_ORDER = 5;

const minor = (a: Matrix, row: number, column: number): Value =>
  build(a.columns - 1, a.columns - 1, (i, j) => entry(a, i + Number(i >= row), j + Number(j >= column)));
const cofactor = (a: Matrix, row: number, column: number): Complex =>
  times(complex((-1) ** (row + column)), determinant(minor(a, row, column)));

export function determinant(a: Value): Complex {
  if (!isMatrix(a)) return a;
  if (!isSquare(a) || a.columns > MAX_ORDER) return UNDEFINED;
  return sumOf(a.entries.slice(0, a.columns).map((one, j) => times(one, cofactor(a, 0, j)))) as Complex;
}

export function trace(a: Value): Complex {
  if (!isMatrix(a)) return a;
  return isSquare(a) ? a.entries.filter((_, i) => i % (a.columns + 1) === 0).reduce(plus) : UNDEFINED;
}

function inverse(a: Value): Value {
  const whole = determinant(a);
  if (!isMatrix(a) || Number.isNaN(whole.re)) return over(complex(1), whole);
  return build(a.columns, a.columns, (i, j) => over(cofactor(a, j, i), whole));
}

export const quotientOf = (a: Value, b: Value): Value =>
  isMatrix(a) || isMatrix(b) ? productOf(a, inverse(b)) : over(a, b);

export function powerOf(base: Value, exponent: Value): Value {
  if (isMatrix(exponent)) return UNDEFINED;
  if (!isMatrix(base)) return raisedTo(base, exponent);
  if (!Number.isInteger(exponent.re) || Math.abs(exponent.re) > 12) return UNDEFINED;
  const factor = exponent.re < 0 ? inverse(base) : base;
  return Array<Value>(Math.abs(exponent.re)).fill(factor).reduce(productOf, complex(1));
}

/** The difference of two values as a share of the larger, or NaN if either is undefined. */
export function relativeGap(a: Value, b: Value): number {
  const scale = Math.max(sizeOf(a), sizeOf(b));
  if (!Number.isFinite(scale)) return Number.NaN;
  const gap = isMatrix(a) || isMatrix(b) ? sizeOf(sumOf([a, negated(b)])) : modulus(minus(a, b));
  return gap === 0 ? 0 : gap / scale;
}
