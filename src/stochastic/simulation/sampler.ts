import { infinitySign } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { children, contains, mapChildren } from "../../expr/traverse.js";
import type { Point } from "../../numeric/result.js";
import { varies } from "../algebra/linear.js";
import { ancestry, isParent, parametersOf } from "../laws/variables.js";
import { hasHitting } from "../paths/extrema.js";
import { dependsOnPath, isDriver } from "../randomness.js";
import type { Scope } from "../scope.js";
import { Draws, SAMPLERS } from "./draws.js";
import { Functionals, type Reader, type World } from "./functional.js";
import { Path } from "./path.js";

/** The symbol for the last time of the simulated path. */
export const HORIZON = "T_{\\langle\\rangle}";

export interface Effort {
  readonly paths: number;
  readonly steps: number;
  readonly seed: number;
}

/** The times at which a node reads a process, and those that it holds a hitting time to. */
function timesAt(node: Expr, scope: Scope): readonly Expr[] {
  if (isDriver(node, scope.context)) return node.args;
  if ("upper" in node && node.kind !== "bar") return [node.lower, node.upper];
  const beside = node.kind === "compare" || (node.kind === "call" && node.name === "min") ? children(node) : [];
  return beside.some((part) => part.kind === "hitting") ? beside : [];
}

/** The times that must be on the grid: all that are known before the path is. */
function marksIn(e: Expr, scope: Scope, running: readonly string[] = [HORIZON]): Expr[] {
  if (!dependsOnPath(e, scope.context)) return [];
  const marks = timesAt(e, scope).filter(
    (time) => !dependsOnPath(time, scope.context) && !varies(time, new Set(running)),
  );
  mapChildren(e, (child, bound) => {
    marks.push(...marksIn(child, scope, bound ? [...running, bound] : running));
    return child;
  });
  return marks;
}

/** Draws outcomes, and evaluates some expressions on each. */
export class Sampler {
  private readonly functionals: Functionals;
  private readonly readers: readonly Reader[];
  private readonly marks: readonly Reader[];
  private readonly variables: { name: string; family: string; params: Reader[] }[] = [];
  /** Whether the expressions look at more than a few fixed times. */
  private readonly followsPath: boolean;
  readonly times: readonly Expr[];

  constructor(expressions: readonly Expr[], scope: Scope) {
    const all: Expr = { kind: "and", terms: expressions };
    if (hasHitting(all) && contains(all, (node) => infinitySign(node) !== 0)) {
      throw new Undecided("whether a level is ever reached cannot be simulated");
    }
    this.functionals = new Functionals(scope.context);
    const read = (e: Expr): Reader => this.functionals.reader(e);
    this.readers = expressions.map(read);
    this.times = marksIn(all, scope);
    this.marks = this.times.map(read);
    this.followsPath = contains(all, (node) => "variable" in node && dependsOnPath(node, scope.context));
    for (let left = ancestry(all, scope); left.length > 0; ) {
      const name = left.find((candidate) => !isParent(candidate, left, scope));
      if (!name) throw new Undecided("the laws depend on each other");
      this.variables.unshift({
        name,
        family: scope.context.laws.get(name)!.family,
        params: parametersOf(name, scope).map(read),
      });
      left = left.filter((other) => other !== name);
    }
  }

  /** By expression, its value on each outcome. */
  run(point: Point, { paths, steps, seed }: Effort): Float64Array[] {
    const draws = new Draws(seed);
    const values = new Map(Object.entries(point));
    const world: World = { values, path: new Path(0, [], 1, draws), late: 0, usedLate: false, usedEmpty: false };
    const results = this.readers.map(() => new Float64Array(paths));
    for (let n = 0; n < paths; n++) {
      for (const { name, family, params } of this.variables) {
        values.set(name, SAMPLERS[family]!(draws, params[0]!(world), params[1]?.(world) ?? 0));
      }
      const marks = this.marks.map((mark) => mark(world));
      world.path = new Path(this.functionals.drivers.length, marks, this.followsPath ? steps : 1, draws);
      values.set(HORIZON, world.path.horizon);
      this.readers.forEach((read, i) => {
        results[i]![n] = valueOn(world, read);
      });
    }
    return results;
  }
}

/** The value must not depend on when, after the horizon, a level is hit. */
function valueOn(world: World, read: Reader): number {
  world.late = world.path.horizon + 0.5;
  world.usedLate = false;
  world.usedEmpty = false;
  const value = read(world);
  // Any other infinity is an overflow, which says nothing of the mean.
  if (Math.abs(value) === Infinity && !world.usedEmpty) return Number.MAX_VALUE;
  if (!world.usedLate) return value;
  world.late = 1e3 * world.late;
  if (read(world) !== value) throw new Undecided("a hitting time is needed beyond the simulated horizon");
  return value;
}
