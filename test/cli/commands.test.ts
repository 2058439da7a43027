import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { directives, display, FALSE_STEP, TRUE_STEP, WITH_ERRATUM } from "../report/derivations.js";
import { project } from "./project.js";

describe("explain", () => {
  test("shows the reading, the directives with their lines, and the proof", () => {
    const { status, stdout } = project({ "a.md": directives("assume x > 0") + display("\\sqrt{x^2} = x") }).run(
      "explain a.md:6",
    );
    expect(status).toBe(0);
    expect(stdout).toMatch(/note\[proved\].*Read as:\n {2}left: \\sqrt.*assume x > 0 {3}\(line 2\).*same normal form/s);
  });

  test("says what was inferred, and from which line", () => {
    const { stdout } = project({ "a.md": `Let $x > 0$. Then\n\n${display("\\sqrt{x^2} = x")}` }).run("explain a.md:4");
    expect(stdout).toMatch(/assume x ?> ?0 +\(inferred from line 1\)/);
  });

  test.for([
    ["a.md", "expected FILE:LINE"],
    ["a.md:40", "no step is on this line; the nearest are on line 2"],
  ])("refuses %s", ([location, message]) => {
    const { status, stderr } = project({ "a.md": display(TRUE_STEP) }).run(`explain ${location}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

describe("eval", () => {
  const text = [
    directives("assume \\sigma > 0", "let v = \\sigma^2 T", "let f(x) = v x", "result Total variance"),
    display("2v = 2 \\sigma^2 T"),
    `## One\n\n${directives("let k = 1")}${display("k = 1")}## Two\n\n${directives("let k = 2")}${display("k = 2")}`,
  ].join("");
  const evaluate = (...args: string[]) => project({ "a.md": text }).run(["eval", ...args]);

  test.for([
    ["v", "\\sigma=0.2, T=2", "0.08"],
    ["v", "sigma=2e-1, T=1/2", "0.02"],
    ["f(3)", "sigma=1, T=2", "6"],
    ["f", "sigma=1, T=2, x=5", "10"],
    ["total variance", "sigma=3, T=1", "18"],
  ])("%s at %s", ([name, at, value]) => {
    expect(evaluate("a.md", name, "--at", at)).toEqual({
      status: 0,
      stdout: `${value}\n`,
      stderr: expect.stringMatching(/^note: a.md .* as check reads it.*\n$/),
    });
  });

  test("a line chooses between sections", () => {
    expect(evaluate("a.md", "k").stderr).toContain("k has 2 meanings");
    expect(evaluate("a.md:23", "k").stdout).toBe("2\n");
  });

  test.for([
    ["w", "T=1", /w is no result and no defined symbol; there are "Total variance", v/],
    ["v", "T=1", /\\sigma/],
    ["v", "T=1, sigma=-1", /\\sigma > 0/],
    ["v", "T", /expected SYMBOL=VALUE/],
    ["v", "T=1, T=2", /T has two values/],
  ])("refuses %s at %s", ([name, at, message]) => {
    expect(evaluate("a.md", name, "--at", at)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});

describe("prove and replay", () => {
  function proved() {
    const here = project({ "notes/a.md": WITH_ERRATUM, "notes/more/a.md": display(TRUE_STEP) });
    expect(here.run("prove notes -o proofs").status).toBe(0);
    return here;
  }

  test("certificates are deterministic, and replay after the project moves", () => {
    const here = proved();
    here.run("prove notes -o again --no-cache");
    expect(here.read("again/a.json")).toBe(here.read("proofs/a.json"));
    for (const name of ["notes", "proofs"]) fs.cpSync(here.path(name), here.path(`moved/${name}`), { recursive: true });
    fs.rmSync(here.path("notes"), { recursive: true });
    expect(here.run("replay moved/proofs --covers moved/notes").stdout).toContain("ok: 2 of 2 certificates replayed");
  });

  test.for([
    ["a changed source", (here) => here.write("notes/more/a.md", display(FALSE_STEP)), "rejected proofs/more/a.json"],
    ["a deleted source", (here) => fs.rmSync(here.path("notes/a.md")), "notes/a.md: no such file"],
    ["a damaged certificate", (here) => here.write("proofs/a.json", "{"), "rejected proofs/a.json"],
    ["a missing certificate", (here) => fs.rmSync(here.path("proofs/a.json")), "notes/a.md: it has no certificate"],
    ["an extra certificate", (here) => here.write("proofs/b.json", here.read("proofs/a.json")), "a second certificate"],
  ])("replay notices %s", ([, change, message]) => {
    const here = proved();
    change(here);
    expect(here.run("replay proofs --covers notes")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(message),
    });
  });
});

test("audit --annotate starts a derivation that check accepts", () => {
  const here = project({ "a.md": `Let $x > 0$. Then\n\n${display("\\sqrt{x^2} = x")}` });
  expect(here.run("audit a.md --annotate -o b.md").status).toBe(0);
  expect(["a.md", "b.md"].map((name) => here.run(`check ${name}`).status)).toEqual([1, 0]);
});

describe("sheet", () => {
  test("takes its format from the extension, and says where it is", () => {
    const here = project({ "a.md": WITH_ERRATUM });
    expect(here.run("sheet a.md -o out/s.tex").stdout).toBe(`wrote the sheet: ${here.path("out/s.tex")}\n`);
    expect(here.read("out/s.tex")).toMatch(/^\\documentclass/);
  });

  test("warns of a derivation that fails, and of one with no result", () => {
    const { stderr } = project({ "a.md": display(FALSE_STEP) }).run("sheet --as check a.md --to markdown");
    expect(stderr).toMatch(/^warning: check fails.*\nwarning: no formula is on the sheet/);
  });

  test("Ctrl-C leaves the old sheet or the new one, and nothing else", async () => {
    const here = project({ "a.md": WITH_ERRATUM, "out/s.html": "old" });
    const child = here.start("sheet a.md -o out/s.html");
    const watcher = fs.watch(here.path("out"), () => child.kill("SIGINT"));
    await new Promise((closed) => child.on("close", closed));
    watcher.close();
    expect(fs.readdirSync(here.path("out"))).toEqual(["s.html"]);
    expect(here.read("out/s.html")).toMatch(/^old$|<\/html>\n$/);
  });
});
