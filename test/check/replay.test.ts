import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { digestOf, writeCertificate } from "../../src/check/certificate.js";
import { replayCertificate } from "../../src/check/replay.js";
import { documentOf } from "../../src/library/run.js";
import { readDerivation } from "../../src/parse/derivation.js";
import { decideTask } from "../../src/repair/decide.js";
import { taskOf } from "../../src/report/review.js";

const SOURCE = String.raw`<!-- stepcheck: assume a > 0 -->

$$ \int_0^\infty e^{-ax} dx = \frac1a \tag{1} $$

<!-- stepcheck: by apply (1) with a = 2 -->

$$ \int_0^\infty e^{-2x} dx = \frac12 $$

$$ \max(x, y) + \min(x, y) = x + y $$

$$ \sum_{k=1}^\infty \frac{1}{k^2} = \frac{\pi^2}{6} $$

$$ (x + 1)^2 = x^2 + 1 $$

$$ \sqrt{x^2} = x $$
`;

const derivationOf = (text) => readDerivation(documentOf(text, { path: "a.md" }));

function certify(text) {
  const derivation = derivationOf(text);
  const outcomes = derivation.steps.map(taskOf).map((task) => task && decideTask(task, { seed: 1, repair: false }));
  return writeCertificate(derivation, outcomes, { seed: 1, source: "a.md" });
}

const CERTIFICATE = certify(SOURCE);
const problemsOf = (certificate, source = SOURCE) =>
  replayCertificate(certificate, () => derivationOf(source)).problems;

/** Alters the certificate and seals it again, so that only checking the evidence can catch it. */
function forged(alter) {
  const certificate = JSON.parse(CERTIFICATE);
  alter(certificate.steps);
  return JSON.stringify({ ...certificate, digest: digestOf(certificate) });
}

test("a certificate holds each kind of evidence, is deterministic, and replays", () => {
  const verdicts = JSON.parse(CERTIFICATE).steps.map(({ verdict }) => verdict);
  expect(verdicts).toEqual(["proved", "proved", "proved", "tested", "refuted", "conditional"]);
  expect(certify(SOURCE)).toBe(CERTIFICATE);
  expect(problemsOf(CERTIFICATE)).toEqual([]);
  expect(problemsOf(CERTIFICATE, SOURCE.replaceAll("\n", "\r\n"))).toEqual([]);
});

test.each([
  ["a claim", ([step]) => Object.assign(step.claim, { rhs: "a" }), "line 3: the claim is not the one in the source"],
  ["an assumption", ([step]) => step.assumptions.splice(0, 1, "a < 0"), "line 3: the assumptions are not those"],
  ["a dropped assumption", ([step]) => step.assumptions.pop(), "line 3: the assumptions are not those"],
  [
    "a rule",
    ([step]) => Object.assign(step.proofs[0].moves[0], { rule: "swap order" }),
    'line 3: move 1, "swap order"',
  ],
  ["an unknown rule", ([step]) => Object.assign(step.proofs[0].moves[0], { rule: "trust" }), "there is no such rule"],
  ["a witness", ([step]) => Object.assign(step.proofs[0].moves[0], { with: ["x"] }), "that is not an antiderivative"],
  ["a lemma's proof", (steps) => steps[1].proofs[0].moves[0].lemma.proof.moves.pop(), "line 7: move 1"],
  ["a case split", (steps) => delete steps[2].proofs[0].cases, "line 9: after the last move the sides do not agree"],
  [
    "tested into proved",
    (steps) => Object.assign(steps[3], { verdict: "proved" }),
    "line 11: the evidence does not cover",
  ],
  ["a sample", (steps) => Object.assign(steps[3].samples[0], { lhs: 2 }), "line 11: the recorded points"],
  [
    "refuted into proved",
    (steps) => Object.assign(steps[4], { verdict: "proved", proofs: [{ moves: [] }] }),
    "line 13: after the last move",
  ],
  ["refuted into given", (steps) => Object.assign(steps[4], { verdict: "given" }), "line 13: the step cannot be given"],
  [
    "a counterexample",
    (steps) => Object.assign(steps[4].counterexample.at, { x: 0 }),
    "line 13: the counterexample is none",
  ],
  ["a condition", (steps) => Object.assign(steps[5], { holdsIf: "x < 5" }), "line 15: "],
  ["the theorems", ([step]) => Object.assign(step, { theorems: ["Fermat's last theorem"] }), "line 3: its theorems"],
  ["the transforms", ([step]) => step.transforms.push("induction"), "line 3: its transforms"],
  [
    "the reading",
    ([step]) => Object.assign(step, { reading: { lhs: 0, rhs: 0, note: "a is 1" } }),
    "line 3: the step has no such reading",
  ],
  ["the fields", ([step]) => Object.assign(step, { holdsIf: "a > 1" }), 'line 3: it has the field "holdsIf"'],
  ["the number of samples", (steps) => steps[3].samples.push(steps[3].samples[0]), "line 11: the recorded points"],
  [
    "a counterexample's note",
    (steps) => Object.assign(steps[4].counterexample, { note: "or so" }),
    "line 13: the counterexample is none",
  ],
  [
    "refuted into unchecked",
    (steps) =>
      steps.splice(4, 1, {
        line: 13,
        claim: steps[4].claim,
        assumptions: steps[4].assumptions,
        verdict: "unchecked",
        reason: "obvious",
      }),
    "line 13: its reason",
  ],
  ["the number of steps", (steps) => steps.pop(), "it has 5 steps, and the source has 6"],
  ["a move's shape", ([step]) => Object.assign(step.proofs[0].moves[0], { at: null }), "line 3: it is malformed"],
])("replay rejects altering %s", (_, alter, problem) => {
  expect(problemsOf(forged(alter))).toEqual([expect.stringContaining(problem)]);
});

test("replay rejects any edit, a changed source, another version, and what is no certificate", () => {
  expect(problemsOf(CERTIFICATE.replace('"proved"', '"unchecked"'))).toContain("it was altered after it was written");
  expect(problemsOf(CERTIFICATE, SOURCE.replace("a > 0", "a > 1"))[0]).toMatch(/the source has changed/);
  expect(problemsOf(CERTIFICATE.replace('"version": 1', '"version": 2'))[0]).toMatch(/format version is 2/);
  expect(problemsOf("{}")).toEqual(["this is not a stepcheck certificate"]);
  expect(problemsOf("{")[0]).toMatch(/malformed/);
});

test.each(["v1.json", "v1-revision2.json"])("the released certificate %s still replays", (file) => {
  const released = (name) => readFileSync(new URL(`../fixtures/released/${name}`, import.meta.url), "utf8");
  expect(problemsOf(released(file), released("v1.md"))).toEqual([]);
});

test("evidence from before the second revision is renewed where it no longer fits, and only if the verdict stands", () => {
  const earlier = (alter) => {
    const certificate = { ...JSON.parse(forged(alter)), revision: undefined };
    return JSON.stringify({ ...certificate, digest: digestOf(certificate) });
  };
  const withoutMoves = (steps) => steps[0].proofs[0].moves.splice(0);
  expect(problemsOf(forged(withoutMoves))).toHaveLength(1);
  expect(problemsOf(earlier(withoutMoves))).toEqual([]);
  const problems = problemsOf(earlier((steps) => Object.assign(steps[4], { verdict: "proved" })));
  expect(problems).toEqual([expect.stringContaining("checked afresh the step is refuted")]);
});

test.each([
  ["theorems", ([step]) => Object.assign(step, { theorems: ["Fermat's last theorem"] }), 'it lists "Fermat'],
  ["moves", ([step]) => step.proofs[0].moves.splice(0), "the sides do not agree"],
  ["samples", (steps) => Object.assign(steps[3].samples[0], { lhs: 2 }), "the recorded points"],
])("calling a certificate one of the second revision does not excuse altered %s", (_, alter, problem) => {
  const certificate = { ...JSON.parse(forged(alter)), revision: 2 };
  expect(problemsOf(JSON.stringify({ ...certificate, digest: digestOf(certificate) }))).toEqual([
    expect.stringContaining(problem),
  ]);
});
