import type { Answer, Job } from "../jobs/index.js";

/** A worker that runs one job at a time. */
export interface Thread {
  run(job: Job): Promise<Answer>;
  /** Ends the running job with a failure. The next job starts a new worker. */
  stop(): void;
}

/** Jobs take turns on a thread. One that is no longer wanted may still finish, briefly, since a new worker starts cold. */
export class Lane {
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly thread: Thread,
    private readonly graceMs: number,
  ) {}

  /** Gives nothing if the job was cancelled before it had a value. */
  run(job: Job, signal: AbortSignal): Promise<Answer | undefined> {
    const answer = this.last.then(() => (signal.aborted ? undefined : this.runNow(job, signal)));
    this.last = answer.catch(() => undefined);
    return answer;
  }

  private async runNow(job: Job, signal: AbortSignal): Promise<Answer | undefined> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const stopSoon = (): void => {
      timer = setTimeout(() => this.thread.stop(), this.graceMs);
    };
    signal.addEventListener("abort", stopSoon);
    try {
      const answer = await this.thread.run(job);
      return signal.aborted && "failure" in answer ? undefined : answer;
    } finally {
      signal.removeEventListener("abort", stopSoon);
      clearTimeout(timer);
    }
  }
}
