// The instances of an arbitrary function grow slowly, so they cannot test a claim that rests on how it grows.
import { add, infinitySign, num } from "../../expr/build.js";
import type { Claim, Expr } from "../../expr/expr.js";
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

function looksFar(e: Expr): boolean {
  if (e.kind !== "limit") return false;
  const near = infinitySign(e.to) ? num(infinitySign(e.to) * FAR) : add(e.to, num(e.side === "left" ? -1 : 1, FAR));
  return argumentsIn(e.body).some((arg) => {
    const { value, error } = genericValue(replace(arg, e.variable, near));
    return dependsOn(arg, e.variable) && !(Math.abs(value) + error < 20);
  });
}

/** Where both sides look that far, the claim is about the functions for which their limits exist. */
export function restsOnGrowth({ lhs, rhs }: Claim): boolean {
  const isEndless = (e: Expr): boolean =>
    looksFar(e) || ("variable" in e && children(e).some(infinitySign) && contains(e, ({ kind }) => kind === "apply"));
  return (
    (contains(lhs, looksFar) && !contains(rhs, isEndless)) || (contains(rhs, looksFar) && !contains(lhs, isEndless))
  );
}
