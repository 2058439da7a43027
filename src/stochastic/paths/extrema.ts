// Running extrema and level crossings, as extrema of Brownian motions with drift.
import { add, and, apply, call, compare, infinitySign, isNum, mul, or, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { contains, dependsOn, freshName, mapChildren, replace } from "../../expr/traverse.js";
import { either, isLowerBound, isUpperBound } from "../algebra/conditions.js";
import { solveEvent } from "../algebra/events.js";
import { linearIn, varies } from "../algebra/linear.js";
import { extremeOf, peel } from "../algebra/monotone.js";
import { boundOn, isInequality } from "../algebra/ranges.js";
import { requireRarelyZero } from "../algebra/vanishing.js";
import { dependsOnPath, outermost, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";
import { reachedCount } from "./jumps.js";
import { type Along, along, type Line, lineAt, lineFrom, lineRatio, requireForwards, restored } from "./lines.js";
import { runsUpTo } from "./pushes.js";

export type Which = "max" | "min";
type Window = { readonly lower: Expr; readonly upper: Expr };

const opposite = (which: Which): Which => (which === "max" ? "min" : "max");
const NO_LAW = "a running extremum is known only for a monotone function of a Brownian motion with drift";

function extremumOfLine(which: Which, line: Line, { lower, upper }: Window): Expr {
  const variable = freshName("s", line.drift, ...line.loadings.values());
  return { kind: "extremum", which, variable, body: lineAt(line, sym(variable)), lower, upper };
}

/** Rewrites extrema, using one line for all the multiples of it that it meets. */
export class Extrema {
  private readonly lines: Line[] = [];

  of(node: ExprOf<"extremum">, scope: Scope): Expr {
    if (!infinitySign(node.upper) && scope.isZero(sub(node.upper, node.lower))) {
      return replace(node.body, node.variable, node.upper);
    }
    const path = along(node.body, node.variable, scope);
    if (!path) return this.ofExtremum(node, scope);
    return this.reduce(path.e, node.which, path, node, scope);
  }

  /** The event that a condition holds at some time. */
  sometime(node: Window & { variable: string; body: Expr }, scope: Scope): Expr {
    const { variable, body, lower } = node;
    const reached = scope.isZero(lower) ? reachedCount(body, variable, scope) : undefined;
    if (reached) return compare(apply(reached.counter, node.upper), ">=", reached.level);
    if (body.kind === "or") return or(...body.terms.map((part) => this.sometime({ ...node, body: part }, scope)));
    if (body.kind === "compare" && body.op === "=") {
      const side = (op: "<=" | ">=") => (inner: Scope) => this.sometime({ ...node, body: { ...body, op } }, inner);
      if (!along(body, variable, scope)) return and(side(">=")(scope), side("<=")(scope));
      // A continuous path meets a level when it gets to it from the side where it starts.
      return scope.branch(startsBelow(body, variable, lower, scope), side(">="), side("<="), either);
    }
    const path = along(body, variable, scope);
    if (!path) {
      if (body.kind !== "compare" || body.op === "!=" || dependsOn(body.right, variable)) throw new Undecided(NO_LAW);
      const which = isLowerBound(body.op) ? "max" : "min";
      return { ...body, left: this.ofExtremum({ ...node, which, body: body.left }, scope) };
    }
    const crossed = (event: Expr): Expr => {
      if (!varies(event, path.variables)) return event;
      const single = event.kind === "and" && event.terms.filter((part) => varies(part, path.variables)).length === 1;
      if (event.kind === "or" || single) return mapChildren(event, crossed);
      if (event.kind !== "compare" || !(isLowerBound(event.op) || isUpperBound(event.op))) throw new Undecided(NO_LAW);
      return { ...event, left: this.reduce(event.left, isLowerBound(event.op) ? "max" : "min", path, node, scope) };
    };
    return crossed(solveEvent(path.e, path.variables, scope));
  }

  /** A comparison of hitting times with a finite time, as crossings up to that time. */
  deadline(comparison: ExprOf<"compare">, scope: Scope): Expr {
    if (infinitySign(comparison.left) || infinitySign(comparison.right)) return comparison;
    const hits = outermost(comparison, (node) => node.kind === "hitting") as ExprOf<"hitting">[];
    const names = hits.map(() => scope.ledger.fresh("h"));
    const nameOf = (node: Expr): string | undefined => names[hits.findIndex((hit) => same(hit, node))];
    const abstract = replaceOutermost(comparison, (node) => (node.kind === "hitting" ? sym(nameOf(node)!) : undefined));
    const variables = new Set(names);
    let complete = true;
    const crossing = (event: Expr): Expr => {
      if (!varies(event, variables)) return event;
      if (event.kind !== "compare") return mapChildren(event, crossing);
      const name = names.find((candidate) => varies(event, new Set([candidate])))!;
      const bound = boundOn(name, event, scope);
      if (!isInequality(bound) || varies(bound.root, variables) || !scope.isPositive(bound.slope)) {
        complete = false;
        return event;
      }
      const hit = hits[names.indexOf(name)]!;
      const inner = bound.root.kind === "sym" ? scope.imply(compare(bound.root, ">", ZERO)) : scope;
      const inTime = inner.branch(
        compare(bound.root, ">=", ZERO),
        (last) => this.sometime({ ...hit, lower: ZERO, upper: bound.root }, last),
        () => or(),
        either,
      );
      return isUpperBound(bound.op) ? inTime : { kind: "not", condition: inTime };
    };
    const event = crossing(solveEvent(abstract, variables, scope));
    return complete ? and(event) : comparison;
  }

  /** A running extremum moves one way, so a monotone function of it is greatest and least at the ends of a window. */
  private ofExtremum({ which, variable, body, lower, upper }: Omit<ExprOf<"extremum">, "kind">, scope: Scope): Expr {
    requireForwards(body, variable, scope);
    const x = scope.ledger.fresh("x");
    const [inner] = outermost(body, (part) => runsUpTo(part, variable));
    let f = replaceOutermost(body, (part) => (inner && same(part, inner) ? sym(x) : undefined));
    if (inner?.kind !== "extremum" || dependsOn(f, variable) || infinitySign(upper)) throw new Undecided(NO_LAW);
    let rises = inner.which === "max";
    while (f.kind !== "sym") {
      const layer = peel(f, new Set([x]), scope);
      const keeps = layer && scope.holds(compare(layer.direction, ">=", ZERO));
      if (!layer || keeps === undefined) throw new Undecided(NO_LAW);
      [f, rises] = [layer.inner, rises === keeps];
    }
    const time = rises === (which === "max") ? upper : lower;
    return replaceOutermost(replace(body, variable, time), (part) =>
      part.kind === "extremum" && same(part.lower, part.upper) ? this.of(part, scope) : undefined,
    );
  }

  private reduce(f: Expr, which: Which, path: Along, window: Window, scope: Scope): Expr {
    if (!varies(f, new Set(path.drivers.keys()))) {
      const { lower, upper } = window;
      return varies(f, path.variables) ? { kind: "extremum", which, variable: path.time, body: f, lower, upper } : f;
    }
    const form = linearIn(f, path.variables, scope);
    if (form && ![...form.slopes.values()].some((slope) => dependsOnPath(slope, scope.context))) {
      const line = lineFrom(form, path, scope);
      const [loading, other] = line.loadings.values();
      if (loading?.kind === "sym" && !other && isNum(line.drift, 0)) requireRarelyZero(loading, scope);
      if (line.loadings.size > 0) return add(form.constant, this.ofLine(which, line, window, scope));
      return this.reduce(add(form.constant, mul(line.drift, sym(path.time))), which, path, window, scope);
    }
    const layer = peel(f, path.variables, scope);
    if (layer) {
      const through = (inner: Which) => (last: Scope) =>
        layer.outer(this.reduce(layer.inner, inner, path, window, last));
      return scope.branch(compare(layer.direction, ">=", ZERO), through(which), through(opposite(which)));
    }
    const extreme = extremeOf(f);
    if (extreme?.which !== which) throw new Undecided(NO_LAW);
    return call(which, ...extreme.of.map((part) => this.reduce(part, which, path, window, scope)));
  }

  private ofLine(which: Which, line: Line, window: Window, scope: Scope): Expr {
    for (const unit of this.lines) {
      const factor = lineRatio(line, unit, scope);
      if (!factor) continue;
      const multiple = (inner: Which) => () => mul(factor, extremumOfLine(inner, unit, window));
      return scope.branch(compare(factor, ">=", ZERO), multiple(which), multiple(opposite(which)));
    }
    this.lines.push(line);
    return extremumOfLine(which, line, window);
  }
}

/** That the left side of a comparison starts at or below the right. */
export function startsBelow(comparison: ExprOf<"compare">, time: string, start: Expr, scope: Scope): Expr {
  const path = along({ ...comparison, op: "<=" }, time, scope);
  if (!path) {
    requireForwards(comparison, time, scope);
    throw new Undecided(NO_LAW);
  }
  if (!scope.isZero(start)) return restored(path.e, path, start);
  return [...path.variables].reduce((e, name) => replace(e, name, ZERO), path.e);
}

export const hasHitting = (e: Expr): boolean => contains(e, (node) => node.kind === "hitting");
