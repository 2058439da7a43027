// Writes a note back with the directives that were inferred from it, as the start of a derivation file.
import type { Document, Excerpt } from "../document/document.js";
import { type Insertion, withDirectives } from "../document/insert.js";
import type { Origin, Step } from "../parse/step.js";
import { NoteReader } from "./read/notes.js";
import type { Formula } from "./text/glue.js";

/** Stands for whatever a `given` display or a new section has done to the context. */
const UNKNOWN = "";

/** Gives each display the directives that `check` lacks at that point. */
class Annotator {
  readonly insertions: Insertion[] = [];
  private stated: string[] = [];
  private reached = 0;

  constructor(private readonly headings: readonly number[]) {}

  add(before: Excerpt, steps: readonly Step[], written: readonly Origin[]): void {
    const at = before.start;
    const claims = steps.filter(({ work }) => work.kind === "claim");
    if (this.stated.length > 0 && this.headings.some((heading) => heading > this.reached && heading < at))
      this.stated = [UNKNOWN];
    this.reached = at;
    const lines = claims.length > 0 ? this.missing(claims, written) : [];
    if (steps.length > 0 && steps.every(({ work }) => work.kind === "given")) {
      lines.push("given");
      this.stated.push(UNKNOWN);
    }
    if (lines.length > 0) this.insertions.push({ before, lines });
  }

  /** Whatever is in force and is not wanted, such as a letter's earlier meaning, is forgotten first. */
  private missing(claims: readonly Step[], written: readonly Origin[]): string[] {
    const wanted = [
      ...new Set(claims.flatMap(({ origins }) => origins.filter(({ inferred }) => inferred).map(({ text }) => text))),
    ];
    const isClean = this.stated.every((text) => wanted.includes(text));
    const lines = isClean
      ? wanted.filter((text) => !this.stated.includes(text))
      : ["forget all", ...written.map(({ text }) => text), ...wanted];
    this.stated = wanted;
    return lines;
  }
}

/** The text of the note, unchanged but for comments that hold directives. */
export function annotate(document: Document): string {
  const annotator = new Annotator(
    document.blocks.flatMap((block) => (block.kind === "heading" ? [block.excerpt.start] : [])),
  );
  const displays: [display: Excerpt, steps: readonly Step[], written: Origin[]][] = [];
  const reader: NoteReader = new NoteReader(document, ({ display, excerpt }: Formula, steps) => {
    if (!display || excerpt.path !== document.path) return;
    const written = reader.memory.beliefs
      .map(({ origin }) => origin)
      .filter(({ inferred, text }) => !inferred && !text.startsWith("given "));
    displays.push([excerpt, steps, written]);
  });
  reader.read();
  for (const display of displays.sort(([a], [b]) => a.start - b.start)) annotator.add(...display);
  return withDirectives(document, annotator.insertions);
}
