import type { Move, Proof } from "../kernel/proof.js";
import type { Counterexample, Sample } from "../numeric/result.js";

export type Verdict = "proved" | "tested" | "conditional" | "refuted" | "unchecked" | "given";

export interface CheckOptions {
  readonly seed: number;
}

export const DEFAULT_SEED = 1;

/** A correction that the checker accepts. `lhs` and `rhs` are both sides in full, after the edit. */
export interface Fix {
  readonly lhs: string;
  readonly rhs: string;
  readonly verdict: "proved" | "tested";
  /** Replacements in the text of the sides. */
  readonly edits: readonly {
    readonly side: "lhs" | "rhs";
    readonly from: number;
    readonly to: number;
    readonly text: string;
  }[];
  /** Smaller is likelier. Fixes that tie for the least are ambiguous. */
  readonly cost: number;
}

/** A problem's proof, or else how many of the samples are its own, and the exact moves made on it first. */
export type Part = { readonly proof: Proof } | { readonly samples: number; readonly after?: readonly Move[] };

/** How far the spot check of a proof got: the points at which evaluation agreed, and whether a simulation did. */
export interface SpotChecked {
  readonly points: number;
  readonly simulated?: boolean;
}

/** The verdict on one task, with its evidence. Plain JSON. */
export interface Outcome {
  readonly verdict: Verdict;
  /** A refuted step may break a rule of its own. */
  readonly rule?: "size-mismatch";
  /** It is about matrices, complex numbers, fields or random things with no law. */
  readonly typed?: boolean;
  readonly reason?: string;
  readonly holdsIf?: string;
  readonly counterexample?: Counterexample;
  readonly fixes?: readonly Fix[];
  /** Which reading of each side was checked, and its note if the notation has several. */
  readonly reading?: { readonly lhs: number; readonly rhs: number; readonly note?: string };
  readonly transforms?: readonly string[];
  readonly theorems?: readonly string[];
  /** One for each problem that the claim comes down to. */
  readonly proofs?: readonly Proof[];
  readonly spotChecked?: SpotChecked;
  readonly samples?: readonly Sample[];
  /** For `tested`, one for each problem. */
  readonly parts?: readonly Part[];
  /** For a counterexample, the index of its problem, and the exact moves made on that first. */
  readonly failing?: { readonly problem: number; readonly after?: readonly Move[] };
  readonly statistical?: string;
  /** Why the `by` does not produce this step. It fails the run whatever the verdict. */
  readonly wrongHint?: string;
  /** "this holds under P-hat; the text has P-tilde". */
  readonly advice?: string;
  /** The step only says again what a directive defined. */
  readonly restates?: boolean;
  /** The left side is a wrong line, so the verdict is on the side before it against the right side. */
  readonly againstEarlier?: boolean;
}

export const passes = ({ verdict }: { verdict: Verdict }): boolean => verdict === "proved" || verdict === "tested";
export const fails = ({ verdict }: { verdict: Verdict }): boolean => verdict === "refuted" || verdict === "conditional";
