// The built command against its speed targets.
import { appendFileSync, cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Report } from "../src/report/json.js";
import type { Build, Run, Workbench } from "./builds.js";
import { editMs } from "./editor.js";
import { integrandTimes } from "./integrand.js";
import { median, seconds, table } from "./table.js";

/** A figure for each build, or for this one alone. */
type Row = [what: string, target: string, ...measured: string[]];

const NOTE_BYTES = 100_000;
const ROUNDS = 15;

/** Four steps that no other section repeats, so that nothing is answered twice. */
const section = (n: number): string => String.raw`
## Example ${n}

Let $T > 0$, and let $g = ${n + 1}\gamma$ be the drift. The density of the position at time $T$ is Gaussian, and the
factor that discounts it can be taken into the exponent. Completing the square there gives

$$ e^{g w - w^2/(2T)} = e^{g^2 T/2} e^{-(w - gT)^2/(2T)}, $$

and so the integral over a half-line is a value of the normal distribution function, at a point that the drift moves:

$$ \int_{-\infty}^{k} \frac{e^{g w - w^2/(2T)}}{\sqrt{2\pi T}}\,dw = e^{g^2 T/2}\Phi\left(\frac{k - gT}{\sqrt{T}}\right). $$

Two smaller facts are needed later on. The first is a derivative and the second is an integral of a rational function,
which the reader may check by residues or by the substitution that inverts the variable.

$$ \frac{d}{dx}\ln(x^2 + ${n + 1}) = \frac{2x}{x^2 + ${n + 1}} $$

$$ \int_0^\infty \frac{${n + 1}}{1 + x^4}\,dx = \frac{${n + 1}\pi}{2\sqrt{2}} $$
`;

const sections = (count: number): string => Array.from({ length: count }, (_, i) => section(i + 1)).join("");
const noteOf = (bytes: number): string => sections(Math.ceil(bytes / section(100).length));

async function each<T>(builds: readonly Build[], measure: (build: Build) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (const build of builds) results.push(await measure(build));
  return results;
}

async function startup(bench: Workbench, builds: readonly Build[], verdict: string, step: string): Promise<Row> {
  const file = bench.file("one.md", `$$ ${step} $$\n`);
  const rounds: Run[][] = [];
  while (rounds.length < ROUNDS)
    rounds.push([
      await bench.node("-e", "0"),
      ...(await each(builds, (build) => bench.uncached(build, "check", file))),
    ]);
  const [bare, ...times] = rounds[0]!.map((_, i) => median(rounds.map((round) => round[i]!.ms)));
  const measured = times.map((ms) => `${(ms / bare!).toFixed(1)} times (${ms.toFixed(0)} ms)`);
  return [`a file of one ${verdict} step, against \`node -e 0\``, "3 times", ...measured];
}

/** Each build checks its own derivations, which may use what an earlier one lacks. */
async function derivations(bench: Workbench, builds: readonly Build[]): Promise<Row[]> {
  const results = await each(builds, async ({ name, cli }) => {
    const copy = join(bench.folder, `derivations of ${name}`);
    cpSync(join(cli, "../../derivations"), copy, { recursive: true });
    const cold = await bench.node(cli, "check", copy, "--format", "json");
    const steps = (JSON.parse(cold.stdout) as Report).files.flatMap(({ steps }) => steps).length;
    appendFileSync(join(copy, readdirSync(copy)[0]!), "\n$$ (1 + 2)^2 = 9 $$\n");
    return { cold, steps, again: await bench.node(cli, "check", copy) };
  });
  return [
    [
      "the derivations, with an empty cache",
      "",
      ...results.map(({ cold, steps }) => `${seconds(cold.ms)}, ${steps} steps`),
    ],
    [
      "their processor time a step",
      "no more than before",
      ...results.map(({ cold, steps }) => `${(cold.processorMs / steps).toFixed(0)} ms`),
    ],
    ["their peak memory", "500 MB", ...results.map(({ cold }) => `${cold.megabytes.toFixed(0)} MB`)],
    ["the same after one step is added", "1 s", ...results.map(({ again }) => seconds(again.ms))],
  ];
}

async function scaling(bench: Workbench, builds: readonly Build[]): Promise<Row[]> {
  const slip = "Expanding,\n$$ (q + 3)^2 = (q + 3)(q + 3) = q^2 + 7q + 9 $$\n";
  const results = await each(builds, async (build) => {
    const run = (bytes: number): Promise<Run> =>
      bench.uncached(build, "audit", bench.file("note.md", slip + noteOf(bytes)));
    return { short: await run(NOTE_BYTES / 5), long: await run(2 * NOTE_BYTES) };
  });
  return [
    [
      "`audit` of 200 KB against 20 KB",
      "12 times",
      ...results.map(({ short, long }) => `${(long.ms / short.ms).toFixed(1)} times (${seconds(long.ms)})`),
    ],
    ["its peak memory", "500 MB", ...results.map(({ long }) => `${long.megabytes.toFixed(0)} MB`)],
    ["its first finding, after", "before the end", ...results.map(({ long }) => seconds(long.firstMs))],
  ];
}

async function editing(build: Build, path: string | undefined): Promise<Row> {
  const note = path ? readFileSync(path, "utf8") : noteOf(NOTE_BYTES);
  const ms = await editMs(build, note, path?.endsWith(".tex") ? "latex" : "markdown");
  return [`the language server's answer to an edit in ${(note.length / 1000).toFixed(0)} KB`, "1 s", seconds(ms)];
}

export async function speedFigures(
  bench: Workbench,
  builds: readonly Build[],
  note: string | undefined,
): Promise<string> {
  const { compiled, byHand } = integrandTimes();
  const rows: Row[] = [
    await startup(bench, builds, "proved", "(x + 1)^2 = x^2 + 2x + 1"),
    await startup(bench, builds, "tested", String.raw`\int_0^\infty \frac{x}{e^x - 1}\,dx = \frac{\pi^2}{6}`),
    ...(await derivations(bench, builds)),
    ...(await scaling(bench, builds)),
    await editing(builds[0]!, note),
    [
      "a compiled integrand, against one written by hand",
      "2 times",
      `${(compiled / byHand).toFixed(1)} times (${compiled.toFixed(0)} ns)`,
    ],
  ];
  const head = ["what", "target", ...builds.map(({ name }) => name)];
  return table(
    head,
    rows.map((row) => head.map((_, i) => row[i] ?? "")),
  );
}
