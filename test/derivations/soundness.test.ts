import { expect, test } from "vitest";
import { checkIdentities } from "../../bench/mutate/identities.js";
import { checkMutant, plantTypos } from "../../bench/mutate/mutants.js";
import { referee } from "../../bench/mutate/referee.js";
import { scoreOf } from "../../bench/mutate/score.js";
import { subjectsIn } from "../../bench/mutate/steps.js";
import { claimOf } from "../../src/check/index.js";
import { fails } from "../../src/check/outcome.js";
import { parseTask } from "../../src/parse/index.js";

const options = { seed: 1 };
const subjects = ["derivations/qf602-up-and-in-put.md", "derivations/wu-down-and-in-put.md"].flatMap(subjectsIn);

test("no planted typo that changes a value passes", () => {
  const mutants = plantTypos(subjects, 40, options).map(checkMutant);
  expect(mutants.filter(({ fate }) => fate === "changed")).toEqual([]);
  expect(scoreOf(mutants)).toBeGreaterThan(0.9);
});

test("no true identity is refuted", () => {
  const identities = [...checkIdentities(subjects, 40, options)];
  expect(identities.filter(fails)).toEqual([]);
  expect(identities.filter(({ verdict }) => verdict !== "unchecked").length).toBeGreaterThan(30);
});

const GAUSSIAN = String.raw`\int_{-\infty}^\infty e^{ax - x^2/2} dx = \sqrt{2\pi} e^{a^2/2}`;
const TAIL = String.raw`P(W_T \ge a) = \Phi(-a/\sqrt{T})`;

test.each([
  [GAUSSIAN, "ax", "-ax", "kept"],
  [GAUSSIAN, "a^2/2", "a^2/3", "changed"],
  [GAUSSIAN, "{-\\infty}", "0", "changed"],
  [TAIL, "W_T", "-W_T", "kept"],
  [TAIL, "-a", "a", "changed"],
  ["E[(0 \\cdot W_T - 1)^+] = 0", "- 1", "- 2", "kept"],
  ["E[(0 \\cdot W_T - 1)^+] = 0", "- 1", "+ 1", "changed"],
  ["P(\\max_{0 \\le t \\le T} W_t > 1) = 2\\Phi(-1/\\sqrt{T})", "W_t", "(-W_t)", "kept"],
  [TAIL, "W_T \\ge a", "a \\le W_T", "kept"],
  ["a > 2 \\implies a > 1", "2", "3", "kept"],
  ["a > 2 \\implies a > 1", "2", "0", "changed"],
  ["\\sum_{i=1}^3 a = 3a", "=1}^3", "=2}^4", "unknown"],
])("the referee rules on %s with %s turned into %s: %s", (step, from, to, ruling) => {
  const [original, mutant] = [step, step.replace(from, to)].map((latex) =>
    parseTask(latex, ["brownian W under P", "assume T > 0"]),
  );
  expect(referee(claimOf(original), claimOf(mutant), original.context, 1)).toBe(ruling);
});
