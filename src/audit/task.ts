import type { Context } from "../context/context.js";
import type { ClaimTask, Side } from "../parse/step.js";
import type { Cues } from "./text/cues.js";

/** An `opening` link starts a chain, a `link` goes on with one, and a `restatement` gives a name a second formula. */
export type Role = "opening" | "link" | "restatement";

/** Another way to understand a step. If the step holds under it, the step is right. */
export interface Variant {
  readonly context: Context;
  readonly lhs?: Side;
  /** Goes after "it holds". */
  readonly note?: string;
}

/** What the text shows of how a step was meant, and of how sure its context is. */
export interface Circumstances {
  readonly role: Role;
  readonly cues: Cues;
  readonly display: boolean;
  /** It rests on something that may be out of date or incomplete. */
  readonly doubt?: string;
  /** Symbols that the text has only ever bound, so that no unstated definition can explain them. */
  readonly strays: readonly string[];
  /** The system of equations has found it to be one edit from an identity. */
  readonly isOneEditAway?: boolean;
  /** The system of equations has confirmed it, so that only a proof is left to look for. */
  readonly isConfirmed?: boolean;
}

export interface InferredTask extends ClaimTask {
  readonly evidence: Circumstances;
  /** The same step with none of its symbols replaced by their definitions, where that can hold. */
  readonly general?: Context;
  readonly variants: readonly Variant[];
}
