// Jumps whose sizes are identically distributed, with no stated law, are tested with two laws that share no moment.
import type { Context, Law } from "../../context/context.js";
import { compare, num } from "../../expr/build.js";
import type { Claim, Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { lawlessMarks } from "../../parse/grammar/strangers.js";
import { reach } from "../../parse/known.js";
import { isPiecewise } from "../algebra/piecewise.js";
import { isOperator, replaceOutermost } from "../randomness.js";

/** Inside (0, 1), where every usual function of a mark has a mean. `k` tells the sequences of one claim apart. */
const INSTANCES: readonly ((k: number) => Law)[] = [
  (k) => ({ family: "uniform", params: [num(1, k + 5), num(9, 10)] }),
  (k) => ({ family: "beta", params: [num(2), num(k + 5)] }),
];

function marksIn(e: Expr, context: Context): string[] {
  const names = reach(e, context).all.flatMap((node) =>
    node.kind === "apply" ? (lawlessMarks(node.name, context) ?? []) : [],
  );
  return [...new Set(names)];
}

export const hasLawlessMarks = ({ lhs, rhs }: Claim, context: Context): boolean =>
  marksIn(compare(lhs, "=", rhs), context).length > 0;

/** The context under each instance. */
export function withMarkLaws({ lhs, relation, rhs }: Claim, context: Context): Context[] {
  const whole = compare(lhs, "=", rhs);
  const names = marksIn(whole, context);
  const isOnOutcomes = (fact: Expr): boolean =>
    marksIn(
      replaceOutermost(fact, (node) => (isOperator(node) ? num(0) : undefined)),
      context,
    ).length > 0;
  // Only an equation between smooth functions goes on from these laws to those of other signs and sizes.
  if (relation !== "=" || reach(whole, context).all.some(isPiecewise) || context.assumptions.some(isOnOutcomes))
    throw new Undecided(`this needs a law for ${names[0]}`);
  const types = new Map([...context.types].filter(([name]) => !names.includes(name)));
  return INSTANCES.map((law) => ({
    ...context,
    types,
    laws: new Map([...context.laws, ...names.map((name, k) => [name, law(k)] as const)]),
  }));
}
