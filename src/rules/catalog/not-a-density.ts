import type { Rule } from "../rule.js";

export default {
  name: "not-a-density",
  summary: "The density of a `measure` is negative somewhere, or its mean is not 1.",
  help: "It defines no probability measure, so the steps under it are unchecked. The usual cause is a wrong or missing normalising term.",
  level: "error",
  example: {
    wrong: `
<!-- stepcheck: assume T > 0 -->
<!-- stepcheck: brownian W under P -->
<!-- stepcheck: measure Q from P by e^{a W_T} -->`,
    right: `
<!-- stepcheck: assume T > 0 -->
<!-- stepcheck: brownian W under P -->
<!-- stepcheck: measure Q from P by e^{a W_T - a^2 T/2} -->`,
  },
} satisfies Rule;
