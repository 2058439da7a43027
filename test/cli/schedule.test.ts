import fs from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { withinSeconds } from "../../src/cli/deadline.js";
import { runOnWorkers } from "../../src/cli/pool.js";
import { fingerprint } from "../../src/jobs/fingerprint.js";
import { directives, display, FALSE_STEP, TRUE_STEP } from "../report/derivations.js";
import { project } from "./project.js";

const entriesIn = (cache: string) =>
  (fs.existsSync(cache) ? fs.readdirSync(cache, { recursive: true }) : [])
    .map((name) => join(cache, String(name)))
    .filter((path) => fs.statSync(path).isFile());

describe("the cache", () => {
  const text = display(TRUE_STEP) + display(FALSE_STEP);

  test("is keyed by the step, its context and the seed, but not by its place", () => {
    const here = project();
    const entriesAfter = (content: string, options = "") => {
      here.write("a.md", content);
      here.run(`check a.md${options}`);
      return entriesIn(here.cache).length;
    };
    expect(entriesAfter(display(TRUE_STEP))).toBe(1);
    expect(entriesAfter(`Some words.\n\n${display(TRUE_STEP)}`)).toBe(1);
    expect(entriesAfter(display(TRUE_STEP), " --seed 2")).toBe(2);
    expect(entriesAfter(directives("let a = 1") + display(TRUE_STEP))).toBe(3);
    expect(fs.readdirSync(here.folder)).toEqual(["a.md"]);
  });

  test.for([
    ["left alone", (entry: string) => entry],
    ["cut short", (entry: string) => entry.slice(0, -9)],
    ["emptied", () => ""],
    ["altered", (entry: string) => entry.replace("refuted", "proved")],
  ])("gives the same report when its entries are %s", ([, damage]) => {
    const here = project({ "a.md": text });
    const first = here.run("check a.md --format json");
    for (const path of entriesIn(here.cache)) fs.writeFileSync(path, damage(fs.readFileSync(path, "utf8")));
    expect(here.run("check a.md --format json")).toEqual(first);
  });

  test.for(["check", "audit"])(
    "keeps the reading of a long file for %s, and reads it again when a macro changes",
    (command) => {
      const here = project({ "a.md": `Simplifying gives\n\n${display("(x + 1)^2 = x^2 + \\two x + 1")}`.repeat(12) });
      const reportWith = (value: number) => {
        here.write("m.tex", `\\newcommand{\\two}{${value}}`);
        return here.run(`${command} a.md --macros m.tex --verbose`);
      };
      const [first, again, changed] = [2, 2, 3].map(reportWith);
      expect([first.status, again, changed.status]).toEqual([0, first, 1]);
    },
  );

  test("is not needed: it may be unwritable, or turned off", () => {
    const here = project({ "a.md": text });
    const blocked = here.run("check a.md", { env: { STEPCHECK_CACHE: here.path("a.md") } });
    expect(here.run("check a.md --no-cache")).toEqual(blocked);
    expect([blocked.status, entriesIn(here.cache)]).toEqual([1, []]);
  });

  test("never keeps a timeout", () => {
    const here = project({ "a.md": display(FALSE_STEP) });
    const [step] = here.json("check a.md --timeout 0.001").files[0].steps;
    expect(step).toMatchObject({ verdict: "unchecked", reason: expect.stringContaining("over the time limit") });
    expect(here.json("check a.md").files[0].steps[0].verdict).toBe("refuted");
  });
});

test("long notes go to workers in batches, and are reported early and as one thread reports them", () => {
  const words = `${"Words take up room. ".repeat(50)}\n\n`.repeat(80);
  const note = (n: number) =>
    `${words}So\n\n${display(`(x + ${n})^2 = (x + ${n})(x + ${n}) = x^2 - ${2 * n}x + ${n * n}`)}`;
  const here = project({ "a.md": note(1), "b.md": note(2), "c.md": note(3) });
  const alone = here.run("audit . --no-cache --jobs 1 -o alone.txt");
  expect(here.read("alone.txt").match(/^error\[refuted\]/gm)).toHaveLength(3);
  expect(here.run("audit . --no-cache --jobs 3")).toEqual({ ...alone, stdout: here.read("alone.txt") });
});

test("a worker that hangs, throws, exits or fills its heap costs one job", async () => {
  const here = project({
    "worker.mjs": `import { parentPort } from "node:worker_threads";
      parentPort.on("message", (job) => {
        const hoard = [];
        while (job === "hang");
        while (job === "hoard") hoard.push(new Array(1e5).fill(job));
        if (job === "throw") throw new Error("broken");
        if (job === "exit") process.exit(0);
        parentPort.postMessage(job * 2);
      });`,
  });
  const answers = new Map();
  const options = { script: pathToFileURL(here.path("worker.mjs")), threads: 1, seconds: 200, heapMegabytes: 100 };
  const note = (job, answer) => answers.set(job, answer);
  await runOnWorkers([1, "throw", 2, "exit", 3, "hoard", 4], options, note);
  await runOnWorkers(["hang"], { ...options, seconds: 0.2 }, note);
  expect(Object.fromEntries(answers)).toEqual({
    ...Object.fromEntries([1, 2, 3, 4].map((job) => [job, { value: 2 * job }])),
    throw: { failure: "the checker crashed: broken" },
    exit: { failure: "the checker crashed: its worker stopped" },
    hoard: { failure: "over the memory limit of 100 MB" },
    hang: { failure: "over the time limit of 0.2 s; --timeout raises it" },
  });
});

test("one array that grows without end costs its own job, and not the run or the job beside it", async () => {
  const here = project({
    "worker.mjs": `import { parentPort } from "node:worker_threads";
      parentPort.on("message", (job) => {
        for (const all = []; job === "grow"; ) all.push(all.length + 0.5);
        setTimeout(() => parentPort.postMessage(job * 2), 300);
      });`,
  });
  const answers = {};
  const options = { script: pathToFileURL(here.path("worker.mjs")), threads: 2, seconds: 200, heapMegabytes: 200 };
  await runOnWorkers(["grow", 1, 2], options, (job, answer) => Object.assign(answers, { [job]: answer }));
  expect(answers).toEqual({ grow: { failure: "over the memory limit of 200 MB" }, 1: { value: 2 }, 2: { value: 4 } });
});

test("work on the main thread is cut off too", () => {
  const forever = () => {
    for (;;);
  };
  expect([withinSeconds(0.05, forever), withinSeconds(200, () => 7)]).toEqual([undefined, { value: 7 }]);
});

test("a fingerprint tells apart what JSON would not", () => {
  const values = [1, 1n, "1", [1], new Map([["a", 1]]), new Map([["a", 2]]), { a: 1 }, ["a,b"], ["a", "b"]];
  expect(new Set(values.map(fingerprint)).size).toBe(values.length);
  expect(fingerprint(structuredClone(values))).toBe(fingerprint(values));
});

test("each job is done once, and a lane keeps to neighbouring jobs", async () => {
  const here = project({
    "worker.mjs": `import { parentPort, threadId } from "node:worker_threads";
      parentPort.on("message", () => parentPort.postMessage(threadId));`,
  });
  const jobs = Array.from({ length: 256 }, (_, i) => i);
  const done = [];
  const options = { script: pathToFileURL(here.path("worker.mjs")), threads: 2, seconds: 200, heapMegabytes: 200 };
  await runOnWorkers(jobs, options, (job, { value }) => done.push({ job, thread: value }));
  done.sort((a, b) => a.job - b.job);
  expect(done.map(({ job }) => job)).toEqual(jobs);
  // Each change of hands halves what is left.
  expect(done.filter(({ thread }, i) => i > 0 && thread !== done[i - 1].thread).length).toBeLessThanOrEqual(9);
});
