// `--baseline` and `--write-baseline`.
import fs from "node:fs";
import { dirname, join, relative } from "node:path";
import {
  type BaselineEntry,
  type BaselinePath,
  baselineOf,
  readBaseline,
  withBaseline,
  writeBaseline,
} from "../report/baseline.js";
import type { Review } from "../report/review.js";
import { plural } from "../report/wording.js";
import { type Config, inConfig } from "./config.js";
import { atPath, tell, UserError } from "./errors.js";
import { readText, STDIN, STDIN_NAME, withSlashes } from "./files.js";
import { emit } from "./output.js";

export interface BaselineOptions {
  /** False after `--no-baseline`. */
  readonly baseline?: string | false;
  readonly writeBaseline?: string;
}

export interface Baseline {
  readonly path: string;
  readonly entries: readonly BaselineEntry[];
}

/** Paths are kept relative to the baseline, so that it serves from any working directory. */
const relativeTo =
  ({ path: baseline }: Baseline): BaselinePath =>
  (path) =>
    path === STDIN_NAME ? path : withSlashes(relative(dirname(baseline), path));

/** The baseline that a run is to use or to renew. It is read first, so that a wrong name costs no run. */
export function openBaseline(
  { baseline, writeBaseline }: BaselineOptions,
  config: Config | undefined,
): Baseline | undefined {
  const path = writeBaseline ?? baseline ?? (config?.baseline && inConfig(config, config.baseline));
  if (path === undefined || path === false) return undefined;
  if (path === STDIN || path === "") throw new UserError("a baseline needs the name of a file");
  const exists = fs.existsSync(path);
  if (!exists && !writeBaseline) throw new UserError(`${path}: no such baseline; --write-baseline ${path} makes it`);
  const text = exists ? readText(path).text : "";
  if (writeBaseline && text.trim() === "") return { path, entries: [] };
  return { path, entries: atPath(writeBaseline ? `${path} was left alone` : path, () => readBaseline(text)) };
}

/** Entries for files that this run did not read are kept, as long as those files exist. */
export function renewBaseline(baseline: Baseline, reviews: readonly Review[]): Baseline {
  const pathOf = relativeTo(baseline);
  const read = new Set(reviews.flatMap(({ derivation }) => [...derivation.document.sources.keys()].map(pathOf)));
  const kept = baseline.entries.filter(
    ({ path }) => !read.has(path) && fs.existsSync(join(dirname(baseline.path), path)),
  );
  const entries = [...kept, ...baselineOf(reviews, pathOf)];
  emit(writeBaseline(entries), baseline.path);
  tell(`wrote ${baseline.path}, with ${plural(entries.length, "finding")}`);
  return { ...baseline, entries };
}

export const withKnownFindings = (baseline: Baseline, review: Review): ReturnType<typeof withBaseline> =>
  withBaseline(review, baseline.entries, relativeTo(baseline));

export function applyBaseline(baseline: Baseline, reviews: readonly Review[]): Review[] {
  const results = reviews.map((review) => withKnownFindings(baseline, review));
  const gone = results.reduce((sum, result) => sum + result.gone, 0);
  if (gone > 0)
    tell(
      `note: ${baseline.path} has ${plural(gone, "finding")} that no longer ${gone === 1 ? "occurs" : "occur"}; --write-baseline renews it`,
    );
  return results.map(({ review }) => review);
}
