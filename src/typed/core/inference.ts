// Gives every part of an expression its shape, and rewrites the notation whose meaning depends on shapes.
import { declaredType, type Shape, type Type, type Types, typeKey } from "../../context/types.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import type { OperatorName } from "../../expr/operator-table.js";
import { isOperation } from "../../expr/operators.js";
import { toLatex } from "../../expr/print.js";
import { contains } from "../../expr/traverse.js";
import { NUMBER, SizeMismatch, Sizes } from "./sizes.js";

export interface Typed {
  readonly expr: Expr;
  readonly shape: Shape;
}

type Key = Exclude<Expr["kind"], "operator"> | OperatorName;
export type NodeOf<K extends Key> = K extends Expr["kind"] ? ExprOf<K> : ExprOf<"operator">;

/** One rule for each kind of node or operator. A rule that gives undefined leaves the node to the next kind of object. */
export type Rules<Host, Result> = { readonly [K in Key]?: (e: NodeOf<K>, host: Host) => Result | undefined };

export function applyRules<Host, Result>(tables: readonly Rules<Host, Result>[], e: Expr, host: Host): Result {
  const key = e.kind === "operator" ? e.name : e.kind;
  for (const table of tables) {
    const result = (table[key] as ((node: Expr, host: Host) => Result | undefined) | undefined)?.(e, host);
    if (result !== undefined) return result;
  }
  throw new Undecided(`${toLatex(e)} is not supported beside matrices, complex numbers or random things with no law`);
}

export class Inference {
  readonly sizes: Sizes;
  /** The conventions met so far: the notes on each, and which was taken. */
  readonly choices = new Map<string, { readonly notes: readonly string[]; readonly taken: number }>();
  /** What the notation itself requires, such as the region of convergence of a transform. */
  readonly implied: Expr[] = [];
  /** Names that count, such as an index or the power of a matrix. */
  readonly counters = new Set<string>();
  /** The types of the names that were met. */
  readonly used = new Map<string, Type>();
  readonly bound: string[] = [];
  /** Why a failure would not show that the author is wrong. */
  doubt: string | undefined;

  constructor(
    private readonly tables: readonly Rules<Inference, Typed>[],
    readonly types: Types,
    /** The sides, for notation whose meaning depends on what else is there. */
    readonly sides: readonly Expr[],
    readonly facts: readonly Expr[],
    private readonly taken: ReadonlyMap<string, number>,
  ) {
    this.sizes = new Sizes(facts);
  }

  /** Whether the claim has a vector or a matrix in it. */
  get amongArrays(): boolean {
    const isArray = (node: Expr): boolean =>
      node.kind === "matrix" ||
      isOperation(node, "gradient", "hessian", "adjoint") ||
      declaredType(this.types, node)?.shape !== undefined;
    return this.sides.some((side) => contains(side, isArray));
  }

  /** Whether there are random things with no law. */
  get sampled(): boolean {
    return this.sides.some((side) => contains(side, (node) => declaredType(this.types, node)?.random === true));
  }

  isComplex(e: Expr): boolean {
    return contains(e, (node) => {
      const type = declaredType(this.types, node);
      return type?.complex || type?.imaginary || isOperation(node, "imaginary");
    });
  }

  typed(e: Expr): Typed {
    return applyRules(this.tables, e, this);
  }

  /** Which convention this pass takes. An author keeps to one. */
  choose(kind: string, ...notes: string[]): number {
    const taken = this.taken.get(kind) ?? 0;
    this.choices.set(kind, { notes, taken });
    return taken;
  }

  /** A bound variable is a real number, unless it is differentiated in. */
  binding<T>(name: string, work: () => T): T {
    this.bound.push(name);
    const result = work();
    this.bound.pop();
    return result;
  }

  /** Gives a new name the type of another thing while `work` runs. */
  readonly local = new Map<string, Type>();

  typeOf(e: Expr): Type | undefined {
    if (e.kind === "sym" && this.local.has(e.name)) return this.local.get(e.name);
    const key = typeKey(this.types, e);
    const type = key === undefined ? undefined : this.types.get(key);
    if (!type || (e.kind === "sym" && this.bound.includes(e.name) && !type.random)) return undefined;
    this.used.set(key!, type);
    return type;
  }

  isNumber({ shape }: Typed): boolean {
    return this.sizes.isOne(shape[0]) && this.sizes.isOne(shape[1]);
  }

  isVector({ shape }: Typed): boolean {
    return this.sizes.isOne(shape[0]) !== this.sizes.isOne(shape[1]);
  }

  describe({ expr, shape }: Typed): string {
    return `${toLatex(this.sizes.resolved(expr)).replace(/I_\{\?[^}]*\}/g, "I")} is ${this.sizes.spelled(shape)}`;
  }

  mismatch(fault: string, ...parts: Typed[]): never {
    throw new SizeMismatch(`${fault}: ${parts.map((part) => this.describe(part)).join(", and ")}`);
  }

  agree(a: Typed, b: Typed, fault: string): void {
    if (!this.sizes.unify(a.shape[0], b.shape[0]) || !this.sizes.unify(a.shape[1], b.shape[1]))
      this.mismatch(fault, a, b);
  }

  square(of: Typed, what: string): Typed {
    return this.sizes.unify(...of.shape) ? of : this.mismatch(`only a square matrix has ${what}`, of);
  }

  /** `e` where only a number is understood. */
  number(e: Expr): Expr {
    const part = this.typed(e);
    if (!part.shape.every((size) => this.sizes.unify(size, NUMBER[0])))
      throw new Undecided(`only a number is supported in this place, and ${this.describe(part)}`);
    return part.expr;
  }
}

export const asNumber = (expr: Expr): Typed => ({ expr, shape: NUMBER });
