import type { Rule } from "../rule.js";

export default {
  name: "may-not-follow",
  summary: "As `does-not-follow`, on weaker evidence.",
  help: "Switch it on for a careful proofreading, and expect that many of these are no mistakes.",
  level: "off",
  only: "audit",
  example: {
    wrong: String.raw`The bill is $$b = k (n_1 + n_2)$$ and my share is $$s = k n_2.$$ The rate is a secret. Anyway, $$s = \frac{n_1}{n_1 + n_2} b.$$`,
    right: String.raw`The bill is $$b = k (n_1 + n_2)$$ and my share is $$s = k n_2.$$ The rate is a secret. Anyway, $$s = \frac{n_2}{n_1 + n_2} b.$$`,
  },
} satisfies Rule;
