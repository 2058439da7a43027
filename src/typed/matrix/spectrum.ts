// Eigenvalues, roots and exponentials of matrices. They are irrational, so they are rounded to doubles.
import { HALF, num } from "../../expr/build.js";
import { Undecided } from "../../expr/limits.js";
import * as C from "../value/complex.js";
import { inverse } from "../value/elimination.js";
import * as M from "../value/matrix.js";
import { ballOf, NoValue, nearly } from "../value/real.js";

type Pair = readonly [re: number, im: number];

const ITERATIONS = 400;
const MAX_ROOT_ROUNDS = 20;
/** Roots that lie closer than this are too sensitive to be found from the characteristic polynomial. */
const SEPARATION = 1e-3;

const pairOf = ({ re, im }: C.Complex): Pair => [ballOf(re).value, ballOf(im).value];
const product = ([a, b]: Pair, [c, d]: Pair): Pair => [a * c - b * d, a * d + b * c];
const gap = (a: Pair, b: Pair): Pair => [a[0] - b[0], a[1] - b[1]];

export const rounded = (m: M.Matrix): M.Matrix => M.mapParts(m, (part) => nearly(ballOf(part).value));

/** By Faddeev and LeVerrier, the leading coefficient first. */
function characteristic(m: M.Matrix): Pair[] {
  const coefficients = [C.UNIT];
  for (let k = 1, next = m; k <= m.rows; k++) {
    coefficients.push(C.scaled(M.trace(next), num(-1, k)));
    next = M.times(m, M.plus(next, M.times(M.scalar(coefficients[k]!), M.identity(m.rows))));
  }
  return coefficients.map(pairOf);
}

/** By Durand and Kerner, the largest real part first. */
export function eigenvalues(m: M.Matrix): C.Complex[] {
  if (m.entries.every((z, i) => i % (m.rows + 1) === 0 || C.isZero(z)))
    return M.upTo(m.rows)
      .map((i) => M.at(m, i, i))
      .sort((a, b) => pairOf(b)[0] - pairOf(a)[0]);
  const coefficients = characteristic(m);
  const scale = 1 + Math.sqrt(ballOf(M.squaredNorm(m)).value);
  const roots = M.upTo(m.rows).map((k): Pair => [scale * Math.cos(0.4 + 1.1 * k), scale * Math.sin(0.4 + 1.1 * k)]);
  for (let round = 0; round < ITERATIONS; round++) {
    roots.forEach((z, i) => {
      const top = coefficients.reduce((sum, c) => gap(product(sum, z), [-c[0], -c[1]]), [0, 0]);
      const bottom = roots.reduce((all, other, j) => (j === i ? all : product(all, gap(z, other))), [1, 0]);
      const size = bottom[0] ** 2 + bottom[1] ** 2;
      if (size > 0) roots[i] = gap(z, product(top, [bottom[0] / size, -bottom[1] / size]));
    });
  }
  const isZero = (z: Pair): boolean => Math.hypot(...z) < 1e-12 * scale;
  if (
    roots.some(
      (z, i) => !isZero(z) && roots.some((other, j) => j !== i && Math.hypot(...gap(z, other)) < SEPARATION * scale),
    )
  )
    throw new NoValue(true);
  const tidy = (x: number): number => (Math.abs(x) < 1e-11 * scale ? 0 : x);
  return roots.sort((a, b) => b[0] - a[0]).map(([re, im]) => ({ re: nearly(tidy(re)), im: nearly(tidy(im)) }));
}

/** The positive definite root of a positive definite matrix, by Denman and Beavers. */
export function squareRoot(m: M.Matrix): M.Matrix {
  const isHermitian = M.partsOf(M.minus(m, M.adjoint(m))).every((part) => Math.abs(ballOf(part).value) < 1e-12);
  if (!isHermitian || !isPositiveDefinite(m)) throw new Undecided("only a positive definite matrix has a root here");
  let [root, reciprocal] = [rounded(m), M.identity(m.rows)];
  for (let round = 0, change = 1; round < MAX_ROOT_ROUNDS && change > 1e-18; round++) {
    const next = rounded(M.scaled(M.plus(root, inverse(reciprocal)), HALF));
    reciprocal = rounded(M.scaled(M.plus(reciprocal, inverse(root)), HALF));
    change = ballOf(M.squaredNorm(M.minus(next, root))).value;
    root = next;
  }
  return root;
}

/** A Hermitian matrix is so when the signs of its characteristic polynomial alternate. */
export const isPositiveDefinite = (m: M.Matrix, strictly = true): boolean =>
  characteristic(m).every(([c], k) => (-1) ** k * c > 0 || (!strictly && c === 0));

/** By scaling, Taylor's series and squaring. */
export function exponential(m: M.Matrix): M.Matrix {
  const size = Math.sqrt(ballOf(M.squaredNorm(m)).value);
  if (size > 9) throw new NoValue(true);
  const halvings = Math.max(0, Math.ceil(Math.log2(size + 1e-9)) + 2);
  const indices = M.upTo(m.rows);
  const grid = (entry: (i: number, j: number) => Pair): Pair[][] => indices.map((i) => indices.map((j) => entry(i, j)));
  const times = (a: Pair[][], b: Pair[][], scale: number, added: number): Pair[][] =>
    grid((i, j) =>
      indices.reduce<Pair>(
        (sum, k) => gap(sum, product(product(a[i]![k]!, b[k]![j]!), [-scale, 0])),
        [i === j ? added : 0, 0],
      ),
    );
  const own = grid((i, j) => pairOf(M.at(m, i, j)));
  let sum = grid((i, j) => [Number(i === j), 0]);
  for (let k = 14; k >= 1; k--) sum = times(own, sum, 1 / (k * 2 ** halvings), 1);
  for (let k = 0; k < halvings; k++) sum = times(sum, sum, 1, 0);
  return M.matrix(m.rows, m.rows, (i, j) => ({ re: nearly(sum[i]![j]![0]), im: nearly(sum[i]![j]![1]) }));
}

/** Cholesky's lower triangular factor of a real matrix. */
export function triangularFactor(m: M.Matrix): M.Matrix {
  const lower = M.upTo(m.rows).map(() => M.upTo(m.rows).map(() => 0));
  for (const [i, line] of lower.entries()) {
    for (let j = 0; j <= i; j++) {
      const rest = line.reduce((sum, x, k) => sum - (k < j ? x * lower[j]![k]! : 0), pairOf(M.at(m, i, j))[0]);
      if (i === j && !(rest > 1e-6)) throw new NoValue(true);
      line[j] = i === j ? Math.sqrt(rest) : rest / lower[j]![j]!;
    }
  }
  return M.matrix(m.rows, m.rows, (i, j) => C.real(nearly(lower[i]![j]!)));
}
