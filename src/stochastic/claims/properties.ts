// What the directives `measure` and `brownian` claim.
import type { Context } from "../../context/context.js";
import { expand } from "../../context/expand.js";
import { add, apply, compare, div, mul, ONE, sym, ZERO } from "../../expr/build.js";
import type { Claim, Expr } from "../../expr/expr.js";
import { attempt, Undecided } from "../../expr/limits.js";
import { freshName, replace } from "../../expr/traverse.js";
import { distinct } from "../../numeric/evaluate/shape.js";
import type { Property } from "../../parse/step.js";
import { dot, linearIn, type Slopes } from "../algebra/linear.js";
import { meanOverProcesses } from "../laws/processes.js";
import { hasOpenMean } from "../markov/open.js";
import { quantitiesIn, spanOf } from "../markov/states.js";
import { lower } from "../operators/evaluate.js";
import { densityFor, girsanov, measureNamed, shifted, withShiftedDynamics } from "../operators/measures.js";
import { ito } from "../paths/ito.js";
import { compensator, rateOf } from "../paths/jumps.js";
import { normalise } from "../paths/normalise.js";
import { isCoordinate } from "../paths/times.js";
import { dependsOnPath, isRandom, replaceOutermost, variablesIn } from "../randomness.js";
import type { Scope } from "../scope.js";
import { type Lowered, lowerAll, setUp } from "./lower.js";
import { inLowestTerms } from "./rewritings.js";

const equation = (lhs: Expr, rhs: Expr): Claim => ({ lhs, relation: "=", rhs });

function densityClaims(name: string, { context }: Scope): Claim[] {
  const { base, density } = context.measures.get(name) ?? {};
  if (!density) return [];
  const z = expand(density, context);
  return [{ lhs: z, relation: ">=", rhs: ZERO }, equation({ kind: "expect", measure: base, of: z }, ONE)];
}

/** Lévy's theorem: no drift, and the right quadratic variations. */
function byLevy(
  processes: readonly Expr[],
  correlation: Expr,
  t: string,
  scope: Scope,
  kernel: Slopes = new Map(),
): Claim[] {
  const changes = processes.map((process) => ito(normalise(process, scope), t, scope));
  if (changes.some(({ jumps }) => jumps.size > 0))
    throw new Undecided("a process with jumps is not compared with a Brownian motion");
  scope.cite("Lévy's characterisation of Brownian motion", "Itô's rule");
  return changes.flatMap((a, i) => [
    equation(add(a.drift, dot(a.noise, kernel)), ZERO),
    ...changes.slice(i).map((b, j) => equation(dot(a.noise, b.noise), j === 0 ? ONE : correlation)),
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
function byCovariance(at: (time: Expr) => Expr[], correlation: Expr, s: Expr, t: Expr, scope: Scope): Claim[] {
  if (!at(t).every((process) => isGaussian(process, scope))) {
    throw new Undecided("the process is neither Gaussian nor an Itô process");
  }
  scope.imply(compare(s, ">", ZERO));
  scope.imply(compare(s, "<", t));
  scope.cite("the characterisation of Brownian motion by its covariance");
  return at(s).flatMap((left, i) => [
    equation({ kind: "expect", of: left }, ZERO),
    ...at(t).map((right, j) => equation({ kind: "covariance", left, right }, i === j ? s : mul(correlation, s))),
  ]);
}

/** dZ/Z for the density process Z at `t`: the drift that each driver gains, and the share by which each rate grows. */
function densityProcess(density: Expr, t: string, scope: Scope): { kernel: Slopes; jumps: Slopes } {
  const whole = normalise(density, scope);
  const [horizon, other] = distinct(quantitiesIn(whole, scope).map((state) => spanOf(state, scope).time));
  if (!horizon || other) throw new Undecided("the density is not a function of the path up to one time");
  scope.imply(compare(sym(t), "<", horizon));
  const process = normalise(meanOverProcesses(whole, sym(t), scope), scope);
  if (hasOpenMean(process)) throw new Undecided("the density process depends on which adapted process is meant");
  const { noise, jumps } = ito(process, t, scope);
  const relative = (slopes: Slopes): Slopes =>
    new Map([...slopes].map(([source, c]) => [source, inLowestTerms(div(c, process), scope)]));
  scope.cite("Girsanov's theorem", "change of measure");
  return { kernel: relative(noise), jumps: relative(jumps) };
}

/** Watanabe's theorem: it counts, and its jumps come at the given rate. */
function poissonClaims({ names, measure, rate }: Extract<Property, { kind: "poisson" }>, scope: Scope): Claim[] {
  const { context } = scope;
  if (!names.every((name) => context.dynamics.get(name)?.poisson))
    throw new Undecided("only a declared Poisson process is checked under another measure");
  const sample: Expr = { kind: "and", terms: names.map((name) => apply(name, ONE)) };
  const density = densityFor(measureNamed(measure, context), sample, scope, lower);
  const t = freshName("t", density);
  scope.imply(compare(sym(t), ">", ZERO));
  const { jumps } = isRandom(density, context) ? densityProcess(density, t, scope) : { jumps: new Map<string, Expr>() };
  scope.cite("Watanabe's characterisation of the Poisson process");
  const claimed = replace(expand(rate, context, ["t"]), "t", sym(t));
  return names.map((name) =>
    equation(add(rateOf(name, sym(t), scope), compensator(jumps.get(name) ?? ZERO, name, t, scope)), claimed),
  );
}

function brownianClaims(
  { names, measure, correlation: rho = ZERO }: Extract<Property, { kind: "brownian" }>,
  declared: Context,
  scope: Scope,
): Claim[] {
  const { context } = scope;
  const correlation = expand(rho, context);
  const written = (time: Expr): Expr[] => names.map((name) => lower(expand(apply(name, time), context), scope));
  const sample: Expr = { kind: "and", terms: written(ONE) };
  const density = densityFor(measureNamed(measure, context), sample, scope, lower);
  const change = dependsOnPath(density, context) ? girsanov(density, scope) : undefined;
  if (variablesIn(sample, context).length > 0)
    throw new Undecided("a Brownian motion is not recognised in a process with a declared variable in it");
  if (change) scope.cite("Girsanov's theorem", "change of measure");
  const at = (time: Expr): Expr[] =>
    written(time).map((process) => (change ? shifted(process, change, scope) : process));
  const taken = [sample, ...(change?.drifts.values() ?? [density])];
  const [s, t] = ["s", "t"].map((name) => freshName(name, ...taken)) as [string, string];
  scope.imply(compare(sym(t), ">", ZERO));
  // A dynamics says nothing of the start, so there the claim is about the increments.
  const starts = at(ZERO).flatMap((start, i) => (declared.dynamics.has(names[i]!) ? [] : [equation(start, ZERO)]));
  if (!change && dependsOnPath(density, context))
    return [...byLevy(at(sym(t)), correlation, t, scope, densityProcess(density, t, scope).kernel), ...starts];
  const inner = change ? withShiftedDynamics(change, scope) : scope;
  const levy = attempt(() => byLevy(at(sym(t)), correlation, t, inner));
  return levy ? [...levy, ...starts] : byCovariance(at, correlation, sym(s), sym(t), scope);
}

export function lowerProperty(property: Property, declared: Context): Lowered {
  const setup = setUp(declared);
  const { scope } = setup;
  if (property.kind === "measure") return lowerAll(densityClaims(property.name, scope), setup);
  if (property.kind === "poisson") return lowerAll(poissonClaims(property, scope), setup);
  if (property.kind === "brownian") return lowerAll(brownianClaims(property, declared, scope), setup);
  return lowerAll([], setup);
}
