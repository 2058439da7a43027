import { afterEach, expect, test, vi } from "vitest";
import { writeCertificate } from "../../src/check/certificate.js";
import { checkTask } from "../../src/check/index.js";
import { replayCertificate } from "../../src/check/replay.js";
import { ONE, ZERO } from "../../src/expr/build.js";
import { audit } from "../../src/index.js";
import { RULES } from "../../src/kernel/rules.js";
import { SPECIAL_FORMS } from "../../src/kernel/special.js";
import { FAMILIES } from "../../src/stochastic/laws/families.js";
import { derivationOf } from "../parse/helpers.js";
import { outcomeOf, tex } from "../stochastic/steps.js";

/** Puts a wrong entry in one of the trusted tables, for one test. */
function breakEntry(table, name, entry) {
  const get = table.get.bind(table);
  vi.spyOn(table, "get").mockImplementation((key) => (key === name ? entry : get(key)));
}

afterEach(() => vi.restoreAllMocks());

const CAUGHT = { verdict: "unchecked", reason: expect.stringContaining("its spot check disagrees") };

test("a sound proof records its spot check", () => {
  expect(outcomeOf(tex`\int_0^b 2y\,dy = b^2`, []).spotChecked).toEqual({ points: 2 });
  expect(outcomeOf("E[Y^2] = 2", [tex`assume Y \sim \mathrm{Exp}(1)`]).spotChecked.simulated).toBe(true);
});

test("check catches a broken rule", () => {
  breakEntry(RULES, "limit", () => ONE);
  expect(outcomeOf(tex`\lim_{y \to 0} \frac{\sin 3y}{y} = 1`, [])).toMatchObject(CAUGHT);
});

test("audit catches a broken normal form", async () => {
  const verdictOf = async () =>
    (await audit(tex`We have $$\lfloor y + y \rfloor + y = \lfloor 2y \rfloor + y = 3y.$$`)).steps.at(-1).verdict;
  breakEntry(SPECIAL_FORMS, "floor", (x) => x);
  expect(outcomeOf(tex`\lfloor 2y \rfloor + y = 3y`, [])).toMatchObject(CAUGHT);
  expect(["proved", "tested"]).not.toContain(await verdictOf());
});

test("a simulation catches a broken law, which the kernel and quadrature would both believe", () => {
  const { meaning, of } = FAMILIES.get("weibull");
  breakEntry(FAMILIES, "weibull", { meaning, of: (scale, shape) => ({ ...of(scale, shape), moment: () => ONE }) });
  expect(outcomeOf("E[Y] = 1", [tex`assume Y \sim \mathrm{Weibull}(3, 2)`])).toMatchObject(CAUGHT);
});

test("replay catches a proof that only a broken rule accepts", () => {
  const derivation = derivationOf(tex`$$\frac{d}{dy} y^3 = 0$$`);
  expect(checkTask(derivation.steps[0].work.task, { seed: 1 }).verdict).toBe("refuted");
  breakEntry(RULES, "differentiate", () => ZERO);
  const forged = { verdict: "proved", proofs: [{ moves: [{ rule: "differentiate", at: [0] }] }] };
  const certificate = writeCertificate(derivation, [forged], { seed: 1, source: "notes.md" });
  expect(replayCertificate(certificate, () => derivation).problems).toEqual([CAUGHT.reason]);
});
