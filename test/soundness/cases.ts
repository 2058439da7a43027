import { expect, it } from "vitest";
import { checkTask } from "../../src/check/index.js";
import { readDocument } from "../../src/document/read.js";
import { readDerivation } from "../../src/parse/derivation.js";

export function outcomeOfRow(directives: readonly string[], step: string) {
  const text = ["```stepcheck", ...directives, "```", "", "$$", step, "$$", ""].join("\n");
  const { work } = readDerivation(readDocument("row.md", text)).steps.at(-1)!;
  return work.kind === "claim"
    ? checkTask(work.task, { seed: 1 })
    : { verdict: "unchecked", reason: "reason" in work ? work.reason : "" };
}

const ACCEPTED: Record<string, string[]> = {
  proved: ["proved"],
  passes: ["proved", "tested"],
  refuted: ["refuted"],
  true: ["proved", "tested", "unchecked"],
  false: ["refuted", "unchecked"],
};

/** One test a line: `expectation | directive; directive | step`. A step that is `true` or `false` may be unchecked. */
export function cases(table: TemplateStringsArray) {
  for (const line of table.raw[0]!.split("\n").filter((row) => row.trim())) {
    const [, expected, directives, step] = /^\s*(\w+) *\|(.*?) \| (.*)$/.exec(line)!;
    it(line.trim(), () => {
      const { verdict, reason } = outcomeOfRow(
        directives!.split(";").map((part) => part.trim()),
        step!,
      );
      expect(ACCEPTED[expected!], reason).toContain(verdict);
    });
  }
}
