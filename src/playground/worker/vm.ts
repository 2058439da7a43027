// Stands in for `node:vm`, whose one use is to put a time limit on nerdamer. A browser cannot interrupt a function,
// so nerdamer is made to look at the clock in the method that all its loops call.
import { createRequire } from "node:module";

interface Nerdamer {
  getCore(): { Symbol: { prototype: { clone(...args: unknown[]): unknown } } };
}

export function runInNewContext<T>(
  _code: string,
  { answer }: { answer: () => T },
  { timeout }: { timeout: number },
): T {
  const { prototype } = (createRequire(import.meta.url)("nerdamer/all.js") as Nerdamer).getCore().Symbol;
  const { clone } = prototype;
  const deadline = performance.now() + timeout;
  prototype.clone = function (...args) {
    if (performance.now() > deadline) throw new Error("over the time limit");
    return clone.apply(this, args);
  };
  try {
    return answer();
  } finally {
    prototype.clone = clone;
  }
}
