// How one author uses notation that could be read in two ways, learnt from all the formulas of the note.
import { isSign } from "../../parse/display/signs.js";
import { argumentOf, innerTokens, isGroup, isLatin, isScript, spell, type Tokens } from "../../parse/tokens/token.js";

export interface Habits {
  /** Letters that are applied to a lone argument or to several, and so name functions. */
  readonly functions: ReadonlySet<string>;
  /** Runs of letters, such as MSE, that stand alone before an equals sign. */
  readonly words: ReadonlySet<string>;
  /** Letters whose superscript counts iterations, as in `x^{k+1} = \dots`. */
  readonly iterates: ReadonlySet<string>;
  readonly imaginary: string | undefined;
  readonly piVaries: boolean;
  /** A plain `E(...)` is an expectation. */
  readonly expects: boolean;
}

function isLoneArgument(items: Tokens): boolean {
  const bases = items.filter((token) => !isScript(token) && token.text !== "'");
  return items.some(({ text }) => /^(?:[,;|]|\\mid)$/.test(text)) || (bases.length === 1 && !isGroup(bases[0], "("));
}

function collectFunctions(tokens: Tokens, found: Set<string>): void {
  for (const [i, token] of tokens.entries()) {
    const inner = innerTokens(token);
    if (inner.length > 0) collectFunctions(inner, found);
    if (!isGroup(token, "(") || !isLoneArgument(token.items)) continue;
    // A bracket around a lone number is as often a value put into a product.
    if (/^-?[\d.]+$/.test(spell(token.items)) && spell(token.items) !== "0") continue;
    const head = tokens.slice(0, i).findLast((before) => before.text !== "_" && before.text !== "'");
    if (head && !head.items && !isScript(head)) found.add(spell([head]));
  }
}

function leftSide(tokens: Tokens): Tokens {
  const sign = tokens.findIndex(isSign);
  return tokens.slice(0, Math.max(sign, 0)).filter(({ text }) => text !== "&");
}

function imaginaryUnit(all: string): string | undefined {
  const inExponent = (unit: string): RegExp =>
    new RegExp(
      String.raw`(?:e\^|\\exp)[{(]-?(?:\\frac\{)?-?(?:\d|\\pi ?|\\omega ?)*${unit}(?:[ (\\a-z]|\})|(?<![_a-z]\{?)${unit}\^2=-1|${unit}=\\sqrt\{-1\}|${unit}\\(?:hbar|sin|omega)|[+-]${unit}[by](?![a-z_])`,
    );
  return ["i", "j"].find((unit) => inExponent(unit).test(all));
}

export function habitsOf(formulas: readonly Tokens[]): Habits {
  const [functions, words, iterates] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const tokens of formulas) {
    collectFunctions(tokens, functions);
    const left = leftSide(tokens);
    const run = left.filter((token) => !isScript(token) && !isGroup(token, "("));
    const word = spell(run);
    if (run.every((token, i) => isLatin(token) && (i === 0 || !token.space)) && /^[A-Z]\w+[A-Z]$/.test(word))
      words.add(word);
    const step = left.find(({ text }) => text === "^");
    if (step && run.length === 1 && /^[a-z]\+1$/.test(spell(argumentOf(step)))) iterates.add(word);
  }
  const all = formulas.map(spell).join("\n");
  return {
    functions,
    words,
    iterates,
    imaginary: imaginaryUnit(all),
    piVaries: /1-\\pi(?![a-z])/.test(all) && !/2\\pi/.test(all),
    expects: /\\Var|\\Cov|E\[|E\([A-Z]/.test(all),
  };
}
