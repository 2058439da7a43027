// An undeclared i or j may be the imaginary unit.
import type { Context } from "../context/context.js";
import type { Expr } from "../expr/expr.js";
import { contains, dependsOn, freeSymbols } from "../expr/traverse.js";
import { isAssumed, isDeclared, reach } from "../parse/known.js";
import type { ClaimTask } from "../parse/step.js";
import { hasImaginaryUnit, isImaginaryRoot } from "../parse/typed.js";

export interface ImaginaryReading {
  readonly context: Context;
  /** It stands in an exponential or beside complex things, so this reading comes first. */
  readonly likely: boolean;
}

/** Whether a symbol counts something: it is a limit of a sum, an index, or under a factorial. */
function counts(name: string, e: Expr): boolean {
  if ([...freeSymbols(e)].some((other) => other.includes(`_${name}`) || other.includes(`_{${name}`))) return true;
  return contains(e, (node) => {
    if (node.kind === "sum" || node.kind === "product")
      return dependsOn(node.lower, name) || dependsOn(node.upper, name);
    const isCounting =
      node.kind === "call" ? /^(factorial|binomial)$/.test(node.name) : node.kind === "apply" && node.subscript;
    return isCounting === true && dependsOn(node, name);
  });
}

export function imaginaryReading({ lhs, rhs, context }: ClaimTask): ImaginaryReading | undefined {
  const sides = [lhs, rhs].flatMap(({ readings }) => readings[0]?.expr ?? []);
  if (context.definitions.size === 0 && !sides.some((side) => dependsOn(side, "i") || dependsOn(side, "j")))
    return undefined;
  const both: Expr = { kind: "add", terms: sides };
  const { all, free } = reach(both, context);
  const isIndex = (name: string): boolean =>
    counts(name, both) ||
    all.some((node) => node.kind === "operator" && node.name === "entry" && dependsOn(node, name));
  const unit = ["i", "j"].find(
    (name) =>
      free.has(name) &&
      !isAssumed(context, name) &&
      !isDeclared(context, name) &&
      !context.types.has(name) &&
      !isIndex(name),
  );
  if (!unit || hasImaginaryUnit(context)) return undefined;
  const showsIt = (node: Expr): boolean =>
    (node.kind === "call" && /^(exp|abs)$/.test(node.name) && dependsOn(node, unit)) ||
    (node.kind === "mul" &&
      node.factors.some((factor) => dependsOn(factor, unit)) &&
      contains(
        node,
        (part) => part.kind === "num" || part.kind === "call" || (part.kind === "sym" && part.name === "\\omega"),
      )) ||
    node.kind === "operator" ||
    isImaginaryRoot(node);
  return {
    context: { ...context, types: new Map(context.types).set(unit, { imaginary: true, inferred: true }) },
    likely: all.some(showsIt),
  };
}
