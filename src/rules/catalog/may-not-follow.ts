import type { Rule } from "../rule.js";

export default {
  name: "may-not-follow",
  summary: "As `does-not-follow`, on weaker evidence.",
  help: "Switch it on for a careful proofreading, and expect that many of these are no mistakes.",
  level: "off",
  only: "audit",
  example: {
    wrong: "Take $a = b + c$. Later on, $2a = 2b + c$.",
    right: "Take $a = b + c$. Later on, $2a = 2b + 2c$.",
  },
} satisfies Rule;
