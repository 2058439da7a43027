// After `let v(x) = E[f(x, W_T)]`, the value v(W_t) is the function v at a random point: the expectation comes first.
import type { Context, Definition } from "../../context/context.js";
import { compare, infinitySign, sym, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { contains, dependsOn, replace } from "../../expr/traverse.js";
import { isBold } from "../../parse/names.js";
import { isOperator, isPlain, isRandom } from "../randomness.js";
import type { Scope } from "../scope.js";
import type { Lower } from "./measures.js";

const heldContexts = new WeakMap<Context, Context>();

/** The context in which such definitions keep their arguments outside, as the points of evaluation bars. */
export function withArgumentsHeld(context: Context): Context {
  if (context.brownians.size + context.laws.size + context.dynamics.size === 0) return context;
  const known = heldContexts.get(context);
  if (known) return known;
  const averaging = new Map<string, boolean>();
  const averages = (name: string): boolean => {
    const body = context.definitions.get(name)?.body;
    if (body && !averaging.has(name)) {
      averaging.set(name, false);
      const isAverage = (node: Expr): boolean =>
        isOperator(node) || ((node.kind === "sym" || node.kind === "apply") && averages(node.name));
      averaging.set(name, contains(body, isAverage));
    }
    return averaging.get(name) ?? false;
  };
  const hold = (body: Expr, variable: string): Expr => ({ kind: "bar", variable, body, upper: sym(variable) });
  const definitions = [...context.definitions].map(([name, definition]): [string, Definition] => {
    const { params, body } = definition;
    // A bold parameter is a vector, which has to be in place for the products to be multiplied out.
    const scalars = params.filter((param) => !isBold(param));
    return [
      name,
      scalars.length > 0 && averages(name) ? { ...definition, body: scalars.reduce(hold, body) } : definition,
    ];
  });
  const held = { ...context, definitions: new Map(definitions) };
  heldContexts.set(context, held);
  return held;
}

export function isHeldArgument(e: Expr): e is ExprOf<"bar"> {
  if (e.kind !== "bar" || e.lower || infinitySign(e.upper)) return false;
  return e.body.kind !== "derivative" && e.body.kind !== "antiderivative";
}

export function withArgument({ variable, body, upper }: ExprOf<"bar">, scope: Scope, lower: Lower): Expr {
  const { context } = scope;
  const argument = lower(upper, scope);
  // In `let V(X) = E[X^2]` nothing else is random, so the argument is the very thing to average.
  const averagesArgument = contains(
    body,
    (node) => isOperator(node) && dependsOn(node, variable) && !isRandom(replace(node, variable, ZERO), context),
  );
  if (averagesArgument || isPlain(argument, context)) return lower(replace(body, variable, argument), scope);
  const x = scope.ledger.fresh("x");
  const inner = scope.binding(x, ...(scope.isPositive(argument) ? [compare(sym(x), ">", ZERO)] : []));
  return replace(lower(replace(body, variable, sym(x)), inner), x, argument);
}
