import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkTask } from "../../src/check/index.js";
import { fails, passes } from "../../src/check/outcome.js";
import { readDocument } from "../../src/document/read.js";
import { readDerivation } from "../../src/parse/derivation.js";

const PATH = "derivations/thul-two-volatility-put.md";
const text = readFileSync(PATH, "utf8");
const read = (source) => readDerivation(readDocument(PATH, source, {}));
const { steps, displays } = read(text);

const check = (step) => checkTask(step.work.task, { seed: 1 });
const stepsOf = (display) => steps.filter((step) => displays[step.display] === display);
const outcomesOf = (wanted) => stepsOf(displays.find(wanted)).map(check);

test("equation (2) is proved by completing the square and changing the variable", () => {
  const outcomes = outcomesOf(({ label }) => label === "2");
  expect(outcomes.map(({ verdict, wrongHint }) => wrongHint ?? verdict)).toEqual(["proved", "proved", "proved"]);
  expect(outcomes[0].transforms).toContain("complete the square");
  expect(outcomes[1].transforms).toContain("change variable");
});

test.each(["first", "second", "third", "fourth"])("the %s term is proved by applying (2)", (which) => {
  const outcomes = stepsOf(displays.findLast(({ section }) => section === `The ${which} term`)).map(check);
  expect(outcomes.map(({ verdict, wrongHint }) => wrongHint ?? verdict)).toEqual(["proved", "proved"]);
  expect(outcomes[0].transforms).toContain("apply (2)");
});

test("each slip of equation (1) is refuted alone, at its own step", () => {
  const slips = displays.filter(({ erratum }) => erratum?.startsWith("Equation (1)"));
  const verdicts = slips.map((slip) => stepsOf(slip).map((step) => check(step).verdict));
  expect(verdicts).toEqual([["refuted"], ["proved", "refuted"]]);
  expect(outcomesOf(({ label }) => label === "1").map(passes)).toEqual([true, true]);
});

test("the final price is the expectation that defines it", () => {
  const [step] = stepsOf(displays.find(({ result }) => result === "Two-volatility down-and-out put"));
  expect(step.work.task.context.definitions.get(step.work.task.lhs.readings[0].expr.name).body.factors).toContainEqual(
    expect.objectContaining({ kind: "expect" }),
  );
  expect(passes(check(step))).toBe(true);
});

/** STEPCHECK_SIGNS=1 flips every sign; by default, an even spread of them. */
const STRIDE = Number(process.env.STEPCHECK_SIGNS ?? 23);
const signs = displays
  .filter(({ erratum }) => !erratum)
  .flatMap(({ span }) =>
    Array.from(text.slice(span.start, span.end).matchAll(/(?<!\^)[-+]/g), ({ index }) => span.start + index),
  )
  .filter((_, i) => i % STRIDE === 0);

test.each(signs)("flipping the sign at offset %i fails the step that holds it", (offset) => {
  const flipped = read(`${text.slice(0, offset)}${text[offset] === "+" ? "-" : "+"}${text.slice(offset + 1)}`);
  const holds = ({ start, text: side }) => start <= offset && offset < start + side.length;
  const step = flipped.steps.find(({ lhs, rhs }) => holds(lhs) || holds(rhs));
  expect(fails(check(step)), `line ${step.span.line}`).toBe(true);
});
