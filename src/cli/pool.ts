// Worker threads that are replaced when they hang or die, so that either costs one job.
import { Worker } from "node:worker_threads";
import type { Answer } from "../jobs/index.js";

export interface PoolOptions {
  readonly script: URL;
  readonly threads: number;
  readonly seconds: number;
  readonly heapMegabytes: number;
}

/** Exact algebra makes many short-lived objects, and collecting them less often is a good deal faster. */
const YOUNG_MEGABYTES = 48;

export class Thread {
  private worker: Worker | undefined;
  private settle: ((answer: Answer) => void) | undefined;

  constructor(private readonly options: Omit<PoolOptions, "threads">) {}

  async run(job: unknown): Promise<Answer> {
    const { seconds } = this.options;
    const timer = setTimeout(() => this.settle?.({ failure: timedOut(seconds) }), seconds * 1000);
    const answer = await new Promise<Answer>((settle) => {
      this.settle = settle;
      this.worker ??= this.start();
      this.worker.postMessage(job);
    }).catch((error: Error) => this.crashed(error));
    clearTimeout(timer);
    if ("failure" in answer) this.stop();
    return answer;
  }

  stop(): void {
    void this.worker?.terminate();
    this.worker = undefined;
    this.settle?.({ failure: "it was stopped" });
  }

  private start(): Worker {
    const { script, heapMegabytes } = this.options;
    const worker = new Worker(script, {
      resourceLimits: { maxOldGenerationSizeMb: heapMegabytes, maxYoungGenerationSizeMb: YOUNG_MEGABYTES },
    });
    // The last words of a replaced worker are not about the job now running.
    const answer = (result: Answer): void => (this.worker === worker ? this.settle?.(result) : undefined);
    return worker
      .on("message", (value) => answer({ value }))
      .on("error", (error) => answer(this.crashed(error)))
      .on("exit", () => answer(this.crashed(new Error("its worker stopped"))));
  }

  private crashed({ code, message }: NodeJS.ErrnoException): Answer {
    const outOfMemory = code === "ERR_WORKER_OUT_OF_MEMORY";
    const limit = `${this.options.heapMegabytes} MB`;
    return { failure: outOfMemory ? `over the memory limit of ${limit}` : `the checker crashed: ${message}` };
  }
}

const timedOut = (seconds: number): string => `over the time limit of ${seconds} s; --timeout raises it`;

/**
 * Neighbouring steps share sides and definitions, which a worker remembers. So each lane works through a stretch of the
 * jobs, and then takes over the far half of the longest stretch that is left.
 */
function nextOf<Job>(own: Job[], stretches: readonly Job[][]): Job | undefined {
  if (own.length === 0) {
    const longest = stretches.reduce((a, b) => (b.length > a.length ? b : a));
    for (const job of longest.splice(0, Math.ceil(longest.length / 2))) own.push(job);
  }
  return own.pop();
}

export async function runOnWorkers<Job>(
  jobs: readonly Job[],
  options: PoolOptions,
  done: (job: Job, answer: Answer) => void,
): Promise<void> {
  const stretches = Array.from({ length: Math.min(options.threads, jobs.length) }, (_, i) =>
    i ? [] : jobs.toReversed(),
  );
  const serve = async (own: Job[]): Promise<void> => {
    const lane = new Thread(options);
    for (let job = nextOf(own, stretches); job !== undefined; job = nextOf(own, stretches))
      done(job, await lane.run(job));
    lane.stop();
  };
  await Promise.all(stretches.map(serve));
}
