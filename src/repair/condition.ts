import { assuming } from "../check/certificate.js";
import { checkTask, claimOf, problemsOf } from "../check/index.js";
import { type CheckOptions, type Outcome, passes } from "../check/outcome.js";
import { reducedBy } from "../check/reduce.js";
import type { Context } from "../context/context.js";
import { expand } from "../context/expand.js";
import { and, compare, sub } from "../expr/build.js";
import type { Expr, Problem } from "../expr/expr.js";
import { attempt } from "../expr/limits.js";
import { toLatex } from "../expr/print.js";
import { Program } from "../numeric/evaluate/program.js";
import { screen } from "../numeric/index.js";
import { symbolsOf } from "../numeric/problem/facts.js";
import type { Point } from "../numeric/result.js";
import { mapRegion, type Region } from "../numeric/search/region.js";
import type { ClaimTask } from "../parse/step.js";
import { type Divide, dividesOf } from "./condition-candidates.js";

/** One side of a divide, or with `sign` 0 both sides. `margins` says how far inside it each known point is. */
interface Half extends Divide {
  readonly sign: -1 | 0 | 1;
  readonly margins: (point: Point) => number;
}

interface Candidate {
  readonly halves: readonly Half[];
  /** How many of the points at which the step holds it keeps: the more, the weaker it is. */
  readonly kept: number;
  readonly cost: number;
}

const MAX_CHECKED = 4;
const MAX_PAIRED = 40;
/** A region is open only if the points in it lie at this many different depths. */
const MIN_DEPTHS = 3;

/** The inequality under which a failed step holds, in LaTeX, once the checker has accepted the step with it. */
export function findCondition(task: ClaimTask, outcome: Outcome, options: CheckOptions): string | undefined {
  const claim = claimOf(task, outcome);
  if (!claim || !outcome.counterexample || outcome.statistical || claim.relation === "approx") return undefined;
  const problems = problemsOf(claim, task.context);
  const regions = regionsOf(problems, outcome, options);
  const holding = regions.flatMap((region) => region.holding);
  if (holding.length < MIN_DEPTHS) return undefined;
  const failing = [outcome.counterexample.at, ...regions.flatMap((region) => region.failing)];
  const halves = halvesOf(dividesOf(claim, problems, task.context), task.context);

  let checks = 0;
  for (const candidate of ranked(halves, holding, failing)) {
    if (!excludes(candidate.halves, failing)) continue;
    const condition = and(...candidate.halves.map((half) => weakest(half, candidate, problems, task.context, options)));
    const latex = condition.kind === "and" ? condition.terms.map(toLatex).join(", ") : toLatex(condition);
    const verdict = attempt(() => checkTask(assuming(task, latex), options));
    if (verdict && passes(verdict)) return latex;
    if (verdict?.counterexample) failing.push(verdict.counterexample.at);
    if (++checks === MAX_CHECKED) break;
  }
  return undefined;
}

/** None, if the problem with the counterexample holds nowhere. Its integrals that the kernel has done stay done. */
function regionsOf(problems: readonly Problem[], { failing }: Outcome, { seed }: CheckOptions): Region[] {
  const culprit = failing && problems[failing.problem];
  const own = culprit && mapRegion(reducedBy(culprit, failing.after), seed);
  if (own?.hopeless) return [];
  return problems.map((problem) => (own && problem === culprit ? own : mapRegion(problem, seed)));
}

function halvesOf(divides: readonly Divide[], context: Context): Half[] {
  const gaps = divides.map(({ left, right }) => expand(sub(left, right), context));
  const names = symbolsOf(gaps);
  const program = new Program(gaps, names);
  const known = new Map<Point, number[]>();
  const gapsAt = (point: Point): number[] => {
    const values =
      known.get(point) ??
      program
        .at(names.map((name) => point[name] ?? NaN))
        .map(({ value, error }) => (Math.abs(value) <= 4 * error ? 0 : value));
    known.set(point, values);
    return values;
  };
  return divides.flatMap((divide, i) =>
    ([1, -1, 0] as const).map((sign) => ({
      ...divide,
      sign,
      margins: (point: Point): number => (sign ? sign * gapsAt(point)[i]! : Math.abs(gapsAt(point)[i]!)),
    })),
  );
}

const excludes = (halves: readonly Half[], failing: readonly Point[]): boolean =>
  failing.every((point) => halves.some((half) => half.margins(point) <= 0));

/** The conditions of one or two inequalities that rule out every failure, the weakest and then the simplest first. */
function ranked(halves: readonly Half[], holding: readonly Point[], failing: readonly Point[]): Candidate[] {
  const candidate = (parts: readonly Half[]): Candidate => {
    const inside = holding.filter((point) => parts.every((half) => half.margins(point) > 0));
    const open = parts.every((half) => new Set(inside.map(half.margins)).size >= MIN_DEPTHS);
    const onEdge = holding.filter((point) => parts.every((half) => half.margins(point) >= 0)).length - inside.length;
    return {
      halves: parts,
      kept: open ? inside.length + onEdge : 0,
      cost: parts.reduce((sum, { cost }) => sum + cost, 0),
    };
  };
  // A second inequality must keep a good deal more to be worth stating.
  const merit = ({ halves: parts, kept }: Candidate): number => (parts.length > 1 ? 0.6 * kept : kept);
  const byMerit = (a: Candidate, b: Candidate): number => merit(b) - merit(a) || a.cost - b.cost;
  const singles = halves
    .map((half) => candidate([half]))
    .filter(({ kept }) => kept > 0)
    .sort(byMerit);
  const helpful = singles
    .map(({ halves: [half] }) => half!)
    .filter((half) => !excludes([half], failing) && failing.some((point) => half.margins(point) < 0))
    .slice(0, MAX_PAIRED);
  const pairs = helpful.flatMap((first, i) => helpful.slice(i + 1).map((second) => [first, second]));
  const sufficient = [
    ...singles.filter((single) => excludes(single.halves, failing)),
    ...pairs.filter((pair) => excludes(pair, failing)).map(candidate),
  ];
  return sufficient.filter(({ kept }) => kept > 0).sort(byMerit);
}

/** The inequality, with its boundary if the step holds there too. */
function weakest(
  half: Half,
  { halves }: Candidate,
  problems: readonly Problem[],
  context: Context,
  options: CheckOptions,
): Expr {
  const strict = ({ left, right, sign }: Half): Expr => compare(left, sign ? (sign > 0 ? ">" : "<") : "!=", right);
  if (half.sign === 0) return strict(half);
  const boundary = [compare(half.left, "=", half.right), ...halves.filter((other) => other !== half).map(strict)];
  const facts = boundary.map((fact) => expand(fact, context));
  const holds = problems.every(
    (problem) => screen({ ...problem, facts: [...problem.facts, ...facts] }, options) === "agrees",
  );
  return holds ? compare(half.left, half.sign > 0 ? ">=" : "<=", half.right) : strict(half);
}
