import type { Rule } from "../rule.js";

export default {
  name: "may-not-follow",
  summary: "As `does-not-follow`, on weaker evidence.",
  help: "Switch it on for a careful proofreading, and expect that many of these are no mistakes.",
  level: "off",
  only: "audit",
  example: {
    wrong: "A product: $(x + 1)(x + 2) = x^2 + 3x - 2$.",
    right: "A product: $(x + 1)(x + 2) = x^2 + 3x + 2$.",
  },
} satisfies Rule;
