// Exponential moments of affine processes. The mean of exp(u·X) is exp(A + B·X) at the start, where A and B solve
// Riccati's equations, and it is finite exactly as long as they are (Filipović and Mayerhofer, 2009).
import { add, exp, HALF, isNum, mul, neg, num, ONE, sub, sym, ZERO } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { dependsOn, replace, substitute } from "../../expr/traverse.js";
import { definite } from "../algebra/integrate.js";
import { dot, type Linear, linearIn, type Slopes, varies } from "../algebra/linear.js";
import { BeyondSimulation } from "../randomness.js";
import { fromMonomial, type Monomial } from "./monomials.js";
import { riccati, type Solution } from "./riccati.js";
import type { System } from "./system.js";

export const RICCATI = "the Riccati equations of an affine process, by the Feynman-Kac theorem";

const notAffine = (): Undecided =>
  new BeyondSimulation(
    "an exponential moment is built in only for affine processes; this one may be infinite, or that of a strict local martingale",
  );

/** The generator of exp(B·x), over that function, as a linear form in the states. */
function exponentOf(weights: Slopes, system: System): Linear {
  const { scope, motions } = system;
  const names = [...weights.keys()];
  const parts = names.flatMap((a) => [
    mul(weights.get(a)!, motions.get(a)!.drift),
    ...names.map((b) => mul(HALF, weights.get(a)!, weights.get(b)!, system.covariance(a, b))),
  ]);
  const jumps = system.byJumps(names, (sizes) => sub(exp(dot(weights, sizes)), ONE));
  const form = linearIn(add(...parts, jumps), system.variables, scope);
  if (form && !varies(add(...form.slopes.values()), new Set(system.earlier.keys()))) return form;
  // Noise that does not depend on the state makes no strict local martingale, so simulation may still try.
  const isSteady = names.every((a) => !varies(system.covariance(a, a), system.variables));
  throw isSteady ? new Undecided(notAffine().message) : notAffine();
}

class Equations {
  /** By symbol, each weight as a function of the running time. */
  readonly values = new Map<string, Expr>();
  /** Those that solve a quadratic equation, at the start. */
  readonly quadratic = new Map<string, Solution>();

  constructor(private readonly system: System) {}

  /** -B' = `rate` before the end, where B is `last`. */
  solve(b: string, rate: Expr, last: Expr): void {
    const { scope, time, from, to } = this.system;
    const at = (e: Expr, value: Expr): Expr => scope.simplify(replace(e, b, value));
    const known = substitute(rate, this.values);
    const slope = differentiate(known, b);
    const curvature = differentiate(slope, b);
    if (scope.isZero(at(known, last))) return void this.values.set(b, last);
    if (dependsOn(scope.simplify(curvature), b)) throw new Undecided("Riccati's equation here has no closed form");
    const [c0, c1, c2] = [at(known, ZERO), at(slope, ZERO), at(mul(HALF, curvature), ZERO)];
    if (isNum(c2, 0)) {
      const growth = this.untilEnd(c1, sym(time));
      const value = mul(exp(growth), add(last, this.untilEnd(mul(exp(neg(growth)), c0), sym(time))));
      return void this.values.set(b, scope.simplify(value));
    }
    if (dependsOn(add(c0, c1, c2), time)) throw new Undecided("Riccati's equation here has no closed form");
    const after = (start: Expr): Solution => riccati([c0, c1, c2], last, sub(to, start), scope);
    this.values.set(b, after(sym(time)).value);
    this.quadratic.set(b, after(from));
  }

  /** The integral of a function of the weights over the whole window. */
  total(rate: Expr): Expr {
    const { scope, time, from } = this.system;
    const form = linearIn(rate, new Set(this.quadratic.keys()), scope);
    const isSteady =
      form && ![...form.slopes.values()].some((slope) => dependsOn(substitute(slope, this.values), time));
    if (!isSteady) return this.untilEnd(substitute(rate, this.values), from);
    const parts = [...form.slopes].map(([b, slope]) =>
      mul(substitute(slope, this.values), this.quadratic.get(b)!.integral),
    );
    return add(this.untilEnd(substitute(form.constant, this.values), from), ...parts);
  }

  private untilEnd(body: Expr, start: Expr): Expr {
    const { scope, time, to } = this.system;
    const u = scope.ledger.fresh("u");
    return definite(replace(body, time, sym(u)), u, start, to, scope);
  }
}

/** The mean of a monomial at the end of the system's window, in the states at its start. */
export function affineMean(monomial: Monomial, system: System): Expr {
  const { scope, time, from } = system;
  const names = [...system.behind(fromMonomial(monomial))];
  if (names.some((name) => system.isArbitrary(name))) throw notAffine();
  const unknowns = new Map(names.map((name) => [name, scope.ledger.fresh("B")]));
  const rates = exponentOf(new Map([...unknowns].map(([name, b]) => [name, sym(b)])), system);
  // A power of a state is a derivative in its weight.
  const shifts = new Map([...new Set(monomial.factors)].map((name) => [name, scope.ledger.fresh("e")]));
  const equations = new Equations(system);
  const rateOf = (name: string): Expr => rates.slopes.get(name) ?? ZERO;
  for (let left = names; left.length > 0; ) {
    const isReady = (name: string): boolean =>
      left.every((other) => other === name || !dependsOn(scope.simplify(rateOf(name)), unknowns.get(other)!));
    const name = left.find(isReady);
    if (!name) throw new Undecided("Riccati's equations here are coupled, and have no closed form");
    const last = add(monomial.slopes.get(name) ?? ZERO, shifts.has(name) ? sym(shifts.get(name)!) : ZERO);
    equations.solve(unknowns.get(name)!, scope.simplify(rateOf(name)), last);
    left = left.filter((other) => other !== name);
  }
  scope.cite(RICCATI, "Itô's rule");
  const weighted = names.map((name) => mul(replace(equations.values.get(unknowns.get(name)!)!, time, from), sym(name)));
  const transform = exp(add(equations.total(rates.constant), ...weighted));
  const value = monomial.factors.reduce((e, name) => differentiate(e, shifts.get(name)!), transform);
  const unshifted = (e: Expr): Expr => substitute(e, new Map([...shifts.values()].map((shift) => [shift, ZERO])));
  const doubts = [...equations.quadratic.values()]
    .map(({ finite }) => unshifted(finite))
    .filter((finite) => !scope.holds(finite));
  // Past an explosion the mean is infinite, and so undefined here.
  return mul(
    unshifted(value),
    ...doubts.map((finite): Expr => ({ kind: "cases", conditions: [finite], values: [num(1)] })),
  );
}
