/** Lines and columns count from 1, in the file itself; `endColumn` is one past the last character. */
export interface Span {
  readonly path: string;
  /** Offsets into the decoded text of the file. */
  readonly start: number;
  readonly end: number;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly cell?: number;
}

/** A piece of a file that knows where each of its characters came from. */
export interface Excerpt {
  readonly path: string;
  readonly text: string;
  readonly start: number;
  /** The file offset of each character and of the end, where `text` is no plain slice (a notebook's strings). */
  readonly offsets?: readonly number[];
  readonly cell?: number;
  /** How the file spells `text`, if not as LaTeX: with Markdown's backslash escapes, or in Typst. */
  readonly syntax?: "escaped" | "typst";
}

export interface MacroMeaning {
  readonly arity: number;
  readonly latex: string;
  /** The default of a first argument that stands in square brackets. */
  readonly optional?: string;
  /** How the arguments are written, where the fields above cannot say: see `tex/arguments.ts`. */
  readonly signature?: string;
  /** `latex` is one command, in the meaning that LaTeX gives it. A macro that is its own name is undefined. */
  readonly builtin?: boolean;
  /** Why it cannot be expanded; the words follow its name. */
  readonly problem?: string;
}

export type Block =
  // Opens a scope, and closes every open scope of the same or a deeper level.
  | { readonly kind: "heading"; readonly level: number; readonly excerpt: Excerpt }
  | { readonly kind: "prose"; readonly excerpt: Excerpt }
  // The excerpt is what stands between the delimiters; `environment` is `align` and the like, if that was the delimiter.
  | { readonly kind: "math"; readonly display: boolean; readonly environment?: string; readonly excerpt: Excerpt }
  // One line. An inferred directive's text is not in the file; its `start` is that of the words it came from.
  | { readonly kind: "directive"; readonly inferred?: boolean; readonly excerpt: Excerpt }
  // Holds until the next of the same name, which is also how the end of a group is told.
  | ({ readonly kind: "macro"; readonly name: string } & MacroMeaning);

export type Macro = Extract<Block, { kind: "macro" }>;

/** A place that a finding rests on. */
export interface Related {
  readonly span: Span;
  /** A few words, such as "defined here". */
  readonly label: string;
}

/** LaTeX to put in place of a span. */
export interface NoticeFix {
  readonly span: Span;
  readonly text: string;
  /** How the edited formula was verified. A fix with none is a suggestion, which `fix --write` never applies. */
  readonly verdict?: "proved" | "tested";
}

/** A fault that is not a step. */
export interface Notice {
  readonly span: Span;
  /** A name from `rules/catalog/`. */
  readonly rule: string;
  readonly message: string;
  /** Alternatives, the likeliest first. With more than one, the choice is the user's. */
  readonly fixes?: readonly NoticeFix[];
  readonly related?: readonly Related[];
}

export interface Document {
  readonly path: string;
  readonly format: "markdown" | "latex" | "notebook" | "rst" | "typst";
  /** The decoded text of the file and of every file that it includes, by path. */
  readonly sources: ReadonlyMap<string, string>;
  readonly blocks: readonly Block[];
  readonly notices: readonly Notice[];
  /** How many formulas have no block, by the reason, such as "in pictures". */
  readonly passedOver?: ReadonlyMap<string, number>;
}

/** Thrown for a file that cannot be read at all. The message names the place and the cause. */
export class UnreadableFile extends Error {}
