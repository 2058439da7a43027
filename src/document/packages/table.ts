/** A body may be worked out from the text of the arguments, and of the whole formula. It may still use `#1`. */
export type Body = string | ((args: readonly (string | undefined)[], formula: () => string) => string);

/** The signature is in the letters of `tex/arguments.ts`. */
export type Command = readonly [signature: string, body: Body];

/** The commands of one LaTeX package, in terms of plain LaTeX. */
export interface Package {
  /** The names by which `\usepackage` loads it. */
  readonly names: readonly string[];
  /** Each key lists names, with no backslash. A bare body takes as many mandatory arguments as it uses. */
  readonly commands: Readonly<Record<string, string | Command>>;
  /** The commands that mean this even where no preamble says so, as in a chapter alone or on a web page. */
  readonly assumed: "all" | (string & {});
}
