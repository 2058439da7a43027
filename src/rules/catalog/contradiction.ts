import type { Rule } from "../rule.js";

export default {
  name: "contradiction",
  summary: "The assumptions cannot all hold.",
  help: "Anything follows from a contradiction, so the steps under it are unchecked. An assumption holds to the end of its section: give each case a section of its own.",
  level: "error",
  example: {
    wrong: `
<!-- stepcheck: assume x > 1 -->
<!-- stepcheck: assume x < 0 -->`,
    right: `
## Large

<!-- stepcheck: assume x > 1 -->

## Negative

<!-- stepcheck: assume x < 0 -->`,
  },
} satisfies Rule;
