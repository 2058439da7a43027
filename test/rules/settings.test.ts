import fs from "node:fs";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { readSettings, SETTING_KEYS } from "../../src/rules/settings.js";

const schema = JSON.parse(fs.readFileSync("docs/config.schema.json", "utf8"));
const isValid = new Ajv().compile(schema);

test("the schema has every key", () => expect(Object.keys(schema.properties).sort()).toEqual(SETTING_KEYS.toSorted()));

test.for([
  {},
  { paths: "notes", macros: ["m.sty"], ignore: [] },
  { $schema: "schema.json", notes: ["."], derivations: ["proofs"], baseline: "known.json" },
  { rules: { refuted: "warn" }, overrides: [{ files: "drafts", rules: { "near-miss": "off" } }] },
])("the schema and the reader accept %j", (json) => {
  expect(isValid(json)).toBe(true);
  expect(() => readSettings(json)).not.toThrow();
});

test.for([
  [{ rules: { "near-mis": "off" } }, 'unknown rule "near-mis"'],
  [{ rules: { refuted: false } }, '"refuted" must be "error", "warning" or "off", not false'],
  [{ rules: [] }, '"rules": expected an object'],
  [{ overrides: {} }, '"overrides" must be a list'],
  [{ overrides: [{ rules: {} }] }, 'override 1: it needs "files" and "rules"'],
  [{ overrides: [{ paths: ["a"], rules: {} }] }, 'override 1: unknown key "paths"'],
  [{ baseline: true }, '"baseline" must be the path of a file'],
  [{ notes: [""] }, '"notes" must be a list of paths'],
])("the schema and the reader refuse %j", ([json, message]) => {
  expect(isValid(json)).toBe(false);
  expect(() => readSettings(json)).toThrow(message);
});
