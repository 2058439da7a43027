import { cases } from "../soundness/cases.js";

/** A table of `expectation | step`, all under the same directives. */
export const under =
  (...directives: string[]) =>
  (table: TemplateStringsArray) =>
    cases({ raw: [table.raw[0]!.replace(/^(\s*\w+ *\|)/gm, (start) => `${start} ${directives.join("; ")} |`)] });
