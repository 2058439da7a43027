import { fails, type Outcome } from "../check/outcome.js";
import { type Document, type Span, UnreadableFile } from "../document/document.js";
import { jobFor, type Keyed, outcomeIn } from "../jobs/index.js";
import type { Step } from "../parse/step.js";
import { hasRefutedDisplay, statementIn } from "../report/mode.js";
import { type Finding, type Mode, type Review, review, taskOf } from "../report/review.js";
import type { Plot } from "../report/sheet/plot.js";
import { abridged, type Place, withFormulas } from "./abridge.js";
import { meet, type Range } from "./change.js";
import { Lane, type Thread } from "./lane.js";

export interface Note {
  readonly document: Document;
  readonly mode: Mode;
  /** The file to report on: the document's own, or one that it includes. */
  readonly path: string;
  /** Taken for a derivation, though it may be a note with a hint. */
  readonly doubtful?: boolean;
  /** Applies the levels and the baseline of the project. */
  readonly withSettings?: (review: Review) => Review;
}

export interface Snapshot {
  /** Only what is known so far, and only of the note's file. */
  readonly review: Review;
  readonly pending: readonly Step[];
  /** A first answer covers only this much, and was read without the far parts of the note. */
  readonly only?: Range;
}

/** How long a cancelled job may go on. A reading is slow to start again, and holds up nothing urgent. */
const GRACE_MS = { reading: 2000, deciding: 250 };
const SNAPSHOT_EVERY_MS = 400;
const MAX_REMEMBERED = 20_000;

const wording = ({ lhs, relation, rhs }: Step): string => `${lhs.text}\0${relation}\0${rhs.text}`;

export class LiveChecker {
  private readonly reading: Lane;
  private readonly deciding: Lane;
  /** By the key of the job, the least recently used first. */
  private readonly outcomes = new Map<string, Outcome>();
  /** By wording, which outlives a change of context: steps that failed go first, and those that were cut off last. */
  private readonly history = new Map<string, "failed" | "slow">();
  private readonly readings = new WeakMap<Note, Keyed>();

  constructor(
    newThread: (role: "reading" | "deciding") => Thread,
    private readonly seed: number,
  ) {
    this.reading = new Lane(newThread("reading"), GRACE_MS.reading);
    this.deciding = new Lane(newThread("deciding"), GRACE_MS.deciding);
  }

  /** Ends early if the signal aborts. Otherwise the last snapshot is whole. Throws `UnreadableFile`. */
  async *check(note: Note, signal: AbortSignal, edit?: Range): AsyncGenerator<Snapshot> {
    let held: Snapshot | undefined;
    for await (const snapshot of this.checkInMode(note, signal, edit)) {
      if (note.doubtful && hasRefutedDisplay(snapshot.review)) held = snapshot;
      else yield snapshot;
    }
    if (!held) return;
    // As on the command line, the file is a note after all if its text accounts for the step that fails.
    let asNote: Snapshot | undefined;
    for await (const snapshot of this.checkInMode({ ...note, mode: "audit" }, signal)) asNote = snapshot;
    if (!signal.aborted) yield asNote && statementIn(held.review, asNote.review) ? asNote : held;
  }

  private async *checkInMode(note: Note, signal: AbortSignal, edit?: Range): AsyncGenerator<Snapshot> {
    const place = edit && withFormulas(note.document, { start: edit.start, end: edit.end, path: note.path });
    // In a derivation file any earlier display may define a symbol, and no verdict allows for a missing one.
    const part = place && note.mode === "audit" && !this.readings.has(note) && abridged(note.document, place);
    if (part) {
      const keyed = await this.read({ ...note, document: part }, this.deciding, signal).catch(() => undefined);
      if (keyed) yield* this.decide({ ...note, document: part }, keyed, signal, place, place);
    }
    const keyed = this.readings.get(note) ?? (await this.read(note, this.reading, signal));
    if (!keyed) return;
    this.readings.set(note, keyed);
    yield* this.decide(note, keyed, signal, place);
  }

  /** Both sides of a failed step, if they can be drawn. */
  async plot({ step, outcome }: Finding, signal: AbortSignal): Promise<Plot | undefined> {
    const task = taskOf(step);
    if (!task || !("lhs" in task) || !outcome.counterexample) return undefined;
    const answer = await this.deciding.run({ kind: "plot", task, outcome }, signal);
    return (answer && "value" in answer && (answer.value as Plot | null)) || undefined;
  }

  private async read({ document, mode, path }: Note, lane: Lane, signal: AbortSignal): Promise<Keyed | undefined> {
    const answer = await lane.run({ kind: "read", document, mode, seed: this.seed }, signal);
    if (answer && "failure" in answer) throw new UnreadableFile(`${path}: ${answer.failure}`);
    return answer?.value as Keyed | undefined;
  }

  private async *decide(
    note: Note,
    { reading, keys }: Keyed,
    signal: AbortSignal,
    edit: Place | undefined,
    only?: Range,
  ): AsyncGenerator<Snapshot> {
    const derivation = { ...reading, document: note.document };
    const { steps } = derivation;
    const outcomes = keys.map((key) => (key === undefined ? undefined : this.recall(key)));
    const extent = ({ span, lhs }: Step): Span =>
      lhs.path === span.path && lhs.start < span.start ? { ...span, start: lhs.start } : span;
    const isWanted = (span: Span): boolean => span.path === note.path && (!only || meet(span, only));
    const distance = ({ span }: Step): number =>
      Math.max(span.start - (edit?.end ?? 0), (edit?.start ?? 0) - span.end, 0);
    const urgency = (step: Step): number =>
      edit && distance(step) === 0 ? 0 : { failed: 1, new: 2, slow: 3 }[this.history.get(wording(step)) ?? "new"];
    const queue = steps
      .map((step, i) => ({ step, i, urgency: urgency(step), distance: distance(step) }))
      .filter(({ step, i }) => keys[i] && !outcomes[i] && (step.work.kind === "obligation" || isWanted(extent(step))))
      .sort((a, b) => a.urgency - b.urgency || a.distance - b.distance);

    const snapshot = (done: number): Snapshot => {
      const pending = queue.slice(done).map(({ step }) => step);
      const waiting = new Set(pending);
      const whole = review(derivation, outcomes, note.mode);
      const { findings, notices, ...rest } = note.withSettings?.(whole) ?? whole;
      const known = {
        findings: findings.filter(({ step }) => isWanted(extent(step)) && !waiting.has(step)),
        notices: notices.filter(({ span }) => isWanted(span)),
      };
      return { review: { ...rest, ...known }, pending, ...(only && { only }) };
    };

    let shownAt = Number.NEGATIVE_INFINITY;
    for (const [done, { step, i, urgency }] of queue.entries()) {
      if (signal.aborted) return;
      if (performance.now() - shownAt > SNAPSHOT_EVERY_MS || (urgency > 0 && queue[done - 1]?.urgency === 0)) {
        yield snapshot(done);
        shownAt = performance.now();
      }
      outcomes[i] = this.recall(keys[i]!);
      if (outcomes[i]) continue;
      const answer = await this.deciding.run(jobFor(step, derivation, note.mode, this.seed)!, signal);
      outcomes[i] = answer && outcomeIn(answer);
      this.remember(step, keys[i]!, outcomes[i], !answer || "failure" in answer);
      if (outcomes[i] && fails(outcomes[i])) shownAt = Number.NEGATIVE_INFINITY;
    }
    if (!signal.aborted) yield snapshot(queue.length);
  }

  private recall(key: string): Outcome | undefined {
    const outcome = this.outcomes.get(key);
    if (outcome && this.outcomes.delete(key)) this.outcomes.set(key, outcome);
    return outcome;
  }

  /** A step that ran out of time is remembered too, or every edit would wait for it again. */
  private remember(step: Step, key: string, outcome: Outcome | undefined, wasCutOff: boolean): void {
    if (outcome) this.outcomes.set(key, outcome);
    if (wasCutOff) this.history.set(wording(step), "slow");
    else if (outcome && fails(outcome)) this.history.set(wording(step), "failed");
    else this.history.delete(wording(step));
    for (const map of [this.outcomes, this.history]) {
      if (map.size > MAX_REMEMBERED) map.delete(map.keys().next().value!);
    }
  }
}
