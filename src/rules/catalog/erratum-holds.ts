import type { Rule } from "../rule.js";

export default {
  name: "erratum-holds",
  summary: "Nothing fails in a display that is recorded as an erratum.",
  help: "The display after `erratum` is the formula as its source printed it, and the next is the correction. Restore the printed form, or remove the directive.",
  level: "error",
  example: {
    wrong: `
<!-- stepcheck: erratum The sign is wrong. -->

$$ (x - 1)^2 = x^2 - 2x + 1 $$

$$ (x - 1)^2 = x^2 - 2x + 1 $$`,
    right: `
<!-- stepcheck: erratum The sign is wrong. -->

$$ (x - 1)^2 = x^2 + 2x + 1 $$

$$ (x - 1)^2 = x^2 - 2x + 1 $$`,
  },
} satisfies Rule;
