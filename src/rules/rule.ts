/** An error fails the run. A warning is shown, and fails it only with `--strict`. */
export const LEVELS = ["error", "warning", "off"] as const;
export type Level = (typeof LEVELS)[number];

/** The command whose way of reading a file is used. */
export type Mode = "check" | "audit";

/** A kind of finding. The code that detects it gives its name as the `rule` of a notice. */
export interface Rule {
  /** Also the name of its file. */
  readonly name: string;
  /** One sentence that says what is wrong. */
  readonly summary: string;
  /** What to do about it, in Markdown. */
  readonly help: string;
  /** The level where the config file sets none. */
  readonly level: Level | Readonly<Record<Mode, Level>>;
  /** The one command that reports it, if the other never does. */
  readonly only?: Mode;
  /** `wrong` breaks the rule, and `right` breaks none. The tests run both. */
  readonly example: {
    readonly wrong: string;
    readonly right: string;
    /** Default: `only`, or else `check`. */
    readonly command?: Mode;
    /** Default: `markdown`. */
    readonly language?: "markdown" | "latex";
  };
}

export const exampleCommand = ({ example, only }: Rule): Mode => example.command ?? only ?? "check";
