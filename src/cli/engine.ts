import { setFlagsFromString } from "node:v8";

/**
 * Left to itself, the V8 of Node 20 spends about as long optimising the checker, on each thread, as running it. These
 * flags have it wait longer, and meanwhile run plain machine code. Later versions have other flags.
 */
const FLAGS_FOR_NODE_20 = "--interrupt-budget=1000000 --always-sparkplug";

/** Call before any long work. It holds for the whole process, so the library never does it. */
export function tuneEngine(): void {
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString(FLAGS_FOR_NODE_20);
}
