// A statement along one path, as equations between the coefficients of its sides.
import { mul, sym, ZERO } from "../expr/build.js";
import { differentiate } from "../expr/differentiate.js";
import type { Expr, Problem } from "../expr/expr.js";
import { mathFunction } from "../expr/functions.js";
import { Undecided } from "../expr/limits.js";
import { contains, dependsOn, substitute } from "../expr/traverse.js";
import { mentions, NOTHING } from "../kernel/polynomial.js";
import { NIL } from "../kernel/sign.js";
import { TooShort } from "./expand.js";
import { FADING, inWords, type Path } from "./path.js";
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
  /** What the notation was taken to mean, where that is less than it says. */
  readonly conventions: readonly string[];
  /** The size of the remainder. */
  readonly order: Scale;
  /** The leading coefficients that were taken not to be 0. */
  readonly nonzero: readonly Expr[];
  /** The remainder is smaller than the first term written beside it, and terms before dots fall in order. */
  readonly isNatural: boolean;
  /** The left side is as large as the remainder allows. */
  readonly isTight: boolean;
}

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
    const size = atZero(slope);
    const known = expander.nonzero.length;
    const { scale, coefficient } = expander.leadOf(size);
    // Dots follow the power in the last term, even where its coefficient is 0.
    if (kind === "higherTerms") expander.nonzero.length = known;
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

export function along(statement: Statement, path: Path, spotCheck: boolean): Comparison {
  const { expander, scope, approaches } = path;
  const { ring } = expander;
  const { order, strict } = toleranceOf(statement, path);
  const faded = statement.left
    .filter(({ kind }) => kind !== "bigO")
    .map(({ factor }) => [factor, mul(sym(factor), sym(FADING))] as const);
  const sides = [substitute(statement.lhs, new Map(faded)), explicitPart(statement)].map((side) => path.placed(side));
  const [left, right] = sides.map((side) => expander.of(side)) as [Series, Series];
  const matters = (scale: Scale): boolean => ring.compare(scale, order) >= (strict ? 0 : 1);
  const gap = ring.sum(left, ring.negated(right));
  // A first term that differs settles it, however many would follow.
  const isShort = gap.rest !== undefined && matters(gap.rest);
  if (isShort && (!gap.terms[0] || scope.signOf(gap.terms[0].coefficient) & NIL))
    throw new TooShort("the claim needs too many terms");
  if (spotCheck) for (const [i, series] of [left, right].entries()) requireAgreement(sides[i]!, series, path);
  const scales = [...left.terms, ...right.terms]
    .map(({ scale }) => scale)
    .filter(
      (scale, i, all) =>
        matters(scale) &&
        (!isShort || ring.compare(scale, gap.rest!) > 0) &&
        all.findIndex((other) => ring.compare(other, scale) === 0) === i,
    )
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
      note: `the values are the coefficients of ${path.written(scale)} as ${inWords(approaches)}${path.way}${phases}`,
    };
  });
  if (statement.swapped && !sizeOf(gap)) throw new Undecided("the remainder was dropped; write it on both sides");
  const lead = right.terms[0]?.scale;
  // The ratio of two waves has poles. Only of the special functions is it customary to overlook them.
  const isWave = statement.right.length === 0 && expander.varies(right.terms[0]!.coefficient);
  if (
    isWave &&
    sizeOf(gap) &&
    !contains(statement.lhs, (node) => node.kind === "call" && mathFunction(node.name).special === true)
  )
    throw new Undecided(
      "the right side keeps passing through 0, so the ratio may have no limit; state the error with O or o",
    );
  return {
    problems: problems.length > 0 ? problems : [{ lhs: ZERO, relation: "=", rhs: ZERO, facts }],
    lenient:
      expander.phases.length > (path.isDiscrete ? 0 : 1) ? "the angles in it may not take every value" : undefined,
    partial: isShort
      ? "the claim needs too many terms"
      : unknown < 0
        ? undefined
        : "the dots on the left hide terms that the right side states",
    conventions: isWave ? ["taking ~ to compare the error with the height of the wave"] : [],
    order,
    nonzero: expander.nonzero,
    isNatural: lead !== undefined && ring.compare(lead, order) > 0 && fallsInOrder(statement, path),
    isTight: gap.terms.length > 0 && ring.compare(gap.terms[0]!.scale, order) === 0,
  };
}
