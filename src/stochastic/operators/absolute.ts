// A mean is an absolutely convergent integral. Taken one variable at a time, or with a wave in it, it can have a value
// although it is none.
import { call, compare, isNum, ONE, pow, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { children, contains, mapChildren } from "../../expr/traverse.js";
import { type Variables, varies } from "../algebra/linear.js";
import { inside } from "../algebra/ranges.js";
import { hasWildPart, noMean } from "../laws/integrable.js";
import { ancestry, isParent, lawOf, parametersOf } from "../laws/variables.js";
import { dependsOnPath } from "../randomness.js";
import type { Scope } from "../scope.js";

const HEAVY_TAILED: ReadonlySet<string> = new Set(["cauchy", "student", "pareto"]);
const BOUNDED: ReadonlySet<string> = new Set(["sin", "cos", "Phi", "erf", "tanh", "arctan", "sign"]);

const isAlternating = (e: Expr): boolean => e.kind === "pow" && e.base.kind === "num" && e.base.n < 0n;

/** An expression that is at least a fixed share of |e|, with no waves. */
function majorant(e: Expr, variables: Variables): Expr {
  if (!varies(e, variables) || e.kind === "indicator" || (e.kind === "call" && BOUNDED.has(e.name))) return ONE;
  if (e.kind === "add" || e.kind === "mul") return mapChildren(e, (part) => majorant(part, variables));
  if (e.kind !== "pow") return e.kind === "call" && e.name === "exp" ? e : call("abs", e);
  if (e.base.kind === "num" && isAlternating(e)) return pow({ ...e.base, n: -e.base.n }, e.exponent);
  return e.exponent.kind === "num" && e.exponent.n > 0n ? pow(majorant(e.base, variables), e.exponent) : call("abs", e);
}

function mayConvergeConditionally(e: Expr, names: readonly string[], scope: Scope): boolean {
  const variables = new Set(names);
  const isWave = (node: Expr): boolean =>
    (isAlternating(node) || (node.kind === "call" && /^(sin|cos)$/.test(node.name))) && varies(node, variables);
  if (names.length < 2 && !contains(e, isWave)) return false;
  const isWild = (part: Expr): boolean => hasWildPart(part, variables);
  const hasHeavyTail = names.some((name) => HEAVY_TAILED.has(scope.context.laws.get(name)!.family));
  const isGrowing = (node: Expr): boolean =>
    isAlternating(node) && varies(node, variables) && !isNum(children(node)[0]!, -1);
  const isSteep = (param: Expr): boolean =>
    isWild(param) || contains(param, (node) => node.kind === "call" && varies(node, variables));
  const hasWildLaw =
    names.some((name) => isParent(name, names, scope)) && names.some((name) => parametersOf(name, scope).some(isSteep));
  return hasHeavyTail || hasWildLaw || isWild(e) || contains(e, isGrowing);
}

/** The mean of |e|, unless it is known to be finite, or the integral for the mean of `e` would itself show that it is not. */
export function doubtfulSize(e: Expr, mean: (e: Expr, scope: Scope) => Expr, scope: Scope): Expr[] {
  const names = ancestry(e, scope);
  if (dependsOnPath(e, scope.context) || !mayConvergeConditionally(e, names, scope)) return [];
  const aside = scope.aside();
  const supported = aside.given(...names.flatMap((name) => inside({ kind: "sym", name }, lawOf(name, aside), true)));
  if ((["<=", ">="] as const).some((op) => supported.holds(compare(e, op, ZERO)))) return [];
  const hasFiniteMean = (bound: Expr): boolean => {
    const own = scope.aside();
    const value = attempt(() => mean(bound, own));
    return value !== undefined && own.isDefined(value);
  };
  const bound = majorant(e, new Set(names));
  if (hasFiniteMean(bound) || hasFiniteMean(pow(e, 2))) return [];
  const size = attempt(() => mean(call("abs", e), scope));
  if (!size) throw noMean();
  return [size];
}
