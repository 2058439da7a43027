import { expect, test } from "vitest";
import { described, FAMILIES, judgeClaims } from "../../bench/mutate/claims/index.js";

const run = (count, families) => [...judgeClaims(count, Number(process.env.STEPCHECK_SEED ?? 1), families)];

test("no random claim gets a verdict that its judge contradicts", () => {
  const all = run(3 * Object.keys(FAMILIES).length);
  expect(all.filter(({ isWrong }) => isWrong).map(described)).toEqual([]);
  const share = (...verdicts) => all.filter(({ verdict }) => verdicts.includes(verdict)).length / all.length;
  expect(share("proved", "tested")).toBeGreaterThan(0.25);
  expect(share("refuted")).toBeGreaterThan(0.2);
}, 120_000);

test("a verdict that contradicts the judge is reported", () => {
  const lying = (step, truth) => () => ({ directives: [], step, truth });
  const all = run(2, { a: lying("1 + 1 = 2", false), b: lying("1 + 1 = 3", true) });
  expect(all.map(({ isWrong }) => isWrong)).toEqual([true, true]);
});
