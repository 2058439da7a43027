import fc from "fast-check";
import { expect, test } from "vitest";
import { readDocument } from "../../src/document/read.js";
import { prepare } from "../../src/jobs/index.js";
import { changeBetween, LiveChecker, shifted } from "../../src/live/index.js";

/** Runs jobs on this thread, and hangs on those that mention `hangsOn` until it is stopped. */
function checkerWith(hangsOn = "\0") {
  const log: string[] = [];
  const checker = new LiveChecker(() => {
    let settle = (_answer) => {};
    return {
      async run(job) {
        const name = job.kind === "read" ? "read" : job.task.rhs.latex.trim();
        log.push(name);
        if (!name.includes(hangsOn)) return { value: (await prepare(job))() };
        return new Promise((resolve) => {
          settle = resolve;
        });
      },
      stop() {
        log.push("stop");
        settle({ failure: "it was stopped" });
      },
    };
  }, 1);
  async function check(text: string, mode = "check", edited = "", signal = new AbortController().signal) {
    const start = text.indexOf(edited);
    const note = { document: readDocument("a.md", text), mode, path: "a.md" };
    const snapshots = [];
    log.length = 0;
    for await (const one of checker.check(note, signal, edited ? { start, end: start + 1 } : undefined))
      snapshots.push(one);
    return snapshots;
  }
  return { log, check };
}

const displays = (...steps: string[]) => steps.map((step) => `$$\n${step}\n$$\n\n`).join("");
const verdicts = ({ review }) => review.findings.map(({ outcome }) => outcome.verdict);

test("the edited step goes first, and a step that has only moved is not decided again", async () => {
  const { log, check } = checkerWith();
  await check(displays("x + x = 2x", "y + y = 2y", "z + z = 2z"), "check", "2z");
  expect(log).toEqual(["read", "2z", "2y", "2x"]);
  const snapshots = await check(`More words.\n\n${displays("x + x = 2x", "y + y = 3y", "z + z = 2z")}`);
  expect(log).toEqual(["read", "3y"]);
  expect(verdicts(snapshots[0])).toEqual(["proved", "proved"]);
  expect(verdicts(snapshots.at(-1))).toEqual(["proved", "refuted", "proved"]);
});

test("a cancelled step is stopped, gets no verdict, and next time goes last", async () => {
  const { log, check } = checkerWith("7");
  const text = displays("x + 6x = 7x", "y + y = 2y");
  const cutOff = async () => {
    const work = new AbortController();
    const running = check(text, "check", "", work.signal);
    await expect.poll(() => log, { timeout: 60_000 }).toContain("7x");
    work.abort();
    return running;
  };
  expect((await cutOff()).flatMap(verdicts)).toEqual([]);
  expect(log).toEqual(["read", "7x", "stop"]);
  await cutOff();
  expect(log).toEqual(["read", "2y", "7x", "stop"]);
});

test("an edit in a long note is answered before the whole is read, with the macros of its start", async () => {
  const { log, check } = checkerWith();
  const filler = `${"These words only take up room. ".repeat(30)}\n\n$u$\n\n`.repeat(40);
  const text = `$\\newcommand{\\two}{2}$\n\n${displays("y(y+1) = y^2 + y")}${filler}${displays("(x+1)^2 = (x+1)(x+1) = x^2 + \\two x + 1")}`;
  const snapshots = await check(text, "audit", "\\two x");
  expect(log.slice(log.lastIndexOf("read"))).toEqual(["read", "y^2 + y"]);
  expect(verdicts(snapshots.findLast(({ only }) => only))).toEqual(["proved", "proved"]);
  expect(verdicts(snapshots.at(-1))).toEqual(["proved", "proved", "proved"]);
});

test("a range that survives a change covers the same text", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "b"), maxLength: 8 });
  const keepsText = (before: string, after: string, from: number, length: number) => {
    const range = { start: from, end: from + length };
    const moved = range.end <= before.length && shifted(range, changeBetween(before, after));
    return !moved || after.slice(moved.start, moved.end) === before.slice(range.start, range.end);
  };
  fc.assert(fc.property(text, text, fc.nat(6), fc.nat(3), keepsText), { seed: 1, numRuns: 500 });
});
