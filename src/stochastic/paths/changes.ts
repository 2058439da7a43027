// The expectation of a differential: its noise has mean 0, and its jumps come at their rate.
import { add, compare, mul, sym } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { freeSymbols, nodes } from "../../expr/traverse.js";
import type { Mean } from "../markov/mean.js";
import { quantitiesIn, spanOf } from "../markov/states.js";
import type { Scope } from "../scope.js";
import { collect } from "./ito.js";
import { compensator } from "./jumps.js";
import { betweenJumps } from "./kinds.js";
import { normalise } from "./normalise.js";

export function meanOfDifferential(e: Expr, past: Expr | undefined, mean: Mean, scope: Scope): Expr {
  const timesIn = (part: Expr): Expr[] =>
    quantitiesIn(betweenJumps(part, scope.context), scope).map((state) => spanOf(state, scope).time);
  const operands = nodes(e).flatMap((node) => (node.kind === "differential" ? [node.of] : []));
  const [t, other] = new Set(
    operands.flatMap((of) => (of.kind === "sym" ? [of] : timesIn(of))).flatMap((time) => [...freeSymbols(time)]),
  );
  const isKnown = (time: Expr): boolean => scope.holds(compare(time, "<=", sym(t!))) === true;
  if (!t || other || ![...timesIn(e), ...(past ? [past] : [])].every(isKnown))
    throw new Undecided("the mean of a differential is known only beside what is known at its time");
  const { finite, drift, jumps } = collect(e, t, scope, { predictable: true });
  const rate = add(drift, ...[...jumps].map(([counter, size]) => compensator(size, counter, t, scope)));
  scope.cite("that the differential of a martingale has mean 0", "Itô's rule");
  return add(mean(finite, scope), mul(mean(normalise(rate, scope), scope), { kind: "differential", of: sym(t) }));
}
