// In: nothing; every other folder builds on this one.
// Out: the immutable expression type, defined here.
// Its neighbours build, traverse, print and serialise expressions, and hold the table of functions.
import type { OperatorName } from "./operator-table.js";

/**
 * The immutable expression type. Nodes are plain data, so they cross worker boundaries as they are.
 * In a node that has a `variable`, that name is bound in `body` (and `integrator`) and nowhere else;
 * in a derivative and an antiderivative it is also free in the result.
 * Names are canonical LaTeX: `x`, `\sigma_K`, `\hat{W}^{(B)}`, `\mathbb{P}`.
 */
export type Expr = Scalar | Analytic | Condition | Random;

/** A rational in lowest terms with `d > 0`. `decimals` is how many digits followed the point, if it had one. */
export type Num = Node<"num", { n: bigint; d: bigint; decimals?: number }>;
export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=";

/** `a - b` is `a + (-1)b`, `a / b` is `a b^{-1}`, a square root is the power 1/2, and `e` is `exp(1)`. */
type Scalar =
  | Num
  | Node<"sym", { name: string }>
  | Node<"const", { name: "pi" | "infinity" }>
  | Node<"add", { terms: readonly Expr[] }>
  // The factors keep their written order, since matrices do not commute.
  | Node<"mul", { factors: readonly Expr[] }>
  // A negative base has a power only for an integer exponent, or a fraction with an odd denominator.
  | Node<"pow", { base: Expr; exponent: Expr }>
  // An entry of the function table.
  | Node<"call", { name: string; args: readonly Expr[] }>
  // The author's own function, density, process or sequence. `orders[i]` differentiates in argument i.
  | Node<"apply", { name: string; args: readonly Expr[]; orders?: readonly number[]; subscript?: boolean }>
  | Node<"indicator", { condition: Expr }>
  // The first value whose condition holds; undefined where none does. "Otherwise" is the empty `and`.
  | Node<"cases", { conditions: readonly Expr[]; values: readonly Expr[] }>
  // Row by row; an entry may be a block. A `tuple` was written (a, b, c), so it may stand for a column.
  | Node<"matrix", { columns: number; entries: readonly Expr[]; tuple?: boolean }>
  | Node<"transpose", { of: Expr }>
  // An operator on matrices, complex numbers, fields or densities: see `operators.ts`.
  | Node<"operator", { name: OperatorName; args: readonly Expr[]; label?: string }>;

type Ranged = { variable: string; body: Expr; lower: Expr; upper: Expr };

type Analytic =
  | Node<"integral", Ranged>
  | Node<"antiderivative", { variable: string; body: Expr }>
  | Node<"derivative", { variable: string; body: Expr }>
  // The body at `upper`, less the body at `lower` if there is one; an infinite end means the limit.
  | Node<"bar", { variable: string; body: Expr; lower?: Expr; upper: Expr }>
  | Node<"sum", Ranged>
  | Node<"product", Ranged>
  | Node<"limit", { variable: string; body: Expr; to: Expr; side?: "left" | "right" }>
  | Node<"extremum", Ranged & { which: "max" | "min" }>;

type Condition =
  | Node<"compare", { op: Comparison; left: Expr; right: Expr }>
  | Node<"and", { terms: readonly Expr[] }>
  | Node<"or", { terms: readonly Expr[] }>
  | Node<"not", { condition: Expr }>
  | Node<"integer", { of: Expr }>;

/** Nodes that `stochastic/` removes before the kernel or the numerical tester sees a claim. */
type Random =
  // P(A) is the expectation of an indicator. `given` is an event; `past` is the t of F_t. No measure: the first declared.
  | Node<"expect", { measure?: string; of: Expr; given?: Expr; past?: Expr }>
  // Var(X) is Cov(X, X).
  | Node<"covariance", { measure?: string; left: Expr; right: Expr; given?: Expr; past?: Expr }>
  // dQ/dP, on the past at `time` if there is one.
  | Node<"likelihood", { measure: string; against: string; time?: Expr }>
  // dt, dx, dW_t, d[e^{-rt} S_t].
  | Node<"differential", { of: Expr }>
  // The integral of `body` d`integrator` as the time `variable` runs over the range.
  // With a differential as its body it is a covariation: [X, Y], or if `predictable` the one in angle brackets.
  | Node<"stieltjes", Ranged & { integrator: Expr; predictable?: boolean }>
  // The event `of` \in d`point`.
  | Node<"within", { of: Expr; point: Expr }>
  // The event that the condition `body` holds at some time in the range.
  | Node<"sometime", Ranged>
  // The first time at which the condition `body` holds.
  | Node<"hitting", { variable: string; body: Expr }>
  // A whole path, as the argument of a functional: g_t(X) is apply g to [t, path].
  | Node<"path", { variable: string; body: Expr }>;

type Node<Kind extends string, Fields> = Readonly<{ kind: Kind } & Fields>;

export type ExprOf<Kind extends Expr["kind"]> = Extract<Expr, { kind: Kind }>;

export type Relation = Comparison | "approx" | "~" | "=>" | "<=>";

/** What one step asserts. The sides of `=>` and `<=>` are conditions. */
export interface Claim {
  readonly lhs: Expr;
  readonly relation: Relation;
  readonly rhs: Expr;
}

/** A claim with no defined names and no random things. What `apply` nodes remain are arbitrary functions. */
export interface Problem extends Claim {
  readonly facts: readonly Expr[];
  /** The facts may allow points that never occur. A counterexample counts only where these hold too. */
  readonly attained?: readonly Expr[];
  /** What its sides are, for a counterexample, when they are not those of the step. */
  readonly note?: string;
}
