// The quantities of a path as free symbols, with the facts that bind them together.

import { expand } from "../../context/expand.js";
import { apply, call, compare, infinitySign, isNum, sym, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { toLatex } from "../../expr/print.js";
import { same, serialize } from "../../expr/serialize.js";
import { contains, dependsOn, freeSymbols, nodes } from "../../expr/traverse.js";
import { distinct } from "../../numeric/evaluate/shape.js";
import { dot, varies } from "../algebra/linear.js";
import { isPiecewise } from "../algebra/piecewise.js";
import { withBindersNamed } from "../markov/system.js";
import { haveIndependentKernels, mayCoincide } from "../paths/coincidences.js";
import { isWiener, type Wiener } from "../paths/integrals.js";
import { isAdapted, isCount, mayJump } from "../paths/kinds.js";
import { lineAt, lineOf } from "../paths/lines.js";
import { normalise } from "../paths/normalise.js";
import { type Grid, isCoordinate, onGrid, timesOf, withTimes } from "../paths/times.js";
import { dependsOnPath, isProcess, isRandom, outermost, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";

export interface Freed {
  readonly expressions: readonly Expr[];
  /** The symbols that take no value with positive probability. */
  readonly continuous: readonly string[];
  readonly facts: readonly Expr[];
  /** Whether every point that satisfies the facts is near some outcome. If not, a counterexample may be none. */
  readonly faithful: boolean;
}

type Extremum = ExprOf<"extremum">;

function isPathQuantity(e: Expr, scope: Scope): boolean {
  if (isProcess(e, scope.context)) return true;
  const own = "variable" in e && e.kind !== "derivative" && e.kind !== "bar" && dependsOnPath(e, scope.context);
  return (
    own && outermost(e, (node) => isProcess(node, scope.context)).some((node) => freeSymbols(node).has(e.variable))
  );
}

/** The author's name for an extremum, if a definition gives it one. */
function nameOf(node: Expr, scope: Scope): string {
  const { context } = scope;
  const named = [...context.definitions].flatMap(([name, { params, body }]) => {
    if (node.kind !== "extremum" || body.kind !== "extremum" || params.length > 1) return [];
    return [params.length === 1 ? apply(name, node.upper) : sym(name)];
  });
  const own = named.find((use) => attempt(() => same(normalise(expand(use, context), scope), node)));
  return toLatex(own ?? node);
}

/** The order of the times, if the facts settle it. */
function settledGrid(times: readonly Expr[], scope: Scope): Grid | undefined {
  const grids: Grid[] = [];
  attempt(() =>
    onGrid(times, scope, (grid) => {
      grids.push(grid);
      return sym("");
    }),
  );
  return grids.length === 1 ? grids[0] : undefined;
}

class Symbols {
  readonly facts: Expr[] = [];
  private readonly names = new Map<string, { node: Expr; symbol: Expr }>();

  constructor(
    private readonly scope: Scope,
    private readonly grid: Grid | undefined,
  ) {}

  get continuous(): string[] {
    const { context } = this.scope;
    const hasDensity = ({ node }: { node: Expr }): boolean => !isCount(node, context) && !isAdapted(node, context);
    return [...this.names.values()].filter(hasDensity).flatMap(({ symbol }) => [...freeSymbols(symbol)]);
  }

  write(e: Expr): Expr {
    return replaceOutermost(e, (node) => {
      if (!isPathQuantity(node, this.scope)) return undefined;
      // An extremum over a single instant leaves its process at that time, which may be the start.
      if (isProcess(node, this.scope.context) && this.scope.isZero(node.args[0])) return normalise(node, this.scope);
      return node.kind === "extremum" && isCoordinate(node, this.scope) ? this.extremum(node) : this.symbol(node);
    });
  }

  private symbol(node: Expr): Expr {
    const key = serialize(node.kind === "extremum" ? node : withBindersNamed(node));
    if (!this.names.has(key)) {
      const equal = [...this.names.values()].find((other) => this.atEqualTimes(node, other.node));
      this.names.set(key, equal ?? { node, symbol: sym(nameOf(node, this.scope)) });
    }
    return this.names.get(key)!.symbol;
  }

  private atEqualTimes(a: Expr, b: Expr): boolean {
    if (a.kind === "apply" && b.kind === "apply") {
      return a.name === b.name && this.scope.holds(compare(a.args[0]!, "=", b.args[0]!)) === true;
    }
    if (a.kind !== "stieltjes" || b.kind !== "stieltjes") return false;
    return same({ ...a, upper: b.upper }, b) && this.scope.holds(compare(a.upper, "=", b.upper)) === true;
  }

  /** Over each segment of the grid, an extremum lies beyond the values at both ends, and is otherwise free. */
  private extremum(node: Extremum): Expr {
    const { grid } = this;
    const times = grid ? grid.times.slice(grid.indexOf(node.lower), grid.indexOf(node.upper) + 1) : timesOf(node);
    const line = lineOf(node.body, node.variable, this.scope)!;
    const parts = times.slice(1).map((upper, i) => {
      const piece = { ...node, lower: times[i]!, upper };
      const isNew = !this.names.has(serialize(piece));
      const symbol = this.symbol(piece);
      for (const time of isNew ? timesOf(piece) : []) {
        const value = this.write(normalise(lineAt(line, time), this.scope));
        this.facts.push(compare(symbol, node.which === "max" ? ">" : "<", value));
      }
      return symbol;
    });
    return parts.length === 1 ? parts[0]! : call(node.which, ...parts);
  }
}

/**
 * How a process with an unsolved SDE is tied to its own past and to its drivers is not known. At one instant, as in a
 * differential, it is a coordinate of its own.
 */
function unsolvedAreFree(unsolved: readonly Expr[], quantities: readonly Expr[], scope: Scope): boolean {
  const [instant] = unsolved.flatMap(timesOf);
  if (!instant) return true;
  // An arbitrary process can be anything at any times, whatever the drivers do.
  const { context } = scope;
  if (unsolved.every((e) => isAdapted(e, context)) && unsolved.every((e) => same(timesOf(e)[0]!, instant))) return true;
  const together = quantities.every((e) => e.kind === "apply" && same(e.args[0]!, instant));
  return together && (unsolved.length === quantities.length || scope.ledger.transforms.has("Itô's rule"));
}

/** Powers and exponentials of time are linearly independent, with one more smooth integrand; others need not be. */
function integralsAreFree(integrals: readonly Wiener[]): boolean {
  const isUnusual = (node: Expr): boolean =>
    node.kind === "pow" ? node.base.kind === "add" : isPiecewise(node) || ("args" in node && node.name !== "exp");
  const unusual = integrals.map(({ body }) => body).filter((kernel) => contains(kernel, isUnusual));
  return unusual.every((kernel) => same(kernel, unusual[0]!) && !contains(kernel, isPiecewise));
}

/** The extrema of a line restrict every other line and integral that shares its noise. */
function extremaAreFree(extrema: readonly Extremum[], integrals: readonly Wiener[], scope: Scope): boolean {
  const lines = extrema.map(({ body, variable }) => ({ body, ...lineOf(body, variable, scope)! }));
  return lines.every(
    ({ body, loadings }) =>
      integrals.every(({ integrator }) => !loadings.has(integrator.name)) &&
      lines.every((other) => same(body, other.body) || scope.isZero(dot(loadings, other.loadings))),
  );
}

const isOnClock = (coordinate: Expr, scope: Scope): boolean =>
  timesOf(coordinate).every((time) => !infinitySign(time) && !dependsOnPath(time, scope.context));

/** Whether the quantities can take any values that the facts on extrema allow. */
function areFree(all: readonly Expr[], scope: Scope): boolean {
  // A Poisson process is independent of the drivers, and only the order of its own values binds them.
  const counts = all.filter((e) => isCount(e, scope.context));
  const isOrdered = (a: Expr, b: Expr): boolean =>
    same(a, b) || (["<", ">"] as const).some((op) => scope.holds(compare(a, op, b)));
  const isAlone =
    all.every((e) => isCount(e, scope.context) || !mayJump(e, scope.context)) &&
    counts.every(
      (a) => isOnClock(a, scope) && counts.every((b) => a.name !== b.name || isOrdered(a.args[0], b.args[0])),
    );
  const quantities = isAlone ? all.filter((e) => !isCount(e, scope.context)) : all;
  const unsolved = quantities.filter((e) => e.kind === "apply" && scope.context.dynamics.has(e.name));
  const integrals = quantities.filter((e) => isWiener(e, scope));
  const extrema = quantities.filter((e) => e.kind === "extremum");
  const times = distinct([ZERO, ...quantities.flatMap(timesOf)]);
  return (
    quantities.every((e) => unsolved.includes(e) || (isCoordinate(e, scope) && isOnClock(e, scope))) &&
    unsolvedAreFree(unsolved, quantities, scope) &&
    integralsAreFree(integrals) &&
    haveIndependentKernels(integrals, scope) &&
    !times.some((a, i) => times.slice(0, i).some((b) => mayCoincide(a, b, scope))) &&
    extremaAreFree(extrema, integrals, scope)
  );
}

/** A condition on the times singles out where two are equal, and there the path has one value at both. */
function comparesTimes(e: Expr, quantities: readonly Expr[], scope: Scope): boolean {
  const times = distinct(quantities.flatMap(timesOf)).filter((time) => !isNum(time, 0));
  const names = new Set(times.flatMap((time) => [...freeSymbols(time)]));
  const isOnTimes = (node: Expr): boolean =>
    node.kind === "compare" && !isRandom(node, scope.context) && varies(node, names);
  return times.length > 1 && contains(e, isOnTimes);
}

/** Whether a binder of `whole` captures a free symbol of its part `part`. */
function isCaptured(whole: Expr, part: Expr): boolean {
  return contains(
    whole,
    (node) => "variable" in node && dependsOn(part, node.variable) && nodes(node.body).includes(part),
  );
}

/** Writes normalised expressions in free symbols. Nothing, if they take a path at times that a binder runs over. */
export function inFreeSymbols(expressions: readonly Expr[], outer: Scope): Freed | undefined {
  const all: Expr = { kind: "and", terms: expressions };
  const quantities = outermost(all, (node) => isPathQuantity(node, outer));
  if (quantities.some((quantity) => isCaptured(all, quantity))) return undefined;
  const coordinates = quantities.filter((e) => isCoordinate(e, outer));
  const scope = withTimes(
    coordinates.filter((e) => isOnClock(e, outer)),
    outer,
  );
  const hasExtremum = coordinates.some((e) => e.kind === "extremum");
  const grid = hasExtremum ? settledGrid(coordinates.flatMap(timesOf), scope) : undefined;
  const symbols = new Symbols(scope, grid);
  const written = expressions.map((e) => symbols.write(e));
  const faithful =
    areFree(quantities, scope) && !comparesTimes(all, quantities, scope) && (grid !== undefined || !hasExtremum);
  return { expressions: written, continuous: symbols.continuous, facts: symbols.facts, faithful };
}
