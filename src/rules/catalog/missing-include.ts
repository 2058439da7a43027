import type { Rule } from "../rule.js";

export default {
  name: "missing-include",
  summary: "A file that the document includes was not read.",
  help: "Its steps and macros are missing from the report. Correct the name. A file outside the project's folder needs `--root`.",
  level: "error",
  example: {
    language: "latex",
    wrong: String.raw`
\input{definitions}
\[ 1 + 1 = 2 \]`,
    right: String.raw`
% \input{definitions}
\[ 1 + 1 = 2 \]`,
  },
} satisfies Rule;
