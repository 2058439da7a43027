import type { Expr } from "./expr.js";

/** Whether the facts in force imply a condition. */
export type Known = (condition: Expr) => boolean;

export interface MathFunction {
  /** Spellings, the printed one first. Empty when the notation is special, as in `|x|` or `n!`. */
  readonly latex: readonly string[];
  readonly arity: number | "many";
  /** The function in terms of others, defined at exactly the same points. */
  readonly definition?: (...args: Expr[]) => Expr;
  /** The derivative of a function of one argument. */
  readonly derivative?: (x: Expr) => Expr;
  /** The derivative in each of several arguments, where it is known. */
  readonly partials?: readonly (((...args: Expr[]) => Expr) | undefined)[];
  /** Where it is defined, apart from isolated poles. */
  readonly domain?: (...args: Expr[]) => Expr;
  /** A condition under which it is continuous; everywhere on its domain if left out. */
  readonly continuous?: (x: Expr) => Expr;
  readonly evaluate?: (...args: number[]) => number;
  /** It is one of `special/`, whose entries have the fields below. */
  readonly special?: boolean;
  /** A bound on the error of `evaluate`, given its result; 13 digits if left out. */
  readonly error?: (value: number, ...args: number[]) => number;
  /** The function by a series or an integral, for the second evaluation and for expansions at 0. */
  readonly formula?: (...args: Expr[]) => Expr;
  /** The function whose inverse it is. */
  readonly inverts?: (y: Expr) => Expr;
  /** An equal expression that is nearer to a normal form, if the facts allow one. */
  readonly reduce?: (known: Known, ...args: Expr[]) => Expr | undefined;
  /** Its first argument is a degree or an index: a natural number. */
  readonly whole?: boolean;
  /** The angle with which it oscillates. */
  readonly phase?: (...args: Expr[]) => Expr;
}
