// In: what directives declare, as `parse/` reads them.
// Out: everything in scope at a step, as plain data.
// `expand.ts` puts the definitions into an expression.
import type { Expr } from "../expr/expr.js";
import type { Types } from "./types.js";

/** `let x = e` has no parameters; a process has one, its time. The body may be a condition: a named event. */
export interface Definition {
  readonly params: readonly string[];
  readonly body: Expr;
  /** Defined as `X_t` or `X(t)` with a random body, so that both spellings mean it. */
  readonly process?: boolean;
}

/** `function f`. With `function v(t, x, y)`, `params` gives `v_x` its meaning. */
export interface ArbitraryFunction {
  readonly params?: readonly string[];
  /** It takes a time and a whole path, as in g_t(X). */
  readonly functional?: boolean;
}

/** A measure with no `base` is a root, named by `brownian`. `density` is d(this)/d(base). */
export interface Measure {
  readonly base?: string;
  readonly density?: Expr;
}

/** `normal` and `lognormal` take mean and variance, `gamma` shape and rate; see `stochastic/` for the rest. */
export interface Law {
  readonly family: string;
  readonly params: readonly Expr[];
  readonly measure?: string;
}

/** The true joint density of `of`, zero off its support. A `weight` such as e^{-δτ} makes it a discounted one. */
export interface Density {
  readonly params: readonly string[];
  readonly of: readonly Expr[];
  readonly measure?: string;
  readonly weight?: Expr;
}

/** An SDE: the differential of a process at the time named `time`. A Poisson or an adapted process is its own. */
export interface Dynamics {
  readonly time: string;
  readonly differential: Expr;
  /** A Poisson process, whose rate may depend on `time`. */
  readonly poisson?: { readonly rate: Expr; readonly measure?: string };
  /** Any bounded adapted process. */
  readonly adapted?: boolean;
}

/** Everything in scope at a step. Plain data with no source positions, so it can key a cache and go to a worker. */
export interface Context {
  readonly assumptions: readonly Expr[];
  readonly definitions: ReadonlyMap<string, Definition>;
  readonly functions: ReadonlyMap<string, ArbitraryFunction>;
  /** Independent standard Brownian motions, each with the measure under which it is one. */
  readonly brownians: ReadonlyMap<string, string>;
  /** In the order declared; a bare E or P means the first. */
  readonly measures: ReadonlyMap<string, Measure>;
  readonly laws: ReadonlyMap<string, Law>;
  readonly densities: ReadonlyMap<string, Density>;
  readonly dynamics: ReadonlyMap<string, Dynamics>;
  /** The names that are no plain real numbers. */
  readonly types: Types;
  /** What only the parser needs, such as macros and abbreviations: LaTeX by name. */
  readonly notation: ReadonlyMap<
    string,
    { readonly arity: number; readonly latex: string; readonly optional?: string }
  >;
}

export const EMPTY_CONTEXT: Context = {
  assumptions: [],
  definitions: new Map(),
  functions: new Map(),
  brownians: new Map(),
  measures: new Map(),
  laws: new Map(),
  densities: new Map(),
  dynamics: new Map(),
  types: new Map(),
  notation: new Map(),
};
