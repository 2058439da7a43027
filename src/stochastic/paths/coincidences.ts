// Quantities of a path that are spelled differently may still be tied: W at two equal times, or integrals whose
// integrands add up to another's. Values at a few points show that. A false alarm only costs a slower check.
import { compare, ONE, pow, sub, sym } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { contains, freeSymbols, replace } from "../../expr/traverse.js";
import { distinct } from "../../numeric/evaluate/shape.js";
import { compile } from "../../numeric/index.js";
import { findPoints } from "../../numeric/points/find.js";
import type { Point } from "../../numeric/result.js";
import { isPiecewise } from "../algebra/piecewise.js";
import { groupBy } from "../algebra/terms.js";
import type { Scope } from "../scope.js";
import type { Wiener } from "./integrals.js";

const POINTS = 3;
const ROUNDING = 1e-9;
const CLOCK = "s_{\\langle\\rangle}";

/** Whether the test passes at some point that meets the facts. One unlucky point must not count against it. */
function atSomePoint(parts: readonly Expr[], scope: Scope, test: (at: Point) => boolean): boolean {
  const symbols = parts.flatMap((part) => [...freeSymbols(part)]).filter((name) => name !== CLOCK);
  return findPoints(scope.ledger.facts, symbols, 0, POINTS).some((at) => attempt(() => test(at)));
}

const valueAt = (e: Expr, at: Point): number => compile(e, Object.keys(at))(...Object.values(at));

/** Whether two times that the kernel does not see to be equal are so, on some region or everywhere. */
export function mayCoincide(a: Expr, b: Expr, scope: Scope): boolean {
  const isRational = (e: Expr): boolean =>
    !contains(e, (node) => node.kind === "call" || "variable" in node || isPiecewise(node));
  if ((isRational(a) && isRational(b)) || scope.isZero(sub(a, b))) return false;
  if (scope.holds(compare(a, "!=", b))) return false;
  if (contains(sub(a, b), isPiecewise) && !scope.isDefined(pow(sub(a, b), -1))) return true;
  if (contains(sub(a, b), (node) => node.kind === "apply")) return false;
  return !atSomePoint([a, b], scope, (at) => Math.abs(valueAt(a, at) / valueAt(b, at) - 1) > ROUNDING);
}

/** By Gram and Schmidt: each row keeps a part that the earlier ones do not account for. */
function areIndependent(rows: readonly number[][]): boolean {
  const dot = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, x, i) => sum + x * b[i]!, 0);
  const basis: number[][] = [];
  return rows.every((row) => {
    const rest = basis.reduce((left, unit) => left.map((x, i) => x - dot(left, unit) * unit[i]!), row);
    const length = Math.sqrt(dot(rest, rest));
    basis.push(rest.map((x) => x / length));
    return length > ROUNDING * Math.sqrt(dot(row, row));
  });
}

/** Whether the integrands against each driver, and 1 for the driver itself, are linearly independent. */
export function haveIndependentKernels(integrals: readonly Wiener[], scope: Scope): boolean {
  return groupBy(integrals, ({ integrator }) => integrator.name).every((group) => {
    const kernels = distinct([ONE, ...group.map(({ body, variable }) => replace(body, variable, sym(CLOCK)))]);
    if (kernels.length === 1) return true;
    const shares = Array.from({ length: 2 * kernels.length + 3 }, (_, i) => (i + 0.6) / (2 * kernels.length + 3));
    const { upper } = group[0]!;
    if (kernels.length === 2 && contains(kernels[1]!, (node) => node.kind === "apply")) return true;
    return atSomePoint([upper, ...kernels], scope, (at) =>
      areIndependent(
        kernels.map((kernel) => shares.map((share) => valueAt(kernel, { ...at, [CLOCK]: share * valueAt(upper, at) }))),
      ),
    );
  });
}
