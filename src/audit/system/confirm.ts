// An argument that goes through in a few instances is not yet a verdict. This asks what a verdict needs.
import type { Equality } from "../instance/model.js";
import type { Ambiguity } from "../skeleton/cursor.js";
import { freeNames, MATRIX, OPAQUE, ROUGH, subterms, type Term } from "../skeleton/term.js";
import { type Argument, overall } from "./argument.js";
import { equalityOf } from "./equation.js";

export const isCopyOf = (a: Equality, b: Equality): boolean =>
  (a.left.key === b.left.key && a.right.key === b.right.key) ||
  (a.left.key === b.right.key && a.right.key === b.left.key);

/** Whether an equality only says again what one of the facts says, or what its own left side does. */
export const restates = (equality: Equality, facts: readonly Equality[]): boolean =>
  equality.left.key === equality.right.key || facts.some((fact) => isCopyOf(equality, fact));

/** Whether what is only roughly modelled is an operator that stands on both sides, so that only its argument is worked on. */
function onlySetsAside([own, ...facts]: readonly Equality[]): boolean {
  const roughIn = (side: Term): Term[] => subterms(side).filter(({ traits }) => traits & ROUGH);
  const isOperator = ({ op, traits }: Term): boolean =>
    /^(?:name|limit|sum|product|integral)$/.test(op) && !(traits & MATRIX);
  const kinds = (side: Term): string =>
    String(
      roughIn(side)
        .map(({ op, name }) => op + name)
        .sort(),
    );
  const all = [own!, ...facts].flatMap(({ left, right }) => [...roughIn(left), ...roughIn(right)]);
  return (
    all.every(isOperator) &&
    (facts.length > 0 ? all.every(({ op }) => op === "name") : kinds(own!.left) === kinds(own!.right))
  );
}

export function confirms(argument: Argument, reading: Ambiguity | undefined, speaksOfMatrices: boolean): boolean {
  const lines = [equalityOf(argument.equation), ...argument.facts];
  const sides = lines.flatMap(({ left, right }) => [left, right]);
  const traits = sides.reduce((all, { allTraits }) => all | allTraits, 0);
  if (restates(lines[0]!, argument.facts) || (traits & ROUGH && !onlySetsAside(lines))) return false;
  const trials = reading ? argument.inReading(reading) : argument.trials;
  const means = sides.flatMap((side) => subterms(side)).filter(({ op }) => op === "average");
  const isDegenerate = ({ parts }: Term): boolean =>
    freeNames(parts[0]!).length > 0 && freeNames(parts[0]!).every(({ name }) => trials[0]!.model.constants.has(name));
  // Which letters are random is a guess. If it leaves an expectation with none, anything would hold.
  if (means.length > 0 && means.every(isDegenerate)) return false;
  if (!trials.every((trial) => trial.holdsThroughout("wide"))) return false;
  const isIdentity = argument.facts.length === 0;
  if ((isIdentity || argument.solves.length === 0) && !trials.every((trial) => trial.holdsThroughout("signed")))
    return false;
  const capitals = new Set(
    sides.flatMap((side) => freeNames(side)).flatMap(({ name }) => (/^\\?[A-Z]/.test(name) ? name : [])),
  );
  const isWrittenOut = sides.some((side) => subterms(side).some(({ op }) => op === "matrix"));
  if (!(traits & (MATRIX | OPAQUE)) && !(speaksOfMatrices && capitals.size > 0)) return true;
  // Nothing that may be a matrix is confirmed by commuting it.
  const ordered = argument.inReading(reading, false);
  if (isWrittenOut && freeNames(lines[0]!.left).length + freeNames(lines[0]!.right).length === 0) return true;
  return ordered.every(({ constraints }) => constraints.length === 0) && overall(ordered) === "holds";
}
