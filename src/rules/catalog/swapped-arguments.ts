import type { Rule } from "../rule.js";

export default {
  name: "swapped-arguments",
  summary: "A function has the symbols of its definition in another order.",
  help: 'Put them in the order of the definition. If the swap is meant, say so in the sentence ("by symmetry"), or `ignore` it.',
  level: "error",
  only: "audit",
  example: {
    wrong: "Let $v(t, x) = t + x^2$. The price is $p = 2 v(x, t)$.",
    right: "Let $v(t, x) = t + x^2$. The price is $p = 2 v(t, x)$.",
  },
} satisfies Rule;
