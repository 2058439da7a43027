import { Budget } from "../../expr/limits.js";
import type { Ball } from "../ball.js";
import {
  type Big,
  type BigBall,
  type BigClass,
  bigClass,
  logSum,
  magnitude,
  NoValue,
  signOf,
  tooClose,
} from "./big.js";
import { digamma, gamma, normalCdf, trigamma } from "./special.js";

interface Primitive {
  readonly value: (x: Big, digits: number) => Big;
  /** A bound on the decimal logarithm of the slope at `x`, where the value is `y`. */
  readonly slope: (x: Big, y: Big) => number;
  /** The argument at which the value is rational. */
  readonly exactAt?: number;
  /** How far `x` is from the nearest singular point, as a logarithm. Throws where the function has no value. */
  readonly room?: (x: BigBall) => number;
}

function positive(x: BigBall): number {
  if ((signOf(x) ?? 1) <= 0) throw new NoValue();
  return magnitude(x.value);
}

function offPoles({ value, radius }: BigBall): number {
  if (value.lt(-1000) || value.gt(1e12)) throw tooClose();
  if (value.gt(0)) return Math.min(0, magnitude(value));
  if (value.isInteger() && radius === -Infinity) throw new NoValue();
  return magnitude(value.minus(value.round()));
}

function moderate({ value }: BigBall): number {
  if (magnitude(value) > 15) throw tooClose();
  return 0;
}

const nearPole = (x: Big): number => offPoles({ value: x, radius: 0 });

const PRIMITIVES: Readonly<Record<string, Primitive>> = {
  exp: { value: (x) => x.exp(), slope: (_, y) => magnitude(y), exactAt: 0, room: moderate },
  ln: { value: (x) => x.ln(), slope: (x) => -magnitude(x), exactAt: 1, room: positive },
  sin: { value: (x) => x.sin(), slope: () => 0, exactAt: 0, room: moderate },
  cos: { value: (x) => x.cos(), slope: () => 0, exactAt: 0, room: moderate },
  arctan: { value: arctan, slope: (x) => -2 * Math.max(0, magnitude(x)), exactAt: 0 },
  Phi: {
    value: normalCdf,
    slope: (x) => -0.2171472 * x.toNumber() ** 2,
    exactAt: 0,
    room: ({ value }) => moderate({ value: value.pow(2), radius: 0 }) - Math.max(0, magnitude(value)),
  },
  gamma: { value: gamma, slope: (x, y) => magnitude(y) + 1.5 - nearPole(x), room: offPoles },
  digamma: { value: digamma, slope: (x) => 1 - 2 * nearPole(x), room: offPoles },
  trigamma: { value: trigamma, slope: (x) => 1.5 - 3 * nearPole(x), room: offPoles },
};

/** Halves the angle first, since the library's series is slow near 1. */
function arctan(x: Big): Big {
  const halve = (t: Big): Big => t.div(t.times(t).plus(1).sqrt().plus(1));
  return halve(halve(x)).atan().times(4);
}

export const isPrimitive = (name: string): boolean => Object.hasOwn(PRIMITIVES, name);

/** A unit is about a microsecond. */
export const preciseBudget = (): Budget => new Budget(1_500_000, "units of high-precision work");

/** Ball arithmetic at a fixed number of digits. */
export class Calculator {
  /** The most digits by which a term has fallen short of what it was added to. Below that, it would be lost. */
  depth = 0;
  private readonly Big: BigClass;

  constructor(
    readonly digits: number,
    private readonly budget: Budget = preciseBudget(),
  ) {
    this.Big = bigClass(digits);
  }

  /** One with another precision, on the same budget. */
  withDigits(digits: number): Calculator {
    return new Calculator(digits, this.budget);
  }

  spend(units: number): void {
    this.budget.spend(units);
  }

  exact(value: number | string): BigBall {
    return { value: new this.Big(value), radius: -Infinity };
  }

  fromBall({ value, error }: Ball): BigBall {
    return { value: new this.Big(value), radius: Math.log10(error + 2 ** -53 * Math.abs(value)) };
  }

  pi(): BigBall {
    return this.rounded(this.Big.acos(-1), false);
  }

  negate({ value, radius }: BigBall): BigBall {
    return { value: value.neg(), radius };
  }

  add(a: BigBall, b: BigBall): BigBall {
    if (signOf(a) && signOf(b)) this.depth = Math.max(this.depth, Math.abs(magnitude(a.value) - magnitude(b.value)));
    const lowest = (x: Big): number => (x.isZero() ? Infinity : x.e - x.sd());
    const span = Math.max(a.value.e, b.value.e) - Math.min(lowest(a.value), lowest(b.value));
    return this.rounded(a.value.plus(b.value), span < this.digits, a.radius, b.radius);
  }

  subtract(a: BigBall, b: BigBall): BigBall {
    return this.add(a, this.negate(b));
  }

  multiply(a: BigBall, b: BigBall): BigBall {
    const value = a.value.times(b.value);
    if (value.isZero() && !a.value.isZero() && !b.value.isZero()) throw tooClose();
    const spread = [magnitude(a.value) + b.radius, magnitude(b.value) + a.radius, a.radius + b.radius];
    return this.rounded(value, a.value.sd() + b.value.sd() <= this.digits, ...spread);
  }

  divide(a: BigBall, b: BigBall): BigBall {
    const sign = signOf(b);
    if (!sign) throw sign === 0 ? new NoValue() : tooClose();
    const value = a.value.div(b.value);
    const exact = value.sd() + b.value.sd() <= this.digits && value.times(b.value).eq(a.value);
    const scale = 0.2 - magnitude(b.value);
    return this.rounded(value, exact, a.radius + scale, magnitude(value) + b.radius + scale);
  }

  squareRoot(a: BigBall): BigBall {
    const sign = signOf(a);
    if (sign === -1) throw new NoValue();
    if (!sign) return { value: new this.Big(0), radius: a.radius / 2 + 0.5 };
    const value = a.value.sqrt();
    return this.rounded(
      value,
      2 * value.sd() <= this.digits && value.times(value).eq(a.value),
      a.radius - magnitude(value),
    );
  }

  integerPower(base: BigBall, n: bigint): BigBall {
    if (n < 0n) return this.divide(this.exact(1), this.integerPower(base, -n));
    if (n <= 1n) return n === 0n ? this.exact(1) : base;
    if (n >= 10n ** 30n) throw tooClose();
    const square = this.integerPower(this.multiply(base, base), n / 2n);
    return n % 2n === 0n ? square : this.multiply(square, base);
  }

  primitive(name: string, x: BigBall): BigBall {
    const { value, slope, exactAt, room } = PRIMITIVES[name]!;
    // The error is carried to first order, which holds only for a ball well clear of any singular point.
    if (!(x.radius < (room?.(x) ?? Math.max(0, magnitude(x.value))) - 2)) throw tooClose();
    this.budget.spend(200 + this.digits ** 2.5 / 100);
    const y = new this.Big(value(x.value, this.digits));
    const steepness = slope(x.value, y);
    if (signOf(x)) this.depth = Math.max(this.depth, magnitude(y) - steepness - magnitude(x.value));
    // Near a zero of the function, the library's error is small against the argument and not against the value.
    const inherited = steepness + 0.3 + logSum(x.radius, magnitude(x.value) + 2 - this.digits);
    return x.radius === -Infinity && x.value.eq(exactAt ?? NaN)
      ? this.rounded(y, true)
      : this.rounded(y, false, inherited);
  }

  private rounded(value: Big, exact: boolean, ...errors: number[]): BigBall {
    this.budget.spend(5 + this.digits ** 2 / 4000);
    if (!value.isFinite()) throw tooClose();
    return { value, radius: logSum(exact ? -Infinity : magnitude(value) + 2 - this.digits, ...errors) };
  }
}
