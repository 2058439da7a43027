import type { ExprOf } from "../../expr/expr.js";
import type { SecondValues } from "../core/kind.js";
import { type Entry, type Grid, gridOf, type Second } from "../core/second.js";
import { upTo } from "../value/matrix.js";
import { NoValue } from "../value/real.js";

type Operation = ExprOf<"operator">;

const NEGLIGIBLE = 1e-10;

const operands = ({ args }: Operation, at: Second): [Grid, Grid] => args.map((arg) => at.value(arg)) as [Grid, Grid];
const filled =
  (z: number) =>
  ({ args }: Operation, at: Second): Grid =>
    gridOf(at.real(args[0]!), at.real(args[1]!), () => z);
const identity = (n: number): Grid => gridOf(n, n, (i, j) => Number(i === j));

function inverse(m: Grid, at: Second): Grid {
  const bound = m.reduce((product, row) => product * at.math.norm(row), 1);
  if (!(at.math.abs(at.math.det(m)) > NEGLIGIBLE * bound)) throw new NoValue(true);
  return at.math.inv(m);
}

const spectrum = (m: Grid, { math }: Second): Entry[] =>
  math.eigs(m, { eigenvectors: false }).values.toSorted((a, b) => math.re(b) - math.re(a));
const squaredSingularValues = (m: Grid, at: Second): number[] =>
  spectrum(at.math.multiply(at.math.ctranspose(m), m), at).map((z) => at.math.re(z));

function norm(e: Operation, at: Second): number {
  const [m] = operands(e, at);
  if (e.label === "2") return Math.sqrt(squaredSingularValues(m, at)[0]!);
  if (!e.label) return at.math.norm(m.flat());
  return Math.max(...(e.label === "1" ? at.math.transpose(m) : m).map((row) => at.math.norm(row, 1)));
}

export const second: SecondValues = {
  matrix: ({ columns, entries }, at) =>
    upTo(entries.length / columns).flatMap((row) => {
      const blocks = entries.slice(row * columns, (row + 1) * columns).map((e) => at.value(e));
      return blocks[0]!.map((_, i) => blocks.flatMap((block) => block[i]!));
    }),
  transpose: ({ of }, at) => at.math.transpose(at.value(of)),
  adjoint: (e, at) => at.math.ctranspose(operands(e, at)[0]),
  inverse: (e, at) => inverse(operands(e, at)[0], at),
  pseudoinverse: (e, at) => at.math.pinv(operands(e, at)[0]),
  matrixPower: ({ args: [base, exponent] }, at) => {
    const [m, power] = [at.value(base!), at.real(exponent!)];
    const [root, count] = Number.isInteger(power) ? [m, power] : [at.math.sqrtm(m), 2 * power];
    const factor = count < 0 ? inverse(root, at) : root;
    return upTo(Math.abs(count)).reduce((product) => at.times(product, factor), identity(m.length));
  },
  matrixExponential: (e, at) => at.math.expm(operands(e, at)[0]).toArray(),
  identity: ({ args }, at) => identity(at.real(args[0]!)),
  zeros: filled(0),
  ones: filled(1),
  trace: (e, at) => [[at.math.trace(operands(e, at)[0])]],
  determinant: (e, at) => [[at.math.det(operands(e, at)[0])]],
  rank: (e, at) => [[squaredSingularValues(operands(e, at)[0], at).filter((square) => square > 1e-8).length]],
  diag: (e, at) => {
    const [m] = operands(e, at);
    return m[0]!.length === 1
      ? gridOf(m.length, m.length, (i, j) => (i === j ? m[i]![0]! : 0))
      : m.map((row, i) => [row[i]!]);
  },
  vec: (e, at) =>
    at.math
      .transpose(operands(e, at)[0])
      .flat()
      .map((z) => [z]),
  norm: (e, at) => [[norm(e, at)]],
  cross: (e, at) => {
    const [a, b] = operands(e, at);
    return at.math.cross(a.flat(), b.flat()).map((z) => [z]);
  },
  kronecker: (e, at) => at.math.kron(...operands(e, at)),
  hadamard: (e, at) => at.math.dotMultiply(...operands(e, at)),
  entry: ({ args: [of, row, column] }, at) => {
    const m = at.value(of!);
    const z = column ? m[at.real(row!) - 1]?.[at.real(column) - 1] : m.flat()[at.real(row!) - 1];
    if (z === undefined) throw new NoValue(true);
    return [[z]];
  },
  eigenvalue: ({ args: [of, index], label }, at) => [
    [spectrum(at.value(of!), at).at(label ? (label === "max" ? 0 : -1) : at.real(index!) - 1)!],
  ],
};
