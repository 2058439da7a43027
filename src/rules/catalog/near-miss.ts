import type { Rule } from "../rule.js";

export default {
  name: "near-miss",
  summary: "A symbol is used once, is not defined, and nearly matches one that is.",
  help: "Write the defined symbol, or say what the new one means.",
  level: "error",
  only: "audit",
  example: {
    wrong: String.raw`Let $\sigma_K = 2s$. The variance is $v = \sigma_k^2 T$.`,
    right: String.raw`Let $\sigma_K = 2s$. The variance is $v = \sigma_K^2 T$.`,
  },
} satisfies Rule;
