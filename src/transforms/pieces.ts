// Splits an integral at its kinks and jumps, in cases where their order is not known.
import { add, compare, infinitySign, isNum, sub, sym, ZERO } from "../expr/build.js";
import type { Expr, ExprOf } from "../expr/expr.js";
import { mathFunction } from "../expr/functions.js";
import { children, dependsOn, freshName } from "../expr/traverse.js";
import { direction, enter } from "../kernel/enter.js";
import { isolated } from "../kernel/isolate.js";
import { atomsOf } from "../kernel/polynomial.js";
import type { Scope } from "../kernel/scope.js";
import type { Draft, Path } from "./draft.js";
import { proposeRoots } from "./nerdamer.js";

type Comparison = ExprOf<"compare">;
type Cut = { rule: "cases" | "split range"; witness: Expr };

const MAX_CUTS = 24;

/** The first comparison that the value of `e` depends on and the facts leave open. */
function firstOpen(e: Expr, scope: Scope): Comparison | undefined {
  const among = (parts: readonly Expr[]): Comparison | undefined => {
    for (const part of parts) {
      const open = firstOpen(part, scope);
      if (open) return open;
    }
    return undefined;
  };
  switch (e.kind) {
    case "compare":
      return among([e.left, e.right]) ?? (scope.decide(e) === undefined ? e : undefined);
    case "and":
    case "or":
      return scope.decide(e) === undefined ? among(e.terms) : undefined;
    case "cases": {
      const live = e.conditions.findIndex((condition) => scope.decide(condition) !== false);
      return live < 0 ? undefined : among([e.conditions[live]!, e.values[live]!]);
    }
    case "mul":
      return e.factors.some((factor) => factor.kind === "indicator" && scope.decide(factor.condition) === false)
        ? undefined
        : among(e.factors);
    case "call": {
      const { definition } = mathFunction(e.name);
      return among(definition ? [definition(...e.args)] : e.args);
    }
    default:
      return among(children(e).slice("variable" in e ? 1 : 0));
  }
}

/** A kink that only the normal form shows, as in the root of a square. */
function hiddenKink(body: Expr, variable: string, inside: Scope): Comparison | undefined {
  const kink = atomsOf(inside.normal(body)).find((atom) => atom.kind === "abs" && atom.free.has(variable));
  return kink && (compare(inside.field.toExpr(kink.args[0]!), ">=", ZERO) as Comparison);
}

function nextCut(node: Expr, scope: Scope, thorough: boolean): Cut | undefined {
  if (node.kind !== "integral") return undefined;
  const inLimits = firstOpen(node.lower, scope) ?? firstOpen(node.upper, scope);
  if (inLimits) return { rule: "cases", witness: inLimits };
  const [e, inside] = enter(node, scope);
  const open = firstOpen(e.body, inside) ?? hiddenKink(e.body, e.variable, inside);
  if (!open) return undefined;
  if (!dependsOn(open, e.variable)) return { rule: "cases", witness: open };
  const way = direction(e, scope);
  if (way === 0) return { rule: "cases", witness: compare(e.lower, "<=", e.upper) };

  const [low, high] = way > 0 ? [e.lower, e.upper] : [e.upper, e.lower];
  const bound = isolated(open, e.variable, inside);
  const points =
    bound?.kind === "compare"
      ? [bound.right]
      : thorough
        ? proposeRoots(inside.simplified(sub(open.left, open.right)), e.variable)
        : [];
  for (const point of points) {
    const outside = [compare(point, "<=", low), compare(high, "<=", point)];
    const answers = outside.map((condition) => scope.decide(condition));
    if (answers.includes(true)) continue;
    const unknown = outside.find(
      (condition, i) =>
        answers[i] === undefined && condition.kind === "compare" && !scope.decide({ ...condition, op: ">=" }),
    );
    return unknown ? { rule: "cases", witness: unknown } : { rule: "split range", witness: point };
  }
  return undefined;
}

/**
 * Moves a kink at an end of the range to 0. The kernel then sees on which side of it the range lies, which it may not
 * where the end is a quotient of sums.
 */
export function startAtKink(draft: Draft, at: Path): boolean {
  const witnesses = draft.inspect(at, (node, scope) => {
    if (node.kind !== "integral") return undefined;
    const [e, inside] = enter(node, scope);
    const open = firstOpen(e.body, inside);
    const bound = open && dependsOn(open, e.variable) ? isolated(open, e.variable, inside) : undefined;
    if (bound?.kind !== "compare" || isNum(bound.right, 0)) return undefined;
    const kink = bound.right;
    const ends = [e.lower, e.upper].map((end) => (infinitySign(end) ? end : scope.simplified(sub(end, kink))));
    const u = sym(freshName("u", node, sym(e.variable), ...scope.facts));
    return ends.some((end) => isNum(end, 0)) ? [u, add(kink, u), ...ends] : undefined;
  });
  return witnesses !== undefined && draft.apply("change variable", at, witnesses);
}

/** Splits the integral at `at` as far as it can, and calls `onPiece` for each integral that results. */
export function splitIntoPieces(
  draft: Draft,
  at: Path,
  onPiece: (piece: Path) => void,
  thorough = false,
  cuts = MAX_CUTS,
): void {
  const cut = cuts > 0 ? draft.inspect(at, (node, scope) => nextCut(node, scope, thorough)) : undefined;
  if (!cut || !draft.apply(cut.rule, at, [cut.witness])) {
    onPiece(at);
    return;
  }
  // The children of `cases` are its two conditions, then its two values.
  for (const index of cut.rule === "cases" ? [2, 3] : [0, 1])
    splitIntoPieces(draft, [...at, index], onPiece, thorough, cuts - 1);
}
