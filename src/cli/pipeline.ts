// Documents in, reviews out: the part that every command shares.
import type { Outcome } from "../check/outcome.js";
import type { Document } from "../document/document.js";
import { readDerivation } from "../parse/derivation.js";
import type { Derivation, Step, Task } from "../parse/step.js";
import { withLevels } from "../report/levels.js";
import { type Mode, type Outcomes, type Review, review, taskOf, wantsFixes } from "../report/review.js";
import { levelsOf, loadConfig } from "./config.js";
import { withinSeconds } from "./deadline.js";
import { complain, isInputFault, UserError } from "./errors.js";
import type { InputOptions, Inputs } from "./inputs.js";
import type { Job } from "./jobs.js";
import { remembered } from "./remembered.js";
import { runJobs, type ScheduleOptions } from "./schedule.js";

export interface RunOptions extends InputOptions, ScheduleOptions {
  readonly seed: number;
}

export interface Reading {
  readonly derivation: Derivation;
  readonly mode: Mode;
}

export interface Checked extends Review {
  readonly outcomes: Outcomes;
}

/** Reading a whole book takes far longer than any step, and giving up loses all of it. */
const MIN_SECONDS_FOR_A_FILE = 300;

/** Runs work on the main thread under the wall-clock backstop. */
export function guarded<T>(path: string, { timeout }: ScheduleOptions, work: () => T): T {
  const seconds = Math.max(timeout, MIN_SECONDS_FOR_A_FILE);
  const result = withinSeconds(seconds, work);
  if (!result) throw new UserError(`${path}: over the time limit of ${seconds} s; --timeout raises it`);
  return result.value;
}

export async function readAs(document: Document, mode: Mode, options: RunOptions): Promise<Reading> {
  const read = mode === "check" ? readDerivation : (await import("../audit/index.js")).readNotes;
  return {
    derivation: remembered(document, mode, options, () => guarded(document.path, options, () => read(document))),
    mode,
  };
}

export async function decide(
  readings: readonly Reading[],
  options: RunOptions,
  wanted: (step: Step) => boolean = () => true,
): Promise<Checked[]> {
  const taskFor = (step: Step): Task | undefined => (wanted(step) ? taskOf(step) : undefined);
  const jobs = readings.flatMap(({ derivation, mode }) =>
    derivation.steps.flatMap((step): Job[] => {
      const task = taskFor(step);
      return task ? [{ kind: mode, task, seed: options.seed, repair: wantsFixes(step, derivation) }] : [];
    }),
  );
  const answers = (await runJobs(jobs, options)).values();
  const next = (): Outcome => {
    const answer = answers.next().value!;
    return "value" in answer ? (answer.value as Outcome) : { verdict: "unchecked", reason: answer.failure };
  };
  const levelOf = levelsOf(loadConfig(options.config));
  return readings.map(({ derivation, mode }) => {
    const outcomes = derivation.steps.map((step) => taskFor(step) && next());
    return { ...withLevels(review(derivation, outcomes, mode), levelOf), outcomes };
  });
}

/** Checks every readable input, and says what is wrong with the others. */
export async function checkInputs(
  inputs: Inputs,
  modeOf: (document: Document) => Mode,
  options: RunOptions,
): Promise<{ reviews: Checked[]; complete: boolean }> {
  const errors = [...inputs.errors];
  const readings: Reading[] = [];
  for (const document of inputs.documents) {
    await readAs(document, modeOf(document), options).then(
      (reading) => readings.push(reading),
      // Even a fault of the reader's own costs only this file.
      (error: Error) =>
        errors.push(
          isInputFault(error) ? error.message : `${document.path}: stepcheck failed while reading it: ${error.message}`,
        ),
    );
  }
  for (const error of errors) complain(error);
  return { reviews: await decide(readings, options), complete: errors.length === 0 };
}
