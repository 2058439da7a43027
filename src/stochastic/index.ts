export { type Lowered, lowerClaim, lowerExpression } from "./claims/lower.js";
export { lowerProperty } from "./claims/properties.js";
export { measureSwaps } from "./claims/swaps.js";
export { simulateClaim, spotSimulation } from "./simulation/claim.js";
