import type { Range } from "../../parse/error.js";

/** How unlikely each kind of slip is. */
export const COSTS = {
  sign: 1,
  accent: 1,
  // A transpose, an inverse or a conjugate.
  mark: 0.9,
  order: 1,
  index: 1.2,
  numeral: 1.2,
  symbol: 1.4,
  exponent: 1.5,
  limit: 1.5,
  swap: 1.6,
  operator: 1.8,
  factor: 2,
  bracket: 2,
  term: 2.5,
} as const;

export type EditKind = keyof typeof COSTS;

export interface Change extends Range {
  readonly text: string;
}

/** A small change to the LaTeX of one side. */
export interface Edit {
  readonly kind: EditKind;
  readonly cost: number;
  /** In order, and not overlapping. */
  readonly changes: readonly Change[];
}

export interface Filler {
  readonly latex: string;
  readonly cost: number;
}

/** A place where any number could stand, so that one evaluation of the step can sift many fillers. */
export interface Slot {
  readonly kind: EditKind;
  readonly fill: (latex: string) => readonly Change[];
  readonly fillers: readonly Filler[];
  /** The numeral that stands there, or the neutral one, if the right numeral may be solved for. */
  readonly numeral?: string;
}

export const edit = (kind: EditKind, changes: readonly Change[], extra = 0): Edit => ({
  kind,
  cost: COSTS[kind] + extra,
  changes,
});

export const filledWith = ({ kind, fill }: Slot, { latex, cost }: Filler): Edit => edit(kind, fill(latex), cost);

export function applyChanges(latex: string, changes: readonly Change[]): string {
  return changes.reduceRight((result, { from, to, text }) => result.slice(0, from) + text + result.slice(to), latex);
}
