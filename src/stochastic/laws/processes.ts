// The ways to an expectation over paths and sequences, in the order in which they are tried.
import { compare, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { attempt, OverBudget, Undecided } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { contains, substitute } from "../../expr/traverse.js";
import { type Mean, meanByGenerator } from "../markov/mean.js";
import { hasOpenMean, withoutInnerMean } from "../markov/open.js";
import { isKnownAt, isPathQuantity } from "../markov/states.js";
import { meanOfDifferential } from "../paths/changes.js";
import { isPositiveProcess, withExponentials } from "../paths/exponentials.js";
import { withIntegralsExchanged } from "../paths/fubini.js";
import { hasDifferential } from "../paths/ito.js";
import { productsAsSums } from "../paths/jumps.js";
import { betweenJumps, hasGeneral, isCompound } from "../paths/kinds.js";
import { normalise } from "../paths/normalise.js";
import { BeyondSimulation, dependsOnPath, isCopy, replaceOutermost, variablesIn } from "../randomness.js";
import type { Scope } from "../scope.js";
import { meanOverArrival } from "./arrivals.js";
import { hasBlocks, meanOverBlocks } from "./blocks.js";
import { meanOverCounts } from "./counts.js";
import { meanByCovariances } from "./covariances.js";
import { meanOverAggregate, meanOverPaths } from "./paths.js";
import { meanOverSums } from "./sums.js";

type Way = () => Expr | undefined;

/** The first way that leads to a value. If none does, the first gives the reason, unless a later one has a doubt. */
function firstOf(ways: readonly Way[]): Expr {
  let reason: Undecided | undefined;
  for (const way of ways) {
    try {
      const value = way();
      if (value) return value;
    } catch (error) {
      if (!(error instanceof Undecided) || error instanceof BeyondSimulation || error instanceof OverBudget)
        throw error;
      reason ??= error;
    }
  }
  throw reason ?? new Undecided("no law is built in for this expectation");
}

function overProcesses(written: Expr, past: Expr | undefined, scope: Scope): Expr {
  const { context } = scope;
  const mean: Mean = (part, inner) => overProcesses(part, past, inner);
  const after = (changed: Expr, e: Expr): Expr | undefined => (changed === e ? undefined : mean(changed, scope));
  if (hasDifferential(written) && dependsOnPath(written, context))
    return meanOfDifferential(written, past, mean, scope);
  if (!hasGeneral(written, context)) {
    return firstOf([
      () => (hasBlocks(written, scope) ? meanOverSums(written, past, mean, scope) : undefined),
      () => meanOverPaths(written, past, scope, mean),
      () => after(withIntegralsExchanged(written, scope), written),
      () => after(productsAsSums(written, scope), written),
      () => meanOverSums(written, past, mean, scope),
      () => (past ? undefined : meanByCovariances(written, mean, scope)),
      () => (dependsOnPath(written, context) ? meanByGenerator(written, past, mean, scope) : undefined),
    ]);
  }
  if (hasOpenMean(written))
    return firstOf([
      () => mean(withoutInnerMean(written, past, scope), scope),
      () => meanOverAggregate(written, past, scope, mean),
    ]);
  const e = productsAsSums(betweenJumps(written, context), scope);
  const solved = withExponentials(e, past, scope);
  if (solved !== e) return mean(normalise(solved, scope), scope);
  return firstOf([
    () => (past ? undefined : meanOverArrival(e, mean, scope)),
    () => meanOverKnown(e, past, mean, scope),
    () => meanByGenerator(e, past, mean, scope),
    () => meanOverCounts(e, past, mean, scope),
    () => meanOverAggregate(e, past, scope, mean),
  ]);
}

/** Where all such processes are at times in the past, they are constants beside the drivers. */
function meanOverKnown(e: Expr, past: Expr | undefined, mean: Mean, scope: Scope): Expr | undefined {
  const values = new Map<string, Expr>();
  const written = replaceOutermost(e, (node) => {
    if (!past || !isPathQuantity(node, scope)) return undefined;
    const isKnown = hasGeneral(node, scope.context) && attempt(() => isKnownAt(node, past, scope));
    if (!isKnown) return node;
    const name = [...values].find(([, other]) => same(other, node))?.[0] ?? scope.ledger.fresh("p");
    values.set(name, node);
    return sym(name);
  });
  if (values.size === 0 || hasGeneral(written, scope.context)) return undefined;
  const positive = [...values].filter(([, node]) => isPositiveProcess(node, scope));
  const inner = positive.reduce((within, [name]) => within.binding(name, compare(sym(name), ">", ZERO)), scope);
  return substitute(mean(written, inner), values);
}

/** The expectation of a normalised expression over the processes and sequences, given the past up to `past`. */
export function meanOverProcesses(e: Expr, past: Expr | undefined, scope: Scope): Expr {
  const { context } = scope;
  const unmarked = replaceOutermost(e, (node) =>
    isCompound(node, context) || (isCopy(node, context) && hasGeneral(node, context)) ? ZERO : undefined,
  );
  const isSampled = past !== undefined && contains(unmarked, (node) => isCopy(node, context));
  if (isSampled && context.brownians.size + context.dynamics.size === 0)
    return meanOverBlocks(e, past, (part, inner) => overProcesses(part, undefined, inner), scope);
  const value = isSampled ? undefined : overProcesses(e, past, scope);
  if (!value || (past && variablesIn(value, context).length > 0))
    throw new Undecided("it is not stated whether the declared random variables are known from the past");
  return value;
}
