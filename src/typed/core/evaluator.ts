// The value of a typed expression: at an instance, or with its numbers left as symbols.
import type { Type, Types } from "../../context/types.js";
import { sym } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Budget, Undecided } from "../../expr/limits.js";
import { toLatex } from "../../expr/print.js";
import { decide } from "../../kernel/index.js";
import * as C from "../value/complex.js";
import { type Matrix, ofReal } from "../value/matrix.js";
import { applyRules, type Rules } from "./inference.js";

/** What an evaluator needs to know of the claim. */
export interface Setting {
  readonly types: Types;
  /** Roots and logarithms take their principal values. */
  readonly complex: boolean;
  /** What is known of the real symbols. */
  readonly facts: readonly Expr[];
}

/** Gives the unknowns their values. */
export interface Unknowns {
  symbol(name: string, type: Type | undefined, at: Evaluator): Matrix;
  applied(e: ExprOf<"apply">, args: readonly Matrix[], at: Evaluator): Matrix;
}

const MAX_WORK = 600_000;

export class Evaluator {
  readonly bound = new Map<string, Matrix>();
  /** Something was rounded to a double, so equality can be told only to several digits. */
  approximate = false;
  /** The place in the sample space, if there is one. */
  outcome = 0;
  private readonly ranges: Expr[] = [];
  private readonly budget = new Budget(MAX_WORK, "operations on entries");
  private fresh = 0;

  constructor(
    private readonly tables: readonly Rules<Evaluator, Matrix>[],
    readonly setting: Setting,
    readonly unknowns: Unknowns,
  ) {}

  value(e: Expr): Matrix {
    const result = applyRules(this.tables, e, this);
    this.budget.spend(result.entries.length);
    return result;
  }

  scalar(e: Expr): C.Complex {
    return this.value(e).entries[0]!;
  }

  real(e: Expr): Expr {
    const z = this.scalar(e);
    if (!C.isReal(z)) throw new Undecided(`${toLatex(e)} must be real here`);
    return z.re;
  }

  /** The value of `e` if it is a whole number. */
  whole(e: Expr): number | undefined {
    const { re, im } = this.scalar(e);
    return re.kind === "num" && re.d === 1n && C.isReal({ re, im }) ? Number(re.n) : undefined;
  }

  size(e: Expr): number {
    const size = this.whole(e);
    if (size === undefined || size < 1) throw new Undecided(`the size ${toLatex(e)} has no value`);
    return size;
  }

  with<T>(name: string, value: Matrix, work: () => T): T {
    const outer = this.bound.get(name);
    this.bound.set(name, value);
    try {
      return work();
    } finally {
      if (outer) this.bound.set(name, outer);
      else this.bound.delete(name);
    }
  }

  /** A name that no value in scope can mention. */
  freshName(name: string): string {
    return `${name}${"'".repeat(++this.fresh % 2)}_{${this.fresh}}`;
  }

  /** Runs `work` with `name` as a real symbol, of which `range` is known. */
  varying<T>(name: string, range: (x: Expr) => Expr[], work: (variable: string) => T): T {
    const variable = this.bound.size === 0 ? name : this.freshName("u");
    const depth = this.ranges.length;
    this.ranges.push(...range(sym(variable)));
    try {
      return this.with(name, ofReal(sym(variable)), () => work(variable));
    } finally {
      this.ranges.length = depth;
    }
  }

  knows(condition: Expr): boolean {
    return decide(condition, [...this.setting.facts, ...this.ranges]) === true;
  }
}
