import { check } from "../../src/index.js";

/** The verdicts on the displays of a file, in order. */
export const verdictsOf = (path, text, macros = undefined) =>
  check(text, { path, macros }).steps.map(({ verdict }) => (verdict === "tested" ? "proved" : verdict));
