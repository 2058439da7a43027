// A statement in a given limit, as equations between the coefficients of its sides.
import type { Approach } from "../context/approaches.js";
import { infinitySign, mul, sym, ZERO } from "../expr/build.js";
import { differentiate } from "../expr/differentiate.js";
import type { Expr, Problem } from "../expr/expr.js";
import { Undecided } from "../expr/limits.js";
import { dependsOn, substitute } from "../expr/traverse.js";
import { mentions, NOTHING } from "../kernel/polynomial.js";
import { NotReal, TooShort } from "./expand.js";
import { FADING, inWords, Path } from "./path.js";
import type { Scale } from "./scale.js";
import { type Series, sizeOf } from "./series.js";
import { requireAgreement } from "./spot.js";
import type { Statement } from "./statement.js";

export interface Comparison {
  readonly problems: readonly Problem[];
  /** Why a problem that fails would not refute the statement. */
  readonly lenient?: string | undefined;
  /** Why the problems together do not imply it. */
  readonly partial?: string | undefined;
  /** The remainder is smaller than the first term written beside it, and terms before dots fall in order. */
  readonly isNatural: boolean;
  /** The left side is as large as the remainder allows. */
  readonly isTight: boolean;
}

const LENGTHS = [4, 7, 12, 20];

/** The right side with every remainder left out. */
export const explicitPart = ({ rhs, right }: Statement): Expr =>
  substitute(rhs, new Map(right.map(({ factor }) => [factor, ZERO])));

/** How large the right side's remainders make its error. If `strict`, the error is smaller than that. */
function toleranceOf(statement: Statement, path: Path): { order: Scale; strict: boolean } {
  const { expander } = path;
  const { ring } = expander;
  const rhs = path.placed(statement.rhs);
  if (statement.right.length === 0) return { order: expander.leadOf(expander.of(rhs)).scale, strict: true };
  const atZero = (e: Expr): Series => expander.of(explicitPart({ ...statement, rhs: e }));
  const orders = statement.right.map(({ factor, kind }) => {
    const slope = differentiate(rhs, factor);
    const { scale, coefficient } = expander.leadOf(atZero(slope));
    const bend = sizeOf(atZero(differentiate(slope, factor)));
    const isOpen = statement.right.some(
      (other) =>
        other.factor !== factor &&
        dependsOn(slope, other.factor) &&
        ring.compare(sizeOf(atZero(differentiate(slope, other.factor))) ?? scale, scale) > 0,
    );
    if (expander.varies(coefficient) || isOpen || (bend && ring.compare(bend, scale) >= (kind === "bigO" ? 0 : 1)))
      throw new Undecided("a remainder that oscillates, or is not small against what it is added to, is not supported");
    return { order: scale, strict: kind !== "bigO" };
  });
  return orders.reduce((a, b) => ((ring.compare(a.order, b.order) || (a.strict ? -1 : 1)) > 0 ? a : b));
}

function fallsInOrder(statement: Statement, path: Path): boolean {
  const { expander } = path;
  return statement.right.every(({ kind, parts }) => {
    const scales = kind === "higherTerms" ? parts.flatMap((part) => sizeOf(expander.of(path.placed(part))) ?? []) : [];
    const least = path.approaches.length > 1 ? 0 : 1;
    return scales.every((scale, i) => i === 0 || expander.ring.compare(scales[i - 1]!, scale) >= least);
  });
}

function along(statement: Statement, path: Path, spotCheck: boolean): Comparison {
  const { expander, scope, approaches } = path;
  const { ring } = expander;
  const { order, strict } = toleranceOf(statement, path);
  const faded = statement.left
    .filter(({ kind }) => kind !== "bigO")
    .map(({ factor }) => [factor, mul(sym(factor), sym(FADING))] as const);
  const sides = [substitute(statement.lhs, new Map(faded)), explicitPart(statement)].map((side) => path.placed(side));
  const [left, right] = sides.map((side) => expander.of(side)) as [Series, Series];
  const matters = (scale: Scale): boolean => ring.compare(scale, order) >= (strict ? 0 : 1);
  if ([left, right].some(({ rest }) => rest && matters(rest))) throw new TooShort("the claim needs too many terms");
  if (spotCheck) for (const [i, series] of [left, right].entries()) requireAgreement(sides[i]!, series, path);
  const scales = [...left.terms, ...right.terms]
    .map(({ scale }) => scale)
    .filter((scale, i, all) => matters(scale) && all.findIndex((other) => ring.compare(other, scale) === 0) === i)
    .sort((a, b) => ring.compare(b, a));
  const coefficientOf = ({ terms }: Series, scale: Scale) =>
    terms.find((term) => ring.compare(term.scale, scale) === 0)?.coefficient ?? NOTHING;
  const dots = statement.left.filter(({ kind }) => kind === "higherTerms");
  const unknown = scales.findIndex((scale) => dots.some(({ factor }) => mentions(coefficientOf(left, scale), factor)));
  const facts = [...path.facts, ...expander.conditions];
  const phases = expander.phases
    .map(({ name, scale }) => `, with ${name} for the angle ${path.written(scale)}`)
    .join("");
  const problems = (unknown < 0 ? scales : scales.slice(0, unknown)).map((scale): Problem => {
    const values = [left, right].map((series) => scope.field.toExpr(coefficientOf(series, scale)));
    const [lhs, rhs] = (statement.swapped ? values.reverse() : values) as [Expr, Expr];
    return {
      lhs,
      relation: "=",
      rhs,
      facts,
      note: `the values are the coefficients of ${path.written(scale)} as ${inWords(approaches)}${phases}`,
    };
  });
  const gap = ring.sum(left, ring.negated(right));
  if (statement.swapped && !sizeOf(gap)) throw new Undecided("the remainder was dropped; write it on both sides");
  const lead = right.terms[0]?.scale;
  return {
    problems: problems.length > 0 ? problems : [{ lhs: ZERO, relation: "=", rhs: ZERO, facts }],
    lenient:
      expander.phases.length > (path.isDiscrete ? 0 : 1) ? "the angles in it may not take every value" : undefined,
    partial: unknown < 0 ? undefined : "the dots on the left hide terms that the right side states",
    isNatural: lead !== undefined && ring.compare(lead, order) > 0 && fallsInOrder(statement, path),
    isTight: gap.terms.length > 0 && ring.compare(gap.terms[0]!.scale, order) === 0,
  };
}

function onSide(statement: Statement, approaches: readonly Approach[], side: number, spotCheck: boolean): Comparison {
  for (const length of LENGTHS) {
    try {
      return along(statement, new Path(statement, approaches, side, length), spotCheck);
    } catch (error) {
      if (!(error instanceof TooShort) || length === LENGTHS.at(-1)) throw error;
    }
  }
  throw new Undecided("the claim needs too many terms");
}

/** A finite limit is approached from each side on which the statement has a meaning. */
export function compared(statement: Statement, approaches: readonly Approach[], spotCheck: boolean): Comparison {
  const [{ to, side }] = approaches as [Approach];
  const sides = infinitySign(to) || side === "right" ? [1] : side === "left" ? [-1] : [1, -1];
  let barred: NotReal | undefined;
  const results = sides.flatMap((sign) => {
    try {
      return [onSide(statement, approaches, sign, spotCheck && (sign === sides[0] || barred !== undefined))];
    } catch (error) {
      if (!(error instanceof NotReal)) throw error;
      barred = error;
      return [];
    }
  });
  if (results.length === 0) throw barred;
  return {
    ...results[0]!,
    problems: results.flatMap(({ problems }) => problems),
    lenient: results.find(({ lenient }) => lenient)?.lenient,
    partial: results.find(({ partial }) => partial)?.partial,
  };
}
