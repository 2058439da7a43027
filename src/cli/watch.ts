import { basename, extname, resolve } from "node:path";
import { watch as watchFiles } from "chokidar";
import { EXTENSIONS } from "../document/formats.js";
import { loadConfig } from "./config.js";
import { complain, inputFault, tell, UserError } from "./errors.js";
import { STDIN } from "./files.js";
import { type InputOptions, type Inputs, macroPaths, pathsOf, readInputs, sourcesOf } from "./inputs.js";

/** An editor's save is often several events. */
const SETTLE_MS = 80;
const CLEAR_SCREEN = "\u001b[2J\u001b[H";

/** Runs now, and again after each change to an input or to a file that one reads, until Ctrl-C. */
export async function watch(
  given: readonly string[],
  options: InputOptions & { readonly output?: string },
  run: (inputs: Inputs) => Promise<unknown>,
): Promise<never> {
  const config = loadConfig(options.config);
  // A pattern is watched from the folder before its first wildcard.
  const roots = pathsOf(given, config).map((path) => path.replace(/[^/]*[*?{].*/, "") || ".");
  const paths = [...roots, ...macroPaths(options, config), ...(config ? [config.path] : [])];
  if (paths.includes(STDIN)) throw new UserError("--watch needs files; standard input cannot be read twice");
  const known = new Set(paths.map((path) => resolve(path)));
  const matters = (path: string): boolean =>
    known.has(resolve(path)) ||
    (EXTENSIONS.includes(extname(path).slice(1)) && resolve(path) !== resolve(options.output ?? "."));
  const ignored = (path: string): boolean =>
    !known.has(resolve(path)) && /^(?:\.\w|node_modules$)/.test(basename(path));

  const watcher = watchFiles(paths, { ignoreInitial: true, ignored });
  watcher.on("error", (error) => complain(`cannot watch: ${(error as Error).message}`));
  await new Promise<void>((ready) => watcher.once("ready", ready));
  for (;;) {
    // Listening starts before the run, so that a save during it is not lost.
    const changed = new Promise<void>((wake) => {
      watcher.removeAllListeners("all").on("all", (_event, path) => matters(path) && wake());
    });
    if (process.stdout.isTTY) process.stdout.write(CLEAR_SCREEN);
    try {
      const inputs = readInputs(given, options);
      for (const path of sourcesOf(inputs).filter((path) => !known.has(resolve(path)))) {
        known.add(resolve(path));
        watcher.add(path);
      }
      await run(inputs);
    } catch (error) {
      complain(inputFault(error));
    }
    tell("watching for changes; Ctrl-C stops");
    await changed;
    await new Promise((settled) => setTimeout(settled, SETTLE_MS));
  }
}
