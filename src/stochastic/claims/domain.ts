// Lowering can cancel a root or a logarithm, as when a volatility is squared. Where it was undefined, so is the side.
import { infinitySign, ZERO } from "../../expr/build.js";
import type { Claim, Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { toLatex } from "../../expr/print.js";
import { same } from "../../expr/serialize.js";
import { contains, dependsOn, freeSymbols, mapChildren, nodes } from "../../expr/traverse.js";
import { requirements } from "../../kernel/domain.js";
import { isCondition } from "../algebra/conditions.js";
import { varies } from "../algebra/linear.js";
import { Ledger } from "../ledger.js";
import { pointEquations } from "../operators/points.js";
import { isPlain, isProcess } from "../randomness.js";
import { Scope } from "../scope.js";

/** The powers and functions of parameters in `e` that the facts do not show to be defined. */
function doubtful(e: Expr, scope: Scope, bound: readonly string[] = []): Expr[] {
  if (e.kind === "cases") return [];
  const isSimple = !contains(e, (node) => "variable" in node || infinitySign(node) !== 0);
  if ((e.kind === "pow" || e.kind === "call") && isSimple && isPlain(e, scope.context) && !varies(e, new Set(bound))) {
    return scope.isDefined(e) ? [] : [e];
  }
  const found: Expr[] = [];
  mapChildren(e, (child, variable) => {
    found.push(...doubtful(child, scope, variable ? [...bound, variable] : bound));
    return child;
  });
  return found;
}

/** The lowered side, made undefined wherever a part of the written one is. */
export function withDomainOf(written: Expr, lowered: Expr, scope: Scope): Expr {
  if (isCondition(written) || isPlain(written, scope.context)) return lowered;
  const parts = doubtful(written, scope).filter((part, i, all) => all.findIndex((other) => same(other, part)) === i);
  // Literal nodes, since the constructors would fold the zero.
  return parts.length === 0 ? lowered : { kind: "add", terms: [lowered, { kind: "mul", factors: [ZERO, ...parts] }] };
}

/** The points at which a side takes a density or a process, where they are free in it. */
function pointsOf(side: Expr, scope: Scope): Expr[] {
  const points = nodes(side).flatMap((node) => {
    if (node.kind === "within") return [node.point];
    if (isProcess(node, scope.context)) return node.args;
    return node.kind === "apply" && scope.context.densities.has(node.name) ? node.args : pointEquations(node, scope);
  });
  return points.filter((point) => [...freeSymbols(point)].every((name) => dependsOn(side, name)));
}

/**
 * Keeping a point off the edge of its density's support also confines the claim to where the point is defined. That
 * must not hide a region on which only the other side has a value. `stated` are the facts from before the lowering.
 */
export function requireDefinedPoints({ lhs, rhs }: Claim, stated: readonly Expr[], { context, ledger }: Scope): void {
  const needs = (parts: readonly Expr[]): Expr[] => parts.flatMap((part) => requirements(part, ledger.kernel));
  const isStated = (fact: Expr): boolean => stated.some((other) => same(other, fact));
  const open = new Scope(
    context,
    new Ledger(ledger.facts.filter((fact) => isStated(fact) || needs([fact]).length === 0)),
  );
  const confined = needs(ledger.facts.filter((fact) => !isStated(fact)));
  for (const [side, other] of confined.length > 0 ? [[lhs, rhs] as const, [rhs, lhs] as const] : []) {
    const own = needs(pointsOf(side, open)).filter((need) => isPlain(need, context));
    const unmet = own.find((need) => open.given(...needs(doubtful(other, open))).holds(need) !== true);
    if (unmet)
      throw new Undecided(
        `a density or a process is taken at a point that needs ${toLatex(unmet)}, which is not assumed`,
      );
  }
}
