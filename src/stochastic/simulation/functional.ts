// Compiles a random expression to a function of one simulated outcome. It reads the path as the text describes it,
// and shares no formula with the built-in laws.
import type { Context } from "../../context/context.js";
import { and, compare, or, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { dependsOn, freeSymbols, rewrite } from "../../expr/traverse.js";
import { compileList } from "../../numeric/value.js";
import { isLowerBound, negate } from "../algebra/conditions.js";
import { dependsOnPath, isDriver, isPlain, replaceOutermost } from "../randomness.js";
import type { Path } from "./path.js";

const BUMP = 1e-6;

/** One outcome, and the values of the symbols. */
export interface World {
  readonly values: Map<string, number>;
  path: Path;
  /** Added to one driver at one time, to find the local volatility. */
  bump?: { readonly driver: number; readonly time: number; readonly by: number };
  /** Stands for a hitting time after the horizon. */
  late: number;
  usedLate: boolean;
  /** An extremum has been taken over an empty window. */
  usedEmpty: boolean;
}

export type Reader = (world: World) => number;
type Walk = ExprOf<"integral" | "stieltjes" | "extremum">;
type Advance = (value: number, k: number) => number;

/** One step of the grid, for some process. */
interface Step {
  readonly from: number;
  readonly to: number;
  /** The driver that moves the process most, and how the process responds to it. */
  readonly driver: number;
  readonly slope: number;
  readonly variance: number;
}

export class Functionals {
  readonly drivers: string[] = [];
  /** The running times around the part being compiled. */
  private readonly open: string[] = [];

  constructor(private readonly context: Context) {}

  reader(e: Expr): Reader {
    const inputs = new Map<string, Reader>();
    const abstract = replaceOutermost(rewrite(e, crossingsAsExtrema), (node) => {
      const input = this.quantity(node);
      if (!input) return undefined;
      const name = `q_{\\langle ${inputs.size}\\rangle}`;
      inputs.set(name, input);
      return sym(name);
    });
    if (!isPlain(abstract, { ...this.context, laws: new Map() })) throw new Undecided("this cannot be simulated");
    const names = [...freeSymbols(abstract)];
    const readers = names.map((name): Reader => inputs.get(name) ?? ((world) => world.values.get(name) ?? Number.NaN));
    if (abstract.kind === "sym") return readers[0]!;
    const f = compileList(abstract, names);
    const values = names.map(() => 0.5);
    return (world) => {
      for (let i = 0; i < values.length; i++) values[i] = readers[i]!(world);
      return f(values);
    };
  }

  private quantity(node: Expr): Reader | undefined {
    if (isDriver(node, this.context)) return this.driver(node.name, this.reader(node.args[0]));
    if (!("variable" in node) || !dependsOnPath(node, this.context)) return undefined;
    switch (node.kind) {
      case "extremum":
        return this.extremum(node);
      case "hitting":
        return this.hitting(node);
      case "integral":
        return this.integral(node);
      case "stieltjes":
        return this.itoIntegral(node);
      default:
        throw new Undecided(`a ${node.kind} along a path cannot be simulated`);
    }
  }

  private driver(name: string, time: Reader): Reader {
    if (!this.drivers.includes(name)) this.drivers.push(name);
    const index = this.drivers.indexOf(name);
    return (world) => {
      const at = time(world);
      const { bump } = world;
      if (at === world.late) return at;
      return world.path.at(index, at) + (bump?.driver === index && bump.time === at ? bump.by : 0);
    };
  }

  /** A process in `variable`, as a function of the index of the grid. */
  private process(body: Expr, variable: string): (world: World, k: number) => number {
    this.open.push(variable);
    const read = this.reader(body);
    this.open.pop();
    return (world, k) => {
      const outer = world.values.get(variable);
      world.values.set(variable, world.path.times[k]!);
      const value = read(world);
      if (outer !== undefined) world.values.set(variable, outer);
      return value;
    };
  }

  /**
   * A quantity that builds up along a window of the grid: `start` gives the function that takes it one step on.
   * Its whole history is kept for the path, since an enclosing quantity asks for it at every time.
   */
  private running(node: Walk, start: (world: World, first: number) => [number, Advance]): Reader {
    if (this.open.some((name) => dependsOn({ ...node, upper: ZERO }, name))) {
      throw new Undecided("a quantity whose window or integrand moves with another is not simulated");
    }
    const [from, to] = [this.reader(node.lower), this.reader(node.upper)];
    let kept: { path: Path; history: number[]; advance: Advance } | undefined;
    return (world) => {
      const { path, bump } = world;
      const [first, last] = [path.indexOf(from(world)), path.indexOf(to(world))];
      // Over no times at all, the greatest value is -∞ and the least is ∞.
      if (node.kind === "extremum" && last >= 0 && last < first) {
        world.usedEmpty = true;
        return node.which === "max" ? -Infinity : Infinity;
      }
      if (first < 0 || last < first) throw new Undecided("a window of time is not on the simulated grid");
      world.bump = undefined;
      if (kept?.path !== path) {
        const [value, advance] = start(world, first);
        kept = { path, history: [value], advance };
      }
      const { history, advance } = kept;
      while (history.length <= last - first) history.push(advance(history.at(-1)!, first + history.length));
      world.bump = bump;
      return history[last - first]!;
    };
  }

  private integral(node: ExprOf<"integral">): Reader {
    const f = this.process(node.body, node.variable);
    return this.running(node, (world, first) => {
      const { times } = world.path;
      let now = f(world, first);
      const trapezoid: Advance = (total, k) => {
        const before = now;
        now = f(world, k);
        return total + ((before + now) * (times[k]! - times[k - 1]!)) / 2;
      };
      return [0, trapezoid];
    });
  }

  private itoIntegral(node: ExprOf<"stieltjes">): Reader {
    const [f, x] = [node.body, node.integrator].map((part) => this.process(part, node.variable));
    return this.running(node, (world) => [
      0,
      (total, k) => total + f!(world, k - 1) * (x!(world, k) - x!(world, k - 1)),
    ]);
  }

  private stepper(body: Expr, variable: string): (world: World, k: number, from?: number) => Step {
    const f = this.process(body, variable);
    return (world, k, from = f(world, k - 1)) => {
      const { times } = world.path;
      const to = f(world, k);
      const outer = world.bump;
      let [driver, slope, rate] = [0, 0, 0];
      for (let i = 0; i < this.drivers.length; i++) {
        // The slope of the chord over the step is less biased than a tangent, for a curved process.
        const back = world.path.values[i]![k - 1]! - world.path.values[i]![k]!;
        const by = Math.abs(back) > BUMP ? back : BUMP;
        world.bump = { driver: i, time: times[k]!, by };
        const response = (f(world, k) - to) / by;
        rate += response * response;
        if (Math.abs(response) > Math.abs(slope)) [driver, slope] = [i, response];
      }
      world.bump = outer;
      return { from, to, driver, slope, variance: rate * (times[k]! - times[k - 1]!) };
    };
  }

  private extremum(node: ExprOf<"extremum">): Reader {
    const isMax = node.which === "max";
    const [step, f] = [this.stepper(node.body, node.variable), this.process(node.body, node.variable)];
    return this.running(node, (world, first) => {
      let value = f(world, first);
      const improve: Advance = (best, k) => {
        const taken = step(world, k, value);
        value = taken.to;
        return (isMax ? Math.max : Math.min)(best, peak(taken, isMax, world.path, k));
      };
      return [value, improve];
    });
  }

  private hitting({ variable, body }: ExprOf<"hitting">): Reader {
    if (this.open.length > 0) throw new Undecided("a hitting time inside another quantity is not simulated");
    const condition = body.kind === "not" ? negate(body.condition) : body;
    if (condition.kind === "or") {
      const parts = condition.terms.map((part) => this.hitting({ kind: "hitting", variable, body: part }));
      return (world) => Math.min(...parts.map((part) => part(world)));
    }
    if (condition.kind !== "compare" || condition.op === "!=")
      throw new Undecided("this hitting time cannot be simulated");
    const gap = sub(condition.left, condition.right);
    const [step, start] = [this.stepper(gap, variable), this.process(gap, variable)];
    return (world) => {
      let value = start(world, 0);
      const rising = condition.op === "=" ? value <= 0 : isLowerBound(condition.op);
      if (rising ? value >= 0 : value <= 0) return 0;
      for (let k = 1; k < world.path.times.length; k++) {
        const taken = step(world, k, value);
        if (peak(taken, rising, world.path, k) * (rising ? 1 : -1) >= 0) return pin(taken, world.path, k);
        value = taken.to;
      }
      world.usedLate = true;
      return world.late;
    };
  }
}

/** The bridge correction: a draw of the extreme value between the two ends of a step. */
function peak({ from, to, driver, slope, variance }: Step, isMax: boolean, path: Path, k: number): number {
  const spread = Math.sqrt((to - from) ** 2 + 2 * variance * path.excursion(driver, isMax === slope > 0, k));
  return (from + to + (isMax ? spread : -spread)) / 2;
}

/** A time inside the step at which the process is 0, with the drivers put there to match. */
function pin({ from, to, driver, slope }: Step, path: Path, k: number): number {
  const share = Math.min(Math.abs(from) / (Math.abs(from) + Math.abs(to)), 0.999);
  const between = (values: ArrayLike<number>): number => values[k - 1]! + share * (values[k]! - values[k - 1]!);
  const miss = from + share * (to - from);
  const time = between(path.times);
  path.pinned.set(
    time,
    path.values.map((values, i) => between(values) - (i === driver ? miss / slope : 0)),
  );
  return time;
}

function crossingsAsExtrema(node: Expr): Expr {
  if (node.kind !== "sometime") return node;
  const body = node.body.kind === "not" ? negate(node.body.condition) : node.body;
  if (body.kind === "or") return or(...body.terms.map((part) => crossingsAsExtrema({ ...node, body: part })));
  if (body.kind !== "compare" || body.op === "!=") throw new Undecided("this event cannot be simulated");
  const gap = (which: "max" | "min"): Expr => ({ ...node, kind: "extremum", which, body: sub(body.left, body.right) });
  if (body.op === "=") return and(compare(gap("min"), "<=", ZERO), compare(gap("max"), ">=", ZERO));
  return compare(gap(isLowerBound(body.op) ? "max" : "min"), body.op, ZERO);
}
