// Derivatives: exact in the first evaluation, and by differences in the second.
import { sym, ZERO } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { isOperation } from "../../expr/operators.js";
import { contains, dependsOn, replace } from "../../expr/traverse.js";
import type { Evaluator } from "../core/evaluator.js";
import type { Kind } from "../core/kind.js";
import { type Grid, gridOf, isSingle, type Second } from "../core/second.js";
import * as C from "../value/complex.js";
import * as M from "../value/matrix.js";
import * as R from "../value/real.js";
import { typing } from "./typing.js";

const STEP = 1 / 128;

function requireHolomorphic({ variable, body }: ExprOf<"derivative">): void {
  const breaks = (node: Expr): boolean =>
    isOperation(node, "conjugate", "real", "imag", "argument", "adjoint", "norm") ||
    (node.kind === "call" && node.name === "abs");
  if (contains(body, (node) => breaks(node) && dependsOn(node, variable)))
    throw new Undecided(`this has no complex derivative in ${variable}`);
}

/** The derivative in one entry of the variable. The other entries keep their values, so the formula stays short. */
function partial(e: ExprOf<"derivative">, point: M.Matrix, index: number, at: Evaluator): M.Matrix {
  const { re } = point.entries[index]!;
  if (re.kind === "sym" && at.bound.size === 0)
    return M.mapParts(at.value(e.body), (body) =>
      dependsOn(body, re.name) ? { kind: "derivative", variable: re.name, body } : ZERO,
    );
  const step = at.freshName("h");
  const moved = M.map(point, (z, i) => (i === index ? C.plus(z, C.real(sym(step))) : z));
  const value = at.with(e.variable, moved, () => at.value(e.body));
  return M.mapParts(value, (part) => R.folded(replace(differentiate(part, step), step, ZERO)));
}

function derivative(e: ExprOf<"derivative">, at: Evaluator): M.Matrix {
  const point = at.value(sym(e.variable));
  if (at.setting.types.get(e.variable)?.complex) requireHolomorphic(e);
  const partials = point.entries.map((_, index) => partial(e, point, index, at));
  if (M.isScalar(point)) return partials[0]!;
  if (point.columns === 1) return M.joined([partials]);
  return M.matrix(point.columns, point.rows, (i, j) => partials[j * point.columns + i]!.entries[0]!);
}

/** Central differences of sixth order. */
function difference(e: ExprOf<"derivative">, at: Second): Grid {
  const point = at.value(sym(e.variable));
  const valueAt = (row: number, column: number, shift: number): Grid => {
    const moved = point.map((line, i) => line.map((z, j) => (i === row && j === column ? at.math.add(shift, z) : z)));
    return at.with(e.variable, moved, () => at.value(e.body));
  };
  const slope = (row: number, column: number): Grid =>
    at.total(
      [45, -9, 1].map((weight, k) =>
        at.times(
          [[weight / (60 * STEP)]],
          at.math.subtract(valueAt(row, column, (k + 1) * STEP), valueAt(row, column, -(k + 1) * STEP)),
        ),
      ),
    );
  if (isSingle(point)) return slope(0, 0);
  if (point[0]!.length > 1) return gridOf(point[0]!.length, point.length, (i, j) => slope(j, i)[0]![0]!);
  return at.math.transpose(point.map((_, row) => slope(row, 0).flat()));
}

export const FIELDS: Kind = {
  typing,
  values: {
    derivative,
    // Its argument is the Jacobian by now.
    curl: ({ args }, at) => {
      const slopes = at.value(args[0]!);
      return M.matrix(3, 1, (i) =>
        C.minus(M.at(slopes, (i + 2) % 3, (i + 1) % 3), M.at(slopes, (i + 1) % 3, (i + 2) % 3)),
      );
    },
  },
  second: {
    derivative: difference,
    curl: ({ args }, at) => {
      const slopes = at.value(args[0]!);
      const turn = at.math.subtract(slopes, at.math.transpose(slopes));
      return [[turn[2]![1]!], [turn[0]![2]!], [turn[1]![0]!]];
    },
  },
};
