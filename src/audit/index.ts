// Notes that were not written for stepcheck: infer their directives, check as usual, and weigh each failure.
import type { Document } from "../document/document.js";
import { withoutIgnores } from "../parse/directives/ignore.js";
import type { Derivation } from "../parse/step.js";
import { NoteReader } from "./read/notes.js";

export { annotate } from "./annotate.js";
export { decideInferred } from "./judge/decide.js";

/** An `ignore` may stand in mid-sentence, and must not change how the sentence is read. */
export const readNotes = (document: Document): Derivation => ({
  ...new NoteReader(withoutIgnores(document)).read(),
  document,
});
