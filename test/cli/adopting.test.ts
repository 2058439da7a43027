// What keeps a first run green: levels, baselines, and the guess at what a file is.
import { expect, test } from "vitest";
import { project } from "./project.js";

const WRONG = "$$ (a + b)^2 = a^2 + ab + b^2 $$\n";
const OTHER = "$$ (a - b)^2 = a^2 - ab + b^2 $$\n";
const config = (settings) => ({ "stepcheck.config.json": JSON.stringify(settings) });

test("levels go by path, and a later override wins", () => {
  const overrides = [
    { files: ["drafts"], rules: { refuted: "off" } },
    { files: "**/final-*.md", rules: { refuted: "error" } },
  ];
  const here = project({ ...config({ rules: { refuted: "warn" }, overrides }), "a.md": WRONG, "drafts/b.md": WRONG });
  const { status, stdout } = here.run("audit .");
  expect([status, stdout.match(/^\w+\[.*\]/gm)]).toEqual([0, ["warning[refuted]"]]);
  expect(here.run("audit . --strict").status).toBe(1);
  here.write("drafts/final-1.md", WRONG);
  expect(here.run("audit drafts").status).toBe(1);
});

test("the config file says which files are notes", () => {
  const definition = "Let\n\n$$ y = 2x + 1 $$\n";
  const here = project({
    ...config({ notes: ["."], derivations: ["proofs"] }),
    "a.md": definition,
    "proofs/b.md": definition,
  });
  const verdicts = (command) =>
    here
      .json(command)
      .files.map(({ path, steps }) => `${path} ${steps[0].verdict}`)
      .sort();
  expect(verdicts("check")).toEqual(["a.md given", "proofs/b.md refuted"]);
  expect(verdicts("check a.md --as check")).toEqual(["a.md refuted"]);
  expect(here.run("prove -o out").stdout).toMatch(/^wrote out\/b.json\nfailed/);
});

test("a baseline survives lines that move, and hides no new finding", () => {
  const here = project({ "notes/a.md": `${WRONG}\n$$ \\int_0^1 x = \\frac12 $$\n`, "notes/b.md": OTHER });
  expect(here.run("audit notes --write-baseline ci/known.json").status).toBe(0);
  here.write("notes/a.md", `# Title\n\n$$\n\\int_0^1 x\n  = \\frac12\n$$\n\n${WRONG.replace(" = ", "\n=")}`);
  expect(here.run("audit notes --baseline ci/known.json")).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringContaining("3 in the baseline"),
  });
  here.write("notes/b.md", `${OTHER}\n${OTHER}\n${WRONG}`);
  expect(here.json("audit notes/b.md --baseline ci/known.json").files[0].steps.map(({ line }) => line)).toEqual([3, 5]);
  here.write("notes/b.md", "Nothing.");
  expect(here.run("audit notes --baseline ci/known.json").stderr).toContain("1 finding that no longer occurs");
  here.run("audit notes/b.md --write-baseline ci/known.json");
  expect(JSON.parse(here.read("ci/known.json")).findings.map(({ path }) => path)).toEqual([
    "../notes/a.md",
    "../notes/a.md",
  ]);
});

test("a baseline never replaces another kind of file, and a missing one is an error", () => {
  const here = project({ "a.md": WRONG, "data.json": "{}" });
  expect(here.run("audit a.md --write-baseline data.json").status).toBe(2);
  expect(here.read("data.json")).toBe("{}");
  expect(here.run("audit a.md --baseline none.json")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--write-baseline none.json"),
  });
});

test("--sarif writes its file when the run fails, with the help that GitHub requires", () => {
  const here = project({ "a.md": WRONG });
  expect(here.run("audit a.md --format github --sarif out.sarif")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^::error/),
  });
  const [{ tool, results }] = JSON.parse(here.read("out.sarif")).runs;
  expect(tool.driver.rules[results[0].ruleIndex].id).toBe("refuted");
  for (const { shortDescription, fullDescription, help } of tool.driver.rules)
    expect([shortDescription.text, fullDescription.text, help.text, help.markdown].every(Boolean)).toBe(true);
});

test("a hint does not make fix rewrite a definition or an equation to solve", () => {
  const note = `<!-- stepcheck: assume x > 0 -->\nSolve\n\n$$ 4x - 3 = 2x - 3 $$\n\nNow define\n\n$$ f(x) = 2 x $$\n\nRecall that\n\n`;
  const here = project({ "a.md": note + WRONG });
  expect(here.run("fix a.md --write").stderr).toContain("read as audit reads it");
  expect(here.read("a.md")).toBe(note + WRONG.replace("+ ab", "+ 2 ab"));
});

test("explain describes a rule", () => {
  const here = project();
  expect(here.run("explain near-miss").stdout).toMatch(/Wrong.*sigma_k.*Right.*sigma_K/s);
  expect(here.run("explain near-mis")).toMatchObject({ status: 2, stderr: expect.stringContaining("near-miss") });
});
