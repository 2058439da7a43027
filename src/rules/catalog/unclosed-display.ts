import type { Rule } from "../rule.js";

export default {
  name: "unclosed-display",
  summary: "A display is never closed.",
  help: "Its maths was not read. Add the closing delimiter.",
  level: "error",
  example: {
    wrong: "$$ 1 + 1 = 2",
    right: "$$ 1 + 1 = 2 $$",
  },
} satisfies Rule;
