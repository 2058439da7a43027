// From the PATHs of a command line to documents.
import fs from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import type * as Glob from "tinyglobby";
import type { Document } from "../document/document.js";
import { EXTENSIONS, refusalOf } from "../document/formats.js";
import { readDocument } from "../document/read.js";
import { CONFIG_NAME, type Config, inConfig, loadConfig } from "./config.js";
import { atPath, inputFault, UserError } from "./errors.js";
import { isInside, readText, realPath, STDIN, type TextFile, withSlashes } from "./files.js";
import { isMainFile, Projects } from "./project.js";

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

const glob = (): typeof Glob => createRequire(import.meta.url)("tinyglobby");

/** Lists a folder for the search, which by itself would pass over what it cannot open. */
function listing(errors: string[], isIgnored: (path: string) => boolean): typeof fs.readdirSync {
  const isInput = new RegExp(`^[^.].*\\.(?:${EXTENSIONS.join("|")})$`, "i");
  const named = (path: string): string => withSlashes(relative(".", path).replace(/^\.\..*|^$/, () => resolve(path)));
  const noting = <T>(path: string, read: () => T[]): T[] =>
    orNoted(isIgnored(path) ? [] : errors, () => atPath(named(path), read));
  return ((folder: string) => {
    const entries = fs.existsSync(folder) ? noting(folder, () => fs.readdirSync(folder, { withFileTypes: true })) : [];
    for (const { name } of entries.filter((entry) => entry.isSymbolicLink() && isInput.test(entry.name)))
      noting(join(folder, name), () => [fs.statSync(join(folder, name))]);
    return entries;
  }) as unknown as typeof fs.readdirSync;
}

export function matches(patterns: readonly string[], folder: string, readdirSync = fs.readdirSync): string[] {
  if (patterns.length === 0) return [];
  return glob()
    .globSync(patterns, { cwd: folder, ignore: "**/node_modules/**", caseSensitiveMatch: false, fs: { readdirSync } })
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

/** Why a folder has no input: it may hold only files of a format that is not read. */
function nothingIn(folder: string): UserError {
  const other = matches(["**/*.{pdf,doc,docx,odt,rtf,lyx,adoc,ptx}"], folder)[0];
  const advice = other ? `. It has ${other}, but ${refusalOf(other)}` : "";
  return new UserError(`${folder}: no input found; looked for .${EXTENSIONS.join(", .")}${advice}`);
}

function inputsAt(path: string, list: typeof fs.readdirSync): Input[] {
  if (path === STDIN) return [{ path, root: "." }];
  const matched = /[*?{]/.test(path) && !fs.existsSync(path) ? matches([path], ".", list) : [];
  if (matched.length > 0) return matched.map((file) => ({ path: file, root: dirname(file), found: true }));
  if (!atPath(path, () => fs.statSync(path)).isDirectory()) return [{ path, root: dirname(path) }];
  atPath(path, () => fs.accessSync(path, fs.constants.R_OK));
  const found = matches([`**/*.{${EXTENSIONS}}`], path, list);
  if (found.length === 0) throw nothingIn(path);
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
  const list = listing(errors, (path) => config !== undefined && isIgnored(config, path));
  for (const input of pathsOf(given, config).flatMap((path) => orNoted(errors, () => inputsAt(path, list)))) {
    const key = identity(input.path);
    if (!inputs.has(key) && !(input.found && passedOver.has(key))) inputs.set(key, input);
  }
  if (inputs.size === 0 && errors.length === 0) errors.push("no input found: every file is ignored or holds macros");

  const projects = new Projects(options.root, macros);
  const files = [...inputs].flatMap(([key, input]) =>
    orNoted(errors, () => [{ ...input, key, file: readInput(input.path) }]),
  );
  const documents = new Map<string, Document>();
  const included = new Set<string>();
  // Main files go first, so that their chapters need not be read again.
  for (const { key, root, file } of files.toSorted(
    (a, b) => Number(isMainFile(b.file.text)) - Number(isMainFile(a.file.text)),
  )) {
    const folder = config && isInside(resolve(root), resolve(config.folder)) ? config.folder : root;
    const read = (): Document[] => [readDocument(file.path, file.text, projects.optionsFor(file, folder))];
    for (const document of included.has(key) ? [] : orNoted(errors, read)) {
      documents.set(key, document);
      for (const part of partsOf(document)) included.add(part);
    }
  }
  // A chapter is checked as part of its book, where it has its context, and not a second time alone.
  return { documents: files.flatMap(({ key }) => (included.has(key) ? [] : (documents.get(key) ?? []))), errors };
}

function readInput(path: string): TextFile {
  const refusal = refusalOf(path);
  if (refusal) throw new UserError(`${path}: ${refusal}`);
  return readText(path);
}

function isIgnored({ ignore, folder }: Config, path: string): boolean {
  if (ignore.length === 0) return false;
  const test: (path: string) => boolean = createRequire(import.meta.url)("picomatch")(ignore);
  const way = withSlashes(relative(folder, path));
  return test(way) || test(`${way}/a.md`);
}

function partsOf({ path, blocks }: Document): string[] {
  const parts = new Set(blocks.flatMap((block) => (block.kind === "macro" ? [] : [block.excerpt.path])));
  return [...parts].filter((part) => part !== path).map(identity);
}

export function readOne(path: string, options: InputOptions): Document {
  if (path !== STDIN && atPath(path, () => fs.statSync(path)).isDirectory()) {
    throw new UserError(`${path}: expected a file, and this is a folder`);
  }
  const { documents, errors } = readInputs([path], options);
  if (!documents[0]) throw new UserError(errors.join("; "));
  return documents[0];
}
