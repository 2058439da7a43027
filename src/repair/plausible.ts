// An edit may make a step true and still be nothing that a person would write. Such an edit is tidied or dropped.
import type { Context } from "../context/context.js";
import { orError, ParseError, type Range } from "../parse/error.js";
import { argumentOf, isBracket, isGroup, rangeOf, spell, splitAtCommas, type Tokens } from "../parse/tokens/token.js";
import { tokenize } from "../parse/tokens/tokenize.js";
import { applyChanges, type Change, type Edit } from "./edits/edit.js";
import { type Run, runsIn, type Term } from "./edits/sites.js";

/** A form that nobody leaves in a formula, with the changes that write it plainly, if there are any. */
interface Oddity {
  readonly kind: string;
  readonly at: Range;
  readonly plainly?: readonly Change[];
}

/** The largest numerator and denominator of a fraction that may be made up as a coefficient. */
const SIMPLE = 4;

const whole = (tokens: Tokens): number | undefined =>
  /^\d{1,15}$/.test(spell(tokens)) ? Number(spell(tokens)) : undefined;

function oddFraction(run: Run, { factors }: Term, factor: Tokens): Oddity[] {
  const [head] = factor;
  if (head!.text !== "\\frac" || head!.expanded) return [];
  const [top, bottom] = [argumentOf(head!), argumentOf(head!, 1)];
  const [p, q] = [whole(top), whole(bottom)];
  const isAlone = run.tokens.length === 1;
  const odd = (kind: string, text?: string): Oddity[] => [
    { kind, at: head!, ...(text !== undefined && { plainly: run.replace(head!, text) }) },
  ];
  if (p === 0) return odd("numerator 0");
  if (q === 1) {
    const isOpen = top.some(({ text }) => text === "+" || text === "-") || (factor.length > 1 && top.length > 1);
    const follows = factors[0] !== factor && /^\d/.test(spell(top));
    if (p === 1 && factors.length > 1 && factor.length === 1) return odd("over 1", "");
    return odd("over 1", (isOpen && !isAlone) || follows ? `(${run.source(top)})` : run.source(top));
  }
  if (p === undefined || q === undefined) return spell(top) === spell(bottom) ? odd("over itself") : [];
  if (isAlone && !run.parent) return [];
  if (p % q === 0 && factors.length > 1 && factors[0] === factor && factor.length === 1)
    return odd("whole coefficient", p === q ? "" : String(p / q));
  return run.parent?.text === "\\frac" && isAlone ? odd("fraction in a fraction") : [];
}

function oddFactor(run: Run, term: Term, factor: Tokens): Oddity[] {
  const [text, at] = [spell(factor), rangeOf(factor)];
  const power = factor.find((token) => token.text === "^");
  const isOperator = /^\\(?:int|sum|prod|big)|^[|[]|^\\left\./.test(factor[0]!.text);
  const args = factor.flatMap((token) => (isGroup(token, "(", "\\{") ? splitAtCommas(token.items).map(spell) : []));
  const limits = factor
    .filter((token) => token.text === "_" || token.text === "^")
    .map((token) => spell(argumentOf(token)));
  const kinds = [
    /^1\^|^\\sqrt\{1\}$|^\\(?:ln|log)\(?1\)?$/.test(text) && "function of 1",
    /^[01]$/.test(text) &&
      term.factors.length > 1 &&
      (term.factors[0] === factor || /\\(?:cdot|times)[01](?!\d)/.test(spell(term.tokens))) &&
      !/[/]|\\(?:text|mathrm|mathbf)/.test(spell(term.tokens)) &&
      "factor 0 or 1",
    /^\\(?:max|min)/.test(text) && args.length === 2 && args[0] === args[1] && "same arguments",
    factor[0]!.text === "\\int" && limits.length === 2 && limits[0] === limits[1] && "empty range",
    text === "\\infty" && run.parent?.text === "\\frac" && "infinity in a fraction",
    factor[0]!.text === "\\lim" &&
      term.factors.filter((other) => spell(other) === text).length > 1 &&
      "same limit twice",
  ];
  return [
    ...oddFraction(run, term, factor),
    ...(power && !isOperator && spell(argumentOf(power)) === "1"
      ? [{ kind: "power 1", at: power, plainly: run.replace(power, "") }]
      : []),
    ...kinds.flatMap((kind) => (kind ? { kind, at } : [])),
  ];
}

function oddTerm({ terms, tokens: all, parent, owner }: Run, { sign, tokens }: Term, i: number): Oddity[] {
  const before = terms[i - 1];
  const inner = tokens.length === 1 && isBracket(tokens[0]) ? tokens[0].items : [];
  const isCount = parent?.text === "\\binom" || (parent?.text === "^" && /^\\(?:sum|prod)$/.test(owner?.text ?? ""));
  const kinds = [
    before &&
      spell(before.tokens) === spell(tokens) &&
      (before.sign?.text === "-") !== (sign?.text === "-") &&
      "cancelling terms",
    sign && /^[-+]$/.test(all[all.indexOf(sign) - 1]?.text ?? "") && "two signs",
    sign?.text === "-" && !before && inner[0]?.text === "-" && inner.length === 2 && "two signs",
    sign?.text === "-" && !before && isCount && "negative count",
  ];
  return kinds.flatMap((kind) => (kind ? { kind, at: rangeOf(tokens) } : []));
}

function tokensOf(latex: string, context: Context): Tokens {
  const tokens = orError(() => tokenize(latex, context));
  return tokens instanceof ParseError ? [] : tokens;
}

function odditiesIn(latex: string, context: Context): Oddity[] {
  return runsIn(latex, tokensOf(latex, context))
    .filter(({ isSubscript }) => !isSubscript)
    .flatMap((run) =>
      run.terms.flatMap((term, i) => [
        ...oddTerm(run, term, i),
        ...term.factors.flatMap((factor) => oddFactor(run, term, factor)),
      ]),
    );
}

/** `changes` to `latex`, or tidier ones with the same value; nothing if they leave a form that was not there and cannot be tidied. */
export function plausibleChanges(
  latex: string,
  changes: readonly Change[],
  context: Context,
): readonly Change[] | undefined {
  const before = odditiesIn(latex, context);
  const added = (text: string): Oddity[] => {
    const count = (all: readonly Oddity[], kind: string): number => all.filter((one) => one.kind === kind).length;
    return odditiesIn(text, context).filter(({ kind }, _, all) => count(all, kind) > count(before, kind));
  };
  const edited = applyChanges(latex, changes);
  const odd = added(edited);
  if (odd.length === 0) return changes;
  const [start, end] = [changes[0]!.from, changes.at(-1)!.to + edited.length - latex.length];
  const [plain] = odd.find(({ at }) => at.from <= end && start <= at.to)?.plainly ?? [];
  if (!plain) return undefined;
  const tidy = applyChanges(edited, [plain]);
  const [from, kept] = [Math.min(start, plain.from), edited.length - Math.max(end, plain.to)];
  return added(tidy).length > 0
    ? undefined
    : [{ from, to: latex.length - kept, text: tidy.slice(from, tidy.length - kept) }];
}

/** Whether two sides are written alike, so that an equation between them says nothing. */
export function isTautology(lhs: string, rhs: string, context: Context): boolean {
  const bare = (latex: string): string => {
    const tokens = tokensOf(latex, context).filter(({ text }) => !/^(?:&|\\\\|\\cdot|\\quad)$/.test(text));
    return spell(tokens.length === 1 && isGroup(tokens[0], "(", "[") ? tokens[0].items : tokens);
  };
  return bare(lhs) !== "" && bare(lhs) === bare(rhs);
}

/** Whether an edit of one side brings in the name that is the whole of the other, and so defines it by itself. */
export function isCircular(other: string, before: string, after: string, context: Context): boolean {
  const name = tokensOf(other, context);
  const isName =
    /^[A-Za-z\\]/.test(name[0]?.text ?? "") &&
    !name[0]!.args &&
    name.slice(1).every(({ text }) => text === "_" || text === "^");
  const has = (latex: string): boolean =>
    runsIn(latex, tokensOf(latex, context)).some(
      ({ terms, isSubscript, isLimit }) =>
        !isSubscript &&
        !isLimit &&
        terms.some(({ factors }) => factors.some((factor) => spell(factor) === spell(name))),
    );
  return isName && !has(before) && has(after) && !/\\(?:int|sum|prod|lim|partial)|\\frac\{d/.test(after);
}

/** Turning a side negative, or adding a term to it, makes almost any inequality true. */
export const forcesInequality = ({ kind, changes }: Edit): boolean =>
  kind === "term" || (kind === "sign" && changes[0]!.from === changes[0]!.to);

/** Whether a number that was solved for could have been left out as a factor: 3, 1/6, 2/3 and 100 could, and 19/3 or 37 not. */
export function isSimpleFactor(latex: string): boolean {
  const [p = 1, q = 1] = latex.match(/\d+/g)?.map(Number) ?? [];
  const isRound = (n: number): boolean => n <= 12 || /^(?:10*|16|24|32|60|64|120|180|360)$/.test(String(n));
  return p === 1 || q === 1 ? isRound(p * q) : p <= SIMPLE && q <= SIMPLE;
}
