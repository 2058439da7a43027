// In: a claim about random things, and its context.
// Out: ordinary problems that hold exactly if the claim does, with the theorems used.
// Where there is no exact form, a simulation gives statistical evidence.
export { type Lowered, lowerClaim, lowerExpression } from "./claims/lower.js";
export { lowerProperty } from "./claims/properties.js";
export { measureSwaps } from "./claims/swaps.js";
export { simulateClaim, spotSimulation } from "./simulation/claim.js";
