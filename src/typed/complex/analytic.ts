// A claim between meromorphic functions holds in the plane if it holds on the real axis, by the identity theorem.
import type { Types } from "../../context/types.js";
import type { Expr } from "../../expr/expr.js";
import { isOperation } from "../../expr/operators.js";
import { contains, dependsOn, freeSymbols } from "../../expr/traverse.js";

const MEROMORPHIC =
  /^(exp|sin|cos|tan|cot|sec|csc|sinh|cosh|tanh|coth|sech|csch|sinc\w*|gamma|digamma|trigamma|polygamma|beta|factorial|binomial|zeta|erf|erfc|erfi|Phi|nthDerivative)$/;

/** Whether `e` is meromorphic in its complex symbols, and real where they are. */
export function isMeromorphic(e: Expr, types: Types): boolean {
  const varies = (part: Expr): boolean => [...freeSymbols(part)].some((name) => types.get(name)?.complex);
  const isWhole = (part: Expr): boolean =>
    !varies(part) &&
    !contains(part, (node) => (node.kind === "num" && node.d !== 1n) || node.kind === "pow" || node.kind === "call");
  return !contains(e, (node) => {
    if (isOperation(node, "imaginary")) return true;
    if (!varies(node)) return false;
    if (node.kind === "call") return !MEROMORPHIC.test(node.name);
    if (node.kind === "pow") return varies(node.base) && !isWhole(node.exponent);
    // Off the axis a wave grows, so an integral or a series of waves may stop converging.
    const isWave = (part: Expr): boolean =>
      part.kind === "call" &&
      /^(sin|cos)$/.test(part.name) &&
      "variable" in node &&
      dependsOn(part, node.variable) &&
      varies(part);
    if (node.kind === "integral" || node.kind === "sum")
      return (
        varies(node.lower) ||
        varies(node.upper) ||
        contains(node.body, (part) => isWave(part) && part.kind === "call" && part.args[0]!.kind !== "add")
      );
    return !["sym", "add", "mul", "derivative", "bar"].includes(node.kind);
  });
}
