// Draws the sample space: one coordinate for each random thing, and a product of weights where they are independent.
import type { Type } from "../../context/types.js";
import { num, ONE, ZERO } from "../../expr/build.js";
import type { Num } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { over, plus, times } from "../../kernel/rational.js";
import { type Draws, Rejected } from "../core/draws.js";
import * as C from "../value/complex.js";
import * as M from "../value/matrix.js";
import { keyOf, Space } from "./space.js";

const MAX_OUTCOMES = 256;
/** A thing has more values than entries, so that its covariance is regular, unless the space would grow past this. */
const USUAL_OUTCOMES = 81;
const TWO_VALUES = -9;

export interface Unknown {
  readonly name: string;
  /** The name of its declaration, which the terms of a sequence share. */
  readonly key: string;
  readonly type: Type;
  readonly entries: number;
  readonly draw: () => M.Matrix;
  /** For a normal vector. */
  readonly moments?: readonly [mean: M.Matrix, covariance: M.Matrix];
}

interface Coordinate {
  readonly values: readonly M.Matrix[];
  /** Its own law, if it is independent of the others that have one. */
  readonly weights?: readonly Num[];
}

const normalised = (weights: readonly Num[]): Num[] => {
  const total = weights.reduce(plus, ZERO);
  if (total.n === 0n) throw new Rejected();
  return weights.map((weight) => over(weight, total));
};

export const areIndependent = (a: Type, key: string): boolean =>
  a.normal !== undefined || (a.independent ?? []).some((list) => list.includes(key));

/** Five points on each axis of LDL', with weights of either sign that give the normal moments up to the fifth. */
function normalCoordinate([mean, covariance]: readonly [M.Matrix, M.Matrix]): Coordinate {
  if (![mean, covariance].every((m) => m.entries.every((z) => C.isRational(z) && C.isReal(z))))
    throw new Undecided("the parameters of a normal vector must be rational functions of the unknowns");
  let coordinate: Required<Coordinate> = { values: [mean], weights: [ONE] };
  for (let k = 0, rest = covariance; k < mean.rows; k++) {
    const variance = M.at(rest, k, k).re as Num;
    if (variance.n < 0n) throw new Rejected();
    if (variance.n === 0n) continue;
    const axis = M.scaled(
      M.matrix(mean.rows, 1, (i) => M.at(rest, i, k)),
      over(ONE, variance),
    );
    rest = M.minus(rest, M.scaled(M.times(axis, M.transposed(axis)), variance));
    const far = over(times(variance, plus(times(num(3), variance), num(-1))), num(24));
    const near = plus(over(variance, num(2)), times(num(-4), far));
    const own = [far, near, plus(ONE, times(num(-2), plus(near, far))), near, far];
    coordinate = {
      values: coordinate.values.flatMap((value) => own.map((_, i) => M.plus(value, M.scaled(axis, num(i - 2))))),
      weights: coordinate.weights.flatMap((weight) => own.map((other) => times(weight, other))),
    };
  }
  return coordinate;
}

function distinctValues({ draw }: Unknown, count: number): M.Matrix[] {
  const values: M.Matrix[] = [];
  while (values.length < count) {
    let value = draw();
    while (values.some((other) => keyOf(other) === keyOf(value)))
      value = M.map(value, (z, i) => (i === 0 ? C.plus(z, C.UNIT) : z));
    values.push(value);
  }
  return values;
}

/** With `positive`, every outcome can happen, as densities need. */
export function drawSpace(unknowns: readonly Unknown[], draws: Draws, positive: boolean): Space {
  const isSmall = draws.style === "small";
  const sizeWith = (extra: number): number =>
    unknowns.reduce(
      (size, { entries, moments }) => size * (moments ? 5 ** entries : Math.max(2, Math.min(entries, 4) + extra)),
      1,
    );
  if (sizeWith(TWO_VALUES) > MAX_OUTCOMES) throw new Rejected();
  const extra = (isSmall ? [1] : [2, 1]).find((count) => sizeWith(count) <= USUAL_OUTCOMES) ?? TWO_VALUES;
  const weight = (): Num =>
    draws.style === "extreme"
      ? num(draws.pick([1, 100_000]))
      : num(isSmall ? 1 + draws.below(2) : 1 + draws.below(9) ** (draws.style === "special" ? 2 : 1));
  const shared = new Map<string, Coordinate>();
  const coordinates = unknowns.map((unknown): Coordinate => {
    if (unknown.moments) return normalCoordinate(unknown.moments);
    const { key, type, entries } = unknown;
    const twins = type.identical ? (type.independent?.at(-1)?.join() ?? key) : undefined;
    if (twins && shared.has(twins)) return shared.get(twins)!;
    const values = distinctValues(unknown, Math.max(2, Math.min(entries, 4) + extra));
    const isApart = unknowns.some((other) => other !== unknown && areIndependent(type, other.key));
    const coordinate = isApart ? { values, weights: normalised(values.map(weight)) } : { values };
    if (twins) shared.set(twins, coordinate);
    return coordinate;
  });
  const outcomes = coordinates.reduce<number[][]>(
    (all, { values }) => all.flatMap((levels) => values.map((_, level) => [...levels, level])),
    [[]],
  );
  const isSparse = !positive && draws.style !== "generic";
  const isDependent = coordinates.some(({ weights }) => !weights);
  // A normal vector is independent of all else. The rest may depend on those that are independent of each other.
  const apart = (levels: readonly number[]): string => levels.filter((_, i) => coordinates[i]!.weights).join();
  const rest = (levels: readonly number[]): string => levels.filter((_, i) => !unknowns[i]!.moments).join();
  const drawn = new Map(
    [...new Set(outcomes.map(rest))].map((key) => [
      key,
      !isDependent ? ONE : isSparse && draws.below(2) === 0 ? ZERO : weight(),
    ]),
  );
  const totals = new Map<string, Num>();
  for (const levels of outcomes)
    totals.set(apart(levels), plus(totals.get(apart(levels)) ?? ZERO, drawn.get(rest(levels))!));
  if ([...totals.values()].some(({ n }) => n === 0n)) throw new Rejected();
  const weights = outcomes.map((levels) =>
    levels.reduce(
      (product, level, i) => times(product, coordinates[i]!.weights?.[level] ?? ONE),
      over(drawn.get(rest(levels))!, totals.get(apart(levels))!),
    ),
  );
  const space = new Space(weights, () => normalised(outcomes.map(weight)));
  for (const [i, { name }] of unknowns.entries())
    space.variables.set(name, { values: coordinates[i]!.values, levels: outcomes.map((levels) => levels[i]!) });
  space.observed = draws.pick(space.support);
  return space;
}
