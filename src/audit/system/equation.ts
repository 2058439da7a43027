// The equations of a note, in reading order, each with its place in its chain and in the text.
import type { Context } from "../../context/context.js";
import type { Excerpt } from "../../document/document.js";
import { isImplication, isSign } from "../../parse/display/signs.js";
import { type Chain, splitDisplay } from "../../parse/display/split.js";
import { isGroup, spell, splitAt, type Token, type Tokens } from "../../parse/tokens/token.js";
import type { Equality } from "../instance/model.js";
import type { Ambiguity } from "../skeleton/cursor.js";
import type { Habits } from "../skeleton/habits.js";
import { readSkeleton } from "../skeleton/read.js";
import type { Term } from "../skeleton/term.js";
import type { Cues } from "../text/cues.js";

/** A formula, with what the text around it says. */
export interface Placed {
  readonly excerpt: Excerpt;
  readonly tokens: Tokens;
  readonly context: Context;
  readonly display: boolean;
  readonly cues: Cues;
  /** How many sentences went before. */
  readonly sentence: number;
  /** The same, with each new section or example counting as several. */
  readonly position: number;
  /** The labels that its sentence refers to. */
  readonly cites: readonly string[];
  /** A directive has said what to make of it, or it was put together from words. It is a fact, and is not judged. */
  readonly isSettled: boolean;
}

export class Side {
  readonly term: Term;
  readonly ambiguities = new Set<Ambiguity>();

  constructor(
    readonly tokens: Tokens,
    readonly formula: Placed,
    private readonly habits: Habits,
    private readonly spelling: string,
  ) {
    this.term = this.read(tokens, formula.excerpt.text);
  }

  read(tokens: Tokens, source: string, flipped?: Ambiguity): Term {
    return readSkeleton(tokens, {
      source,
      spelling: this.spelling,
      habits: this.habits,
      flipped,
      met: this.ambiguities,
    });
  }

  flipped(ambiguity: Ambiguity): Term {
    return this.ambiguities.has(ambiguity) ? this.read(this.tokens, this.formula.excerpt.text, ambiguity) : this.term;
  }
}

export interface Equation {
  readonly left: Side;
  readonly right: Side;
  readonly sign: Token;
  readonly formula: Placed;
  /** The link before it in a chain of equalities. */
  readonly previous: Equation | undefined;
  /** The first side of that chain. */
  readonly first: Side;
  /** It goes on with a chain, if only of inequalities. */
  readonly isLink: boolean;
  readonly isApproximate: boolean;
  /** The arrow that derives it from the equation before. */
  readonly arrow: Token | undefined;
  readonly labels: readonly string[];
  /** It qualifies another equation, as after "where". */
  readonly isCondition: boolean;
}

export const equalityOf = ({ left, right }: { left: Side; right: Side }): Equality => ({
  left: left.term,
  right: right.term,
});

const MAX_TOKENS = 400;
const isEquals = ({ text }: Token): boolean => /^:?=:?$/.test(text);

/** A plain arrow between two equations is an implication. */
function withImplications(tokens: Tokens): Tokens {
  return tokens.map((token, i) => {
    if (token.text !== "\\to" && token.text !== "\\therefore") return token;
    const isBetween =
      tokens.slice(0, i).some(isEquals) && splitAt(tokens.slice(i), ({ text }) => text === "\\\\")[0]!.some(isEquals);
    return isBetween && !tokens.some(({ text }) => text === "\\mapsto") ? { ...token, text: "\\implies" } : token;
  });
}

/** `f: A \to B, x \mapsto e` is `f(x) = e`. */
function withoutMapsTo(tokens: Tokens): Tokens {
  const at = tokens.findIndex(({ text }) => text === "\\mapsto");
  const colon = tokens.findIndex(({ text }) => text === ":");
  if (at < 0 || colon < 1 || colon > 3 || colon > at) return tokens;
  const member = tokens.findLastIndex(({ text }, i) => text === "\\in" && i < at);
  const variable = tokens[(member > colon ? member : at) - 1]!;
  const args: Token = isGroup(variable, "(")
    ? variable
    : { ...variable, text: "(", close: ")", items: [variable], args: undefined };
  return [...tokens.slice(0, colon), args, { ...tokens[at]!, text: ":=" }, ...tokens.slice(at + 1)];
}

export class EquationReader {
  readonly equations: Equation[] = [];
  /** The end of the last chain, for one that starts with a sign. */
  private end: { side: Side; link: Equation | undefined } | undefined;
  private formula!: Placed;
  private spelling = "";

  constructor(private readonly habits: Habits) {}

  read(formula: Placed): void {
    if (!formula.tokens.some((token) => isSign(token) || token.items?.some(isSign))) return;
    [this.formula, this.spelling] = [formula, spell(formula.tokens)];
    const end = this.end;
    this.statement(withImplications(withoutMapsTo(formula.tokens)), undefined, false);
    const isAside = !formula.display && end?.side.formula.display && !isSign(formula.tokens[0]);
    if (isAside) this.end = end;
  }

  private isCongruence({ from, to }: Token): boolean {
    const { text } = this.formula.excerpt;
    return /mod\b/.test(text) || /^\\equiv\s*_|^\\cong/.test(text.slice(from, to + 2));
  }

  private statement(tokens: Tokens, arrow: Token | undefined, isCondition: boolean): void {
    const { chains, labels } = splitDisplay(tokens);
    const conditions = new Set(chains.flatMap((chain) => chain.conditions));
    for (const condition of conditions) {
      const end = this.end;
      if (condition !== tokens && condition.length < tokens.length && !condition.some(({ text }) => text === ","))
        this.statement(condition, undefined, true);
      this.end = end;
    }
    for (const [i, chain] of chains.entries()) {
      const [from, to] = [
        i === 0 ? 0 : (chain.tokens[0]?.from ?? 0),
        chains[i + 1]?.tokens[0]?.from ?? Number.POSITIVE_INFINITY,
      ];
      const own = labels.filter(({ at }) => at >= from && at < to).map(({ name }) => name);
      if (!chain.signs.some(isImplication)) this.chain(chain, own, arrow, isCondition);
      else for (const [k, side] of chain.sides.entries()) this.statement(side, chain.signs[k - 1], isCondition);
    }
  }

  private chain(
    { sides, signs }: Chain,
    labels: readonly string[],
    arrow: Token | undefined,
    isCondition: boolean,
  ): void {
    const { formula } = this;
    const sideOf = (tokens: Tokens): Side | undefined =>
      tokens.length > 0 && tokens.length < MAX_TOKENS
        ? new Side(tokens, formula, this.habits, this.spelling)
        : undefined;
    const continues = sides[0]!.length === 0 && this.end && formula.sentence - this.end.side.formula.sentence < 4;
    let [left, previous] = continues ? [this.end!.side, this.end!.link] : [sideOf(sides[0]!), undefined];
    for (const [i, sign] of signs.entries()) {
      const right = sideOf(sides[i + 1]!);
      const isApproximate = sign.text === "\\approx";
      const isLink = i > 0 ? !/^\\(?:in|sim|to|mapsto)$/.test(signs[i - 1]!.text) : Boolean(continues);
      const equation: Equation | undefined =
        left && right && (isEquals(sign) || isApproximate) && !this.isCongruence(sign)
          ? {
              left,
              right,
              sign,
              formula,
              previous,
              first: previous?.first ?? left,
              isLink,
              isApproximate,
              arrow: i === 0 ? arrow : undefined,
              labels,
              isCondition,
            }
          : undefined;
      if (equation) this.equations.push(equation);
      [left, previous] = [right, equation];
    }
    this.end = left && { side: left, link: previous };
  }
}
