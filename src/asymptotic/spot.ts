// Holds a series to the expression that it expands, by evaluating both far along the way to the limit.
import { add, mul, sub, sym } from "../expr/build.js";
import type { Expr } from "../expr/expr.js";
import { attempt, Undecided } from "../expr/limits.js";
import { contains, freeSymbols, substitute } from "../expr/traverse.js";
import { findPoint } from "../numeric/index.js";
import { type BigBall, logSum, magnitude, NoValue } from "../numeric/precise/big.js";
import { Calculator } from "../numeric/precise/calculator.js";
import { Interpreter } from "../numeric/precise/evaluate.js";
import { Instances } from "../numeric/problem/instances.js";
import { FADING, LARGE, type Path } from "./path.js";
import { scaleAsExpr } from "./scale.js";
import type { Series } from "./series.js";

/** The nearer places are for what overflows, or takes too many terms, at the farther. */
const PLACES = [10_000_019, 1009, 61];
const MAX_DIGITS = 150;
/** The decimal logarithm of how large the unknown coefficient of the remainder may be. */
const ALLOWANCE = 3;

export function requireAgreement(e: Expr, { terms, rest }: Series, path: Path): void {
  const { scope, expander } = path;
  const s = sym(LARGE);
  const phases = new Map(expander.phases.map(({ name, scale }) => [name, scaleAsExpr(scale, s, scope)]));
  const instances = new Instances(false);
  const concrete = (part: Expr): Expr => instances.instantiate(substitute(part, phases));
  const written = terms.map(({ scale, coefficient }) =>
    mul(scope.field.toExpr(coefficient), scaleAsExpr(scale, s, scope)),
  );
  const [gap, last] = [concrete(sub(e, add(...written))), written.slice(-1).map(concrete)];
  const names = [...freeSymbols(gap)].filter((name) => name !== LARGE);
  // No generated function need meet an assumption on an arbitrary one.
  const point =
    names.includes(FADING) || path.facts.some((fact) => contains(fact, ({ kind }) => kind === "apply"))
      ? undefined
      : findPoint([...path.facts, ...expander.conditions], names, 1);
  if (!point) return;
  for (const place of PLACES) {
    const calculator = new Calculator(
      Math.min(MAX_DIGITS, 30 * Math.ceil((20 + Math.log10(place) * 2 * terms.length) / 30)),
    );
    const values = new Map(names.map((name, i) => [name, calculator.exact(point[name] ?? (3 + i) / 8)]));
    const interpreter = new Interpreter(calculator, values.set(LARGE, calculator.exact(place)));
    const at = (part: Expr): BigBall => {
      try {
        return interpreter.value(part);
      } catch (error) {
        throw error instanceof NoValue ? new Undecided() : error;
      }
    };
    const agrees = attempt(() => {
      const { value, radius } = at(gap);
      const allowed = rest
        ? [
            magnitude(at(scaleAsExpr(rest, s, scope)).value) + ALLOWANCE,
            ...last.map((term) => magnitude(at(term).value) - 1),
          ]
        : [];
      return magnitude(value) <= logSum(radius + 1, ...allowed);
    });
    if (agrees) return;
    if (agrees === false && place === PLACES[0]) throw new Undecided("its expansion and its values disagree");
  }
}
