// The differential of a typed expression, which is linear in a step of the variable's own shape.
import { add, MINUS_ONE, mul, neg, ONE, pow, sub, sym } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { mathFunction } from "../../expr/functions.js";
import { Undecided } from "../../expr/limits.js";
import { operator, transpose } from "../../expr/operators.js";
import { dependsOn } from "../../expr/traverse.js";

const product = (...factors: Expr[]): Expr => ({ kind: "mul", factors });

/** Each rule holds wherever the expression and its result are both defined. */
export function differential(e: Expr, x: string, step: string): Expr {
  const d = (part: Expr): Expr => differential(part, x, step);
  const varies = (part: Expr): boolean => dependsOn(part, x);
  switch (e.kind) {
    case "sym":
      return sym(step);
    case "add":
      return add(...e.terms.filter(varies).map(d));
    case "mul":
      return add(
        ...e.factors.flatMap((factor, i) => (varies(factor) ? [product(...e.factors.with(i, d(factor)))] : [])),
      );
    case "derivative":
      return { ...e, body: d(e.body) };
    case "transpose":
      return transpose(d(e.of));
    case "pow":
      if (varies(e.exponent)) break;
      return product(e.exponent, pow(e.base, sub(e.exponent, ONE)), d(e.base));
    case "call": {
      const { derivative } = mathFunction(e.name);
      if (!derivative || e.args.length > 1) break;
      return product(derivative(e.args[0]!), d(e.args[0]!));
    }
    case "operator": {
      const [of, exponent] = e.args as [Expr, Expr?];
      if (e.name === "trace" || e.name === "adjoint") return { ...e, args: [d(of)] };
      if (e.name === "inverse") return neg(product(e, d(of), e));
      if (e.name === "determinant") return product(e, operator("trace", product(operator("inverse", of), d(of))));
      if (e.name === "norm" && !e.label)
        return mul(pow(e, MINUS_ONE), operator("trace", product(transpose(of), d(of))));
      if (
        e.name === "matrixPower" &&
        exponent?.kind === "num" &&
        exponent.d === 1n &&
        exponent.n > 0n &&
        exponent.n < 9n
      )
        return d(product(...Array<Expr>(Number(exponent.n)).fill(of)));
    }
  }
  throw new Undecided("its differential is not known");
}
