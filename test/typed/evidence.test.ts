import { expect, it } from "vitest";
import { writeCertificate } from "../../src/check/certificate.js";
import { checkTask } from "../../src/check/index.js";
import { replayCertificate } from "../../src/check/replay.js";
import { readDocument } from "../../src/document/read.js";
import { readDerivation } from "../../src/parse/derivation.js";
import { parseTask } from "../../src/parse/index.js";
import { decideTask } from "../../src/repair/decide.js";
import { isConfirmed } from "../../src/typed/instance/confirm.js";
import { Rounds } from "../../src/typed/instance/rounds.js";
import { typedReadings } from "../../src/typed/readings.js";

const tex = String.raw;
const ARRAYS = tex`assume M, N \in \mathbb{R}^{k \times k}, u \in \mathbb{R}^k`;

it.each([
  [tex`(Mu)^T = u^T M`, tex`u^T M^T`],
  [tex`M^{-1}(M + N) = I + MN`, tex`I + M^{-1}N`],
  [tex`(MN)^{-1} = M^{-1} N^{-1}`, tex`N^{-1} M^{-1}`],
  [tex`(Mu)_i = \sum_j M_{ji} u_j`, tex`\sum_j M_{ij} u_j`],
  [tex`Mu - cu = (M - c)u`, tex`(M - c I)u`],
  [tex`|z|^2 + 1 = 1 + z \cdot z`, tex`1 + \bar{z} \cdot z`],
])("mends %s", (step, mended) => {
  const { fixes } = decideTask(parseTask(step, [ARRAYS, tex`assume z \in \mathbb{C}`]), { seed: 1 });
  expect(fixes?.map(({ rhs }) => rhs)).toContain(mended);
});

it("has mathjs reject values that are not those of the sides", () => {
  const { lhs, rhs, context } = parseTask("MN = NM", [ARRAYS]);
  const written = { lhs: lhs.readings[0].expr, relation: "=", rhs: rhs.readings[0].expr };
  const { claim } = typedReadings(written, context).readings[0];
  const { instance, finding } = new Rounds(claim, 1).trial(3, "generic");
  expect(isConfirmed(claim, instance, finding.sides)).toBe(true);
  expect(isConfirmed(claim, instance, finding.sides.toReversed())).toBe(false);
});

it("replays a certificate of typed steps, and no altered one", () => {
  const steps = ["(MN)^T = N^T M^T", "MN = NM", tex`\|u\|_\infty \le \|u\|`, "Mu = u^T", "(1 + i)^2 = 2i"];
  const text = [`<!-- stepcheck: ${ARRAYS} -->`, ...steps.map((step) => `$$ ${step} $$`)].join("\n\n");
  const derivation = readDerivation(readDocument("typed.md", text));
  const outcomes = derivation.steps.map(({ work }) => checkTask(work.task, { seed: 1 }));
  const certificate = writeCertificate(derivation, outcomes, { seed: 1, source: "typed.md" });
  const problemsIn = (json) => replayCertificate(json, () => derivation).problems;
  expect(JSON.parse(certificate).steps.map(({ verdict }) => verdict)).toEqual([
    "proved",
    "refuted",
    "tested",
    "refuted",
    "proved",
  ]);
  expect(problemsIn(certificate)).toEqual([]);
  expect(problemsIn(certificate.replace('"tested"', '"proved"'))[0]).toContain("do not bear it out");
});
