// Laplace and Fourier transforms, convolution and Dirac's delta. All become integrals or values.

import {
  add,
  and,
  call,
  compare,
  div,
  exp,
  HALF,
  INFINITY,
  indicator,
  infinitySign,
  integral,
  isNum,
  MINUS_INFINITY,
  mul,
  neg,
  num,
  PI,
  pow,
  sub,
  sym,
  TRUE,
  TWO,
  ZERO,
} from "../../expr/build.js";
import type { Claim, Expr, ExprOf } from "../../expr/expr.js";
import { attempt, Undecided } from "../../expr/limits.js";
import { IMAGINARY, isOperation, operator } from "../../expr/operators.js";
import { contains, dependsOn, freeSymbols, freshName, nodes, replace } from "../../expr/traverse.js";
import { polynomialIn } from "../../kernel/index.js";
import { evaluateAt } from "../../numeric/index.js";
import type { Inference, Typed } from "../core/inference.js";
import type { Kind } from "../core/kind.js";

type Operation = ExprOf<"operator">;

const MAX_RATES = 3;
const FREQUENCIES = ["\\omega", "\\xi", "k", "\\nu", "f"];

const variableOf = ({ args }: Operation): string => (args[1] as ExprOf<"sym">).name;
const isDirac = (e: Expr): boolean => isOperation(e, "dirac");
const factorsOf = (e: Expr): readonly Expr[] => (e.kind === "mul" ? e.factors.flatMap(factorsOf) : [e]);
const freeAmong = (names: readonly string[], { sides }: Inference): string | undefined =>
  names.find((name) => sides.some((side) => isFreeOutsideTransforms(side, name)));

function isFreeOutsideTransforms(e: Expr, name: string): boolean {
  if (isOperation(e, "laplace", "fourier", "inverseFourier", "inverseLaplace"))
    return e.args[2] !== undefined && dependsOn(e.args[2], name);
  if (e.kind === "derivative") return e.variable === name;
  const parts = e.kind === "add" ? e.terms : e.kind === "mul" ? e.factors : undefined;
  return parts ? parts.some((part) => isFreeOutsideTransforms(part, name)) : dependsOn(e, name);
}

/** `f * g` under a transform, over the part of the line on which both live. */
function withConvolutions(e: Expr, t: string, causal: boolean): Expr {
  if (e.kind === "add") return add(...e.terms.map((term) => withConvolutions(term, t, causal)));
  if (!isOperation(e, "convolution")) return e;
  const [f, g] = e.args.map((arg) => withConvolutions(arg, t, causal)) as [Expr, Expr];
  if (!dependsOn(f, t) || !dependsOn(g, t)) throw new Undecided("it is unclear whether this `*` is a convolution");
  const u = freshName("\\tau", e);
  const body = mul(replace(f, t, sym(u)), replace(g, t, sub(sym(t), sym(u))));
  return causal ? integral(body, u, ZERO, sym(t)) : integral(body, u, MINUS_INFINITY, INFINITY);
}

/** The integral of a delta picks out one value. With `closed`, a delta at the lower limit counts in full. */
function sifted(e: ExprOf<"integral">, closed: boolean): Expr {
  if (!contains(e.body, isDirac)) return e;
  const factors = factorsOf(e.body);
  const place = factors.findIndex((factor) => contains(factor, isDirac));
  const [spike, rest] = [factors[place]!, factors.toSpliced(place, 1)];
  if (spike.kind === "add")
    return add(...spike.terms.map((term) => sifted({ ...e, body: mul(term, ...rest) }, closed)));
  const [offset, slope, ...higher] =
    (isOperation(spike, "dirac") && polynomialIn(spike.args[0]!, e.variable, [])) || [];
  if (!slope || higher.length > 0) throw new Undecided("only the delta of a linear function is supported");
  const root = neg(div(offset!, slope));
  const inside = and(
    infinitySign(e.lower) ? TRUE : compare(e.lower, closed ? "<=" : "<", root),
    infinitySign(e.upper) ? TRUE : compare(root, "<", e.upper),
  );
  return mul(indicator(inside), div(replace(mul(...rest), e.variable, root), call("abs", slope)));
}

/** The rates at which the body may grow; the transform converges beyond each. */
function growthRates(body: Expr, t: string): Expr[] {
  const rates = nodes(body).flatMap((node) => {
    const isGrowing = node.kind === "call" && /^(exp|sinh|cosh)$/.test(node.name);
    const slope = isGrowing ? polynomialIn(node.args[0]!, t, [])?.[1] : undefined;
    return slope && isGrowing ? [node.name === "exp" ? [slope] : [slope, neg(slope)]] : [];
  });
  let sums: Expr[] = [ZERO];
  for (const own of rates.slice(0, MAX_RATES))
    sums = sums.flatMap((sum) => [sum, ...own.map((rate) => add(sum, rate))]);
  return sums;
}

function laplace(e: Operation, at: Inference): Typed {
  const [t, s] = [variableOf(e), e.args[2] ?? sym(freeAmong(["s", "p"], at) ?? "s")];
  const body = withConvolutions(e.args[0]!, t, true);
  at.choose("convergence", "a transform is taken where it converges");
  const realPart = (z: Expr): Expr => (at.isComplex(z) ? operator("real", at.number(z)) : z);
  at.implied.push(...growthRates(body, t).map((rate) => compare(realPart(s), ">", realPart(rate))));
  const u = dependsOn(s, t) ? freshName(t, s, body) : t;
  const transformed = integral(mul(replace(body, t, sym(u)), exp(neg(mul(s, sym(u))))), u, ZERO, INFINITY);
  return at.typed(sifted(transformed as ExprOf<"integral">, true));
}

function fourier(e: Operation, at: Inference): Typed {
  const [variable, isInverse] = [variableOf(e), e.name === "inverseFourier"];
  const point = e.args[2] ?? sym(freeAmong(isInverse ? ["t", "x"] : FREQUENCIES, at) ?? (isInverse ? "t" : "\\omega"));
  const frequency = isInverse ? variable : (FREQUENCIES.find((name) => dependsOn(point, name)) ?? "\\omega");
  const notes = [
    "the Fourier transform is ∫ f(t) exp(-iωt) dt",
    "the Fourier transform is ∫ f(t) exp(-iωt) dt / √(2π)",
    "the Fourier transform is ∫ f(t) exp(-2πift) dt",
  ];
  const offered =
    frequency === "\\omega" ? [0, 1] : /^(f|\\nu)$/.test(frequency) ? [2] : frequency === "k" ? [0, 1, 2] : [2, 0, 1];
  const convention = offered[at.choose(`fourier ${frequency}`, ...offered.map((i) => notes[i]!))]!;
  const turn = mul(TWO, PI);
  const scale = convention === 1 ? pow(turn, neg(HALF)) : convention === 0 && isInverse ? pow(turn, -1) : num(1);
  const u = freshName(variable, point);
  const body = replace(withConvolutions(e.args[0]!, variable, false), variable, sym(u));
  const wave = exp(mul(num(isInverse ? 1 : -1), convention === 2 ? turn : num(1), IMAGINARY, point, sym(u)));
  return at.typed(mul(scale, integral(mul(body, wave), u, MINUS_INFINITY, INFINITY)));
}

/** The Laplace transform is one to one, so an equation with its inverse is checked by transforming both sides. */
export function withoutInverseLaplace(claim: Claim): Claim {
  const inverse = [claim.lhs, claim.rhs]
    .flatMap((side) => nodes(side))
    .find((node) => isOperation(node, "inverseLaplace"));
  if (!inverse || claim.relation !== "=") return claim;
  const s = variableOf(inverse as Operation);
  const isInverse = (node: Expr): boolean => isOperation(node, "inverseLaplace");
  const transformed = (e: Expr): Expr => {
    if (!contains(e, isInverse)) return operator("laplace", e, sym("t"), sym(s));
    if (e.kind === "add") return add(...e.terms.map(transformed));
    if (isOperation(e, "inverseLaplace") && (!e.args[2] || (e.args[2].kind === "sym" && e.args[2].name === "t")))
      return replace(e.args[0]!, variableOf(e), sym(s));
    const [varying, ...others] =
      e.kind === "mul" ? e.factors.filter((factor) => contains(factor, isInverse) || dependsOn(factor, "t")) : [];
    if (e.kind !== "mul" || others.length > 0)
      throw new Undecided("an inverse Laplace transform is supported only in a sum with constant factors");
    return mul(...e.factors.map((factor) => (factor === varying ? transformed(factor) : factor)));
  };
  return { ...claim, lhs: transformed(claim.lhs), rhs: transformed(claim.rhs) };
}

const FAR = 1e9;

/** Transforming both sides compares them at all times from 0 on, deltas included. The author may mean fewer. */
export function inverseLaplaceDoubt({ lhs, rhs }: Claim, assumptions: readonly Expr[]): string | undefined {
  const images = [lhs, rhs].flatMap((side) => nodes(side)).filter((node) => isOperation(node, "inverseLaplace"));
  const isLater = (fact: Expr): boolean =>
    dependsOn(fact, "t") &&
    !(
      fact.kind === "compare" &&
      [fact.left, fact.right].some((side) => isNum(side, 0)) &&
      freeSymbols(fact).size === 1
    );
  if (images.length > 0 && assumptions.some(isLater))
    return "an inverse transform is compared at all times, and t is restricted here";
  const lasts = (image: Operation): boolean => {
    const point = Object.fromEntries(
      [...freeSymbols(image)].map((name) => [name, name === variableOf(image) ? FAR : 1.5]),
    );
    return !(Math.abs(attempt(() => evaluateAt(image.args[0]!, point).value) ?? 0) < 1e-3);
  };
  return images.some(lasts)
    ? "this inverse transform has a delta at t = 0, which the other side may leave out"
    : undefined;
}

export const TRANSFORMS: Kind = {
  typing: {
    laplace,
    fourier,
    inverseFourier: fourier,
    integral: (e, at) => {
      if (!contains(e.body, isDirac)) return undefined;
      if (!infinitySign(e.lower) || !infinitySign(e.upper))
        at.doubt ??= "a delta at a limit of its integral has no agreed value";
      return at.typed(sifted(e, false));
    },
  },
};
