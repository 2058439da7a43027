import { LEVELS } from "../../src/rules/rule.js";

const paths = (description) => ({ description, $ref: "#/definitions/paths" });

export const schemaFor = (rules) => ({
  $schema: "http://json-schema.org/draft-07/schema#",
  $comment: "Written by `npm run rules`.",
  title: "stepcheck.config.json",
  type: "object",
  additionalProperties: false,
  properties: {
    $schema: { type: "string" },
    paths: paths("What to read when the command line names nothing. Default: derivations and notes."),
    macros: paths("Files of LaTeX macros, read before every input."),
    ignore: paths("Patterns for files that are not read unless they are named."),
    derivations: paths("Patterns for files in which every displayed relation is a claim."),
    notes: paths("Patterns for files whose context is inferred from their text."),
    rules: { description: "The level of each rule.", $ref: "#/definitions/rules" },
    overrides: {
      description: "Levels for some files only. A later entry outranks an earlier one.",
      type: "array",
      items: {
        type: "object",
        additionalProperties: false,
        required: ["files", "rules"],
        properties: { files: paths("Patterns for files or folders."), rules: { $ref: "#/definitions/rules" } },
      },
    },
    baseline: {
      description: "A file from --write-baseline. Its findings are not reported.",
      $ref: "#/definitions/path",
    },
  },
  definitions: {
    path: { type: "string", minLength: 1 },
    paths: { anyOf: [{ $ref: "#/definitions/path" }, { type: "array", items: { $ref: "#/definitions/path" } }] },
    level: { enum: [...LEVELS, "warn"] },
    rules: {
      type: "object",
      additionalProperties: false,
      properties: Object.fromEntries(
        rules.map(({ name, summary }) => [name, { description: summary, $ref: "#/definitions/level" }]),
      ),
    },
  },
});
