// The second evaluation of a special function: by its formula, which shares nothing with the library's algorithm.
import { div, mul, neg, ONE, pow, sub, sym } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Expr } from "../../expr/expr.js";
import { mathFunction } from "../../expr/functions.js";
import { Undecided } from "../../expr/limits.js";
import { gammaOf, hypergeometricOf } from "../../expr/special/entry.js";
import { type Big, type BigBall, bigClass, logSum, magnitude, NoValue, tooClose } from "./big.js";
import type { Calculator } from "./calculator.js";
import { hurwitzZeta, hypergeometric } from "./hypergeometric.js";

/** The interpreter, which a formula calls in turn. */
export type Evaluate = (e: Expr, calculator: Calculator, values: ReadonlyMap<string, BigBall>) => BigBall;

const GUARD_DIGITS = 10;
const MAX_DIGITS = 600;
const NEWTON_STEPS = 12;

const argument = (i: number): Expr => sym(` ${i}`);

class Evaluation {
  constructor(
    private readonly name: string,
    private readonly calculator: Calculator,
    private readonly evaluate: Evaluate,
  ) {}

  private value(e: Expr, args: readonly Big[], digits: number): BigBall {
    const values = new Map(
      args.map((value, i) => [` ${i}`, { value: new (bigClass(digits))(value), radius: -Infinity }]),
    );
    return this.evaluate(e, this.calculator.withDigits(digits), values);
  }

  /** Raises the precision until what cancels leaves enough digits. A value that is 0 never gets there. */
  private sharp(e: Expr, args: readonly Big[], extra = 0): BigBall {
    const wanted = this.calculator.digits;
    let digits = wanted + GUARD_DIGITS + extra;
    let ball = this.value(e, args, digits);
    for (let round = 0; round < 3; round++) {
      const lacking = ball.radius - magnitude(ball.value) + wanted;
      if (!(lacking > 0) || (round > 0 && ball.radius < -4 * wanted)) break;
      digits += 10 * Math.ceil((lacking < wanted ? lacking + 2 : Math.max(digits, 2 * ball.radius)) / 10);
      if (digits > MAX_DIGITS) break;
      const better = this.value(e, args, digits);
      if (better.radius > ball.radius - 1) break;
      ball = better;
    }
    return ball;
  }

  /** A formula with a pole at a whole order holds beside it. */
  private byFormula(formula: Expr, args: readonly Big[]): BigBall {
    const { digits } = this.calculator;
    try {
      return this.sharp(formula, args);
    } catch (error) {
      if (!(error instanceof NoValue || error instanceof Undecided)) throw error;
      if (args.length < 2 || !args[0]!.isInteger() || mathFunction(this.name).whole) throw tooClose();
    }
    const beside = (steps: number): BigBall => {
      const order = new (bigClass(2 * digits + 20))(args[0]!).plus(`${steps}e-${digits + 5}`);
      return this.sharp(formula, args.with(0, order), digits + 10);
    };
    const { value, radius } = beside(1);
    // At a negative order, the value can be far smaller than its slope.
    const drift = args[0]!.isNeg() ? magnitude(beside(4).value.minus(value)) : -Infinity;
    return { value, radius: logSum(radius, drift, magnitude(value) - digits) };
  }

  private byNewton(inverts: (y: Expr) => Expr, x: Big, start: number): BigBall {
    const miss = sub(inverts(argument(1)), argument(0));
    const correction = div(miss, differentiate(miss, " 1"));
    const digits = this.calculator.digits + GUARD_DIGITS;
    let y = new (bigClass(digits))(start);
    for (let step = 0; step < NEWTON_STEPS && Number.isFinite(start); step++) {
      const { value, radius } = this.value(correction, [x, y], digits);
      y = y.minus(value);
      const error = logSum(magnitude(value) + 1, radius + 1, magnitude(y) + 2 - digits);
      if (magnitude(value) <= Math.max(radius, magnitude(y) - digits) + 2) return { value: y, radius: error };
    }
    throw tooClose();
  }

  private ofSeries(upperCount: number, args: readonly Big[]): BigBall {
    const [upper, lower, z] = [args.slice(0, upperCount), args.slice(upperCount, -1), args.at(-1)!];
    const isGauss = args.length === 4 && upperCount === 2 && !upper.some((a) => a.isInteger() && a.lte(0));
    const [a, b, c, x] = args.map((_, i) => argument(i)) as [Expr, Expr, Expr, Expr];
    if (isGauss && z.lte(-1)) {
      const pfaff = hypergeometricOf([a, sub(c, b)], [c], div(x, sub(x, ONE)));
      return this.sharp(mul(pow(sub(ONE, x), neg(a)), pfaff), args);
    }
    if (isGauss && z.eq(1) && lower[0]!.gt(upper[0]!.plus(upper[1]!))) {
      const top = mul(gammaOf(c), gammaOf(sub(sub(c, a), b)));
      return this.sharp(div(top, mul(gammaOf(sub(c, a)), gammaOf(sub(c, b)))), args);
    }
    return hypergeometric(upper, lower, z, this.calculator.digits);
  }

  at(args: readonly Big[]): BigBall {
    const { formula, inverts, evaluate } = mathFunction(this.name);
    this.calculator.spend(2000);
    if (formula) return this.byFormula(formula(...args.map((_, i) => argument(i))), args);
    if (inverts) return this.byNewton(inverts, args[0]!, evaluate!(args[0]!.toNumber()));
    if (this.name === "hurwitzZeta") return hurwitzZeta(args[0]!, args[1]!, this.calculator.digits);
    return this.ofSeries(Number(/\d/.exec(this.name)), args);
  }
}

/** For arguments in its domain. What their errors do to the value is found by moving each of them. */
export function specialValue(
  name: string,
  args: readonly BigBall[],
  calculator: Calculator,
  evaluate: Evaluate,
): BigBall {
  const evaluation = new Evaluation(name, calculator, evaluate);
  const middle = args.map(({ value }) => value);
  const Wide = bigClass(2 * calculator.digits);
  try {
    const ball = evaluation.at(middle);
    const errors = args.map(({ value, radius }, i) => {
      if (radius === -Infinity) return radius;
      if (radius > Math.min(-5, magnitude(value) - 5) && !value.isZero()) throw tooClose();
      const moved = evaluation.at(middle.with(i, new Wide(value).plus(`1e${Math.ceil(radius)}`)));
      return logSum(magnitude(moved.value.minus(ball.value)) + 0.5, moved.radius, 2 * radius + magnitude(ball.value));
    });
    const value = calculator.exact(0).value.plus(ball.value);
    const rounding = value.eq(ball.value) ? -Infinity : magnitude(value) + 1 - calculator.digits;
    return { value, radius: logSum(ball.radius, rounding, ...errors) };
  } catch (error) {
    throw error instanceof NoValue ? tooClose() : error;
  }
}
