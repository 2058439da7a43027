// Tries to make the checker lie: by typos that it should refute, and by true identities that it should not.

import { availableParallelism } from "node:os";
import { Command, InvalidArgumentError } from "commander";
import { globSync } from "tinyglobby";
import { DEFAULT_SEED, fails, passes } from "../src/check/outcome.js";
import { tuneEngine } from "../src/cli/engine.js";
import { runOnWorkers } from "../src/cli/pool.js";
import { claimTable, described, type Judged, judgeClaims } from "./mutate/claims/index.js";
import { checkIdentities, type Identity } from "./mutate/identities.js";
import { type Fate, type Mutant, plantTypos, withFate } from "./mutate/mutants.js";
import { difference, identityTally, mutantTable, scoreOf, TARGET } from "./mutate/score.js";
import { subjectsIn } from "./mutate/steps.js";

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("expected a whole number");
  return Number(text);
}

const command = new Command("mutate")
  .argument("[files...]", "derivation files; by default, all of derivations/")
  .option("--mutants <count>", "typos to plant", wholeNumber, 2000)
  .option("--identities <count>", "true identities to generate", wholeNumber, 400)
  .option("--claims <count>", "random claims to put before their own judges", wholeNumber, 2400)
  .option("--seed <seed>", "seed of the choices and of the checker", wholeNumber, DEFAULT_SEED)
  .option("--verbose", "also list the mutants that kept the value or are malformed")
  .parse();
const options = command.opts<{
  mutants: number;
  identities: number;
  claims: number;
  seed: number;
  verbose?: boolean;
}>();
const { seed } = options;

const paths = command.args.length > 0 ? command.args : globSync("derivations/*.md").sort();
const subjects = paths.flatMap(subjectsIn);
if (subjects.length === 0) command.error("found no step to work on", { exitCode: 2 });

const unlisted: Fate[] = options.verbose ? ["caught"] : ["caught", "kept", "malformed"];
const mutants: Mutant[] = [];
tuneEngine();
const script = new URL("mutate/worker.mjs", import.meta.url);
const pool = { script, threads: availableParallelism(), seconds: 600, heapMegabytes: 512 };
await runOnWorkers(plantTypos(subjects, options.mutants, { seed }), pool, (planted, answer) => {
  const mutant =
    "value" in answer ? (answer.value as Mutant) : withFate(planted, { fate: "unchecked", detail: answer.failure });
  mutants.push(mutant);
  const { fate, place, before, after, detail = "" } = mutant;
  if (!unlisted.includes(fate)) console.log(`${fate} ${place}: ${detail}\n  ${difference(before, after)}`);
});
const score = scoreOf(mutants);
if (mutants.length > 0) console.log(`\n${mutantTable(mutants)}\n\nmutation score: ${(100 * score).toFixed(2)}%\n`);

const identities: Identity[] = [];
for (const identity of checkIdentities(subjects, options.identities, { seed })) {
  identities.push(identity);
  const { verdict, origin, latex, reason = "" } = identity;
  if (!passes(identity)) console.log(`${verdict} identity, ${origin}: ${reason}\n  ${latex}`);
}
console.log(`true identities: ${identityTally(identities)}`);

const claims: Judged[] = [];
for (const one of judgeClaims(options.claims, seed)) {
  claims.push(one);
  if (one.isWrong) console.log(described(one));
}
if (claims.length > 0) console.log(`\n${claimTable(claims)}`);

const lied =
  claims.some(({ isWrong }) => isWrong) || mutants.some(({ fate }) => fate === "changed") || identities.some(fails);
process.exitCode = lied || score < TARGET ? 1 : 0;
