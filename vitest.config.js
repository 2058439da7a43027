import { defineConfig } from "vitest/config";

// These run the built command, as a user does.
const END_TO_END = ["test/cli/**/*.test.ts", "test/{docs,lsp,playground}/**/*.test.ts"];

// These mock a module, add to a registry or measure the heap. The rest share one copy of the source, which takes seconds to load.
const ISOLATED = [
  "test/check/spot.test.ts",
  "test/library/budget.test.ts",
  "test/library/library.test.ts",
  "test/numeric/evaluate/program.test.ts",
  "test/numeric/independent/index.test.ts",
  "test/transforms/hinted.test.ts",
];

// No test is timed; this only ends a hang.
const testTimeout = 300_000;

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: [...END_TO_END, ...ISOLATED],
          isolate: false,
          testTimeout,
        },
      },
      { test: { name: "isolated", include: ISOLATED, testTimeout } },
      { test: { name: "command", include: END_TO_END, globalSetup: "test/cli/build.ts", testTimeout } },
    ],
  },
});
