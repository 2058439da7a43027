// The laws need a time to be positive, or a probability to be below 1. Where the assumptions allow the end too, the
// claim is made there as well, with the law that is left.
import type { Context } from "../../context/context.js";
import { expand } from "../../context/expand.js";
import { compare, exp, isNum, ONE, sub, ZERO } from "../../expr/build.js";
import type { Claim, Expr } from "../../expr/expr.js";
import { contains } from "../../expr/traverse.js";
import { closure } from "../../kernel/conditions.js";
import { isPiecewise } from "../algebra/piecewise.js";
import { Ledger } from "../ledger.js";
import { isPlain } from "../randomness.js";
import { Scope } from "../scope.js";

/** By family: each parameter that leaves one sure value when it vanishes, and that value. */
const POINT_MASSES: Readonly<Record<string, (a: Expr, b: Expr) => [vanishing: Expr, value: Expr][]>> = {
  normal: (mean, variance) => [[variance, mean]],
  lognormal: (mean, variance) => [[variance, exp(mean)]],
  uniform: (a, b) => [[sub(b, a), a]],
  bernoulli: (p) => [
    [p, ZERO],
    [sub(ONE, p), ONE],
  ],
  binomial: (n, p) => [
    [p, ZERO],
    [sub(ONE, p), n],
  ],
  poisson: (rate) => [[rate, ZERO]],
  geometric: (p) => [[sub(ONE, p), ONE]],
  negativebinomial: (r, p) => [[sub(ONE, p), r]],
};

/** An equation between means of continuous functions holds at an end by continuity. A density has no value there. */
function mayDifferAtEnds({ lhs, relation, rhs }: Claim, context: Context): boolean {
  const has = (test: (node: Expr) => boolean): boolean => contains(lhs, test) || contains(rhs, test);
  if (
    has(
      (node) =>
        ["within", "differential", "derivative"].includes(node.kind) ||
        (node.kind === "apply" && context.densities.has(node.name)),
    )
  )
    return false;
  if (relation === "<=" || relation === ">=" || relation === "=") {
    return has(
      (node) =>
        (isPiecewise(node) && node.kind !== "call") ||
        (node.kind === "call" && ["sign", "floor", "ceil"].includes(node.name)),
    );
  }
  return true;
}

/** That a variance σ²t is positive, as the same of σ and of t. */
function inFactors(fact: Expr): Expr[] {
  if (fact.kind !== "compare" || fact.op !== ">" || !isNum(fact.right, 0)) return [fact];
  const { left } = fact;
  const parts =
    left.kind === "mul" ? left.factors : left.kind === "pow" && isNum(left.exponent, 2) ? [left.base] : undefined;
  return parts?.flatMap((part) => inFactors({ ...fact, left: part })) ?? [fact];
}

/** The equations that the `stated` facts allow, and that lowering has `implied` not to hold. */
export function excludedEnds(
  claim: Claim,
  stated: readonly Expr[],
  implied: readonly Expr[],
  context: Context,
): Expr[] {
  if (implied.length === 0 || !mayDifferAtEnds(claim, context)) return [];
  const declared = new Scope(context, new Ledger(stated));
  return implied.flatMap(inFactors).flatMap((fact) => {
    if (fact.kind !== "compare" || !["<", ">", "!="].includes(fact.op) || !isPlain(fact, context)) return [];
    const end = compare(fact.left, "=", fact.right);
    const isAllowed = fact.op === "!=" || declared.holds(closure(fact)) === true;
    return isAllowed && declared.holds(end) === undefined ? [end] : [];
  });
}

/** The context at one end. A variable that is sure there gets its value in place of its law. */
export function atEnd(context: Context, end: Expr, stated: readonly Expr[]): Context {
  const scope = new Scope(context, new Ledger([...stated, end]));
  const laws = new Map(context.laws);
  for (const [name, law] of context.laws) {
    const [a, b] = law.params.map((param) => expand(param, context));
    const [, value] = POINT_MASSES[law.family]?.(a!, b!).find(([vanishing]) => scope.isZero(vanishing)) ?? [];
    if (value) laws.set(name, { ...law, family: "point", params: [value] });
  }
  return { ...context, laws, assumptions: [...context.assumptions, end] };
}
