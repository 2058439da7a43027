import type { Expr } from "../expr/expr.js";

export type Structure =
  | "symmetric"
  | "skew-symmetric"
  | "Hermitian"
  | "positive definite"
  | "positive semidefinite"
  | "invertible"
  | "orthogonal"
  | "unitary"
  | "diagonal"
  | "upper triangular"
  | "lower triangular"
  | "idempotent"
  | "of full column rank"
  | "of full row rank";

/** Rows and columns. A vector is one column. */
export type Shape = readonly [rows: Expr, columns: Expr];

/** What a name stands for, if that is not one real number. The entry for `x_i` holds for each term of the sequence x. */
export interface Type {
  /** The letter is the imaginary unit. */
  readonly imaginary?: boolean;
  readonly complex?: boolean;
  /** A size that is a symbol whose name starts with `?` is not known, and is found from its use. */
  readonly shape?: Shape;
  readonly structure?: readonly Structure[];
  /** It is an arbitrary smooth function on a space of this dimension, with values of this type. */
  readonly domain?: Expr;
  /** It is random, with no stated law. */
  readonly random?: boolean;
  /** Lists of mutually independent names that it is one of. A list of one sequence means its terms. */
  readonly independent?: readonly (readonly string[])[];
  /** The terms of the sequence have one law. */
  readonly identical?: boolean;
  /** The mean and covariance of a normal vector. */
  readonly normal?: readonly [mean: Expr, covariance: Expr];
  /** It comes from notation or prose, so the author may assume more of it. */
  readonly inferred?: boolean;
  /** It was inferred so long ago that the letter may be a number again. */
  readonly distant?: boolean;
  /** A word that the text describes it by, and that no instance is built to meet. */
  readonly property?: string;
}

export type Types = ReadonlyMap<string, Type>;

export const openSize = (name: string): Expr => ({ kind: "sym", name: `?${name}` });
export const isOpenSize = (e: Expr): e is Expr & { kind: "sym" } => e.kind === "sym" && e.name.startsWith("?");

/** The name under which the terms of the sequence `stem` have their type. */
export const familyOf = (types: Types, stem: string): string | undefined =>
  types.size === 0 ? undefined : [..."ijknt"].map((index) => `${stem}_${index}`).find((name) => types.has(name));

/** The name under which the type of a symbol, a function or a term of a sequence is kept. */
export function typeKey(types: Types, e: Expr): string | undefined {
  if (e.kind === "sym") return e.name;
  if (e.kind !== "apply") return undefined;
  return e.subscript ? (familyOf(types, e.name) ?? `${e.name}_i`) : e.name;
}

export function declaredType(types: Types, e: Expr): Type | undefined {
  return types.size === 0 ? undefined : types.get(typeKey(types, e) ?? "");
}
