// Equations in, faults of shape out. An equation that was found to hold has none.
import type { Equation, Side } from "../system/equation.js";
import { escapedIndices, unusedIndices } from "./indices.js";
import { brokenPatterns, brokenSystem } from "./parallel.js";
import type { Oddity } from "./pattern.js";
import { repeatedTerms } from "./repeated.js";

export function odditiesIn(all: readonly Equation[], holds: (equation: Equation) => boolean): Oddity[] {
  const equations = all.filter(({ formula }) => !formula.isSettled && !formula.cues.denies);
  const vouchedFor = new Set<Side>(equations.filter(holds).flatMap(({ left, right }) => [left, right]));
  const systems = new Map<Equation["formula"], Equation[]>();
  for (const equation of equations) {
    if (!equation.isLink) systems.set(equation.formula, [...(systems.get(equation.formula) ?? []), equation]);
  }
  const own = equations.flatMap((equation) => {
    const sides = (equation.previous ? [equation.right] : [equation.left, equation.right]).filter(
      (side) => !vouchedFor.has(side),
    );
    const ofSides = sides.flatMap((side) =>
      [brokenPatterns, repeatedTerms, unusedIndices].flatMap((find) => find(equation, side)),
    );
    return [...ofSides, ...(holds(equation) ? [] : escapedIndices(equation))];
  });
  const shared = [...systems.values()].flatMap(brokenSystem).filter(({ side }) => !vouchedFor.has(side));
  return [...new Map([...own, ...shared].map((oddity) => [oddity.side, oddity])).values()];
}
