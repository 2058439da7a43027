// Times stepcheck on a thread of its own, which remembers nothing from preparing the peers' questions.
import { parentPort } from "node:worker_threads";
import { checkTask } from "../src/check/index.js";
import { DEFAULT_SEED } from "../src/check/outcome.js";
import { parseTask } from "../src/parse/index.js";
import type { ClaimTask } from "../src/parse/step.js";

/** Like the peers' greetings, these load what is loaded on first use. */
const GREETINGS = [String.raw`\int_1^\infty e^{-x^2}dx = \Phi(a)`, String.raw`\int_0^1 x^2 \arctan x\,dx = \Gamma(a)`];

for (const step of GREETINGS) checkTask(parseTask(step), { seed: DEFAULT_SEED });

parentPort?.on("message", (task: ClaimTask) => {
  const started = performance.now();
  const { verdict } = checkTask(task, { seed: DEFAULT_SEED });
  parentPort?.postMessage({ verdict, ms: performance.now() - started });
});
