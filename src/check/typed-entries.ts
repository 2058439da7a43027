// A typed claim whose unknowns are all numbers, decided by the scalar checker one real part at a time.
import type { Context } from "../context/context.js";
import { ZERO } from "../expr/build.js";
import type { Claim, Expr } from "../expr/expr.js";
import { attempt } from "../expr/limits.js";
import { contains, freeSymbols, substitute } from "../expr/traverse.js";
import { findPoint } from "../numeric/index.js";
import type { Counterexample, Point } from "../numeric/result.js";
import type { TypedClaim } from "../typed/elaborate.js";
import { isConfirmed } from "../typed/instance/confirm.js";
import { latexOf } from "../typed/instance/display.js";
import { unitOf, withSides } from "../typed/instance/test.js";
import { type Entries, entriesOfClaim, imaginaryPartName, realPartName } from "../typed/symbolic.js";
import * as M from "../typed/value/matrix.js";
import * as R from "../typed/value/real.js";
import { finish, unchecked } from "./claim.js";
import { lowerClaim } from "./lower.js";
import { fails, type Outcome, passes } from "./outcome.js";

export type ScalarChecker = (claim: Claim, context: Context) => Outcome;

const exactly = (point: Point): Map<string, Expr> =>
  new Map(Object.entries(point).map(([name, x]) => [name, R.decimal(x)]));

/** The point of one part, with values for the symbols that only other parts have. */
function completed(at: Point, { sides, facts }: Entries, seed: number): Point {
  const missing = sides
    .flatMap(M.partsOf)
    .flatMap((part) => [...freeSymbols(part)])
    .filter((name) => !(name in at));
  const open = facts.map((fact) => substitute(fact, exactly(at))).filter((fact) => freeSymbols(fact).size > 0);
  const found = missing.length > 0 && open.length > 0 ? findPoint(open, [], seed) : {};
  return { ...Object.fromEntries(missing.map((name) => [name, 1])), ...found, ...at };
}

/** The counterexample in terms of the whole sides, unless mathjs finds other values. */
function wholeCounterexample(
  claim: TypedClaim,
  entries: Entries,
  part: number,
  found: Counterexample,
  seed: number,
): Counterexample | undefined {
  const point = completed(found.at, entries, seed);
  const numbers = exactly(point);
  const complex = [...claim.types].filter(([, type]) => type.complex).map(([name]) => name);
  const pairOf = (name: string): M.Matrix =>
    M.scalar({ re: numbers.get(realPartName(name)) ?? ZERO, im: numbers.get(imaginaryPartName(name)) ?? ZERO });
  const at = Object.fromEntries(Object.entries(point).filter(([name]) => !/^\\(Re|Im) /.test(name)));
  const functions = {
    ...Object.fromEntries(complex.map((name) => [name, latexOf(pairOf(name), unitOf(claim))])),
    ...found.functions,
  };
  const shown = { ...found, at, ...(Object.keys(functions).length > 0 && { functions }) };
  const sides = entries.sides.map((side) => attempt(() => M.mapParts(side, (e) => R.folded(substitute(e, numbers)))));
  const hasValue = sides.every((side) => side && M.partsOf(side).every((e) => Number.isFinite(R.numberOf(e))));
  const { lhs, rhs } = found;
  if (!hasValue || found.digits || found.note || typeof lhs !== "number" || typeof rhs !== "number") return shown;
  const values = new Map([
    ...Object.keys(at).map((name) => [name, M.ofReal(numbers.get(name)!)] as const),
    ...complex.map((name) => [name, pairOf(name)] as const),
  ]);
  return isConfirmed(claim, { values }, sides) === false
    ? undefined
    : { ...shown, ...withSides({ sides, part, lhs, rhs }, unitOf(claim)) };
}

/** The kernel would spend its whole budget on the quadrants of an argument, and prove nothing. */
const crossesCut = ({ lhs, rhs }: Claim): boolean =>
  [lhs, rhs].some((side) =>
    contains(
      side,
      (node) =>
        node.kind === "cases" &&
        freeSymbols(node).size > 0 &&
        node.values.some((value) => contains(value, (part) => part.kind === "call" && part.name === "arctan")),
    ),
  );

/** Tests a real claim, with no search for a proof. */
export const onlyTesting =
  (seed: number): ScalarChecker =>
  (claim, context) => {
    const lowered = { ...lowerClaim(claim, context), generated: true };
    return finish({ lowered, progress: lowered.problems.map(() => ({})), usesDefinitions: false }, { seed });
  };

export function checkEntries(claim: TypedClaim, context: Context, seed: number, scalar: ScalarChecker): Outcome {
  const entries = entriesOfClaim(claim);
  const real = { ...context, types: new Map(), assumptions: entries.facts };
  const outcomes: Outcome[] = [];
  for (const entry of entries.claims) {
    const outcome = (crossesCut(entry) ? onlyTesting(seed) : scalar)(
      { lhs: entry.lhs, relation: entry.relation, rhs: entry.rhs },
      real,
    );
    outcomes.push(outcome);
    const { counterexample: found, statistical } = outcome;
    if (!fails(outcome) || !found) continue;
    if (claim.transformed && [found.lhs, found.rhs].some((side) => typeof side !== "number"))
      return unchecked(
        "the integral of this transform does not converge; a transform of a distribution is not supported",
      );
    const counterexample = wholeCounterexample(claim, entries, entry.part, found, seed);
    if (!counterexample) return unchecked("the sides differ at a point, but mathjs could not confirm it");
    return { verdict: "refuted", counterexample, ...(statistical && { statistical }) };
  }
  const open = outcomes.find((outcome) => !passes(outcome));
  if (open) return unchecked(open.reason ?? "one part could not be decided");
  const split = [
    ...(M.isScalar(entries.sides[0]) ? [] : ["compare entry by entry"]),
    ...(claim.complex ? ["take real and imaginary parts"] : []),
  ];
  const transforms = [...new Set([...split, ...outcomes.flatMap((outcome) => outcome.transforms ?? [])])];
  const theorems = [...new Set(outcomes.flatMap((outcome) => outcome.theorems ?? []))];
  const statistical = outcomes.find((outcome) => outcome.statistical)?.statistical;
  const described = {
    ...(transforms.length > 0 && { transforms }),
    ...(theorems.length > 0 && { theorems }),
    ...(statistical && { statistical }),
  };
  return outcomes.every(({ verdict }) => verdict === "proved")
    ? { verdict: "proved", ...described, proofs: outcomes.flatMap((outcome) => outcome.proofs ?? []) }
    : { verdict: "tested", ...described, samples: outcomes.flatMap((outcome) => outcome.samples ?? []) };
}
