// Itô's rule, and the multiplication table of differentials.

import { expand } from "../../context/expand.js";
import { add, HALF, isNum, mul, ONE, sub, sym, ZERO } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { same, serialize } from "../../expr/serialize.js";
import { contains, dependsOn, nodes, replace, substitute } from "../../expr/traverse.js";
import { dot, linearIn, type Slopes, varies } from "../algebra/linear.js";
import { isPiecewise } from "../algebra/piecewise.js";
import { BeyondSimulation, dependsOnPath, isCopy, isProcess, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";
import { noiseOnClock } from "./clocks.js";
import { betweenJumps, countersOf, isAdapted, isCompound, isCount, isLeftLimit, mayJump } from "./kinds.js";
import { requireForwards } from "./lines.js";
import { type Extremum, runsUpTo } from "./pushes.js";
import { isCusp, requireSmoothThroughout } from "./smoothness.js";

const MAX_POWER = 8n;

/** `finite + drift dt`, plus the differentials of the drivers times their `noise`, and of extrema times their `pushes`. */
export interface Differential {
  readonly finite: Expr;
  readonly drift: Expr;
  readonly noise: Slopes;
  /** The coefficient of each Poisson process's differential, in the values just before its jump. */
  readonly jumps: Slopes;
  readonly pushes: readonly { readonly by: Extremum; readonly size: Expr }[];
}

export interface Reach {
  /** The processes whose dynamics are being read. */
  readonly open?: readonly string[];
  /** The result is only compared, so it may have `pushes`, and noise that is no driver's own. */
  readonly inClaim?: boolean;
  /** The result is integrated along the path, so it must hold at every value on the way. */
  readonly throughout?: boolean;
  /** A coefficient is taken just before a jump even where no t- is written, as in a dynamics. */
  readonly predictable?: boolean;
}

const constant = (finite: Expr): Differential => ({
  finite,
  drift: ZERO,
  noise: new Map(),
  jumps: new Map(),
  pushes: [],
});
const DT: Differential = { ...constant(ZERO), drift: ONE };

function summed(a: Slopes, b: Slopes): Slopes {
  return new Map([...a.keys(), ...b.keys()].map((w) => [w, add(a.get(w) ?? ZERO, b.get(w) ?? ZERO)]));
}

function plus(a: Differential, b: Differential): Differential {
  return {
    finite: add(a.finite, b.finite),
    drift: add(a.drift, b.drift),
    noise: summed(a.noise, b.noise),
    jumps: summed(a.jumps, b.jumps),
    pushes: [...a.pushes, ...b.pushes],
  };
}

function scale(factor: Expr, { finite, drift, noise, jumps, pushes }: Differential): Differential {
  const scaled = (slopes: Slopes): Slopes => new Map([...slopes].map(([w, c]) => [w, mul(factor, c)]));
  return {
    finite: mul(factor, finite),
    drift: mul(factor, drift),
    noise: scaled(noise),
    jumps: scaled(jumps),
    pushes: pushes.map(({ by, size }) => ({ by, size: mul(factor, size) })).filter(({ size }) => !isNum(size, 0)),
  };
}

/** The square of a driver's differential is dt, that of a Poisson process's is itself, and every other product of differentials is 0. */
function times(a: Differential, b: Differential): Differential {
  const first = plus(scale(a.finite, b), scale(b.finite, { ...a, finite: ZERO }));
  const jumps = new Map([...a.jumps].map(([counter, size]) => [counter, mul(size, b.jumps.get(counter) ?? ZERO)]));
  return plus(first, { ...scale(dot(a.noise, b.noise), DT), jumps });
}

/** A coefficient, as its value just before `t` plus its own jump. The mark Y(N_t) is always that of the jump at `t`. */
function coefficient(e: Expr, t: string, scope: Scope, reach: Reach): Differential {
  const { context } = scope;
  if (context.dynamics.size === 0 && !contains(e, (node) => node.kind === "limit")) return constant(e);
  const before = betweenJumps(e, context, t);
  const after = (part: Expr, counter: string, moves: boolean): Expr =>
    replaceOutermost(part, (node) => {
      if (!dependsOn(node, t) || !mayJump(node, context)) return node;
      if (isLeftLimit(node, context)) return betweenJumps(node, context, t);
      if (isProcess(node, context) || "variable" in node)
        return moves
          ? add(
              betweenJumps(node, context, t),
              ofState(node, t, scope, { open: reach.open }).jumps.get(counter) ?? ZERO,
            )
          : node;
      const isMark = node.kind === "apply" && (node.subscript || isCopy(node, context));
      return isMark ? { ...node, args: node.args.map((index) => after(index, counter, true)) } : undefined;
    });
  const jumps = countersOf(e, context).flatMap((counter) => {
    const value = after(e, counter, !reach.predictable && !reach.open);
    return same(value, before) ? [] : [[counter, sub(value, before)] as const];
  });
  return { ...constant(before), jumps: new Map(jumps) };
}

export const hasDifferential = (e: Expr): boolean => contains(e, (node) => node.kind === "differential");

/** Multiplies out an expression in differentials at the time `t`. */
export function collect(e: Expr, t: string, scope: Scope, reach: Reach = {}): Differential {
  const of = (part: Expr): Differential => collect(part, t, scope, reach);
  if (!hasDifferential(e)) return coefficient(e, t, scope, reach);
  if (e.kind === "differential" && !hasDifferential(e.of)) return ito(e.of, t, scope, reach);
  if (e.kind === "add") return e.terms.map(of).reduce(plus);
  if (e.kind === "mul") return e.factors.map(of).reduce(times);
  const power = e.kind === "pow" && e.exponent.kind === "num" && e.exponent.d === 1n ? e.exponent.n : 0n;
  if (e.kind === "pow" && power > 0n && power <= MAX_POWER) return Array(Number(power)).fill(of(e.base)).reduce(times);
  throw new Undecided("stochastic differentials can only be added and multiplied");
}

/** The differential of a process at `t`, or of an integral up to `t`. */
function ofState(node: Expr, t: string, scope: Scope, reach: Reach): Differential {
  const { context } = scope;
  const { open = [] } = reach;
  if (reach.inClaim && runsUpTo(node, t)) return { ...constant(ZERO), pushes: [{ by: node, size: ONE }] };
  requireForwards(node, t, scope);
  const retimed = reach.inClaim ? noiseOnClock(node, t, scope) : undefined;
  if (retimed) return { ...constant(ZERO), noise: retimed };
  if (isProcess(node, context) && same(node.args[0], sym(t))) {
    if (context.brownians.has(node.name)) return { ...constant(ZERO), noise: new Map([[node.name, ONE]]) };
    if (isCount(node, context)) return { ...constant(ZERO), jumps: new Map([[node.name, ONE]]) };
    if (isAdapted(node, context))
      throw new BeyondSimulation(`${node.name} is any adapted process, so it has no differential`);
    if (open.includes(node.name)) throw new Undecided(`the dynamics of ${node.name} rests on its own differential`);
    const { time, differential } = context.dynamics.get(node.name)!;
    return collect(replace(expand(differential, context, [time]), time, sym(t)), t, scope, {
      open: [...open, node.name],
    });
  }
  if (isCompound(node, context) && same(node.upper.args[0], sym(t)) && !dependsOn({ ...node, upper: ZERO }, t)) {
    const next = replace(node.body, node.variable, add(node.upper, ONE));
    return {
      ...constant(ZERO),
      jumps: new Map([[node.upper.name, node.kind === "sum" ? next : mul(node, sub(next, ONE))]]),
    };
  }
  if (node.kind === "integral" || node.kind === "stieltjes") {
    const fixed = !dependsOn({ ...node, upper: ZERO }, t);
    if (fixed && same(node.upper, sym(t))) {
      const now = (e: Expr): Expr => replace(e, node.variable, sym(t));
      const change = node.kind === "integral" ? DT : ito(now(node.integrator), t, scope, reach);
      if (change.jumps.size === 0) return scale(betweenJumps(now(node.body), context, t), change);
      return times(coefficient(now(node.body), t, scope, {}), change);
    }
  }
  throw new Undecided(`Itô's rule needs a function of ${t}, of processes at ${t}, and of integrals up to ${t}`);
}

/** The differential of `e` at the time `t`. */
export function ito(e: Expr, t: string, scope: Scope, reach: Reach = {}): Differential {
  const states = new Map<string, { name: string; node: Expr; change: Differential }>();
  const f = replaceOutermost(e, (node) => {
    if (!dependsOn(node, t)) return node;
    const binds = "variable" in node && node.kind !== "derivative" && node.kind !== "bar";
    if (!isProcess(node, scope.context) && !(binds && dependsOnPath(node, scope.context))) return undefined;
    const key = serialize(node);
    if (!states.has(key))
      states.set(key, { name: scope.ledger.fresh("x"), node, change: ofState(node, t, scope, reach) });
    return sym(states.get(key)!.name);
  });
  const isSteady = ({ change }: { change: Differential }): boolean =>
    change.jumps.size > 0 && isNum(change.drift, 0) && change.noise.size + change.pushes.length === 0;
  // What only jumps needs no derivative, and so no smoothness.
  const all = [...states.values()]
    .filter((state) => !isSteady(state))
    .map((state) => ({ ...state, change: { ...state.change, jumps: new Map() } }));
  const moving = new Set([t, ...all.map(({ name }) => name)]);
  const isKink = (node: Expr): boolean => (isPiecewise(node) || isStep(node)) && varies(node, moving);
  // The root of a square is a magnitude.
  const hidesKink = (node: Expr): boolean =>
    node.kind === "pow" && same(node.exponent, HALF) && isMagnitude(node, new Set(all.map(({ name }) => name)), scope);
  const free = new Set(all.filter(({ node }) => !staysOffZero(node, scope)).map(({ name }) => name));
  if (reach.throughout) requireSmoothThroughout(f, free, scope);
  if (contains(f, (node) => isKink(node) || hidesKink(node) || isCusp(node, free, scope))) {
    throw new Undecided("Itô's rule needs a smooth function, and this one has a kink or a jump");
  }
  let total = scale(differentiate(f, t), DT);
  for (const a of all) {
    const slope = differentiate(f, a.name);
    total = plus(total, scale(slope, a.change));
    for (const b of all) total = plus(total, scale(mul(HALF, differentiate(slope, b.name)), times(a.change, b.change)));
  }
  const values = new Map([...states.values()].map(({ name, node }) => [name, node]));
  const counters = new Set([...states.values()].flatMap(({ change }) => [...change.jumps.keys()]));
  const slopes = counters.size > 0 ? linearIn(f, new Set(values.keys()), scope)?.slopes : undefined;
  const jumps = [...counters].map((counter) => {
    const sizes = new Map([...states.values()].map(({ name, change }) => [name, change.jumps.get(counter) ?? ZERO]));
    if (slopes) return [counter, dot(slopes, sizes)] as const;
    const after = [...states.values()].map(({ name, node }) => [name, add(node, sizes.get(name)!)] as const);
    return [counter, sub(substitute(f, new Map(after)), substitute(f, values))] as const;
  });
  const noise = [...total.noise].map(([w, c]) => [w, substitute(c, values)] as const);
  const pushes = total.pushes.map(({ by, size }) => ({ by, size: substitute(size, values) }));
  return { finite: ZERO, drift: substitute(total.drift, values), noise: new Map(noise), jumps: new Map(jumps), pushes };
}

/** A process with an unsolved SDE is taken to stay where the text uses it, unless its noise is the same everywhere. */
function staysOffZero(node: Expr, { context }: Scope): boolean {
  const dynamics = node.kind === "apply" ? context.dynamics.get(node.name) : undefined;
  const isNoise = (part: Expr): boolean => part.kind === "differential" && part.of.kind !== "sym";
  const terms = dynamics
    ? nodes(dynamics.differential).filter((part) => part.kind === "mul" && contains(part, isNoise))
    : [];
  return terms.some((term) =>
    contains(term, (part) => part.kind === "apply" && "name" in node && part.name === node.name),
  );
}

const isStep = (e: Expr): boolean => e.kind === "call" && (e.name === "floor" || e.name === "ceil");

function isMagnitude(root: Expr, states: ReadonlySet<string>, scope: Scope): boolean {
  if (!varies(root, states)) return false;
  const form = scope.aside().simplify(root);
  return (form.kind === "mul" ? form.factors : [form]).some(
    (part) => part.kind === "call" && part.name === "abs" && varies(part, states),
  );
}
