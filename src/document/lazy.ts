// The packages that only some files need. Each loads when first used, and without `await`, since reading is synchronous.
import { createRequire } from "node:module";
import type Iconv from "iconv-lite";
import type * as Jsonc from "jsonc-parser";
import type * as Micromark from "micromark";
import type * as Yaml from "yaml";

/** micromark is an ES module, which Node before 20.19 cannot require, so the build makes a CommonJS copy here. */
declare const MICROMARK_COPY: string | undefined;

const load = (name: string): unknown => createRequire(import.meta.url)(name);

export const iconv = (): typeof Iconv => load("iconv-lite") as typeof Iconv;
export const jsonc = (): typeof Jsonc => load("jsonc-parser") as typeof Jsonc;
export const yaml = (): typeof Yaml => load("yaml") as typeof Yaml;
export const micromark = (): typeof Micromark =>
  load(typeof MICROMARK_COPY === "string" ? MICROMARK_COPY : "micromark") as typeof Micromark;
