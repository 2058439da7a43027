// Processes that no equation defines: correlated Brownian motions, Poisson processes and arbitrary adapted ones.
import type { Context, Dynamics } from "../../context/context.js";
import { add, apply, compare, div, mul, num, ONE, pow, sqrt, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { same } from "../../expr/serialize.js";
import { contains } from "../../expr/traverse.js";
import { ParseError, type Range } from "../error.js";
import { isProcess, isRandom, reach } from "../known.js";
import { withMark } from "../notation.js";
import { declare } from "./declare.js";

const TIME = "t";

const isTimeDependent = (e: Expr, context: Context): boolean => reach(e, context).free.has(TIME);

/** The part of a correlated Brownian motion that is independent of those before it. */
const ownPart = (name: string): string => (name.includes("^") ? `{${name}}^{\\perp}` : `${name}^{\\perp}`);

/**
 * Brownian motions with the correlation `rho` between any two, written in independent ones by Cholesky's factors.
 * The first is a driver itself, and the others are defined.
 */
export function withCorrelated(
  names: readonly string[],
  rho: Expr,
  measure: string,
  start: Context,
  at: Range,
): Context {
  if (new Set(names).size < Math.max(names.length, 2)) {
    throw new ParseError("a correlation needs two Brownian motions, as in `brownian W, Z with correlation \\rho`", at);
  }
  if (isRandom(rho, start) || isTimeDependent(rho, start)) throw new ParseError("a correlation must be a constant", at);
  const least = num(-1, names.length - 1);
  if (rho.kind === "num" && (rho.n > rho.d || rho.n * least.d < -rho.d)) {
    throw new ParseError(`this correlation must lie between ${least.n}${least.d > 1n ? `/${least.d}` : ""} and 1`, at);
  }
  // The variance that is left of motion k, given those before it, and what it then shares with each later one.
  const shared = (k: number): Expr => (k === 0 ? rho : div(mul(rho, sub(ONE, rho)), add(ONE, mul(num(k - 1), rho))));
  const left = (k: number): Expr =>
    k < 2
      ? sub(ONE, mul(num(k), pow(rho, 2)))
      : sub(ONE, div(mul(num(k), pow(rho, 2)), add(ONE, mul(num(k - 1), rho))));
  const drivers = names.map((name, k) => (k === 0 ? name : ownPart(name)));
  let context = drivers.reduce((result, driver) => declare(result, "brownians", driver, measure), start);
  for (const [k, name] of [...names.entries()].slice(1)) {
    const loading = (j: number): Expr => (j === k ? sqrt(left(k)) : div(shared(j), sqrt(left(j))));
    const body = add(...drivers.slice(0, k + 1).map((driver, j) => mul(loading(j), apply(driver, sym(TIME)))));
    context = withMark(
      declare(context, "definitions", name, { params: [TIME], body, process: true }),
      "indexed",
      name,
      "",
    );
  }
  const range = [compare(rho, ">=", least), compare(rho, "<=", ONE)];
  return rho.kind === "num" ? context : { ...context, assumptions: [...context.assumptions, ...range] };
}

/** Reads `dW_t dZ_t = \rho dt`, for two drivers that were independent so far, as their correlation. */
export function withStatedCorrelation(e: Expr, context: Context, at: Range): Context | undefined {
  const factorsOf = (side: Expr): readonly Expr[] => (side.kind === "mul" ? side.factors.flatMap(factorsOf) : [side]);
  if (e.kind !== "compare" || e.op !== "=") return undefined;
  const names = factorsOf(e.left).map((factor) =>
    factor.kind === "differential" && factor.of.kind === "apply" ? factor.of.name : "",
  );
  const [measure, other] = names.map((name) => context.brownians.get(name));
  const rest = factorsOf(e.right).filter((factor) => !same(factor, { kind: "differential", of: sym(TIME) }));
  const isPair = names.length === 2 && names[0] !== names[1] && measure && measure === other;
  const rho = mul(...rest);
  const isRate = rest.length === factorsOf(e.right).length - 1 && !contains(rho, ({ kind }) => kind === "differential");
  // A second correlation would not say what the third one is.
  const isUsed = [...context.brownians.keys()].some((name) => name.endsWith("^{\\perp}"));
  return isPair && isRate && !isUsed ? withCorrelated(names, rho, measure, context, at) : undefined;
}

function withPrimitive(context: Context, name: string, kind: Pick<Dynamics, "poisson" | "adapted">): Context {
  const differential: Expr = { kind: "differential", of: apply(name, sym(TIME)) };
  return declare(context, "dynamics", name, { time: TIME, differential, ...kind });
}

/** A rate that mentions t varies with time. */
export function withPoisson(
  context: Context,
  name: string,
  rate: Expr,
  measure: string | undefined,
  at: Range,
): Context {
  if (reach(rate, context).all.some((node) => node.kind === "apply" && isProcess(context, node.name)))
    throw new ParseError("a rate that follows a process is not supported", at);
  if (rate.kind === "num" && rate.n <= 0n) throw new ParseError("a rate must be positive", at);
  const declared = withPrimitive(context, name, { poisson: measure ? { rate, measure } : { rate } });
  const isConstant = !isRandom(rate, context) && !isTimeDependent(rate, context);
  const isStated = context.assumptions.some(
    (fact) => fact.kind === "compare" && fact.op === ">" && same(fact.left, rate),
  );
  return isConstant && rate.kind !== "num" && !isStated
    ? { ...declared, assumptions: [...declared.assumptions, compare(rate, ">", ZERO)] }
    : declared;
}

export const withAdapted = (context: Context, name: string): Context => withPrimitive(context, name, { adapted: true });
