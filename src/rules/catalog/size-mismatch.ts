import type { Rule } from "../rule.js";

export default {
  name: "size-mismatch",
  summary: "The sizes of the matrices in a step cannot agree.",
  help: "The message gives both shapes. A lost transpose, or two factors in the wrong order, is the usual cause. Two letters are different sizes unless an assumption makes them equal.",
  level: "error",
  example: {
    wrong: String.raw`
<!-- stepcheck: assume A \in \mathbb{R}^{m \times n}, b \in \mathbb{R}^m -->
$$ (b^T A)^T = A b $$`,
    right: String.raw`
<!-- stepcheck: assume A \in \mathbb{R}^{m \times n}, b \in \mathbb{R}^m -->
$$ (b^T A)^T = A^T b $$`,
  },
} satisfies Rule;
