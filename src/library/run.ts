// In: a text, with options and a budget.
// Out: its review, from which the functions that `src/index.ts` exports make their results.
// It runs on the caller's thread, with no cache, so that whatever the caller registered takes part.
import { decideInferred, readNotes } from "../audit/index.js";
import { DEFAULT_SEED, type Outcome } from "../check/outcome.js";
import type { Document } from "../document/document.js";
import { readDocument } from "../document/read.js";
import { readDerivation } from "../parse/derivation.js";
import type { Derivation, Step } from "../parse/step.js";
import { decideTask } from "../repair/decide.js";
import { type Mode, type Review, review, taskOf, wantsFixes } from "../report/review.js";
import { type Limits, Meter } from "./budget.js";

export interface TextOptions extends Limits {
  /** The name in the report. Its extension picks the format, which is otherwise guessed from the text. */
  readonly path?: string;
  /** LaTeX that defines the macros that the text uses. */
  readonly macros?: string;
  readonly seed?: number;
}

export const UNNAMED = "<text>";

export const sizeOf = (text: string, { macros = "" }: TextOptions): number => text.length + macros.length;

export function documentOf(text: string, { path = UNNAMED, macros }: TextOptions): Document {
  return readDocument(path, text, { macros: macros === undefined ? [] : [{ path: "<macros>", text: macros }] });
}

export function decide(
  step: Step,
  derivation: Derivation,
  mode: Mode,
  seed: number = DEFAULT_SEED,
): Outcome | undefined {
  const task = taskOf(step);
  if (!task) return undefined;
  return mode === "check"
    ? decideTask(task, { seed, repair: wantsFixes(step, derivation) })
    : decideInferred(task, { seed });
}

export function reviewOf(
  document: Document,
  mode: Mode,
  seed?: number,
  meter: Meter = new Meter(Infinity, {}),
): Review {
  const derivation = meter.read(document.path, () =>
    mode === "check" ? readDerivation(document) : readNotes(document),
  );
  const outcomes = derivation.steps.map(
    (step): Outcome | undefined =>
      taskOf(step) &&
      (meter.run(() => decide(step, derivation, mode, seed)) ?? { verdict: "unchecked", reason: meter.overrun }),
  );
  return review(derivation, outcomes, mode);
}

/** Reads and checks a text within the limits of the options. */
export function reviewWithin(text: string, mode: Mode, options: TextOptions): { review: Review; overrun?: string } {
  const meter = new Meter(sizeOf(text, options), options);
  const document = meter.read(options.path ?? UNNAMED, () => documentOf(text, options));
  return { review: reviewOf(document, mode, options.seed, meter), overrun: meter.overrun };
}
