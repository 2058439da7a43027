export type Point = Readonly<Record<string, number>>;

/** A side that has no finite value, or is a condition, is given in words. */
export type SideValue = number | "undefined" | "divergent" | "true" | "false";

export interface Counterexample {
  readonly at: Point;
  readonly lhs: SideValue;
  readonly rhs: SideValue;
  /** The instance of each arbitrary function, sequence, matrix, complex number or law, in LaTeX. */
  readonly functions?: Readonly<Record<string, string>>;
  /** The coefficients of those instances, for replay. */
  readonly coefficients?: Point;
  /** What the values are, when they are not those of the sides as written. */
  readonly note?: string;
  /** Both sides in LaTeX, if they are matrices or complex. `lhs` and `rhs` are then the part that `note` names. */
  readonly values?: { readonly lhs: string; readonly rhs: string };
  /** Both sides in decimal, where doubles cannot tell them apart. */
  readonly digits?: { readonly lhs: string; readonly rhs: string };
}

export interface Sample {
  readonly at: Point;
  readonly lhs: SideValue;
  readonly rhs: SideValue;
  readonly error: number;
}

export type NumericResult =
  | {
      readonly status: "agrees";
      /** The first few of the points at which it agreed. */
      readonly samples: readonly Sample[];
      /** Present when the evidence is a simulation: its confidence, and how large an error it could miss. */
      readonly statistical?: string;
    }
  // Confirmed by a second, independent evaluation.
  | { readonly status: "differs"; readonly counterexample: Counterexample; readonly statistical?: string }
  | { readonly status: "undecided"; readonly reason: string };
