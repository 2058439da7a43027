// An SDE with a root has a solution for all time only if the process cannot leave the region where the root exists.
import { add, compare, mul, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { toLatex } from "../../expr/print.js";
import { dependsOn, nodes, replace } from "../../expr/traverse.js";
import { linearIn, varies } from "../algebra/linear.js";
import { isPiecewise } from "../algebra/piecewise.js";
import { boundOn, inside } from "../algebra/ranges.js";
import { lawOf } from "../laws/variables.js";
import { isUnsolved } from "../paths/kinds.js";
import { BeyondSimulation, isRandom } from "../randomness.js";
import type { Scope } from "../scope.js";
import { stateAt } from "./states.js";
import { coefficientsOf, type System } from "./system.js";

const factorsOf = (e: Expr): readonly Expr[] => (e.kind === "mul" ? e.factors.flatMap(factorsOf) : [e]);

function vanishesAt(c: Expr, x: string, root: Expr, scope: Scope): boolean {
  if (c.kind === "add")
    return c.terms.every((term) => vanishesAt(term, x, root, scope)) || scope.isZero(replace(c, x, root));
  if (c.kind === "mul") return c.factors.some((factor) => vanishesAt(factor, x, root, scope));
  if (c.kind === "pow") return scope.isPositive(c.exponent) && vanishesAt(c.base, x, root, scope);
  return scope.isZero(replace(c, x, root));
}

const isRoot = (e: Expr): e is Extract<Expr, { kind: "pow" }> =>
  e.kind === "pow" && !(e.exponent.kind === "num" && e.exponent.d % 2n === 1n);

/** A condition on the parameters is taken on, as those of a law are. One on other states has to be known. */
function required(condition: Expr, system: System, scope: Scope, outer: Scope): boolean {
  const known = scope.holds(condition);
  const isOnParameters = !varies(condition, new Set([...system.variables, ...system.marks.keys()]));
  if (known !== undefined || !isOnParameters) return known === true;
  // What varies with time cannot be stated as a fact of the claim.
  if (dependsOn(condition, system.time) || isRandom(condition, scope.context)) return false;
  outer.imply(condition);
  return true;
}

/** Whether the linear function `edge` of the state x stays at 0 or above: there the noise ends and the drift turns back. */
function staysAbove(edge: Expr, x: string, system: System, scope: Scope, outer: Scope): boolean {
  const { slope, root } = boundOn(x, compare(edge, "=", ZERO), scope)!;
  const { drift, noise, jumps } = system.motions.get(x)!;
  const at = (e: Expr, value: Expr): Expr => scope.simplify(replace(e, x, value));
  const isSafe = (e: Expr, here = scope): boolean => required(compare(e, ">=", ZERO), system, here, outer);
  return (
    [...noise.values()].every((c) => vanishesAt(c, x, root, scope)) &&
    isSafe(at(edge, stateAt(system.states.get(x)!, ZERO, scope))) &&
    isSafe(at(mul(slope, drift), root)) &&
    [...jumps.values()].every((size) => isSafe(at(edge, add(sym(x), size)), scope.given(compare(edge, ">=", ZERO))))
  );
}

/** Adds to the system's scope where its states stay, and refuses it if a coefficient may then be undefined. */
export function confine(system: System, outer: Scope): void {
  const supports = [...system.marks.keys()].flatMap((mark) => inside(sym(mark), lawOf(mark, system.scope), true));
  let scope = system.scope;
  const { variables, time } = system;
  const parts = [...system.motions.values()].flatMap(coefficientsOf).flatMap((c) => nodes(c));
  const roots = parts.filter(isRoot).filter(({ base }) => varies(base, variables));
  // Those that drive others were brought in later.
  for (const [x, state] of [...system.states].reverse()) {
    if (!isUnsolved(state, scope.context)) continue;
    for (const edge of roots.flatMap(({ base }) => factorsOf(base))) {
      const form = dependsOn(edge, time) ? undefined : linearIn(edge, variables, scope);
      const fact = compare(edge, ">=", ZERO);
      if (form?.slopes.size !== 1 || !form.slopes.has(x) || scope.holds(fact)) continue;
      if (staysAbove(edge, x, system, scope.given(...supports), outer)) scope = scope.binding(`${x} stays`, fact);
    }
  }
  const stray = roots.find(({ base }) => !scope.holds(compare(base, ">=", ZERO)));
  if (stray) {
    const base = toLatex(system.restore(stray.base, sym("t")));
    throw new BeyondSimulation(`a coefficient needs ${base} \\ge 0, which the dynamics is not known to keep`);
  }
  const closed = outer.binding(time, compare(system.from, "<=", sym(time)), compare(sym(time), "<=", system.to));
  const isPole = (e: Expr): boolean =>
    e.kind === "pow" &&
    dependsOn(e.base, time) &&
    !varies(e, variables) &&
    !closed.holds(compare(e.exponent, ">=", ZERO)) &&
    !closed.holds(compare(e.base, "!=", ZERO));
  if (parts.some(isPole)) throw new BeyondSimulation("a coefficient here may have a pole in time");
  system.scope = scope;
  // Only now is the square of a root known to be what is under it.
  for (const [x, motion] of roots.length + parts.filter(isPiecewise).length > 0 ? system.motions : [])
    system.motions.set(x, { ...motion, drift: scope.simplify(motion.drift) });
}
