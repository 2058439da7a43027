// Reads one display under a context, with no side effect.

import type { Context } from "../../context/context.js";
import type { Excerpt } from "../../document/document.js";
import { withSubjectsInDoubt } from "../directives/declare.js";
import { underConditions, withGiven } from "../directives/given.js";
import { orError, ParseError, type Range } from "../error.js";
import { checkLimit } from "../limits.js";
import type { Side } from "../step.js";
import { rangeOf, spell, type Token, type Tokens } from "../tokens/token.js";
import { tokenize } from "../tokens/tokenize.js";
import { claimed, isEquals, readable, readSides } from "./claims.js";
import { antiderivativeVariables } from "./constants.js";
import type { ReadLink, ReadSide, Written } from "./link.js";
import { isImplication, relationOf } from "./signs.js";
import { type Chain, splitDisplay } from "./split.js";

/** What a later display needs in order to go on with a chain. */
export interface Trail {
  readonly first: Written;
  readonly last: Written;
  /** The side before the last, if an `=` joins them. */
  readonly before?: Written;
  /** All of the last relation, which is what a leading `\Rightarrow` follows from. */
  readonly statement: Written;
  readonly conditions: readonly Tokens[];
  readonly equalities: boolean;
  readonly doubt?: string;
  readonly antiderivatives: readonly string[];
}

export interface ReadChain {
  /** The first is from an earlier chain if this one goes on with it. */
  readonly sides: readonly ReadSide[];
  readonly links: readonly ReadLink[];
  readonly conditions: readonly Tokens[];
  /** Includes the conditions. */
  readonly context: Context;
  readonly continued: boolean;
  readonly implication: boolean;
  /** The first side of the whole chain, if only `=` lies between it and the last. */
  readonly origin?: Side;
  /** Each label, with the index of the side that it stands after. */
  readonly labels: readonly (readonly [name: string, side: number])[];
  readonly trail: Trail;
}

/** The last chain of values, and the last statement of any kind. */
export interface Trails {
  readonly values?: Trail;
  readonly statement?: Trail;
}

export interface DisplayOptions {
  /** `all` is the directive `given`; with `none`, even `:=` is a claim. */
  readonly given?: "all" | "none";
  readonly trails?: Trails;
  /** The context at the start of the section. */
  readonly outer?: Context;
}

export interface ReadDisplay {
  readonly chains: readonly ReadChain[];
  /** With what the display defines and assumes. */
  readonly context: Context;
  readonly trails: Trails;
}

const MAX_CONDITIONS = 24;

const written = (source: Excerpt, tokens: Tokens, around: Range): Written => ({
  source,
  tokens,
  ...rangeOf(tokens, around),
});

class ChainReader {
  private readonly signs: Tokens;
  private readonly implication: boolean;
  private readonly trail: Trail | undefined;
  private readonly sides: Written[];
  private readonly conditions: readonly Tokens[];
  private readonly doubt: string | undefined;
  private readonly givens = new Map<number, ReadLink["work"]>();

  constructor(
    private readonly chain: Chain,
    private readonly source: Excerpt,
    public context: Context,
    private readonly options: DisplayOptions,
  ) {
    this.signs = chain.signs;
    this.implication = chain.signs.some(isImplication);
    const trail = this.implication ? options.trails?.statement : options.trails?.values;
    this.trail = chain.sides[0]!.length === 0 ? trail : undefined;
    const gap = (i: number): Range => ({
      from: chain.signs[i - 1]?.to ?? chain.tokens[0]!.from,
      to: chain.signs[i - 1]?.to ?? chain.tokens[0]!.from,
    });
    this.sides = chain.sides.map((tokens, i) => written(source, tokens, gap(i)));
    if (this.trail) this.sides[0] = this.implication ? this.trail.statement : this.trail.last;
    const all = [...(this.trail?.conditions ?? []), ...chain.conditions];
    const distinct = [...new Map(all.map((tokens) => [spell(tokens), tokens])).values()];
    this.conditions = distinct.slice(-MAX_CONDITIONS);
    const tooMany =
      distinct.length > MAX_CONDITIONS
        ? `only the last ${MAX_CONDITIONS} conditions of this chain were read`
        : undefined;
    this.doubt = chain.doubt ?? this.trail?.doubt ?? tooMany;
  }

  private isGiven(sign: Token): boolean {
    return this.options.given === "all" || (this.options.given !== "none" && sign.text.includes(":"));
  }

  private give(i: number): void {
    const [sign, left, right] = [this.signs[i]!, this.sides[i]!.tokens, this.sides[i + 1]!.tokens];
    const local = underConditions(this.conditions, this.context).context;
    const conditions = local.assumptions.slice(this.context.assumptions.length);
    const before = { ...local, assumptions: this.context.assumptions };
    const after = orError(() => {
      checkLimit("directives", before.definitions.size + before.assumptions.length + 1, sign);
      return withGiven({ left, sign, right }, before, { outer: this.options.outer, conditions });
    });
    const failed = after instanceof ParseError;
    this.context = failed
      ? withSubjectsInDoubt(this.context, left, `what was given of it could not be read: ${after.message}`)
      : after;
    this.givens.set(i, failed ? { kind: "unreadable", error: after, source: this.source } : { kind: "given" });
  }

  private link(
    i: number,
    sides: readonly ReadSide[],
    earlier: ReadSide | undefined,
    context: Context,
    antiderivatives: readonly string[],
  ): ReadLink {
    const [sign, lhs, rhs] = [this.signs[i]!, sides[i]!, sides[i + 1]!];
    const work = this.givens.get(i) ?? claimed(sign, lhs, rhs, context, antiderivatives);
    if (work.kind !== "claim") return { sign, relation: relationOf(sign) ?? "=", lhs, rhs, work };
    const { relation } = work.task;
    const claimsEquality = (at: number): boolean =>
      relation === "=" && isEquals(this.signs[at]) && !this.givens.has(at);
    const before =
      i === 0
        ? relation === "="
          ? readable(earlier)
          : undefined
        : claimsEquality(i - 1)
          ? readable(sides[i - 1])
          : undefined;
    const later = claimsEquality(i + 1) ? readable(sides[i + 2]) : undefined;
    return {
      sign,
      relation,
      lhs,
      rhs,
      work: { kind: "claim", task: { ...work.task, ...(before && { earlier: before }), ...(later && { later }) } },
    };
  }

  private nextTrail(antiderivatives: readonly string[], equalities: boolean): Trail {
    const { trail, sides, signs, chain, conditions, source } = this;
    const last = sides.at(-1)!;
    const whole = written(source, trail ? [...sides[0]!.tokens, ...chain.tokens] : chain.tokens, last);
    const statement = this.implication ? last : trail ? { ...whole, ...rangeOf(chain.tokens) } : whole;
    const before = isEquals(signs.at(-1)) && !this.givens.has(signs.length - 1) ? sides.at(-2) : undefined;
    return {
      first: trail?.first ?? sides[0]!,
      last,
      before,
      statement,
      conditions,
      equalities,
      antiderivatives,
      doubt: this.doubt,
    };
  }

  read(labels: ReadChain["labels"]): ReadChain {
    const { trail, signs, implication, conditions } = this;
    for (const [i, sign] of signs.entries()) if (this.isGiven(sign)) this.give(i);
    const { context, doubt } = underConditions(conditions, this.context);
    const extra = trail && !implication ? [trail.first, trail.before ?? trail.first] : [];
    const all = readSides([...this.sides, ...extra], context, this.doubt ?? doubt);
    const [sides, [first, earlier]] = [all.slice(0, this.sides.length), all.slice(this.sides.length)];
    if (signs[0] && sides[0]!.tokens.length === 0) {
      sides[0] = {
        ...sides[0]!,
        side: new ParseError("this goes on from an earlier display, but there is none", signs[0]),
      };
    }
    const antiderivatives = [
      ...new Set([
        ...(trail?.antiderivatives ?? []),
        ...antiderivativeVariables(sides.flatMap((side) => readable(side) ?? [])),
      ]),
    ];
    const links = signs.map((_, i) => this.link(i, sides, trail?.before && earlier, context, antiderivatives));
    const equalities = signs.every(isEquals) && trail?.equalities !== false;
    const origin = equalities ? readable(first ?? sides[0]) : undefined;
    return {
      sides,
      links,
      conditions,
      context,
      continued: trail !== undefined,
      implication,
      origin,
      labels,
      trail: this.nextTrail(antiderivatives, equalities),
    };
  }
}

/** Throws a ParseError only if the braces or the macros of the display are broken. */
export function readDisplay(source: Excerpt, start: Context, options: DisplayOptions = {}): ReadDisplay {
  const { chains, labels } = splitDisplay(tokenize(source.text, start));
  let [context, trails] = [start, options.trails ?? {}];
  const read = chains.map((chain, i) => {
    const [from, to] = [
      i === 0 ? 0 : chain.tokens[0]!.from,
      chains[i + 1]?.tokens[0]?.from ?? Number.POSITIVE_INFINITY,
    ];
    const own = labels.filter(({ at }) => at >= from && at < to);
    const reader = new ChainReader(chain, source, context, { ...options, trails });
    const result = reader.read(
      own.map(({ name, at }) => [name, chain.signs.filter((sign) => sign.from < at).length || chain.signs.length]),
    );
    context = reader.context;
    trails = { values: result.implication ? trails.values : result.trail, statement: result.trail };
    return result;
  });
  return { chains: read, context, trails };
}
