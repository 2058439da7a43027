import type { Rule } from "../rule.js";

export default {
  name: "missing-differential",
  summary: "An integral has no differential.",
  help: "Add it. `audit` says nothing where the author leaves differentials out by habit.",
  level: "error",
  example: {
    wrong: String.raw`$$ \int_0^1 x^2 = \frac{1}{3} $$`,
    right: String.raw`$$ \int_0^1 x^2 \, dx = \frac{1}{3} $$`,
  },
} satisfies Rule;
