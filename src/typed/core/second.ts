// The second evaluation at an instance, by mathjs in doubles. It shares no arithmetic with the first.

import { createRequire } from "node:module";
import type * as MathJs from "mathjs";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Budget } from "../../expr/limits.js";
import type { Matrix } from "../value/matrix.js";
import { applyRules, type Rules } from "./inference.js";

export type Entry = number | MathJs.Complex;
/** Row by row. */
export type Grid = Entry[][];

/** The part of mathjs that is used, whose own types are too general to follow. */
export type Library = Record<
  "add" | "subtract" | "multiply" | "dotMultiply" | "kron",
  <T extends Entry | Grid>(a: Entry | T, b: T) => T
> &
  Record<"transpose" | "ctranspose" | "inv" | "pinv" | "sqrtm" | "conj", (a: Grid) => Grid> &
  Record<"det" | "trace", (a: Grid) => Entry> &
  Record<"re" | "im" | "abs" | "arg", (z: Entry) => number> &
  Record<"divide" | "pow", (a: Entry, b: Entry) => Entry> & {
    complex(re: number, im: number): MathJs.Complex;
    norm(a: Entry[] | Grid, p?: number | string): number;
    cross(a: Entry[], b: Entry[]): Entry[];
    expm(a: Grid): { toArray(): Grid };
    eigs(a: Grid, options: { eigenvectors: false }): { values: Entry[] };
  };

let loaded: Library | undefined;

/** The bundle loads in a quarter of the time that the modules take. */
function library(): Library {
  loaded ??= createRequire(import.meta.url)("mathjs/lib/browser/math.js") as Library;
  return loaded;
}

export interface SecondUnknowns {
  symbol(name: string, at: Second): Grid;
  applied(e: ExprOf<"apply">, args: readonly Grid[], at: Second): Grid;
}

const MAX_WORK = 400_000;

export class Second {
  readonly math: Library = library();
  readonly bound = new Map<string, Grid>();
  /** Moments that have been worked out. */
  readonly memory = new Map<string, Grid>();
  outcome = 0;
  private readonly budget = new Budget(MAX_WORK, "evaluations by mathjs");

  constructor(
    private readonly tables: readonly Rules<Second, Grid>[],
    readonly complex: boolean,
    readonly unknowns: SecondUnknowns,
  ) {}

  value(e: Expr): Grid {
    this.budget.spend(1);
    return applyRules(this.tables, e, this);
  }

  scalar(e: Expr): Entry {
    return this.value(e)[0]![0]!;
  }

  real(e: Expr): number {
    return this.math.re(this.scalar(e));
  }

  with<T>(name: string, value: Grid, work: () => T): T {
    const outer = this.bound.get(name);
    this.bound.set(name, value);
    try {
      return work();
    } finally {
      if (outer) this.bound.set(name, outer);
      else this.bound.delete(name);
    }
  }

  /** A value of the instance, as mathjs takes it. */
  grid({ rows, columns, entries }: Matrix): Grid {
    return gridOf(rows, columns, (i, j) => {
      const { re, im } = entries[i * columns + j]!;
      return this.real(im) === 0 ? this.real(re) : this.math.complex(this.real(re), this.real(im));
    });
  }

  times(a: Grid, b: Grid): Grid {
    const [left, right] = [a, b].map((grid) => (isSingle(grid) ? grid[0]![0]! : undefined));
    if (left !== undefined) return this.math.multiply(left, b);
    return right === undefined ? this.math.multiply(a, b) : this.math.multiply(right, a);
  }

  total(terms: readonly Grid[]): Grid {
    return terms.reduce((sum, term) => this.math.add(sum, term));
  }

  /** The largest modulus of an entry. */
  largest(grid: Grid): number {
    return Math.max(...grid.flat().map((z) => this.math.abs(z)));
  }
}

export const isSingle = (grid: Grid): boolean => grid.length === 1 && grid[0]!.length === 1;
export const gridOf = (rows: number, columns: number, entry: (i: number, j: number) => Entry): Grid =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i, j)));
