// Solving an event divides by a coefficient. A parameter makes that 0 only at isolated values, which do not count; a
// discrete variable, or a case, makes it 0 with positive probability.
import { add, compare, num, pow, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { contains, freeSymbols, replace } from "../../expr/traverse.js";
import { FAMILIES } from "../laws/families.js";
import { BeyondSimulation, isRandom } from "../randomness.js";
import type { Scope } from "../scope.js";
import { isPiecewise } from "./piecewise.js";

const FIRST_VALUES = 13;

/** The first values of a discrete variable or an integer, and none for any other symbol. */
function valuesOf(name: string, scope: Scope): Expr[] {
  const declared = scope.context.laws.get(name);
  const family = declared && FAMILIES.get(declared.family);
  const law = family?.of.length === declared?.params.length ? family?.of(...declared!.params) : undefined;
  if (!law?.discrete) {
    if (!scope.hasIntegers || !scope.holds({ kind: "integer", of: sym(name) })) return [];
    const near = Array.from({ length: FIRST_VALUES }, (_, k) => num(k - (FIRST_VALUES - 1) / 2));
    return near.filter((value) => scope.holds(compare(sym(name), "=", value)) !== false);
  }
  const values = Array.from({ length: FIRST_VALUES }, (_, k) => add(law.lower, num(k)));
  return values.filter((value) => scope.holds(compare(value, "<=", law.upper)) !== false);
}

const closedEnds = (name: string, { ledger }: Scope): Expr[] =>
  ledger.facts.flatMap((fact) => {
    const sides = fact.kind === "compare" && (fact.op === "<=" || fact.op === ">=") ? [fact.left, fact.right] : [];
    return sides.some((side) => side.kind === "sym" && side.name === name)
      ? sides.filter(({ kind }) => kind === "num")
      : [];
  });

export function requireRarelyZero(coefficient: Expr, scope: Scope): void {
  if (coefficient.kind === "num") return;
  // Leaving out such a value of a parameter in the open lets the claim be made there on its own.
  for (const name of freeSymbols(coefficient)) {
    const isParameter =
      !scope.bound.includes(name) && !isRandom(sym(name), scope.context) && !name.includes("\\langle");
    for (const value of isParameter && valuesOf(name, scope).length === 0 ? [ZERO, ...closedEnds(name, scope)] : []) {
      if (scope.isZero(replace(coefficient, name, value)) && !scope.holds(compare(coefficient, "!=", ZERO)))
        scope.imply(compare(sym(name), "!=", value));
    }
  }
  const isZeroAt = (name: string): boolean =>
    valuesOf(name, scope).some((value) => scope.isZero(replace(coefficient, name, value)));
  const isFlat = contains(coefficient, isPiecewise) && !scope.isDefined(pow(coefficient, -1));
  if (!(isFlat || [...freeSymbols(coefficient)].some(isZeroAt)) || scope.holds(compare(coefficient, "!=", ZERO)))
    return;
  const Doubt = isRandom(coefficient, scope.context) || scope.mentionsBound(coefficient) ? Undecided : BeyondSimulation;
  throw new Doubt("a random quantity in an event has a factor that can be 0; treat that case apart");
}
