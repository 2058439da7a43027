import type { Rule } from "../rule.js";

export default {
  name: "dangling-directive",
  summary: "A directive that speaks of the next display has no effect.",
  help: "`by`, `given`, `result`, `skip` and `erratum` stand before their display, in the same section. An erratum needs its correction after it.",
  level: "error",
  example: {
    wrong: `
$$ 2x + x = 3x $$

<!-- stepcheck: result Sum -->`,
    right: `
<!-- stepcheck: result Sum -->

$$ 2x + x = 3x $$`,
  },
} satisfies Rule;
