#!/usr/bin/env node
// Starts the command from the bytecode that the build saved, which halves a short run. V8 ignores bytecode that does
// not suit it, and compiles the source as usual.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

const url = new URL("main.js", import.meta.url);
const bytecode = new URL(`main-${process.version}-${process.arch}.bytecode`, url);
const script = new Script(readFileSync(url, "utf8"), {
  filename: fileURLToPath(url),
  cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
});

/** For the build, after a run that has compiled the usual paths. */
export const saveBytecode = (): void => writeFileSync(bytecode, script.createCachedData());

script.runInThisContext()(createRequire(url), url.href);
