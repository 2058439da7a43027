// The time integral of a Wiener integral is a Wiener integral: Fubini's theorem for stochastic integrals.
import { add, infinitySign, mul, sqrt, sym } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { same } from "../../expr/serialize.js";
import { dependsOn, mapChildren, replace } from "../../expr/traverse.js";
import { definite } from "../algebra/integrate.js";
import { linearIn } from "../algebra/linear.js";
import { requireIntegrable } from "../laws/integrable.js";
import { dependsOnPath, isDriver, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";
import { isWiener } from "./integrals.js";
import { moves } from "./lines.js";
import { normalise } from "./normalise.js";

export const FUBINI = "Fubini's theorem for stochastic integrals";

/** With F(s) the integral of f from s to the end, that of f X is F X at the start plus the integral of F dX. */
function exchanged(node: ExprOf<"integral">, outer: Scope): Expr {
  const { variable: s, lower, upper } = node;
  const scope = outer.binding(s);
  const processes = new Map<string, Expr>();
  const body = replaceOutermost(node.body, (part) => {
    if (!dependsOn(part, s)) return part;
    const isRunning = isWiener(part, scope)
      ? same(part.upper, sym(s)) && !dependsOn({ ...part, upper: part.lower }, s)
      : isDriver(part, scope.context) && same(part.args[0], sym(s));
    if (!isRunning) return "variable" in part ? part : undefined;
    const name = scope.ledger.fresh("x");
    processes.set(name, part);
    return sym(name);
  });
  const form = moves(body, s, scope) ? undefined : linearIn(body, new Set(processes.keys()), scope);
  if (!form || [...form.slopes.values()].some((slope) => dependsOnPath(slope, scope.context))) return node;
  scope.cite(FUBINI);
  const u = scope.ledger.fresh("u");
  const parts = [...form.slopes].map(([name, slope]) => {
    requireIntegrable(() => mul(slope, sqrt(sym(s))), { ...node, body: slope }, outer);
    const [ahead, integrator] = [definite(slope, s, sym(u), upper, outer), replace(processes.get(name)!, s, sym(u))];
    return add(replace(mul(ahead, integrator), u, lower), {
      kind: "stieltjes",
      variable: u,
      body: ahead,
      integrator,
      lower,
      upper,
    });
  });
  return normalise(add(definite(form.constant, s, lower, upper, outer), ...parts), outer);
}

/** A normalised expression, with no time integral left that is linear in Wiener integrals. */
export function withIntegralsExchanged(e: Expr, scope: Scope): Expr {
  if (!dependsOnPath(e, scope.context)) return e;
  const inner = mapChildren(e, (child, bound) => withIntegralsExchanged(child, bound ? scope.binding(bound) : scope));
  const applies = inner.kind === "integral" && !infinitySign(inner.upper) && moves(inner.body, inner.variable, scope);
  return applies ? exchanged(inner, scope) : inner;
}
