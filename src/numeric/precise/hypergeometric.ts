// The hypergeometric series and Hurwitz's zeta function to any precision, at exact arguments.
import { type Big, type BigBall, bigClass, logSum, magnitude, NoValue, tooClose } from "./big.js";
import { bernoulli } from "./special.js";

const MAX_TERMS = 60_000;
const MAX_DIGITS = 4000;

/** The terms times the digits that one series may take. */
const MAX_WORK = 8_000_000;

function fraction(x: Big): readonly [top: bigint, bottom: bigint] {
  const [whole, decimals = ""] = x.toFixed().split(".");
  return [BigInt(whole + decimals), 10n ** BigInt(decimals.length)];
}

/** The decimal logarithm of |x + k|, even where x is very near a whole number. */
function logOfShifted(x: Big): (k: number) => number {
  const [whole, rest] = [x.round().toNumber(), x.minus(x.round())];
  const small = rest.toNumber();
  return (k) => (whole + k === 0 ? magnitude(rest) : Math.log10(Math.abs(whole + k + small)));
}

/** How many terms matter, and by how many digits a term can exceed an earlier one. */
function survey(upper: readonly Big[], lower: readonly Big[], z: Big, digits: number): { terms: number; rise: number } {
  const [tops, bottoms] = [upper.map(logOfShifted), lower.map(logOfShifted)];
  const settled = 2 * Math.max(0, ...[...upper, ...lower].map((x) => -x.toNumber()));
  const eventual = upper.length > lower.length ? magnitude(z) : -Infinity;
  let [size, lowest, rise] = [0, 0, 0];
  for (let k = 0; k < MAX_TERMS; k++) {
    const top = tops.reduce((sum, log) => sum + log(k), magnitude(z));
    if (top === -Infinity) return { terms: k, rise };
    const ratio = bottoms.reduce((sum, log) => sum - log(k), top - Math.log10(k + 1));
    if (ratio === Infinity) throw new NoValue();
    size += ratio;
    lowest = Math.min(lowest, size);
    rise = Math.max(rise, size - lowest);
    const slowest = Math.max(ratio, eventual);
    const tail = size - Math.log10(1 - 10 ** slowest);
    if (k > settled && slowest < 0 && tail < -digits - rise - 5) return { terms: k + 1, rise };
  }
  throw tooClose();
}

/** Summed in fixed point, with digits to spare for what cancels. */
export function hypergeometric(upper: readonly Big[], lower: readonly Big[], z: Big, digits: number): BigBall {
  if ([...upper, ...lower, z].some((x) => Math.abs(x.e) > MAX_DIGITS)) throw tooClose();
  const { terms, rise } = survey(upper, lower, z, digits);
  const places = Math.ceil(digits + 2 * rise + 15);
  if (places > MAX_DIGITS || places * terms > MAX_WORK) throw tooClose();
  const [tops, bottoms, [zTop, zBottom]] = [upper.map(fraction), lower.map(fraction), fraction(z)];
  const above = bottoms.reduce((product, [, bottom]) => product * bottom, zTop);
  const below = tops.reduce((product, [, bottom]) => product * bottom, zBottom);
  let term = 10n ** BigInt(places);
  let sum = term;
  for (let k = 0n; k < terms; k++) {
    const rising = (product: bigint, [top, bottom]: readonly [bigint, bigint]): bigint => product * (top + k * bottom);
    term = (term * tops.reduce(rising, above)) / bottoms.reduce(rising, below * (k + 1n));
    sum += term;
  }
  const value = new (bigClass(digits))(`${sum}e-${places}`).toSignificantDigits(digits);
  return { value, radius: terms === 0 ? -Infinity : logSum(magnitude(value) + 1 - digits, -digits - rise - 4) };
}

/** By the summation formula of Euler and Maclaurin. */
export function hurwitzZeta(power: Big, shift: Big, digits: number): BigBall {
  const size = Math.abs(power.toNumber());
  if (size > 300 || shift.lt(-300) || digits > 200) throw tooClose();
  const count = Math.max(0, Math.ceil(0.6 * digits + size - shift.toNumber()));
  const lost = power.lt(1) ? (size + 1) * Math.log10(count + Math.abs(shift.toNumber())) : 0;
  const Big = bigClass(10 * Math.ceil((digits + lost + 10) / 10));
  if (Big.precision > 400) throw tooClose();
  const [s, a] = [new Big(power), new Big(shift)];
  const far = a.plus(count);
  const last = far.pow(s.neg());
  const terms = [last.times(far).div(s.minus(1)), last.div(2)];
  for (let k = 0; k < count; k++) terms.push(a.plus(k).pow(s.neg()));
  const largest = Math.max(...terms.map(magnitude));
  let factor = last.times(s).div(far.times(2));
  for (let k = 1; !factor.isZero(); k++) {
    terms.push(factor.times(bernoulli(k, Big)));
    if (2 * k > size && magnitude(terms.at(-1)!) < largest - lost - digits - 3) break;
    if (k > 3 * Big.precision) throw tooClose();
    factor = factor.times(s.plus(2 * k - 1).times(s.plus(2 * k))).div(far.times(far).times((2 * k + 1) * (2 * k + 2)));
  }
  return { value: terms.reduce((sum, term) => sum.plus(term)), radius: largest - lost - digits };
}
