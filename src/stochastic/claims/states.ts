// The values of a process whose SDE is not solved. They are not all the reals: a variance stays positive.
import { expand } from "../../context/expand.js";
import { compare, isNum, mul, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { contains, nodes, replace } from "../../expr/traverse.js";
import { requirements } from "../../kernel/domain.js";
import { isPositiveProcess } from "../paths/exponentials.js";
import { collect } from "../paths/ito.js";
import { isAdapted, isCount, startIn } from "../paths/kinds.js";
import { isPlain, isProcess, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";

type Value = ExprOf<"apply">;

export const isUnsolved = (e: Expr, { context }: Scope): e is Value =>
  e.kind === "apply" && context.dynamics.has(e.name);

/** The drift and the noise of the process at the time of `value`. */
function coefficientsAt(value: Value, scope: Scope): { drift: Expr; noise: Expr[] } | undefined {
  const { time, differential } = scope.context.dynamics.get(value.name)!;
  const change = attempt(() =>
    collect(expand(differential, scope.context, [time]), time, scope.aside(), { open: [value.name] }),
  );
  const then = (e: Expr): Expr => replace(e, time, value.args[0]!);
  return (
    change && { drift: then(change.drift), noise: [...change.noise.values()].filter((c) => !isNum(c, 0)).map(then) }
  );
}

const isAbout = (e: Expr, value: Value): boolean => contains(e, (node) => same(node, value));

/** What holds of a value because the coefficients of its SDE are defined there. */
export function stateFacts(value: Value, scope: Scope): Expr[] {
  if (isCount(value, scope.context)) return [{ kind: "integer", of: value }, compare(value, ">=", ZERO)];
  if (isPositiveProcess(value, scope)) return [compare(value, ">", ZERO)];
  const { drift = ZERO, noise = [] } = coefficientsAt(value, scope) ?? {};
  const isOwn = (need: Expr): boolean =>
    isAbout(need, value) &&
    isPlain(
      replaceOutermost(need, (node) => (same(node, value) ? ZERO : undefined)),
      scope.context,
    );
  return [drift, ...noise].flatMap((c) => requirements(c, scope.ledger.kernel)).filter(isOwn);
}

/** A Poisson process never falls. */
export function orderFacts(values: readonly Value[], scope: Scope): Expr[] {
  const counts = values.filter((value) => isCount(value, scope.context));
  const isBefore = (a: Value, b: Value): boolean =>
    a !== b && a.name === b.name && scope.holds(compare(a.args[0]!, "<=", b.args[0]!)) === true;
  return counts.flatMap((a) => counts.filter((b) => isBefore(a, b)).map((b) => compare(a, "<=", b)));
}

function factorsOf(e: Expr): Expr[] {
  if (e.kind === "mul") return e.factors.flatMap(factorsOf);
  return e.kind === "pow" ? factorsOf(e.base) : e.kind === "call" && e.name === "abs" ? factorsOf(e.args[0]!) : [e];
}

/** Where a value is surely reached: by the support theorem, short of any zero of the noise or pole of the drift. */
export function attainedFacts(value: Value, scope: Scope): Expr[] {
  if (isCount(value, scope.context) || isAdapted(value, scope.context)) return [];
  const { drift = ZERO, noise = [] } = coefficientsAt(value, scope) ?? {};
  if (noise.length === 0) return [compare(value, "=", startIn(value.name, scope.context))];
  const at = (own: Expr, e: Expr): Expr =>
    replaceOutermost(e, (node) =>
      same(node, value) ? own : isProcess(node, scope.context) ? startIn(node.name, scope.context) : undefined,
    );
  const poles = nodes(drift).flatMap((node) => {
    if (node.kind === "call" && node.name === "ln") return [node.args[0]!];
    return node.kind === "pow" && (node.exponent.kind !== "num" || node.exponent.n < 0n) ? [node.base] : [];
  });
  const barriers = [...noise, ...poles].flatMap(factorsOf).filter((factor) => isAbout(factor, value));
  return barriers.map((barrier) =>
    compare(mul(at(value, barrier), at(startIn(value.name, scope.context), barrier)), ">", ZERO),
  );
}
