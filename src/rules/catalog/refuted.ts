import type { Rule } from "../rule.js";

export default {
  name: "refuted",
  summary: "A step does not hold.",
  help: "There is a counterexample, which a second, independent evaluation confirmed. Correct the step. If it is right, the slip is in a definition that it uses, or an assumption is missing: `stepcheck explain FILE:LINE` shows what was assumed.",
  level: "error",
  example: {
    wrong: "$$ (a + b)^2 = a^2 + ab + b^2 $$",
    right: "$$ (a + b)^2 = a^2 + 2ab + b^2 $$",
  },
} satisfies Rule;
