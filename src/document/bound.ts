// Macros multiply: a few lines can stand for millions of tokens. Each formula has its own limit, and this is the limit
// on all of them together, applied before any later stage spends memory on them.
import type { Collected } from "./collected.js";
import type { Block, Excerpt, MacroMeaning } from "./document.js";
import { FormulaInput } from "./tex/formula.js";
import { type Arguments, ExpansionLimit, TexError, type TexToken } from "./tex/input.js";
import { lexText } from "./tex/source.js";

/** Tokens that the macros of a document may add, and more for each character of its formulas. */
const ALLOWANCE = 150_000;
const PER_CHARACTER = 10;

class Trial extends FormulaInput<TexToken> {
  protected placed(_: TexToken, latex: string, args: Arguments<TexToken>): [TexToken[], Arguments<TexToken>] {
    return [lexText(latex), args];
  }
}

function usesMacros(latex: string, macros: ReadonlyMap<string, MacroMeaning>): boolean {
  if (macros.size === 0) return false;
  return (
    latex.match(/\\(?:begin\{[^{}]*\}|[A-Za-z@]+|.)/g)?.some((name) => macros.has(name) || name === "\\csname") ?? false
  );
}

/** Reports each formula whose expansion is over a limit, and removes those that use macros once the whole is. */
export function boundExpansion(into: Collected): Block[] {
  const macros = new Map<string, MacroMeaning>();
  let left = ALLOWANCE;
  const report = (excerpt: Excerpt, message: string): void =>
    into.notice(excerpt, { from: 0, to: excerpt.text.length }, "macro-limit", message);

  return into.blocks.filter((block) => {
    if (block.kind === "macro") macros.set(block.name, block);
    if ((block.kind !== "math" && block.kind !== "directive") || !usesMacros(block.excerpt.text, macros)) return true;
    if (left >= 0) {
      const trial = new Trial(lexText(block.excerpt.text), macros);
      try {
        trial.expandAll();
      } catch (error) {
        if (!(error instanceof TexError)) throw error;
        if (error instanceof ExpansionLimit) {
          report(block.excerpt, `this formula was not read: it is ${error.message}; see whether a macro calls itself`);
          left -= ALLOWANCE / 8;
        }
      }
      left += PER_CHARACTER * block.excerpt.text.length - trial.produced;
      if (left >= 0) return true;
      report(
        block.excerpt,
        "the macros of this file expand to too much text, so from here on no formula that uses one was read",
      );
    }
    into.passOver("over the limit on macros", Number(block.kind === "math"));
    return false;
  });
}
