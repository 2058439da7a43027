// Worker threads that are replaced when they hang or die, so that either costs one job.
// piscina and tinypool take over four times as long to pass a job on; docs/performance.md has the figures.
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

/**
 * A worker that passes V8's own limit with one large array takes the whole process with it. So that limit stands far
 * off, and the pool watches the memory itself.
 */
const HEADROOM = 8;
const WATCH_EVERY_MS = 50;
const megabytesInUse = (): number => process.memoryUsage.rss() / 2 ** 20;

export class Thread {
  private worker: Worker | undefined;
  private settle: ((answer: Answer) => void) | undefined;

  constructor(private readonly options: Omit<PoolOptions, "threads">) {}

  async run(job: unknown): Promise<Answer> {
    const { seconds, heapMegabytes } = this.options;
    const most = megabytesInUse() + heapMegabytes;
    const watch = setInterval(() => {
      if (megabytesInUse() > most) this.settle?.({ failure: overMemory(heapMegabytes) });
    }, WATCH_EVERY_MS);
    const timer = setTimeout(() => this.settle?.({ failure: timedOut(seconds) }), seconds * 1000);
    const answer = await new Promise<Answer>((settle) => {
      this.settle = settle;
      this.worker ??= this.start();
      this.worker.postMessage(job);
    }).catch((error: Error) => this.crashed(error));
    clearTimeout(timer);
    clearInterval(watch);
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
      resourceLimits: { maxOldGenerationSizeMb: HEADROOM * heapMegabytes, maxYoungGenerationSizeMb: YOUNG_MEGABYTES },
    });
    // The last words of a replaced worker are not about the job now running.
    const answer = (result: Answer): void => (this.worker === worker ? this.settle?.(result) : undefined);
    worker
      .on("message", (value) => answer({ value }))
      .on("error", (error) => answer(this.crashed(error)))
      .on("exit", () => answer(this.crashed(new Error("its worker stopped"))));
    // While a job runs, its timer keeps the process alive.
    worker.unref();
    return worker;
  }

  private crashed({ code, message }: NodeJS.ErrnoException): Answer {
    const outOfMemory = code === "ERR_WORKER_OUT_OF_MEMORY";
    return { failure: outOfMemory ? overMemory(this.options.heapMegabytes) : `the checker crashed: ${message}` };
  }
}

const overMemory = (megabytes: number): string => `over the memory limit of ${megabytes} MB`;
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

/** Its workers stay warm from one run to the next, and keep no process alive. */
export class Pool {
  private readonly threads: readonly Thread[];

  constructor(private readonly options: PoolOptions) {
    this.threads = Array.from({ length: options.threads }, () => new Thread(options));
  }

  async run<Job>(jobs: readonly Job[], done: (job: Job, answer: Answer) => void): Promise<void> {
    const stretches = this.threads.slice(0, jobs.length).map((_, i) => (i ? [] : jobs.toReversed()));
    // Memory is measured for the whole process, so a job is blamed only when it has run alone.
    const suspects: Job[] = [];
    const isSuspect = (answer: Answer): boolean =>
      stretches.length > 1 && "failure" in answer && answer.failure === overMemory(this.options.heapMegabytes);
    const serve = async (own: Job[], i: number): Promise<void> => {
      for (let job = nextOf(own, stretches); job !== undefined; job = nextOf(own, stretches)) {
        const answer = await this.threads[i]!.run(job);
        if (isSuspect(answer)) suspects.push(job);
        else done(job, answer);
      }
    };
    await Promise.all(stretches.map(serve));
    for (const job of suspects) done(job, await this.threads[0]!.run(job));
  }

  stop(): void {
    for (const thread of this.threads) thread.stop();
  }
}

export async function runOnWorkers<Job>(
  jobs: readonly Job[],
  options: PoolOptions,
  done: (job: Job, answer: Answer) => void,
): Promise<void> {
  const pool = new Pool(options);
  await pool.run(jobs, done);
  pool.stop();
}
