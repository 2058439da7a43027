// Conditioning on the value of a process at one time. If the mean given the whole past depends on nothing else, it is
// also the mean given that value, by the tower property.
import { add } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { isUnsolved } from "../paths/kinds.js";
import { isRandom, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";

/** `conditions` are values of unsolved processes, or equations that fix them. */
export function byMarkovProperty(
  conditions: readonly Expr[],
  givenPast: (time: Expr) => Expr,
  scope: Scope,
): Expr | undefined {
  const { context } = scope;
  const pairs = conditions.map((part) =>
    part.kind === "compare" && part.op === "=" ? [part.left, part.right] : [part, part],
  );
  const times = pairs.map(([state, value]) =>
    isUnsolved(state!, context) && (value === state || !isRandom(value!, context)) ? state.args[0] : undefined,
  );
  const [time] = times;
  if (!time || !times.every((other) => other && same(other, time))) return undefined;
  const mean = attempt(() => givenPast(time));
  const put = (pick: (value: Expr) => Expr): Expr =>
    replaceOutermost(mean!, (node) => {
      const value = pairs.find(([state]) => same(state!, node))?.[1];
      return value ? pick(value) : "variable" in node && isRandom(node, context) ? node : undefined;
    });
  if (
    !mean ||
    isRandom(
      put(() => add()),
      context,
    )
  )
    return undefined;
  scope.cite("the Markov property");
  return put((value) => value);
}
