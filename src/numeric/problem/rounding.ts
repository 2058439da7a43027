// A side that is one decimal numeral stands for every value that gives it when rounded or cut off at its last digit.
import { add, and, compare, HALF, mul, neg, num, or, sub } from "../../expr/build.js";
import type { Expr, Num } from "../../expr/expr.js";

/** The side as a decimal numeral, if it is one, perhaps negated. */
function numeralOf(side: Expr): Num | undefined {
  if (side.kind === "num") return side.decimals ? side : undefined;
  const parts = side.kind === "mul" ? side.factors : side.kind === "add" ? side.terms : [];
  const isSign = (e: Expr): boolean =>
    side.kind === "mul" && e.kind === "num" && e.n === -1n && e.d === 1n && !e.decimals;
  const [only, other] = parts.filter((part) => !isSign(part));
  const numeral = only && !other ? numeralOf(only) : undefined;
  const flips = parts.filter(isSign).length;
  return numeral && flips % 2 === 1 ? { ...numeral, n: -numeral.n } : numeral;
}

/** One unit of the last digit, if the side is one decimal numeral; otherwise 0. */
export function lastDigit(side: Expr): number {
  const decimals = numeralOf(side)?.decimals;
  return decimals ? 10 ** -decimals : 0;
}

function roundsTo(value: Expr, { n, d, decimals }: Num): Expr {
  const scale = 10n ** BigInt(Math.abs(decimals!));
  const [numeral, unit] = [num(n, d), decimals! > 0 ? num(1, scale) : num(scale)];
  // Cutting off moves a value towards 0 by less than a unit, and rounding moves it away by at most half of one.
  return and(
    n > 0n ? compare(value, ">=", sub(numeral, mul(HALF, unit))) : compare(value, ">", add(numeral, neg(unit))),
    n < 0n ? compare(value, "<=", add(numeral, mul(HALF, unit))) : compare(value, "<", add(numeral, unit)),
  );
}

/** That the `sides` are equal up to the rounding of a numeral among the `written` ones. Nothing, if there is none. */
export function equalWhenRounded(written: readonly Expr[], sides: readonly Expr[]): Expr | undefined {
  const windows = written.flatMap((side, i) => {
    const numeral = numeralOf(side);
    return numeral ? [roundsTo(sides[1 - i]!, numeral)] : [];
  });
  // The equation comes first, since the sides of the first comparison are the ones reported.
  return windows.length > 0 ? or(compare(sides[0]!, "=", sides[1]!), ...windows) : undefined;
}
