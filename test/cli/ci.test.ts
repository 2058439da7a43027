// The GitHub action's script and the pre-commit hooks' commands, run as those tools run them.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { project, ROOT } from "./project.js";

const read = (name) => parse(fs.readFileSync(join(ROOT, name), "utf8"));
const WRONG = "$$ (a + b)^2 = a^2 + ab + b^2 $$\n";

function action(here, given = {}) {
  const { inputs, runs } = read("action.yml");
  const value = (text) =>
    text
      .replace(/\$\{\{ runner.temp \}\}/, here.cache)
      .replace(/\$\{\{ inputs\.(\w+) \}\}/, (_, name) => given[name] ?? inputs[name].default);
  const { run, env } = runs.steps.at(-1);
  const variables = Object.fromEntries(Object.entries(env).map(([name, text]) => [name, value(text)]));
  return spawnSync("bash", ["--noprofile", "--norc", "-eo", "pipefail", "-c", run], {
    cwd: here.folder,
    env: { PATH: process.env.PATH, GITHUB_ACTION_PATH: ROOT, ...variables },
    encoding: "utf8",
  });
}

test("the action annotates a finding, fails, and still writes its SARIF", () => {
  const here = project({ "week 1/a.md": WRONG, "b.md": "$$ 1 + 1 = 2 $$" });
  expect(action(here, { sarif: "out.sarif" })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^::error file=week 1\/a.md/),
  });
  expect(JSON.parse(here.read("out.sarif")).runs[0].results).toHaveLength(1);
  expect(action(here, { command: "check", paths: "b.md\n", options: "--seed 2 --strict" }).status).toBe(0);
  expect(action(here, { paths: "b.md\nweek 1" }).stdout).toContain("in 2 files");
  expect(action(here, { command: "fix" }).status).toBe(2);
});

test("the hook checks a changed chapter within its book, and passes over what the project does not read", () => {
  const here = project({
    "stepcheck.config.json": JSON.stringify({ notes: ["book"], ignore: ["book/drafts"] }),
    "book/main.tex": "\\newcommand{\\half}{\\frac12}\n\\input{one}",
    "book/one.tex": "\\[ \\half + \\half = 2 \\]",
    "book/other.md": WRONG,
    "book/drafts/a.md": WRONG,
    "README.md": WRONG,
  });
  const [{ entry, files }] = read(".pre-commit-hooks.yaml");
  const hook = (paths) => here.run(`${entry.replace("stepcheck ", "")} ${paths}`);
  expect(new RegExp(files.replace("(?i)", ""), "i").test("book/one.tex")).toBe(true);
  expect(hook("book/one.tex").stdout.match(/--> [^:]+/g)).toEqual(["--> book/one.tex"]);
  expect(hook("README.md book/drafts/a.md").status).toBe(0);
  expect(hook("stepcheck.config.json").stdout.match(/-->/g)).toHaveLength(2);
});
