import fs from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { decode, type Encoding, MAX_FILE_SIZE, tooLarge } from "../document/decode.js";
import type { ReadOptions, SourceFile } from "../document/read.js";
import { atPath, EXIT } from "./errors.js";

export const STDIN = "-";
export const STDIN_NAME = "<stdin>";

export const CERTIFICATE_EXTENSION = ".json";

export interface TextFile extends SourceFile {
  readonly encoding: Encoding;
}

export const withSlashes = (path: string): string => path.replaceAll(sep, "/");

const CHUNK = 1 << 16;

/** A pipe or a device has no size to ask for, and may have no end. */
function readStream(descriptor: number): Buffer {
  const chunks: Buffer[] = [];
  for (let size = 0; size <= MAX_FILE_SIZE; ) {
    const chunk = Buffer.allocUnsafe(CHUNK);
    const count = readWaiting(descriptor, chunk);
    if (count === 0) return Buffer.concat(chunks);
    chunks.push(Buffer.from(chunk.subarray(0, count)));
    size += count;
  }
  throw new Error(`it is over the limit of ${MAX_FILE_SIZE} bytes`);
}

/** The parent process may have left a pipe in non-blocking mode. */
function readWaiting(descriptor: number, chunk: Buffer): number {
  for (;;) {
    try {
      return fs.readSync(descriptor, chunk);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}

function readBytes(path: string): Buffer {
  const descriptor = fs.openSync(path, "r");
  try {
    const refusal = tooLarge(fs.fstatSync(descriptor).size, "bytes");
    if (refusal) throw new Error(refusal);
    return readStream(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The text of the files that an editor has open, by their real paths. */
let unsaved: ReadonlyMap<string, string> | undefined;

/** While `read` runs, these texts stand in for what is on the disk. */
export function withUnsaved<T>(texts: readonly SourceFile[], read: () => T): T {
  unsaved = new Map(texts.map(({ path, text }) => [realPath(path) ?? path, text]));
  try {
    return read();
  } finally {
    unsaved = undefined;
  }
}

export function readText(path: string): TextFile {
  const open = unsaved?.get(realPath(path) ?? path);
  if (open !== undefined) return { path, ...decode(new Uint8Array()), text: open };
  const name = path === STDIN ? STDIN_NAME : path;
  return atPath(name, () => ({ path: name, ...decode(path === STDIN ? readStream(0) : readBytes(path)) }));
}

/** The path with every symbolic link followed, if it exists. */
export function realPath(path: string): string | undefined {
  try {
    return fs.realpathSync.native(path);
  } catch {
    return undefined;
  }
}

export function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

interface Search {
  /** The folder of the book that `main` is a chapter of. */
  readonly first?: string;
  /** The top of the site that `main` is a page of. */
  readonly last?: string;
  /** Files of macros that the user named. Each may include from its own folder. */
  readonly named?: readonly string[];
}

/** Finds includes beside the main file, as TeX does, then beside the including one, and never outside `root`. */
export function includesOf(main: string, root: string, search: Search = {}): NonNullable<ReadOptions["include"]> {
  const realFolder = (folder: string): string => realPath(folder) ?? resolve(folder);
  const realRoot = realFolder(root);
  const names = new Map([[realPath(main), main]]);
  return (target, from, beside) => {
    const roots = search.named?.includes(from) ? [realRoot, realFolder(dirname(from))] : [realRoot];
    for (const folder of [beside ? dirname(from) : search.first, dirname(main), dirname(from), search.last, root]) {
      if (folder === undefined) continue;
      const path = withSlashes(isAbsolute(target) ? target : join(folder, target));
      const real = realPath(path);
      if (!real || !roots.some((one) => isInside(real, one)) || !fs.statSync(real).isFile()) continue;
      if (!names.has(real)) names.set(real, path);
      return readText(names.get(real)!);
    }
    return undefined;
  };
}

let deferringSignals = false;

/** A handler runs only between synchronous calls, so with one installed Ctrl-C cannot land inside a write. */
function deferSignals(): void {
  if (deferringSignals) return;
  deferringSignals = true;
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(EXIT.interrupted));
}

/** The file is either as it was or complete. A link is written through, and permissions are kept. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  deferSignals();
  const target = realPath(path) ?? path;
  const temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
  atPath(path, () => {
    const existing = fs.statSync(target, { throwIfNoEntry: false });
    // A device or a pipe must not be replaced by a file.
    if (existing && !existing.isFile()) return fs.writeFileSync(target, content);
    if (existing) fs.accessSync(target, fs.constants.W_OK);
    fs.mkdirSync(dirname(target), { recursive: true });
    try {
      fs.writeFileSync(temporary, content);
      if (existing) fs.chmodSync(temporary, existing.mode);
      fs.renameSync(temporary, target);
    } catch (error) {
      fs.rmSync(temporary, { force: true });
      throw error;
    }
  });
}
