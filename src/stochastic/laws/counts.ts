// Conditions on the number of jumps in each segment of time. Those numbers are independent Poisson variables.
import { add, compare, mul, ONE, sym, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { serialize } from "../../expr/serialize.js";
import { contains, dependsOn, nodes, replace, rewrite, substitute } from "../../expr/traverse.js";
import { definite } from "../algebra/integrate.js";
import { varies } from "../algebra/linear.js";
import { isPiecewise } from "../algebra/piecewise.js";
import { inside } from "../algebra/ranges.js";
import type { Mean } from "../markov/mean.js";
import { spanOf, stateAt } from "../markov/states.js";
import { rateOf } from "../paths/jumps.js";
import { hasGeneral, isCompound, isCount } from "../paths/kinds.js";
import { type Grid, inOrder, isCoordinate, onGrid, withTimes } from "../paths/times.js";
import { isCopy, isRandom, outermost, replaceOutermost, sampleName } from "../randomness.js";
import type { Scope } from "../scope.js";
import { blockName } from "./blocks.js";
import { hasWildPart, noMean } from "./integrable.js";
import { lawOf, meanOverVariables } from "./variables.js";

const NO_LAW = "no law is built in for this function of a process with jumps";

const hasCopies = (e: Expr, { context }: Scope): boolean => contains(e, (node) => isCopy(node, context));

/** A count, or a sum over the marks of the jumps. */
const isCounted = (e: Expr, scope: Scope): boolean =>
  isCount(e, scope.context) || (isCompound(e, scope.context) && hasCopies(e, scope));

const counterOf = (e: Expr): string => ((e.kind === "apply" ? e : (e as ExprOf<"sum">).upper) as ExprOf<"apply">).name;

class Segments {
  readonly laws;
  /** The variable for each count, by Poisson process and segment. */
  readonly counts = new Map<string, string>();
  readonly past = new Map<string, Expr>();
  private readonly owners = new Map<string, string>();

  constructor(
    private readonly grid: Grid,
    private readonly known: number,
    private readonly scope: Scope,
  ) {
    this.laws = new Map(scope.context.laws);
  }

  write(node: Expr): Expr {
    const { grid, known, scope } = this;
    const { start, time } = spanOf(node, scope);
    const [from, to] = [grid.indexOf(start), grid.indexOf(time)];
    const parts: Expr[] = [];
    if (Math.min(to, known) > from) parts.push(this.remembered(stateAt(node, grid.times[Math.min(to, known)]!, scope)));
    for (let segment = Math.max(from, known) + 1; segment <= to; segment++) parts.push(this.over(node, segment));
    return node.kind === "product" ? mul(...parts) : add(...parts);
  }

  private remembered(value: Expr): Expr {
    const name = [...this.past].find(([, other]) => serialize(other) === serialize(value))?.[0];
    const fresh = name ?? this.scope.ledger.fresh("p");
    this.past.set(fresh, value);
    return sym(fresh);
  }

  /** The marks of each segment are a sequence of their own. */
  private over(node: Expr, segment: number): Expr {
    const counter = counterOf(node);
    const upper = this.count(counter, segment);
    if (node.kind !== "sum" && node.kind !== "product") return upper;
    const body = rewrite(node.body, (part) => {
      if (!isCopy(part, this.scope.context)) return part;
      const declared = sampleName(part.name, this.scope.context)!;
      const law = this.laws.get(declared)!;
      const isVarying = law.params.some((param) => dependsOn(param, declared.at(-1)!));
      if (isVarying || (this.owners.get(declared) ?? counter) !== counter) throw new Undecided(NO_LAW);
      this.owners.set(declared, counter);
      const name = blockName(part.name, segment);
      this.laws.set(`${name}_i`, law);
      return { ...part, name };
    });
    return { ...node, body, lower: ONE, upper };
  }

  private count(counter: string, segment: number): Expr {
    const { scope, grid } = this;
    const key = `${counter} ${segment}`;
    if (!this.counts.has(key)) {
      const [name, s] = [scope.ledger.fresh("n"), scope.ledger.fresh("s")];
      const rate = definite(rateOf(counter, sym(s), scope), s, grid.times[segment - 1]!, grid.times[segment]!, scope);
      this.laws.set(name, { family: "poisson", params: [scope.simplify(rate)] });
      this.counts.set(key, name);
    }
    return sym(this.counts.get(key)!);
  }
}

/** Without a Brownian part, the law given no jump is a point, and has to be taken apart from the others. */
function givenCounts(e: Expr, names: readonly string[], mean: Mean, scope: Scope): Expr {
  const isOver = (name: string) => (node: Expr) =>
    (node.kind === "sum" || node.kind === "product") && dependsOn(node.upper, name);
  const name = names.find((other) => contains(e, isOver(other)));
  if (!name || !contains(e, isPiecewise) || contains(e, (node) => isCoordinate(node, scope))) return mean(e, scope);
  const rest = names.filter((other) => other !== name);
  const emptied = rewrite(e, (node) =>
    isOver(name)(node) && hasCopies(node, scope) ? (node.kind === "sum" ? ZERO : ONE) : node,
  );
  return scope.branch(
    compare(sym(name), ">=", ONE),
    (inner) => givenCounts(e, rest, mean, inner),
    () => givenCounts(replace(emptied, name, ZERO), rest, mean, scope),
  );
}

function onSegments(e: Expr, grid: Grid, past: Expr | undefined, mean: Mean, outer: Scope): Expr {
  const segments = new Segments(grid, past ? grid.indexOf(past) : 0, outer);
  const written = replaceOutermost(e, (node) => (isCounted(node, outer) ? segments.write(node) : undefined));
  const names = [...segments.counts.values()];
  const known = outer.within({ ...outer.context, laws: segments.laws });
  if (hasGeneral(written, known.context)) throw new Undecided(NO_LAW);
  const supports = names.map((name) => inside(sym(name), lawOf(name, known)));
  // Given the counts, they are numbers like any other.
  const laws = new Map([...segments.laws].filter(([name]) => !names.includes(name)));
  const scope = names.reduce(
    (inner, name, i) => inner.binding(name, ...supports[i]!),
    outer.within({ ...outer.context, laws }),
  );
  // A mean of 0 over the rest would wipe out a factor in the counts that has none.
  const outside = replaceOutermost(written, (node) => ("variable" in node || node.kind === "apply" ? ONE : undefined));
  const tame = rewrite(outside, (node) =>
    node.kind === "pow" && !varies(node.exponent, new Set(names)) && scope.holds(compare(node.base, ">=", ONE))
      ? node.base
      : node,
  );
  const isSteep = contains(
    tame,
    (node) => node.kind === "call" && ["factorial", "gamma"].includes(node.name) && varies(node, new Set(names)),
  );
  if (isRandom(written, scope.context) && (isSteep || hasWildPart(tame, new Set(names)))) throw noMean();
  outer.cite("the independent increments of a Poisson process");
  return substitute(meanOverVariables(givenCounts(written, names, mean, scope), known, names), segments.past);
}

export function meanOverCounts(e: Expr, past: Expr | undefined, mean: Mean, outer: Scope): Expr {
  const counted = outermost(e, (node) => isCounted(node, outer));
  const spans = counted.map((node) => spanOf(node, outer));
  const times = spans.flatMap(({ start, time }) => [start, time]);
  const binders = nodes(e).flatMap((node) => ("variable" in node && !isCounted(node, outer) ? [node.variable] : []));
  const marks = counted.flatMap((node) =>
    nodes(node).flatMap((part) => (isCopy(part, outer.context) ? [part.name] : [])),
  );
  const outside = replaceOutermost(e, (node) => (isCounted(node, outer) ? ZERO : undefined));
  const isTied = contains(outside, (node) => node.kind === "apply" && marks.includes(node.name));
  if (counted.length === 0 || isTied || binders.some((name) => times.some((time) => dependsOn(time, name))))
    throw new Undecided(NO_LAW);
  let scope = withTimes(
    times.map((time): Expr => ({ kind: "apply", name: "", args: [time] })),
    outer,
    past,
  );
  for (const { start, time } of spans) {
    if (scope.holds(compare(start, ">", time))) throw new Undecided("a sum over jumps runs backwards");
    scope = inOrder(start, time, scope);
  }
  return onGrid([...times, ...(past ? [past] : [])], scope, (grid, inner) => onSegments(e, grid, past, mean, inner));
}
