import type { Context } from "../context/context.js";
import type { Document, Excerpt, Notice, Related, Span } from "../document/document.js";
import type { Claim, Expr, Relation } from "../expr/expr.js";

/** One side of a step: the author's text, and each honest reading of it, the likeliest first. */
export interface Side {
  readonly latex: string;
  readonly readings: readonly { readonly expr: Expr; readonly note?: string }[];
  /** The author may have meant something narrower. A pass stands; a failure is `unchecked`, with this reason. */
  readonly doubt?: string;
}

/** One transform named by `by`: `by apply (2) with \beta = 0`, `by change variable z = w/T`, `by split range at 0`. */
export interface Hint {
  /** The leading words, in lower case, one space apart, without a closing `with` or `at`. */
  readonly name: string;
  readonly label?: string;
  readonly bindings: readonly (readonly [name: string, value: Expr])[];
  readonly values: readonly Expr[];
}

/** An earlier equation with a tag or label; for a chain, its first side and its last. */
export interface Lemma {
  readonly label: string;
  readonly claim: Claim;
  readonly context: Context;
}

/** A claim that a directive makes. */
export type Property =
  | { readonly kind: "consistent" }
  | { readonly kind: "measure"; readonly name: string }
  | {
      readonly kind: "brownian";
      readonly names: readonly string[];
      readonly measure: string;
      readonly correlation?: Expr;
    }
  | { readonly kind: "poisson"; readonly names: readonly string[]; readonly measure: string; readonly rate: Expr };

/** All that deciding a step takes. It holds no source positions, so it can key a cache and go to a worker. */
export type Task = ClaimTask | { readonly property: Property; readonly context: Context };

export interface ClaimTask {
  readonly lhs: Side;
  readonly relation: Relation;
  readonly rhs: Side;
  /** Includes the conditions that the display itself states. */
  readonly context: Context;
  /** From `by`, in the order of application. */
  readonly hints?: readonly Hint[];
  /** Those that the hints name, and the nearest few others. */
  readonly lemmas?: readonly Lemma[];
  /** In a chain of equalities, the side before `lhs` and the side after `rhs`. */
  readonly earlier?: Side;
  readonly later?: Side;
}

/** A directive in force at a step. */
export interface Origin {
  readonly text: string;
  readonly span: Span;
  readonly inferred?: boolean;
}

/** What `audit` found by setting a step among the other equations of its note. */
export interface InContext {
  /** It stands where the step's own check decides nothing. */
  readonly verdict: "tested" | "unchecked";
  readonly reason: string;
  /** It stands where that check fails, too, since the check knew less. */
  readonly overrules?: boolean;
}

export interface Step {
  /** From the relation sign to the end of the right side. */
  readonly span: Span;
  readonly lhs: Excerpt;
  readonly relation: Relation;
  readonly rhs: Excerpt;
  /** An index into the derivation's displays; none for a claim that a directive makes. */
  readonly display?: number;
  readonly origins: readonly Origin[];
  /** The lines that its verdict rests on, to be shown with it. */
  readonly related?: readonly Related[];
  readonly inContext?: InContext;
  /** A notice that stands unless the step's own check confirms or refutes it. */
  readonly suspicion?: Notice;
  readonly work:
    | { readonly kind: "claim"; readonly task: Task }
    // Reported only when it fails, and then as a notice: contradictory assumptions, a density that is none.
    | { readonly kind: "obligation"; readonly task: Task }
    | { readonly kind: "given" }
    | { readonly kind: "skipped"; readonly reason: string }
    | { readonly kind: "unreadable"; readonly reason: string; readonly at?: Span };
}

export interface Display {
  readonly span: Span;
  readonly excerpt: Excerpt;
  readonly environment?: string;
  readonly section?: string;
  readonly label?: string;
  /** The name from `result`. */
  readonly result?: string;
  /** The note from `erratum`. */
  readonly erratum?: string;
  /** The index of the erratum display that this one corrects. */
  readonly corrects?: number;
  /** The index of the display whose chain this one goes on with. */
  readonly continues?: number;
  /** What is in scope after it. */
  readonly context: Context;
}

export interface Derivation {
  readonly document: Document;
  readonly title?: string;
  /** From `source`: whom the derivation credits. */
  readonly source?: string;
  readonly displays: readonly Display[];
  readonly steps: readonly Step[];
  /** From `misprint`: slips that are no equation, found by reading. */
  readonly misprints: readonly { readonly span: Span; readonly note: string }[];
  /** The document's notices, with those for bad directives and malformed formulas. */
  readonly notices: readonly Notice[];
  /** What is in scope at the end of each section, in order. */
  readonly scopes: readonly Context[];
}
