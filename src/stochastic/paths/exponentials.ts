// An SDE that is proportional to its process is solved by a stochastic exponential, whatever drives the coefficients.
import { expand } from "../../context/expand.js";
import {
  add,
  apply,
  compare,
  div,
  exp,
  HALF,
  infinitySign,
  integral,
  isNum,
  mul,
  ONE,
  sub,
  sym,
  ZERO,
} from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { contains, dependsOn, mapChildren, replace } from "../../expr/traverse.js";
import { definite } from "../algebra/integrate.js";
import { dot, type Linear, linearIn, type Slopes } from "../algebra/linear.js";
import { dependsOnPath, isRandom, replaceOutermost, variablesIn } from "../randomness.js";
import type { Scope } from "../scope.js";
import { collect } from "./ito.js";
import { overJumps } from "./jumps.js";
import { hasGeneral, isUnsolved, startIn } from "./kinds.js";

/** dX/(X + shift), at the time `time`. */
export interface Returns {
  readonly shift: Expr;
  readonly time: string;
  readonly drift: Expr;
  readonly noise: Slopes;
  readonly jumps: Slopes;
}

export function returnsOf(name: string, scope: Scope): Returns | undefined {
  const { context, ledger } = scope;
  const [time, x] = [ledger.fresh("s"), ledger.fresh("x")];
  const dynamics = context.dynamics.get(name)!;
  const written = replace(expand(dynamics.differential, context, [dynamics.time]), dynamics.time, sym(time));
  const change = attempt(() => collect(written, time, scope, { open: [name] }));
  if (!change || !isNum(change.finite, 0)) return undefined;
  const formOf = (coefficient: Expr): Linear | undefined => {
    const abstract = replaceOutermost(coefficient, (node) => (same(node, apply(name, sym(time))) ? sym(x) : undefined));
    return linearIn(abstract, new Set([x]), scope) ?? linearIn(scope.simplify(abstract), new Set([x]), scope);
  };
  const first = [...change.noise.values()].map(formOf).find((form) => form?.slopes.has(x));
  const offset = first ? scope.simplify(div(first.constant, first.slopes.get(x)!)) : ZERO;
  const shift = dependsOn(offset, time) || isRandom(offset, context) ? ZERO : offset;
  const relative = (coefficient: Expr): Expr | undefined => {
    const form = formOf(coefficient);
    const own = form?.slopes.get(x) ?? ZERO;
    const slope = form && scope.isZero(sub(form.constant, mul(own, shift))) ? own : undefined;
    return slope && !contains(slope, (node) => node.kind === "apply" && node.name === name) ? slope : undefined;
  };
  const each = (slopes: Slopes): Slopes | undefined => {
    const entries = [...slopes].map(([source, c]) => [source, relative(c)] as const);
    return entries.every(([, c]) => c) ? new Map(entries as (readonly [string, Expr])[]) : undefined;
  };
  const [drift, noise, jumps] = [relative(change.drift), each(change.noise), each(change.jumps)];
  return drift && noise && jumps && { shift, time, drift, noise, jumps };
}

/** Doléans-Dade's formula for X(upper)/X(lower). Nothing, if a jump depends on more than its mark. */
export function growthOver(
  { time, drift, noise, jumps }: Returns,
  lower: Expr,
  upper: Expr,
  scope: Scope,
): Expr | undefined {
  const window = { variable: time, lower, upper };
  const factors = [...jumps].map(([counter, size]) =>
    variablesIn(size, scope.context).length > 0
      ? undefined
      : overJumps("product", add(ONE, size), counter, window, scope),
  );
  if (!factors.every((factor) => factor !== undefined)) return undefined;
  const driven = [...noise].map(
    ([driver, body]): Expr => ({ kind: "stieltjes", ...window, body, integrator: apply(driver, sym(time)) }),
  );
  const rate = sub(drift, mul(HALF, dot(noise, noise)));
  const growth = dependsOnPath(rate, scope.context)
    ? integral(rate, time, lower, upper)
    : definite(scope.binding(time).simplify(rate), time, lower, upper, scope);
  return mul(exp(add(growth, ...driven)), ...factors);
}

/** Writes each such process after the time `past` as its value then, times its growth since. */
export function withExponentials(e: Expr, past: Expr | undefined, outer: Scope): Expr {
  function walk(node: Expr, scope: Scope, open: readonly string[]): Expr {
    if (!hasGeneral(node, scope.context)) return node;
    if (isUnsolved(node, scope.context)) {
      const { name, args } = node;
      const returns = open.includes(name) ? undefined : returnsOf(name, scope);
      const growth = returns && growthOver(returns, past ?? ZERO, args[0], scope);
      if (!growth) return node;
      const solved = (inner: Scope): Expr => {
        inner.cite("the stochastic exponential as the solution of a linear SDE", "Itô's rule");
        const start = add(past ? apply(name, past) : startIn(name, scope.context), returns.shift);
        return sub(mul(start, walk(growth, inner, [...open, name])), returns.shift);
      };
      return past ? scope.branch(compare(args[0], "<=", past), () => node, solved) : solved(scope);
    }
    const isForwards = (node.kind === "integral" || node.kind === "stieltjes") && !infinitySign(node.upper);
    const range = isForwards
      ? [compare(node.lower, "<", sym(node.variable)), compare(sym(node.variable), "<", node.upper)]
      : [];
    const isApart =
      isForwards && past && scope.holds(compare(node.lower, "<", past)) && scope.holds(compare(past, "<", node.upper));
    const inner = mapChildren(node, (child, bound) =>
      walk(child, bound ? scope.binding(bound, ...range) : scope, open),
    );
    return isApart && inner !== node
      ? add({ ...node, upper: past }, walk({ ...node, lower: past }, scope, open))
      : inner;
  }
  return walk(e, outer, []);
}

/** A stochastic exponential from a positive start stays positive, unless a jump takes it to 0 or beyond. */
export function isPositiveProcess(node: Expr, scope: Scope): boolean {
  if (!isUnsolved(node, scope.context) || !scope.isPositive(startIn(node.name, scope.context))) return false;
  const returns = returnsOf(node.name, scope.aside());
  return (
    returns !== undefined &&
    isNum(returns.shift, 0) &&
    [...returns.jumps.values()].every((size) => scope.isPositive(add(ONE, size)))
  );
}
