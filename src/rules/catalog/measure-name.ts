import type { Rule } from "../rule.js";

export default {
  name: "measure-name",
  summary: "A measure is called by the name that the text gave to another.",
  help: "Change the symbol or the words. Expectations under the two measures differ, so look at the formulas nearby too.",
  level: "error",
  only: "audit",
  example: {
    wrong: String.raw`
Under the risk-neutral measure $Q$ every price is fair. Define a new measure $\hat{Q}$.
Under the risk-neutral measure $\hat{Q}$ we price the put.`,
    right: String.raw`
Under the risk-neutral measure $Q$ every price is fair. Define a new measure $\hat{Q}$.
Under the risk-neutral measure $Q$ we price the put.`,
  },
} satisfies Rule;
