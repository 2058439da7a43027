import { add, infinitySign, ln, MINUS_ONE, mul, neg, ONE, pow, ZERO } from "./build.js";
import type { Expr, ExprOf } from "./expr.js";
import { mathFunction } from "./functions.js";
import { Undecided } from "./limits.js";
import { dependsOn, replace } from "./traverse.js";

/**
 * The formal derivative. It is the true one away from kinks and jumps, and where an integral or a series may be
 * differentiated term by term; the kernel checks those side conditions, and this function does not.
 */
export function differentiate(e: Expr, x: string): Expr {
  if (!dependsOn(e, x)) return ZERO;
  const d = (part: Expr): Expr => differentiate(part, x);
  switch (e.kind) {
    case "sym":
      return ONE;
    case "add":
      return add(...e.terms.map(d));
    case "mul":
      return add(...e.factors.map((factor, i) => mul(...e.factors.with(i, d(factor)))));
    case "pow":
      return add(
        mul(e.exponent, pow(e.base, add(e.exponent, MINUS_ONE)), d(e.base)),
        mul(e, ln(e.base), d(e.exponent)),
      );
    case "call": {
      const { derivative, partials, definition } = mathFunction(e.name);
      if (derivative) return mul(derivative(e.args[0]!), d(e.args[0]!));
      if (partials && e.args.every((arg, i) => partials[i] || !dependsOn(arg, x)))
        return add(...e.args.map((arg, i) => (partials[i] ? mul(partials[i](...e.args), d(arg)) : ZERO)));
      if (definition) return d(definition(...e.args));
      throw new Undecided(`the derivative of ${e.name} is not known`);
    }
    case "apply":
      return add(...e.args.map((arg, i) => mul(partial(e, i), d(arg))));
    case "indicator":
      return ZERO;
    case "cases":
      return { ...e, values: e.values.map(d) };
    case "derivative":
      return d(differentiate(e.body, e.variable));
    case "antiderivative":
      if (e.variable === x) return e.body;
      break;
    case "bar":
      if (infinitySign(e.upper) || (e.lower && infinitySign(e.lower))) break;
      return add(d(valueAt(e, e.upper)), e.lower ? neg(d(valueAt(e, e.lower))) : ZERO);
    case "integral": {
      const end = (limit: Expr): Expr =>
        dependsOn(limit, x) ? mul(replace(e.body, e.variable, limit), d(limit)) : ZERO;
      const inside = e.variable !== x && dependsOn(e.body, x) ? { ...e, body: d(e.body) } : ZERO;
      return add(end(e.upper), neg(end(e.lower)), inside);
    }
    case "sum":
      if (!dependsOn(e.lower, x) && !dependsOn(e.upper, x)) return { ...e, body: d(e.body) };
  }
  throw new Undecided(`cannot differentiate this ${e.kind} with respect to ${x}`);
}

function partial(e: ExprOf<"apply">, index: number): Expr {
  return { ...e, orders: e.args.map((_, i) => (e.orders?.[i] ?? 0) + (i === index ? 1 : 0)) };
}

function valueAt(bar: ExprOf<"bar">, point: Expr): Expr {
  const taken = (e: Expr): Expr => (e.kind === "derivative" ? differentiate(taken(e.body), e.variable) : e);
  const value = replace(taken(bar.body), bar.variable, point);
  if (value.kind === "bar" && bar.body.kind === "antiderivative") throw new Undecided("an antiderivative has no value");
  return value;
}
