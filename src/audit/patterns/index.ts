// Equations in, faults of shape out. An equation that was found to hold has none.
import { spell } from "../../parse/tokens/token.js";
import type { Term } from "../skeleton/term.js";
import type { Equation, Placed, Side } from "../system/equation.js";
import { escapedIndices, unusedIndices } from "./indices.js";
import { brokenPatterns, brokenSystem } from "./parallel.js";
import type { Oddity } from "./pattern.js";
import { repeatedRows, repeatedTerms } from "./repeated.js";
import { brokenRuns } from "./run.js";
import { strangers } from "./strangers.js";

export function odditiesIn(
  all: readonly Equation[],
  holds: (equation: Equation) => boolean,
  formulas: readonly Placed[],
): Oddity[] {
  let whole: string | undefined;
  const isUnique = ({ name }: Term): boolean => {
    whole ??= formulas.map(({ tokens }) => spell(tokens)).join("\n");
    const letter = name.replace(/^\||\\rangle$/g, "");
    return whole.split(letter).length === 2;
  };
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
      [brokenPatterns, brokenRuns, repeatedTerms, unusedIndices].flatMap((find) => find(equation, side)),
    );
    return [...ofSides, ...(holds(equation) ? [] : [...escapedIndices(equation), ...strangers(equation, isUnique)])];
  });
  const shared = [...systems.values()]
    .flatMap((rows) => [...brokenSystem(rows), ...repeatedRows(rows)])
    .filter(({ side, stands }) => stands || !vouchedFor.has(side));
  return [...new Map([...own, ...shared].map((oddity) => [oddity.side, oddity])).values()];
}
