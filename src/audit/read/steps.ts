// The steps of a note, as they are found.
import type { Context } from "../../context/context.js";
import type { Document, Excerpt, Span } from "../../document/document.js";
import { spanOf } from "../../document/position.js";
import type { Expr, Relation } from "../../expr/expr.js";
import { freeSymbols, nodes } from "../../expr/traverse.js";
import type { Range } from "../../parse/error.js";
import { ParseError, parseSides } from "../../parse/index.js";
import { isDeclared } from "../../parse/known.js";
import type { ClaimTask, Side, Step } from "../../parse/step.js";
import { type Belief, isValue, namesIn } from "../infer/belief.js";
import type { Memory } from "../infer/memory.js";
import { obstacleIn } from "../infer/obstacles.js";
import { Surroundings } from "../infer/surroundings.js";
import type { Circumstances, InferredTask, Variant } from "../task.js";

/** Where a step stands, before it is known what to do with it. */
export interface Place {
  readonly span: Span;
  readonly lhs: Excerpt;
  readonly relation: Relation;
  readonly rhs: Excerpt;
  readonly display: number;
}

export interface ClaimOptions extends Omit<Circumstances, "strays"> {
  /** The conditions that the display states. */
  readonly local?: readonly Belief[];
  /** Other sides that the left one may stand for. */
  readonly otherLefts?: readonly { readonly side: Side; readonly line: number }[];
}

interface RecentClaim {
  readonly names: readonly string[];
  /** What was believed when it was made. */
  readonly beliefs: readonly Belief[];
  readonly sentence: number;
  readonly variants: Variant[];
  readonly contextNow: () => Context;
}

export const expressionOf = (side: Side): Expr => side.readings[0]!.expr;

/** An undeclared f(x) is an arbitrary function. That doubt is weighed later, with the rest of the evidence. */
function withFunctionsDeclared(task: ClaimTask): { task: ClaimTask; functions: Context["functions"] } {
  const calls = [task.lhs, task.rhs].flatMap((side) => (side.doubt ? nodes(expressionOf(side)) : []));
  const names = calls.flatMap((node) =>
    node.kind === "apply" && !node.subscript && !isDeclared(task.context, node.name) ? [node.name] : [],
  );
  const functions = new Map(names.map((name) => [name, {}]));
  if (functions.size === 0) return { task, functions };
  const [lhs, rhs] = parseSides([task.lhs.latex, task.rhs.latex], {
    ...task.context,
    functions: new Map([...task.context.functions, ...functions]),
  });
  return lhs instanceof ParseError || rhs instanceof ParseError
    ? { task, functions: new Map() }
    : { task: { ...task, lhs: lhs!, rhs: rhs! }, functions };
}

export class Steps {
  /** Symbols that the text has bound, and has not used free since the scope opened. */
  private readonly bound = new Set<string>();
  private readonly free = new Set<string>();
  private recent: RecentClaim[] = [];

  constructor(
    private readonly document: Document,
    private readonly memory: Memory,
  ) {}

  span(excerpt: Excerpt, range?: Range): Span {
    return spanOf(this.document.sources, excerpt, range?.from, range && Math.min(range.to, excerpt.text.length));
  }

  startScope(): void {
    this.bound.clear();
    this.free.clear();
    this.recent = [];
  }

  /** Notes how a side that has been dealt with uses its symbols. */
  see(side: Side): void {
    const e = expressionOf(side);
    this.memory.suggestions.see(e, this.memory.sentence);
    for (const name of freeSymbols(e)) this.free.add(name);
    for (const node of nodes(e)) if (node.kind === "sum" || node.kind === "product") this.bound.add(node.variable);
  }

  hasSeen(name: string): boolean {
    return this.free.has(name);
  }

  obstacleIn(side: Side, context: Context): string | undefined {
    return obstacleIn(expressionOf(side), context, this.memory.objects);
  }

  given(place: Place): Step {
    return { ...place, origins: [], work: { kind: "given" } };
  }

  unchecked(place: Place, reason: string, at?: Span): Step {
    return { ...place, origins: [], work: { kind: "unreadable", reason, ...(at && { at }) } };
  }

  claim(place: Place, written: ClaimTask, { local = [], otherLefts = [], ...shown }: ClaimOptions): Step {
    const { task, functions } = withFunctionsDeclared(written);
    const sides = [expressionOf(task.lhs), expressionOf(task.rhs)] as const;
    const neighbours = [task.earlier, task.later, ...otherLefts.map(({ side }) => side)].flatMap((side) =>
      side ? [expressionOf(side)] : [],
    );
    const {
      context: found,
      origins,
      general,
      variants,
      doubt,
    } = new Surroundings(sides, neighbours, local, this.memory, place.span);
    const typed = (plain: Context): Context => this.memory.suggestions.added(plain, sides, this.memory.sentence);
    const context = typed(
      functions.size > 0 ? { ...found, functions: new Map([...found.functions, ...functions]) } : found,
    );
    const strays = sides
      .flatMap((side) => [...freeSymbols(side)])
      .filter((name) => this.bound.has(name) && !this.free.has(name));
    const continuations = otherLefts.map(({ side, line }) => ({
      context,
      lhs: side,
      note: `as a continuation of line ${line}`,
    }));
    const all: Variant[] = [
      ...continuations,
      ...variants.map((variant) => ({ ...variant, context: typed(variant.context) })),
    ];
    const evidence = { ...shown, ...(doubt && { doubt }), strays };
    const inferred: InferredTask = {
      ...task,
      context,
      ...(general && { general: typed(general) }),
      variants: all,
      evidence,
    };
    const isSide = (name: string): boolean => sides.some((side) => "name" in side && side.name === name);
    const names = sides.flatMap(namesIn).filter((name) => !isSide(name));
    const { beliefs, sentence } = this.memory;
    const contextNow = (): Context => typed(new Surroundings(sides, [], local, this.memory, place.span).context);
    this.recent.push({ names, beliefs, sentence, variants: all, contextNow });
    return { ...place, origins, work: { kind: "claim", task: inferred } };
  }

  /** A name may be defined just after its use. Called at the end of each sentence, this offers that to the latest claims. */
  lookBack(): void {
    this.recent = this.recent.filter(({ names, beliefs, sentence, variants, contextNow }) => {
      const later = this.memory.beliefs.find(
        (belief) =>
          !beliefs.includes(belief) && names.some((name) => belief.adds.definitions.has(name)) && !isValue(belief),
      );
      if (later)
        variants.push({ context: contextNow(), note: `with the definition at line ${later.origin.span.line}` });
      return !later && sentence === this.memory.sentence;
    });
  }
}
