// A display as a list of chains, each with the conditions that the display puts on it.
import { withoutLayout } from "../grammar/cursor.js";
import { startsName } from "../grammar/written-name.js";
import { isGroup, isScript, splitAt, type Token, type Tokens } from "../tokens/token.js";
import { append, type Clause, cutClauses, type Label } from "./clauses.js";
import { statesLimit } from "./phrases.js";
import { isImplication, isSign } from "./signs.js";

export interface Chain {
  readonly tokens: Tokens;
  /** One more than there are signs. The first is empty if the chain goes on from an earlier one. */
  readonly sides: readonly Tokens[];
  readonly signs: Tokens;
  readonly conditions: Tokens[];
  doubt?: string;
}

const hasSign = (clause: Clause | undefined): boolean => clause?.related === true;
const isBound = ({ text }: Token): boolean => /^(<|>|\\le|\\ge|\\ne|\\in|\\notin)$/.test(text);
const onlyBounds = (tokens: Tokens): boolean => tokens.some(isSign) && tokens.filter(isSign).every(isBound);

/** Whether a lone symbol or its modulus is bounded, as a condition does. */
function boundsSymbol(tokens: Tokens): boolean {
  const lone = ([first, ...rest]: Tokens): boolean =>
    (startsName(first) || isGroup(first, "|")) &&
    rest.every((token) => isScript(token) || token.text === "," || isGroup(token, "("));
  return splitAt(withoutLayout(tokens), isSign).some(
    (side) => lone(side) || (lone(side.slice(-1)) && side.at(-2)?.text === ","),
  );
}

function glue(clause: Clause, next: Clause): void {
  const joint = next.joint ?? {
    ...next.tokens[0]!,
    to: next.tokens[0]!.from,
    outer: undefined,
    items: undefined,
    args: undefined,
    text: ",",
  };
  for (const token of isSign(next.tokens[0]) ? next.tokens : [joint, ...next.tokens]) append(clause, token);
  clause.doubt ??= next.doubt;
}

/** Joins the items of `x, y > 0` and `n = 1, 2, \dots`, and the conditions on one side of an implication. */
function joined(clauses: readonly Clause[]): Clause[] {
  const done: Clause[] = [];
  clauses.forEach((clause, i) => {
    const [last, next] = [done.at(-1), clauses[i + 1]];
    const listed = clause.joint !== undefined && !clause.introduced && !clause.newLine;
    const leadsList = next !== undefined && onlyBounds(next.tokens) && startsName(clause.tokens[0]);
    const implies = last?.implies || clause.implies;
    const inList = listed && (hasSign(clause) ? !hasSign(last) && !last?.introduced : !leadsList);
    const inRange = listed && last?.introduced && !hasSign(last) && onlyBounds(clause.tokens);
    if (!last || !(inList || inRange || (listed && implies && !clause.wide))) done.push(clause);
    else glue(last, clause);
    while (done.length > 1 && clause.implies && isPremise(done.at(-1)!, done.at(-2)!)) glue(done.at(-2)!, done.pop()!);
  });
  return done;
}

const isPremise = (clause: Clause, before: Clause): boolean =>
  clause.joint !== undefined && !clause.wide && !clause.newLine && !before.implies;

function isCondition(clause: Clause, chains: readonly Chain[], afterCondition: boolean): boolean {
  const { tokens, newLine, joint, introduced } = clause;
  if (tokens.some(isImplication) || isSign(tokens[0])) return false;
  if (introduced || (chains.length > 0 && !newLine && statesLimit(tokens))) return true;
  const last = chains.at(-1);
  if (!last || (newLine && joint?.text !== ",")) return false;
  const lists = tokens.filter(isSign).length === 1 && tokens.some(({ text }) => text === ",") && boundsSymbol(tokens);
  if (lists || (afterCondition && joint?.text === "\\text" && !clause.wide)) return true;
  if (!onlyBounds(tokens) || (joint?.text === "\\text" && !afterCondition)) return false;
  if (onlyBounds(last.signs))
    return boundsSymbol(tokens) && (clause.wide === true || afterCondition || !boundsSymbol(last.tokens));
  return boundsSymbol(tokens) || !newLine;
}

function chainOf(tokens: Tokens, conditions: Tokens[], doubt?: string): Chain {
  const test = tokens.some(isImplication) ? isImplication : isSign;
  // In `a = \dots = b` the dots are lines left out, and a sign that ends one line may be repeated at the start of the next.
  const once = withoutLayout(tokens)
    .filter(({ text }, i, all) => !(text === "\\dots" && all[i - 1]?.text === "=" && all[i + 1]?.text === "="))
    .filter((token, i, all) => !test(token) || all[i + 1]?.text !== token.text);
  // In `X \mid Y = y \sim N(y, 1)` the equation is a condition.
  const [bar, law] = [/^(\||\\mid)$/, /^\\sim$/].map((text) =>
    once.findIndex((token) => !token.items && text.test(token.text)),
  );
  const given = new Set(bar! >= 0 ? once.slice(bar, Math.max(law!, 0)) : []);
  const parts = (token: Token): boolean => test(token) && !given.has(token);
  return { tokens: once, sides: splitAt(once, parts), signs: once.filter(parts), conditions, doubt };
}

/** Where chains run side by side, a leading sign could go on with either. */
function columnDoubt(clause: Clause, earlier: readonly Clause[]): string | undefined {
  const besideAnother = earlier.length > 1 && !earlier.at(-1)!.newLine;
  const unclear = isSign(clause.tokens[0]) && !isImplication(clause.tokens[0]!) && besideAnother;
  return unclear ? "it is unclear which column this goes on from; repeat its left side" : undefined;
}

export function splitDisplay(tokens: Tokens): { chains: Chain[]; labels: Label[] } {
  const { clauses, labels } = cutClauses(tokens);
  const chains: Chain[] = [];
  const [leading, starts]: [Tokens[], Clause[]] = [[], []];
  // A condition covers the chains since the last one that had its own.
  let [covered, afterCondition] = [0, false];
  for (const clause of joined(clauses)) {
    const conditional =
      isCondition(clause, chains, afterCondition) &&
      !(afterCondition && chains.length === 0 && !onlyBounds(clause.tokens));
    if (!conditional && afterCondition) covered = chains.length;
    if (!conditional) chains.push(chainOf(clause.tokens, [...leading], clause.doubt ?? columnDoubt(clause, starts)));
    else if (chains.length === 0) leading.push(clause.tokens);
    for (const chain of conditional ? chains.slice(covered) : []) {
      chain.conditions.push(clause.tokens);
      chain.doubt ??= clause.doubt;
    }
    if (!conditional) starts.push(clause);
    afterCondition = conditional;
  }
  if (chains.length === 0 && leading.length > 0) return { chains: leading.map((only) => chainOf(only, [])), labels };
  return { chains, labels };
}
