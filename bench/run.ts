import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { Command, InvalidArgumentError, Option } from "commander";
import { THIS_BUILD, Workbench } from "./builds.js";
import { casesIn, derivationCases, spread } from "./cases.js";
import { speedFigures } from "./commands.js";
import { compare, isTranslatable } from "./compare.js";
import { noteFigures, notesIn } from "./notes.js";
import { MAXIMA } from "./peers/maxima.js";
import { sympy } from "./peers/sympy.js";

function positive(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("It must be a positive number.");
  return Number(text);
}

const PARTS = ["notes", "speed", "peers"] as const;

const program = new Command("npm run bench --")
  .description("Time stepcheck on real notes, against its targets, and beside SymPy and Maxima. Prints Markdown.")
  .addOption(new Option("--only <part...>", "run only these parts").choices(PARTS))
  .option("--notes <path>", "a folder of real notes to audit, or a JSONL index of them")
  .option("--against <commit>", "build this earlier commit, and time it too")
  .option(
    "--cases <path...>",
    "JSONL files of steps, or folders of them, in place of bench/steps.jsonl and the derivations",
  )
  .option("--sample <n>", "take only this many notes, and this many steps", positive)
  .option("--seconds <s>", "each tool's time limit for proving a step, and again for evaluating it", positive, 2)
  .option("--python <path>", "a Python that has SymPy", "/usr/bin/python3")
  .option("--note <file>", "the document to edit, in place of a generated one")
  .option("--verbose", "list every note and every step", false)
  .parse();
const options = program.opts<{
  only?: string[];
  notes?: string;
  against?: string;
  cases?: string[];
  sample?: number;
  seconds: number;
  python: string;
  note?: string;
  verbose: boolean;
}>();
const { only = PARTS, sample = Infinity } = options;

const missing = [...(options.cases ?? []), options.notes, options.note, "dist/cli.js"].find(
  (path) => path && !existsSync(path),
);
if (missing) program.error(`${missing} does not exist${missing === "dist/cli.js" ? "; run npm run build" : ""}`);
if (options.only?.includes("notes") && !options.notes) program.error("--only notes needs --notes");
if (options.against && spawnSync("git", ["cat-file", "-e", `${options.against}^{commit}`]).status !== 0)
  program.error(`${options.against} is no commit of this repository`);
const notes = options.notes && only.includes("notes") ? spread(notesIn(options.notes), sample) : undefined;
if (notes?.length === 0) program.error(`${options.notes} holds no notes`);

console.log(`Node ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0]?.model.trim()}.\n`);

const bench = new Workbench();
process.on("exit", () => bench.remove()).on("SIGINT", () => process.exit(130));
const isTimed = notes !== undefined || only.includes("speed");
const builds = [THIS_BUILD, ...(options.against && isTimed ? [bench.build(options.against)] : [])];
if (notes) console.log(`${await noteFigures(bench, builds, notes, options.verbose)}\n`);
if (only.includes("speed")) console.log(`${await speedFigures(bench, builds, options.note)}\n`);

if (only.includes("peers")) {
  const peers = [sympy(options.python), MAXIMA];
  const read = options.cases?.flatMap(casesIn) ?? derivationCases("derivations");
  const usable = read.filter((step) => step !== undefined).filter((step) => isTranslatable(step, peers));
  const sampled = spread(usable, sample);
  const own = options.cases ? [] : casesIn("bench/steps.jsonl").filter((step) => step !== undefined);
  const cases = [...own, ...sampled];
  console.log(
    `${cases.length} steps, ${cases.filter(({ holds }) => !holds).length} of them false. ${sampled.length} are from the ${usable.length} of ${read.length} in ${options.cases?.join(", ") ?? "derivations/"} that can be put to the peers.\n`,
  );
  console.log(`${await compare(cases, peers, options)}\n`);
}
