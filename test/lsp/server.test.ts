import { once } from "node:events";
import { expect, test } from "vitest";
import { editorOn } from "./client.js";

const WRONG = "Expanding,\n$$\n(a+b)^2 = (a+b)(a+b) = a^2 + 3ab + b^2\n$$\n";
const RIGHT = WRONG.replace("3ab", "2ab");
const codes = (diagnostics) => diagnostics.map(({ code }) => code);

test("unsaved text gets diagnostics, a hover, a fix and an ignore", async () => {
  const { here, server, client, open } = await editorOn({ "a.md": RIGHT });
  const file = open("a.md", `# 𝔸 title\r\n\r\n${WRONG.replaceAll("\n", "\r\n")}`);
  const [found, ...others] = await file.diagnostics();
  expect(others).toEqual([]);
  expect(found).toMatchObject({ code: "refuted", severity: 1, source: "stepcheck" });
  expect(file.document.getText(found.range)).toBe("= a^2 + 3ab + b^2");
  expect(found.message).toMatch(/at a = .*left .*right/);

  expect(await file.hover("3ab")).toMatch(/^\*\*refuted\*\*[\s\S]*Read as:\n {2}left: /);
  expect(await file.hover("(a+b)^2")).toMatch(/^\*\*proved\*\*/);
  expect(await file.hover("Expanding")).toBeUndefined();

  const [fix] = await file.actions("3ab");
  file.apply(fix);
  expect(file.document.getText()).toContain("a^2 + 2ab + b^2");
  expect(await file.diagnostics()).toEqual([]);

  file.replace("2ab", "5ab");
  expect(codes(await file.diagnostics())).toEqual(["refuted"]);
  file.apply((await file.actions("5ab")).at(-1));
  expect(file.document.getText()).toMatch(/<!-- stepcheck: ignore refuted .* -->\r\n\$\$/);
  expect(await file.diagnostics()).toEqual([]);
  expect(here.read("a.md")).toBe(RIGHT);

  await client.sendRequest("shutdown");
  client.sendNotification("exit");
  expect((await once(server, "exit"))[0]).toBe(0);
});

test("a file is read with its project: the config file, and macros that are not saved", async () => {
  const config = { macros: ["defs.tex"], ignore: ["old"], rules: { refuted: "warning" } };
  const note = "$$\n(a+b)^2 = (a+b)(a+b) = a^2 + \\two ab + b^2\n$$\n";
  const { here, client, open } = await editorOn({
    "course/stepcheck.config.json": JSON.stringify(config),
    "course/defs.tex": "\\newcommand{\\two}{2}",
    "course/a.md": note,
  });
  const file = open("course/a.md", note);
  expect(await file.diagnostics()).toEqual([]);
  const macros = open("course/defs.tex", "\\newcommand{\\two}{3}", "latex");
  expect(await file.diagnostics((all) => all.length > 0)).toMatchObject([{ code: "refuted", severity: 2 }]);
  macros.close();
  expect(await file.diagnostics((all) => all.length === 0)).toEqual([]);
  expect(await open("course/old/b.md", WRONG).diagnostics()).toEqual([]);

  here.write("course/stepcheck.config.json", '{ "macro": [] }');
  client.sendNotification("workspace/didChangeWatchedFiles", { changes: [] });
  expect((await file.diagnostics((all) => all.length > 0))[0].message).toMatch(/stepcheck\.config\.json: .*"macro"/);

  const untitled = open("untitled:Untitled-1", WRONG, "latex");
  expect(codes(await untitled.diagnostics())).toEqual(["refuted"]);
  untitled.close();
  expect(await untitled.diagnostics()).toEqual([]);
});

test("of a burst of edits only the last is answered", async () => {
  const { open, published } = await editorOn();
  const file = open("new.md", RIGHT);
  await file.diagnostics();
  for (let n = 2; n < 9; n++) file.replace(`${n}ab`, `${n + 1}ab`);
  expect(codes(await file.diagnostics())).toEqual(["refuted"]);
  expect(published.filter(({ version }) => version < file.document.version)).toEqual([]);
});
