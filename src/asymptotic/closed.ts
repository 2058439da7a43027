// Closed forms of the sums and integrals whose growth is commonly stated.
import { add, call, compare, div, infinitySign, isNum, ln, mul, neg, num, ONE, pow, sub, ZERO } from "../expr/build.js";
import type { Expr, ExprOf } from "../expr/expr.js";
import { plus } from "../expr/special/entry.js";
import { bernoulliNumbers } from "../expr/special/gamma.js";
import { dependsOn } from "../expr/traverse.js";
import { decide, polynomialIn } from "../kernel/index.js";
import { powersIn } from "../numeric/problem/large-values.js";

const MAX_DEGREE = 30;

/** 0^p + 1^p + ... + (n - 1)^p, by Faulhaber's formula. */
function powerSum(p: number, n: Expr): Expr {
  const terms = bernoulliNumbers(p).map((b, j) => mul(b, call("binomial", num(p + 1), num(j)), pow(n, p + 1 - j)));
  return mul(num(1, p + 1), add(...terms));
}

function sumOfTerm(term: Expr, { variable, lower, upper }: ExprOf<"sum">, facts: readonly Expr[]): Expr | undefined {
  const coefficients = polynomialIn(term, variable, facts);
  if (coefficients) {
    if (coefficients.length > MAX_DEGREE || infinitySign(upper)) return undefined;
    return add(...coefficients.map((c, p) => mul(c, sub(powerSum(p, plus(upper, 1)), powerSum(p, lower)))));
  }
  const powers = powersIn(term);
  const [moving, other] = powers.filter((power) => power.some((part) => dependsOn(part, variable)));
  if (!moving || other || dependsOn(moving[1], variable)) return undefined;
  const factor = mul(...powers.filter((power) => power !== moving).map(([base, exponent]) => pow(base, exponent)));
  const [base, exponent] = moving;
  const isLog = base.kind === "call" && base.name === "ln" && isNum(exponent, 1);
  const [shift, slope, higher] = polynomialIn(isLog ? base.args[0]! : base, variable, facts) ?? [];
  if (!shift || slope?.kind !== "num" || slope.n <= 0n || higher) return undefined;
  if (decide(compare(add(lower, div(shift, slope)), "<=", ZERO), facts)) return undefined;
  // Each of these falls by one term when its argument rises by 1.
  const from = (k: Expr): Expr => {
    const a = add(k, div(shift, slope));
    if (isLog) return neg(add(ln(call("gamma", a)), mul(k, ln(slope))));
    return mul(
      pow(slope, exponent),
      isNum(exponent, -1) ? neg(call("digamma", a)) : call("hurwitzZeta", neg(exponent), a),
    );
  };
  if (!infinitySign(upper)) return mul(factor, sub(from(lower), from(plus(upper, 1))));
  return exponent.kind === "num" && exponent.n < -exponent.d ? mul(factor, from(lower)) : undefined;
}

export function closedSum(e: ExprOf<"sum">, facts: readonly Expr[]): Expr | undefined {
  if (infinitySign(e.lower)) return undefined;
  const parts = (e.body.kind === "add" ? e.body.terms : [e.body]).map((term) => sumOfTerm(term, e, facts));
  return parts.every((part) => part !== undefined) ? add(...parts) : undefined;
}

/** The integral to infinity of t^p exp(a - b t^k), with k 1 or 2, from a positive lower limit. */
export function closedTail(
  { variable, body, lower, upper }: ExprOf<"integral">,
  facts: readonly Expr[],
): Expr | undefined {
  if (infinitySign(upper) !== 1) return undefined;
  const [constants, degrees, exponents]: [Expr[], Expr[], Expr[]] = [[], [], []];
  for (const [base, exponent] of powersIn(body)) {
    if (dependsOn(exponent, variable)) return undefined;
    if (!dependsOn(base, variable)) constants.push(pow(base, exponent));
    else if (base.kind === "sym") degrees.push(exponent);
    else if (base.kind === "call" && base.name === "exp") exponents.push(mul(exponent, base.args[0]!));
    else return undefined;
  }
  const [level = ZERO, ...rising] = polynomialIn(add(...exponents), variable, facts) ?? [];
  const top = rising.at(-1);
  if (top?.kind !== "num" || top.n >= 0n || !rising.slice(0, -1).every((c) => isNum(c, 0))) return undefined;
  const s = mul(num(1, rising.length), add(...degrees, ONE));
  const tail = call("upperGamma", s, mul(neg(top), pow(lower, rising.length)));
  return mul(...constants, call("exp", level), num(1, rising.length), pow(neg(top), neg(s)), tail);
}
