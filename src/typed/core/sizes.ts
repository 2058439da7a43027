// Sizes, and their unification.
import { isOpenSize, openSize, type Shape } from "../../context/types.js";
import { isNum, ONE, sub } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { toLatex } from "../../expr/print.js";
import { same } from "../../expr/serialize.js";
import { contains, rewrite } from "../../expr/traverse.js";
import { isZero } from "../../kernel/index.js";
import { folded } from "../value/real.js";

/** Sizes that cannot agree. The message has both shapes. */
export class SizeMismatch extends Undecided {}

export const NUMBER: Shape = [ONE, ONE];
const FLEXIBLE = "?!";

export const isFlexible = (size: Expr): boolean => size.kind === "sym" && size.name.startsWith(FLEXIBLE);

export class Sizes {
  private readonly bindings = new Map<string, Expr>();
  private count = 0;

  /** `facts` may say that two sizes are equal. */
  constructor(private readonly facts: readonly Expr[]) {}

  /** The size of an I or a 0, which unlike that of a name may turn out to be 1. */
  flexible(): Expr {
    return openSize(`!${this.count++}`);
  }

  /** `e` with the sizes that have been found. */
  resolved(e: Expr): Expr {
    return rewrite(e, (node) => {
      const bound = node.kind === "sym" ? this.bindings.get(node.name) : undefined;
      return bound ? this.resolved(bound) : node;
    });
  }

  size(e: Expr): Expr {
    return e.kind === "num" ? e : folded(this.resolved(e));
  }

  isOne(size: Expr): boolean {
    return isNum(this.size(size), 1);
  }

  /** Makes the sizes equal, if they can be. */
  unify(first: Expr, second: Expr): boolean {
    const [a, b] = [this.size(first), this.size(second)];
    if (same(a, b)) return true;
    const [open, other] = isFlexible(b) || !isOpenSize(a) ? [b, a] : [a, b];
    if (isOpenSize(open)) {
      const fits = (isFlexible(open) || !isNum(other, 1)) && !contains(other, (node) => same(node, open));
      if (fits) this.bindings.set(open.name, other);
      return fits;
    }
    if (a.kind === "num" && b.kind === "num") return false;
    if (isZero(sub(a, b), this.facts)) return true;
    const [left, right] = [a, b].map((size) =>
      size.kind === "add" ? size.terms : size.kind === "mul" ? size.factors : [],
    );
    const hasOpen = [a, b].some((size) => contains(size, isOpenSize));
    if (
      hasOpen &&
      a.kind === b.kind &&
      left!.length === right!.length &&
      left!.every((part, i) => this.unify(part, right![i]!))
    )
      return true;
    if (hasOpen && !isNum(a, 1) && !isNum(b, 1))
      throw new Undecided("the sizes of the blocks or factors are unclear; declare them");
    return false;
  }

  spelled(shape: Shape): string {
    const [rows, columns] = shape.map((size) => this.size(size));
    if (isNum(rows!, 1) && isNum(columns!, 1)) return "a number";
    const word = (size: Expr): string =>
      isOpenSize(size) ? "?" : size.kind === "add" ? `(${toLatex(size)})` : toLatex(size);
    return `${word(rows!)} × ${word(columns!)}`;
  }
}
