// The code for nodes that bind a variable: each becomes a call into analysis/ with a function of that variable.
import { infinitySign, sym } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { contains, dependsOn } from "../../expr/traverse.js";
import type { Pace } from "../analysis/limit.js";
import { featuresOf } from "./features.js";
import { landmarks } from "./landmarks.js";
import type { Scope, Slot } from "./scope.js";
import { nesting, wholeParts } from "./shape.js";

/** What makes the code for the parts of an expression. */
interface Generator {
  readonly tolerance: number;
  slot(e: Expr, scope: Scope): Slot;
  closure(body: Expr, variable: string, scope: Scope, hot: boolean): string;
}

export function analyticCall(e: Expr, scope: Scope, generator: Generator): string {
  if (!("variable" in e)) throw new Undecided(unsupported(e));
  const f = (): string =>
    (scope.parent ? "" : "run.body=") +
    generator.closure(e.body, e.variable, scope, e.kind === "integral" && nesting(e.body) === 0);
  const ball = (part: Expr): string => {
    if (infinitySign(part)) return `{value:${infinitySign(part) * Infinity},error:0}`;
    const { value, error } = generator.slot(part, scope);
    return `{value:${value},error:${error}}`;
  };
  const terrain = (): string => terrainCode(e, scope, generator);
  switch (e.kind) {
    case "integral":
      return `integrate(run,${f()},${ball(e.lower)},${ball(e.upper)},${terrain()},${generator.tolerance})`;
    case "sum": {
      const endless = infinitySign(e.lower) || infinitySign(e.upper);
      return `sumOver(run,${f()},${ball(e.lower)},${ball(e.upper)},${endless ? terrain() : "FLAT"})`;
    }
    case "product":
      return `productOver(run,${f()},${ball(e.lower)},${ball(e.upper)})`;
    case "extremum":
      return `extremumOf(run,${f()},${ball(e.lower)},${ball(e.upper)},${terrain()},${e.which === "max" ? 1 : -1})`;
    case "limit":
      return `limitOf(run,${f()},${ball(e.to)},${e.side ? (e.side === "left" ? -1 : 1) : 0},"${paceOf(e)}")`;
    case "derivative":
      return `derivativeAt(run,${f()},${ball(sym(e.variable))})`;
    case "bar":
      return `barOf(run,${f()},${ball(e.upper)}${e.lower ? `,${ball(e.lower)}` : ""})`;
    default:
      throw new Undecided(unsupported(e));
  }
}

function unsupported(e: Expr): string {
  if (e.kind === "apply") return `${e.name} has no definition, so it has no value`;
  if (e.kind === "antiderivative") return "an indefinite integral has no single value";
  if (e.kind === "matrix" || e.kind === "transpose") return "a matrix is not a number";
  return `this ${e.kind} cannot be evaluated as a number`;
}

export function paceOf({ body, variable }: ExprOf<"limit">): Pace {
  const counts = (node: Expr): boolean =>
    (node.kind === "sum" || node.kind === "product") &&
    [node.lower, node.upper].some((end) => dependsOn(end, variable));
  if (contains(body, counts)) return "counted";
  const uses = (parts: (node: Expr) => readonly Expr[]): boolean =>
    contains(body, (node) => parts(node).some((part) => dependsOn(part, variable)));
  // q^n must have a value for a negative q; but integers would fall in step with sin(pi x).
  const inExponent = uses((node) => (node.kind === "pow" ? [node.exponent] : []));
  const periodic = featuresOf(body).some(({ kind, of }) => kind === "phase" && dependsOn(of, variable));
  return uses(wholeParts) || (inExponent && !periodic) ? "whole" : "real";
}

function terrainCode(
  { kind, body, variable }: Extract<Expr, { variable: string }>,
  scope: Scope,
  generator: Generator,
): string {
  const { placed, hidden, frequencies } = landmarks(body, variable);
  const value = (part: Expr | undefined): string => (part ? generator.slot(part, scope).value : "NaN");
  const closure = (part: Expr | undefined): string =>
    part ? generator.closure(part, variable, scope, false) : "undefined";
  const marks = placed.map(
    ({ at, width, gaussian }) =>
      `{at:${value(at)},error:${at ? generator.slot(at, scope).error : 0},width:${value(width)},gaussian:${gaussian === true}}`,
  );
  const searches = (kind === "sum" ? [] : hidden).map(
    ({ zero, width }) => `{zero:${closure(zero)},width:${closure(width)}}`,
  );
  const frequency = frequencies.map((part) => `Math.abs(${value(part)})`).join("+") || "0";
  return `{marks:[${marks}],hidden:[${searches}],frequency:${frequency}}`;
}
