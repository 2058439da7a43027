// Removes derivatives, indefinite integrals and infinite operands, which have no direct numerical value.

import { call, exp, infinitySign, isNum, ln, mul, num, sym } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { attempt, Undecided } from "../../expr/limits.js";
import { children, contains, dependsOn, freshName, mapChildren, nodes, replace, rewrite } from "../../expr/traverse.js";
import { nesting } from "../evaluate/shape.js";
import { zeroTimes } from "./cancel.js";
import { withDifferenceQuotients } from "./kinks.js";
import { asZeta, inLogarithms } from "./large-values.js";

export class Calculus {
  /** The variables in which something was differentiated. At a kink in one of them, the result means nothing. */
  readonly differentiated = new Set<string>();
  /** A rule was applied that can make a value undefined or divergent when the original is not. */
  fragile = false;

  lower(e: Expr): Expr {
    return rewrite(withDifferenceQuotients(e), (node) => {
      if (node.kind === "derivative") return this.derivative(node.body, node.variable);
      if (node.kind === "bar") return evaluationBar(node);
      if (node.kind === "limit") return inLogarithms(node);
      if (node.kind === "sum") return asZeta(node);
      if (node.kind === "call" || node.kind === "pow") return limitAtInfinity(node);
      if (node.kind !== "product" || !(infinitySign(node.lower) || infinitySign(node.upper))) return node;
      this.fragile = true;
      return exp({ ...node, kind: "sum", body: ln(node.body) });
    });
  }

  /** By rule where that is valid; otherwise the node stays, and is evaluated by differences. */
  private derivative(body: Expr, variable: string): Expr {
    this.differentiated.add(variable);
    const formal = hasMovingJump(body, variable) ? undefined : attempt(() => differentiate(body, variable));
    if (formal && nesting(body) > 0) this.fragile = true;
    return formal ?? { kind: "derivative", variable, body };
  }

  /** Sides with indefinite integrals agree up to a constant exactly when their derivatives agree. */
  withoutAntiderivatives(sides: readonly Expr[]): { sides: Expr[]; variable?: string } {
    const variables = new Set(sides.flatMap(antiderivatives).map(({ variable }) => variable));
    const [variable, ...others] = variables;
    if (variable === undefined) return { sides: [...sides] };
    if (others.length > 0) {
      throw new Undecided(`nothing says how the variables of integration ${[...variables].join(" and ")} are related`);
    }
    return { sides: sides.map((side) => this.slopeOf(side, variable)), variable };
  }

  private slopeOf(side: Expr, x: string): Expr {
    if (antiderivatives(side).length === 0) {
      // The side must still be defined: ln x is no antiderivative of 1/x where x is negative.
      return { kind: "add", terms: [this.derivative(side, x), zeroTimes(call("arctan", side))] };
    }
    if (side.kind === "antiderivative" && antiderivatives(side.body).length === 0) return side.body;
    if (side.kind === "add") return { kind: "add", terms: side.terms.map((term) => this.slopeOf(term, x)) };
    if (side.kind === "mul" && side.factors.filter((factor) => dependsOn(factor, x)).length === 1) {
      return {
        ...side,
        factors: side.factors.map((factor) => (dependsOn(factor, x) ? this.slopeOf(factor, x) : factor)),
      };
    }
    if (side.kind === "sum" && side.variable !== x) return { ...side, body: this.slopeOf(side.body, x) };
    if (side.kind === "bar" && side.body.kind === "antiderivative" && side.body.variable === side.variable) {
      return mul(replace(side.body.body, side.variable, side.upper), this.derivative(side.upper, x));
    }
    throw new Undecided("the value depends on the constant of an indefinite integral; write it with limits");
  }
}

/** The indefinite integrals, each with the variable in which its constant is constant. */
function antiderivatives(e: Expr): { variable: string }[] {
  if (e.kind === "antiderivative") return [e, ...antiderivatives(e.body)];
  if (e.kind === "bar" && e.body.kind === "antiderivative" && e.body.variable === e.variable) {
    return nodes(e.upper).flatMap((node) => (node.kind === "sym" ? [{ variable: node.name }] : []));
  }
  return children(e).flatMap(antiderivatives);
}

function evaluationBar(bar: ExprOf<"bar">): Expr {
  const { body, variable, lower, upper } = bar;
  if (lower && body.kind === "antiderivative" && body.variable === variable) {
    return { kind: "integral", variable, body: body.body, lower, upper };
  }
  const plain = !lower && !infinitySign(upper) && !contains(body, ({ kind }) => kind.endsWith("derivative"));
  return plain ? replace(body, variable, upper) : bar;
}

/** Phi(infinity) and exp(-infinity) mean limits. */
function limitAtInfinity(e: Expr): Expr {
  if (children(e).filter(infinitySign).length !== 1) return e;
  const variable = freshName("t", e);
  const body = mapChildren(e, (child) => (infinitySign(child) ? mul(num(infinitySign(child)), sym(variable)) : child));
  return { kind: "limit", variable, body, to: { kind: "const", name: "infinity" } };
}

/** Whether a jump inside an integral moves with `x`. Differentiating under the sign would lose its contribution. */
function hasMovingJump(e: Expr, x: string): boolean {
  const jumps = (node: Expr, y: string): boolean => {
    const switches = node.kind === "cases" ? node.conditions : isJump(node) ? [node] : polesInStep(node);
    return switches.some((part) => dependsOn(part, x) && dependsOn(part, y));
  };
  return contains(
    e,
    (node) =>
      (node.kind === "derivative" && dependsOn(node, x)) ||
      (node.kind === "integral" && dependsOn(node, x) && contains(node.body, (inner) => jumps(inner, node.variable))),
  );
}

const isJump = (e: Expr): boolean =>
  e.kind === "indicator" || (e.kind === "call" && ["sign", "floor", "ceil"].includes(e.name));

/** The denominators in a bounded function such as arctan, which jumps where one of them changes sign. */
function polesInStep(e: Expr): Expr[] {
  if (e.kind !== "call" || !/^(arctan|tanh)$/.test(e.name)) return [];
  return nodes(e).flatMap((node) =>
    node.kind === "pow" && isNum(node.exponent, -1) && node.base.kind === "add" ? [node.base] : [],
  );
}
