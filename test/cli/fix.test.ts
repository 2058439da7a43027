import fs from "node:fs";
import { applyPatch } from "diff";
import { expect, test } from "vitest";
import { encode } from "../../src/document/decode.js";
import { CONDITIONAL_STEP, directives, display, TYPO, TYPO_FIXED, WITH_ERRATUM } from "../report/derivations.js";
import { project } from "./project.js";

const note = (step: string) => `Café  \n\n${directives("assume x > 0")}${display(step)}No line end`;

test("prints a diff that applies, and changes nothing", () => {
  const here = project({ "a.md": note(TYPO) });
  const { status, stdout, stderr } = here.run("fix a.md");
  expect([status, stderr]).toEqual([0, expect.stringMatching(/read as check reads it.*\n--write would fix 1 step\n$/)]);
  expect(applyPatch(note(TYPO), stdout)).toBe(note(TYPO_FIXED));
  expect(here.read("a.md")).toBe(note(TYPO));
});

test.for([
  { name: "utf-8", bom: true },
  { name: "utf-16le", bom: true },
  { name: "utf-16be", bom: true },
  { name: "windows-1252", bom: false },
] as const)("--write keeps $name and CRLF", (encoding) => {
  const bytes = (step: string) => Buffer.from(encode(note(step).replaceAll("\n", "\r\n"), encoding));
  const here = project({ "a.md": bytes(TYPO) });
  expect(here.run("fix a.md --write").status).toBe(0);
  expect(fs.readFileSync(here.path("a.md"))).toEqual(bytes(TYPO_FIXED));
});

test("--write keeps permissions and links, and leaves no other file", () => {
  const here = project({ "real.md": note(TYPO) });
  fs.chmodSync(here.path("real.md"), 0o640);
  fs.symlinkSync("real.md", here.path("link.md"));
  here.run("fix link.md --write");
  expect(here.read("real.md")).toBe(note(TYPO_FIXED));
  expect(fs.statSync(here.path("real.md")).mode & 0o777).toBe(0o640);
  expect(fs.lstatSync(here.path("link.md")).isSymbolicLink()).toBe(true);
  expect(fs.readdirSync(here.folder).sort()).toEqual(["link.md", "real.md"]);
});

test("--write edits a notebook inside its JSON strings", () => {
  const notebook = (name: string) => {
    const source = note(`\\frac{d}{dx} (x^3 + \\sin x) = 3x^2 + \\${name} x`).split(/(?<=\n)/);
    return JSON.stringify({ cells: [{ cell_type: "markdown", source }], nbformat: 4 }, undefined, 1);
  };
  const here = project({ "a.ipynb": notebook("sin") });
  here.run("fix a.ipynb --write");
  expect(here.read("a.ipynb")).toBe(notebook("cos"));
});

test.for([
  ["an ambiguous fix", note("x^2 - y^2 = (x + y)(x + y)"), 1, /left to you: \d+ fixes are equally likely/],
  ["a missing condition", note(CONDITIONAL_STEP), 1, /left to you: it needs the condition/],
  ["a recorded erratum", WITH_ERRATUM, 0, /nothing to fix/],
  ["a definition in plain notes", `Let\n\n${display("y = -x")}`, 0, /nothing to fix/],
])("--write leaves %s alone", ([, text, status, message]) => {
  const here = project({ "a.md": text });
  expect(here.run("fix a.md --write")).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
  expect(here.read("a.md")).toBe(text);
});
