// The sheet of the shipped derivations, as a browser and as TeX see it.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { readInputs } from "../../../src/cli/inputs.js";
import { mathStyle } from "../../../src/cli/math-style.js";
import { documentOf, reviewOf } from "../../../src/library/run.js";
import { readDerivation } from "../../../src/parse/derivation.js";
import { review } from "../../../src/report/review.js";
import { sheetOf } from "../../../src/report/sheet/index.js";
import { plotOf, plottable } from "../../../src/report/sheet/plot.js";
import { project, ROOT } from "../../cli/project.js";
import { CHROMIUM, installed } from "../../installed.js";
import { WITH_ERRATUM } from "../derivations.js";
import { HOSTILE } from "./hostile.js";

/** Layout does not depend on verdicts, so the shipped derivations are only read. */
function sheet(to: "html" | "latex", name: string) {
  const shipped = readInputs([join(ROOT, "derivations")], {}).documents.map((one) =>
    review(readDerivation(one), [], "check"),
  );
  const checked = [WITH_ERRATUM, HOSTILE].map((text) => reviewOf(documentOf(text, {}), "check"));
  const plots = new Map(plottable(checked).map(({ finding, task }) => [finding, plotOf(task, finding.outcome)]));
  return project({ [name]: sheetOf([...shipped, ...checked], { to, plots, mathStyle }) });
}

test("the page works offline, fits a phone, and offers the audit", async ({ skip }) => {
  const executablePath = installed(CHROMIUM, skip);
  const url = pathToFileURL(sheet("html", "sheet.html").path("sheet.html")).href;
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 360, height: 740 }, offline: true });
  const [requests, complaints] = [[], []];
  page.on("request", (request) => requests.push(request.url()));
  page.on("console", (message) => complaints.push(message.text()));
  await page.goto(url, { timeout: 0 });

  expect(await page.locator(".card math").count()).toBeGreaterThan(10);
  expect(await page.locator("script, .katex-error").count()).toBe(0);
  expect(await page.locator("code").filter({ hasNotText: "secret" }).allTextContents()).toEqual([]);
  expect(await page.evaluate(async () => (await document.fonts.load("italic 1em KaTeX_Math")).length)).toBe(1);
  expect(await page.locator(".plot").first().isVisible()).toBe(false);
  await page.locator("details:not(.stages) > summary").last().click();
  expect(await page.locator(".plot svg").last().isVisible()).toBe(true);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  expect([requests.filter((other) => other !== url && !other.startsWith("data:")), complaints]).toEqual([[], []]);
});

test("the LaTeX compiles, and nothing runs off the page", ({ skip }) => {
  const pdflatex = installed(["pdflatex"], skip);
  const here = sheet("latex", "sheet.tex");
  const { status, stdout } = spawnSync(pdflatex, ["-halt-on-error", "-interaction=nonstopmode", "sheet.tex"], {
    cwd: here.folder,
    encoding: "utf8",
  });
  expect(status, stdout.slice(-2000)).toBe(0);
  const excess = [...stdout.matchAll(/Overfull \\hbox \((\d+)/g)].map(([, points]) => Number(points));
  expect(excess.filter((points) => points > 20)).toEqual([]);
});
