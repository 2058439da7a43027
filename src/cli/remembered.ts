// Reading a long file takes longer than looking up all its verdicts, so the last reading of each is cached too.
import { resolve } from "node:path";
import { deserialize, serialize } from "node:v8";
import type { Document } from "../document/document.js";
import { digest } from "../jobs/fingerprint.js";
import type { Derivation } from "../parse/step.js";
import type { Mode } from "../report/review.js";
import { openCache } from "./cache.js";

/** A shorter file is read about as fast as it is loaded. */
const MIN_BLOCKS = 20;
const MAX_STEPS = 10_000;

export interface Memory {
  readonly stored?: Derivation;
  keep(derivation: Derivation): void;
}

export function memoryOf(document: Document, mode: Mode, options: { readonly cache: boolean }): Memory | undefined {
  const cache = document.blocks.length < MIN_BLOCKS ? undefined : openCache(options);
  if (!cache) return undefined;
  const { path, sources, notices } = document;
  // The format of a serialised value belongs to the version of V8.
  const key = digest(JSON.stringify([process.versions.v8, mode, path, [...sources], notices]));
  const slot = digest(mode, resolve(path));
  const stored = cache.get(key, slot);
  return {
    stored: stored && { ...deserialize(stored), document },
    keep(derivation) {
      if (derivation.steps.length <= MAX_STEPS) cache.set(key, serialize({ ...derivation, document: undefined }), slot);
    },
  };
}
