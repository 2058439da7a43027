import type { Rule } from "../rule.js";

export default {
  name: "unchecked",
  summary: "A step could not be read or decided.",
  help: "This says nothing about its truth. The reason says what would help: often a declaration, a macro file or a smaller step. `skip REASON` before a display accepts it unchecked.",
  level: { check: "error", audit: "off" },
  example: {
    wrong: String.raw`$$ \half + \half = 1 $$`,
    right: String.raw`
$\newcommand{\half}{\frac{1}{2}}$

$$ \half + \half = 1 $$`,
  },
} satisfies Rule;
