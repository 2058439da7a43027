// Cuts a path into independent segments, and writes an expression in symbols for what happens on each.
import { add, apply, call, mul, ONE, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { serialize } from "../../expr/serialize.js";
import { replace } from "../../expr/traverse.js";
import { definite } from "../algebra/integrate.js";
import { type Gaussian, gaussianOf } from "../laws/gaussian.js";
import { isDriver, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";
import { isWiener } from "./integrals.js";
import { type Line, lineAt, lineOf } from "./lines.js";
import { type Grid, isCoordinate } from "./times.js";

/** The integral of `kernel`, a function of the time `CLOCK`, against a driver over one segment. */
export interface Increment {
  readonly driver: string;
  readonly segment: number;
  readonly kernel: Expr;
}

/** How far a line rises and falls from its value at the start of one segment. */
export interface Swing {
  readonly line: Line;
  readonly segment: number;
  readonly duration: Expr;
  /** The line's change over the segment, in the symbols of the increments. */
  readonly end: Expr;
  readonly max: string;
  readonly min: string;
}

const CLOCK = "s_{\\langle\\rangle}";

/** Segment j runs from time j - 1 to time j of the grid. Those up to `known` are in the past, and stay as they are. */
export class Coordinates {
  readonly increments = new Map<string, Increment>();
  /** What the symbols for the past stand for. */
  readonly past = new Map<string, Expr>();
  private readonly names = new Map<string, string>();
  private readonly swingsByLine = new Map<string, Swing>();

  constructor(
    readonly grid: Grid,
    private readonly known: number,
    private readonly scope: Scope,
  ) {}

  get swings(): Swing[] {
    return [...this.swingsByLine.values()];
  }

  get gaussian(): Gaussian {
    const entries = new Map<string, Expr>();
    const gaussian = gaussianOf(new Set(this.increments.keys()), (p, q) => {
      const [a, b] = [this.increments.get(p)!, this.increments.get(q)!];
      if (a.driver !== b.driver || a.segment !== b.segment) return ZERO;
      const [from, to] = this.grid.times.slice(a.segment - 1);
      if (!entries.has(p + q)) entries.set(p + q, definite(mul(a.kernel, b.kernel), CLOCK, from!, to!, this.scope));
      return entries.get(p + q)!;
    });
    const kernels = [...this.increments.values()].filter(({ kernel }) => kernel !== ONE);
    const isSeveral =
      this.increments.size > 1 || this.scope.ledger.theorems.has("Fubini's theorem for stochastic integrals");
    return kernels.length > 0 && isSeveral ? { ...gaussian, intricate: true } : gaussian;
  }

  write(e: Expr): Expr {
    return replaceOutermost(e, (node) => {
      if (!isCoordinate(node, this.scope)) return undefined;
      if (isDriver(node, this.scope.context)) {
        return this.accumulated(node.name, ONE, node.args[0], (time) => apply(node.name, time));
      }
      if (!isWiener(node, this.scope)) return this.extremum(node as ExprOf<"extremum">);
      const kernel = replace(node.body, node.variable, sym(CLOCK));
      return this.accumulated(node.integrator.name, kernel, node.upper, (upper) => ({ ...node, upper }));
    });
  }

  /** The symbol for a driver's change over a segment, or for an integral against it. */
  increment(driver: string, segment: number, kernel: Expr = ONE): string {
    // Named alike in every expectation, so that equal ones are integrated in the same order.
    const key = `${driver} ${serialize(kernel)}`;
    if (!this.names.has(key)) this.names.set(key, kernel === ONE ? "" : `, ${this.names.size}`);
    const name = `\\Delta_{\\langle ${segment}, ${driver}${this.names.get(key)}\\rangle}`;
    this.increments.set(name, { driver, segment, kernel });
    return name;
  }

  private remembered(value: Expr): Expr {
    const key = serialize(value);
    if (!this.names.has(key)) this.names.set(key, this.scope.ledger.fresh("p"));
    this.past.set(this.names.get(key)!, value);
    return sym(this.names.get(key)!);
  }

  /** The segments after the past, between two indices of the grid. */
  private future(from: number, to: number): number[] {
    const first = Math.max(from, this.known) + 1;
    return Array.from({ length: Math.max(to - first + 1, 0) }, (_, i) => first + i);
  }

  private accumulated(driver: string, kernel: Expr, time: Expr, upTo: (time: Expr) => Expr): Expr {
    const end = this.grid.indexOf(time);
    const seen = Math.min(end, this.known);
    return add(
      seen > 0 ? this.remembered(upTo(this.grid.times[seen]!)) : ZERO,
      ...this.future(0, end).map((segment) => sym(this.increment(driver, segment, kernel))),
    );
  }

  private extremum(node: ExprOf<"extremum">): Expr {
    const { times, indexOf } = this.grid;
    const [from, to] = [indexOf(node.lower), indexOf(node.upper)];
    const line = lineOf(node.body, node.variable, this.scope)!;
    if (from === to) return this.write(lineAt(line, node.upper));
    const seen = Math.min(to, this.known);
    const parts = this.future(from, to).map((segment) => {
      const swing = this.swing(line, serialize(node.body), segment);
      return add(this.write(lineAt(line, times[segment - 1]!)), sym(swing[node.which]));
    });
    if (seen > from) parts.unshift(this.remembered({ ...node, upper: times[seen]! }));
    return parts.length === 1 ? parts[0]! : call(node.which, ...parts);
  }

  private swing(line: Line, key: string, segment: number): Swing {
    const known = this.swingsByLine.get(`${segment} ${key}`);
    if (known) return known;
    const duration = sub(this.grid.times[segment]!, this.grid.times[segment - 1]!);
    const changes = [...line.loadings].map(([driver, c]) => mul(c, sym(this.increment(driver, segment))));
    const { ledger } = this.scope;
    const end = add(mul(line.drift, duration), ...changes);
    const swing = { line, segment, duration, end, max: ledger.fresh("M"), min: ledger.fresh("m") };
    this.swingsByLine.set(`${segment} ${key}`, swing);
    return swing;
  }
}
