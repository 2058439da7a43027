import { call, infinitySign, isNum, mul, PI, sub } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { mathFunction } from "../../expr/functions.js";
import { serialize } from "../../expr/serialize.js";
import { children, dependsOn, freeSymbols, replace } from "../../expr/traverse.js";
import { distinct, factorsOf, isElementary } from "./shape.js";
import { coefficients, solve } from "./solve.js";

/**
 * A part of an expression that shapes its graph. The expression may jump or bend where a `kink` is zero, blow up
 * where a `pole` is, climb where a `step` is, peak where an `exponent` does, and repeat along a `phase`.
 */
export interface Feature {
  readonly kind: "kink" | "pole" | "step" | "exponent" | "phase";
  readonly of: Expr;
}

const MAX_FEATURES = 64;
const STEPS = new Set(["Phi", "erf", "erfc", "arctan", "tanh"]);
const found = new WeakMap<Expr, readonly Feature[]>();

/** The features of `e`, in its free symbols. Those inside an integral are taken at its ends, kinks and peaks. */
export function featuresOf(e: Expr): readonly Feature[] {
  let features = found.get(e);
  if (!features) {
    const all = freeSymbols(e).size === 0 ? [] : "variable" in e ? boundFeatures(e) : plainFeatures(e);
    const useful = all.filter(({ of }) => freeSymbols(of).size > 0 && isElementary(of));
    features = [...new Map(useful.map((feature) => [feature.kind + serialize(feature.of), feature])).values()];
    found.set(e, features);
  }
  return features;
}

function plainFeatures(e: Expr): Feature[] {
  const inner = (e.kind === "mul" ? factorsOf(e) : children(e)).flatMap(featuresOf);
  if (e.kind === "call") return [...callFeatures(e), ...inner];
  if (e.kind === "compare" && !infinitySign(e.left) && !infinitySign(e.right)) {
    return [{ kind: "kink", of: sub(e.left, e.right) }, ...inner];
  }
  if (e.kind !== "pow") return inner;
  if (factorsOf(e).length > 1) return factorsOf(e).flatMap(featuresOf);
  const { base, exponent } = e;
  if (exponent.kind === "num" && exponent.n >= 0n)
    return exponent.d === 1n && exponent.n < 50n ? inner : [{ kind: "kink", of: base }, ...inner];
  const growth: Feature[] =
    exponent.kind === "num" ? [] : [{ kind: "exponent", of: mul(exponent, call("ln", call("abs", base))) }];
  const neverZero = base.kind === "call" && ["exp", "gamma", "factorial"].includes(base.name);
  return neverZero ? inner : [{ kind: "pole", of: withoutPower(base) }, ...growth, ...inner];
}

/** A square has the zeros of its base, and only the base changes sign there. */
const withoutPower = (e: Expr): Expr => (e.kind === "pow" && isNum(e.exponent, 2) ? e.base : e);

function callFeatures({ name, args }: ExprOf<"call">): readonly Feature[] {
  const x = args[0]!;
  if (name === "binomial") return [];
  if (name === "exp") return [{ kind: "exponent", of: x }];
  if (name === "sin" || name === "cos") return [{ kind: "phase", of: x }];
  if (name === "floor") return [{ kind: "kink", of: call("sin", mul(PI, x)) }];
  if (STEPS.has(name)) return [{ kind: "step", of: x }];
  const { definition, domain, continuous, phase, special } = mathFunction(name);
  if (definition) return featuresOf(definition(...args));
  const edges = [domain?.(...args), continuous?.(x)].flatMap((condition) => (condition ? featuresOf(condition) : []));
  // Most special functions blow up at the edge of their domain.
  const poles = special ? edges.map(({ of }): Feature => ({ kind: "pole", of })) : [];
  return [...edges, ...poles, ...(phase ? [{ kind: "phase", of: phase(...args) } as const] : [])];
}

function boundFeatures(e: Extract<Expr, { variable: string }>): Feature[] {
  const { variable } = e;
  const inside = featuresOf(e.body);
  if (e.kind === "derivative") return [...inside];
  const ends = children(e).filter((child) => child !== e.body && !infinitySign(child));
  const moving = inside.filter(({ of }) => dependsOn(of, variable));
  const places = e.kind === "integral" ? moving.flatMap((feature) => placesOf(feature, variable)) : [];
  const traces = distinct([...ends, ...places]).flatMap((place) =>
    moving.map(
      ({ kind, of }): Feature => ({ kind: kind === "pole" ? "kink" : kind, of: replace(of, variable, place) }),
    ),
  );
  const range: Feature[] = ends.length === 2 ? [{ kind: "kink", of: sub(ends[1]!, ends[0]!) }] : [];
  const endless = children(e).some((child) => child !== e.body && infinitySign(child));
  // Convergence turns on the sign of an exponent's leading coefficient.
  const rates = moving.flatMap(({ kind, of }): Feature[] => {
    // A wave stops cancelling where its frequency is 0.
    const line = kind === "phase" ? coefficients(of, variable) : undefined;
    if (line?.length === 2) return [{ kind: "kink", of: line[1]! }];
    const leading = endless && kind === "exponent" ? coefficients(of, variable)?.at(-1) : undefined;
    return leading ? [{ kind: "pole", of: leading }] : [];
  });
  const fixed = inside.filter(({ of }) => !dependsOn(of, variable));
  return [...fixed, ...ends.flatMap(featuresOf), ...range, ...rates, ...traces.slice(0, MAX_FEATURES)];
}

function placesOf({ kind, of }: Feature, x: string): Expr[] {
  if (kind === "exponent") return coefficients(of, x)?.length === 3 ? (solve(differentiate(of, x), x) ?? []) : [];
  return kind === "kink" ? (solve(of, x) ?? []) : [];
}
