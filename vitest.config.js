import { defineConfig } from "vitest/config";

// These run the built command, as a user does.
const END_TO_END = ["test/cli/**/*.test.ts", "test/{docs,lsp,playground}/**/*.test.ts"];

// No test is timed; this only ends a hang.
const testTimeout = 300_000;

export default defineConfig({
  test: {
    projects: [
      { test: { name: "unit", include: ["test/**/*.test.ts"], exclude: END_TO_END, testTimeout } },
      { test: { name: "command", include: END_TO_END, globalSetup: "test/cli/build.ts", testTimeout } },
    ],
  },
});
