import type { Rule } from "../rule.js";

export default {
  name: "free-variable",
  summary: "A variable that the left side binds is free on the right.",
  help: "The value of a sum, an integral or a limit cannot depend on its own variable. One of its limits is usually meant.",
  level: "error",
  only: "audit",
  example: {
    wrong: String.raw`$$ \sum_{k=1}^n k = \frac{n(k + 1)}{2} $$`,
    right: String.raw`$$ \sum_{k=1}^n k = \frac{n(n + 1)}{2} $$`,
  },
} satisfies Rule;
