import { expect, test } from "vitest";
import { audit, check, checkStep, renderSheet, UnreadableFile } from "../../src/index.js";

/** 9 KB that expand to millions of tokens. */
const NESTED = [
  String.raw`\newcommand{\p}{y+y+y+y+y+y+y+y}`,
  ...["pq", "qr", "rs"].map(([inner, outer]) => `\\newcommand{\\${outer}}{${Array(9).fill(`\\${inner}`).join("+")}}`),
  ...Array.from({ length: 620 }, (_, n) => String.raw`\[\s=\s+${n}\]`),
].join("\n");

test.for([
  [{ seconds: 0.2 }, "a.tex: over the budget of 0.2 s"],
  [{ seconds: 200, megabytes: 1 }, "a.tex: over the budget of 1 MB"],
])("nested macros end at the budget %j, and the next call is none the worse", ([budget, message]) => {
  expect(() => check(NESTED, { path: "a.tex", budget })).toThrow(new UnreadableFile(message));
  expect(checkStep("x + x = 2x").verdict).toBe("proved");
});

test("the steps past the budget are unchecked, and the report says why", () => {
  const steps = Array.from(
    { length: 150 },
    (_, n) => String.raw`$$ \int_0^\infty \frac{${n + 1}}{1 + x^4}\,dx = \frac{${n + 1}\pi}{\sqrt{7}} $$`,
  );
  const report = check(steps.join("\n\n"), { budget: { seconds: 1.5 } });
  expect(report).toMatchObject({ ok: false, overrun: "over the budget of 1.5 s" });
  expect(report.steps.at(-1)).toMatchObject({ verdict: "unchecked", reason: report.overrun });
});

test("an aborted signal throws its reason, and a budget must be one", () => {
  const signal = AbortSignal.abort(new Error("enough"));
  for (const call of [check, audit, checkStep, renderSheet]) {
    expect(() => call("x = x", { signal })).toThrow("enough");
    for (const budget of [5, { seconds: 0 }, { megabytes: Number.NaN }])
      expect(() => call("x = x", { budget })).toThrow(RangeError);
  }
});
