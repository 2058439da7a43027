import type { Rule } from "../rule.js";

export default {
  name: "broken-pattern",
  summary: "One of several parallel terms or equations repeats an index where the others move on.",
  help: "Such lines are written by copying. Give the odd one its own index.",
  level: "error",
  only: "audit",
  example: {
    wrong: "$$ w = p_1 q_1 + p_2 q_2 + p_3 q_2 $$",
    right: "$$ w = p_1 q_1 + p_2 q_2 + p_3 q_3 $$",
  },
} satisfies Rule;
