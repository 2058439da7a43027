// An edit of a skeleton, where one can be made, and what it leaves.
import type { Range } from "../../parse/error.js";
import { OPAQUE, type Term } from "../skeleton/term.js";

export type EditKind =
  | "sign"
  | "exponent"
  | "numeral"
  | "coefficient"
  | "reciprocal"
  | "operator"
  | "function"
  | "index"
  | "symbol"
  | "factor"
  | "term"
  | "value";

export interface Edit {
  readonly kind: EditKind;
  readonly node: Term;
  readonly replacement: Term;
  /** The same in the author's text. `of` gives the text of a part. */
  write(of: (range: Range) => string, source: string): Range & { readonly text: string };
  /** The name that it takes out. */
  readonly removes?: Term;
}

/** A name that an edit may put in, with its text. */
export interface Word {
  readonly term: Term;
  readonly text: string;
}

export interface Site {
  readonly node: Term;
  readonly parent: Term | undefined;
  readonly inIndex: boolean;
}

/** The parts of a side that an edit may touch. */
export function sitesIn(node: Term, parent?: Term, inIndex = false, found: Site[] = []): Site[] {
  if (node.from >= 0) found.push({ node, parent, inIndex });
  if (node.traits & OPAQUE && (node.count > 0 || /^\\text/.test(node.name))) return found;
  const binds = /^(?:sum|product|integral|between|limit|derivative)$/.test(node.op);
  for (const [i, part] of node.parts.entries()) {
    const isIndex =
      (node.op === "name" && i < node.count) || (/^(?:sum|product|integral|between)$/.test(node.op) && i > 1);
    if (!(binds && i === 1)) sitesIn(part, node, inIndex || isIndex, found);
  }
  return found;
}

export function applied(side: Term, { node, replacement }: Pick<Edit, "node" | "replacement">): Term {
  if (side === node) return replacement;
  if (side.size < node.size) return side;
  for (const [i, part] of side.parts.entries()) {
    const changed = applied(part, { node, replacement });
    if (changed !== part) return side.withParts(side.parts.with(i, changed));
  }
  return side;
}

/** Whether an edit at `node` only scales the part, so that the rest of the line may make up for it. */
export function onlyScales(part: Term, node: Term): boolean {
  if (part === node) return true;
  const passes = /^(?:multiply|divide|negate|bracket|sum|integral|average|power)$/.test(part.op);
  return passes && part.parts.some((one) => onlyScales(one, node));
}
