// The equation B' = a B² + b B + c with constant coefficients, through the linear one for w, where B = -w'/(a w).
import {
  add,
  call,
  compare,
  div,
  exp,
  HALF,
  ifElse,
  ln,
  mul,
  neg,
  num,
  ONE,
  PI,
  pow,
  sqrt,
  sub,
  TWO,
  ZERO,
} from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { either } from "../algebra/conditions.js";
import type { Scope } from "../scope.js";

export interface Solution {
  readonly value: Expr;
  /** The integral of the value from 0. */
  readonly integral: Expr;
  /** That it has not exploded on the way. */
  readonly finite: Expr;
}

export type Quadratic = readonly [c: Expr, b: Expr, a: Expr];

/** The solution after the time `tau`, from the value `start`. */
export function riccati([c, b, a]: Quadratic, start: Expr, tau: Expr, scope: Scope): Solution {
  const k = add(b, mul(TWO, a, start));
  const discriminant = scope.simplify(sub(pow(b, 2), mul(num(4), a, c)));

  /** w is exp(b tau / 2 + shift) (even - k odd) / scale. */
  const from = (even: Expr, odd: Expr, scale: Expr, shift: Expr, finite?: Expr): Solution => {
    const bottom = sub(even, mul(k, odd));
    return {
      value: div(add(mul(start, add(even, mul(b, odd))), mul(TWO, c, odd)), bottom),
      integral: neg(div(add(mul(HALF, b, tau), shift, ln(div(bottom, scale))), a)),
      // Without oscillation it is monotone, so its sign at the end tells.
      finite: finite ?? compare(div(bottom, scale), ">", ZERO),
    };
  };
  const hyperbolic = (gamma: Expr): Solution => {
    const e = exp(mul(gamma, tau));
    return from(mul(gamma, add(e, ONE)), sub(e, ONE), mul(TWO, gamma), mul(num(-1, 2), gamma, tau));
  };
  const oscillating = (): Solution => {
    const omega = sqrt(neg(discriminant));
    const angle = mul(HALF, omega, tau);
    const finite = compare(angle, "<", sub(mul(HALF, PI), call("arctan", div(k, omega))));
    return from(mul(omega, call("cos", angle)), call("sin", angle), omega, ZERO, finite);
  };

  if (scope.isZero(discriminant)) return from(ONE, mul(HALF, tau), ONE, ZERO);
  // The formula is even in the root. With the negative one, nothing overflows and no logarithm winds round 0.
  if (scope.isZero(c)) return hyperbolic(b);
  const positive = compare(discriminant, ">", ZERO);
  if (scope.holds(compare(discriminant, ">=", ZERO))) return hyperbolic(neg(sqrt(discriminant)));
  if (scope.holds(positive) === false) return oscillating();
  const [yes, no] = [hyperbolic(neg(sqrt(discriminant))), oscillating()];
  return {
    value: ifElse(positive, yes.value, no.value),
    integral: ifElse(positive, yes.integral, no.integral),
    finite: either(positive, yes.finite, no.finite),
  };
}
