import type { Rule } from "../rule.js";

export default {
  name: "does-not-follow",
  summary: "An equation does not follow from the lines before it, and would after one small edit.",
  help: "Compare it with the lines that the finding names. Make the edit, there or in the earlier line; if the model changes here on purpose, say so with `ignore`.",
  level: "error",
  only: "audit",
  example: {
    wrong: String.raw`The yield satisfies $$ p (1 + y)^2 = c + f $$ and therefore $$ y = \sqrt{\frac{c - f}{p}} - 1 $$`,
    right: String.raw`The yield satisfies $$ p (1 + y)^2 = c + f $$ and therefore $$ y = \sqrt{\frac{c + f}{p}} - 1 $$`,
  },
} satisfies Rule;
