// How a file is read by a command that serves both derivations and notes.
import type { Document } from "../document/document.js";
import type { Step } from "../parse/step.js";
import { type Guess, guessMode, hasRefutedDisplay, statementIn } from "../report/mode.js";
import { plural } from "../report/wording.js";
import type { Mode } from "../rules/rule.js";
import { CONFIG_NAME, declaredMode, loadConfig } from "./config.js";
import { tell, UserError } from "./errors.js";
import type { Inputs } from "./inputs.js";
import { type Checked, checkInputs, decide, type RunOptions, readAs } from "./pipeline.js";

export interface EitherModeOptions extends RunOptions {
  readonly as?: Mode;
}

/** `--as` decides, or else the config file, or else the guess. */
export function chooseMode(
  document: Document,
  options: { readonly as?: Mode; readonly config?: string },
  guess: (document: Document) => Guess = guessMode,
): Guess {
  const mode = options.as ?? declaredMode(loadConfig(options.config), document.path);
  return mode ? { mode } : guess(document);
}

const MAX_FILES_NAMED = 3;

/** Says what was guessed: a line for each file, or for each kind if there are many. */
export function announce(choices: readonly (readonly [path: string, choice: Guess])[]): void {
  const guessed = choices.filter(([, { why }]) => why);
  for (const [mode, other] of [
    ["audit", "check"],
    ["check", "audit"],
  ] as const) {
    const files = guessed.filter(([, choice]) => choice.mode === mode);
    if (files.length > MAX_FILES_NAMED)
      tell(`note: ${files.length} files are read as ${mode} reads them; --as or ${CONFIG_NAME} can say otherwise`);
    else
      for (const [path, { why }] of files)
        tell(`note: ${path} ${why}, so it is read as ${mode} reads it; --as ${other} overrules that`);
  }
}

/** Certificates are for derivations, so what the config file calls a note is passed over. */
export function withoutNotes(inputs: Inputs, options: { readonly config?: string }): Inputs {
  const config = loadConfig(options.config);
  const documents = inputs.documents.filter(({ path }) => declaredMode(config, path) !== "audit");
  const count = inputs.documents.length - documents.length;
  if (count > 0 && documents.length === 0)
    throw new UserError(`no derivation found: ${config!.path} lists every input under "notes"`);
  if (count > 0) tell(`note: passed over ${plural(count, "file")} that ${config!.path} lists under "notes"`);
  return { ...inputs, documents };
}

/** A file that was taken for a derivation is a note after all if its text accounts for a step that fails. */
export async function reconsider(
  review: Checked,
  choice: Guess,
  options: RunOptions,
  wanted?: (step: Step) => boolean,
): Promise<[Checked, Guess]> {
  if (!choice.doubtful || !hasRefutedDisplay(review)) return [review, choice];
  const [asNote] = await decide([await readAs(review.derivation.document, "audit", options)], options, wanted);
  const line = statementIn(review, asNote!)?.span.line;
  return line ? [asNote!, { mode: "audit", why: `may define or assume on line ${line}` }] : [review, choice];
}

/** Checks each input as what it is, and says which were guessed. */
export async function checkEither(
  inputs: Inputs,
  options: EitherModeOptions,
  guess?: (document: Document) => Guess,
): Promise<{ reviews: Checked[]; complete: boolean }> {
  const choices = new Map(inputs.documents.map((document) => [document.path, chooseMode(document, options, guess)]));
  const { reviews: first, complete } = await checkInputs(inputs, ({ path }) => choices.get(path)!.mode, options);
  const reviews: Checked[] = [];
  for (const review of first) {
    const { path } = review.derivation.document;
    const [final, choice] = await reconsider(review, choices.get(path)!, options);
    reviews.push(final);
    choices.set(path, choice);
  }
  announce([...choices]);
  return { reviews, complete };
}
