// Which of the author's macros the reader must expand in running text. The rest are words, and stay as written:
// that keeps the inner workings of a class, which only TeX could follow, out of the way.
import type { MacroMeaning } from "../document.js";
import { DEFINER_PATTERN } from "../tex/definitions.js";
import type { Macros } from "../tex/macros.js";
import type { Budget } from "../tex/source.js";
import { CODE_ENVIRONMENTS, DISPLAY_ENVIRONMENTS } from "./environments.js";

const MATHS = `(?:${DISPLAY_ENVIRONMENTS}|math)`;
const IN_TEXT = new RegExp(
  [
    String.raw`(?<!\\)\$|(?<!\\)\\[[(]|\\begin ?\{(?:${MATHS}|${CODE_ENVIRONMENTS})\}|\\(?:csname ?)?${MATHS}(?![A-Za-z])`,
    String.raw`\\(?:ensuremath|comment|verbatim|input|include|subfile|(?:sub)?import|usepackage|RequirePackage)(?![A-Za-z])`,
    String.raw`\\(?:part|chapter|(?:sub)*section|paragraph|if(?!f\b)[A-Za-z@]*|else|fi)(?![A-Za-z])`,
    DEFINER_PATTERN,
  ].join("|"),
);
const ENDS_FORMULA = new RegExp(
  String.raw`(?<!\\)\\[\])]|\\end ?\{${MATHS}\}|\\(?:csname ?)?end${MATHS}(?![A-Za-z])|^[^{$]*(?<!\\)\$|(?<!\\)\$[^}$]*$`,
);
const COMMANDS = /\\(?:begin|end) ?\{[^{}]*\}|\\[A-Za-z@]+/g;

const dropsArgument = ({ arity, latex }: MacroMeaning): boolean =>
  Array.from({ length: arity }, (_, i) => `#${i + 1}`).some((parameter) => !latex.includes(parameter));

export class Structure {
  private version = -1;
  private readonly known = new Map<string, boolean>();

  constructor(
    private readonly macros: Macros,
    private readonly budget: Budget,
  ) {}

  /** Whether a call may start a formula, define, include, or hide its argument. */
  mattersInText(name: string): boolean {
    return this.reaches(name, "text", (meaning) => IN_TEXT.test(meaning.latex) || dropsArgument(meaning));
  }

  mayEndFormula(name: string): boolean {
    return this.reaches(name, "formula", ({ latex }) => ENDS_FORMULA.test(latex) && !latex.includes("\\ifmmode"));
  }

  private reaches(name: string, question: string, test: (meaning: MacroMeaning) => boolean): boolean {
    if (this.version !== this.macros.version) this.known.clear();
    this.version = this.macros.version;
    const key = question + name;
    if (!this.known.has(key)) this.known.set(key, this.search(name, test));
    return this.known.get(key)!;
  }

  private search(name: string, test: (meaning: MacroMeaning) => boolean): boolean {
    const names = new Set([name]);
    for (const next of names) {
      const meaning = this.macros.get(next);
      if (!meaning || (meaning.builtin && meaning.latex === next)) continue;
      this.budget.spend(1 + (meaning.latex.length >> 6));
      if (test(meaning)) return true;
      if (!meaning.builtin) for (const used of meaning.latex.match(COMMANDS) ?? []) names.add(used.replace(" {", "{"));
    }
    return false;
  }
}
