import { Console } from "node:console";
import fs from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createConnection } from "vscode-languageserver/node";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Document } from "../../document/document.js";
import { readDocument } from "../../document/read.js";
import { LiveChecker, type Note } from "../../live/index.js";
import { serve } from "../../lsp/index.js";
import { withLevels } from "../../report/levels.js";
import type { Review } from "../../report/review.js";
import { openBaseline, withKnownFindings } from "../baseline.js";
import { VERSION } from "../build.js";
import { isIgnored, levelsOf, loadConfig, nearestConfig } from "../config.js";
import { tuneEngine } from "../engine.js";
import { EXIT } from "../errors.js";
import { readText, withSlashes, withUnsaved } from "../files.js";
import { identity, macroPaths, readOne } from "../inputs.js";
import { chooseMode, type EitherModeOptions } from "../mode.js";
import { secondsForAFile } from "../pipeline.js";
import { Thread } from "../pool.js";
import { workerOptions } from "../schedule.js";

const EXTENSIONS: Readonly<Record<string, string>> = { latex: ".tex", tex: ".tex", plaintex: ".tex", markdown: ".md" };

/** A buffer that is no file gets a name from its language. */
function pathOf({ uri, languageId }: TextDocument): string {
  try {
    return withSlashes(fileURLToPath(uri));
  } catch {
    return `untitled-${encodeURIComponent(uri).replaceAll(".", "%2E")}${EXTENSIONS[languageId] ?? ""}`;
  }
}

/** Reads a file as the other commands would in its own folder. */
function noteOf(file: TextDocument, given: EitherModeOptions): Note | undefined {
  const own = pathOf(file);
  const options = { ...given, config: given.config ?? nearestConfig(dirname(resolve(own))) };
  const config = loadConfig(options.config);
  const macros = macroPaths(options, config);
  if (isIgnored(config, own) || macros.some((path) => identity(path) === identity(own))) return undefined;
  const document: Document = fs.existsSync(own)
    ? readOne(own, options)
    : readDocument(own, file.getText(), { macros: macros.map(readText) });
  const path = [...document.sources.keys()].find((source) => identity(source) === identity(own)) ?? own;
  const [levelOf, baseline] = [levelsOf(config), openBaseline({}, config)];
  const withSettings = (review: Review): Review => {
    const levelled = withLevels(review, levelOf);
    return baseline ? withKnownFindings(baseline, levelled).review : levelled;
  };
  const { mode, doubtful } = chooseMode(document, options);
  return { document, path, mode, doubtful, withSettings };
}

export async function lsp(options: EitherModeOptions): Promise<number> {
  // Standard output carries the protocol.
  globalThis.console = new Console(process.stderr);
  tuneEngine();
  const seconds = { reading: secondsForAFile(options), deciding: options.timeout };
  const checker = new LiveChecker((role) => new Thread(workerOptions(seconds[role])), options.seed);
  const read = (file: TextDocument, open: readonly TextDocument[]): Note | undefined =>
    withUnsaved(
      open.map((one) => ({ path: pathOf(one), text: one.getText() })),
      () => noteOf(file, options),
    );
  const uriOf = (path: string): string => pathToFileURL(path).href;
  serve(createConnection(process.stdin, process.stdout), { read, uriOf }, checker, VERSION);
  return EXIT.ok;
}
