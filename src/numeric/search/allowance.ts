// A guessed context often gives integrals that diverge or cannot be computed at any point, and finding that out at
// point after point, under one reading after another, takes minutes. An allowance bounds the evaluations that all the
// searches for one step may spend before each has had its first answer. A search that has had one is not held back.

export interface Allowance {
  left: number;
  /** Some search was given up, and might have had an answer. */
  wasReached: boolean;
}

const EVALUATIONS = 300_000;
/** Any search may spend this much, whatever the others have. */
const AT_LEAST = 30_000;

let current: Allowance | undefined;

export function withAllowance<T>(work: (allowance: Readonly<Allowance>) => T): T {
  const outer = current;
  current = { left: EVALUATIONS, wasReached: false };
  try {
    return work(current);
  } finally {
    current = outer;
  }
}

/** For work on the side, which must not use up the allowance in force. */
export const withOwnAllowance = <T>(work: () => T): T => (current ? withAllowance(work) : work());

/** One search's share of the allowance in force. */
export class Share {
  private allowance = current;
  private spent = 0;

  /** How many evaluations the next point may take. */
  get limit(): number {
    return this.allowance ? Math.max(this.allowance.left, AT_LEAST - this.spent, 0) : Infinity;
  }

  record(evaluations: number, isAnswer: boolean): void {
    const { allowance } = this;
    if (isAnswer) this.allowance = undefined;
    else if (allowance) {
      allowance.left -= evaluations;
      this.spent += evaluations;
      allowance.wasReached ||= this.limit === 0;
    }
  }
}
