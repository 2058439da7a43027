// A process as a function of its time and its drivers, and the Brownian motions with drift among such functions.
import { add, apply, compare, mul, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { children, contains, dependsOn, substitute } from "../../expr/traverse.js";
import { dot, type Linear, linearIn, ratio, type Slopes, type Variables } from "../algebra/linear.js";
import { dependsOnPath, isDriver, isProcess, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";

/** A Brownian motion with drift that starts at 0. `loadings` are by driver. */
export interface Line {
  readonly drift: Expr;
  readonly loadings: Slopes;
}

/** An expression in which a symbol stands for each driver at the time `time`. */
export interface Along {
  readonly e: Expr;
  readonly time: string;
  /** The driver that each symbol stands for. */
  readonly drivers: ReadonlyMap<string, string>;
  /** Those symbols and the time. */
  readonly variables: Variables;
}

/** Whether `e` follows some path as `time` runs. */
export function moves(e: Expr, time: string, scope: Scope): boolean {
  if (!dependsOn(e, time)) return false;
  if (isProcess(e, scope.context)) return true;
  return "variable" in e ? dependsOnPath(e, scope.context) : children(e).some((child) => moves(child, time, scope));
}

/** Refuses a process at a time that is negative whenever the running time is positive. */
export function requireForwards(e: Expr, time: string, scope: Scope): void {
  const later = (): Scope => scope.binding(time, compare(sym(time), ">", ZERO));
  const isBackwards = (node: Expr): boolean =>
    isProcess(node, scope.context) &&
    node.args[0].kind !== "sym" &&
    later().holds(compare(node.args[0], "<", ZERO)) === true;
  if (contains(e, isBackwards)) throw new Undecided("a process is used at a negative time");
}

/** Nothing, if `body` looks at the path anywhere but at the running time and at fixed times. */
export function along(body: Expr, time: string, scope: Scope): Along | undefined {
  const drivers = new Map<string, string>();
  const e = replaceOutermost(body, (node) => {
    if (!dependsOn(node, time) || ("variable" in node && node.variable === time)) return node;
    if (!isDriver(node, scope.context) || node.args[0].kind !== "sym") return undefined;
    const name = `${node.name}\\langle\\rangle`;
    drivers.set(name, node.name);
    return sym(name);
  });
  return moves(e, time, scope) ? undefined : { e, time, drivers, variables: new Set([time, ...drivers.keys()]) };
}

/** A part of `path.e`, with the drivers written out again. */
export function restored(e: Expr, { time, drivers }: Along, at: Expr = sym(time)): Expr {
  const values = [...drivers].map(([name, driver]): [string, Expr] => [name, apply(driver, at)]);
  return substitute(e, new Map([...values, [time, at]]));
}

export function lineFrom({ slopes }: Linear, { time, drivers }: Along, scope: Scope): Line {
  if ([...slopes.values()].some((slope) => dependsOnPath(slope, scope.context))) {
    throw new Undecided("no law is built in for a Brownian motion whose drift or scale depends on a path");
  }
  const loadings = [...slopes].filter(([name]) => name !== time).map(([name, c]) => [drivers.get(name)!, c] as const);
  return { drift: slopes.get(time) ?? ZERO, loadings: new Map(loadings) };
}

/** The line of a process that is one, apart from its start. */
export function lineOf(body: Expr, time: string, scope: Scope): Line | undefined {
  const path = along(body, time, scope);
  const form = path && linearIn(path.e, path.variables, scope);
  const line = form && lineFrom(form, path, scope);
  return line?.loadings.size ? line : undefined;
}

export function lineAt({ drift, loadings }: Line, time: Expr): Expr {
  return add(mul(drift, time), ...[...loadings].map(([driver, c]) => mul(c, apply(driver, time))));
}

export function varianceRate({ loadings }: Line, scope: Scope): Expr {
  return scope.simplify(dot(loadings, loadings));
}

/** The number that takes `unit` to `line`, if there is one. */
export function lineRatio(line: Line, unit: Line, scope: Scope): Expr | undefined {
  const factor = ratio(line.loadings, unit.loadings, scope);
  return factor && scope.isZero(sub(mul(factor, unit.drift), line.drift)) ? factor : undefined;
}
