import fs from "node:fs";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { readDocument } from "../../src/document/read.js";
import { reviewOf } from "../../src/library/run.js";
import { diagnosticsOf } from "../../src/report/diagnostic.js";
import { withLevels } from "../../src/report/levels.js";
import { RULES } from "../../src/rules/index.js";
import { exampleCommand } from "../../src/rules/rule.js";

function broken(rule, text) {
  const path = rule.example.language === "latex" ? "example.tex" : "example.md";
  const review = reviewOf(readDocument(path, `${text.trim()}\n`, { include: () => undefined }), exampleCommand(rule));
  const switchedOn = withLevels(review, (name) => (name === rule.name ? "error" : undefined));
  return diagnosticsOf(switchedOn, { version: "" }).map((diagnostic) => diagnostic.rule);
}

test.for([...RULES])("the examples of %s are wrong and right", ([name, rule]) => {
  expect(broken(rule, rule.example.wrong)).toContain(name);
  expect(broken(rule, rule.example.right)).toEqual([]);
});

test("every rule that the source gives a notice is in the registry", () => {
  const source = globSync("src/**/*.ts").map((path) => fs.readFileSync(path, "utf8"));
  const named = source.flatMap((text) => [...text.matchAll(/(?:rule: |\.notice\([^"]*)"([a-z]+(?:-[a-z]+)+)"/g)]);
  expect(named.length).toBeGreaterThan(5);
  expect(named.map(([, name]) => name).filter((name) => !RULES.has(name))).toEqual([]);
});
