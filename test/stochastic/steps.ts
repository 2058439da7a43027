import { expect, it } from "vitest";
import { checkTask } from "../../src/check/index.js";
import { parseTask } from "../../src/parse/index.js";

export const tex = String.raw;

export const outcomeOf = (step: string, directives: readonly string[]) =>
  checkTask(parseTask(step, [...directives]), { seed: 1 });

const ACCEPTED = {
  proves: ["proved"],
  passes: ["proved", "tested"],
  refutes: ["refuted"],
  declines: ["unchecked"],
  "does not pass": ["refuted", "unchecked"],
  "does not refute": ["proved", "tested", "unchecked"],
};

/** One test for each step, under the same directives. */
export function verdicts(directives: readonly string[], steps: Partial<Record<keyof typeof ACCEPTED, string[]>>) {
  for (const [verb, accepted] of Object.entries(ACCEPTED)) {
    for (const step of steps[verb as keyof typeof ACCEPTED] ?? []) {
      it(`${verb} ${step}`, () => {
        const { verdict, reason } = outcomeOf(step, directives);
        expect(accepted, reason).toContain(verdict);
      });
    }
  }
}
