// In: a step that holds, or a formula and the name of a transform.
// Out: the `by` of the step and the expression after each transform, or the formula's next line.
// None of it is trusted: each name and each line goes back through the checker.
export { annotateTransforms } from "./annotate.js";
export { nextLine } from "./next.js";
export { describeStage, stagesOf } from "./stages.js";
