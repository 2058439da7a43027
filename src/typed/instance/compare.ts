// Whether a claim holds in one instance.
import type { Comparison, Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { HOLDS } from "../scalar/values.js";
import * as M from "../value/matrix.js";
import * as R from "../value/real.js";
import type { Instance } from "./instance.js";

/** Relative to the largest entry: what rounding to doubles can explain, and what it certainly cannot. */
const [ROUNDING, APART] = [1e-9, 1e-5];

/** A side that is undefined is at a `pole`, which may be isolated, or `outside` its domain. */
export type Truth = "holds" | "fails" | "pole" | "outside" | "void" | "blurred";

export interface Finding {
  readonly truth: Truth;
  readonly sides: readonly (M.Matrix | undefined)[];
  /** The part of an entry in which the sides differ most, with its two values and their error. */
  readonly part: number;
  readonly lhs: number;
  readonly rhs: number;
  readonly error: number;
}

/** An overflow at one instance says nothing of the others. */
function bounded(part: Expr): { value: number; error: number } {
  try {
    return R.ballOf(part);
  } catch (error) {
    if (error instanceof Undecided && /could not be evaluated/.test(error.message))
      return { value: 0, error: Infinity };
    throw error;
  }
}

function sideOf(e: Expr, { at }: Instance): { value: M.Matrix; balls: { value: number; error: number }[] } | R.NoValue {
  try {
    const value = at.value(e);
    return { value, balls: M.partsOf(value).map(bounded) };
  } catch (error) {
    if (error instanceof R.NoValue) return error;
    throw error;
  }
}

export function compareSides(instance: Instance): Finding {
  const { lhs, relation, rhs } = instance.claim;
  if (!Object.hasOwn(HOLDS, relation) || relation === "!=")
    throw new Undecided("this relation cannot be tested at instances");
  const [left, right] = [sideOf(lhs, instance), sideOf(rhs, instance)];
  if (left instanceof R.NoValue || right instanceof R.NoValue) {
    const [missing, other] = [left, right].filter((side) => side instanceof R.NoValue);
    const [a, b] = [left, right].map((side) => (side instanceof R.NoValue ? undefined : side));
    const truth = other ? "void" : missing!.singular ? "pole" : "outside";
    return {
      truth,
      sides: [a?.value, b?.value],
      part: 0,
      lhs: a?.balls[0]?.value ?? NaN,
      rhs: b?.balls[0]?.value ?? NaN,
      error: 0,
    };
  }
  const [a, b] = [M.partsOf(left.value), M.partsOf(right.value)];
  const { approximate } = instance.at;
  const scale = Math.max(approximate ? 1 : 0, ...[...left.balls, ...right.balls].map(({ value }) => Math.abs(value)));
  const findings = a.map((own, part): Finding => {
    const [x, y, other] = [left.balls[part]!, right.balls[part]!, b[part]!];
    const error = x.error + y.error + (approximate ? ROUNDING * scale : 0);
    const gap = x.value - y.value;
    const isExact = own.kind === "num" && other.kind === "num" && !approximate;
    const isTie = Math.abs(gap) <= 4 * error + 1e-14 * scale;
    const sign = isExact ? R.signOf(R.minus(own, other)) : isTie ? 0 : Math.sign(gap);
    const isBlurred =
      !isExact &&
      (isTie
        ? error > 1e-7 * Math.max(scale, 1)
        : Math.abs(gap) < Math.max(100 * error, approximate ? APART * scale : 0));
    const holds = part % 2 === 1 ? sign === 0 : HOLDS[relation as Comparison](sign);
    return {
      truth: isBlurred ? "blurred" : holds ? "holds" : "fails",
      sides: [left.value, right.value],
      part,
      lhs: x.value,
      rhs: y.value,
      error,
    };
  });
  return (
    findings.find(({ truth }) => truth === "fails") ?? findings.find(({ truth }) => truth === "blurred") ?? findings[0]!
  );
}
