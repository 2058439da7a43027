// What a declared measure is: a change of drift where Girsanov's theorem applies, and otherwise a weight.

import type { Context } from "../../context/context.js";
import { expand } from "../../context/expand.js";
import {
  add,
  apply,
  compare,
  div,
  exp,
  HALF,
  infinitySign,
  isNum,
  mul,
  neg,
  ONE,
  sub,
  sym,
  ZERO,
} from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { attempt, Undecided } from "../../expr/limits.js";
import { toLatex } from "../../expr/print.js";
import { same } from "../../expr/serialize.js";
import { contains, dependsOn, freeSymbols, nodes, replace, rewrite } from "../../expr/traverse.js";
import { definite } from "../algebra/integrate.js";
import { dot, exponentialIn, linearIn, type Slopes } from "../algebra/linear.js";
import { lawOf } from "../laws/variables.js";
import { quantitiesIn, spanOf } from "../markov/states.js";
import { withExponentials } from "../paths/exponentials.js";
import { withIntegralsExchanged } from "../paths/fubini.js";
import { isWiener } from "../paths/integrals.js";
import { processesBehind } from "../paths/kinds.js";
import { normalise } from "../paths/normalise.js";
import { timesOf } from "../paths/times.js";
import {
  BeyondSimulation,
  dependsOnPath,
  isDriver,
  isPlain,
  isProcess,
  isRandom,
  replaceOutermost,
  variablesIn,
} from "../randomness.js";
import type { Scope } from "../scope.js";

/** Evaluates the expectations in an expression. */
export type Lower = (e: Expr, scope: Scope) => Expr;

/** The drift that each driver gains, as a function of the time `CLOCK`, and the time at which the density is written. */
export interface Girsanov {
  readonly drifts: Slopes;
  readonly horizon: Expr;
}

const CLOCK = "u_{\\langle\\rangle}";
const PLAIN_NAME = /^(\\(mathbb|mathrm|mathbf|mathsf)\{P\}|P|\\Pr)$/;

/** A measure, its base, the base of that, and so on. */
function lineage(measure: string, context: Context): string[] {
  const names = [measure];
  for (let base = context.measures.get(measure)?.base; base; base = context.measures.get(base)?.base) {
    if (names.includes(base)) throw new Undecided(`the measure ${base} is defined from itself`);
    names.push(base);
  }
  return names;
}

/** The declared measure that an operator names. */
export function measureNamed(name: string | undefined, context: Context): string {
  const [first] = context.measures.keys();
  const bare = first ? lineage(first, context).at(-1)! : "\\mathbb{P}";
  if (name === undefined || (!first && PLAIN_NAME.test(name))) return bare;
  if (name === bare || context.measures.has(name)) return name;
  throw new Undecided(`the measure ${name} is not declared; add \`measure ${name} from ... by ...\``);
}

/** d`measure`/d`against`, as written. */
export function densityOf(measure: string, against: string, scope: Scope, lower: Lower): Expr {
  const { context } = scope;
  const [up, down] = [lineage(measure, context), lineage(against, context)];
  if (up.at(-1) !== down.at(-1)) throw new Undecided(`nothing relates the measures ${measure} and ${against}`);
  const product = (names: string[], others: string[]): Expr => {
    const factors = names
      .filter((name) => !others.includes(name))
      .map((name) => {
        const measures = new Map([...context.measures].filter(([other]) => other !== name));
        return lower(expand(context.measures.get(name)!.density!, context), scope.within({ ...context, measures }));
      });
    return mul(...factors);
  };
  return div(product(up, down), product(down, up));
}

/** The drivers and declared variables of `e`, each with the measure under which its law is given. */
function sources(e: Expr, context: Context): Map<string, string> {
  const general = processesBehind(e, context).map((name) => [name, context.dynamics.get(name)!] as const);
  const parts = [e, ...general.map(([, { differential, time }]) => expand(differential, context, [time]))];
  const drivers = parts.flatMap((part) => nodes(part)).flatMap((node) => (isDriver(node, context) ? [node.name] : []));
  return new Map([
    ...general.flatMap(([name, { poisson }]) =>
      poisson ? [[name, measureNamed(poisson.measure, context)] as const] : [],
    ),
    ...drivers.map((name) => [name, measureNamed(context.brownians.get(name), context)] as const),
    ...variablesIn(e, context).map((name) => [name, measureNamed(context.laws.get(name)!.measure, context)] as const),
  ]);
}

/** The density of `measure` against one under which everything in sight has its declared law. */
export function densityFor(measure: string, e: Expr, scope: Scope, lower: Lower): Expr {
  const { context } = scope;
  const own = sources(e, context);
  const candidates = new Set([...own.values(), lineage(measure, context).at(-1)!]);
  for (const reference of candidates) {
    const density = densityOf(measure, reference, scope, lower);
    const keepsLaw = ([name, home]: [string, string]): boolean =>
      !sources(densityOf(home, reference, scope, lower), context).has(name);
    if ([...own, ...sources(density, context)].every(keepsLaw)) return density;
  }
  throw new Undecided("the random things here have their laws under measures that do not fit together");
}

function inCoordinates(density: Expr, scope: Scope): Expr {
  const normalised = normalise(density, scope);
  const solved = withExponentials(normalised, undefined, scope);
  return withIntegralsExchanged(solved === normalised ? solved : normalise(solved, scope), scope);
}

/** Recognises a stochastic exponential whose integrands are not random. */
export function girsanov(density: Expr, scope: Scope): Girsanov | undefined {
  const atoms = new Map<string, Expr>();
  const written = replaceOutermost(attempt(() => inCoordinates(density, scope)) ?? density, (node) => {
    if (!isDriver(node, scope.context) && !isWiener(node, scope)) return "variable" in node ? node : undefined;
    const name = scope.ledger.fresh("w");
    atoms.set(name, node);
    return sym(name);
  });
  const names = new Set(atoms.keys());
  const exponential = dependsOnPath(written, scope.context) ? undefined : exponentialIn(written, names, scope);
  const form = exponential && linearIn(exponential.exponent, names, scope);
  const [horizon, ...others] = [...atoms.values()].map((atom) => timesOf(atom).at(-1)!);
  if (!form || !horizon || others.some((time) => !scope.isZero(sub(time, horizon)))) return undefined;

  const drifts = new Map<string, Expr>();
  for (const [name, slope] of form.slopes) {
    const atom = atoms.get(name)!;
    const [driver, kernel] = isWiener(atom, scope)
      ? [atom.integrator.name, replace(atom.body, atom.variable, sym(CLOCK))]
      : [(atom as Expr & { name: string }).name, ONE];
    drifts.set(driver, scope.simplify(add(drifts.get(driver) ?? ZERO, mul(slope, kernel))));
  }
  if ([...drifts.values()].some((drift) => isRandom(drift, scope.context))) return undefined;
  const mean = mul(exponential.scale, exp(add(form.constant, energy(drifts, horizon, scope))));
  return scope.isZero(sub(mean, ONE)) ? { drifts, horizon } : undefined;
}

const energy = (drifts: Slopes, time: Expr, scope: Scope): Expr =>
  mul(HALF, definite(dot(drifts, drifts), CLOCK, ZERO, time, scope));

/** The density process at a time. */
export function densityAt({ drifts }: Girsanov, time: Expr, scope: Scope): Expr {
  const integrals = [...drifts].map(([driver, body]): Expr => {
    const integrator = apply(driver, sym(CLOCK));
    return { kind: "stieltjes", variable: CLOCK, body, integrator, lower: ZERO, upper: time };
  });
  return exp(sub(add(...integrals), energy(drifts, time, scope)));
}

/** Adds the drifts to the drivers in `e`, or with `undo` takes them off. */
export function shifted(e: Expr, { drifts }: Girsanov, scope: Scope, undo = false): Expr {
  const captures = (node: Expr): boolean =>
    "variable" in node && [...drifts.values()].some((drift) => dependsOn(drift, node.variable));
  if (contains(e, captures)) throw new Undecided("a bound variable has the name of a symbol in the measure's density");
  return rewrite(e, (node) => {
    const drift = isDriver(node, scope.context) ? drifts.get(node.name) : undefined;
    if (!drift || isNum(drift, 0)) return node;
    const gain = definite(drift, CLOCK, ZERO, timesOf(node)[0]!, scope);
    return add(node, undo ? neg(gain) : gain);
  });
}

/** The scope in which the drivers of each unsolved SDE have gained the drifts. */
export function withShiftedDynamics({ drifts }: Girsanov, scope: Scope): Scope {
  const { context } = scope;
  if (context.dynamics.size === 0) return scope;
  const dynamics = [...context.dynamics].map(([name, own]) => {
    const time = scope.ledger.fresh("t");
    const written = replace(expand(own.differential, context, [own.time]), own.time, sym(time));
    const differential = shifted(written, { drifts, horizon: ZERO }, scope);
    return [name, own.poisson || own.adapted ? own : { ...own, time, differential }] as const;
  });
  return scope.within({ ...context, dynamics: new Map(dynamics) });
}

/** A density that is used as a weight says nothing of later times. */
export function requireBeforeHorizon(e: Expr, { horizon }: Girsanov, scope: Scope): void {
  const times = quantitiesIn(e, scope).map((state) => spanOf(state, scope).time);
  if (!times.every((time) => scope.holds(compare(time, "<=", horizon))))
    throw new Undecided("the measure's density is given up to a time that may be before the one used here");
}

/** After its horizon a density may mean no more drift, or a density process that goes on. */
export function requireWithinHorizon(e: Expr, { horizon }: Girsanov, scope: Scope): void {
  if (horizon.kind === "sym" && horizon.name === "t") return;
  const { context } = scope;
  const runsOver = (node: Expr): boolean =>
    ["extremum", "integral", "stieltjes"].includes(node.kind) && dependsOnPath(node, context);
  const ends = nodes(e).flatMap((node) => (isProcess(node, context) || runsOver(node) ? timesOf(node) : []));
  if (ends.some((time) => scope.holds(compare(time, ">", horizon)))) {
    throw new Undecided("the measure's density is given up to a time before the one used here");
  }
  const isEndless = (node: Expr): boolean =>
    node.kind === "hitting" || (node.kind === "extremum" && infinitySign(node.upper) > 0);
  if (contains(e, isEndless) && contains(normalise(e, scope.aside()), isEndless)) {
    throw new BeyondSimulation(
      "the measure's density is given up to one time, and this looks at all times; write the density at t",
    );
  }
  const growing = scope.bound.filter((name) => scope.ledger.unbounded.has(name) && !dependsOn(horizon, name));
  const hasNoBound = (name: string): boolean =>
    growing.includes(name) ||
    (isPlain(horizon, context) && context.laws.has(name) && infinitySign(lawOf(name, scope).upper) > 0);
  // An event such as S < T may keep a random time before the horizon.
  const isCutOff = (time: Expr): boolean =>
    contains(
      e,
      (node) =>
        node.kind === "compare" && [time, horizon].every((end) => same(end, node.left) || same(end, node.right)),
    );
  const outruns = (time: Expr): boolean =>
    !isCutOff(time) && [...freeSymbols(time)].some(hasNoBound) && !scope.holds(compare(time, "<=", horizon));
  if (ends.some(outruns)) {
    throw new BeyondSimulation(
      "the measure's density is given up to one time, and a time here has no bound; write the density at t",
    );
  }
  const isFixed = (time: Expr): boolean =>
    isPlain(time, context) &&
    !scope.mentionsBound(compare(time, "<=", horizon)) &&
    [...freeSymbols(time)].every((name) => dependsOn(e, name));
  const open = ends.find((time) => isFixed(time) && !scope.isZero(time) && !scope.holds(compare(time, "<=", horizon)));
  if (open) {
    const [time, end] = [toLatex(open), toLatex(horizon)];
    throw new Undecided(
      `the measure's density is given up to ${end}, and ${time} may be later; assume ${time} \\le ${end}`,
    );
  }
}
