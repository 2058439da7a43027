// `audit` on real notes, one process a note, with the builds taking turns so that they meet the same load.
import fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { globSync } from "tinyglobby";
import { EXTENSIONS } from "../src/document/formats.js";
import type { Report } from "../src/report/json.js";
import type { Build, Run, Workbench } from "./builds.js";
import { median, seconds, table } from "./table.js";

export interface Note {
  readonly name: string;
  readonly args: readonly string[];
  readonly bytes: number;
}

interface Result extends Run {
  /** By place. */
  readonly verdicts: ReadonlyMap<string, string>;
  readonly atBackstop: number;
}

/**
 * The notes in a folder, or those that its `index.jsonl` lists: a `file` a line, with its `macros` if it has any. A row
 * with a `line` marks a known typo in a document, of which a corpus holds several versions, and is left out.
 */
export function notesIn(path: string): Note[] {
  const isFolder = fs.statSync(path).isDirectory();
  const [folder, index] = isFolder ? [path, join(path, "index.jsonl")] : [dirname(path), path];
  const rows: { file: string; macros?: string | null; line?: number | null }[] = fs.existsSync(index)
    ? fs
        .readFileSync(index, "utf8")
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line))
    : globSync(`**/*.{${EXTENSIONS}}`, { cwd: folder })
        .sort()
        .map((file) => ({ file }));
  return rows
    .filter(({ line }) => !line)
    .map(({ file, macros }) => ({
      name: file,
      args: [resolve(folder, file), ...(macros ? ["--macros", resolve(folder, macros)] : [])],
      bytes: fs.statSync(join(folder, file)).size,
    }));
}

async function audited(bench: Workbench, build: Build, { args }: Note): Promise<Result> {
  const run = await bench.uncached(build, "audit", ...args, "--format", "json");
  const { files } = JSON.parse(run.stdout) as Report;
  const steps = files.flatMap(({ path, steps }) => steps.map((step) => ({ path, ...step })));
  return {
    ...run,
    stdout: "",
    verdicts: new Map(steps.map(({ path, line, column, verdict }) => [`${path}:${line}:${column}`, verdict])),
    atBackstop: steps.filter(({ reason }) => /^over the (?:time|memory) limit/.test(reason ?? "")).length,
  };
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const holds = (verdict: string | undefined): boolean => verdict === "proved" || verdict === "tested";
const fails = (verdict: string | undefined): boolean => verdict === "refuted" || verdict === "conditional";

function figures(notes: readonly Note[], results: readonly Result[]): (string | number)[] {
  const count = (test: typeof holds): number =>
    results.flatMap(({ verdicts }) => [...verdicts.values()]).filter(test).length;
  const rates = results.map(({ ms }, i) => (ms * 100_000) / notes[i]!.bytes);
  return [
    seconds(sum(results.map(({ processorMs }) => processorMs))),
    seconds(median(results.map(({ processorMs }) => processorMs))),
    seconds(Math.max(...rates)),
    rates.filter((ms) => ms > 10_000).length,
    `${Math.max(...results.map(({ megabytes }) => megabytes)).toFixed(0)} MB`,
    sum(results.map(({ atBackstop }) => atBackstop)),
    count(holds),
    count(fails),
  ];
}

const FIGURES = [
  "processor time, in all",
  "processor time, median note",
  "slowest note, by the clock, a 100 KB",
  "notes over 10 s a 100 KB",
  "peak memory",
  "steps that reach the backstop",
  "steps proved or tested",
  "steps refuted or conditional",
];

/** The places whose verdict the earlier build had, and this one has not. */
const lost = (now: Result, before: Result): string[] =>
  [...before.verdicts]
    .filter(([place, verdict]) => [holds, fails].some((kind) => kind(verdict) && !kind(now.verdicts.get(place))))
    .map(([place, verdict]) => `${place}: ${verdict}, now ${now.verdicts.get(place) ?? "no step"}`);

export async function noteFigures(
  bench: Workbench,
  builds: readonly Build[],
  notes: readonly Note[],
  verbose: boolean,
): Promise<string> {
  const results: Result[][] = builds.map(() => []);
  for (const [i, note] of notes.entries()) {
    if (process.stderr.isTTY) console.error(`${i + 1} of ${notes.length}: ${note.name}`);
    for (const [k, build] of builds.entries()) results[k]!.push(await audited(bench, build, note));
  }
  const columns = results.map((one) => figures(notes, one));
  const names = builds.map(({ name }) => name);
  const changed = results[1]?.flatMap((before, i) => lost(results[0]![i]!, before));
  const each = notes.map(({ name, bytes }, i) => [
    name,
    (bytes / 1000).toFixed(0),
    ...results.map((one) => `${seconds(one[i]!.processorMs)} (${seconds(one[i]!.ms)})`),
  ]);
  return [
    `${notes.length} notes, ${(sum(notes.map(({ bytes }) => bytes)) / 1e6).toFixed(2)} MB.`,
    table(
      ["what", ...names],
      FIGURES.map((what, row) => [what, ...columns.map((column) => column[row]!)]),
    ),
    ...(changed ? [`${changed.length} steps that ${names[1]} decided now have another verdict, or none.`] : []),
    ...(verbose ? [table(["note", "KB", ...names.map((name) => `${name}: processor (clock)`)], each)] : []),
    ...(verbose && changed?.length ? [changed.map((line) => `- ${line}`).join("\n")] : []),
  ].join("\n\n");
}
