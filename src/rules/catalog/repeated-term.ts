import type { Rule } from "../rule.js";

export default {
  name: "repeated-term",
  summary: "An indexed term stands twice in one sum, or both above and below a fraction bar.",
  help: "One of the two was probably meant to have another index or argument.",
  level: "error",
  only: "audit",
  example: {
    wrong: String.raw`$$ m_k = \frac{y_{k+1} + y_k + y_{k+1}}{3} $$`,
    right: String.raw`$$ m_k = \frac{y_{k-1} + y_k + y_{k+1}}{3} $$`,
  },
} satisfies Rule;
