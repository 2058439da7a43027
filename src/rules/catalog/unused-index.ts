import type { Rule } from "../rule.js";

export default {
  name: "unused-index",
  summary: "A sum runs over one index, and its terms depend on another.",
  help: "Use the same letter under the sum and in its terms.",
  level: "error",
  only: "audit",
  example: {
    wrong: String.raw`$$ w = \sum_{j=1}^n p_i q_i $$`,
    right: String.raw`$$ w = \sum_{i=1}^n p_i q_i $$`,
  },
} satisfies Rule;
