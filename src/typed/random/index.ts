// Random things with no stated law.
import { compare, indicator, sym, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { isOperation } from "../../expr/operators.js";
import { serialize } from "../../expr/serialize.js";
import { dependsOn } from "../../expr/traverse.js";
import type { Evaluator } from "../core/evaluator.js";
import type { Kind, SecondValues, Values } from "../core/kind.js";
import type { Grid, Second } from "../core/second.js";
import { isTrue } from "../scalar/values.js";
import * as M from "../value/matrix.js";
import * as R from "../value/real.js";
import { keyOf, type Space, spaceOf } from "./space.js";
import { conditioning, namesIn, typing } from "./typing.js";

type Moment = ExprOf<"expect" | "covariance">;

function atOutcome<T>(at: { outcome: number }, outcome: number, work: () => T): T {
  const outer = at.outcome;
  at.outcome = outcome;
  try {
    return work();
  } finally {
    at.outcome = outer;
  }
}

/** Moments of things that have a law are left to the scalar checker, part by part. */
function withLaw(e: Moment, at: Evaluator): M.Matrix {
  if (e.kind === "expect") return M.mapParts(at.value(e.of), (of) => ({ ...e, of }));
  const [left, right] = [at.value(e.left), at.value(e.right)];
  if (at.setting.complex) throw new Undecided("the covariance of complex things that have a law is not supported");
  return M.matrix(left.rows, right.rows, (i, j) => ({
    re: { ...e, left: left.entries[i]!.re, right: right.entries[j]!.re },
    im: ZERO,
  }));
}

function moment(e: Moment, at: Evaluator): M.Matrix {
  if (!(at.unknowns as { space?: Space }).space) return withLaw(e, at);
  const space = spaceOf(at.unknowns);
  const [events, observed] = conditioning(e.given);
  const seen = (): string => observed.map((part) => keyOf(at.value(part))).join(";");
  const here = seen();
  const scope = [...at.bound].flatMap(([name, value]) => (dependsOn(e, name) ? [`${name}=${keyOf(value)}`] : []));
  const key = `${serialize(e)} ${scope} ${here}`;
  const known = space.memory.get(key);
  if (known) return known;
  const happens = (event: Expr): boolean => {
    const truth = at.real(event);
    if (!R.isClosed(truth))
      throw new Undecided("a condition that varies with an integral or a derivative is not supported");
    return isTrue(truth);
  };
  const outcomes = space.support.filter((outcome) =>
    atOutcome(at, outcome, () => seen() === here && events.every(happens)),
  );
  const mass = outcomes.reduce<Expr>((sum, outcome) => R.plus(sum, space.weights[outcome]!), ZERO);
  if (R.isZero(mass)) throw new R.NoValue(true);
  const mean = (values: readonly M.Matrix[]): M.Matrix =>
    values.map((value, i) => M.scaled(value, R.over(space.weights[outcomes[i]!]!, mass))).reduce(M.plus);
  const valuesOf = (of: Expr): M.Matrix[] => outcomes.map((outcome) => atOutcome(at, outcome, () => at.value(of)));
  const product = (x: readonly M.Matrix[], y: readonly M.Matrix[]): M.Matrix =>
    M.minus(mean(x.map((value, i) => M.times(value, M.adjoint(y[i]!)))), M.times(mean(x), M.adjoint(mean(y))));
  const result = e.kind === "expect" ? mean(valuesOf(e.of)) : product(valuesOf(e.left), valuesOf(e.right));
  space.memory.set(key, result);
  return result;
}

function density({ args, label }: ExprOf<"operator">, at: Evaluator): M.Matrix {
  const space = spaceOf(at.unknowns);
  const mass = (names: readonly string[]): Expr => {
    const levels = names.map((name) => {
      const value = at.value(sym(name));
      if (!M.partsOf(value).every(R.isClosed))
        throw new Undecided(`a density with no formula cannot be differentiated in ${name}`);
      return space.variable(name).values.findIndex((other) => other === value || keyOf(other) === keyOf(value));
    });
    const key = `${label} ${names} ${levels}`;
    const variables = names.map((name) => space.variable(name));
    if (!space.memory.has(key))
      space.memory.set(
        key,
        M.ofReal(
          space.total(label!, (outcome) => variables.every((variable, i) => variable.levels[outcome] === levels[i])),
        ),
      );
    return space.memory.get(key)!.entries[0]!.re;
  };
  const [of, given] = args.map(namesIn) as [string[], string[]];
  return M.ofReal(R.over(mass([...of, ...given]), mass(given)));
}

const happening = ({ args }: ExprOf<"operator">): Expr => indicator(compare(args[0]!, ">", ZERO));

const values: Values = {
  expect: moment,
  covariance: moment,
  density,
  event: (e, at) => at.value(happening(e)),
  sum: (e, at) =>
    isOperation(e.lower, "whole")
      ? spaceOf(at.unknowns)
          .variable(e.variable)
          .values.map((value) => at.with(e.variable, value, () => at.value(e.body)))
          .reduce(M.plus)
      : undefined,
};

const isAlike = (a: Grid, b: Grid, at: Second): boolean => at.largest(at.math.subtract(a, b)) < 1e-9;

/** The covariance is taken about the means here, and from the raw moments in the first evaluation. */
function secondMoment(e: Moment, at: Second): Grid {
  const space = spaceOf(at.unknowns);
  const [events, observed] = conditioning(e.given);
  const here = observed.map((part) => at.value(part));
  const key = `${serialize(e)} ${JSON.stringify([[...at.bound].filter(([name]) => dependsOn(e, name)), here])}`;
  const known = at.memory.get(key);
  if (known) return known;
  const fits = (): boolean =>
    observed.every((part, i) => isAlike(at.value(part), here[i]!, at)) && events.every((event) => at.real(event) === 1);
  const outcomes = space.support.filter((outcome) => atOutcome(at, outcome, fits));
  if (outcomes.length === 0) throw new R.NoValue(true);
  const weights = outcomes.map((outcome) => at.real(space.weights[outcome]!));
  const mass = weights.reduce((a, b) => a + b);
  const mean = (value: () => Grid): Grid =>
    at.total(outcomes.map((outcome, i) => at.times([[weights[i]! / mass]], atOutcome(at, outcome, value))));
  const centred = (of: Expr): (() => Grid) => {
    const centre = mean(() => at.value(of));
    return () => at.math.subtract(at.value(of), centre);
  };
  const spread = (x: () => Grid, y: () => Grid): Grid => mean(() => at.times(x(), at.math.ctranspose(y())));
  const result = e.kind === "expect" ? mean(() => at.value(e.of)) : spread(centred(e.left), centred(e.right));
  at.memory.set(key, result);
  return result;
}

const second: SecondValues = {
  expect: secondMoment,
  covariance: secondMoment,
  event: (e, at) => at.value(happening(e)),
  density: ({ args, label }, at) => {
    const space = spaceOf(at.unknowns);
    const levelOf = (name: string): number =>
      space.variable(name).values.findIndex((value) => isAlike(at.grid(value), at.value(sym(name)), at));
    const mass = (names: readonly string[]): number => {
      const levels = names.map(levelOf);
      const fits = (outcome: number): boolean =>
        names.every((name, i) => space.variable(name).levels[outcome] === levels[i]);
      return space.law(label!).reduce((sum, { n, d }, outcome) => sum + (fits(outcome) ? Number(n) / Number(d) : 0), 0);
    };
    return [[mass(args.flatMap(namesIn)) / mass(namesIn(args[1]))]];
  },
  sum: (e, at) =>
    isOperation(e.lower, "whole")
      ? at.total(
          spaceOf(at.unknowns)
            .variable(e.variable)
            .values.map((value) => at.with(e.variable, at.grid(value), () => at.value(e.body))),
        )
      : undefined,
};

export const RANDOM_THINGS: Kind = { typing, values, second };
