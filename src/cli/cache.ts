// One small file per result, in a folder per build. Any trouble with it is a miss, never an error.
import fs from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { DIGEST_LENGTH, digest } from "../jobs/fingerprint.js";
import { BUILD_ID } from "./build.js";

const BUILD_FOLDER = /^build-[0-9a-f]{16}$/;
const KEEP_UNUSED_MS = 30 * 24 * 60 * 60 * 1000;

function cacheHome({ STEPCHECK_CACHE, XDG_CACHE_HOME, LOCALAPPDATA }: NodeJS.ProcessEnv): string {
  return STEPCHECK_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "stepcheck");
}

function quietly<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch {
    return undefined;
  }
}

class Cache {
  private readonly folder: string;
  private prepared = false;

  constructor(
    private readonly home: string,
    buildId: string,
  ) {
    this.folder = join(home, `build-${buildId}`);
  }

  /** An entry that is cut short, altered, or stored for another key is not believed. */
  get(key: string, slot = key): Buffer | undefined {
    const entry = quietly(() => fs.readFileSync(join(this.folder, slot)));
    const body = entry?.subarray(DIGEST_LENGTH);
    return body && entry?.toString("latin1", 0, DIGEST_LENGTH) === digest(key, body) ? body : undefined;
  }

  /** Entries that share a `slot` replace one another. */
  set(key: string, body: Uint8Array, slot = key): void {
    if (!this.prepared) quietly(() => this.prepare());
    quietly(() => fs.writeFileSync(join(this.folder, slot), Buffer.concat([Buffer.from(digest(key, body)), body])));
  }

  /** Starting the folder of a new build is the moment to drop those of builds long out of use. */
  private prepare(): void {
    this.prepared = true;
    if (fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 }) === undefined) return;
    for (const name of fs.readdirSync(this.home).filter((name) => BUILD_FOLDER.test(name))) {
      const folder = join(this.home, name);
      if (Date.now() - fs.statSync(folder).mtimeMs > KEEP_UNUSED_MS) fs.rmSync(folder, { recursive: true });
    }
  }
}

export function openCache(options: { readonly cache: boolean }): Cache | undefined {
  return options.cache ? quietly(() => new Cache(cacheHome(process.env), BUILD_ID)) : undefined;
}
