// The instances of an arbitrary function grow slowly, so they cannot test a claim that rests on how it grows.
import { add, infinitySign, num } from "../../expr/build.js";
import type { Claim, Expr, ExprOf } from "../../expr/expr.js";
import { children, contains, dependsOn, replace } from "../../expr/traverse.js";
import { genericValue } from "./generic.js";

export const GROWTH = "it rests on how an arbitrary function or sequence behaves at infinity, which is not stated";

const FAR = 1e12;

/** The arguments of the arbitrary functions in `e`, with the variable of a sum or an integral at each of its ends. */
function argumentsIn(e: Expr): Expr[] {
  const inner = children(e).flatMap(argumentsIn);
  if (e.kind === "apply") return [...e.args, ...inner];
  if (e.kind !== "sum" && e.kind !== "product" && e.kind !== "integral") return inner;
  return inner.flatMap((arg) =>
    [e.lower, e.upper].flatMap((end) => (infinitySign(end) ? [] : [replace(arg, e.variable, end)])),
  );
}

/** Whether `part` of the body of a limit is not seen to stay bounded on the way to it. */
export function growsWithoutBound(part: Expr, { variable, to, side }: ExprOf<"limit">): boolean {
  if (!dependsOn(part, variable)) return false;
  const near = infinitySign(to) ? num(infinitySign(to) * FAR) : add(to, num(side === "left" ? -1 : 1, FAR));
  const { value, error } = genericValue(replace(part, variable, near));
  return !(Math.abs(value) + error < 20);
}

const looksFar = (e: Expr): boolean =>
  e.kind === "limit" && argumentsIn(e.body).some((arg) => growsWithoutBound(arg, e));

/** Where both sides look that far, the claim is about the functions for which their limits exist. */
export function restsOnGrowth({ lhs, rhs }: Claim): boolean {
  const isEndless = (e: Expr): boolean =>
    looksFar(e) || ("variable" in e && children(e).some(infinitySign) && contains(e, ({ kind }) => kind === "apply"));
  return (
    (contains(lhs, looksFar) && !contains(rhs, isEndless)) || (contains(rhs, looksFar) && !contains(lhs, isEndless))
  );
}
