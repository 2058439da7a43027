// Itô's rule, and the multiplication table of differentials.

import { expand } from "../../context/expand.js";
import { add, HALF, isNum, mul, ONE, sym, ZERO } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { same, serialize } from "../../expr/serialize.js";
import { contains, dependsOn, nodes, replace, substitute } from "../../expr/traverse.js";
import { dot, type Slopes, varies } from "../algebra/linear.js";
import { isPiecewise } from "../algebra/piecewise.js";
import { dependsOnPath, isProcess, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";
import { noiseOnClock } from "./clocks.js";
import { requireForwards } from "./lines.js";
import { type Extremum, runsUpTo } from "./pushes.js";
import { isCusp, requireSmoothThroughout } from "./smoothness.js";

const MAX_POWER = 8n;

/** `finite + drift dt`, plus the differentials of the drivers times their `noise`, and of extrema times their `pushes`. */
export interface Differential {
  readonly finite: Expr;
  readonly drift: Expr;
  readonly noise: Slopes;
  readonly pushes: readonly { readonly by: Extremum; readonly size: Expr }[];
}

export interface Reach {
  /** The processes whose dynamics are being read. */
  readonly open?: readonly string[];
  /** The result is only compared, so it may have `pushes`, and noise that is no driver's own. */
  readonly inClaim?: boolean;
  /** The result is integrated along the path, so it must hold at every value on the way. */
  readonly throughout?: boolean;
}

const constant = (finite: Expr): Differential => ({ finite, drift: ZERO, noise: new Map(), pushes: [] });
const DT: Differential = { ...constant(ZERO), drift: ONE };

function plus(a: Differential, b: Differential): Differential {
  const drivers = new Set([...a.noise.keys(), ...b.noise.keys()]);
  const noise = [...drivers].map((w) => [w, add(a.noise.get(w) ?? ZERO, b.noise.get(w) ?? ZERO)] as const);
  return {
    finite: add(a.finite, b.finite),
    drift: add(a.drift, b.drift),
    noise: new Map(noise),
    pushes: [...a.pushes, ...b.pushes],
  };
}

function scale(factor: Expr, { finite, drift, noise, pushes }: Differential): Differential {
  const scaled = [...noise].map(([w, c]) => [w, mul(factor, c)] as const);
  return {
    finite: mul(factor, finite),
    drift: mul(factor, drift),
    noise: new Map(scaled),
    pushes: pushes.map(({ by, size }) => ({ by, size: mul(factor, size) })).filter(({ size }) => !isNum(size, 0)),
  };
}

/** The square of a driver's differential is dt, and every other product of differentials is 0. */
function times(a: Differential, b: Differential): Differential {
  const first = plus(scale(a.finite, b), scale(b.finite, { ...a, finite: ZERO }));
  return plus(first, scale(dot(a.noise, b.noise), DT));
}

export const hasDifferential = (e: Expr): boolean => contains(e, (node) => node.kind === "differential");

/** Multiplies out an expression in differentials at the time `t`. */
export function collect(e: Expr, t: string, scope: Scope, reach: Reach = {}): Differential {
  const of = (part: Expr): Differential => collect(part, t, scope, reach);
  if (!hasDifferential(e)) return constant(e);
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
    if (open.includes(node.name)) throw new Undecided(`the dynamics of ${node.name} rests on its own differential`);
    const { time, differential } = context.dynamics.get(node.name)!;
    return collect(replace(expand(differential, context, [time]), time, sym(t)), t, scope, {
      open: [...open, node.name],
    });
  }
  if (node.kind === "integral" || node.kind === "stieltjes") {
    const fixed = !dependsOn({ ...node, upper: ZERO }, t);
    if (fixed && same(node.upper, sym(t))) {
      const now = (e: Expr): Expr => replace(e, node.variable, sym(t));
      return scale(now(node.body), node.kind === "integral" ? DT : ito(now(node.integrator), t, scope, reach));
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
  const all = [...states.values()];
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
  const values = new Map(all.map(({ name, node }) => [name, node]));
  const noise = [...total.noise].map(([w, c]) => [w, substitute(c, values)] as const);
  const pushes = total.pushes.map(({ by, size }) => ({ by, size: substitute(size, values) }));
  return { finite: ZERO, drift: substitute(total.drift, values), noise: new Map(noise), pushes };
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
