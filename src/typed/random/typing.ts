// Moments, densities and entropies. The last become sums of densities.
import { declaredType } from "../../context/types.js";
import { add, div, exp, HALF, ln, mul, neg, pow, sub, sym, TWO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { isOperation, labelled, operator, WHOLE } from "../../expr/operators.js";
import { children, contains, nodes } from "../../expr/traverse.js";
import { asNumber, type Inference, type Typed } from "../core/inference.js";
import type { Typing } from "../core/kind.js";
import { MAIN_LAW, upperCase } from "./space.js";

type Operation = ExprOf<"operator">;

const CONDITIONS = ["compare", "and", "or", "not", "integer"];

export const namesIn = (list: Expr | undefined): string[] =>
  isOperation(list, "list") ? list.args.flatMap((arg) => (arg.kind === "sym" ? [arg.name] : [])) : [];

/** What a moment is conditioned on: events, and random things. */
export function conditioning(given: Expr | undefined): [events: Expr[], observed: Expr[]] {
  const parts = !given ? [] : given.kind === "and" ? given.terms : [given];
  return [
    parts.filter(({ kind }) => CONDITIONS.includes(kind)),
    parts.filter(({ kind }) => !CONDITIONS.includes(kind)),
  ];
}

function setting(e: ExprOf<"expect" | "covariance">, at: Inference): { given?: Expr } {
  if (e.past) throw new Undecided("conditioning on the past needs a declared process");
  if (e.measure && !/^(\\math\w+\{P\}|P)$/.test(e.measure) && at.sampled)
    throw new Undecided("random things with no law have only one measure");
  const parts = conditioning(e.given).flat();
  return parts.length > 0 ? { given: { kind: "and", terms: parts.map((part) => at.typed(part).expr) } } : {};
}

function covariance(e: ExprOf<"covariance">, at: Inference): Typed {
  const [left, right] = [at.typed(e.left), at.typed(e.right)];
  const oblong = [left, right].find(({ shape }) => !at.sizes.isOne(shape[1]));
  if (oblong) throw new Undecided(`only numbers and columns have a covariance, but ${at.describe(oblong)}`);
  return {
    expr: { ...e, ...setting(e, at), left: left.expr, right: right.expr },
    shape: [left.shape[0], right.shape[0]],
  };
}

const list = (names: readonly string[]): Expr => operator("list", ...names.map(sym));
const lawOf = (label: string, of: readonly string[], given: readonly string[] = []): Expr =>
  labelled("density", label, list(of), list(given));
const overAll = (names: readonly string[], body: Expr): Expr =>
  names.reduceRight(
    (inner, variable): Expr => ({ kind: "sum", variable, body: inner, lower: WHOLE, upper: WHOLE }),
    body,
  );
const ratio = (top: Expr, ...bottom: Expr[]): Expr => ln(div(top, mul(...bottom)));

/** Logarithms are natural, unless the claim has one to base 2. */
function inUnits(e: Expr, at: Inference): Typed {
  const isBinary = (node: Expr): boolean =>
    node.kind === "call" && node.name === "ln" && node.args[0]!.kind === "num" && node.args[0]!.n === 2n;
  const inBits =
    at.sides.some((side) => contains(side, isBinary)) &&
    at.choose("bits", "entropy is in bits", "entropy is in nats") === 0;
  return at.typed(inBits ? div(e, ln(TWO)) : e);
}

const densitiesIn = ({ sides }: Inference): Operation[] =>
  sides.flatMap((side) => nodes(side)).filter((node) => isOperation(node, "density"));

function betweenLaws({ name, args }: Operation, at: Inference): Typed {
  const [first, second] = args as [Operation, Operation];
  const stated = [first, second, ...densitiesIn(at)]
    .map((law) => namesIn(law.args[0]))
    .find((names) => names.length > 0) ?? ["x"];
  const [p, q] = [first, second].map((law) => (namesIn(law.args[0]).length > 0 ? law : lawOf(law.label!, stated))) as [
    Expr,
    Expr,
  ];
  return inUnits(overAll(stated, mul(p, name === "crossEntropy" ? neg(ln(q)) : ratio(p, q))), at);
}

function density(e: Operation, at: Inference): Typed {
  const names = e.args.flatMap(namesIn);
  const isPart = (name: string): boolean =>
    /[:<]|dots/.test(name) ||
    at.bound.some((index) => new RegExp(`[_^].*\\b${index.replace(/\W/g, "")}\\b`).test(name.replace("_", "_ ")));
  if (names.some(isPart)) throw new Undecided("a density of terms of a sequence is not supported");
  for (const name of names) at.typeOf(sym(at.types.get(name)?.random ? name : upperCase(name)));
  // Beside one p_θ, a plain p is the same model.
  const letter = e.label!.replace(/_.*/, "");
  const labels = new Set(densitiesIn(at).flatMap(({ label }) => (label!.startsWith(`${letter}_`) ? [label] : [])));
  const isOnly = new Set(densitiesIn(at).map(({ label }) => label)).size === 1;
  return asNumber({ ...e, label: isOnly && letter !== "q" ? MAIN_LAW : labels.size > 1 ? e.label : letter });
}

function isSampled(name: string, at: Inference): boolean {
  return [name, upperCase(name)].some((spelling) => at.types.get(spelling)?.random);
}

function overValues(variable: string, body: Expr, at: Inference): Typed {
  const { expr, shape } = at.binding(variable, () => at.typed(body));
  at.typeOf(sym(at.types.get(variable)?.random ? variable : upperCase(variable)));
  return { expr: overAll([variable], expr), shape };
}

/** An integral of a density over all of its variable is a sum over the values. */
function integral(e: ExprOf<"integral" | "antiderivative">, at: Inference): Typed | undefined {
  const hasDensity = contains(
    e.body,
    (node) => isOperation(node, "density") && node.args.flatMap(namesIn).includes(e.variable),
  );
  if (!hasDensity) return undefined;
  if (
    e.kind === "integral" &&
    ![e.lower, e.upper].every((end) => contains(end, (node) => node.kind === "const" && node.name === "infinity"))
  )
    throw new Undecided("a density with no formula can be integrated only over all values");
  return overValues(e.variable, e.body, at);
}

/** Whether `e` is linear in the normal vectors, and has nothing else that is random. */
function isGaussian(e: Expr, at: Inference): boolean {
  const isRandom = (part: Expr): boolean => contains(part, (node) => declaredType(at.types, node)?.random === true);
  if (!isRandom(e) || declaredType(at.types, e)?.normal) return true;
  const parts = children(e);
  const isLinear =
    e.kind === "add" ||
    e.kind === "transpose" ||
    ((e.kind === "mul" || isOperation(e, "dot", "inner")) && parts.filter(isRandom).length === 1);
  return isLinear && parts.every((part) => isGaussian(part, at));
}

/** E[exp L] is exp(E[L] + (E[L²] - E[L]²)/2) for a normal L, real or not. */
function ofNormalExponential(e: ExprOf<"expect">, at: Inference): Expr | undefined {
  const power = e.of.kind === "call" && e.of.name === "exp" && !e.given ? e.of.args[0]! : undefined;
  if (
    !power ||
    !contains(power, (node) => declaredType(at.types, node)?.normal !== undefined) ||
    !isGaussian(power, at)
  )
    return undefined;
  const mean: Expr = { ...e, of: power };
  return exp(add(mean, mul(HALF, sub({ ...e, of: pow(power, 2) }, pow(mean, 2)))));
}

export const typing: Typing = {
  expect: (e, at) => {
    const generating = ofNormalExponential(e, at);
    if (generating) return at.typed(generating);
    const { expr, shape } = at.typed(e.of);
    return { expr: { ...e, ...setting(e, at), of: expr }, shape };
  },
  covariance,
  sym: (e, at) => {
    const owner = at.types.has(e.name) ? undefined : at.types.get(upperCase(e.name));
    return owner?.random && owner.shape ? { expr: e, shape: owner.shape } : undefined;
  },
  event: (e, at) => asNumber({ ...e, args: [at.number(e.args[0]!)] }),
  density,
  entropy: ({ args }, at) => {
    const [of, given] = args.map(namesIn) as [string[], string[]];
    return inUnits(
      neg(overAll([...of, ...given], mul(lawOf(MAIN_LAW, [...of, ...given]), ln(lawOf(MAIN_LAW, of, given))))),
      at,
    );
  },
  information: ({ args }, at) => {
    const [x, y, z] = args.map(namesIn) as [string[], string[], string[]];
    const gain = ratio(lawOf(MAIN_LAW, [...x, ...y], z), lawOf(MAIN_LAW, x, z), lawOf(MAIN_LAW, y, z));
    const all = [...new Set([...x, ...y, ...z])];
    return inUnits(overAll(all, mul(lawOf(MAIN_LAW, all), gain)), at);
  },
  relativeEntropy: betweenLaws,
  crossEntropy: betweenLaws,
  sum: (e, at) =>
    isOperation(e.lower, "whole") && isSampled(e.variable, at) ? overValues(e.variable, e.body, at) : undefined,
  integral,
  antiderivative: integral,
};
