// The context of one step, the other contexts that its author may have meant, and how sure the first is.
import type { Context, Law } from "../../context/context.js";
import type { Span } from "../../document/document.js";
import { div, ONE, pow } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { same } from "../../expr/serialize.js";
import { children, contains, freeSymbols } from "../../expr/traverse.js";
import { markOf } from "../../parse/notation.js";
import type { Origin } from "../../parse/step.js";
import type { Variant } from "../task.js";
import { type Belief, contextFrom, definesSymbol, isValue, namesIn } from "./belief.js";
import type { Constraint, Memory } from "./memory.js";
import { closure, expanded, RECENT, Selection } from "./selection.js";

const MAX_FORMERS = 4;
const MAX_CONSTRAINTS = 3;
/** How many sentences a value such as `x = 3` is taken to hold for. */
const NEARBY = 3;

const lineOf = ({ origin }: Belief): string => `line ${origin.span.line}`;

/** The second convention for a law's parameters: a scale for a rate, a standard deviation for a variance. */
function otherConvention(law: Law): Law {
  const last = law.params.at(-1)!;
  const isSquare = contains(last, (node) => node.kind === "pow" || (node.kind === "sym" && /^[tT]$/.test(node.name)));
  const other = /^(?:gamma|exponential)$/.test(law.family)
    ? div(ONE, last)
    : /normal/.test(law.family) && !isSquare
      ? pow(last, 2)
      : undefined;
  return other ? { ...law, params: law.params.with(-1, other) } : law;
}

function lawVariants(context: Context, used: readonly Belief[]): Variant[] {
  const symbolic = used.filter(
    ({ origin, adds }) => origin.inferred && adds.laws.size > 0 && !/\\mathrm\{[a-z]/.test(origin.text),
  );
  const changed = symbolic
    .flatMap(({ adds }) => [...adds.laws])
    .flatMap(([name, law]) => (otherConvention(law) === law ? [] : [[name, otherConvention(law)] as const]));
  const note = "if the law's last parameter is a scale";
  return changed.length > 0 ? [{ context: { ...context, laws: new Map([...context.laws, ...changed]) }, note }] : [];
}

/** Under a sum, authors often shift the index of a sequence that they defined for another purpose. */
function doubtAbout(used: readonly Belief[], hasSum: boolean, memory: Memory): string | undefined {
  const meanings = used.filter(({ origin, declares }) => origin.inferred && declares.length > 0);
  const isUnsure = (belief: Belief): boolean =>
    ((memory.isDistant(belief) || belief.sentence < memory.sentence - RECENT) &&
      belief.adds.definitions.size + belief.adds.laws.size > 0) ||
    (isValue(belief) && belief.sentence < memory.sentence - NEARBY) ||
    [...belief.adds.definitions].some(
      ([name, { process }]) => hasSum && !process && markOf(belief.adds, "indexed", name) !== undefined,
    ) ||
    [...belief.adds.laws.values()].some(({ family }) => /geometric|negative/.test(family));
  const unsure = meanings.find(isUnsure);
  if (unsure) return `${unsure.declares[0]} may no longer mean what it did at line ${unsure.origin.span.line}`;
  const drivers = meanings.flatMap(({ adds }) => [...adds.laws.keys(), ...adds.brownians.keys()]);
  const isVouchedFor = memory.independent.some((names) => drivers.every((driver) => names.has(driver)));
  return drivers.length > 1 && !isVouchedFor ? `${drivers.join(" and ")} may not be independent` : undefined;
}

export class Surroundings {
  readonly context: Context;
  readonly origins: readonly Origin[];
  private readonly selection: Selection;
  /** Beliefs that are in force, values that the step leaves as symbols, and the conditions and values of an earlier case. */
  private readonly active: Belief[];
  private readonly idle: Belief[];
  private readonly lapsed: Belief[];
  /** What the step's own two sides rest on. */
  private readonly used: Belief[];
  private readonly reached: Set<string>;

  /** `neighbours` are the sides around the step's two, and `local` holds the conditions that its display states. */
  constructor(
    private readonly sides: readonly [Expr, Expr],
    neighbours: readonly Expr[],
    local: readonly Belief[],
    private readonly memory: Memory,
    span: Span,
  ) {
    const hidden = local.flatMap(({ declares }) => declares);
    const all = [...memory.beliefs.filter(({ declares }) => !declares.some((name) => hidden.includes(name))), ...local];
    this.selection = new Selection(sides, neighbours, memory, span);
    this.idle = this.idleValues(all);
    const isOldValue = (belief: Belief): boolean =>
      isValue(belief) && (memory.isDistant(belief) || belief.sentence < memory.sentence - RECENT);
    this.lapsed = all.filter(
      (belief) => !this.idle.includes(belief) && ((belief.passing && !this.isNearby(belief)) || isOldValue(belief)),
    );
    this.active = all.filter((belief) => !this.idle.includes(belief) && !this.lapsed.includes(belief));
    const { context, used } = this.selection.of(this.active);
    this.context = context;
    this.origins = used.map(({ origin }) => origin);
    ({ used: this.used, reached: this.reached } = closure(sides.flatMap(namesIn), used));
  }

  /** The context with no symbol replaced by an inferred definition, if both sides have the same symbols. */
  get general(): Context | undefined {
    const isGuess = (belief: Belief): boolean => definesSymbol(belief) && belief.origin.inferred === true;
    const [left, right] = this.sides.map((side) => [...freeSymbols(side)].sort().join());
    if (left !== right || !this.used.some(isGuess)) return undefined;
    return this.selection.of(this.active.filter((belief) => !isGuess(belief))).context;
  }

  get variants(): Variant[] {
    const { context, active } = this;
    // A wrong factorisation often holds at a root, so a solution may not rescue a step.
    const values = this.idle.filter((belief) => this.isNearby(belief) && !belief.derived);
    // Under a stale condition, both sides of a definition by cases could be 0.
    const hasCases = this.sides.some((side) => contains(side, ({ kind }) => kind === "cases"));
    const conditions = this.lapsed.filter(
      ({ mentions, declares }) => !hasCases && [...mentions, ...declares].some((name) => this.reached.has(name)),
    );
    return [
      ...values
        .slice(0, 1)
        .map((first) => this.variant([...active, ...values], `with the values from ${lineOf(first)}`)),
      ...conditions
        .slice(-1)
        .map((last) => this.variant([...conditions, ...active], `with what was said at ${lineOf(last)}`)),
      ...this.withFormerMeanings(),
      ...lawVariants(context, this.used),
    ];
  }

  /** Why the context may be out of date or incomplete. */
  get doubt(): string | undefined {
    const binds = ({ names, sentence }: Constraint): boolean =>
      [...names].every((name) => this.reached.has(name)) && (names.size > 1 || sentence >= this.memory.sentence - 1);
    const binding = this.constraints().findLast(binds);
    const hasSum = this.sides.some((side) => contains(side, ({ kind }) => kind === "sum"));
    return (
      doubtAbout(this.used, hasSum, this.memory) ?? (binding && `it may rest on the equation at line ${binding.line}`)
    );
  }

  private isNearby({ sentence }: Belief): boolean {
    return sentence >= this.memory.sentence - NEARBY;
  }

  /** A value counts only where the author has put it in: where its symbol is on one side only. */
  private idleValues(all: readonly Belief[]): Belief[] {
    const symbolic = all.filter((belief) => !isValue(belief));
    const context = contextFrom(closure(this.sides.flatMap(namesIn), symbolic).used, this.memory.macros);
    const symbols = this.sides.map((side) => freeSymbols(expanded(side, context)));
    return all.filter(
      (belief) => isValue(belief) && belief.declares.every((name) => symbols.every((free) => free.has(name))),
    );
  }

  private variant(beliefs: readonly Belief[], note: string): Variant {
    return { context: this.selection.of(beliefs).context, note };
  }

  private withFormerMeanings(): Variant[] {
    const pairs = this.used.flatMap((belief) =>
      belief.declares.flatMap((name) => this.memory.formersOf(name)).map((former) => ({ belief, former })),
    );
    const latest = pairs.sort((a, b) => b.former.sentence - a.former.sentence).slice(0, MAX_FORMERS);
    return latest.map(({ belief, former }) => {
      const beliefs = this.active.map((one) => (one === belief ? former : one));
      return this.variant(beliefs, `with ${former.declares[0]} as at ${lineOf(former)}`);
    });
  }

  /** The latest equations on the step's symbols, other than the step itself. */
  private constraints(): Constraint[] {
    const isThisStep = ({ equation }: Constraint): boolean =>
      this.sides.every((side) => children(equation).some((other) => same(side, other)));
    const isRelated = ({ names }: Constraint): boolean => [...names].some((name) => this.reached.has(name));
    return this.memory.constraints
      .filter((constraint) => isRelated(constraint) && !isThisStep(constraint))
      .slice(-MAX_CONSTRAINTS);
  }
}
