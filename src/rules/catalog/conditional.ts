import type { Rule } from "../rule.js";

export default {
  name: "conditional",
  summary: "A step holds only under a condition that the text does not state.",
  help: "The report names a condition that is enough. State it beside the formula, or in an `assume` directive.",
  level: { check: "error", audit: "warning" },
  example: {
    wrong: String.raw`$$ \sqrt{x^2} = x $$`,
    right: String.raw`$$ \sqrt{x^2} = x, \quad x \ge 0 $$`,
  },
} satisfies Rule;
