import fs from "node:fs";
import { describe, expect, test } from "vitest";
import {
  CONDITIONAL_STEP,
  directives,
  display,
  FALSE_STEP,
  TRUE_STEP,
  UNREADABLE_STEP,
  WITH_ERRATUM,
} from "../report/derivations.js";
import { project } from "./project.js";

const [GOOD, BAD] = [display(TRUE_STEP), display(FALSE_STEP)];
const pathsIn = (report) => report.files.map(({ path }) => path);

describe("exit status", () => {
  test.for([
    ["a true step", GOOD, 0],
    ["a false step", BAD, 1],
    ["a conditional step", display(CONDITIONAL_STEP), 1],
    ["an unreadable step", display(UNREADABLE_STEP), 1],
    ["a skipped step", directives("skip a sketch") + BAD, 0],
    ["a recorded erratum", WITH_ERRATUM, 0],
    ["contradictory assumptions", directives("assume x > 1, x < 0") + GOOD, 1],
  ])("check of %s", ([, text, status]) => {
    expect(project({ "a.md": text }).run("check a.md").status).toBe(status);
  });

  test("audit fails on a conditional step only with --strict, and never on an unchecked one", () => {
    const here = project({ "a.md": `Simplifying, we get\n\n${display("\\sqrt{x^2} = x")}${display(UNREADABLE_STEP)}` });
    expect(here.json("audit a.md").files[0].steps.map(({ verdict }) => verdict)).toEqual(["conditional", "unchecked"]);
    expect([here.run("audit a.md").status, here.run("audit a.md --strict").status]).toEqual([0, 1]);
  });

  test.for([
    ["check", "name a file or a folder"],
    ["check missing.md", "missing.md: no such file or folder"],
    ["check empty", "empty: no input found"],
    ["check binary.md", "binary.md: not text"],
    ["check a.md --format yaml", "Allowed choices are text, json, github, sarif, junit"],
    ["check a.md --seed x", "Expected a whole number"],
    ["check a.md --shard 3/2", "Expected i/n"],
    ["check a.md --macros none.tex", "none.tex: no such file"],
    ["check a.md -o a.md", "a.md: it is an input"],
    ["check - --watch", "--watch needs files"],
    ["chekc a.md", "Did you mean check?"],
  ])("%s is wrong usage", ([args, message]) => {
    const here = project({ "a.md": GOOD, "empty/x.png": "", "binary.md": new Uint8Array([1, 0, 0, 0x81, 0x8d, 2, 3]) });
    const { status, stderr } = here.run(args);
    expect(stderr).toContain(message);
    expect(status).toBe(2);
    expect(here.read("a.md")).toBe(GOOD);
  });

  test("an unreadable file does not stop the others, and the run does not end in ok", () => {
    const { status, stdout } = project({ "a.md": GOOD }).run("check missing.md a.md");
    expect([status, stdout]).toEqual([2, "not read: missing.md: no such file or folder\nfailed: 1 proved in 1 file\n"]);
  });
});

describe("inputs", () => {
  test("a folder gives each note once, in order, without hidden files and packages", () => {
    const names = ["n/10.md", "n/2.md", "n/sub/c.tex", "n/.draft.md", "n/node_modules/x.md", "n/data.csv"];
    const here = project(Object.fromEntries(names.map((name) => [name, GOOD])));
    expect(pathsIn(here.json("check n n/2.md"))).toEqual(["n/2.md", "n/10.md", "n/sub/c.tex"]);
  });

  test("a pattern stands for the files that it matches", () => {
    expect(pathsIn(project({ "n/a.md": GOOD, "n/b.tex": GOOD }).json("check n/*.md"))).toEqual(["n/a.md"]);
  });

  test("- is standard input", () => {
    expect(project().run("check -", { input: BAD }).stdout).toContain("--> <stdin>:2:");
  });

  test("the shards cover every file once, and an empty shard passes", () => {
    const here = project({ "a.md": GOOD, "b.md": GOOD, "c.md": GOOD });
    expect([1, 2].map((i) => pathsIn(here.json(`check . --shard ${i}/2`)))).toEqual([["a.md", "c.md"], ["b.md"]]);
    expect(here.run("check . --shard 4/4").status).toBe(0);
  });

  test("the config file gives paths, macros and ignores", () => {
    const here = project({
      "stepcheck.config.json": JSON.stringify({ paths: ["notes"], macros: ["notes/m.tex"], ignore: ["notes/drafts"] }),
      "notes/m.tex": "\\newcommand{\\half}{\\frac{1}{2}}",
      "notes/a.md": display("\\half + \\half = 1"),
      "notes/drafts/b.md": BAD,
    });
    expect(here.run("check").stdout).toBe("ok: 1 proved in 1 file\n");
    expect(here.run("check notes/drafts/b.md").status).toBe(1);
  });

  test.for([
    ['{"path": []}', 'unknown key "path"'],
    ['{"paths": [1]}', '"paths" must be a list of paths'],
    ["[]", "expected an object"],
    ["{", "JSON"],
  ])("the config %s is refused", ([config, message]) => {
    const { status, stderr } = project({ "stepcheck.config.json": config, "a.md": GOOD }).run("check a.md");
    expect(stderr).toMatch(/^error: stepcheck.config.json: /);
    expect([status, stderr.includes(message)]).toEqual([2, true]);
  });
});

describe("includes", () => {
  const book = (target: string) => `\\section{One}\n\\input{${target}}\n`;

  test("a chapter is reported once, under its own path, after its book", () => {
    const report = project({ "book/main.tex": book("a"), "book/a.tex": `\\[ ${TRUE_STEP} \\]` }).json("check book");
    expect(report.files.map(({ path, steps }) => [path, steps.length])).toEqual([
      ["book/main.tex", 0],
      ["book/a.tex", 1],
    ]);
  });

  test.for(["../outside", "link"])("\\input{%s} does not leave the folder unless --root lets it", (target) => {
    const here = project({ "book/main.tex": book(target), "outside.tex": `\\[ ${TRUE_STEP} \\]` });
    fs.symlinkSync("../outside.tex", here.path("book/link.tex"));
    expect(here.json("check book/main.tex").files).toMatchObject([
      { steps: [], notices: [{ rule: "missing-include" }] },
    ]);
    expect(here.run("check book/main.tex --root .").stdout).toBe("ok: 1 proved in 1 file\n");
  });

  test("a cycle is an error", () => {
    const { status, stderr } = project({ "a.tex": book("b"), "b.tex": book("a") }).run("audit a.tex");
    expect([status, stderr]).toEqual([2, "error: b.tex:2: the includes form a cycle: a.tex -> b.tex -> a.tex\n"]);
  });
});

test("colour is off in a pipe, and NO_COLOR overrules FORCE_COLOR", () => {
  const here = project({ "a.md": BAD });
  const coloured = (env) => here.run("check a.md", { env }).stdout.includes("\u001b[");
  expect([{}, { FORCE_COLOR: "1" }, { FORCE_COLOR: "1", NO_COLOR: "1" }].map(coloured)).toEqual([false, true, false]);
});

test.for(["", "check", "audit", "explain", "eval", "fix", "sheet", "prove", "replay"])(
  "%s --help has examples",
  (name) => {
    const { status, stdout } = project().run(`${name} --help`.trim());
    expect([status, stdout.includes(`Examples:\n  stepcheck ${name}`)]).toEqual([0, true]);
  },
);

test("--watch reports again after a save", async () => {
  const here = project({ "a.md": BAD });
  const child = here.start("check . --watch");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const patiently = { timeout: 120_000 };
  await expect.poll(() => output, patiently).toMatch(/failed: 1 refuted.*watching/s);
  here.write("a.md", GOOD);
  await expect.poll(() => output, patiently).toContain("ok: 1 proved");
});
