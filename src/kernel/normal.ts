// Expressions to normal forms. A form equals its expression wherever the expression is defined.
import { compare, indicator, infinitySign, isNum, num, ONE, ZERO } from "../expr/build.js";
import type { Expr, ExprOf, Num } from "../expr/expr.js";
import { mathFunction } from "../expr/functions.js";
import { Undecided } from "../expr/limits.js";
import { contains } from "../expr/traverse.js";
import { binderForm, opaque } from "./binders.js";
import type { Fraction } from "./form.js";
import { UNIT } from "./monomial.js";
import { constant, constantValue, leading, NOTHING, ofAtom, opposite, scale, UNITY, vanishes } from "./polynomial.js";
import { generalPower, logMagnitude, magnitudePower } from "./powers.js";
import { magnitude, over, plus, times } from "./rational.js";
import type { Scope } from "./scope.js";
import { ANY, NEGATIVE, NIL, POSITIVE, productSign, SIGN_OF, type Sign, within } from "./sign.js";
import { opaqueCall, SPECIAL_FORMS } from "./special.js";

export function normalise(e: Expr, scope: Scope): Fraction {
  const { field } = scope;
  const all = (parts: readonly Expr[]): Fraction[] => parts.map((part) => scope.normal(part));
  switch (e.kind) {
    case "num":
      return constant(num(e.n, e.d));
    case "sym":
      return scope.valueOf(scope.symbol(e.name));
    case "const":
      if (e.name === "infinity") throw new Undecided("infinity is not a number");
      return ofAtom(field.atom("pi", [], () => e));
    case "add":
      return field.cancelled(field.sum(all(e.terms)));
    case "mul":
      return field.product(all(e.factors));
    case "pow":
      return power(e.base, e.exponent, scope);
    case "call":
      return called(e, scope);
    case "apply": {
      const orders = e.orders?.some((order) => order > 0) ? e.orders.join() : "";
      return scope.valueOf(field.atom(`apply ${e.name} ${orders}`, all(e.args), (...args) => ({ ...e, args })));
    }
    case "indicator":
      return truth(e.condition, scope);
    case "cases":
      return piecewise(e, scope);
    case "integral":
    case "sum":
    case "product":
      return binderForm(e, scope);
    default:
      throw new Undecided(`the kernel has no normal form for this ${e.kind}`);
  }
}

function called(e: ExprOf<"call">, scope: Scope): Fraction {
  const x = e.args[0]!;
  if (e.name === "ln") return logOf(x, scope);
  if (e.name === "abs") return rootOf(x, ONE, scope);
  const special = SPECIAL_FORMS.get(e.name);
  if (special) return special(scope.normal(x), scope);
  const { definition, reduce } = mathFunction(e.name);
  const reduced = reduce?.(
    (condition) => scope.decide(condition) === true,
    ...e.args.map((arg) => scope.simplified(arg)),
  );
  if (reduced) return scope.normal(reduced);
  return definition
    ? scope.normal(definition(...e.args))
    : opaqueCall(
        e.name,
        e.args.map((arg) => scope.normal(arg)),
        scope,
      );
}

/** The sign that shows in the terms and factors as they are written. */
function evidentSign(e: Expr, scope: Scope): Sign {
  if (e.kind === "pow" && isNum(e.exponent, 2)) return POSITIVE | NIL;
  if (e.kind === "mul")
    return e.factors.reduce((sign, factor) => productSign(sign, evidentSign(factor, scope), 1), POSITIVE);
  const signs = e.kind === "add" ? e.terms.map((part) => evidentSign(part, scope)) : [ANY];
  if (signs.some((sign) => sign & NEGATIVE)) return scope.signOf(scope.normal(e));
  return signs.includes(POSITIVE) ? POSITIVE : POSITIVE | NIL;
}

/** Multiplying out a sum of squares hides its sign, so the scope is told of it. */
function noteEvidentSign(e: Expr, scope: Scope): void {
  const hasSquare =
    e.kind === "add" &&
    contains(e, (node) => node.kind === "pow" && node.base.kind === "add" && isNum(node.exponent, 2));
  if (!hasSquare || !(scope.signOf(scope.normal(e)) & NEGATIVE)) return;
  const sign = evidentSign(e, scope);
  if (!(sign & NEGATIVE)) scope.readFacts().assume(scope.normal(e), sign === POSITIVE ? ">" : ">=");
}

// The next three follow the author's own factors, which expanding would lose.

function logOf(e: Expr, scope: Scope): Fraction {
  if (e.kind === "mul") return scope.field.sum(e.factors.map((factor) => logOf(factor, scope)));
  if (e.kind === "pow") return scope.field.product([scope.normal(e.exponent), logOf(e.base, scope)]);
  return logMagnitude(scope.normal(e), scope);
}

function rootOf(e: Expr, q: Num, scope: Scope): Fraction {
  if (e.kind === "mul") return scope.field.product(e.factors.map((factor) => rootOf(factor, q, scope)));
  if (e.kind === "pow" && e.exponent.kind === "num") return rootOf(e.base, times(q, e.exponent), scope);
  noteEvidentSign(e, scope);
  return magnitudePower(scope.normal(e), q, scope);
}

function wholePower(e: Expr, k: number, scope: Scope): Fraction {
  if (k < 0 && e.kind === "mul") return scope.field.product(e.factors.map((factor) => wholePower(factor, k, scope)));
  if (k < 0 && e.kind === "pow" && e.exponent.kind === "num" && e.exponent.d === 1n)
    return wholePower(e.base, k * Number(e.exponent.n), scope);
  return scope.field.power(scope.normal(e), k);
}

function power(base: Expr, written: Expr, scope: Scope): Fraction {
  const exponent = scope.field.cancelled(scope.normal(written));
  const q = constantValue(exponent);
  if (!q) return generalPower(scope.normal(base), exponent, () => logOf(base, scope), scope);
  if (q.d === 1n) return wholePower(base, Number(q.n), scope);
  const keepsSign = q.d % 2n === 1n && q.n % 2n !== 0n && scope.signOf(scope.normal(base)) & NEGATIVE;
  return keepsSign
    ? scope.field.product([scope.normal(base), rootOf(base, plus(q, num(-1)), scope)])
    : rootOf(base, q, scope);
}

function piecewise(e: ExprOf<"cases">, scope: Scope): Fraction {
  const { field } = scope;
  const parts: Fraction[] = [];
  let remaining = UNITY;
  for (let i = 0; i < e.conditions.length && !vanishes(remaining); i++) {
    const chosen = field.product([remaining, truth(e.conditions[i]!, scope)]);
    if (!vanishes(chosen)) parts.push(field.product([chosen, scope.normal(e.values[i]!)]));
    remaining = field.minus(remaining, chosen);
  }
  return field.sum(parts);
}

/** 1 where a condition holds, and 0 elsewhere. */
export function truth(condition: Expr, scope: Scope): Fraction {
  const { field } = scope;
  const complement = (f: Fraction): Fraction => field.minus(UNITY, f);
  const every = (terms: readonly Expr[], read: (f: Fraction) => Fraction): Fraction => {
    const mark = scope.undecided.length;
    let all = UNITY;
    for (const part of terms) if (!vanishes(all)) all = field.product([all, read(truth(part, scope))]);
    if (vanishes(all)) scope.undecided.length = mark;
    return all;
  };
  switch (condition.kind) {
    case "compare":
      return compared(condition, scope);
    case "not":
      return complement(truth(condition.condition, scope));
    case "and":
      return every(condition.terms, (f) => f);
    case "or":
      return complement(every(condition.terms, complement));
    case "integer": {
      const value = scope.normal(condition.of);
      return scope.isInteger(value) ? UNITY : constantValue(value) ? NOTHING : opaque(indicator(condition), scope);
    }
    default:
      throw new Undecided(`this ${condition.kind} is not a condition`);
  }
}

function compared(condition: ExprOf<"compare">, scope: Scope): Fraction {
  const { field } = scope;
  const wanted = SIGN_OF[condition.op];
  const [left, right] = [infinitySign(condition.left), infinitySign(condition.right)];
  if (left || right) return wanted & (left > right ? POSITIVE : left < right ? NEGATIVE : NIL) ? UNITY : NOTHING;

  if (isNum(condition.right, 0)) noteEvidentSign(condition.left, scope);
  const difference = field.cancelled(field.minus(scope.normal(condition.left), scope.normal(condition.right)));
  const possible: Sign = wanted === NIL && vanishes(difference) ? NIL : scope.signOf(difference);
  if (within(possible, wanted)) return UNITY;
  if (!(possible & wanted)) return NOTHING;
  scope.undecided.push(condition);
  const [above, below] = [POSITIVE, NEGATIVE].map((side) =>
    possible & side ? isPositive(side === POSITIVE ? difference : opposite(difference), scope) : NOTHING,
  );
  if (!(possible & NIL)) return wanted & POSITIVE ? above! : field.minus(UNITY, above!);
  const level = field.minus(UNITY, field.sum([above!, below!]));
  return field.sum([
    wanted & POSITIVE ? above! : NOTHING,
    wanted & NEGATIVE ? below! : NOTHING,
    wanted & NIL ? level : NOTHING,
  ]);
}

function isPositive(f: Fraction, { field }: Scope): Fraction {
  const unit = scale(f, over(ONE, magnitude(leading(f.top).c)));
  const atom = field.atom("positive", [unit], (x) => indicator(compare(x, ">", ZERO)), { piecewise: true });
  atom.reduces ??= { at: 2 * UNIT, to: ofAtom(atom).top };
  return ofAtom(atom);
}
