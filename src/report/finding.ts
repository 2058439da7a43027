import type { Outcome } from "../check/outcome.js";
import type { Notice, Span } from "../document/document.js";
import type { Derivation, Step } from "../parse/step.js";
import type { Level, Mode } from "../rules/rule.js";

export type Suppression = { readonly by: "ignore"; readonly reason: string } | { readonly by: "baseline" };

/** What the user has said of a finding. */
interface Settings {
  /** In place of its rule's default. */
  readonly level?: Level;
  readonly suppressed?: Suppression;
}

export interface Finding extends Settings {
  readonly step: Step;
  readonly outcome: Outcome;
  /** It fails, and the text says so. */
  readonly erratum: boolean;
}

export interface ReviewedNotice extends Notice, Settings {
  readonly erratum?: boolean;
}

export interface Review {
  readonly mode: Mode;
  readonly derivation: Derivation;
  readonly findings: readonly Finding[];
  readonly notices: readonly ReviewedNotice[];
  /** The notices that are not reported: their rule is off, or they are suppressed. */
  readonly hidden: readonly ReviewedNotice[];
}

/** Whether two spans overlap or meet. */
export const touches = (a: Span, b: Span): boolean => a.path === b.path && a.start <= b.end && b.start <= a.end;
