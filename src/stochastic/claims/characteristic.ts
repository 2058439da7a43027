// Characteristic functions. E[exp(zX)] is analytic in z, so its formula for real z near 0 goes on along the imaginary
// axis, as long as no root or logarithm in it crosses its branch cut.
import type { Context } from "../../context/context.js";
import { add, compare, ln, neg, sym, ZERO } from "../../expr/build.js";
import type { Claim, Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { isOperation } from "../../expr/operators.js";
import { children, contains, dependsOn, mapChildren, replace, rewrite } from "../../expr/traverse.js";
import { reach } from "../../parse/known.js";
import { involvesTypes, isLawless } from "../../parse/typed.js";
import { atZeroUnit, partsOf, UNIT } from "../algebra/complex.js";
import { exponentialIn } from "../algebra/linear.js";
import { isSmooth, termsOf } from "../algebra/terms.js";
import { RICCATI } from "../markov/affine.js";
import { lower } from "../operators/evaluate.js";
import { isOperator } from "../randomness.js";
import type { Scope } from "../scope.js";

const MAX_SIZE = 6_000;

const isUnit = (node: Expr, { types }: Context): boolean =>
  isOperation(node, "imaginary") || (node.kind === "sym" && types.get(node.name)?.imaginary === true);

/** A claim with the imaginary unit in it, and a mean of something that has a law. */
export function isCharacteristic({ lhs, rhs }: Claim, context: Context): boolean {
  if (context.brownians.size + context.dynamics.size + context.laws.size === 0) return false;
  const { all } = reach(compare(lhs, "=", rhs), context);
  return all.some((node) => isUnit(node, context)) && all.some((node) => isOperator(node) && !isLawless(node, context));
}

/** The claim and its context, with a plain symbol for the unit. */
export function withUnitAsSymbol(claim: Claim, context: Context): [Claim, Context] {
  const put = (e: Expr, bound: readonly string[] = []): Expr => {
    if (isUnit(e, context)) return e.kind === "sym" && bound.includes(e.name) ? e : sym(UNIT);
    return mapChildren(e, (child, variable) => put(child, variable ? [...bound, variable] : bound));
  };
  const definitions = [...context.definitions].map(
    ([name, own]) => [name, { ...own, body: put(own.body, own.params) }] as const,
  );
  const types = new Map([...context.types].filter(([, type]) => !type.imaginary));
  const assumptions = context.assumptions.filter((fact) => !dependsOn(put(fact), UNIT));
  if (assumptions.length < context.assumptions.length)
    throw new Undecided("an assumption with the imaginary unit is not used for a mean");
  return [
    { ...claim, lhs: put(claim.lhs), rhs: put(claim.rhs) },
    { ...context, types, definitions: new Map(definitions) },
  ];
}

/** The formula that holds near 0, if it can be continued. */
function continued(value: Expr, scope: Scope): Expr {
  const near = rewrite(value, (node) => {
    if (!dependsOn(node, UNIT)) return node;
    if (node.kind === "compare" && (node.op === "<" || node.op === ">")) return atZeroUnit(node);
    if (node.kind === "compare" && scope.holds(atZeroUnit({ ...node, op: "!=" }))) return atZeroUnit(node);
    if (node.kind !== "call" || node.name !== "abs") return node;
    const [of, at] = [node.args[0]!, atZeroUnit(node.args[0]!)];
    if (!scope.isPositive(at) && !scope.isPositive(neg(at))) throw new Undecided(NO_BRANCH);
    return scope.isPositive(at) ? of : neg(of);
  });
  const settled = rewrite(near, (node) => {
    const first =
      node.kind === "cases" ? node.conditions.findIndex((condition) => scope.holds(condition) !== false) : -1;
    return node.kind === "cases" && first >= 0 && scope.holds(node.conditions[first]!) ? node.values[first]! : node;
  });
  const mayCross = (node: Expr): boolean => {
    const isRoot = node.kind === "pow" && !(node.exponent.kind === "num" && node.exponent.d === 1n);
    const of = isRoot ? node.base : node.kind === "call" && node.name === "ln" ? node.args[0]! : ZERO;
    return dependsOn(of, UNIT) && !scope.isPositive(partsOf(of)[0]);
  };
  // Riccati's solution is written with a decaying exponential, and that form crosses no cut (Lord and Kahl, 2010).
  if (!scope.ledger.theorems.has(RICCATI) && contains(settled, mayCross)) throw new Undecided(NO_BRANCH);
  return settled;
}

function isEntire(e: Expr, z: string): boolean {
  if (!dependsOn(e, z) || e.kind === "sym") return true;
  if (e.kind === "pow")
    return e.exponent.kind === "num" && e.exponent.d === 1n && e.exponent.n >= 0n && isEntire(e.base, z);
  const isPlain = ["add", "mul", "derivative"].includes(e.kind) || (e.kind === "call" && e.name === "exp");
  return isPlain && children(e).every((child) => isEntire(child, z));
}

const NO_BRANCH = "the branch of a root or a logarithm in this characteristic function is not known";

export function withMeansTaken(e: Expr, scope: Scope): Expr {
  const isComplexMean = (node: Expr): boolean =>
    isOperator(node) && (dependsOn(node, UNIT) || involvesTypes([node], scope.context));
  if (!contains(e, isComplexMean)) return e;
  if (e.kind === "call" && e.name === "ln" && isOperator(e.args[0]!)) {
    const value = withMeansTaken(e.args[0]!, scope);
    const exponent = exponentialIn(value, new Set([UNIT]), scope);
    if (!exponent || !scope.isPositive(exponent.scale)) throw new Undecided(NO_BRANCH);
    scope.cite("taking the logarithm of a characteristic function on its continuous branch");
    return add(ln(exponent.scale), exponent.exponent);
  }
  if (e.kind === "bar" && dependsOn(e.upper, UNIT)) {
    const body = withMeansTaken(e.body, scope.binding(e.variable));
    if (e.lower || !isEntire(body, e.variable))
      throw new Undecided("a transform is taken at a complex point that may lie outside its strip");
    return body.kind === "derivative" ? { ...e, body } : replace(body, e.variable, e.upper);
  }
  if (!isOperator(e))
    return mapChildren(e, (child, bound) => withMeansTaken(child, bound ? scope.binding(bound) : scope));
  const isExponential =
    e.kind === "expect" &&
    !dependsOn({ ...e, of: ZERO }, UNIT) &&
    termsOf(e.of, new Set([UNIT]), scope).every(isSmooth);
  if (!isExponential)
    throw new Undecided("a complex mean is built in only for polynomials times exponentials of linear forms in i");
  if (involvesTypes([e], scope.context)) throw new Undecided("in a complex mean, every symbol but i must be real");
  scope.cite("the analytic continuation of a moment generating function");
  return continued(lower(e, scope), scope);
}

/** An expanded claim, as one on the real parts and one on the imaginary parts. */
export function inParts({ lhs, relation, rhs }: Claim, scope: Scope): Claim[] {
  const [left, right] = [lhs, rhs].map((side) => partsOf(withMeansTaken(side, scope)));
  const claims = [0, 1].map((k) => ({ lhs: left![k]!, relation, rhs: right![k]! }));
  let size = 0;
  if (claims.some((claim) => contains(compare(claim.lhs, "=", claim.rhs), () => ++size > MAX_SIZE)))
    throw new Undecided("the real and imaginary parts of this step are too long to test");
  if (relation === "=") return claims;
  if (!scope.isZero(left![1]) || !scope.isZero(right![1])) throw new Undecided("complex numbers have no order");
  return claims.slice(0, 1);
}
