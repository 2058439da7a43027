// The laws cancel terms, roots and logarithms freely, and so can give a value to an expectation that has none.

import { compare, exp, indicator, isNum, mul, ONE, pow, sqrt, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { mathFunction } from "../../expr/functions.js";
import { attempt } from "../../expr/limits.js";
import { contains, dependsOn, rewrite, substitute } from "../../expr/traverse.js";
import { requirements } from "../../kernel/domain.js";
import { distinct, isElementary } from "../../numeric/evaluate/shape.js";
import { guarded, negate } from "../algebra/conditions.js";
import { fromLinear, linearIn } from "../algebra/linear.js";
import { isPiecewise } from "../algebra/piecewise.js";
import { isSmooth, termsOf } from "../algebra/terms.js";
import { noMean, varyingPart } from "../laws/integrable.js";
import { ancestry, isParent, lawOf } from "../laws/variables.js";
import { isCoordinate } from "../paths/times.js";
import { dependsOnPath, isDriver, isRandom, outermost, replaceOutermost, variablesIn } from "../randomness.js";
import type { Scope } from "../scope.js";
import { doubtfulSize } from "./absolute.js";

/** An expectation by the laws alone. */
type Mean = (e: Expr, scope: Scope) => Expr;

/** What has a mean exactly if one term of an operand has; nothing, for a term that is not that simple. */
type Part = Expr | undefined;

/** What the random parts of `e` need of an outcome, in order to have a value on it. */
function needsOf(e: Expr, scope: Scope): Expr[] {
  const { context, ledger } = scope;
  const isDiscrete = (part: Expr): boolean =>
    !dependsOnPath(part, context) && variablesIn(part, context).every((name) => lawOf(name, scope.aside()).discrete);
  const isQuotient = (node: Expr): boolean => node.kind === "pow" && isNum(node.exponent, -1);
  // A pole of a continuous quantity has no probability, and a case may keep clear of any.
  const quotients = contains(e, isPiecewise) ? [] : outermost(e, (node) => "variable" in node || isQuotient(node));
  const poles = quotients.flatMap((node) =>
    node.kind === "pow" && isDiscrete(node.base) ? [compare(node.base, "!=", ZERO)] : [],
  );
  // Nor is a factor needed where a piecewise one beside it is 0.
  const exposed = replaceOutermost(e, (node) => (node.kind === "mul" && contains(node, isPiecewise) ? ONE : undefined));
  return distinct([...requirements(exposed, ledger.kernel), ...poles].filter((need) => isRandom(need, context)));
}

/** The factor in one declared variable of each term that is a product of it and of things independent of it. */
function ownFactors(e: Expr, name: string, scope: Scope): Part[] {
  const { context } = scope;
  return termsOf(e, new Set([name]), scope).map((term) => {
    const { slopes } = linearIn(term.exponent, new Set([name]), scope)!;
    const own = varyingPart({ ...term, linear: [], exponent: fromLinear({ constant: ZERO, slopes }) });
    const isAlone = variablesIn(own, context).length <= 1 && !dependsOnPath(own, context);
    const guards = term.guards.filter((guard) => !isRandom(guard, context));
    return isAlone ? guarded(guards, mul(own, pow(sym(name), term.linear.length))) : undefined;
  });
}

/** The size of each term that is a polynomial times an exponential in the drivers at the random time `name`. */
function stoppedSizes(e: Expr, name: string, scope: Scope): Part[] {
  const values = new Map<string, Expr>();
  const written = replaceOutermost(e, (node) => {
    if (!isDriver(node, scope.context) || node.args[0].kind !== "sym") return "variable" in node ? node : undefined;
    values.set(`${node.name} at ${node.args[0].name}`, node);
    return sym(`${node.name} at ${node.args[0].name}`);
  });
  if (dependsOnPath(written, scope.context) || contains(written, isPiecewise)) return [];
  const exponentials = rewrite(written, (node) =>
    node.kind === "call" && ["sinh", "cosh"].includes(node.name)
      ? mathFunction(node.name).definition!(...node.args)
      : node,
  );
  const drivers = new Set(values.keys());
  const terms = termsOf(exponentials, drivers, scope);
  // A single exponential cancels against nothing.
  if (terms.length === 1 && terms[0]!.linear.length === 0) return [];
  const typical = (factor: Expr): Expr =>
    mul([...linearIn(factor, drivers, scope)!.slopes.values()][0]!, sqrt(sym(name)));
  return terms.map((term) =>
    isSmooth(term)
      ? substitute(mul(term.constant, ...term.linear.map(typical), exp(term.exponent)), values)
      : undefined,
  );
}

/** The means of parts that `e` needs in order to have one. A single source of randomness is left to its own integral. */
function doubtfulMeans(e: Expr, value: Expr, mean: Mean, scope: Scope): Expr[] {
  const names = variablesIn(e, scope.context);
  if (names.length + Number(dependsOnPath(e, scope.context)) < 2) return [];
  // Where one law depends on another variable, two terms with no mean may differ by something that has one.
  const family = ancestry(e, scope);
  if (names.some((name) => isParent(name, family, scope))) return [];
  const isTime = (name: string): boolean => contains(e, (node) => isCoordinate(node, scope) && dependsOn(node, name));
  return names.flatMap((name) => {
    const parts = attempt(() => (isTime(name) ? stoppedSizes : ownFactors)(e, name, scope.aside())) ?? [];
    const doubts = parts.flatMap((part) => {
      const aside = scope.aside();
      const own = part && attempt(() => mean(part, aside));
      return !part || (own && aside.isDefined(own)) ? [] : [own];
    });
    if (doubts.length === 0) return [];
    if (doubts.length === 1 && doubts[0] && !parts.includes(undefined)) return [doubts[0]];
    // Several parts with no mean may still add up to something that has one.
    if (scope.aside().isDefined(value)) throw noMean();
    return [];
  });
}

/** What the laws give for the mean of `e`, made undefined where they have lost a reason why there is none. */
export function ifExists(e: Expr, value: Expr, mean: Mean, scope: Scope): Expr {
  const ofOutcomes = needsOf(e, scope).flatMap((need): Expr[] => {
    const aside = scope.aside();
    const risk = aside.holds(need) ? undefined : attempt(() => mean(indicator(negate(need)), aside));
    if (!risk || !isElementary(risk) || aside.isZero(risk)) return [];
    return [{ kind: "cases", conditions: [compare(risk, "<=", ZERO)], values: [ONE] }];
  });
  const doubts = [...ofOutcomes, ...doubtfulMeans(e, value, mean, scope)];
  if (doubts.length === 0) doubts.push(...doubtfulSize(e, mean, scope));
  // Literal nodes, since the constructors would fold the zero.
  return doubts.length === 0 ? value : { kind: "add", terms: [value, { kind: "mul", factors: [ZERO, ...doubts] }] };
}
