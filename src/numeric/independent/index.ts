// In: an integral, series or limit, and what the compiled code made of it. Out: whether mathjs bears that out.
import type { Expr } from "../../expr/expr.js";
import { attempt, Budget } from "../../expr/limits.js";
import { children, contains } from "../../expr/traverse.js";
import { type BallFunction, ballAt, type Estimate, isKnown, isUndefined } from "../ball.js";
import { TOLERANCE, totalOf } from "./binders.js";
import { type Binder, Environment } from "./mathjs.js";

const WHOLE_EVALUATIONS = 150_000;
const BODY_EVALUATIONS = 400_000;
const SHARES = [0.53, 0.31, 0.74, 0.12, 0.93, 0.42, 0.63, 0.03];

function environmentAt(point: ReadonlyMap<string, number>, evaluations: number): Environment {
  const environment: Environment = new Environment(
    (e) => totalOf(e, environment).value,
    new Budget(evaluations, "evaluations by mathjs"),
  );
  for (const [name, value] of point) environment.set(name, value);
  return environment;
}

/** Values of the variable at which the body is used. */
function placesIn(e: Binder, point: ReadonlyMap<string, number>, environment: Environment): number[] {
  const ends = children(e)
    .slice(1)
    .map((end) => environment.value(end));
  const [a = point.get(e.variable) ?? 0, b = a] = ends.toSorted((p, q) => p - q);
  const places = SHARES.map((share) => {
    if (a === b)
      return Number.isFinite(a)
        ? a + (e.kind === "limit" && e.side === "left" ? -share : share) / 8
        : Math.sign(a) * Math.ceil(20 * share);
    if (Number.isFinite(a) && Number.isFinite(b)) return a + share * (b - a);
    return Number.isFinite(a) ? a + 8 * share ** 2 : Number.isFinite(b) ? b - 8 * share ** 2 : 8 * (share - 0.5);
  });
  return e.kind === "sum" || e.kind === "product" ? places.map(Math.round) : places;
}

/** Whether the compiled `body` has the values that mathjs gives it. It must be possible to tell at one place at least. */
function hasSameBody(e: Binder, point: ReadonlyMap<string, number>, body: BallFunction): boolean {
  const environment = environmentAt(point, BODY_EVALUATIONS);
  const isNested = contains(e.body, (node) => "variable" in node);
  const pairs: [own: number, compiled: Estimate][] = [];
  for (const x of attempt(() => placesIn(e, point, environment)) ?? []) {
    const own = attempt(() => environment.valueAt(e.body, e.variable, x)) ?? Number.NaN;
    const compiled = attempt(() => ballAt(body, x, 0));
    if (compiled && (Number.isFinite(own) ? isKnown(compiled) || isUndefined(compiled) : isUndefined(compiled)))
      pairs.push([own, compiled]);
    if (isNested && pairs.filter(([value]) => value !== 0).length === 2) break;
  }
  const scale = Math.max(0, ...pairs.map(([, { size }]) => size || 0));
  const agrees = ([own, { value, error }]: [number, Estimate]): boolean =>
    !Number.isFinite(own) || Math.abs(own - value) <= 16 * error + (isNested ? 100 * TOLERANCE : 1e-9) * scale;
  return pairs.length > 0 && pairs.every(agrees);
}

/**
 * mathjs computes the whole by a rule of its own where that converges. Where it does not, as for an oscillating tail,
 * a divergence or a limit, it checks the compiled `body`, which is all that the two methods then share.
 */
export function isBorneOut(
  e: Expr,
  point: ReadonlyMap<string, number>,
  found: Estimate,
  body: BallFunction | undefined,
): boolean {
  if (!("variable" in e)) return true;
  const total = attempt(() => totalOf(e, environmentAt(point, WHOLE_EVALUATIONS)));
  if (total && total.size > 0)
    return Math.abs(total.value - found.value) <= 8 * found.error + 100 * TOLERANCE * total.size;
  return total?.value === found.value || (body !== undefined && hasSameBody(e, point, body));
}
