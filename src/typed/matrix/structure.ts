// Rational matrices that are built to have a structure.
import type { Structure } from "../../context/types.js";
import { num, TWO } from "../../expr/build.js";
import { type Draws, type Range, Rejected } from "../core/draws.js";
import * as C from "../value/complex.js";
import { inverse, rank } from "../value/elimination.js";
import * as M from "../value/matrix.js";
import * as R from "../value/real.js";
import { isPositiveDefinite } from "./spectrum.js";

const masked = (m: M.Matrix, keeps: (row: number, column: number) => boolean): M.Matrix =>
  M.matrix(m.rows, m.columns, (i, j) => (keeps(i, j) ? M.at(m, i, j) : C.NOUGHT));

/** What is 0 for a matrix of that structure. */
const DEFECTS: Partial<Record<Structure, (m: M.Matrix) => M.Matrix>> = {
  symmetric: (m) => M.minus(m, M.transposed(m)),
  "skew-symmetric": (m) => M.plus(m, M.transposed(m)),
  Hermitian: (m) => M.minus(m, M.adjoint(m)),
  "positive definite": (m) => M.minus(m, M.adjoint(m)),
  "positive semidefinite": (m) => M.minus(m, M.adjoint(m)),
  diagonal: (m) => masked(m, (i, j) => i !== j),
  "upper triangular": (m) => masked(m, (i, j) => i > j),
  "lower triangular": (m) => masked(m, (i, j) => i < j),
  orthogonal: (m) => M.minus(M.times(M.transposed(m), m), M.identity(m.columns)),
  unitary: (m) => M.minus(M.times(M.adjoint(m), m), M.identity(m.columns)),
  idempotent: (m) => M.minus(M.times(m, m), m),
};

export const defectsOf = (m: M.Matrix, structures: readonly Structure[]): M.Matrix[] =>
  structures.flatMap((structure) => DEFECTS[structure]?.(m) ?? []);

export function hasStructure(m: M.Matrix, structures: readonly Structure[]): boolean {
  if (
    !defectsOf(m, structures)
      .flatMap(M.partsOf)
      .every((part) => R.signOf(part) === 0)
  )
    return false;
  return structures.every((structure) => {
    if (structure.startsWith("positive")) return isPositiveDefinite(m, structure === "positive definite");
    if (structure === "of full row rank") return rank(m) === m.rows;
    return (structure !== "invertible" && structure !== "of full column rank") || rank(m) === m.columns;
  });
}

/** A product of reflections and of a phase for each axis. */
function isometry(n: number, complex: boolean, draws: Draws): M.Matrix {
  const phases = [C.UNIT, C.negated(C.UNIT), ...(complex ? [C.I, { re: num(3, 5), im: num(4, 5) }] : [])];
  const reflection = (): M.Matrix => {
    const v = M.matrix(n, 1, () => ({
      re: num(draws.pick([0, 1, -1, 2, -2])),
      im: num(complex ? draws.pick([0, 1, -1]) : 0),
    }));
    const size = M.squaredNorm(v);
    return R.isZero(size)
      ? M.identity(n)
      : M.minus(M.identity(n), M.scaled(M.times(v, M.adjoint(v)), R.over(TWO, size)));
  };
  const start = M.diagonal(M.upTo(n).map(() => draws.pick(phases)));
  return M.upTo(draws.style === "small" ? 1 : Math.min(n, 3)).reduce(
    (product) => M.times(product, reflection()),
    start,
  );
}

function built(
  rows: number,
  columns: number,
  complex: boolean,
  structures: readonly Structure[],
  draws: Draws,
  range: Range,
): M.Matrix {
  const has = (...names: Structure[]): boolean => names.some((name) => structures.includes(name));
  const isSelfAdjoint = has("symmetric", "Hermitian", "positive definite", "positive semidefinite");
  const spectrum = (values: readonly number[]): M.Matrix =>
    M.diagonal(M.upTo(rows).map(() => M.whole(draws.pick(values))));
  if (has("idempotent") || (has("orthogonal", "unitary") && (isSelfAdjoint || has("diagonal")))) {
    const values = spectrum(has("idempotent") ? [1, 0] : [1, -1]);
    const basis = has("diagonal")
      ? M.identity(rows)
      : isSelfAdjoint
        ? isometry(rows, complex && !has("symmetric"), draws)
        : draws.matrix(rows, rows, complex);
    if (rank(basis) < rows) throw new Rejected();
    return M.times(M.times(basis, values), inverse(basis));
  }
  if (has("orthogonal", "unitary")) {
    if (columns > rows) throw new Rejected();
    const whole = isometry(rows, complex && has("unitary"), draws);
    return M.matrix(rows, columns, (i, j) => M.at(whole, i, j));
  }
  const keeps = (i: number, j: number): boolean =>
    !(i > j && has("diagonal", "upper triangular")) && !(i < j && has("diagonal", "lower triangular"));
  const m = masked(draws.matrix(rows, columns, complex, range), keeps);
  if (has("positive definite", "positive semidefinite")) {
    if (draws.style === "sparse" && !has("diagonal")) {
      // Nearly a projection on a line, so that it is as ill-conditioned as it can be.
      const line = M.matrix(rows, 1, () => M.whole(draws.pick([1, -1, 2, 0, -2])));
      return M.plus(
        M.times(line, M.transposed(line)),
        M.scaled(M.identity(rows), has("positive definite") ? num(1, 100) : num(0)),
      );
    }
    const isSingular = !has("positive definite") && draws.style === "special";
    const root = isSingular ? masked(m, (_, j) => j > 0) : m;
    const margin = has("positive definite")
      ? draws.style === "generic"
        ? num(1, draws.pick([1, 8]))
        : num(1)
      : num(0);
    return M.plus(M.times(root, M.adjoint(root)), M.scaled(M.identity(rows), margin));
  }
  if (has("skew-symmetric")) return M.minus(m, M.transposed(m));
  if (isSelfAdjoint) {
    const upper = masked(m, (i, j) => i < j);
    const middle = masked(has("Hermitian") ? M.map(m, ({ re }) => C.real(re)) : m, (i, j) => i === j);
    return M.plus(M.plus(upper, middle), has("Hermitian") ? M.adjoint(upper) : M.transposed(upper));
  }
  if (draws.style === "sparse" && structures.length === 0 && columns > 1 && draws.below(4) === 3)
    return M.identity(rows, columns);
  const isSingular =
    structures.length === 0 && draws.style === "special" && rows > 1 && columns > 1 && draws.below(2) === 1;
  return isSingular ? M.times(draws.matrix(rows, 1, complex, range), draws.matrix(1, columns, false, range)) : m;
}

const TRIES = 6;

export function drawMatrix(
  rows: number,
  columns: number,
  complex: boolean,
  structures: readonly Structure[],
  draws: Draws,
  range: Range,
): M.Matrix {
  for (let i = 0; i < TRIES; i++) {
    const m = built(rows, columns, complex, structures, draws, range);
    if (hasStructure(m, structures)) return m;
  }
  throw new Rejected();
}
