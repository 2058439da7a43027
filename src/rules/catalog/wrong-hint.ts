import type { Rule } from "../rule.js";

export default {
  name: "wrong-hint",
  summary: "A `by` does not produce its step.",
  help: "The step still gets its own verdict. Name the transform that makes it, or remove the `by` and let search find one.",
  level: "error",
  example: {
    wrong: String.raw`
<!-- stepcheck: by differentiate -->

$$ \int_0^1 2x \, dx = 1 $$`,
    right: String.raw`
<!-- stepcheck: by antiderivative -->

$$ \int_0^1 2x \, dx = 1 $$`,
  },
} satisfies Rule;
