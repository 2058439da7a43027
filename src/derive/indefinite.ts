// The next line after an indefinite integral. The kernel's rules need limits, so this only proposes it.
import { add, mul, sub, sym } from "../expr/build.js";
import { differentiate } from "../expr/differentiate.js";
import type { Expr, ExprOf } from "../expr/expr.js";
import { Undecided } from "../expr/limits.js";
import { contains, freshName, rewrite } from "../expr/traverse.js";
import { scopeFor, simplify } from "../kernel/index.js";
import { vanishes } from "../kernel/polynomial.js";
import type { Hint } from "../parse/step.js";
import { transformOf } from "../transforms/hinted.js";
import { partsOf } from "../transforms/named.js";
import { proposeAntiderivative } from "../transforms/nerdamer.js";
import { Integrator } from "../transforms/primitives.js";

function next(e: ExprOf<"antiderivative">, hint: Hint, facts: readonly Expr[]): Expr | undefined {
  const { variable, body } = e;
  const scope = scopeFor(facts);
  const { name } = transformOf(hint);
  if (name === "parts") {
    const [u, v] = partsOf(e, scope, hint.bindings.find(([bound]) => bound === "u")?.[1] ?? hint.values[0])[0] ?? [];
    return u && v && sub(mul(u, v), { ...e, body: simplify(mul(v, differentiate(u, variable)), facts) });
  }
  if (name !== "antiderivative") throw new Undecided("it needs an integral with limits");
  const { primitive, rest } = new Integrator(variable, scope).integrate(scope.normal(body));
  return vanishes(rest) ? scope.field.toExpr(primitive) : proposeAntiderivative(body, variable);
}

export function indefinitely(e: Expr, hint: Hint, facts: readonly Expr[]): Expr {
  const result = rewrite(e, (node) => {
    const value = node.kind === "antiderivative" ? next(node, hint, facts) : node;
    if (!value) throw new Undecided("no antiderivative was found");
    return value;
  });
  return contains(result, ({ kind }) => kind === "antiderivative") ? result : add(result, sym(freshName("C", result)));
}
