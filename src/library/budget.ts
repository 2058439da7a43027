// Keeps one call of the library within its time and memory, on the caller's thread.
import { getHeapStatistics } from "node:v8";
import { UnreadableFile } from "../document/document.js";
import { watched } from "../expr/limits.js";

export interface CallBudget {
  /** Of processor time, for the whole call. Default: 10, and 1 more for each 1,000 characters. */
  readonly seconds?: number;
  /** By how much the heap may grow. Default: 300. */
  readonly megabytes?: number;
}

export interface Limits {
  /** Past it, the steps that are left are `unchecked`. */
  readonly budget?: CallBudget;
  /** Once it is aborted, the call throws its reason. */
  readonly signal?: AbortSignal;
}

const SECONDS = { atLeast: 10, aCharacter: 1 / 1000 };
const MEGABYTES = 300;
/** Asking the system for its figures takes longer than asking for the time. */
const LOOK_EVERY_MS = 10;

export function budgetFor(characters: number, budget: CallBudget = {}): Required<CallBudget> {
  const { seconds = Math.ceil(SECONDS.atLeast + SECONDS.aCharacter * characters), megabytes = MEGABYTES } = budget;
  if (typeof budget !== "object" || ![seconds, megabytes].every((limit) => typeof limit === "number" && limit > 0))
    throw new RangeError("a budget is { seconds, megabytes }, each a number above 0");
  return { seconds, megabytes };
}

function processorMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** No `Undecided`, so the checker does not go on with another method. */
class Interruption extends Error {}

export class Meter {
  /** Which limit was passed, once one has been. */
  overrun: string | undefined;
  private readonly budget: Required<CallBudget>;
  private readonly signal: AbortSignal | undefined;
  private readonly start = {
    clock: performance.now(),
    processor: processorMs(),
    heap: getHeapStatistics().used_heap_size,
  };
  private lookedAt = this.start.clock;

  constructor(characters: number, { budget, signal }: Limits) {
    this.budget = budgetFor(characters, budget);
    this.signal = signal;
  }

  /** Gives nothing if the budget runs out, even if `work` catches the interruption and returns. */
  run<T>(work: () => T): T | undefined {
    try {
      this.look();
      const result = watched(() => this.look(), work);
      if (!this.overrun && !this.signal?.aborted) return result;
    } catch (error) {
      if (!this.overrun && !this.signal?.aborted) throw error;
    }
    this.signal?.throwIfAborted();
    return undefined;
  }

  /** For work without which there is no report. */
  read<T>(path: string, work: () => T): T {
    const result = this.run(work);
    if (result === undefined) throw new UnreadableFile(`${path}: ${this.overrun}`);
    return result;
  }

  private look(): void {
    const now = performance.now();
    if (now - this.lookedAt >= LOOK_EVERY_MS) {
      this.lookedAt = now;
      this.overrun ??= this.passedLimit(now);
    }
    if (this.overrun || this.signal?.aborted) throw new Interruption();
  }

  private passedLimit(now: number): string | undefined {
    const { budget, start } = this;
    // The process's time includes its other threads, and the clock's includes other processes.
    const ms = Math.min(now - start.clock, processorMs() - start.processor);
    if (ms > budget.seconds * 1000) return `over the budget of ${budget.seconds} s`;
    // A host's own garbage may pile up to about the size of its heap before it is collected.
    const grown = getHeapStatistics().used_heap_size - 2 * start.heap;
    return grown > budget.megabytes * 2 ** 20 ? `over the budget of ${budget.megabytes} MB` : undefined;
  }
}
