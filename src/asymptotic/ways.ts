// A statement along each of the ways to its limit, and where its leading coefficients vanish.
import type { Approach } from "../context/approaches.js";
import { add, compare, div, infinitySign, num, ONE, sub, sym, ZERO } from "../expr/build.js";
import type { Expr, Num, Problem } from "../expr/expr.js";
import { attempt } from "../expr/limits.js";
import { toLatex } from "../expr/print.js";
import { contains, dependsOn, freeSymbols, replace } from "../expr/traverse.js";
import { decide, isolate, isZero } from "../kernel/index.js";
import { along, type Comparison, explicitPart } from "./coefficients.js";
import { NotReal, TooShort } from "./expand.js";
import { inWords, Path } from "./path.js";
import type { Statement } from "./statement.js";

const LENGTHS = [4, 7, 12, 20];
const FAST = num(7);

function lengthening<T>(work: (length: number) => T): T {
  for (const length of LENGTHS.slice(0, -1)) {
    try {
      return work(length);
    } catch (error) {
      if (!(error instanceof TooShort)) throw error;
    }
  }
  return work(LENGTHS.at(-1)!);
}

/** Several symbols move in proportion, then each in turn far behind the others, then so that their remainders balance. */
function fromSide(
  statement: Statement,
  approaches: readonly Approach[],
  side: number,
  spotCheck: boolean,
): Comparison[] {
  const at = (paces: readonly Num[], checked = false): Comparison =>
    lengthening((length) => along(statement, new Path(statement, approaches, side, length, paces), checked));
  const even = at(
    approaches.map(() => ONE),
    spotCheck,
  );
  if (approaches.length === 1) return [even];
  const lagging = approaches.map((_, slow) => at(approaches.map((_, i) => (i === slow ? ONE : FAST))));
  const degrees = lagging.map(({ order: { power } }) => num(power.n < 0n ? -power.n : power.n, power.d));
  return [
    even,
    ...lagging,
    ...(degrees.every(({ n }) => n > 0n) ? [at(degrees.map((degree) => div(ONE, degree) as Num))] : []),
  ];
}

const sidesOf = ([{ to, side }]: readonly [Approach]): number[] =>
  infinitySign(to) || side === "right" ? [1] : side === "left" ? [-1] : [1, -1];

/** A finite limit is approached from each side on which the statement has a meaning. */
function generic(statement: Statement, approaches: readonly Approach[], spotCheck: boolean): Comparison {
  let barred: NotReal | undefined;
  const results = sidesOf([approaches[0]!]).flatMap((side, i) => {
    try {
      return fromSide(statement, approaches, side, spotCheck && (i === 0 || barred !== undefined));
    } catch (error) {
      if (!(error instanceof NotReal)) throw error;
      barred = error;
      return [];
    }
  });
  if (results.length === 0) throw barred;
  const oneSided = barred && /real value/.test(barred.message);
  return {
    ...results[0]!,
    conventions: [
      ...results[0]!.conventions,
      ...(oneSided ? [`taking ${inWords(approaches)} from the side on which it has values`] : []),
    ],
    problems: results.flatMap(({ problems }) => problems),
    lenient: results.find(({ lenient }) => lenient)?.lenient,
    partial: results.find(({ partial }) => partial)?.partial,
  };
}

/** The values of single symbols at which a coefficient is 0. */
function rootsOf(coefficient: Expr, facts: readonly Expr[]): [name: string, value: Expr][] {
  const names = contains(coefficient, ({ kind }) => kind === "apply") ? [] : [...freeSymbols(coefficient)];
  const zeros = names.filter((name) => isZero(replace(coefficient, name, ZERO), []));
  if (zeros.length > 0) return zeros.map((name) => [name, ZERO]);
  const solved = names.map((name) => isolate(compare(coefficient, "=", ZERO), name, facts));
  const at = solved.findIndex((solution) => solution?.kind === "compare");
  const solution = solved[at];
  return solution?.kind === "compare" ? [[names[at]!, solution.right]] : [];
}

/** A remainder whose order is 0 allows no error at all. */
function exactly(statement: Statement, approaches: readonly Approach[]): Problem[] | undefined {
  const unbounded = statement.right.length === 0 ? statement.rhs : sub(statement.rhs, explicitPart(statement));
  const hasDots = statement.right.some(({ kind }) => kind === "higherTerms");
  if (hasDots || approaches.length > 1 || !isZero(unbounded, [])) return undefined;
  const path = new Path(statement, approaches, sidesOf([approaches[0]!])[0]!, LENGTHS[1]!);
  const [first] = path.expander.of(path.placed(sub(statement.lhs, explicitPart(statement)))).terms;
  const note = first && `the values are the coefficients of ${path.written(first.scale)} in the error and in its order`;
  return first
    ? [{ lhs: path.scope.field.toExpr(first.coefficient), relation: "=", rhs: ZERO, facts: path.facts, note: note! }]
    : [];
}

/** The problems where a symbol has one value, if they are known. The symbol stays in them, for a counterexample to show. */
function atRoot(
  statement: Statement,
  approaches: readonly Approach[],
  name: string,
  value: Expr,
): readonly Problem[] | undefined {
  const there = (e: Expr): Expr => replace(e, name, value);
  const special = {
    ...statement,
    lhs: there(statement.lhs),
    rhs: there(statement.rhs),
    facts: statement.facts.map(there),
  };
  if (special.facts.some((fact) => decide(fact, []) === false)) return [];
  const problems = attempt(() => {
    const exact = exactly(special, approaches);
    const comparison = exact ? undefined : generic({ ...special, swapped: false }, approaches, false);
    return exact ?? (comparison!.lenient || comparison!.partial ? undefined : comparison!.problems);
  });
  return problems?.map((problem) => ({
    ...problem,
    lhs: add(problem.lhs, sub(sym(name), value)),
    facts: [...problem.facts, compare(sym(name), "=", value)],
  }));
}

export function compared(statement: Statement, approaches: readonly Approach[], spotCheck: boolean): Comparison {
  const comparison = generic(statement, approaches, spotCheck);
  const [problems, conventions] = [[...comparison.problems], [...comparison.conventions]];
  const isOwn = (e: Expr): boolean =>
    [...freeSymbols(e)].every((name) => [statement.lhs, statement.rhs].some((side) => dependsOn(side, name)));
  const coefficients = new Map(
    comparison.nonzero.filter((e) => freeSymbols(e).size > 0 && isOwn(e)).map((e) => [toLatex(e), e]),
  );
  for (const [latex, coefficient] of coefficients) {
    const roots = rootsOf(coefficient, statement.facts).filter(
      ([name]) => !approaches.some(({ to }) => dependsOn(to, name)),
    );
    const found = roots.map(([name, value]) => atRoot(statement, approaches, name, value));
    problems.push(...found.flatMap((some) => some ?? []));
    if (found.length === 0 || found.includes(undefined)) conventions.push(`leaving out where ${latex} = 0`);
  }
  return { ...comparison, problems, conventions };
}
