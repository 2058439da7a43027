/** Thrown when a step cannot be understood or decided. The message becomes its `unchecked` reason. */
export class Undecided extends Error {
  constructor(message?: string) {
    // It is thrown and caught by the thousand, and recording the stack would be most of the cost.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Thrown when a budget runs out. */
export class OverBudget extends Undecided {}

const LOOK_EVERY = 2000;
let watcher: (() => void) | undefined;
let untilLook = LOOK_EVERY;

/** Long loops pass through here, so that a host can interrupt them. */
export function checkpoint(work = 1): void {
  untilLook -= work;
  if (untilLook > 0) return;
  untilLook = LOOK_EVERY;
  watcher?.();
}

/** Runs `work`, and calls `look` now and then. That may throw, to end the work. */
export function watched<T>(look: () => void, work: () => T): T {
  const outer = watcher;
  watcher = look;
  try {
    return work();
  } finally {
    watcher = outer;
  }
}

/** Counts work rather than time, so that a verdict does not depend on the machine's load. */
export class Budget {
  spent = 0;

  constructor(
    readonly limit: number,
    readonly unit: string,
  ) {}

  spend(amount: number): void {
    checkpoint(amount);
    this.spent += amount;
    if (this.spent > this.limit) throw new OverBudget(`over the limit of ${this.limit} ${this.unit}`);
  }
}

/** Runs `work`, giving `undefined` where it is undecided. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Undecided) return undefined;
    throw error;
  }
}
