import { describe, expect, test } from "vitest";
import { checkTask } from "../../src/check/index.js";
import { annotateTransforms, describeStage, nextLine, stagesOf } from "../../src/derive/index.js";
import { readDocument } from "../../src/document/read.js";
import { readDerivation } from "../../src/parse/derivation.js";
import { parseTask } from "../../src/parse/index.js";

const { raw } = String;
const check = (task) => checkTask(task, { seed: 1 });

describe("the next line", () => {
  const next = (latex, ...directives) => nextLine(parseTask(`${latex} = 0`, directives), 1);

  test.each([
    ["u^2 - 4u", "complete the square", "(u - 2)^2 - 4"],
    ["u^2 + u", "substitute u = 2v then expand", "4 v^2 + 2 v"],
    [raw`\int u \cos u \, du`, "parts", raw`u \sin(u) - \int \sin(u) \, du`],
    [raw`\lim_{u \to 0} \frac{\sin 5u}{u}`, "limit", "5"],
    [raw`\cosh u`, "series u = 0, 3", raw`\frac{1}{2} u^2 + 1 + O(u^4)`],
  ])("after %s, by %s", (latex, by, expected) => {
    const { latex: line, outcome } = next(latex, `by ${by}`);
    expect(outcome.verdict).toBe("proved");
    expect(line.split(" + ").sort()).toEqual(expected.split(" + ").sort());
  });

  test("keeps the author's names", () => {
    const directives = ["brownian W under P", "let Z = e^{W_1 - 1/2}", "measure Q from P by Z", "by change of measure"];
    expect(next("E^Q[W_1]", ...directives).latex).toMatch(/\[Z W_1\]/);
  });

  test("is refused with the cause", () => {
    expect(() => next("u + 1", "by parts")).toThrow('"parts" does not apply: it finds no integral to act on');
    expect(() => next("u + 1", "by substitute v = 2")).toThrow("v does not occur in it");
  });
});

test.each([
  ["substitute c", undefined],
  ["substitute c = 2u", undefined],
  ["substitute c = 3u", "nothing says that c = 3 u"],
  ["substitute u", "u has no definition"],
  ["substitute b", "the step does not use b"],
])("by %s", (by, complaint) => {
  const { verdict, wrongHint } = check(parseTask("c^2 = 4u^2", ["let c = 2u", "let b = 1", `by ${by}`]));
  expect(verdict).toBe("proved");
  expect(wrongHint).toEqual(complaint && expect.stringContaining(complaint));
});

test("a name beside a probability transform must be known, and have something to act on", () => {
  const complaint = (by) => check(parseTask("E[W_1^2] = 1", ["brownian W", `by ${by}`])).wrongHint;
  expect(complaint("expectation then simplify")).toBeUndefined();
  expect(complaint("expectation then guess")).toMatch(/no transform is named "guess"/);
  expect(complaint("expectation then limit")).toMatch(/finds no limit/);
});

test("the stages of a step show each result, in the author's names", () => {
  const task = parseTask(raw`\int_0^c 3u^2 \, du = c^3`, [raw`let c = \sqrt{1 + v^2}`]);
  const stages = stagesOf(task, check(task));
  expect(stages.map((stage) => [describeStage(stage), stage.latex]).at(-1)).toEqual(["simplify, both sides", "c^3"]);
  expect(stages[0].transform).toBe("antiderivative");
});

test("annotating names each working step, passes, and changes nothing the second time", () => {
  const annotated = (text) => {
    const derivation = readDerivation(readDocument("a.md", text));
    const outcomes = derivation.steps.map(({ work }) => work.task && check(work.task));
    expect(outcomes.filter((outcome) => outcome?.wrongHint)).toEqual([]);
    return annotateTransforms(derivation, outcomes, 1);
  };
  const source = raw`<!-- stepcheck: brownian W -->
<!-- stepcheck: let c = 2u -->

$$ c = 2u $$

$$ \int_0^c v \, dv = \frac{c^2}{2} = 2u^2 $$

$$ \mathbb{E}[W_2^2] = 2 $$
`;
  const { text, named } = annotated(source);
  expect(text.match(/(?<=: by ).*(?= -->)/g)).toEqual(["antiderivative", "substitute c", "expectation"]);
  expect(named).toBe(3);
  expect(text.replace(/<!-- stepcheck: by .* -->\n/g, "")).toBe(source);
  expect(annotated(text)).toEqual({ text, named: 0 });
});
