// From the PATHs of a command line to documents.
import fs from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import type * as Glob from "tinyglobby";
import type { Document } from "../document/document.js";
import { readDocument } from "../document/read.js";
import { CONFIG_NAME, type Config, inConfig, loadConfig } from "./config.js";
import { atPath, inputFault, UserError } from "./errors.js";
import { includesOf, isInside, readText, realPath, STDIN, withSlashes } from "./files.js";

export interface InputOptions {
  readonly macros?: readonly string[];
  readonly config?: string;
  readonly root?: string;
}

export interface Inputs {
  readonly documents: readonly Document[];
  /** One message for each file that could not be read. */
  readonly errors: readonly string[];
}

interface Input {
  readonly path: string;
  /** The folder that its includes may not leave. */
  readonly root: string;
  /** Found in a folder, rather than named. */
  readonly found?: boolean;
}

export const EXTENSIONS: readonly string[] = ["md", "markdown", "qmd", "Rmd", "tex", "ipynb"];

const glob = (): typeof Glob => createRequire(import.meta.url)("tinyglobby");

export function matches(patterns: readonly string[], folder: string): string[] {
  if (patterns.length === 0) return [];
  return glob()
    .globSync(patterns, { cwd: folder, ignore: "**/node_modules/**", caseSensitiveMatch: false })
    .sort(new Intl.Collator("en", { numeric: true }).compare)
    .map((path) => withSlashes(join(folder, path)));
}

/** The PATHs given, or else those of the config file. */
export function pathsOf(given: readonly string[], config: Config | undefined): readonly string[] {
  if (given.length > 0) return given;
  const paths = config?.paths.length ? config.paths : [...(config?.derivations ?? []), ...(config?.notes ?? [])];
  if (!config || paths.length === 0) throw new UserError(`name a file or a folder, or list "paths" in ${CONFIG_NAME}`);
  return paths.map((path) => inConfig(config, path));
}

export function macroPaths(options: InputOptions, config: Config | undefined): string[] {
  return [...(config?.macros.map((path) => inConfig(config, path)) ?? []), ...(options.macros ?? [])];
}

function inputsAt(path: string): Input[] {
  if (path === STDIN) return [{ path, root: "." }];
  const matched = /[*?{]/.test(path) && !fs.existsSync(path) ? matches([path], ".") : [];
  if (matched.length > 0) return matched.map((file) => ({ path: file, root: dirname(file), found: true }));
  if (!atPath(path, () => fs.statSync(path)).isDirectory()) return [{ path, root: dirname(path) }];
  const found = matches([`**/*.{${EXTENSIONS}}`], path);
  if (found.length === 0) throw new UserError(`${path}: no input found; looked for .${EXTENSIONS.join(", .")}`);
  return found.map((file) => ({ path: file, root: path, found: true }));
}

export const sourcesOf = ({ documents }: Inputs): string[] => documents.flatMap(({ sources }) => [...sources.keys()]);

export const identity = (path: string): string => realPath(path) ?? path;

/** Runs `read`. If the input is at fault, notes why and gives nothing, so that the other files are still checked. */
function orNoted<T>(errors: string[], read: () => T[]): T[] {
  try {
    return read();
  } catch (error) {
    errors.push(inputFault(error));
    return [];
  }
}

export function readInputs(given: readonly string[], options: InputOptions): Inputs {
  const config = loadConfig(options.config);
  const macros = macroPaths(options, config).map(readText);
  const passedOver = new Set(
    [...macros.map(({ path }) => path), ...(config ? matches(config.ignore, config.folder) : [])].map(identity),
  );
  const errors: string[] = [];
  const inputs = new Map<string, Input>();
  for (const input of pathsOf(given, config).flatMap((path) => orNoted(errors, () => inputsAt(path)))) {
    const key = identity(input.path);
    if (!inputs.has(key) && !(input.found && passedOver.has(key))) inputs.set(key, input);
  }
  if (inputs.size === 0 && errors.length === 0) errors.push("no input found: every file is ignored or holds macros");

  const read = ({ path, root }: Input): Document[] => {
    const project = config && isInside(resolve(root), resolve(config.folder)) ? config.folder : root;
    const file = readText(path);
    return [readDocument(file.path, file.text, { macros, include: includesOf(path, options.root ?? project) })];
  };
  const documents = [...inputs.values()].flatMap((input) => orNoted(errors, () => read(input)));
  return { documents: withoutIncluded(documents), errors };
}

/** A chapter is checked as part of its book, where it has its context, and not a second time alone. */
function withoutIncluded(documents: readonly Document[]): Document[] {
  const included = new Set(
    documents.flatMap(({ path, blocks }) => {
      const parts = new Set(blocks.flatMap((block) => (block.kind === "macro" ? [] : [block.excerpt.path])));
      return [...parts].filter((part) => part !== path).map(identity);
    }),
  );
  return documents.filter(({ path }) => included.size === 0 || !included.has(identity(path)));
}

export function readOne(path: string, options: InputOptions): Document {
  if (path !== STDIN && atPath(path, () => fs.statSync(path)).isDirectory()) {
    throw new UserError(`${path}: expected a file, and this is a folder`);
  }
  const { documents, errors } = readInputs([path], options);
  if (!documents[0]) throw new UserError(errors.join("; "));
  return documents[0];
}
