// The Web Worker: one job in, one answer out.
import { type Answer, type Job, prepare } from "../../jobs/index.js";

self.onmessage = async ({ data }: MessageEvent<Job>): Promise<void> => {
  try {
    self.postMessage({ value: (await prepare(data))() } satisfies Answer);
  } catch (error) {
    self.postMessage({ failure: `the checker crashed: ${(error as Error).message}` } satisfies Answer);
  }
};
