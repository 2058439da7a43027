// Sums and integrals of jointly normal things are jointly normal, so their means and covariances settle their law.
import { add, exp, mul, sub, sym } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { attempt, Undecided } from "../../expr/limits.js";
import { serialize } from "../../expr/serialize.js";
import { substitute } from "../../expr/traverse.js";
import { linearIn } from "../algebra/linear.js";
import type { Mean } from "../markov/mean.js";
import { monomialsOf } from "../markov/monomials.js";
import { isWiener } from "../paths/integrals.js";
import {
  dependsOnPath,
  isCopy,
  isDriver,
  isRandom,
  outermost,
  replaceOutermost,
  sampleName,
  variablesIn,
} from "../randomness.js";
import type { Scope } from "../scope.js";
import { gaussianMean, gaussianOf } from "./gaussian.js";
import { parametersOf } from "./variables.js";

/** The family of a declared variable or a member of a sequence, if its parameters are not random. */
function familyOf(node: Expr, scope: Scope): string | undefined {
  const { context } = scope;
  const name = node.kind === "sym" ? node.name : isCopy(node, context) ? sampleName(node.name, context) : undefined;
  const law = name === undefined ? undefined : context.laws.get(name);
  return law && !parametersOf(name!, scope).some((param) => isRandom(param, context)) ? law.family : undefined;
}

function isNormalAtom(node: Expr, scope: Scope): boolean {
  const { context } = scope;
  if (isDriver(node, context)) return !isRandom(node.args[0], context);
  if (isWiener(node, scope)) return !isRandom(add(node.body, node.lower, node.upper), context);
  if (node.kind !== "sum" && node.kind !== "integral") return familyOf(node, scope) === "normal";
  const isFixed = !isRandom(add(node.lower, node.upper), context);
  return isFixed && isRandom(node.body, context) && isGaussian(node.body, scope.binding(node.variable));
}

/** Whether a normalised expression is a linear form in jointly normal things. */
export function isGaussian(e: Expr, scope: Scope): boolean {
  const names = new Set<string>();
  const atom = (): Expr => sym([...names.add(scope.ledger.fresh("z"))].at(-1)!);
  const written = replaceOutermost(e, (node) => {
    if (isNormalAtom(node, scope)) return atom();
    if (familyOf(node, scope) === "lognormal") return exp(atom());
    return "variable" in node || node.kind === "apply" ? node : undefined;
  });
  return !isRandom(written, scope.context) && linearIn(written, names, scope) !== undefined;
}

export function meanByCovariances(e: Expr, mean: Mean, scope: Scope): Expr {
  const { context } = scope;
  const atoms = new Map<string, { name: string; node: Expr }>();
  const written = replaceOutermost(e, (node) => {
    if (node.kind === "sym" || !isNormalAtom(node, scope)) return "variable" in node ? node : undefined;
    if (!atoms.has(serialize(node))) atoms.set(serialize(node), { name: scope.ledger.fresh("z"), node });
    return sym(atoms.get(serialize(node))!.name);
  });
  const nodes = new Map([...atoms.values()].map(({ name, node }) => [name, node]));
  const isLeft = dependsOnPath(written, context) || outermost(written, (node) => isCopy(node, context)).length > 0;
  const hasVariable = [...nodes.values()].some((node) => variablesIn(node, context).length > 0);
  const isPolynomial = attempt(() =>
    [...monomialsOf(written, new Set(nodes.keys()), scope).values()].every(
      ({ monomial }) => monomial.slopes.size === 0,
    ),
  );
  if (isLeft || hasVariable || isPolynomial)
    throw new Undecided("these random quantities are not known to be jointly normal");
  scope.cite("that sums and integrals of jointly normal variables are normal");
  const means = new Map([...nodes].map(([name, node]) => [name, mean(node, scope)]));
  const known = new Map<string, Expr>();
  const gaussian = gaussianOf(new Set(nodes.keys()), (a, b) => {
    const key = [a, b].sort().join();
    if (!known.has(key))
      known.set(key, sub(mean(mul(nodes.get(a)!, nodes.get(b)!), scope), mul(means.get(a)!, means.get(b)!)));
    return known.get(key)!;
  });
  const centred = new Map([...means].map(([name, value]) => [name, add(sym(name), value)]));
  return gaussianMean(substitute(written, centred), gaussian, scope);
}
