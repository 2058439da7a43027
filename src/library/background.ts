// A call on a worker thread of its own, which leaves the caller's thread free and can be ended at any moment.
import { Worker } from "node:worker_threads";
import { UnreadableFile } from "../document/document.js";
import type { Mode } from "../report/review.js";
import { CUSTOM_TRANSFORMS } from "../transforms/index.js";
import { budgetFor } from "./budget.js";
import type { AuditOptions, TextReport } from "./checking.js";
import { type FunctionDefinition, REGISTERED } from "./expressions.js";
import { sizeOf, type TextOptions, UNNAMED } from "./run.js";

export interface Request {
  readonly mode: Mode;
  readonly text: string;
  readonly options: Omit<AuditOptions, "signal">;
  readonly functions: readonly FunctionDefinition[];
}

export type Reply = { readonly report: TextReport } | { readonly unreadable: string };

/** The worker keeps to its budget by itself. Its heap has room for that, and for the checker's own code. */
const SPARE_MEGABYTES = 200;

async function onWorker(mode: Mode, text: string, { signal, ...given }: AuditOptions): Promise<TextReport> {
  signal?.throwIfAborted();
  if (CUSTOM_TRANSFORMS.size > 0) throw new Error(`a registered transform cannot go to a worker thread; call ${mode}`);
  const { path = UNNAMED, macros, seed, strict } = given;
  const budget = budgetFor(sizeOf(text, given), given.budget);
  const worker = new Worker(new URL("./worker.js", import.meta.url), {
    workerData: {
      mode,
      text,
      options: { path, macros, seed, strict, budget },
      functions: REGISTERED,
    } satisfies Request,
    resourceLimits: { maxOldGenerationSizeMb: Math.min(budget.megabytes + SPARE_MEGABYTES, 2 ** 20) },
    // The host's own flags, such as a loader or --input-type, are not for this script.
    execArgv: [],
  });
  const settled = new AbortController();
  try {
    return await new Promise<TextReport>((resolve, reject) => {
      signal?.addEventListener("abort", () => reject(signal.reason), { signal: settled.signal });
      worker
        .on("message", (reply: Reply) =>
          "report" in reply ? resolve(reply.report) : reject(new UnreadableFile(reply.unreadable)),
        )
        .on("error", (error: NodeJS.ErrnoException) => {
          const isFull = error.code === "ERR_WORKER_OUT_OF_MEMORY";
          reject(isFull ? new UnreadableFile(`${path}: over the budget of ${budget.megabytes} MB`) : error);
        });
    });
  } finally {
    settled.abort();
    await worker.terminate();
  }
}

/** `check` on a worker thread. It rejects with the signal's reason as soon as that aborts. */
export const checkAsync = (text: string, options: TextOptions = {}): Promise<TextReport> =>
  onWorker("check", text, options);

/** `audit` on a worker thread. It rejects with the signal's reason as soon as that aborts. */
export const auditAsync = (text: string, options: AuditOptions = {}): Promise<TextReport> =>
  onWorker("audit", text, options);
