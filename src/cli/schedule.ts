// Answers each job from the cache, on this thread or on a worker, whichever is cheapest.
import { availableParallelism } from "node:os";
import { fingerprint } from "../jobs/fingerprint.js";
import { type Answer, type Job, prepare } from "../jobs/index.js";
import { openCache } from "./cache.js";
import { withinSeconds } from "./deadline.js";
import { tuneEngine } from "./engine.js";
import type { Pool, PoolOptions } from "./pool.js";
import { Progress } from "./progress.js";

export interface ScheduleOptions {
  readonly cache: boolean;
  readonly jobs?: number;
  /** The wall-clock backstop for one job, in seconds. */
  readonly timeout: number;
}

type Done = (job: Job, answer: Answer) => void;

/** A worker starts cold, so this thread goes first, and hands over once the work that is left looks long enough. */
const TRIAL_MS = 400;
const WORTH_WORKERS_MS = 4000;
const FEW_JOBS = 3;
const SHOW_EVERY_MS = 500;
/** This thread has no heap limit of its own, so a job that runs longer starts again on a worker, which has. */
const SECONDS_HERE = 3;
const MAX_THREADS = 8;
const HEAP_MEGABYTES = 512;

/** A job that was cut off may have left this thread's engine in any state. */
let spoiled = false;
let pool: Pool | undefined;

export const hasWorkers = (): boolean => pool !== undefined;

/** A worker has a deeper stack, and a verdict must not depend on where it was reached. */
const ranOutOfStack = (value: unknown): boolean =>
  /call stack/.test((value as { reason?: string } | null)?.reason ?? "");

/** Returns the jobs that are left for workers. */
async function runHere(jobs: readonly Job[], { timeout }: ScheduleOptions, done: Done): Promise<readonly Job[]> {
  if (spoiled || pool) return jobs;
  const started = Date.now();
  for (const [index, job] of jobs.entries()) {
    const [spent, left] = [Date.now() - started, jobs.length - index];
    if (left > FEW_JOBS && spent > TRIAL_MS && (spent / index) * left > WORTH_WORKERS_MS) return jobs.slice(index);
    const answer = await prepare(job)
      .then((work) => withinSeconds(Math.min(SECONDS_HERE, timeout), work))
      .catch(() => undefined);
    spoiled = answer === undefined;
    if (!answer || ranOutOfStack(answer.value)) return jobs.slice(index);
    done(job, answer);
  }
  return [];
}

export const workerOptions = (seconds: number): Omit<PoolOptions, "threads"> => ({
  script: new URL("./worker.js", import.meta.url),
  seconds,
  heapMegabytes: HEAP_MEGABYTES,
});

export const threadsFor = ({ jobs }: ScheduleOptions): number => jobs ?? Math.min(availableParallelism(), MAX_THREADS);

export async function runElsewhere(jobs: readonly Job[], options: ScheduleOptions, done: Done): Promise<void> {
  if (jobs.length === 0) return;
  tuneEngine();
  pool ??= new (await import("./pool.js")).Pool({ ...workerOptions(options.timeout), threads: threadsFor(options) });
  await pool.run(jobs, done);
}

/** In a long run, `meanwhile` is shown now and then the answers that there are so far. */
export async function runJobs(
  jobs: readonly Job[],
  options: ScheduleOptions,
  meanwhile?: (answers: readonly (Answer | undefined)[]) => void,
): Promise<Answer[]> {
  const cache = openCache(options);
  const keys = jobs.map(fingerprint);
  const answers = new Map<string, Answer>();
  const missing: Job[] = [];
  for (const [key, job] of new Map(jobs.map((job, i) => [keys[i]!, job]))) {
    const stored = cache?.get(key);
    if (stored) answers.set(key, { value: JSON.parse(stored.toString()) });
    else missing.push(job);
  }
  const progress = new Progress(missing.length);
  let shown = { at: Date.now(), count: 0, ms: 0 };
  const show = (): void => {
    const now = Date.now();
    if (!meanwhile || shown.count === answers.size || now - shown.at < SHOW_EVERY_MS + 20 * shown.ms) return;
    progress.clear();
    meanwhile(keys.map((key) => answers.get(key)));
    shown = { at: now, count: answers.size, ms: Date.now() - now };
  };
  const done: Done = (job, answer) => {
    const key = fingerprint(job);
    answers.set(key, answer);
    if ("value" in answer) cache?.set(key, Buffer.from(JSON.stringify(answer.value)));
    progress.tick();
    show();
  };
  // A finding must not wait for the end of a slow step after it.
  const timer = setInterval(show, SHOW_EVERY_MS).unref();
  await runElsewhere(await runHere(missing, options, done), options, done);
  clearInterval(timer);
  progress.clear();
  return keys.map((key) => answers.get(key)!);
}
