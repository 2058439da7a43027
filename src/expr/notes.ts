// Nodes never change, so what is worked out from one is kept on it. In a WeakMap, the notes would outlive their nodes
// and burden the collector; in a private field, they are also out of sight of copies, comparisons and messages.
import type { Expr } from "./expr.js";

export class Notes {
  free: ReadonlySet<string> | undefined = undefined;
  text: string | undefined = undefined;
  size: number | undefined = undefined;
  nesting: number | undefined = undefined;
  elementary: boolean | undefined = undefined;
}

class Existing {
  constructor(node: Expr) {
    // biome-ignore lint/correctness/noConstructorReturn: this is how a subclass adds its field to an existing object.
    return node;
  }
}

class Annotated extends Existing {
  readonly #notes = new Notes();

  static notesOn(node: Expr): Notes {
    return #notes in node ? node.#notes : new Annotated(node).#notes;
  }
}

export const notesOn: (node: Expr) => Notes = Annotated.notesOn;
