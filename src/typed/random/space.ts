// A finite sample space with rational weights, on which every expectation is an exact sum.
import { ZERO } from "../../expr/build.js";
import type { Expr, Num } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { serialize } from "../../expr/serialize.js";
import { type Matrix, partsOf } from "../value/matrix.js";
import * as R from "../value/real.js";

/** The law that E, P and p refer to. */
export const MAIN_LAW = "p";

export interface Variable {
  /** The values that it can take, and which of them it has at each outcome. */
  values: readonly Matrix[];
  levels: readonly number[];
}

export class Space {
  readonly variables = new Map<string, Variable>();
  /** What has been worked out on this space. It is emptied when a value changes. */
  readonly memory = new Map<string, Matrix>();
  /** The outcome at which a random side is compared. */
  observed = 0;
  private readonly laws = new Map<string, readonly Num[]>();

  /** `another` draws the weights of a law other than the main one. */
  constructor(
    readonly weights: readonly Num[],
    private readonly another: () => readonly Num[],
  ) {
    this.laws.set(MAIN_LAW, weights);
  }

  law(label: string): readonly Num[] {
    if (!this.laws.has(label)) this.laws.set(label, this.another());
    return this.laws.get(label)!;
  }

  get labels(): string[] {
    return [...this.laws.keys()];
  }

  /** The outcomes that can happen. */
  get support(): number[] {
    return this.weights.flatMap((weight, i) => (weight.n === 0n ? [] : [i]));
  }

  /** The variable of that name. A lower-case x that is none itself is a value of X. */
  nameOf(name: string): string | undefined {
    return [name, upperCase(name)].find((spelling) => this.variables.has(spelling));
  }

  variable(name: string): Variable {
    const found = this.variables.get(this.nameOf(name) ?? "");
    if (!found) throw new Undecided(`${name} is not among the random things`);
    return found;
  }

  valueOf(name: string, outcome: number): Matrix {
    const { values, levels } = this.variable(name);
    return values[levels[outcome]!]!;
  }

  total(label: string, test: (outcome: number) => boolean): Expr {
    return this.law(label).reduce<Expr>((sum, weight, outcome) => (test(outcome) ? R.plus(sum, weight) : sum), ZERO);
  }
}

export const upperCase = (name: string): string =>
  name.replace(/(?<=^|\{)[a-z](?![a-z])/, (letter) => letter.toUpperCase());

/** The same for values that are equal. */
export const keyOf = (value: Matrix): string =>
  partsOf(value)
    .map((part) => (part.kind === "num" || !R.isClosed(part) ? serialize(part) : R.ballOf(part).value.toPrecision(11)))
    .join();

/** Whoever gives the unknowns their values may have a sample space. */
export function spaceOf(unknowns: object): Space {
  const { space } = unknowns as { space?: Space };
  if (!space) throw new Undecided("there is no sample space");
  return space;
}
