import type { Collected } from "./collected.js";
import type { Document, Excerpt } from "./document.js";

export interface Range {
  readonly from: number;
  readonly to: number;
}

/** A file that another asks for. */
export interface Request {
  /** The paths to try, in order. */
  readonly targets: readonly string[];
  /** Whether its absence is a fault. */
  readonly required: boolean;
  /** It gives its definitions and nothing else. */
  readonly macrosOnly?: boolean;
  /** The path starts at the file that names it, and not at the main file. */
  readonly beside?: boolean;
  /** The part of its text that is wanted. */
  readonly part?: (text: string) => Range;
}

/** `mathjax` is text whose only markup is that of formulas and HTML. */
export type Syntax = Exclude<Document["format"], "notebook"> | "mathjax" | "yaml" | "script";

/** What the reader of one format may ask of the reader of the whole document. */
export interface Host {
  readonly into: Collected;
  /** The builder of the project, where it changes what Markdown means. */
  readonly dialect: "myst" | "kramdown" | undefined;
  /** Reads a file in place. `at` is where `source` asks for it. */
  include(request: Request, source: Excerpt, at: Range): void;
  /** Reads a piece of a file that is in another syntax, or is nested in the same one. */
  read(syntax: Syntax, source: Excerpt): void;
}
