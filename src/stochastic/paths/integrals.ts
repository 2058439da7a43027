// Integrals along a path. Those that are linear in the drivers become sums of a few Wiener integrals from time 0.

import { add, apply, exp, HALF, infinitySign, isNum, mul, ONE, pow, sqrt, sub, sym, ZERO } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { contains, freshName, replace, substitute } from "../../expr/traverse.js";
import { guarded } from "../algebra/conditions.js";
import { definite } from "../algebra/integrate.js";
import { linearIn } from "../algebra/linear.js";
import { isPiecewise } from "../algebra/piecewise.js";
import { coefficients, fromTerm, growth, termsOf } from "../algebra/terms.js";
import { requireIntegrable } from "../laws/integrable.js";
import { dependsOnPath, isDriver } from "../randomness.js";
import type { Scope } from "../scope.js";
import { collect, hasDifferential, ito } from "./ito.js";
import { compensator, overJumps, withLeftLimits } from "./jumps.js";
import { betweenJumps, mayJump } from "./kinds.js";
import { along, moves, restored } from "./lines.js";

type Ranged = Pick<ExprOf<"integral">, "variable" | "lower" | "upper">;
export type Wiener = ExprOf<"stieltjes"> & { readonly integrator: ExprOf<"apply"> };

/** The integral of a function of time alone against a driver. */
export function isWiener(e: Expr, scope: Scope): e is Wiener {
  return e.kind === "stieltjes" && isDriver(e.integrator, scope.context) && !dependsOnPath(e.body, scope.context);
}

function wiener(kernel: Expr, s: string, driver: string, upper: Expr, scope: Scope): Expr {
  if (!infinitySign(upper) && scope.isZero(upper)) return ZERO;
  if (isNum(kernel, 1)) return apply(driver, upper);
  const variable = freshName("s", replace(kernel, s, ZERO));
  const body = replace(kernel, s, sym(variable));
  return { kind: "stieltjes", variable, body, integrator: apply(driver, sym(variable)), lower: ZERO, upper };
}

/** Itô's rule read backwards, where the time integral that it leaves is linear in the driver. */
function byAntiderivative(node: ExprOf<"stieltjes">, driver: string, outer: Scope): Expr | undefined {
  const { variable: s, lower, upper } = node;
  const scope = outer.binding(s);
  const path = along(node.body, s, scope);
  const [w, other] = path?.drivers.keys() ?? [];
  if (!path || !w || other || path.drivers.get(w) !== driver || infinitySign(upper)) return undefined;
  const primitive = definite(path.e, w, ZERO, sym(w), scope);
  if (primitive.kind === "integral" || contains(primitive, isPiecewise)) return undefined;
  const drift = scope.simplify(add(differentiate(primitive, s), mul(HALF, differentiate(path.e, w))));
  if (!linearIn(drift, new Set([w]), scope)) return undefined;
  const at = (time: Expr): Expr =>
    substitute(
      primitive,
      new Map([
        [s, time],
        [w, wiener(ONE, s, driver, time, outer)],
      ]),
    );
  outer.cite("Itô's rule", "Itô's rule");
  return sub(
    sub(at(upper), at(lower)),
    timeIntegral({ kind: "integral", variable: s, body: restored(drift, path), lower, upper }, outer),
  );
}

/** The integral of `body` against one driver. */
function againstDriver(body: Expr, driver: string, { variable: s, lower, upper }: Ranged, outer: Scope): Expr {
  const scope = outer.binding(s);
  if (moves(body, s, scope)) {
    const node = { kind: "stieltjes", variable: s, body, integrator: apply(driver, sym(s)), lower, upper } as const;
    return byAntiderivative(node, driver, outer) ?? node;
  }
  requireIntegrable(() => pow(body, 2), { variable: s, body, lower, upper }, outer);
  const over = (kernel: Expr): Expr =>
    sub(wiener(kernel, s, driver, upper, outer), wiener(kernel, s, driver, lower, outer));
  const parts = termsOf(body, new Set([s]), scope).map((term) => {
    const { constant, rate } = growth(term, s, scope);
    const rest = fromTerm({
      ...term,
      guards: [],
      constant: ONE,
      linear: [],
      exponent: mul(scope.simplify(rate), sym(s)),
    });
    const sum = add(...coefficients(term.linear, s, scope).map((c, k) => mul(c, over(mul(pow(sym(s), k), rest)))));
    return guarded(term.guards, mul(term.constant, exp(constant), sum));
  });
  return add(...parts);
}

/** A time integral. If its body is linear in the drivers, it is integrated by parts. */
export function timeIntegral(node: ExprOf<"integral">, outer: Scope): Expr {
  const { variable: s, body, lower, upper } = node;
  const scope = outer.binding(s);
  const steady = betweenJumps(body, scope.context, s);
  if (steady !== body) return timeIntegral({ ...node, body: steady }, outer);
  if (!moves(body, s, scope)) return definite(body, s, lower, upper, outer);
  if (infinitySign(upper)) return node;
  if (outer.isZero(sub(upper, lower))) return ZERO;
  const path = along(body, s, scope);
  const form = path && linearIn(path.e, new Set(path.drivers.keys()), scope);
  if (!form) return node;
  const u = scope.ledger.fresh("u");
  const parts = [...form.slopes].map(([name, slope]) => {
    const driver = path.drivers.get(name)!;
    requireIntegrable(() => mul(slope, sqrt(sym(s))), { ...node, body: slope }, outer);
    const ahead = definite(slope, s, sym(u), upper, outer);
    const start = mul(replace(ahead, u, lower), wiener(ONE, s, driver, lower, outer));
    return add(start, againstDriver(ahead, driver, { variable: u, lower, upper }, outer));
  });
  return add(definite(form.constant, s, lower, upper, outer), ...parts);
}

/** The sum of `size` over the jumps of a Poisson process. */
function againstCounter(size: Expr, counter: string, window: Ranged, outer: Scope): Expr {
  const { variable, lower, upper } = window;
  const scope = outer.binding(variable);
  const simplest = scope.simplify(size);
  if (isNum(simplest, 0)) return ZERO;
  const body = withLeftLimits(simplest, variable, scope);
  const integrator = apply(counter, sym(variable));
  return (
    overJumps("sum", simplest, counter, window, scope) ?? {
      kind: "stieltjes",
      variable,
      body,
      integrator,
      lower,
      upper,
    }
  );
}

/** A covariation, or an integral against a process with jumps. */
function withJumps(node: ExprOf<"stieltjes">, outer: Scope): Expr {
  const { variable: s, lower, upper } = node;
  const scope = outer.binding(s);
  const { drift, noise, jumps } = collect(mul(node.body, { kind: "differential", of: node.integrator }), s, scope);
  const expected = node.predictable ? [...jumps].map(([counter, size]) => compensator(size, counter, s, scope)) : [];
  scope.cite("Itô's rule", "Itô's rule");
  return add(
    timeIntegral({ kind: "integral", variable: s, body: scope.simplify(add(drift, ...expected)), lower, upper }, outer),
    ...[...noise].map(([driver, c]) => againstDriver(c, driver, node, outer)),
    ...(node.predictable ? [] : [...jumps].map(([counter, size]) => againstCounter(size, counter, node, outer))),
  );
}

/** An integral against any process, as a time integral and integrals against the drivers. */
export function stochasticIntegral(node: ExprOf<"stieltjes">, scope: Scope): Expr {
  const { variable: s, lower, upper } = node;
  if (!infinitySign(upper) && scope.isZero(sub(upper, lower))) return ZERO;
  if (hasDifferential(node.body) || mayJump(node.integrator, scope.context)) return withJumps(node, scope);
  const body = betweenJumps(node.body, scope.context, s);
  const { drift, noise } = ito(node.integrator, s, scope.binding(s));
  return add(
    timeIntegral({ kind: "integral", variable: s, body: mul(body, drift), lower, upper }, scope),
    ...[...noise].map(([driver, c]) => againstDriver(mul(body, c), driver, node, scope)),
  );
}
