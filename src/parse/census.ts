// How many of a document's formulas were read, and what stood in the way of the rest.
import { type Context, EMPTY_CONTEXT } from "../context/context.js";
import type { Excerpt, Macro } from "../document/document.js";
import { readDisplay } from "./display/read.js";
import { orError, ParseError } from "./error.js";
import { withMacros } from "./sections.js";
import type { Derivation } from "./step.js";
import { isUnknownCommand } from "./tokens/standard.js";
import { someToken, type Token } from "./tokens/token.js";
import { tokenize } from "./tokens/tokenize.js";

export interface Census {
  /** Every formula, also one that is passed over. */
  readonly found: number;
  /** Those with a relation, read to their end or not. The others make no claim, and are not parsed. */
  readonly read: number;
  readonly notRead: number;
  /** By the reason, such as "in pictures". */
  readonly passedOver: Readonly<Record<string, number>>;
  /** How many formulas each unknown command kept from being read, the dearest first. */
  readonly unknownMacros: Readonly<Record<string, number>>;
}

const RELATION = /[=<>≤≥≠≈≡]|\\(?:[lg]eq?(?:slant)?|[lg]t|neq?|approx|equiv|simeq|coloneqq?|triangleq)(?![A-Za-z])/;

/** Whether a relation stands outside the scripts, where `\sum_{k=1}` has one too. */
export const hasRelation = (latex: string): boolean =>
  RELATION.test(latex.replace(/[_^]\s*\{(?:[^{}]|\{[^{}]*\})*\}/g, ""));

/** What stops the reading of a formula; nothing if every side of it is read. */
export function obstaclesIn(excerpt: Excerpt, context: Context): ParseError[] {
  const read = orError(() => readDisplay(excerpt, context, { given: "none" }));
  if (read instanceof ParseError) return [read];
  // A formula that starts or ends with its sign goes on from the one before, or in the next.
  const sides = read.chains.flatMap((chain) => (chain.links.length > 0 || read.chains.length === 1 ? chain.sides : []));
  return sides.flatMap(({ side, tokens }) => (side instanceof ParseError && tokens.length > 0 ? side : []));
}

function unknownIn({ text }: Excerpt, context: Context): string[] {
  const tokens = orError(() => tokenize(text, context));
  const names: string[] = [];
  const note = ({ text: name }: Token): boolean => isUnknownCommand(name) && names.push(name) < 0;
  if (!(tokens instanceof ParseError)) someToken(tokens, note);
  return names;
}

/** Each formula, with the context in which it was read or else with the macros in force. */
export function* formulasOf({
  document,
  displays,
}: Pick<Derivation, "document" | "displays">): Generator<[Excerpt, boolean, () => Context]> {
  const contexts = new Map(displays.map(({ excerpt, context }) => [`${excerpt.path}:${excerpt.start}`, context]));
  const pending: Macro[] = [];
  let bare = EMPTY_CONTEXT;
  const withPending = (): Context => {
    if (pending.length > 0) bare = withMacros(bare, pending.splice(0));
    return bare;
  };
  for (const block of document.blocks) {
    if (block.kind === "macro") pending.push(block);
    if (block.kind !== "math") continue;
    const { excerpt, display } = block;
    yield [excerpt, display, () => contexts.get(`${excerpt.path}:${excerpt.start}`) ?? withPending()];
  }
}

const sorted = (counts: Iterable<readonly [string, number]>): Record<string, number> =>
  Object.fromEntries([...counts].sort(([, a], [, b]) => b - a));

/**
 * `isKnownRead` spares a second parse of the formulas whose steps were all decided. `alsoReads` is another reader
 * that was at work beside the parser.
 */
export function censusOf(
  derivation: Derivation,
  isKnownRead: (excerpt: Excerpt) => boolean,
  alsoReads?: (excerpt: Excerpt, context: Context) => boolean,
): Census {
  const passedOver = sorted(derivation.document.passedOver ?? []);
  const unknown = new Map<string, number>();
  let [found, read, notRead] = [Object.values(passedOver).reduce((sum, count) => sum + count, 0), 0, 0];
  for (const [excerpt, , context] of formulasOf(derivation)) {
    found++;
    if (!hasRelation(excerpt.text)) continue;
    if (isKnownRead(excerpt) || alsoReads?.(excerpt, context()) || obstaclesIn(excerpt, context()).length === 0) {
      read++;
      continue;
    }
    notRead++;
    for (const name of new Set(unknownIn(excerpt, context()))) unknown.set(name, (unknown.get(name) ?? 0) + 1);
  }
  return { found, read, notRead, passedOver, unknownMacros: sorted(unknown) };
}

export function totalOf(all: readonly Census[]): Census {
  const sum = (count: (census: Census) => number): number => all.reduce((total, census) => total + count(census), 0);
  const merged = (counts: (census: Census) => Readonly<Record<string, number>>): Record<string, number> => {
    const names = new Set(all.flatMap((census) => Object.keys(counts(census))));
    return sorted([...names].map((name) => [name, sum((census) => counts(census)[name] ?? 0)]));
  };
  return {
    found: sum(({ found }) => found),
    read: sum(({ read }) => read),
    notRead: sum(({ notRead }) => notRead),
    passedOver: merged(({ passedOver }) => passedOver),
    unknownMacros: merged(({ unknownMacros }) => unknownMacros),
  };
}
