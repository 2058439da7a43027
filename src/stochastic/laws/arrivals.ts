// The time of a Poisson process's jump number n is a sum of n exponential waits.
import { compare, ONE, sub, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { same } from "../../expr/serialize.js";
import { dependsOn } from "../../expr/traverse.js";
import type { Mean } from "../markov/mean.js";
import { rateOf, reachedCount } from "../paths/jumps.js";
import { countersOf } from "../paths/kinds.js";
import { isRandom, outermost, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";
import { lawOf, meanOverVariables } from "./variables.js";

/** The mean of `e`, if all that it takes from some Poisson process is the time of one jump. */
export function meanOverArrival(e: Expr, mean: Mean, outer: Scope): Expr | undefined {
  const { context, ledger } = outer;
  for (const hit of outermost(e, (node) => node.kind === "hitting")) {
    const reached = hit.kind === "hitting" ? reachedCount(hit.body, hit.variable, outer) : undefined;
    if (!reached || !outer.holds(compare(reached.level, ">=", ONE))) continue;
    const name = ledger.fresh("\\tau");
    const tau: Expr = { kind: "sym", name };
    const [rate, written] = [
      rateOf(reached.counter, tau, outer),
      replaceOutermost(e, (node) => (same(node, hit) ? tau : undefined)),
    ];
    if (dependsOn(rate, name) || isRandom(rate, context) || countersOf(written, context).includes(reached.counter))
      continue;
    const law = outer.isZero(sub(reached.level, ONE))
      ? { family: "exponential", params: [rate] }
      : { family: "gamma", params: [reached.level, rate] };
    const scope = outer.within({ ...context, laws: new Map([...context.laws, [name, law]]) });
    lawOf(name, scope);
    scope.cite("the exponential waits between the jumps of a Poisson process");
    return meanOverVariables(mean(written, scope.binding(name, compare(tau, ">", ZERO))), scope, [name]);
  }
  return undefined;
}
