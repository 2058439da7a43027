// The principal branches, in real terms. No root or logarithm of a complex number is split.
import { add, call, compare, HALF, mul, neg, ONE, PI, sub, sym, TRUE, TWO, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { mathFunction } from "../../expr/functions.js";
import { Undecided } from "../../expr/limits.js";
import { IMAGINARY } from "../../expr/operators.js";
import { simplify } from "../../kernel/index.js";
import type { Evaluator } from "../core/evaluator.js";
import * as C from "../value/complex.js";
import { scalar, upTo } from "../value/matrix.js";
import * as R from "../value/real.js";

const MAX_MULTIPLIED_POWER = 24;

/** Thrown for a function whose real and imaginary parts are not known. */
export class NoComplexForm extends Undecided {}

/** The argument in (-π, π]. */
export function argument(z: C.Complex, at: Evaluator): Expr {
  // On the cut, the side depends on an exact 0, as that of sin π.
  const [x, y] = [z.re, z.im].map((part) => (part.kind === "num" || !R.isClosed(part) ? part : simplify(part, []))) as [
    Expr,
    Expr,
  ];
  const steep = (): Expr => call("arctan", R.over(x, y));
  const branches: [Expr, () => Expr][] = [
    [compare(x, ">", ZERO), () => (R.isZero(y) ? ZERO : call("arctan", R.over(y, x)))],
    [compare(y, ">", ZERO), () => sub(mul(HALF, PI), steep())],
    [compare(y, "<", ZERO), () => sub(neg(mul(HALF, PI)), steep())],
    [compare(x, "<", ZERO), () => PI],
  ];
  const certain = branches.find(([condition]) => at.knows(condition));
  if (certain) return certain[1]();
  const possible = branches.filter(([condition]) => condition.kind === "compare" && !R.isZero(condition.left));
  if (possible.length === 0) throw new R.NoValue(true);
  return {
    kind: "cases",
    conditions: possible.map(([condition]) => condition),
    values: possible.map(([, value]) => value()),
  };
}

export const modulus = (z: C.Complex): Expr =>
  C.isReal(z) ? R.applied("abs", [z.re]) : R.power(C.squaredModulus(z), HALF);

const polar = (radius: Expr, angle: Expr): C.Complex =>
  C.scaled({ re: R.applied("cos", [angle]), im: R.applied("sin", [angle]) }, radius);

export const exponential = ({ re, im }: C.Complex): C.Complex => polar(R.applied("exp", [re]), im);

function logarithm(z: C.Complex, at: Evaluator): C.Complex {
  if (C.isReal(z) && at.knows(compare(z.re, ">", ZERO))) return C.real(R.applied("ln", [z.re]));
  return { re: R.times(HALF, R.applied("ln", [C.squaredModulus(z)])), im: argument(z, at) };
}

export function wholePower(z: C.Complex, n: number): C.Complex {
  const product = upTo(Math.abs(n)).reduce((result) => C.times(result, z), C.UNIT);
  return n < 0 ? C.reciprocal(product) : product;
}

export function power(z: C.Complex, w: C.Complex, at: Evaluator): C.Complex {
  const n = C.isReal(w) && w.re.kind === "num" && w.re.d === 1n ? Number(w.re.n) : undefined;
  if (
    C.isReal(z) &&
    C.isReal(w) &&
    (n !== undefined || at.knows(compare(z.re, ">=", ZERO)) || at.knows({ kind: "integer", of: w.re }))
  )
    return C.real(R.power(z.re, w.re));
  if (n !== undefined && Math.abs(n) <= MAX_MULTIPLIED_POWER) return wholePower(z, n);
  if (!C.isReal(w)) return exponential(C.times(w, logarithm(z, at)));
  const angle = argument(z, at);
  // 0 has no argument, but it has powers.
  const atOrigin: Expr =
    angle.kind === "cases"
      ? { ...angle, conditions: [...angle.conditions, TRUE], values: [...angle.values, ZERO] }
      : angle;
  return polar(R.power(C.squaredModulus(z), R.times(HALF, w.re)), R.times(w.re, atOrigin));
}

const Z = sym("z");
const root = (e: Expr): Expr => ({ kind: "pow", base: e, exponent: HALF });
const iZ = mul(IMAGINARY, Z);

/** Those whose real definitions are missing, or cut the plane elsewhere. As in chapter 4 of the DLMF. */
const DEFINITIONS: Readonly<Record<string, Expr>> = {
  arcsin: neg(mul(IMAGINARY, call("ln", add(iZ, root(sub(ONE, { kind: "pow", base: Z, exponent: TWO })))))),
  arctan: mul(HALF, IMAGINARY, sub(call("ln", sub(ONE, iZ)), call("ln", add(ONE, iZ)))),
  arcosh: call("ln", add(Z, mul(root(add(Z, ONE)), root(sub(Z, ONE))))),
};
const BY_REAL_DEFINITION = /^(tan|cot|sec|csc|sinh|cosh|tanh|coth|sech|csch|arccos|arsinh|artanh|sinc\w*)$/;
/** Real arguments can take these off the real line. */
const LEAVES_REALS = /^(ln|arcsin|arccos|arcosh|artanh)$/;

export function applied(name: string, args: readonly C.Complex[], at: Evaluator): C.Complex {
  const z = args[0]!;
  if (name === "ln") return logarithm(z, at);
  if (args.every(C.isReal) && !LEAVES_REALS.test(name))
    return C.real(
      R.applied(
        name,
        args.map(({ re }) => re),
      ),
    );
  if (name === "abs") return C.real(modulus(z));
  if (name === "exp") return exponential(z);
  if (name === "sin" || name === "cos") {
    const [sin, cos, sinh, cosh] = [
      R.applied("sin", [z.re]),
      R.applied("cos", [z.re]),
      call("sinh", z.im),
      call("cosh", z.im),
    ];
    return name === "sin"
      ? { re: R.times(sin, cosh), im: R.times(cos, sinh) }
      : { re: R.times(cos, cosh), im: neg(R.times(sin, sinh)) };
  }
  const definition =
    DEFINITIONS[name] ?? (BY_REAL_DEFINITION.test(name) ? mathFunction(name).definition?.(Z) : undefined);
  if (!definition) throw new NoComplexForm(`${name} of a complex number is not supported`);
  return at.with("z", scalar(z), () => at.scalar(definition));
}
