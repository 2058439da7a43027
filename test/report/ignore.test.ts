import { expect, test } from "vitest";
import { readDocument } from "../../src/document/read.js";
import { reviewOf } from "../../src/library/run.js";
import { diagnosticsOf } from "../../src/report/diagnostic.js";
import { ignoreEdit } from "../../src/report/ignore.js";
import { jsonReport } from "../../src/report/json.js";
import { applyReplacements, planPatch } from "../../src/report/patch.js";
import { succeeds } from "../../src/report/review.js";

const tex = String.raw;
const reviewed = (text, path = "a.md", mode = "audit") => reviewOf(readDocument(path, text), mode);
const found = (review) => diagnosticsOf(review, { version: "" });
const rules = (...args) => found(reviewed(...args)).map(({ rule }) => rule);
const ignore = (rest) => `<!-- stepcheck: ignore ${rest} -->`;
const [WRONG, RIGHT] = ["(a + b)^2 = a^2 + ab + b^2", "(a + b)^2 = a^2 + 2ab + b^2"];

test.for([
  [`${ignore("on purpose")}\n$$${WRONG}$$`, []],
  [`${ignore("refuted on purpose")}\n\n$$${WRONG}$$`, []],
  [`${ignore("near-miss, refuted: on purpose")}\n\n$$${WRONG}$$`, []],
  [`${ignore("on purpose")}\nFor every $a$ we have $${WRONG}$.`, []],
  [`We have ${ignore("on purpose")} $${WRONG}$ and $2 + 2 = 5$.`, ["refuted"]],
  [`${ignore("on purpose")}\n$$${RIGHT}$$\n$$${WRONG}$$`, ["unused-ignore", "refuted"]],
  [`${ignore("on purpose")}\nTake $a$.\n\nWe have $${WRONG}$.`, ["unused-ignore", "refuted"]],
  [`${ignore("near-miss on purpose")}\n$$${WRONG}$$`, ["unused-ignore", "refuted"]],
  [`$$${RIGHT}$$\n${ignore("on purpose")}`, ["unused-ignore"]],
  [`${ignore("refuted")}\n$$${WRONG}$$`, ["bad-directive", "refuted"]],
  [`${ignore("near-mis on purpose")}\n$$${WRONG}$$`, ["bad-directive", "refuted"]],
  [`${ignore("well-known shorthand")}\n${tex`$$\int_0^1 x = \frac12$$`}`, []],
])("%s gives %j", ([text, expected]) => expect(rules(text)).toEqual(expected));

test("an ignored step passes check, is listed apart, and is not fixed", () => {
  const review = reviewed(`${ignore("refuted a student's answer")}\n$$${WRONG}$$`, "a.md", "check");
  expect(succeeds(review)).toBe(true);
  expect(planPatch(review)).toEqual({ replacements: [], fixed: [], left: [] });
  expect(jsonReport([review]).files[0]).toMatchObject({
    steps: [],
    suppressed: [{ verdict: "refuted", suppressed: { by: "ignore", reason: "a student's answer" } }],
  });
});

test("check does not call an ignore unused if only audit has its rule", () => {
  expect(rules(`${ignore("near-miss two volatilities")}\n$$${RIGHT}$$`, "a.md", "check")).toEqual([]);
});

const notebook = (...source) => JSON.stringify({ cells: [{ cell_type: "markdown", source }] }, null, 1);

test.for([
  ["a.md", `So\n\n$$\n${WRONG}\n$$\n`],
  ["a.md", `> $$${WRONG}$$\n`],
  ["a.md", `\`\`\`math\n${WRONG}\n\`\`\`\n`],
  ["a.md", `We have $1 + 1 = 2$ and $${WRONG}$.\r\n`],
  ["a.tex", tex`We have $1 + 1 = 2$ and \(${WRONG}\).`],
  ["a.tex", `\\begin{align*}\n${RIGHT} \\\\\n${WRONG}\n\\end{align*}`],
  ["a.ipynb", notebook("So\n", "$$\n", `${WRONG}\n`, "$$")],
  ["a.ipynb", notebook("So\n", `\\begin{align}${WRONG}\\end{align}`)],
])("the edit for an editor silences the finding in %s: %j", ([path, text]) => {
  const before = reviewed(text, path);
  expect(found(before)).toHaveLength(1);
  const edited = applyReplacements(path, text, [ignoreEdit(found(before)[0], before.derivation.document, "meant")]);
  const after = reviewed(edited, path);
  expect(found(after)).toEqual([]);
  expect(after.findings.filter(({ suppressed }) => suppressed)).toHaveLength(1);
});
