// Derivatives do not see a jump, but an antiderivative must not have one.
import { add, sub, sym } from "../../expr/build.js";
import type { Expr, Problem } from "../../expr/expr.js";
import { contains, nodes, replace } from "../../expr/traverse.js";
import { featuresOf } from "../evaluate/features.js";
import { distinct } from "../evaluate/shape.js";
import { solve } from "../evaluate/solve.js";
import { termsOf } from "../search/judge.js";

const isIndefinite = (e: Expr): boolean => contains(e, ({ kind }) => kind === "antiderivative");
const mayJump = (e: Expr): boolean =>
  e.kind === "cases" || e.kind === "indicator" || (e.kind === "call" && /^(sign|floor|ceil)$/.test(e.name));

/** Any whole number. */
const WHOLE = sym("m_{\\langle\\rangle}");

/** For each place where the written-out terms of an equation in antiderivatives switch, that they meet there. */
export function continuityProblems({ lhs, rhs, facts }: Problem): Problem[] {
  const [variable] = [lhs, rhs].flatMap((side) =>
    nodes(side).flatMap((node) => (node.kind === "antiderivative" ? [node.variable] : [])),
  );
  if (variable === undefined) return [];
  const [left, right] = [lhs, rhs].map((side) => add(...termsOf(side).filter((term) => !isIndefinite(term))));
  const body = sub(left!, right!);
  if (!contains(body, mayJump)) return [];
  const places = featuresOf(body).flatMap(({ kind, of }) => (kind === "kink" ? (solve(of, variable) ?? []) : []));
  const steps = nodes(body).flatMap((node) =>
    node.kind === "call" && /^(floor|ceil)$/.test(node.name) ? (solve(node.args[0]!, variable, WHOLE) ?? []) : [],
  );
  return distinct([...places, ...steps]).map((to) => ({
    lhs: { kind: "limit", variable, body, to, side: "left" },
    relation: "=",
    rhs: { kind: "limit", variable, body, to, side: "right" },
    // The place counts only if it lies in the assumed range.
    facts: [...facts.map((fact) => replace(fact, variable, to)), { kind: "integer", of: WHOLE }],
  }));
}
