// `npm run rules` runs this file with --update, which writes the list of rules, their page and the schema.
import { expect, test } from "vitest";
import { describeLevel, ruleAsMarkdown } from "../../src/rules/describe.js";
import { schemaFor } from "./schema.js";

const files = Object.entries(import.meta.glob("../../src/rules/catalog/*.ts", { eager: true, import: "default" }));
const rules = files.map(([, rule]) => rule).sort((a, b) => (a.name < b.name ? -1 : 1));
const identifier = (name) => name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());

test.for(files)("%s is named after its rule", ([path, { name }]) => {
  expect(name).toMatch(/^[a-z]+(-[a-z]+)*$/);
  expect(path).toBe(`../../src/rules/catalog/${name}.ts`);
});

test("the list of rules is fresh; `npm run rules` renews it", async () => {
  const lines = [
    "// Written by `npm run rules` from the files of catalog/.",
    ...rules.map(({ name }) => `import ${identifier(name)} from "./catalog/${name}.js";`),
    'import type { Rule } from "./rule.js";',
    "",
    "export const CATALOG: readonly Rule[] = [",
    ...rules.map(({ name }) => `  ${identifier(name)},`),
    "];\n",
  ];
  await expect(lines.join("\n")).toMatchFileSnapshot("../../src/rules/catalog.ts");
});

test("docs/rules.md is fresh; `npm run rules` renews it", async () => {
  const page = [
    "<!-- Written by `npm run rules` from src/rules/catalog/. -->",
    "# Rules",
    "Every finding names its rule, as in `error[refuted]`. `stepcheck explain RULE` prints the rule's section of this page.\nAn error fails the run; a warning fails it only with `--strict`.",
    [
      "| rule | finding | default |",
      "| --- | --- | --- |",
      ...rules.map((rule) => `| [\`${rule.name}\`](#${rule.name}) | ${rule.summary} | ${describeLevel(rule)} |`),
    ].join("\n"),
    ...rules.map((rule) => `## ${rule.name}\n\n${ruleAsMarkdown(rule)}`),
  ];
  await expect(`${page.join("\n\n")}\n`).toMatchFileSnapshot("../../docs/rules.md");
});

test("the schema of the config file is fresh; `npm run rules` renews it", async () => {
  await expect(`${JSON.stringify(schemaFor(rules), undefined, 2)}\n`).toMatchFileSnapshot(
    "../../docs/config.schema.json",
  );
});
