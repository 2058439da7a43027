// One reading of a step about matrices, complex numbers, fields or random things with no law, to one verdict.

import { isAsymptotic } from "../asymptotic/index.js";
import type { Context } from "../context/context.js";
import type { Claim, Expr } from "../expr/expr.js";
import { attempt, Undecided } from "../expr/limits.js";
import { isOperation } from "../expr/operators.js";
import { toLatex } from "../expr/print.js";
import { contains, nodes, replace, rewrite } from "../expr/traverse.js";
import { conjuncts } from "../kernel/conditions.js";
import { decide } from "../kernel/index.js";
import type { Screening } from "../numeric/index.js";
import { reach } from "../parse/known.js";
import { holdsArray, involvesTypes } from "../parse/typed.js";
import { isCharacteristic } from "../stochastic/claims/characteristic.js";
import { withComplexMeansTaken } from "../stochastic/claims/lower.js";
import { isMeromorphic } from "../typed/complex/analytic.js";
import { problemOf, type TypedClaim } from "../typed/elaborate.js";
import { proveTyped, type TypedReading, typedReadings } from "../typed/index.js";
import { isPlain } from "../typed/instance/instance.js";
import { type InstanceResult, testInstances } from "../typed/instance/test.js";
import { guessedDoubt, tacitVariants } from "../typed/readings.js";
import { hasOnlyNumbers } from "../typed/symbolic.js";
import { isClosed } from "../typed/value/real.js";
import { unchecked } from "./claim.js";
import { type CheckOptions, fails, type Outcome, passes } from "./outcome.js";
import { proveBySearch } from "./prove.js";
import { checkEntries, onlyTesting, type ScalarChecker } from "./typed-entries.js";

const MAX_SPLIT_SIZE = 600;

function orUnchecked(work: () => Outcome): Outcome {
  try {
    return work();
  } catch (error) {
    if (error instanceof Undecided) return unchecked(error.message);
    throw error;
  }
}

/** An assumption on a function holds at every point, which no generated function need meet. */
const isOnFunction = (fact: Expr, { fieldLaws }: TypedClaim): boolean =>
  contains(
    fact,
    (node) =>
      node.kind === "apply" &&
      !node.subscript &&
      !(fieldLaws.has(node.name) && contains(fact, ({ kind }) => kind === "derivative")),
  );

/** What holds without some assumptions holds with them, so those that no instance meets are left out. */
function tested(claim: TypedClaim, seed: number): InstanceResult {
  const usable = claim.facts.filter((fact) => !isOnFunction(fact, claim));
  const result = testInstances({ ...claim, facts: usable }, { seed });
  if (result.status === "differs" && usable.length < claim.facts.length)
    return { status: "undecided", reason: "an assumption on a function could not be built into its instances" };
  const plain = usable.filter((fact) => isPlain(fact, claim));
  const without =
    result.status === "undecided" && plain.length < usable.length
      ? testInstances({ ...claim, facts: plain }, { seed })
      : undefined;
  return without?.status === "agrees" ? without : result;
}

/** A proof counts only once the claim has agreed at instances, by a route that shares none of its algebra. */
function checkInstances(claim: TypedClaim, { seed }: CheckOptions): Outcome {
  const result = tested(claim, seed);
  if (result.status === "undecided") return unchecked(result.reason);
  if (result.status === "differs") return { verdict: "refuted", counterexample: result.counterexample };
  const transforms = proveTyped(claim, (problem) => proveBySearch(problem, [], seed, false).proof !== undefined);
  if (transforms) return { verdict: "proved", transforms, samples: result.samples };
  return result.narrow ? unchecked(result.narrow) : { verdict: "tested", samples: result.samples };
}

/** A closed end such as -π may lie on a cut, where no double can tell the side. So it is put in exactly. */
function failureAtEnds(claim: TypedClaim, check: (end: TypedClaim) => Outcome): Outcome | undefined {
  for (const fact of claim.complex ? claim.facts : []) {
    if (fact.kind !== "compare" || (fact.op !== "<=" && fact.op !== ">=")) continue;
    const [symbol, end] = fact.left.kind === "sym" ? [fact.left, fact.right] : [fact.right, fact.left];
    if (symbol.kind !== "sym" || end.kind === "num" || !isClosed(end)) continue;
    const [lhs, rhs, ...facts] = [claim.lhs, claim.rhs, ...claim.facts].map((e) => replace(e, symbol.name, end));
    if (facts.some((own) => isClosed(own) && decide(own, []) !== true)) continue;
    const { counterexample } = check({ ...claim, lhs: lhs!, rhs: rhs!, facts: facts.filter((own) => !isClosed(own)) });
    if (typeof counterexample?.lhs !== "number" || typeof counterexample.rhs !== "number") continue;
    const functions = { [symbol.name]: toLatex(end), ...counterexample.functions };
    return { verdict: "refuted", counterexample: { ...counterexample, functions } };
  }
  return undefined;
}

function checkReading(claim: TypedClaim, context: Context, options: CheckOptions, scalar: ScalarChecker): Outcome {
  // The real and imaginary parts of a formula are several times as long as it is.
  const isLong = nodes(claim.lhs).length + nodes(claim.rhs).length > MAX_SPLIT_SIZE;
  if (!hasOnlyNumbers(claim) || (isLong && !holdsArray(claim.lhs, context)))
    return orUnchecked(() => checkInstances(claim, options));
  // A few small instances find most failures, in numbers that are easy to try.
  const isAlgebraic = ![claim.lhs, claim.rhs].some((side) =>
    contains(side, (node) => "variable" in node || node.kind === "apply" || "decimals" in node),
  );
  const quick =
    isAlgebraic && !holdsAtInstances(claim, options.seed) ? attempt(() => testInstances(claim, options)) : undefined;
  if (quick?.status === "differs") return { verdict: "refuted", counterexample: quick.counterexample };
  const outcome = orUnchecked(() => checkEntries(claim, context, options.seed, scalar));
  const atEnd =
    outcome.verdict === "tested" &&
    failureAtEnds(claim, (end) => orUnchecked(() => checkEntries(end, context, options.seed, scalar)));
  if (atEnd) return atEnd;
  const hasPower = [claim.lhs, claim.rhs].some((side) => contains(side, (node) => isOperation(node, "matrixPower")));
  return outcome.verdict === "unchecked" && hasPower ? orUnchecked(() => checkInstances(claim, options)) : outcome;
}

const screened = (claim: TypedClaim, seed: number): Screening =>
  attempt(() => testInstances(claim, { seed, screening: true }).status) ?? "undecided";
const holdsAtInstances = (claim: TypedClaim, seed: number): boolean => screened(claim, seed) === "agrees";

/** A failure, unless the types were guessed and the author may well assume more. */
function weighed(failure: Outcome, readings: readonly TypedReading[], { seed }: CheckOptions): Outcome {
  const doubt = readings.map(({ claim }) => claim.doubt).find(Boolean) ?? guessedDoubt(readings[0]!.claim);
  if (doubt) return unchecked(doubt);
  const [tacit] =
    readings
      .flatMap(({ claim }) => tacitVariants(claim))
      .find(([, variant]) => screened(variant, seed) !== "differs") ?? [];
  if (tacit) return unchecked(`it does not hold in general, but may if ${tacit}; declare what is assumed`);
  const { claim } = readings[0]!;
  const declared = new Map(
    [...claim.types].map(([name, type]) => [name, { ...type, inferred: !type.inferred && !type.independent }]),
  );
  const [missing] =
    tacitVariants({ ...claim, types: declared }).find(
      ([words, variant]) => /symmetric|independent$/.test(words) && holdsAtInstances(variant, seed),
    ) ?? [];
  return missing ? { ...failure, advice: `it would hold if ${missing.replace(/ (is|are) /, " were ")}` } : failure;
}

const noted = (outcome: Outcome, note: string): Outcome =>
  note ? { ...outcome, reading: { lhs: 0, rhs: 0, note } } : outcome;

function checkEquation(claim: Claim, context: Context, options: CheckOptions, scalar: ScalarChecker): Outcome {
  if (isAsymptotic(claim)) return unchecked("an order term is supported only among real numbers");
  // An instance would take a process for a sequence of numbers, which serves only for a driver under no mean.
  const all = [claim.lhs, claim.rhs].flatMap((side) => reach(side, context).all);
  const isAveraged = all.some(({ kind }) => kind === "expect" || kind === "covariance");
  const isPath = (node: Expr): boolean =>
    node.kind === "apply" && (context.dynamics.has(node.name) || (isAveraged && context.brownians.has(node.name)));
  if (all.some(isPath)) return unchecked("a process is supported only beside real numbers and things with a law");
  const { readings, obstacle, mismatch } = typedReadings(claim, context);
  if (mismatch) return { verdict: "refuted", rule: "size-mismatch", reason: mismatch };
  const outcomes: Outcome[] = [];
  for (const { claim: typed, note, likely } of readings) {
    const outcome = checkReading(typed, context, options, scalar);
    if (passes(outcome))
      return likely
        ? noted(outcome, note)
        : unchecked(`it holds only if ${note || "the undeclared names are numbers"}; declare the types`);
    outcomes.push(outcome);
  }
  const open = outcomes.find((outcome) => !fails(outcome));
  if (open || obstacle) return open ?? unchecked(obstacle!);
  const outcome = weighed(outcomes[0]!, readings, options);
  return fails(outcome) ? noted(outcome, readings[0]!.note) : outcome;
}

/** The verdict for real values of the complex symbols, if that settles it. */
function onRealAxis(claim: Claim, context: Context, scalar: ScalarChecker): Outcome | undefined {
  const { lhs, relation, rhs, facts } = problemOf(claim, context);
  if (relation !== "=" || ![lhs, rhs].every((side) => isMeromorphic(side, context.types))) return undefined;
  const assumptions = facts.map((fact) => rewrite(fact, (node) => (isOperation(node, "real") ? node.args[0]! : node)));
  const real = {
    ...context,
    assumptions,
    types: new Map([...context.types].filter(([, type]) => !type.complex || type.shape || type.random)),
  };
  const outcome = involvesTypes([lhs, rhs], real) ? undefined : scalar({ lhs, relation, rhs }, real);
  if (!outcome || !passes(outcome))
    return outcome && fails(outcome) ? { verdict: "refuted", counterexample: outcome.counterexample } : undefined;
  const theorems = [...(outcome.theorems ?? []), "the identity theorem, from the real axis to the plane"];
  return { verdict: "tested", theorems, ...(outcome.samples && { samples: outcome.samples }) };
}

/** Each conclusion of an implication, with its premises among the assumptions. */
function conclusionsOf({ lhs, relation, rhs }: Claim, context: Context): [Claim, Context][] {
  if (relation !== "=>" && relation !== "<=>") return [[{ lhs, relation, rhs }, context]];
  const directions =
    relation === "=>"
      ? [[lhs, rhs]]
      : [
          [lhs, rhs],
          [rhs, lhs],
        ];
  return directions.flatMap(([premise, conclusion]) =>
    conjuncts(conclusion!).map((part): [Claim, Context] => {
      if (part.kind !== "compare")
        throw new Undecided("between typed things, only equations and inequalities can be concluded");
      return [
        { lhs: part.left, relation: part.op, rhs: part.right },
        { ...context, assumptions: [...context.assumptions, premise!] },
      ];
    }),
  );
}

export function checkTyped(claim: Claim, context: Context, options: CheckOptions, scalar: ScalarChecker): Outcome {
  const outcome = orUnchecked(() => {
    if (isCharacteristic(claim, context)) {
      const taken = withComplexMeansTaken(claim, context);
      const own = checkTyped(taken.claim, taken.context, options, scalar);
      return { ...own, theorems: [...taken.theorems, ...(own.theorems ?? [])] };
    }
    const outcomes = conclusionsOf(claim, context).map(([part, inner]) => {
      const own = orUnchecked(() => checkEquation(part, inner, options, scalar));
      return own.verdict === "unchecked"
        ? (attempt(() => onRealAxis(part, inner, onlyTesting(options.seed))) ?? own)
        : own;
    });
    const weakest = ["refuted", "unchecked", "tested"].map((verdict) =>
      outcomes.find((own) => own.verdict === verdict),
    );
    return weakest.find(Boolean) ?? outcomes[0] ?? unchecked("nothing is concluded");
  });
  return outcome.verdict === "unchecked" ? outcome : { ...outcome, typed: true };
}

/** A few instances of each likely reading, with no confirmation. It sifts candidates, and is no verdict. */
export function screenTyped(claim: Claim, context: Context, seed: number): Screening {
  const { readings = [], mismatch } = attempt(() => typedReadings(claim, context)) ?? {};
  let overall: Screening = readings.length > 0 || mismatch ? "differs" : "undecided";
  for (const { claim: typed } of readings.filter(({ likely }) => likely)) {
    const status = screened(typed, seed);
    if (status === "agrees") return status;
    if (status === "undecided") overall = status;
  }
  return overall;
}

export const mayHoldTyped = (claim: Claim, context: Context, seed: number): boolean =>
  screenTyped(claim, context, seed) === "agrees";
