import { compare, num, sub, sym } from "../expr/build.js";
import type { Comparison, Expr, ExprOf } from "../expr/expr.js";
import { polynomialCoefficients, separated } from "./coefficients.js";
import type { Fraction } from "./form.js";
import { loneAtom, UNIT } from "./monomial.js";
import { mentions, ofAtom, opposite, vanishes } from "./polynomial.js";
import { exponential, logMagnitude, magnitudePower } from "./powers.js";
import type { Scope } from "./scope.js";
import { comparisonFor, flipped, NEGATIVE, POSITIVE, SIGN_OF } from "./sign.js";

/** An equivalent `variable op bound`, found by undoing monotone maps. */
export function isolated(condition: ExprOf<"compare">, variable: string, scope: Scope): Expr | undefined {
  return undo(scope.normal(sub(condition.left, condition.right)), condition.op, variable, scope);
}

function undo(f: Fraction, op: Comparison, variable: string, scope: Scope): Expr | undefined {
  const { field } = scope;
  const directed = (sign: number): Comparison | undefined =>
    sign === POSITIVE
      ? op
      : sign === NEGATIVE
        ? comparisonFor(flipped(SIGN_OF[op]))
        : op === "=" && sign === (POSITIVE | NEGATIVE)
          ? op
          : undefined;
  const [offset, slope, higher] = polynomialCoefficients(field, f, scope.symbol(variable)) ?? [];
  if (offset && slope && !higher) {
    const way = directed(scope.signOf(slope));
    return way && compare(sym(variable), way, field.toExpr(field.divided(opposite(offset), slope)));
  }

  const parts = separated(field, f, variable).filter(({ coefficient }) => !vanishes(coefficient));
  const [first, second] = parts.sort(
    (a, b) => Number(mentions(b.varying, variable)) - Number(mentions(a.varying, variable)),
  );
  if (!first || parts.length > 2 || first.varying.bottom.size > 0) return undefined;
  const way = directed(scope.signOf(first.coefficient));
  const t = first.varying.top.terms[0]!;
  if (!way || !mentions(first.varying, variable)) return undefined;
  const other = second ? field.product([second.coefficient, second.varying]) : field.sum([]);
  const level = field.divided(opposite(other), first.coefficient);
  const inner = loneAtom(t);
  if (inner?.kind === "ln" && !mentions(level, variable))
    return undo(field.minus(inner.args[0]!, exponential(level, scope)), way, variable, scope);
  if (scope.signOf(level) !== POSITIVE || scope.signOf(first.varying) & NEGATIVE) return undefined;
  if (t.exp)
    return undo(field.minus(logMagnitude(first.varying, scope), logMagnitude(level, scope)), way, variable, scope);

  const [atom, units] = t.powers.length === 1 ? t.powers[0]! : [];
  if (!atom || !units || mentions(level, variable) || (units === UNIT && atom.kind !== "root")) return undefined;
  const base = atom.kind === "root" ? atom.args[0]! : ofAtom(atom);
  if (scope.signOf(base) & NEGATIVE) return undefined;
  const gap = field.minus(base, magnitudePower(level, num(UNIT, units), scope));
  return undo(units > 0 ? gap : opposite(gap), way, variable, scope);
}
