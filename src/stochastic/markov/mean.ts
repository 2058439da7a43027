// An expectation by the generator: the quantities at the latest time are taken back to the one before, and so on.
import { add, compare, isNum, mul, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { contains, freeSymbols, replace } from "../../expr/traverse.js";
import { varies } from "../algebra/linear.js";
import { processesBehind } from "../paths/kinds.js";
import { type Grid, inOrder, onGrid, withTimes } from "../paths/times.js";
import { BeyondSimulation, isCopy, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";
import { affineMean } from "./affine.js";
import { confine } from "./domain.js";
import { Growth } from "./growth.js";
import { Moments } from "./moments.js";
import { fromMonomial, type Monomial, monomialsOf } from "./monomials.js";
import { openMean, termsOnPath } from "./open.js";
import { isPathQuantity, quantitiesIn, spanOf } from "./states.js";
import { System } from "./system.js";

export type Mean = (e: Expr, scope: Scope) => Expr;

const NO_MARTINGALE = "the coefficients here grow too fast to rule out an infinite moment or a strict local martingale";

/** `e` in the symbols of a system that runs over the last segment of the grid. */
function lastSegment(e: Expr, { times, indexOf }: Grid, known: number, scope: Scope): [System, Expr, Growth] {
  const last = times.length - 1;
  const system = new System(times[last - 1]!, times[last]!, scope);
  const written = replaceOutermost(e, (node) => {
    if (!isPathQuantity(node, scope)) return undefined;
    return indexOf(spanOf(node, scope).time) === last ? system.moving(node) : system.fixed(node);
  });
  system.close();
  // What is earlier and still random must have moments too, since a mean of 0 would wipe it out.
  const twins = new Map<string, string>();
  for (const [name, state] of system.earlier) {
    if (scope.holds(compare(spanOf(state, scope).time, "<=", times[known]!))) continue;
    twins.set(name, [...freeSymbols(system.moving(state))][0]!);
    system.close();
  }
  confine(system, scope);
  return [system, written, new Growth(system, twins)];
}

function stepBack(e: Expr, grid: Grid, past: Expr | undefined, mean: Mean, scope: Scope): Expr {
  const known = past ? grid.indexOf(past) : 0;
  if (known === grid.times.length - 1) return e;
  const [system, written, growth] = lastSegment(e, grid, known, scope);
  const { from, to, time } = system;
  const hole = scope.ledger.fresh("c");
  const moments = new Moments(system, (f) => ({ kind: "expect", of: mul(sym(hole), system.restore(f, sym(time))) }));
  const isPolynomial = ({ slopes }: Monomial): boolean => [...slopes.keys()].every((name) => growth.isLight(name));
  const [earlier, open]: [Expr[], Expr[]] = [[], []];
  for (const { monomial, coefficient } of monomialsOf(written, system.variables, system.scope).values()) {
    const f = fromMonomial(monomial);
    if (varies(add(...monomial.slopes.values()), new Set(system.earlier.keys())))
      throw new BeyondSimulation(NO_MARTINGALE);
    if (!isPolynomial(monomial)) {
      earlier.push(mul(coefficient, affineMean(monomial, system)));
      continue;
    }
    if (!growth.hasMoments(f)) throw new BeyondSimulation(NO_MARTINGALE);
    if (!isNum(f, 1)) scope.cite("Dynkin's formula, for coefficients of linear growth", "Itô's rule");
    const value = moments.of(monomial);
    const parts = [...value.start.values()].map((part) =>
      mul(replace(part.coefficient, time, to), fromMonomial(part.monomial)),
    );
    const term = mul(coefficient, add(...parts));
    if (!growth.hasMoments(coefficient) && system.scope.isZero(system.restore(add(...parts), from)))
      throw new BeyondSimulation(NO_MARTINGALE);
    earlier.push(term);
    const factor = system.restore(coefficient, from);
    open.push(
      replaceOutermost(replace(value.open, time, to), (node) =>
        node.kind === "expect" ? openMean(replace(node.of, hole, factor), past, scope) : undefined,
      ),
    );
  }
  const rest = system.restore(add(...earlier), from);
  return add(past && known === grid.times.length - 2 ? rest : mean(rest, scope), ...open);
}

/** Each sequence may only mark the jumps of one Poisson process, or its members would be tied to the path. */
function requireOwnMarks(e: Expr, scope: Scope): void {
  const outside = replaceOutermost(e, (node) => (isPathQuantity(node, scope) ? ZERO : undefined));
  if (contains(outside, (node) => isCopy(node, scope.context)))
    throw new Undecided("no law is built in for a single member of a sequence beside such a process");
}

function inOneGo(e: Expr, past: Expr | undefined, mean: Mean, outer: Scope): Expr {
  const spans = quantitiesIn(e, outer).map((state) => spanOf(state, outer));
  const times = spans.flatMap(({ start, time }) => [start, time]);
  let scope = withTimes(
    times.map((time): Expr => ({ kind: "apply", name: "", args: [time] })),
    outer,
    past,
  );
  for (const { start, time } of spans.filter(({ start }) => !isNum(start, 0))) {
    if (scope.holds(compare(start, ">", time))) throw new Undecided("a time integral runs backwards");
    scope = inOrder(start, time, scope);
  }
  return onGrid([...times, ...(past ? [past] : [])], scope, (grid, inner) => stepBack(e, grid, past, mean, inner));
}

/** The expectation, given the past, of a polynomial times an exponential in quantities of the path. */
export function meanByGenerator(e: Expr, past: Expr | undefined, mean: Mean, scope: Scope): Expr {
  requireOwnMarks(e, scope);
  const { context } = scope;
  if (!processesBehind(e, context).some((name) => context.dynamics.get(name)!.adapted))
    return inOneGo(e, past, mean, scope);
  // The means that are left open must be written alike in every sum, so each term is taken back over its own times.
  return add(...termsOnPath(e, scope).map(({ factor, product }) => mul(factor, inOneGo(product, past, mean, scope))));
}
