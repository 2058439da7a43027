// Whether an expression is about more than real numbers. The scalar checker must never see one that is.
import type { Context } from "../context/context.js";
import { expand } from "../context/expand.js";
import { declaredType } from "../context/types.js";
import type { Expr } from "../expr/expr.js";
import { attempt } from "../expr/limits.js";
import { isOperation } from "../expr/operators.js";
import { contains } from "../expr/traverse.js";
import { isRandom, reach, variablesOf } from "./known.js";
import { isBold } from "./names.js";
import { markOf } from "./notation.js";

/** Bold or under an arrow, with nothing to say that it is a number. */
export const looksLikeArray = (name: string, context: Context): boolean =>
  (isBold(name) || name.startsWith("\\ket")) &&
  !context.definitions.has(name) &&
  !context.brownians.has(name) &&
  !context.laws.has(name) &&
  markOf(context, "real", name) === undefined;

/** A moment of things of which no law is stated. */
export const isLawless = (node: Expr, context: Context): boolean =>
  (node.kind === "expect" || node.kind === "covariance") &&
  context.brownians.size + context.dynamics.size === 0 &&
  !isRandom(node, context) &&
  (variablesOf(node, context).length > 0 || contains(node, ({ kind }) => kind === "apply"));

export const hasImaginaryUnit = ({ types }: Context): boolean => [...types.values()].some((type) => type.imaginary);

/** The square root or the logarithm of a negative numeral. */
export function isImaginaryRoot(e: Expr): boolean {
  const isRoot = e.kind === "pow" && e.exponent.kind === "num" && e.exponent.d === 2n;
  const of = isRoot ? e.base : e.kind === "call" && e.name === "ln" ? e.args[0] : undefined;
  return of?.kind === "num" && of.n < 0n;
}

export function isTyped(e: Expr, context: Context): boolean {
  const { all, free } = reach(e, context);
  let writtenOut = false;
  for (const node of all) {
    if (node.kind === "operator" || isLawless(node, context)) return true;
    if (isImaginaryRoot(node) && hasImaginaryUnit(context)) return true;
    if (node.kind === "matrix" || node.kind === "transpose") writtenOut = true;
    if (node.kind !== "sym" && node.kind !== "apply") continue;
    if (node.kind === "sym" && !free.has(node.name)) continue;
    if (declaredType(context.types, node) || (looksLikeArray(node.name, context) && !context.functions.has(node.name)))
      return true;
  }
  if (!writtenOut || all.some(({ kind }) => kind === "path")) return false;
  // Written-out matrices that multiply out to a number are the scalar checker's.
  const expanded = attempt(() => expand(e, context));
  return !expanded || contains(expanded, ({ kind }) => kind === "matrix");
}

export function namesOf(e: Expr, context: Context): Set<string> {
  const { all, free } = reach(e, context);
  return new Set([...free, ...all.flatMap((node) => (node.kind === "apply" ? [node.name] : []))]);
}

/** The assumptions that share a name with `parts`, directly or through one another. */
export function assumptionsOn(parts: readonly Expr[], context: Context): Expr[] {
  const names = new Set(parts.flatMap((part) => [...namesOf(part, context)]));
  const mentioned = context.assumptions.map((fact) => [...namesOf(fact, context)]);
  const taken = new Set<number>();
  for (let before = -1; taken.size > before; ) {
    before = taken.size;
    mentioned.forEach((own, i) => {
      if (taken.has(i) || !own.some((name) => names.has(name))) return;
      taken.add(i);
      for (const name of own) names.add(name);
    });
  }
  return context.assumptions.filter((_, i) => taken.has(i));
}

const scalarParts = new WeakMap<Context, Context>();

/** The context without its assumptions on typed things. */
export function scalarPart(context: Context): Context {
  let part = scalarParts.get(context);
  if (!part) {
    const assumptions = context.assumptions.filter((fact) => !isTyped(fact, context));
    part = assumptions.length === context.assumptions.length ? context : { ...context, assumptions };
    scalarParts.set(context, part);
  }
  return part;
}

/** Whether one of `parts` is typed, or an assumption that bears on them is. */
export const involvesTypes = (parts: readonly Expr[], context: Context): boolean =>
  parts.some((part) => isTyped(part, context)) ||
  (scalarPart(context) !== context && assumptionsOn(parts, context).some((fact) => isTyped(fact, context)));

/** Whether some part of `e` is a vector or a matrix, by declaration or on the face of it. */
export const holdsArray = (e: Expr, context: Context): boolean =>
  reach(e, context).all.some(
    (node) =>
      node.kind === "matrix" ||
      node.kind === "transpose" ||
      isOperation(node, "gradient", "curl", "hessian", "adjoint", "identity", "ones", "diag", "kronecker") ||
      declaredType(context.types, node)?.shape !== undefined ||
      ((node.kind === "sym" || node.kind === "apply") && looksLikeArray(node.name, context)),
  );

export const holdsComplex = (e: Expr, context: Context): boolean =>
  reach(e, context).all.some((node) => {
    const type = declaredType(context.types, node);
    return type?.complex || type?.imaginary || isOperation(node, "imaginary");
  });
