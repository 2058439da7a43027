import { call, HALF, num } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { modulus } from "../complex/functions.js";
import type { Evaluator } from "../core/evaluator.js";
import type { Values } from "../core/kind.js";
import * as C from "../value/complex.js";
import { determinant, inverse, pseudoinverse, rank } from "../value/elimination.js";
import * as M from "../value/matrix.js";
import * as R from "../value/real.js";
import { eigenvalues, exponential, squareRoot } from "./spectrum.js";

type Operation = ExprOf<"operator">;

const MAX_POWER = 32;

const unary =
  (work: (m: M.Matrix) => M.Matrix) =>
  ({ args }: Operation, at: Evaluator): M.Matrix =>
    work(at.value(args[0]!));
const binary =
  (work: (a: M.Matrix, b: M.Matrix) => M.Matrix) =>
  ({ args }: Operation, at: Evaluator): M.Matrix =>
    work(at.value(args[0]!), at.value(args[1]!));
const filled =
  (z: C.Complex) =>
  ({ args }: Operation, at: Evaluator): M.Matrix =>
    M.matrix(at.size(args[0]!), at.size(args[1]!), () => z);

/** The operand of something that is worked out in doubles. */
function inDoubles(e: Expr, at: Evaluator): M.Matrix {
  const m = at.value(e);
  if (!M.partsOf(m).every(R.isClosed))
    throw new Undecided("eigenvalues, roots and exponentials of matrices cannot be differentiated or integrated");
  at.approximate = true;
  return m;
}

function matrixPower({ args: [base, exponent] }: Operation, at: Evaluator): M.Matrix {
  const power = at.real(exponent!);
  if (power.kind !== "num" || power.d > 2n || Math.abs(Number(power.n)) > MAX_POWER)
    throw new Undecided(`the power of a matrix must be whole or half, and at most ${MAX_POWER}`);
  const m = power.d === 2n ? squareRoot(inDoubles(base!, at)) : at.value(base!);
  return M.raised(power.n < 0n ? inverse(m) : m, Math.abs(Number(power.n)));
}

function largestSum(m: M.Matrix): Expr {
  const sums = M.upTo(m.rows).map((i) =>
    M.upTo(m.columns)
      .map((j) => modulus(M.at(m, i, j)))
      .reduce(R.plus),
  );
  return sums.length === 1 ? sums[0]! : call("max", ...sums);
}

function norm({ args, label }: Operation, at: Evaluator): Expr {
  if (label === "2") {
    const m = inDoubles(args[0]!, at);
    return R.power(eigenvalues(m.rows < m.columns ? M.times(m, M.adjoint(m)) : M.times(M.adjoint(m), m))[0]!.re, HALF);
  }
  const m = at.value(args[0]!);
  return label ? largestSum(label === "1" ? M.transposed(m) : m) : R.power(M.squaredNorm(m), HALF);
}

/** An index counts from 1. One that is out of range names nothing. */
function indexIn(count: number, index: Expr, at: Evaluator): number {
  const place = at.whole(index);
  if (place === undefined) throw new Undecided("an index must be a whole number");
  if (place < 1 || place > count) throw new R.NoValue(true);
  return place - 1;
}

function entry({ args: [of, row, column] }: Operation, at: Evaluator): M.Matrix {
  const m = at.value(of!);
  return M.scalar(
    column
      ? M.at(m, indexIn(m.rows, row!, at), indexIn(m.columns, column, at))
      : m.entries[indexIn(m.entries.length, row!, at)]!,
  );
}

function eigenvalue({ args: [of, index], label }: Operation, at: Evaluator): M.Matrix {
  const all = eigenvalues(inDoubles(of!, at));
  if (!all.every(C.isReal) && (label || !at.setting.complex)) throw new R.NoValue(true);
  return M.scalar(label ? all.at(label === "max" ? 0 : -1)! : all[indexIn(all.length, index!, at)]!);
}

function cross({ entries: a }: M.Matrix, { entries: b }: M.Matrix): M.Matrix {
  return M.matrix(3, 1, (i) =>
    C.minus(C.times(a[(i + 1) % 3]!, b[(i + 2) % 3]!), C.times(a[(i + 2) % 3]!, b[(i + 1) % 3]!)),
  );
}

const kronecker = (a: M.Matrix, b: M.Matrix): M.Matrix =>
  M.matrix(a.rows * b.rows, a.columns * b.columns, (i, j) =>
    C.times(M.at(a, Math.floor(i / b.rows), Math.floor(j / b.columns)), M.at(b, i % b.rows, j % b.columns)),
  );

export const values: Values = {
  matrix: ({ columns, entries }, at) =>
    M.joined(
      M.upTo(entries.length / columns).map((row) =>
        entries.slice(row * columns, (row + 1) * columns).map((e) => at.value(e)),
      ),
    ),
  // The square of a norm has no root in it, and so no kink at 0.
  pow: ({ base, exponent }, at) =>
    base.kind === "operator" &&
    base.name === "norm" &&
    !base.label &&
    exponent.kind === "num" &&
    exponent.d === 1n &&
    exponent.n % 2n === 0n
      ? M.ofReal(R.power(M.squaredNorm(at.value(base.args[0]!)), num(exponent.n / 2n)))
      : undefined,
  transpose: ({ of }, at) => M.transposed(at.value(of)),
  adjoint: unary(M.adjoint),
  inverse: unary(inverse),
  pseudoinverse: unary(pseudoinverse),
  matrixPower,
  matrixExponential: ({ args }, at) => exponential(inDoubles(args[0]!, at)),
  identity: ({ args }, at) => M.identity(at.size(args[0]!)),
  zeros: filled(C.NOUGHT),
  ones: filled(C.UNIT),
  trace: unary((m) => M.scalar(M.trace(m))),
  determinant: unary((m) => M.scalar(determinant(m))),
  rank: unary((m) => M.scalar(M.whole(rank(m)))),
  diag: unary((m) => (m.columns === 1 ? M.diagonal(m.entries) : M.matrix(m.rows, 1, (i) => M.at(m, i, i)))),
  vec: unary((m) => ({ rows: m.entries.length, columns: 1, entries: M.transposed(m).entries })),
  norm: (e, at) => M.ofReal(norm(e, at)),
  cross: binary(cross),
  kronecker: binary(kronecker),
  hadamard: binary((a, b) => M.zip(a, b, C.times)),
  entry,
  eigenvalue,
};
