import type { Rule } from "../rule.js";

export default {
  name: "macro-limit",
  summary: "A macro does not stop expanding, or expands to more text than the limit allows.",
  help: "What it stands for was not read. Most often it is defined in terms of itself: keep the old meaning with `\\let` first.",
  level: "error",
  example: {
    language: "latex",
    wrong: String.raw`
\renewcommand{\sqrt}[1]{\sqrt{#1\,}}
\[ \sqrt{4} = 2 \]`,
    right: String.raw`
\let\root\sqrt
\renewcommand{\sqrt}[1]{\root{#1\,}}
\[ \sqrt{4} = 2 \]`,
  },
} satisfies Rule;
