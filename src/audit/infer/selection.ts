// Picks, from a list of beliefs, those that one step needs, and adds what its formulas take for granted.
import type { Context } from "../../context/context.js";
import { expand } from "../../context/expand.js";
import type { Span } from "../../document/document.js";
import { isNum } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { toLatex } from "../../expr/print.js";
import { contains, freeSymbols, nodes } from "../../expr/traverse.js";
import { decide } from "../../kernel/index.js";
import { type Belief, contextFrom, namesIn } from "./belief.js";
import { tacitConditions } from "./conventions.js";
import type { Memory } from "./memory.js";

/** After this many sentences with formulas, a letter may have been reused without notice. */
export const RECENT = 25;

/** A parameter's sign or its order with another parameter tends to hold throughout; a range for x does not. */
const isStanding = (fact: Expr): boolean =>
  fact.kind === "compare" &&
  [fact.left, fact.right].every((side) => (side.kind === "sym" ? !/^[xyzu]$/.test(side.name) : isNum(side, 0)));

export const expanded = (e: Expr, context: Context): Expr => attempt(() => expand(e, context)) ?? e;

/** The beliefs that give meaning to `names`, directly or through others, with every name that they reach. */
export function closure(names: Iterable<string>, beliefs: readonly Belief[]): { used: Belief[]; reached: Set<string> } {
  const [reached, used] = [new Set(names), new Set<Belief>()];
  const take = (belief: Belief): void => {
    used.add(belief);
    for (const name of belief.mentions) reached.add(name);
  };
  for (let size = -1; size < used.size; ) {
    size = used.size;
    const isRandom = [...used].some(({ adds }) => adds.brownians.size + adds.measures.size > 0);
    for (const belief of beliefs) {
      const isRoot = isRandom && [...belief.adds.measures.values()].some(({ base }) => !base);
      if (isRoot || belief.declares.some((name) => reached.has(name))) take(belief);
    }
  }
  return { used: beliefs.filter((belief) => used.has(belief)), reached };
}

/** With its boundary left out, so that `x \le 1` and `x \ge 1` count as clashing. */
const strictly = (fact: Expr): Expr =>
  fact.kind === "compare" && (fact.op === "<=" || fact.op === ">=")
    ? { ...fact, op: fact.op === "<=" ? "<" : ">" }
    : fact;

export class Selection {
  private readonly names: string[];

  constructor(
    private readonly sides: readonly Expr[],
    private readonly neighbours: readonly Expr[],
    private readonly memory: Memory,
    private readonly span: Span,
  ) {
    this.names = sides.flatMap(namesIn);
  }

  /** The meanings that the step needs, and as many of the conditions on its symbols as can hold together. */
  of(beliefs: readonly Belief[]): { context: Context; used: Belief[] } {
    const first = closure([...this.names, ...this.neighbours.flatMap(namesIn)], beliefs);
    const isRelevant = ({ declares, mentions, adds }: Belief): boolean =>
      declares.length === 0 && (adds.assumptions.length === 0 || [...mentions].some((name) => first.reached.has(name)));
    const isOutdated = (belief: Belief): boolean =>
      belief.origin.inferred === true &&
      belief.sentence < this.memory.sentence - RECENT &&
      !belief.adds.assumptions.every(isStanding);
    const conditions = beliefs.filter((belief) => isRelevant(belief) && !isOutdated(belief));
    const { used } = closure([...first.reached, ...conditions.flatMap(({ mentions }) => [...mentions])], beliefs);
    const stated = contextFrom(used, this.memory.macros);
    const meanings = [...used, ...this.means(stated), ...this.horizon(stated)];
    const base = contextFrom(meanings, this.memory.macros);
    const sides = this.sides.map((side) => expanded(side, base));
    const written = conditions.flatMap(({ adds }) => adds.assumptions);
    const tacit = tacitConditions(sides, base, written).flatMap(
      (text) => this.memory.consider(`assume ${text}`, this.span, base) ?? [],
    );
    const all = [...meanings, ...this.compatible([...conditions.toReversed(), ...tacit], base)];
    return { context: contextFrom(all, this.memory.macros), used: all };
  }

  /** `\bar{x}` beside a sum over `x_i` is their mean. */
  private means(context: Context): Belief[] {
    const sums = this.sides.flatMap((side) => nodes(side)).filter((node) => node.kind === "sum");
    return [...new Set(this.names)].flatMap((name) => {
      const stem = /^\\bar\{(.*)\}$/.exec(name)?.[1];
      const sum = sums.find(({ body }) => contains(body, (node) => node.kind === "apply" && node.name === stem));
      if (!sum || context.definitions.has(name) || toLatex(sum.lower) !== "1") return [];
      const count = toLatex(sum.upper);
      return (
        this.memory.consider(
          `let ${name} = \\frac{1}{${count}} \\sum_{i=1}^{${count}} ${stem}_i`,
          this.span,
          context,
        ) ?? []
      );
    });
  }

  /** A density that was derived at time t is later used at the horizon T. */
  private horizon(context: Context): Belief[] {
    const densities = this.names.flatMap((name) => context.densities.get(name)?.of ?? []);
    const isAtHorizon =
      this.names.includes("T") && !this.names.includes("t") && densities.some((e) => freeSymbols(e).has("t"));
    return isAtHorizon ? [this.memory.consider("let t = T", this.span, context) ?? []].flat() : [];
  }

  /** Earlier entries win, and what the author wrote as a directive always stands. */
  private compatible(conditions: readonly Belief[], base: Context): Belief[] {
    const [kept, facts]: [Belief[], Expr[]] = [[], []];
    for (const belief of conditions.toSorted(
      (a, b) => Number(a.origin.inferred ?? 0) - Number(b.origin.inferred ?? 0),
    )) {
      const own = belief.adds.assumptions.map((fact) => strictly(expanded(fact, base)));
      const truths = belief.origin.inferred ? own.map((fact) => attempt(() => decide(fact, facts))) : [];
      if (truths.includes(false) || (truths.length > 0 && truths.every(Boolean))) continue;
      kept.push(belief);
      facts.push(...own);
    }
    return kept;
  }
}
