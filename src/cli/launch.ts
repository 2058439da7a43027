#!/usr/bin/env node
// Starts the command, and the packages that most runs need, from the bytecode that the build saved. That halves a short
// run. V8 ignores bytecode that does not suit it, and compiles the source as usual.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/** Written in by the bundler: the packages of which it has made one file each, in packages/. */
declare const PACKED: readonly string[];

const scripts = new Map<string, Script>();
const loaded = new Map<string, unknown>();

const bytecodeOf = (file: string): string =>
  `${file.slice(0, -".js".length)}-${process.version}-${process.arch}.bytecode`;

/** The build makes each of these files one function, in ASCII, which is the quickest to read. */
function load(name: string): unknown {
  const [filename, module] = [join(__dirname, name), { exports: {} }];
  const cachedData = existsSync(bytecodeOf(filename)) ? readFileSync(bytecodeOf(filename)) : undefined;
  const script = new Script(readFileSync(filename, "latin1"), {
    filename,
    cachedData,
  });
  scripts.set(filename, script);
  script.runInThisContext()(requireOwn, module, filename);
  return module.exports;
}

function requireOwn(name: string): unknown {
  // commander asks for this at once, and uses it only for subcommands that are programs.
  if (name === "node:child_process") return new Proxy({}, { get: (_, key) => require(name)[key] });
  if (name === "node:module") return { createRequire: () => requireOwn };
  if (!PACKED.includes(name)) return require(name);
  if (!loaded.has(name)) loaded.set(name, load(`packages/${name}.js`));
  return loaded.get(name);
}
requireOwn.resolve = require.resolve;

/** For the build, after a run that has compiled the usual paths. */
export function saveBytecode(): void {
  for (const [filename, script] of scripts) writeFileSync(bytecodeOf(filename), script.createCachedData());
}

load("main.js");
