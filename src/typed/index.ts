// In: a claim about matrices, complex numbers, fields or random things with no law, and its context.
// Out: its readings with every shape known, their values at instances, and exact proofs.
// Each kind of object is one folder, listed in `kinds.ts`.
export { proveTyped } from "./proof/index.js";
export { type TypedReading, typedReadings } from "./readings.js";
