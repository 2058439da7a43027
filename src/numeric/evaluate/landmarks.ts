import { add, call, div, isNum, mul, num, pow, sqrt, sub, sym, TWO, ZERO } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Expr } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { serialize } from "../../expr/serialize.js";
import { dependsOn, replace } from "../../expr/traverse.js";
import { type Feature, featuresOf } from "./features.js";
import { distinct } from "./shape.js";
import { coefficients, solve } from "./solve.js";

/** Something happens at the roots of `zero`, over a length of `width`. With no `zero`, it happens everywhere. */
interface Clue {
  readonly zero?: Expr;
  readonly width?: Expr;
  readonly gaussian?: boolean;
}

export interface Landmarks {
  readonly placed: readonly { readonly at?: Expr; readonly width?: Expr; readonly gaussian?: boolean }[];
  readonly hidden: readonly (Clue & { readonly zero: Expr })[];
  readonly frequencies: readonly Expr[];
}

const MAX_CURVED_PEAKS = 5;

const inverse = (e: Expr): Expr => pow(call("abs", e), -1);

/** Where `body`, as a function of `x`, has its kinks, poles and peaks. */
export function landmarks(body: Expr, x: string): Landmarks {
  const features = featuresOf(body).filter((feature) => dependsOn(feature.of, x) && !isPowerLaw(feature, x));
  const placed = new Map<string, Landmarks["placed"][number]>();
  const hidden: Landmarks["hidden"][number][] = [];
  const place = (at?: Expr, width?: Expr, gaussian?: boolean): void => {
    placed.set([at, width].map((part) => part && serialize(part)).join(), { at, width, gaussian });
  };
  const clues = withFewCurvedPeaks(features, x).flatMap((feature) => attempt(() => cluesOf(feature, x)) ?? []);
  for (const { zero, width, gaussian } of clues) {
    const roots = zero && solve(zero, x);
    if (!zero) place(undefined, width);
    else if (!roots) hidden.push({ zero, width });
    else for (const at of roots) place(at, width && replace(width, x, at), gaussian);
  }
  const frequencies = features.flatMap(({ kind, of }) => {
    const line = kind === "phase" ? coefficients(of, x) : undefined;
    return line?.length === 2 ? [line[1]!] : [];
  });
  const kinksFirst = [...placed.values()].sort((a, b) => Number(a.gaussian ?? false) - Number(b.gaussian ?? false));
  return { placed: kinksFirst, hidden, frequencies: distinct(frequencies) };
}

/** An inner integral leaves many traces of one exponent. Those that need a search are dear, so the simplest stand for all. */
function withFewCurvedPeaks(features: readonly Feature[], x: string): Feature[] {
  const curved = features.filter(({ kind, of }) => kind === "exponent" && !coefficients(of, x));
  const dropped = curved.sort((a, b) => serialize(a.of).length - serialize(b.of).length).slice(MAX_CURVED_PEAKS);
  return features.filter((feature) => !dropped.includes(feature));
}

/** The exponent of a fixed power, which has no scale of its own. */
function isPowerLaw({ kind, of }: Feature, x: string): boolean {
  const moving = of.kind === "mul" ? of.factors.filter((factor) => dependsOn(factor, x)) : [];
  return kind === "exponent" && moving.length === 1 && moving[0]!.kind === "call" && moving[0]!.name === "ln";
}

function cluesOf({ kind, of }: Feature, x: string): Clue[] {
  if (kind === "phase") return [];
  if (kind === "kink") return [{ zero: of }];
  const polynomial = coefficients(of, x);
  if (kind === "exponent" && polynomial) {
    const [, b, a] = polynomial as [Expr, Expr, Expr?];
    if (!a || isNum(a, 0)) return [{ width: mul(TWO, inverse(b)) }];
    return [{ zero: add(b, mul(TWO, a, sym(x))), width: sqrt(inverse(mul(TWO, a))), gaussian: true }];
  }
  if (kind === "pole" && polynomial?.length === 2) return [{ zero: of, width: ZERO }];
  const slope = differentiate(of, x);
  if (kind === "step") return [{ zero: of, width: inverse(slope) }];
  const bend = differentiate(slope, x);
  if (kind === "pole") {
    // A denominator such as 1 + u^4 has no curvature at its least, so the places where it has doubled are marked too.
    const fixed = of.kind === "add" && !polynomial ? add(...of.terms.filter((term) => !dependsOn(term, x))) : ZERO;
    const doubled = sub(add(...(of.kind === "add" ? of.terms.filter((term) => dependsOn(term, x)) : [])), fixed);
    const shoulders =
      !isNum(fixed, 0) && solve(doubled, x) ? [{ zero: doubled, width: mul(call("abs", of), inverse(slope)) }] : [];
    return [{ zero: of }, { zero: slope, width: sqrt(call("abs", div(of, bend))) }, ...shoulders];
  }
  // A flat or pointed peak has no curvature to go by, so the places where it has fallen are marked too.
  const moving = of.kind === "add" ? add(...of.terms.filter((term) => dependsOn(term, x))) : of;
  return [
    { zero: slope, width: sqrt(inverse(bend)) },
    { zero: add(moving, num(4)), width: inverse(slope) },
  ];
}
