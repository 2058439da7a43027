// In: a document, again after each edit, and two threads that run jobs.
// Out: its review as it grows, starting at the edit. Verdicts are remembered, and stale work is cancelled.
// The language server and the playground share it, so it uses nothing of Node's or of a browser's.
export { changeBetween, shifted } from "./change.js";
export { LiveChecker, type Note, type Snapshot } from "./checker.js";
export type { Thread } from "./lane.js";
