import type { Matrix } from "../value/matrix.js";
import type { Evaluator } from "./evaluator.js";
import type { Inference, Rules, Typed } from "./inference.js";
import type { Grid, Second } from "./second.js";

export type Typing = Rules<Inference, Typed>;
export type Values = Rules<Evaluator, Matrix>;
export type SecondValues = Rules<Second, Grid>;

/** One kind of object. An operator that `typing` rewrites into others needs no values of its own. */
export interface Kind {
  readonly typing: Typing;
  readonly values?: Values;
  readonly second?: SecondValues;
}
