// In: the command line, the config file, and the files that they name.
// Out: reports, written files and an exit status.
// It also keeps the cache and the worker threads.
import { CommanderError } from "commander";
import { complain, EXIT, inputFault } from "./errors.js";
import { program } from "./program.js";

// `stepcheck check | head` closes the pipe early, which is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

// Exit 1 means a finding, so a bug must not leave with it.
process.on("uncaughtException", (error) => {
  complain("stepcheck itself failed; please report this, with the input");
  for (const line of (error.stack ?? String(error)).split("\n")) complain(line);
  process.exit(EXIT.usage);
});

async function main(): Promise<void> {
  try {
    await program().parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) complain(inputFault(error));
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.ok : EXIT.usage;
  }
}

void main();
