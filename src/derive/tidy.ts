// Makes what the kernel and the laws wrote fit to read.
import { add, mul, pow, sym } from "../expr/build.js";
import type { Expr } from "../expr/expr.js";
import { dependsOn, mapChildren, nodes, replace } from "../expr/traverse.js";

const LETTERS = ["u", "v", "y", "z", "s", "p", "q"];
const isInternal = (name: string): boolean => /^[ #]|\\langle|[<>#]/.test(name);

/** Folds numerals, drops neutral elements, and gives internal bound variables plain letters. */
export function tidied(e: Expr): Expr {
  const inner = mapChildren(e, tidied);
  if (inner.kind === "add") return add(...inner.terms);
  if (inner.kind === "mul") return mul(...inner.factors);
  if (inner.kind === "pow") return pow(inner.base, inner.exponent);
  if (!("variable" in inner) || !isInternal(inner.variable)) return inner;
  const bound = nodes(inner).flatMap((node) => ("variable" in node ? [node.variable] : []));
  const variable = LETTERS.find((letter) => !dependsOn(inner, letter) && !bound.includes(letter));
  return variable ? { ...inner, variable, body: replace(inner.body, inner.variable, sym(variable)) } : inner;
}
