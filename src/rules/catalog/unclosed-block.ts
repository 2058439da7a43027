import type { Rule } from "../rule.js";

export default {
  name: "unclosed-block",
  summary: "A fence, a comment or a verbatim block is never closed.",
  help: "The maths after it was not read. Close it.",
  level: "error",
  example: {
    wrong: `
<!-- a remark

$$ 1 + 1 = 2 $$`,
    right: `
<!-- a remark -->

$$ 1 + 1 = 2 $$`,
  },
} satisfies Rule;
