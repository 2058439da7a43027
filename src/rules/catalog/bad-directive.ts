import type { Rule } from "../rule.js";

export default {
  name: "bad-directive",
  summary: "A directive cannot be read.",
  help: "Correct it where the report underlines it. Until then, the steps that use a name from it are unchecked.",
  level: "error",
  example: {
    wrong: "<!-- stepcheck: asume x > 0 -->",
    right: "<!-- stepcheck: assume x > 0 -->",
  },
} satisfies Rule;
