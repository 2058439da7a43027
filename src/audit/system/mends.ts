// Searches one side of an equation for the edits that make a test pass.
import { DECIMAL, hasSubterm, isSymbol, multiply, number, OPAQUE, subterms, type Term } from "../skeleton/term.js";
import { applied, type Edit, type Site, sitesIn, type Word } from "./edit.js";
import { coefficientEdit, editsAt, editsWith, monomialEdit, numeralEdit, takesFactor } from "./edits.js";
import type { Side } from "./equation.js";
import { unknownOf } from "./facts.js";

export interface Test {
  passes(side: Term): boolean;
  /** Left side minus right side in one instance. */
  residual(side: Term): number;
  /** Whether the search has used up its work. */
  isSpent(): boolean;
}

const MAX_WORDS = 10;
const MAX_DENOMINATOR = 12;

/** The names in some sides, as their author spells them. */
export function wordsIn(sides: readonly Side[]): Word[] {
  const words = new Map<string, Word>();
  for (const { term: whole, formula } of sides) {
    for (const term of subterms(whole)) {
      const isWord =
        term.op === "name" && term.from >= 0 && term.size < 7 && (isSymbol(term) || !(term.traits & OPAQUE));
      if (isWord && !words.has(term.key))
        words.set(term.key, { term, text: formula.excerpt.text.slice(term.from, term.to) });
    }
  }
  return [...words.values()].slice(0, MAX_WORDS);
}

/** The number that makes the residual 0, if the residual is linear in it. */
function root(residual: (x: number) => number): number {
  const [one, two] = [residual(1), residual(2)];
  return 1 + one / (one - two);
}

function asFraction(x: number): [top: number, bottom: number] | undefined {
  for (let bottom = 1; bottom <= MAX_DENOMINATOR; bottom++) {
    const top = Math.round(x * bottom);
    if (Math.abs(x * bottom - top) < 1e-7 * bottom) return [top, bottom];
  }
  return undefined;
}

/** A numeral that is wrong by any amount, or a term that is wrong by any simple factor. */
function solvedEdits(whole: Term, site: Site, test: Test): Edit[] {
  const { node, parent, inIndex } = site;
  const rootIn = (replacement: (x: number) => Term): number =>
    root((x) => test.residual(applied(whole, { node, replacement: replacement(x) })));
  if (node.op === "number" && !inIndex) {
    const value = rootIn(number);
    const decimals = node.name.split(".")[1]?.length ?? 0;
    const isAlone = !parent || (parent === whole && parent.op === "negate");
    if (node.traits & DECIMAL && isAlone && Number.isFinite(value))
      return [numeralEdit("value", node, value, value.toFixed(decimals))];
    const [top, bottom] = asFraction(value) ?? [0, 0];
    if (bottom === 0 || (!isAlone && (top <= 0 || bottom > 1 || Math.abs(String(top).length - node.name.length) > 1)))
      return [];
    return [numeralEdit("value", node, top / bottom, bottom === 1 ? String(top) : `\\frac{${top}}{${bottom}}`)];
  }
  if (!takesFactor(site)) return [];
  const [top, bottom] = asFraction(rootIn((x) => multiply([number(x), node]))) ?? [0, 1];
  return top !== 0 && Math.abs(top) <= MAX_DENOMINATOR && Math.abs(top) !== bottom
    ? [coefficientEdit(node, top, bottom)]
    : [];
}

/** A side that is off by a factor such as 2x, as after a slip in the chain rule. */
function monomialEdits(whole: Term, words: readonly Word[], test: Test): Edit[] {
  const node = whole.op === "negate" ? whole.parts[0]! : whole;
  if (node.op === "number" || node.op === "add") return [];
  return words
    .filter(({ term }) => isSymbol(term) && !(term.traits & OPAQUE))
    .flatMap((word) =>
      [1, 2, -1].flatMap((exponent) => {
        const scaled = (x: number): Term => applied(whole, monomialEdit(node, word, exponent, x, 1));
        const [top, bottom] = (!test.isSpent() && asFraction(root((x) => test.residual(scaled(x))))) || [0, 1];
        const isNew =
          exponent === 2 ? top === 1 && bottom === 1 : top !== 0 && Math.abs(top * bottom) <= 4 && top * bottom !== 1;
        return isNew ? [monomialEdit(node, word, exponent, top, bottom)] : [];
      }),
    );
}

/** If some unknowns stand on one side only, an edit can help only by taking one out or putting one in. */
export function mendsOf(whole: Term, words: readonly Word[], test: Test, loose: readonly string[]): Edit[] {
  if (test.isSpent()) return [];
  const sites = sitesIn(whole);
  const passing = (edits: readonly Edit[]): Edit[] =>
    edits.filter((edit) => !test.isSpent() && test.passes(applied(whole, edit)));
  if (loose.length > 0) {
    const isLoose = (term: Term): boolean => term.op === "name" && loose.includes(unknownOf(term));
    const needed = words.filter(({ term }) => isLoose(term));
    const balances = ({ node, replacement }: Edit): boolean =>
      hasSubterm(node, isLoose) !== hasSubterm(replacement, isLoose) || (isLoose(node) && isLoose(replacement));
    return passing(
      sites
        .flatMap((site) => [
          ...(hasSubterm(site.node, isLoose) ? editsAt(site) : []),
          ...editsWith(site, isLoose(site.node) || site.inIndex ? words : needed),
        ])
        .filter((edit) => balances(edit) || edit.kind === "index")
        .concat(monomialEdits(whole, needed, test)),
    );
  }
  const common = passing(sites.flatMap((site) => editsAt(site)));
  const solved =
    common.length > 0 ? [] : passing(sites.flatMap((site) => (test.isSpent() ? [] : solvedEdits(whole, site, test))));
  if (common.length + solved.length > 0 || test.isSpent()) return [...common, ...solved];
  const named = passing(sites.flatMap((site) => editsWith(site, words)));
  return named.length > 0 ? named : passing(monomialEdits(whole, words, test));
}
