// The numbers of an instance, read from a tape of naturals. Smaller naturals give simpler numbers, so a tape shrinks.
import { num } from "../../expr/build.js";
import type { Num } from "../../expr/expr.js";
import * as C from "../value/complex.js";
import { type Matrix, matrix } from "../value/matrix.js";

/**
 * `small` is for a person to check, `special` has many ties and zeros, and `generic` has none. `sparse` is mostly 0,
 * so that ranks are low, and `extreme` is huge or tiny, with entries of like size.
 */
export type Style = "small" | "special" | "generic" | "sparse" | "extreme";
/** Where the entries of one unknown lie. */
export type Range = "any" | "positive" | "below one";

/** Thrown when a draw does not meet the assumptions. */
export class Rejected extends Error {}

const SMALL = [0, 1, -1, 2];
const SPECIAL = [0, 1, 1, -1, 0, 2, -2, 3];
const SCALES = [
  [1, 8],
  [10, 1],
  [10_000, 1],
  [1, 1000],
] as const;
const DENOMINATORS = [4, 7, 1, 30];

export class Draws {
  readonly used: number[] = [];

  constructor(
    readonly style: Style,
    private readonly source: (position: number) => number,
  ) {}

  below(count: number): number {
    const drawn = this.source(this.used.length) % count;
    this.used.push(drawn);
    return drawn;
  }

  pick<T>(options: readonly T[]): T {
    return options[this.below(options.length)]!;
  }

  /** Draws numbers of one scale. */
  numbers(range: Range = "any"): () => Num {
    if (range === "below one")
      return () => (this.style === "generic" ? num(1 + this.below(10), 11) : num(1, 2 + this.below(3)));
    if (this.style === "sparse" && range === "any") return () => num(this.pick([0, 0, 1]));
    if (this.style === "extreme") {
      const [top, bottom] = this.pick(SCALES);
      return () => num(top * (7 + this.below(3)) * (range === "any" && this.below(2) ? -1 : 1), bottom);
    }
    if (this.style !== "generic")
      return () => num(range === "positive" ? 1 + this.below(3) : this.pick(this.style === "small" ? SMALL : SPECIAL));
    const denominator = this.pick(DENOMINATORS);
    return () => num((1 + this.below(11)) * (range === "any" && this.below(2) ? -1 : 1), denominator);
  }

  matrix(rows: number, columns: number, complex = false, range: Range = "any"): Matrix {
    const next = this.numbers(range);
    return matrix(rows, columns, () => (complex ? { re: next(), im: next() } : C.real(next())));
  }
}
