import type { Notice } from "../../document/document.js";
import type { Expr } from "../../expr/expr.js";
import { freeSymbols, nodes } from "../../expr/traverse.js";
import type { ReadChain } from "../../parse/display/read.js";
import { isDeclared, reach } from "../../parse/known.js";
import { expressionOf, type Steps } from "../read/steps.js";

const BINDERS: Partial<Record<Expr["kind"], string>> = {
  integral: "integral",
  sum: "sum",
  product: "product",
  limit: "limit",
};

/** A Laplace, Fourier, Mellin or z-transform binds the variable of its argument. */
const TRANSFORM = /\\math(?:cal|scr)\s*\{?[LFMZ]\b/;

/** Finds a variable that one side of a step binds, and the next side leaves free. */
export function freedVariables({ links, context }: ReadChain, steps: Steps): Notice[] {
  return links.flatMap(({ work, rhs, relation }) => {
    if (work.kind !== "claim" || relation !== "=" || work.task.lhs.doubt || work.task.rhs.doubt) return [];
    const [left, right] = [expressionOf(work.task.lhs), expressionOf(work.task.rhs)];
    const { free } = reach(left, context);
    const isOpen =
      TRANSFORM.test(work.task.rhs.latex) ||
      nodes(right).some(({ kind }) => kind === "antiderivative" || kind === "derivative");
    const binder = nodes(left).find(
      (node) =>
        node.kind in BINDERS &&
        "variable" in node &&
        !free.has(node.variable) &&
        freeSymbols(right).has(node.variable) &&
        !isDeclared(context, node.variable),
    );
    if (!binder || !("variable" in binder) || isOpen || right.kind === "sym") return [];
    const message = `${binder.variable} is bound by the ${BINDERS[binder.kind]} on the left, but is free on the right`;
    return [{ span: steps.span(rhs.excerpt), rule: "free-variable", message }];
  });
}
