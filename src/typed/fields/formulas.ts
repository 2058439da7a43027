// Generated polynomials, which stand for arbitrary functions and fields.
import { add, exp, mul, neg, num, pow, sub, sym } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Expr } from "../../expr/expr.js";
import type { Draws } from "../core/draws.js";
import * as C from "../value/complex.js";
import * as M from "../value/matrix.js";
import { folded } from "../value/real.js";

/** What is assumed of a field at every point. */
export type FieldLaw = "divergence" | "curl";

export interface Formula {
  readonly params: readonly string[];
  readonly value: M.Matrix;
}

export interface Wanted {
  readonly rows: number;
  readonly columns: number;
  readonly arity: number;
  readonly complex: boolean;
  /** It stands under an integral over the whole line. */
  readonly decays: boolean;
  readonly law?: FieldLaw;
}

function polynomial(params: readonly string[], draws: Draws): Expr {
  const isSmall = draws.style === "small";
  const monomial = (degree: number): Expr => {
    const powers = M.upTo(degree).map(() => draws.below(params.length));
    return mul(
      num(draws.pick(isSmall ? [0, 1, 2] : [1, -1, 2, -3])),
      ...params.map((name, i) => pow(sym(name), powers.filter((k) => k === i).length)),
    );
  };
  return add(...(isSmall ? [1 + draws.below(3)] : [0, 1, 1, 2, 2, 3, 3, 4, 5]).map(monomial));
}

export function drawFormula({ rows, columns, arity, complex, decays, law }: Wanted, draws: Draws): Formula {
  const params =
    arity === 1 ? ["t"] : arity <= 3 ? ["x", "y", "z"].slice(0, arity) : M.upTo(arity).map((i) => `x_${i + 1}`);
  const envelope = decays ? [exp(neg(add(...params.map((name) => pow(sym(name), 2)))))] : [];
  const part = (): Expr => mul(polynomial(params, draws), ...envelope);
  const slope = (e: Expr, axis: number): Expr => folded(differentiate(e, params[axis]!));
  if (law === "curl") {
    const potential = part();
    return { params, value: M.matrix(rows, 1, (i) => C.real(slope(potential, i))) };
  }
  if (law === "divergence") {
    // The divergence of an antisymmetric matrix of potentials.
    const potentials = M.upTo(rows).map((i) => M.upTo(i).map(part));
    const term = (i: number, j: number): Expr =>
      i > j ? slope(potentials[i]![j]!, j) : i < j ? sub(num(0), slope(potentials[j]![i]!, j)) : num(0);
    return { params, value: M.matrix(rows, 1, (i) => C.real(add(...M.upTo(rows).map((j) => term(i, j))))) };
  }
  return { params, value: M.matrix(rows, columns, () => (complex ? { re: part(), im: part() } : C.real(part()))) };
}

/** A partial derivative of a formula. */
export const withOrders = ({ params, value }: Formula, orders: readonly number[] = []): M.Matrix =>
  M.mapParts(value, (part) =>
    orders.reduce((e, order, i) => M.upTo(order).reduce((inner) => differentiate(inner, params[i]!), e), part),
  );
