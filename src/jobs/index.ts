// In: a job, which is a step to decide, a step to plot or a document to read.
// Out: its result. Both are plain data, so a job can be cached or sent to a worker.
// The code that a job needs is loaded when it runs, which a run served from the cache never does.
import type { Outcome } from "../check/outcome.js";
import type { Document } from "../document/document.js";
import { readDerivation } from "../parse/derivation.js";
import type { ClaimTask, Derivation, Step, Task } from "../parse/step.js";
import { type Mode, taskOf, wantsFixes } from "../report/review.js";
import { fingerprint } from "./fingerprint.js";

export type Job =
  | { readonly kind: Mode; readonly task: Task; readonly seed: number; readonly repair: boolean }
  | { readonly kind: "plot"; readonly task: ClaimTask; readonly outcome: Outcome }
  | { readonly kind: "read"; readonly document: Document; readonly mode: Mode; readonly seed?: number };

/** A failure belongs to this run, not to the job, and so is never cached. */
export type Answer = { readonly value: unknown } | { readonly failure: string };

/** The result of reading: the derivation, and if a seed was given, the fingerprint of each step's job. */
export interface Keyed {
  readonly reading: Omit<Derivation, "document">;
  readonly keys: readonly (string | undefined)[];
}

export function jobFor(step: Step, derivation: Derivation, mode: Mode, seed: number): Job | undefined {
  const task = taskOf(step);
  return task && { kind: mode, task, seed, repair: wantsFixes(step, derivation) };
}

export const outcomeIn = (answer: Answer): Outcome =>
  "value" in answer ? (answer.value as Outcome) : { verdict: "unchecked", reason: answer.failure };

export async function readerFor(mode: Mode): Promise<(document: Document) => Derivation> {
  return mode === "check" ? readDerivation : (await import("../audit/index.js")).readNotes;
}

function keyed(derivation: Derivation, mode: Mode, seed: number | undefined): Keyed {
  const { document: _, ...reading } = derivation;
  const jobs = seed === undefined ? [] : derivation.steps.map((step) => jobFor(step, derivation, mode, seed));
  return { reading, keys: jobs.map((job) => job && fingerprint(job)) };
}

export async function prepare(job: Job): Promise<() => unknown> {
  switch (job.kind) {
    case "check": {
      const { decideTask } = await import("../repair/decide.js");
      return () => decideTask(job.task, { seed: job.seed, repair: job.repair });
    }
    case "audit": {
      const { decideInferred } = await import("../audit/index.js");
      return () => decideInferred(job.task, { seed: job.seed });
    }
    case "plot": {
      const { plotOf } = await import("../report/sheet/plot.js");
      return () => plotOf(job.task, job.outcome) ?? null;
    }
    case "read": {
      const read = await readerFor(job.mode);
      return () => keyed(read(job.document), job.mode, job.seed);
    }
  }
}
