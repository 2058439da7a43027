// What the words around a formula say about its purpose.
import type { Lexicon } from "../words/lexicon.js";
import type { Formula } from "./glue.js";
import { formulasIn, markOf, type Sentence, wordsAround } from "./sentences.js";

/** Each is explained in `words/lexicon.ts`. */
export interface Cues {
  readonly defines: boolean;
  readonly supposes: boolean;
  /** It is supposed, or an equation is being solved nearby. */
  readonly solving: boolean;
  readonly denies: boolean;
  readonly rewrites: boolean;
  readonly concludes: boolean;
  readonly local: boolean;
  readonly varies: boolean;
  readonly approximates: boolean;
  readonly optimises: boolean;
}

/** The words of the sentences before and after, which may announce a formula or take it back. */
export interface Neighbours {
  readonly previous: string;
  readonly following: string;
}

const everywhere = new WeakMap<RegExp, RegExp>();

function matchesOf(pattern: RegExp, text: string): RegExpExecArray[] {
  if (!everywhere.has(pattern)) everywhere.set(pattern, new RegExp(pattern, "giu"));
  return [...text.matchAll(everywhere.get(pattern)!)];
}

/** "If A, then B" supposes A and asserts B. */
const clauseBefore = (before: string, { asserts }: Lexicon): string =>
  before.slice(matchesOf(asserts, before).at(-1)?.index ?? 0).slice(-160);

/** Words before an earlier display speak of that one, unless only "and" or nothing parts the two. */
function sinceLastDisplay(before: string, sentence: Sentence): string {
  const marks = formulasIn(before, sentence).flatMap(({ display }, i) =>
    display ? [before.indexOf(markOf(i)) + 1] : [],
  );
  return before.slice(marks.findLast((at) => /\p{L}{2}/u.test(before.slice(at).replaceAll("and", ""))) ?? 0);
}

const hasFormula = (words: string): boolean => /[\ue000-\ue0ff]/.test(words);
/** "Solving for x, we get" concludes. */
const SOLVES = /solving|setting|equating|resolvendo|resolviendo|risolvendo|résolvant|решая/i;
const LONGEST_LABEL = 30;
const CROSSED_OUT = /^[\s|]*[✗✘❌×]/;

export function cuesOf(formula: Formula, sentence: Sentence, around: Neighbours, words: Lexicon): Cues {
  const { before: whole, after } = wordsAround(formula, sentence);
  const before = sinceLastDisplay(whole, sentence);
  const clause = clauseBefore(before, words);
  const lead = `${clause}${markOf(0)}`;
  const isLast = !hasFormula(after);
  const retracts = isLast && words.denies.test(around.following.split(/[\ue000-\ue0ff]/)[0]!.slice(0, 60));
  const announcement = `${hasFormula(whole) ? "" : around.previous.slice(-160)} ${before}`;
  // A formula alone in a cell or an item is described by the label before it.
  const isLabelled =
    !/\p{L}/u.test(whole) && !hasFormula(whole + around.previous) && around.previous.length <= LONGEST_LABEL;
  const isConclusion = words.concludes.test(before) || words.asserts.test(before);
  return {
    defines: words.defines.test(lead),
    supposes: words.supposes.test(lead) && !(isConclusion && SOLVES.test(lead)),
    solving:
      words.supposes.test(lead) ||
      /\b(?:solv|equat(?:e|ing)|(?<!on )(?:both sides|each side))/i.test(before) ||
      /^.{0,30}\b(?:solutions?|roots?|solv\w+)\b/.test(after),
    denies:
      words.denies.test(`${before.slice(-120)}${markOf(0)}${after.slice(0, 80)}`) ||
      /[?？]$/.test(after) ||
      /\?\s*$/.test(formula.excerpt.text) ||
      CROSSED_OUT.test(after) ||
      retracts,
    rewrites:
      words.rewrites.test(isLabelled ? around.previous : before.slice(-160)) || words.rewrites.test(after.slice(0, 12)),
    concludes: words.concludes.test(before),
    local: words.local.test(clause.slice(-40)),
    optimises: words.optimises.test(announcement),
    varies: words.varies.test(announcement),
    approximates: words.approximates.test(`${announcement} ${after.slice(0, 80)}`),
  };
}

/** The formulas that qualify an earlier one, as after "where" or "for". They must be read before it. */
export function qualifiersOf({ words, formulas }: Sentence, { qualifies, asserts }: Lexicon): Formula[] {
  const main = formulas.findIndex(({ excerpt }) => excerpt.text.includes("="));
  const start = main < 0 ? words.length : wordsAround(formulas[main]!, { words, formulas }).before.length;
  const followsFormula = ({ index }: RegExpExecArray): boolean =>
    /[\ue000-\ue0ff][^\p{L}\p{N}]*(?:[\p{L}\p{N}]+ ){0,6}$/u.test(words.slice(start, start + index).slice(-120));
  const found = matchesOf(qualifies, words.slice(start)).find(followsFormula);
  if (!found) return [];
  const from = start + found.index + found[0].length;
  const length = words.slice(from).search(asserts);
  return formulas.filter((formula) => {
    const at = wordsAround(formula, { words, formulas }).before.length;
    return at >= from && (length < 0 || at < from + length);
  });
}
