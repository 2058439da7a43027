// A simulation cannot try every function, but one function is enough for a counterexample.
import type { Context } from "../../context/context.js";
import { add, div, num, ONE, pow, sub, sym } from "../../expr/build.js";
import type { Claim, Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { toLatex } from "../../expr/print.js";
import { contains, rewrite } from "../../expr/traverse.js";

/** Bounded, so that its expectations exist, and lopsided. `k` tells the functions of one claim apart. */
const bump = (args: readonly Expr[], k: number): Expr =>
  div(ONE, add(ONE, ...args.map((arg, i) => pow(sub(arg, num(k + i)), 2))));

/** The claim with a particular function for each arbitrary one, and those functions in LaTeX. */
export function withInstances(claim: Claim, context: Context, facts: readonly Expr[]): [Claim, Record<string, string>] {
  const names: string[] = [];
  const functions: Record<string, string> = {};
  const put = (node: Expr): Expr => {
    if (node.kind !== "apply" || !context.functions.has(node.name)) return node;
    const isAssumed = facts.some((fact) => contains(fact, (part) => part.kind === "apply" && part.name === node.name));
    if (isAssumed || node.orders?.some((order) => order > 0) || context.functions.get(node.name)!.functional)
      throw new Undecided(`a step about ${node.name} is not simulated`);
    const k = names.indexOf(node.name) + 1 || names.push(node.name);
    const params = node.args.map((_, i) => sym(node.args.length > 1 ? `x_${i + 1}` : "x"));
    functions[toLatex({ ...node, args: params })] = toLatex(bump(params, k));
    return bump(node.args, k);
  };
  return [{ ...claim, lhs: rewrite(claim.lhs, put), rhs: rewrite(claim.rhs, put) }, functions];
}
