// The written page, opened from its folder in Chromium.
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { project } from "../cli/project.js";
import { CHROMIUM, installed } from "../installed.js";

const MARKUP = String.raw`# <img src=x onerror="window.ran=1">

<script>window.ran=1</script> [a link](javascript:window.ran=1) ![a picture](picture.png) <b>bold</b>

$\href{javascript:window.ran=1}{x}$ and $\includegraphics{picture.png}$ and $\htmlClass{sign}{y}$

$$
\text{<img src=x onerror="window.ran=1">} + 1 = 2 + \unknown{</code><script>}
$$
`;

/** Between them these load every kind of package that the checker has. */
const STEPS = String.raw`\section{Steps}
% stepcheck: assume a > 0
\newcommand{\half}[1][1]{\frac{#1}{2}}
\begin{align}
  \int_0^\infty \frac{\sin ax}{x}\,dx &= \half[\pi] \label{one} \\
  \int_0^1 x \arctan x\,dx &= \frac{\pi}{4} - \half \\
  \Gamma(a + 1) &= (a + 1)\Gamma(a) \\
  \zeta(3) &= \sum_{k=1}^\infty \frac{1}{k^3} \\
  \operatorname{erf}(a) + \operatorname{erfc}(a) &= 2
\end{align}
`;

test("the page checks, fixes, stops, treats a note as text, and sends nothing", async ({ skip }) => {
  const executablePath = installed(CHROMIUM, skip);
  const here = project({ "steps.tex": STEPS });
  expect(here.run("playground -o site").status).toBe(0);
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  const [requests, errors] = [[], []];
  page.on("request", (request) => requests.push(request.url()));
  page.on("pageerror", (error) => errors.push(error));
  const site = pathToFileURL(here.path("site")).href;
  await page.goto(`${site}/index.html`);
  const done = () => page.waitForSelector('body[data-state="done"]');
  const signs = () => page.$$eval(".sign", (all) => all.map((sign) => sign.dataset.verdict));
  const drop = (name: string, text: string) =>
    page.evaluate(
      async ([name, text]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        const changed = new Promise((resolve) =>
          new MutationObserver(resolve).observe(document.body, { attributes: true }),
        );
        document.querySelector(".cm-content").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        await changed;
      },
      [name, text],
    );

  await done();
  expect(await signs()).toEqual(["proved", "refuted", "proved"]);
  expect(await page.textContent(".card")).toMatch(/left .* right .*P-hat/s);
  expect(await page.locator(".card .plot svg").count()).toBe(1);

  // By keyboard alone, and at the width of a phone.
  await page.setViewportSize({ width: 360, height: 700 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  await page.focus("#next");
  for (const key of ["Enter", "Tab", "Tab"]) await page.keyboard.press(key);
  expect(await page.textContent(":focus")).toBe("Apply fix");
  await page.keyboard.press("Enter");
  await done();
  expect(await signs()).toEqual(["proved", "proved", "proved"]);
  await page.click("#show-source");
  expect(await page.textContent(".cm-content")).toContain(String.raw`\hat{\mathbb{E}}[`);
  await page.click("#show-result");

  await drop("markup.md", MARKUP);
  await done();
  expect(await page.textContent("#result")).toContain('<img src=x onerror="window.ran=1">');
  expect(await page.locator("#result :is(img, script, a, b)").count()).toBe(0);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();

  await page.selectOption("#mode", "check");
  await drop("steps.tex", STEPS);
  await page.evaluate(() => document.querySelector('[data-state="checking"] #stop').click());
  expect(await page.textContent("#status")).toMatch(/^Stopped/);
  await expect.poll(() => page.workers(), { timeout: 60_000 }).toEqual([]);
  await page.click("#stop");
  await done();
  expect(await signs()).toEqual(here.json("check steps.tex").files[0].steps.map(({ verdict }) => verdict));

  expect(errors).toEqual([]);
  expect(requests.filter((url) => !url.startsWith("blob:") && !url.startsWith("data:")).sort()).toEqual(
    ["checker.js", "index.html", "page.css", "page.js"].map((name) => `${site}/${name}`),
  );
});

test("an earlier playground is replaced, and another page is not", () => {
  const here = project({ "home/index.html": "<h1>Mine</h1>" });
  expect([here.run("playground -o site").status, here.run("playground -o site").status]).toEqual([0, 0]);
  expect(here.run("playground -o home")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("home/index.html"),
  });
  expect(fs.readdirSync(here.path("home"))).toEqual(["index.html"]);
});
