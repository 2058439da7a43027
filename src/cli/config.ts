import fs from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import type Picomatch from "picomatch";
import type { LevelOf } from "../report/levels.js";
import type { Mode } from "../rules/rule.js";
import { levelIn, type Matches, modeIn, readSettings, type Settings } from "../rules/settings.js";
import { atPath } from "./errors.js";
import { isInside, readText, STDIN_NAME, withSlashes } from "./files.js";

export const CONFIG_NAME = "stepcheck.config.json";

/** Paths and patterns are relative to `folder`, which is relative to the working directory. */
export interface Config extends Settings {
  readonly path: string;
  readonly folder: string;
}

export function nearestConfig(folder: string): string | undefined {
  const path = join(folder, CONFIG_NAME);
  if (fs.existsSync(path)) return relative(".", path);
  return dirname(folder) === folder ? undefined : nearestConfig(dirname(folder));
}

export function loadConfig(path: string | undefined = nearestConfig(resolve("."))): Config | undefined {
  if (path === undefined) return undefined;
  const { text } = readText(path);
  return { path, folder: dirname(path), ...atPath(path, () => readSettings(JSON.parse(text))) };
}

export const inConfig = ({ folder }: Config, path: string): string => (isAbsolute(path) ? path : join(folder, path));

/** A pattern stands for the files that it matches, and for those in the folders that it matches. */
function matcher({ folder }: Config, path: string): Matches {
  return (pattern) => {
    if (path === STDIN_NAME) return false;
    if (isInside(resolve(path), resolve(folder, pattern))) return true;
    const picomatch: typeof Picomatch = createRequire(import.meta.url)("picomatch");
    const glob = pattern.replace(/\/$/, "");
    return picomatch([glob, `${glob}/**`], { nocase: true, dot: true })(withSlashes(relative(folder, path)));
  };
}

export function levelsOf(config: Config | undefined): LevelOf {
  const known = new Map<string, ReturnType<LevelOf>>();
  return (rule, path) => {
    const key = `${rule} ${path}`;
    if (!known.has(key)) known.set(key, config && levelIn(config, rule, matcher(config, path)));
    return known.get(key);
  };
}

export const isIgnored = (config: Config | undefined, path: string): boolean =>
  config?.ignore.some(matcher(config, path)) ?? false;

/** How the config file says that a file is to be read, if it does. */
export const declaredMode = (config: Config | undefined, path: string): Mode | undefined =>
  config && modeIn(config, matcher(config, path));
