// Runs the examples of the README and of docs/. The words after a fence's language say how:
//   check       the block is a derivation that must pass
//   file=NAME   the block is saved under that name, for later blocks
//   edit=NAME   the block takes the place of its own last line in that file
//   run         the block is a TypeScript module that must type-check and run
// In a `console` block each `$ stepcheck` line must print what stands under it, where `...` is any text.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { project, ROOT } from "../cli/project.js";

type Project = ReturnType<typeof project>;

const PAGES = globSync(["*.md", "docs/*.md"], { cwd: ROOT }).sort();

function blocksOf(page: string) {
  const text = fs.readFileSync(join(ROOT, page), "utf8");
  return [...text.matchAll(/^(`{3,})(.*)\n([\s\S]*?)^\1$/gm)].map((match) => {
    const [language, ...words] = match[2].trim().split(/\s+/);
    return { language, words, body: match[3], place: `${page}:${text.slice(0, match.index).split("\n").length}` };
  });
}

function expectOutput(actual: string, shown: string, place: string) {
  const literal = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const pattern = shown
    .trim()
    .split(/\s*\.\.\.\s*/)
    .map(literal)
    .join("[^]*");
  if (!new RegExp(`^${pattern}$`).test(actual.trim())) expect(actual.trim(), place).toBe(shown.trim());
}

function runSession(body: string, here: Project, place: string) {
  let status: number | null = 0;
  for (const entry of body.split(/^\$ /m).slice(1)) {
    const [line, ...shown] = entry.split("\n");
    const words = [...line.replace(/^npx /, "").matchAll(/'([^']*)'|"([^"]*)"|\S+/g)].map((m) => m[1] ?? m[2] ?? m[0]);
    if (line === "echo $?") expectOutput(String(status), shown.join("\n"), place);
    else {
      expect(words[0], place).toBe("stepcheck");
      const result = here.run(words.slice(1));
      status = result.status;
      expectOutput(result.stdout + result.stderr, shown.join("\n"), `${place}: ${line}`);
    }
  }
}

function runModule(body: string, here: Project, place: string) {
  here.write("example.mts", body);
  const typeRoots = join(ROOT, "node_modules/@types");
  const typeCheck = ["--noEmit", "--strict", "--module", "nodenext", "--types", "node", "--typeRoots", typeRoots];
  for (const [tool, ...args] of [["tsc", ...typeCheck], ["tsx"]]) {
    const { status, stdout, stderr } = spawnSync(join(ROOT, "node_modules/.bin", tool), [...args, "example.mts"], {
      cwd: here.folder,
      encoding: "utf8",
    });
    expect(status, `${place}\n${stdout}${stderr}`).toBe(0);
  }
}

function edit(here: Project, name: string, body: string, place: string) {
  const line = `${body.trimEnd().split("\n").at(-1)}\n`;
  expect(here.read(name), place).toContain(line);
  here.write(
    name,
    here.read(name).replace(line, () => body),
  );
}

const isExample = ({ language, words }: { language: string; words: string[] }) =>
  language === "console" || words.length > 0;

test.for(PAGES.filter((page) => blocksOf(page).some(isExample)))("the examples of %s run as shown", (page) => {
  const here = project();
  for (const name of globSync(["derivations", "proofs"], { cwd: ROOT }))
    here.write(name, fs.readFileSync(join(ROOT, name)));
  fs.mkdirSync(here.path("node_modules"));
  fs.symlinkSync(ROOT, here.path("node_modules/stepcheck"));
  for (const { language, words, body, place } of blocksOf(page)) {
    if (language === "console") runSession(body, here, place);
    for (const word of words) {
      if (word.startsWith("file=")) here.write(word.slice("file=".length), body);
      else if (word.startsWith("edit=")) edit(here, word.slice("edit=".length), body, place);
      else if (word === "run") runModule(body, here, place);
      else {
        expect(word, place).toBe("check");
        const name = /tex$/.test(language) ? "example.tex" : "example.md";
        here.write(name, body);
        const { status, stdout, stderr } = here.run(["check", name]);
        expect(status, `${place}\n${stdout}${stderr}`).toBe(0);
      }
    }
  }
});

test.for(PAGES)("the links of %s lead somewhere", (page) => {
  const prose = fs.readFileSync(join(ROOT, page), "utf8").replace(/^(`{3,})[\s\S]*?^\1$|`[^`\n]*`/gm, "");
  const targets = [...prose.matchAll(/\]\(([\w./-]+\.\w+|[\w./-]+\/)(?:#[^)]*)?\)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !fs.existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
});
