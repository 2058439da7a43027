import { existsSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { Command, InvalidArgumentError, Option } from "commander";
import { casesIn, derivationCases, spread } from "./cases.js";
import { speedFigures } from "./commands.js";
import { compare, isTranslatable } from "./compare.js";
import { MAXIMA } from "./peers/maxima.js";
import { sympy } from "./peers/sympy.js";

function positive(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("It must be a positive number.");
  return Number(text);
}

const program = new Command("npm run bench --")
  .description("Time stepcheck beside SymPy and Maxima, and against its speed targets. Prints Markdown.")
  .addOption(new Option("--only <part>", "run one part").choices(["peers", "speed"]))
  .option("--cases <file...>", "JSONL files of steps, in place of bench/steps.jsonl and the derivations")
  .option("--sample <n>", "take only this many steps from the derivations, or from --cases", positive)
  .option("--seconds <s>", "each tool's time limit for proving a step, and again for evaluating it", positive, 2)
  .option("--python <path>", "a Python that has SymPy", "/usr/bin/python3")
  .option("--note <file>", "the document to audit, in place of a generated one")
  .option("--verbose", "list every step", false)
  .parse();
const options = program.opts<{
  only?: string;
  cases?: string[];
  sample?: number;
  seconds: number;
  python: string;
  note?: string;
  verbose: boolean;
}>();

const needed = [
  ...(options.cases ?? []),
  ...(options.note ? [options.note] : []),
  ...(options.only === "peers" ? [] : ["dist/cli.js"]),
];
const missing = needed.find((path) => !existsSync(path));
if (missing) program.error(`${missing} does not exist${missing === "dist/cli.js" ? "; run npm run build" : ""}`);

console.log(`Node ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0]?.model.trim()}.\n`);

if (options.only !== "speed") {
  const peers = [sympy(options.python), MAXIMA];
  const read = options.cases?.flatMap(casesIn) ?? derivationCases("derivations");
  const usable = read.filter((step) => step !== undefined).filter((step) => isTranslatable(step, peers));
  const sampled = spread(usable, options.sample ?? Infinity);
  const own = options.cases ? [] : casesIn("bench/steps.jsonl").filter((step) => step !== undefined);
  const cases = [...own, ...sampled];
  console.log(
    `${cases.length} steps, ${cases.filter(({ holds }) => !holds).length} of them false. ${sampled.length} are from the ${usable.length} of ${read.length} in ${options.cases?.join(", ") ?? "derivations/"} that can be put to the peers.\n`,
  );
  console.log(`${await compare(cases, peers, options)}\n`);
}
if (options.only !== "peers") console.log(speedFigures(options.note));
