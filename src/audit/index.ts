// In: a note that was not written for stepcheck.
// Out: its steps, with the directives that were inferred for each and with what follows from the lines before it.
// `decideInferred` checks such a step as usual, and weighs a failure.
import type { Document } from "../document/document.js";
import { withoutIgnores } from "../parse/directives/ignore.js";
import type { Derivation } from "../parse/step.js";
import { inOrder, NoteReader } from "./read/notes.js";
import { analyse } from "./system/system.js";
import { withVerdicts } from "./verdicts.js";

export { annotate } from "./annotate.js";
export { decideInferred } from "./judge/decide.js";
export { hasWholeSkeleton } from "./skeleton/whole.js";

export function readNotes(document: Document): Derivation {
  // An `ignore` may stand in mid-sentence, and must not change how the sentence is read.
  const reader = new NoteReader(withoutIgnores(document));
  const read = reader.read();
  const derivation = withVerdicts(read, analyse(reader.placing.formulas, reader.speaksOfMatrices));
  return { ...derivation, steps: derivation.steps.toSorted(inOrder(document)), document };
}
