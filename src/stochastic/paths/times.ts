import { compare, infinitySign, pow, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { serialize } from "../../expr/serialize.js";
import { contains, freeSymbols } from "../../expr/traverse.js";
import { isPiecewise } from "../algebra/piecewise.js";
import { dependsOnPath, isDriver, variablesIn } from "../randomness.js";
import type { Scope } from "../scope.js";
import { isWiener } from "./integrals.js";
import { moves } from "./lines.js";

/** Increasing times, from 0. */
export interface Grid {
  readonly times: readonly Expr[];
  readonly indexOf: (time: Expr) => number;
}

/** A quantity whose law is built in: a driver at a time, a Wiener integral, or the extremum of a line. */
export function isCoordinate(e: Expr, scope: Scope): boolean {
  return (
    isDriver(e, scope.context) || isWiener(e, scope) || (e.kind === "extremum" && moves(e.body, e.variable, scope))
  );
}

export function timesOf(coordinate: Expr): readonly Expr[] {
  return coordinate.kind === "apply"
    ? coordinate.args
    : "upper" in coordinate
      ? [coordinate.lower!, coordinate.upper]
      : [];
}

/** Whether two times being equal is a case with weight: they move with an integer, or one has a flat stretch. */
function mayTie(a: Expr, b: Expr, scope: Scope): boolean {
  const isWhole = (name: string): boolean => scope.holds({ kind: "integer", of: sym(name) }) === true;
  const names = [...freeSymbols(sub(a, b))];
  if (names.some((name) => scope.bound.includes(name) && isWhole(name))) return true;
  if (names.length > 0 && scope.hasIntegers && names.every(isWhole)) return true;
  return contains(sub(a, b), isPiecewise) && !scope.isDefined(pow(sub(a, b), -1));
}

/** Takes in that `a` is before `b`. Where parameters make them equal the laws degenerate, and nothing is claimed. */
export function inOrder(a: Expr, b: Expr, scope: Scope): Scope {
  if (variablesIn(sub(b, a), scope.context).length > 0 && !scope.holds(compare(a, "<=", b))) {
    throw new Undecided("a random time may be negative, or before the start of its window");
  }
  const tie = mayTie(a, b, scope);
  return scope.imply(scope.isZero(a) ? compare(b, tie ? ">=" : ">", ZERO) : compare(a, tie ? "<=" : "<", b));
}

/** Takes in that times are not negative, and that the window of an extremum runs forwards. */
export function withTimes(coordinates: readonly Expr[], outer: Scope, past: Expr = ZERO): Scope {
  let scope = outer;
  for (const time of [...coordinates.flatMap(timesOf), past].filter((time) => !scope.isZero(time))) {
    if (infinitySign(time) || dependsOnPath(time, scope.context)) {
      throw new Undecided("no law is built in for a process at an infinite time, or at a time that depends on a path");
    }
    if (scope.holds(compare(time, ">", ZERO)) === false) throw new Undecided("a process is used at a negative time");
    scope = inOrder(ZERO, time, scope);
  }
  for (const node of coordinates) {
    if (node.kind !== "extremum") continue;
    if (scope.holds(compare(node.lower, ">", node.upper))) throw new Undecided("an extremum is over an empty window");
    scope = inOrder(node.lower, node.upper, scope);
  }
  return scope;
}

/** The value that `use` gives for the times in order, by cases where the facts leave the order open. */
export function onGrid(times: readonly Expr[], outer: Scope, use: (grid: Grid, scope: Scope) => Expr): Expr {
  function insert(slots: readonly Expr[][], next: number, at: number, scope: Scope): Expr {
    const time = times[next];
    if (!time) {
      const index = new Map(slots.flatMap((slot, i) => slot.map((alias) => [serialize(alias), i] as const)));
      return use({ times: slots.map(([first]) => first!), indexOf: (alias) => index.get(serialize(alias))! }, scope);
    }
    const equal = at === 1 ? slots.findIndex(([other]) => scope.isZero(sub(time, other!))) : -1;
    const joining = (i: number) => (inner: Scope) => insert(slots.with(i, [...slots[i]!, time]), next + 1, 1, inner);
    if (equal >= 0) return joining(equal)(scope);
    const ties = slots.map(([other]) => compare(time, "=", other!));
    const tie = slots.findIndex(([other], i) => mayTie(time, other!, scope) && scope.holds(ties[i]!) === undefined);
    if (tie >= 0) return scope.branch(ties[tie]!, joining(tie), (inner) => insert(slots, next, at, inner));
    const here = (inner: Scope): Expr => insert(slots.toSpliced(at, 0, [time]), next + 1, 1, inner);
    const later = (inner: Scope): Expr => insert(slots, next, at + 1, inner);
    const other = slots[at]?.[0];
    if (!other) return here(scope);
    scope.ledger.budget.spend(50);
    if (scope.holds(compare(time, "<=", other))) return here(inOrder(time, other, scope));
    if (scope.holds(compare(time, ">=", other))) return later(inOrder(other, time, scope));
    const apart = scope.imply(compare(time, "!=", other));
    return apart.branch(compare(time, "<", other), here, (inner) => later(inOrder(other, time, inner)));
  }
  return insert([[ZERO]], 0, 1, outer);
}
