// What a rule may ask of the facts in force. Normal forms and signs depend on each other through this interface alone.
import type { Comparison, Expr } from "../expr/expr.js";
import type { Field } from "./field.js";
import type { Atom, Fraction, Poly } from "./form.js";
import type { Sign } from "./sign.js";

/** `poly` is positive, or when not `strict` at least 0. */
export interface Bound {
  readonly poly: Poly;
  readonly strict: boolean;
}

export interface ScopeOptions {
  /** Integrals and sums are split into formal pieces, which can be compared but not written back. */
  readonly comparing?: boolean;
  /** What stands here will be evaluated at one point, so "apart from isolated points" is not enough. */
  readonly pointwise?: boolean;
  /** Collects the conditions that could not be decided; a proof may split on them. */
  readonly undecided?: Expr[];
}

/** A place in a claim: the facts that hold there, and the normal forms under them. */
export interface Scope extends Required<ScopeOptions> {
  readonly field: Field;
  readonly facts: readonly Expr[];
  /** What `atomBounds` has worked out here. */
  readonly atomBounds: Map<Atom, readonly Bound[]>;
  with(...facts: Expr[]): Scope;
  /** The same facts with no forms remembered. An equation about an integral must be read in the same way as the integral. */
  afresh(options: ScopeOptions): Scope;
  instead(facts: readonly Expr[], options?: ScopeOptions): Scope;
  normal(e: Expr): Fraction;
  /** The normal form, worked out again if a finer factor or angle turned up on the way. */
  settled(e: Expr): Fraction;
  simplified(e: Expr): Expr;
  symbol(name: string): Atom;
  /** The atom, or what an assumed equation makes it. */
  valueOf(atom: Atom): Fraction;
  signOf(f: Fraction): Sign;
  decide(condition: Expr): boolean | undefined;
  isInteger(f: Fraction): boolean;
  /** Facts are read only when a sign is first asked for; many steps never ask. */
  readFacts(): { assume(f: Fraction, op: Comparison): void };
}
