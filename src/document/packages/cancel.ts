// The cancel package. What is struck out still counts, so the value that it is struck down to is a remark.
import type { Package } from "./table.js";

export const CANCEL: Package = {
  names: ["cancel"],
  assumed: "all",
  commands: { cancelto: "\\cancel{#2}" },
};
