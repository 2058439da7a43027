import type { Rule } from "../rule.js";

export default {
  name: "unused-ignore",
  summary: "An `ignore` hides nothing.",
  help: "Remove it, since it would hide the next slip in that formula. If it was meant for another formula, put it directly before that one.",
  level: "error",
  example: {
    wrong: `
<!-- stepcheck: ignore a common mistake, shown on purpose -->

$$ (a + b)^2 = a^2 + 2ab + b^2 $$`,
    right: `
<!-- stepcheck: ignore a common mistake, shown on purpose -->

$$ (a + b)^2 = a^2 + b^2 $$`,
  },
} satisfies Rule;
