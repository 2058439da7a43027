// Some quantities of a path and all that drives them, as one Markov process in plain symbols.
import { add, compare, HALF, isNum, mul, sub, sym, ZERO } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { same, serialize } from "../../expr/serialize.js";
import { contains, dependsOn, freeSymbols, mapChildren, replace, substitute } from "../../expr/traverse.js";
import { dot, type Slopes } from "../algebra/linear.js";
import { meanOverVariables } from "../laws/variables.js";
import { ito } from "../paths/ito.js";
import { rateOf, withMarksNamed } from "../paths/jumps.js";
import { isAdapted, isUnsolved } from "../paths/kinds.js";
import { normalise } from "../paths/normalise.js";
import { BeyondSimulation, isCopy, replaceOutermost, variablesIn } from "../randomness.js";
import type { Scope } from "../scope.js";
import { isPathQuantity, spanOf, stateAt } from "./states.js";

const MAX_STATES = 24;

/** How one state moves. Jumps are by Poisson process, with a declared variable for each mark. */
export interface Motion {
  readonly drift: Expr;
  readonly noise: Slopes;
  readonly jumps: Slopes;
}

const STILL: Motion = { drift: ZERO, noise: new Map(), jumps: new Map() };

export const coefficientsOf = ({ drift, noise, jumps }: Motion): Expr[] => [
  drift,
  ...noise.values(),
  ...jumps.values(),
];

export class System {
  /** The running time. */
  readonly time: string;
  /** What each symbol stands for, at the running time. */
  readonly states = new Map<string, Expr>();
  /** The symbols for quantities at earlier times, which stand still. */
  readonly earlier = new Map<string, Expr>();
  readonly motions = new Map<string, Motion>();
  readonly marks = new Map<string, string>();
  scope: Scope;
  private readonly names = new Map<string, string>();
  private readonly covariances = new Map<string, Expr>();

  constructor(
    readonly from: Expr,
    readonly to: Expr,
    outer: Scope,
  ) {
    this.time = outer.ledger.fresh("s");
    this.scope = outer.binding(this.time, compare(from, "<", sym(this.time)), compare(sym(this.time), "<=", to));
  }

  get variables(): Set<string> {
    return new Set(this.states.keys());
  }

  isArbitrary(name: string): boolean {
    return isAdapted(this.states.get(name) ?? ZERO, this.scope.context);
  }

  /** The symbol for a quantity, taken at the running time. */
  moving(state: Expr): Expr {
    return this.symbol(stateAt(state, sym(this.time), this.scope), this.states);
  }

  fixed(state: Expr): Expr {
    return this.symbol(state, this.earlier);
  }

  /** Puts the quantities back, with the states at `time`. */
  restore(e: Expr, time: Expr): Expr {
    const used = [...this.states].filter(([name]) => dependsOn(e, name));
    const values = used.map(([name, state]) => [name, stateAt(state, time, this.scope)] as const);
    return substitute(e, new Map([...values, ...this.earlier]));
  }

  /** Reads the motion of each state, and of each that those bring in. */
  close(): void {
    for (const [name, state] of this.states) {
      if (this.states.size > MAX_STATES) throw new Undecided("the expectation depends on too many processes");
      if (!this.motions.has(name)) this.motions.set(name, this.isArbitrary(name) ? STILL : this.motionOf(state));
    }
  }

  /** The states that `e` depends on, now or through their motions. */
  behind(e: Expr): Set<string> {
    const own = (part: Expr): string[] => [...freeSymbols(part)].filter((name) => this.states.has(name));
    const names = new Set(own(e));
    for (const name of names)
      for (const other of coefficientsOf(this.motions.get(name)!).flatMap(own)) names.add(other);
    return names;
  }

  covariance(a: string, b: string): Expr {
    const key = [a, b].sort().join();
    if (!this.covariances.has(key))
      this.covariances.set(key, this.scope.simplify(dot(this.motions.get(a)!.noise, this.motions.get(b)!.noise)));
    return this.covariances.get(key)!;
  }

  /** The rate at which the jumps of the states `names` are expected to add `change`, given their sizes. */
  byJumps(names: readonly string[], change: (sizes: Slopes) => Expr): Expr {
    const counters = new Set(names.flatMap((name) => [...this.motions.get(name)!.jumps.keys()]));
    const parts = [...counters].map((counter) => {
      const sizes = new Map(names.map((name) => [name, this.motions.get(name)!.jumps.get(counter) ?? ZERO]));
      const mean = meanOverVariables(change(sizes), this.scope, [...this.marks.keys()]);
      return mul(rateOf(counter, sym(this.time), this.scope), mean);
    });
    return add(...parts);
  }

  /** The generator: the expected rate of change of a smooth function of the states. */
  generate(f: Expr): Expr {
    const names = [...this.states.keys()].filter((name) => dependsOn(f, name));
    const diffusion = names.flatMap((a) => {
      const slope = differentiate(f, a);
      const curvature = names.map((b) => mul(HALF, this.covariance(a, b), differentiate(slope, b)));
      return [mul(this.motions.get(a)!.drift, slope), ...curvature];
    });
    const jumped = (sizes: Slopes): Expr =>
      sub(substitute(f, new Map([...sizes].map(([name, size]) => [name, add(sym(name), size)]))), f);
    return add(...diffusion, this.byJumps(names, jumped));
  }

  private symbol(state: Expr, table: Map<string, Expr>): Expr {
    if (!isPathQuantity(state, this.scope)) return state;
    const key = serialize(withBindersNamed(state));
    if (!this.names.has(key)) this.names.set(key, this.scope.ledger.fresh(table === this.states ? "x" : "p"));
    table.set(this.names.get(key)!, state);
    return sym(this.names.get(key)!);
  }

  private written(coefficient: Expr, owner: Expr): Expr {
    const { scope, time } = this;
    return replaceOutermost(normalise(coefficient, scope), (node) => {
      if (isCopy(node, scope.context)) throw new Undecided("only the mark of a jump may set its size");
      if (!isPathQuantity(node, scope)) return undefined;
      const span = spanOf(node, scope);
      const start = spanOf(owner, scope).start;
      const isKnownAt = (moment: Expr): boolean => scope.holds(compare(moment, "<=", start)) === true;
      if (!dependsOn(node, time) && isKnownAt(span.time)) return this.fixed(node);
      const isRunning = same(span.time, sym(time)) && !dependsOn(stateAt(node, this.to, scope), time);
      if (isRunning && isKnownAt(span.start)) return this.moving(node);
      throw new Undecided("a coefficient or an integrand here looks at the path at other times than the running one");
    });
  }

  private motionOf(state: Expr): Motion {
    const { drift, noise, jumps } = ito(state, this.time, this.scope);
    const isSde = isUnsolved(state, this.scope.context);
    const sizes = [...jumps].map(([counter, size]) => {
      if (isSde && variablesIn(size, this.scope.context).length > 0) {
        throw new BeyondSimulation(`one variable would set the size of every jump; index it, as in Y_{${counter}_t}`);
      }
      const [named, marks, scope] = withMarksNamed(this.scope.simplify(size), counter, this.time, this.scope);
      for (const mark of marks) {
        if ((this.marks.get(mark) ?? counter) !== counter)
          throw new Undecided("two Poisson processes share their marks");
        this.marks.set(mark, counter);
      }
      this.scope = scope;
      return [counter, named] as const;
    });
    const each = (slopes: Iterable<readonly [string, Expr]>, tidy = (e: Expr): Expr => e): Slopes =>
      new Map([...slopes].filter(([, c]) => !isNum(c, 0)).map(([source, c]) => [source, tidy(this.written(c, state))]));
    return {
      drift: this.written(drift, state),
      noise: each(noise),
      jumps: each(sizes, (size) => this.scope.simplify(size)),
    };
  }
}

/** Names each bound variable by its depth, so that equal quantities are written alike. */
export function withBindersNamed(e: Expr, depth = 0): Expr {
  if (!contains(e, (node) => "variable" in node)) return e;
  if (!("variable" in e)) return mapChildren(e, (child) => withBindersNamed(child, depth));
  const variable = `v_{\\langle\\langle ${depth}\\rangle\\rangle}`;
  return mapChildren({ ...e, variable }, (child, bound) =>
    bound ? withBindersNamed(replace(child, e.variable, sym(variable)), depth + 1) : withBindersNamed(child, depth),
  );
}
