// Places where another numeral or symbol, or one more factor or term, could stand.
import { rangeOf, spell, type Tokens } from "../../parse/tokens/token.js";
import type { Change, Filler, Slot } from "./edit.js";
import type { Run, Term } from "./sites.js";
import { isOperator } from "./structure.js";
import { isSymbol, nameIn, type Vocabulary } from "./vocabulary.js";

const NUMERAL = /^\d+(\.\d+)?/;
const PAIRED_SYMBOLS = 8;

const priced = (cost: number, all: readonly string[]): Filler[] => all.map((latex) => ({ latex, cost }));

/** One more and one less in the last digit. */
function nextDecimals(numeral: string): string[] {
  const places = /^\d{1,6}\.(\d{1,8})$/.exec(numeral)?.[1]?.length;
  if (!places) return [];
  return [1, -1]
    .map((step) => Number(numeral) + step / 10 ** places)
    .filter((x) => x > 0)
    .map((x) => x.toFixed(places));
}

function numeralSlot(run: Run, factor: Tokens, { symbols }: Vocabulary): Slot[] {
  const numeral = NUMERAL.exec(spell(factor))?.[0];
  const digits = factor.slice(0, numeral?.length);
  if (!numeral || digits.some(({ expanded }) => expanded)) return [];
  const isCoefficient = run.terms.some(({ factors }) => factors.length > 1 && factors[0] === factor);
  const isWholeSide = !run.parent && run.tokens.length === digits.length;
  const near = /^\d{1,9}$/.test(numeral)
    ? [1, -1]
        .map((step) => Number(numeral) + step)
        .filter((n) => n > (isCoefficient ? 1 : 0) || (n === 0 && (run.isLimit || isWholeSide)))
    : nextDecimals(numeral);
  const ends = run.isLimit ? ["\\infty", "-\\infty"] : [];
  const kind = run.isLimit
    ? "limit"
    : run.parent?.text === "^" && run.tokens.length === digits.length
      ? "exponent"
      : "numeral";
  const fillers = [
    ...priced(0, near.map(String)),
    ...priced(0.25, numeral.length === 1 ? [..."23456789"] : []),
    ...priced(0.3, ends),
    ...priced(0.7, symbols),
  ];
  const fill = (latex: string): Change[] =>
    run.replace(rangeOf(digits), latex === "1" && isCoefficient && digits.length === factor.length ? "" : latex);
  return [{ kind, numeral, fillers, fill }];
}

function symbolSlot(run: Run, factor: Tokens, { symbols, variables, context }: Vocabulary): Slot[] {
  const name = factor[0]!.text === "\\infty" ? factor : nameIn(factor, context);
  if (!name || !isSymbol(name, context)) return [];
  const [own, letter] = [run.source(name), spell(name.slice(0, 1))];
  const akin = (other: string): boolean =>
    other.startsWith(`${letter}_`) || other.toLowerCase() === letter.toLowerCase();
  const cost = (other: string): number =>
    variables.has(spell(name)) && !variables.has(other) && !run.isLimit ? 1.3 : akin(other) ? -0.2 : 0;
  const negatives = symbols.map((other) => ({ latex: `(-${other})`, cost: cost(other) + 1.1 }));
  const fillers = symbols.filter((other) => other !== own).map((latex) => ({ latex, cost: cost(latex) }));
  const place = run.terms.find(({ factors }) => factors.includes(factor))?.factors;
  const numerals = priced(
    0.5,
    run.isLimit
      ? ["0", "1", "\\infty", "-\\infty"]
      : place?.length === 1
        ? ["1", "2"]
        : place?.[0] === factor
          ? ["2"]
          : [],
  );
  return [
    {
      kind: run.isLimit ? "limit" : "symbol",
      fillers: [...fillers, ...numerals, ...negatives],
      fill: (latex) => run.replace(rangeOf(name), latex),
    },
  ];
}

function multipliers({ symbols, factors }: Vocabulary): Filler[] {
  const plain = symbols.filter((name) => !name.includes("^"));
  const roots = plain.map((name) => `\\sqrt{${name}}`);
  const few = plain.slice(0, PAIRED_SYMBOLS);
  const pairs = few.flatMap((name, i) =>
    [...few.slice(i + 1), ...roots.slice(0, PAIRED_SYMBOLS)].map((other) => `${name} ${other}`),
  );
  return [
    ...priced(0, ["2", ...symbols]),
    ...priced(0.2, [...roots, ...plain.map((name) => `${name}^2`), ...factors]),
    ...priced(0.4, ["\\pi", "\\sqrt{2}", "\\sqrt{\\pi}", "2\\pi", "\\sqrt{2\\pi}"]),
    ...priced(0.8, [...pairs, ...plain.map((name) => `2${name}`)]),
  ];
}

function factorSlots(run: Run, { factors, tokens }: Term, fillers: readonly Filler[]): Slot[] {
  const first = factors.find((factor) => !isOperator(factor));
  if (!first) return [];
  const numeral = NUMERAL.test(spell(first));
  const times = (latex: string): Change[] => {
    if (spell(tokens) === "1") return run.replace(rangeOf(tokens), latex);
    const clashes = /^\d/.test(latex)
      ? numeral || (first[0]!.text === "\\frac" && /^\d+$/.test(latex) && /^\\frac\{\d/.test(spell(first)))
      : first[0]!.text === "(";
    return numeral && !clashes
      ? run.insert(rangeOf(first).to, ` ${latex}`)
      : run.insert(rangeOf(first).from, clashes ? `${latex} \\cdot ` : `${latex} `);
  };
  const multiplied: Slot = { kind: "factor", fillers, fill: times, ...(!numeral && { numeral: "1" }) };
  if (run.parent?.text === "\\frac" && run.terms.length === 1) return [multiplied];
  if (first[0]!.text === "\\frac") return factors.length > 1 || run.terms.length > 1 ? [] : [multiplied];
  const over = (latex: string): Change[] =>
    factors.length > 3 || factors.some(isOperator) || spell(tokens).length > 30
      ? times(`\\frac{1}{${latex}}`)
      : run.replace(rangeOf(tokens), `\\frac{${run.source(tokens)}}{${latex}}`);
  const present = factors.map((factor) => run.source(factor));
  return [
    multiplied,
    { kind: "factor", fillers: fillers.filter(({ latex }) => !present.includes(latex)), fill: over, numeral: "1" },
  ];
}

/** A factor or a divisor that the whole of a sum lacks. */
function wholeSlots(run: Run, fillers: readonly Filler[]): Slot[] {
  const [range, text] = [rangeOf(run.tokens), run.source(run.tokens)];
  if (run.terms.length < 2 || /\\\\|&/.test(text)) return [];
  const bracketed = /\\frac/.test(text) ? `\\left(${text}\\right)` : `(${text})`;
  const multiplied: Slot = {
    kind: "factor",
    fillers,
    numeral: "1",
    fill: (latex) => run.replace(range, `${latex} \\cdot ${bracketed}`.replace(/^(\d+) \\cdot /, "$1")),
  };
  const divided: Slot = {
    kind: "factor",
    fillers,
    numeral: "1",
    fill: (latex) => run.replace(range, `\\frac{${text}}{${latex}}`),
  };
  return run.parent?.text === "\\frac" ? [multiplied] : [divided, multiplied];
}

/** A term that is missing. */
function termSlots(run: Run, { symbols }: Vocabulary): Slot[] {
  const fillers = [...priced(0, ["1"]), ...priced(0.2, symbols)];
  const end = rangeOf(run.tokens).to;
  return ["+", "-"].map((sign) => ({ kind: "term", fillers, fill: (latex) => run.insert(end, ` ${sign} ${latex}`) }));
}

export function slotsIn(runs: readonly Run[], vocabulary: Vocabulary): Slot[] {
  const fillers = multipliers(vocabulary);
  return runs.flatMap((run) => {
    if (run.isSubscript) return [];
    const replaced = run.terms.flatMap(({ factors }) =>
      factors.flatMap((factor) => [...numeralSlot(run, factor, vocabulary), ...symbolSlot(run, factor, vocabulary)]),
    );
    return [
      ...replaced,
      ...wholeSlots(run, fillers),
      ...run.terms.flatMap((term) => factorSlots(run, term, fillers)),
      ...termSlots(run, vocabulary),
    ];
  });
}
