// Documents in, reviews out: the part that every command shares.
import type { Document } from "../document/document.js";
import { jobFor, outcomeIn, readerFor } from "../jobs/index.js";
import type { Derivation, Step, Task } from "../parse/step.js";
import { withLevels } from "../report/levels.js";
import { type Mode, type Outcomes, type Review, review, taskOf } from "../report/review.js";
import { levelsOf, loadConfig } from "./config.js";
import { withinSeconds } from "./deadline.js";
import { complain, isInputFault, UserError } from "./errors.js";
import type { InputOptions, Inputs } from "./inputs.js";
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

export const secondsForAFile = ({ timeout }: ScheduleOptions): number => Math.max(timeout, MIN_SECONDS_FOR_A_FILE);

/** Runs work on the main thread under the wall-clock backstop. */
export function guarded<T>(path: string, options: ScheduleOptions, work: () => T): T {
  const seconds = secondsForAFile(options);
  const result = withinSeconds(seconds, work);
  if (!result) throw new UserError(`${path}: over the time limit of ${seconds} s; --timeout raises it`);
  return result.value;
}

export async function readAs(document: Document, mode: Mode, options: RunOptions): Promise<Reading> {
  const read = await readerFor(mode);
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
    derivation.steps.filter(wanted).flatMap((step) => jobFor(step, derivation, mode, options.seed) ?? []),
  );
  const answers = (await runJobs(jobs, options)).values();
  const levelOf = levelsOf(loadConfig(options.config));
  return readings.map(({ derivation, mode }) => {
    const outcomes = derivation.steps.map((step) => taskFor(step) && outcomeIn(answers.next().value!));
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
