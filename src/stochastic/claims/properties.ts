// What the directives `measure` and `brownian` claim.
import type { Context } from "../../context/context.js";
import { expand } from "../../context/expand.js";
import { apply, compare, ONE, sym, ZERO } from "../../expr/build.js";
import type { Claim, Expr } from "../../expr/expr.js";
import { attempt, Undecided } from "../../expr/limits.js";
import { freshName } from "../../expr/traverse.js";
import type { Property } from "../../parse/step.js";
import { dot, linearIn } from "../algebra/linear.js";
import { lower } from "../operators/evaluate.js";
import { densityFor, girsanov, measureNamed, shifted } from "../operators/measures.js";
import { ito } from "../paths/ito.js";
import { normalise } from "../paths/normalise.js";
import { isCoordinate } from "../paths/times.js";
import { dependsOnPath, replaceOutermost, variablesIn } from "../randomness.js";
import type { Scope } from "../scope.js";
import { type Lowered, lowerAll, setUp } from "./lower.js";

const equation = (lhs: Expr, rhs: Expr): Claim => ({ lhs, relation: "=", rhs });

function densityClaims(name: string, { context }: Scope): Claim[] {
  const { base, density } = context.measures.get(name) ?? {};
  if (!density) return [];
  const z = expand(density, context);
  return [{ lhs: z, relation: ">=", rhs: ZERO }, equation({ kind: "expect", measure: base, of: z }, ONE)];
}

/** Lévy's theorem: no drift, and the right quadratic variations. */
function byLevy(processes: readonly Expr[], t: string, scope: Scope): Claim[] {
  const changes = processes.map((process) => ito(normalise(process, scope), t, scope));
  if (changes.some(({ jumps }) => jumps.size > 0))
    throw new Undecided("a process with jumps is not compared with a Brownian motion");
  scope.cite("Lévy's characterisation of Brownian motion", "Itô's rule");
  return changes.flatMap((a, i) => [
    equation(a.drift, ZERO),
    ...changes.slice(i).map((b, j) => equation(dot(a.noise, b.noise), j === 0 ? ONE : ZERO)),
  ]);
}

function isGaussian(process: Expr, scope: Scope): boolean {
  const names = new Set<string>();
  const written = replaceOutermost(normalise(process, scope), (node) => {
    if (!isCoordinate(node, scope) || node.kind === "extremum") return undefined;
    const name = scope.ledger.fresh("w");
    names.add(name);
    return sym(name);
  });
  return !dependsOnPath(written, scope.context) && linearIn(written, names, scope) !== undefined;
}

/** A Gaussian process is settled by its means and covariances. This covers changes of time. */
function byCovariance(at: (time: Expr) => Expr[], s: Expr, t: Expr, scope: Scope): Claim[] {
  if (!at(t).every((process) => isGaussian(process, scope))) {
    throw new Undecided("the process is neither Gaussian nor an Itô process");
  }
  scope.imply(compare(s, ">", ZERO));
  scope.imply(compare(s, "<", t));
  scope.cite("the characterisation of Brownian motion by its covariance");
  return at(s).flatMap((left, i) => [
    equation({ kind: "expect", of: left }, ZERO),
    ...at(t).map((right, j) => equation({ kind: "covariance", left, right }, i === j ? s : ZERO)),
  ]);
}

function brownianClaims(names: readonly string[], measure: string, declared: Context, scope: Scope): Claim[] {
  const { context } = scope;
  const written = (time: Expr): Expr[] => names.map((name) => lower(expand(apply(name, time), context), scope));
  const sample: Expr = { kind: "and", terms: written(ONE) };
  const density = densityFor(measureNamed(measure, context), sample, scope, lower);
  const change = dependsOnPath(density, context) ? girsanov(density, scope) : undefined;
  if (variablesIn(sample, context).length > 0 || (!change && dependsOnPath(density, context))) {
    throw new Undecided("a Brownian motion is recognised only under a measure that adds a drift that is not random");
  }
  if (change) scope.cite("Girsanov's theorem", "change of measure");
  const at = (time: Expr): Expr[] =>
    written(time).map((process) => (change ? shifted(process, change, scope) : process));
  const taken = [sample, ...(change?.drifts.values() ?? [])];
  const [s, t] = ["s", "t"].map((name) => freshName(name, ...taken)) as [string, string];
  scope.imply(compare(sym(t), ">", ZERO));
  // A dynamics says nothing of the start, so there the claim is about the increments.
  const starts = at(ZERO).flatMap((start, i) => (declared.dynamics.has(names[i]!) ? [] : [equation(start, ZERO)]));
  const levy = attempt(() => byLevy(at(sym(t)), t, scope));
  return levy ? [...levy, ...starts] : byCovariance(at, sym(s), sym(t), scope);
}

export function lowerProperty(property: Property, declared: Context): Lowered {
  const setup = setUp(declared);
  const { scope } = setup;
  if (property.kind === "measure") return lowerAll(densityClaims(property.name, scope), setup);
  if (property.kind === "poisson" || (property.kind === "brownian" && property.correlation))
    throw new Undecided("this is not checked under another measure");
  if (property.kind === "brownian")
    return lowerAll(brownianClaims(property.names, property.measure, declared, scope), setup);
  return lowerAll([], setup);
}
