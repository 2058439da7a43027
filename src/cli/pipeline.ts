// Documents in, reviews out: the part that every command shares.
import type { Document, Span } from "../document/document.js";
import { type Answer, type Job, jobFor, type Keyed, outcomeIn, readerFor } from "../jobs/index.js";
import type { Derivation, Step } from "../parse/step.js";
import { withLevels } from "../report/levels.js";
import { type Mode, type Outcomes, type Review, review, taskOf } from "../report/review.js";
import { levelsOf, loadConfig } from "./config.js";
import { withinSeconds } from "./deadline.js";
import { tuneEngine } from "./engine.js";
import { complain, isInputFault, UserError } from "./errors.js";
import type { InputOptions, Inputs } from "./inputs.js";
import { type Memory, memoryOf } from "./remembered.js";
import { hasWorkers, runElsewhere, runJobs, type ScheduleOptions, threadsFor } from "./schedule.js";

export interface RunOptions extends InputOptions, ScheduleOptions {
  readonly seed: number;
}

export interface Reading {
  readonly derivation: Derivation;
  readonly mode: Mode;
}

type ModeOf = (document: Document) => Mode;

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

export async function readAs(
  document: Document,
  mode: Mode,
  options: RunOptions,
  memory: Memory | undefined = memoryOf(document, mode, options),
): Promise<Reading> {
  if (memory?.stored) return { derivation: memory.stored, mode };
  const read = await readerFor(mode);
  const derivation = guarded(document.path, options, () => read(document));
  memory?.keep(derivation);
  return { derivation, mode };
}

/** In characters of notes, which take far longer to read than derivations do. */
const WORTH_READING_ON_WORKERS = 100_000;

const sizeOf = ({ sources }: Document): number => [...sources.values()].reduce((sum, { length }) => sum + length, 0);

/** Says what is wrong with those that cannot be read, and leaves them out. */
async function readAll(
  documents: readonly Document[],
  modeOf: ModeOf,
  options: RunOptions,
  errors: string[],
): Promise<Reading[]> {
  const all = documents.map((document) => {
    const mode = modeOf(document);
    return { job: { kind: "read", document, mode } as const, memory: memoryOf(document, mode, options) };
  });
  const notes = all.filter(({ job, memory }) => job.mode === "audit" && !memory?.stored).map(({ job }) => job);
  const isLong = notes.reduce((sum, { document }) => sum + sizeOf(document), 0) > WORTH_READING_ON_WORKERS;
  const answers = new Map<Job, Answer>();
  if (hasWorkers() || (isLong && notes.length > 1 && threadsFor(options) > 1))
    await runElsewhere(notes, options, (job, answer) => answers.set(job, answer));
  const readings: Reading[] = [];
  for (const { job, memory } of all) {
    const { document, mode } = job;
    const answer = answers.get(job);
    try {
      // What failed on a worker is read again here, where the limits are a file's and the errors have their types.
      const reading = answer && "value" in answer ? { ...(answer.value as Keyed).reading, document } : undefined;
      if (reading) memory?.keep(reading);
      readings.push(reading ? { derivation: reading, mode } : await readAs(document, mode, options, memory));
    } catch (error) {
      // Even a fault of the reader's own costs only this file.
      const { message } = error as Error;
      errors.push(isInputFault(error) ? message : `${document.path}: stepcheck failed while reading it: ${message}`);
      complain(errors.at(-1)!);
    }
  }
  return readings;
}

/** The part of a review that no later verdict can change: what stands before the formula of the first open step. */
function settledPart(whole: Checked, open: Step): Review {
  const { displays, document } = whole.derivation;
  const cut = open.display === undefined ? open.span : displays[open.display]!.span;
  const paths = [...document.sources.keys()];
  const isBefore = ({ span }: { readonly span: Span }): boolean =>
    span.path === cut.path ? span.end < cut.start : paths.indexOf(span.path) < paths.indexOf(cut.path);
  const isDecided = new Set(whole.derivation.steps.filter((step, i) => whole.outcomes[i] || !taskOf(step)));
  const findings = whole.findings.filter(({ step }) => isBefore(step) && isDecided.has(step));
  return { ...whole, findings, notices: whole.notices.filter(isBefore), hidden: whole.hidden.filter(isBefore) };
}

/** In a long run, `early` is given the reviews in order as they grow. */
export async function decide(
  readings: readonly Reading[],
  options: RunOptions,
  wanted: (step: Step) => boolean = () => true,
  early?: (review: Review) => void,
): Promise<Checked[]> {
  const jobs: Job[] = [];
  const places = readings.map(({ derivation, mode }) =>
    derivation.steps.map((step) => {
      const job = wanted(step) ? jobFor(step, derivation, mode, options.seed) : undefined;
      return job && jobs.push(job) - 1;
    }),
  );
  const levelOf = levelsOf(loadConfig(options.config));
  const checked = (index: number, answers: readonly (Answer | undefined)[]): Checked => {
    const { derivation, mode } = readings[index]!;
    const outcomes = places[index]!.map((place) =>
      place === undefined ? undefined : answers[place] && outcomeIn(answers[place]),
    );
    return { ...withLevels(review(derivation, outcomes, mode), levelOf), outcomes };
  };
  let next = 0;
  const meanwhile = (answers: readonly (Answer | undefined)[]): void => {
    for (; next < readings.length; next++) {
      const open =
        readings[next]!.derivation.steps[places[next]!.findIndex((place) => place !== undefined && !answers[place])];
      early?.(open ? settledPart(checked(next, answers), open) : checked(next, answers));
      if (open) return;
    }
  };
  const answers = await runJobs(jobs, options, early && meanwhile);
  return readings.map((_, index) => checked(index, answers));
}

/** In characters. With other flags, V8 refuses the saved bytecode of the packages that load later. */
const WORTH_TUNING = 2000;
const FIRST_BATCH = 150_000;

/** Each batch is about twice the one before, so that findings come early and workers seldom wait for one another. */
function batchesOf(documents: readonly Document[]): Document[][] {
  const batches: Document[][] = [];
  let room = 0;
  for (const document of documents) {
    if (room <= 0) room = FIRST_BATCH * 2 ** (batches.push([]) - 1);
    batches.at(-1)!.push(document);
    room -= sizeOf(document);
  }
  return batches;
}

/** Checks every readable input, and says what is wrong with the others. */
export async function checkInputs(
  inputs: Inputs,
  modeOf: ModeOf,
  options: RunOptions,
  early?: (review: Review) => void,
): Promise<{ reviews: Checked[]; complete: boolean; errors: string[] }> {
  const [documents, errors] = [inputs.documents, [...inputs.errors]];
  for (const error of errors) complain(error);
  if (documents.length > 1 || documents.some((document) => sizeOf(document) > WORTH_TUNING)) tuneEngine();
  const reviews: Checked[] = [];
  let latest: readonly Checked[] = [];
  for (const batch of batchesOf(documents)) {
    for (const one of latest) early?.(one);
    latest = await decide(await readAll(batch, modeOf, options, errors), options, undefined, early);
    for (const one of latest) reviews.push(one);
  }
  return { reviews, complete: errors.length === 0, errors };
}
