// Answers each job from the cache, on this thread or on a worker, whichever is cheapest.
import { availableParallelism } from "node:os";
import { fingerprint } from "../jobs/fingerprint.js";
import { type Answer, type Job, prepare } from "../jobs/index.js";
import { openCache } from "./cache.js";
import { withinSeconds } from "./deadline.js";
import { tuneEngine } from "./engine.js";
import type { PoolOptions } from "./pool.js";
import { Progress } from "./progress.js";

export interface ScheduleOptions {
  readonly cache: boolean;
  readonly jobs?: number;
  /** The wall-clock backstop for one job, in seconds. */
  readonly timeout: number;
}

type Done = (job: Job, answer: Answer) => void;

/** Up to this many jobs take less time than starting workers would save. */
const SMALL_RUN = 12;
/** This thread has no heap limit of its own, so a job that runs longer starts again on a worker, which has. */
const SECONDS_HERE = 3;
const MAX_THREADS = 8;
const HEAP_MEGABYTES = 512;

/** A job that was cut off may have left this thread's engine in any state. */
let spoiled = false;

/** A worker has a deeper stack, and a verdict must not depend on where it was reached. */
const ranOutOfStack = (value: unknown): boolean =>
  /call stack/.test((value as { reason?: string } | null)?.reason ?? "");

/** Returns the jobs that are left for workers. */
async function runHere(jobs: readonly Job[], { timeout }: ScheduleOptions, done: Done): Promise<readonly Job[]> {
  if (jobs.length > SMALL_RUN || spoiled) return jobs;
  for (const [index, job] of jobs.entries()) {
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

async function runElsewhere(jobs: readonly Job[], options: ScheduleOptions, done: Done): Promise<void> {
  if (jobs.length === 0) return;
  const { runOnWorkers } = await import("./pool.js");
  tuneEngine();
  const threads = options.jobs ?? Math.min(availableParallelism(), MAX_THREADS);
  await runOnWorkers(jobs, { ...workerOptions(options.timeout), threads }, done);
}

export async function runJobs(jobs: readonly Job[], options: ScheduleOptions): Promise<Answer[]> {
  const cache = openCache(options);
  const answers = new Map<string, Answer>();
  const missing: Job[] = [];
  for (const [key, job] of new Map(jobs.map((job) => [fingerprint(job), job]))) {
    const stored = cache?.get(key);
    if (stored) answers.set(key, { value: JSON.parse(stored.toString()) });
    else missing.push(job);
  }
  const progress = new Progress(missing.length);
  const done: Done = (job, answer) => {
    const key = fingerprint(job);
    answers.set(key, answer);
    if ("value" in answer) cache?.set(key, Buffer.from(JSON.stringify(answer.value)));
    progress.tick();
  };
  await runElsewhere(await runHere(missing, options, done), options, done);
  progress.clear();
  return jobs.map((job) => answers.get(fingerprint(job))!);
}
