// What a formula takes for granted by being written: that its roots and logarithms exist, and its counts are whole.
import type { Context } from "../../context/context.js";
import { infinitySign } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { toLatex } from "../../expr/print.js";
import { contains, dependsOn, freeSymbols, nodes } from "../../expr/traverse.js";

const COUNT = /^[nkmjNM](?:_.*)?$/;
/** A standard deviation or volatility, and the starting price of a stock. */
const POSITIVE_BY_NAME = /^(?:\\(?:hat|bar|tilde)\{)?\\sigma\}?(?:_.*)?$|^S_(?:0|.\(0\))/;
const MAX_ARGUMENT_SIZE = 25;

const isWhole = (e: Expr): boolean => (e.kind === "mul" ? e.factors.every(isWhole) : e.kind === "num" && e.d === 1n);
const isNegative = (e: Expr): boolean => (e.kind === "mul" ? isNegative(e.factors[0]!) : e.kind === "num" && e.n < 0n);
const isPlain = (e: Expr): boolean =>
  !contains(e, (node) => node.kind === "apply" || "variable" in node || "of" in node);

/** What must be positive for `e` to be, reading a product of symbols as a product of positive ones. */
function positiveParts(e: Expr): Expr[] {
  if (e.kind === "mul" && !isNegative(e)) return e.factors.flatMap(positiveParts);
  if (e.kind === "pow") return e.exponent.kind === "num" && e.exponent.n % 2n === 0n ? [] : positiveParts(e.base);
  if (e.kind === "call" && (e.name === "abs" || e.name === "exp")) return [];
  return freeSymbols(e).size > 0 && nodes(e).length <= MAX_ARGUMENT_SIZE && isPlain(e) ? [e] : [];
}

function needsPositive(node: Expr): Expr[] {
  if (node.kind === "call")
    return /^(?:ln|log|gamma|digamma|beta)$/i.test(node.name) ? node.args.flatMap(positiveParts) : [];
  if (node.kind !== "pow" || isWhole(node.exponent) || isNegative(node.base)) return [];
  const names = [...freeSymbols(node.exponent)];
  const counted =
    names.length > 0 &&
    names.every((name) => COUNT.test(name)) &&
    !contains(node.exponent, ({ kind }) => kind === "pow");
  return counted ? [] : positiveParts(node.base);
}

function counts(node: Expr): Expr[] {
  if (node.kind === "sum" || node.kind === "product") return [node.lower, node.upper];
  if (node.kind === "call" && /^(?:factorial|binom\w*)$/.test(node.name)) return [...node.args];
  if (node.kind === "call" && /^(?:sin|cos)$/.test(node.name))
    return node.args.filter((arg) => contains(arg, ({ kind }) => kind === "const"));
  return node.kind === "pow" && isNegative(node.base) ? [node.exponent] : [];
}

/** A power series is claimed where it converges. Agreement near its centre decides that, whatever the radius. */
function seriesBases(node: Expr): Expr[] {
  if (node.kind !== "sum" || !infinitySign(node.upper)) return [];
  const powers = nodes(node.body).filter((inner) => inner.kind === "pow");
  const bases = powers.filter(
    ({ base, exponent }) => dependsOn(exponent, node.variable) && !dependsOn(base, node.variable),
  );
  return bases
    .map(({ base }) => base)
    .filter((base) => freeSymbols(base).size > 0 && isPlain(base))
    .slice(0, 1);
}

/** Whether the conditions keep `base` between two numbers. The series is then claimed on all of that range. */
function hasStatedRange(base: Expr, conditions: readonly Expr[]): boolean {
  const orders = conditions
    .flatMap((condition) => (condition.kind === "and" ? condition.terms : [condition]))
    .flatMap((one) => {
      if (one.kind !== "compare" || !/[<>]/.test(one.op)) return [];
      return [one.op.startsWith("<") ? { less: one.left, more: one.right } : { less: one.right, more: one.left }];
    });
  const isBase = (e: Expr): boolean => toLatex(e) === toLatex(base);
  const isNumber = (e: Expr): boolean => freeSymbols(e).size === 0 && !infinitySign(e);
  const capped = orders.filter(({ more }) => isNumber(more)).map(({ less }) => less);
  return (
    capped.some((e) => e.kind === "call" && e.name === "abs" && isBase(e.args[0]!)) ||
    (capped.some(isBase) && orders.some(({ less, more }) => isNumber(less) && isBase(more)))
  );
}

/** The parameters of the laws in scope lie in their ranges, and a mean or an end of a range may be anything. */
function ranges({ laws }: Context): string[] {
  return [...laws.values()].flatMap(({ family, params }) => {
    const named = params.filter((param) => param.kind === "sym").map((param) => toLatex(param));
    if (family === "uniform") return named.length > 0 ? [params.map((param) => toLatex(param)).join(" < ")] : [];
    if (/normal|laplace|cauchy/.test(family)) return positiveParts(params[1]!).map((part) => `${toLatex(part)} > 0`);
    if (!/bernoulli|binomial|geometric/.test(family)) return named.map((name) => `${name} > 0`);
    return named.map((name) => (name === toLatex(params.at(-1)!) ? `0 < ${name} < 1` : `${name} \\in \\mathbb{N}`));
  });
}

/** Conditions in LaTeX, for sides whose definitions have been expanded. The surest come first. */
export function tacitConditions(sides: readonly Expr[], context: Context, stated: readonly Expr[]): string[] {
  const free = new Set(sides.flatMap((side) => [...freeSymbols(side)]));
  const all = sides.flatMap((side) => nodes(side));
  const isFree = (e: Expr): boolean => [...freeSymbols(e)].every((name) => free.has(name) && !context.laws.has(name));
  const whole = all
    .flatMap(counts)
    .flatMap((e) => [...freeSymbols(e)].filter((name) => free.has(name) && COUNT.test(name)));
  const positive = all
    .flatMap(needsPositive)
    .filter(isFree)
    .sort((a, b) => Number(b.kind === "sym") - Number(a.kind === "sym"));
  return [
    ...new Set([
      ...ranges(context),
      ...whole.map((name) => `${name} \\in \\mathbb{N}`),
      ...[...free].filter((name) => POSITIVE_BY_NAME.test(name)).map((name) => `${name} > 0`),
      ...positive.map((e) => `${toLatex(e)} > 0`),
      ...all
        .flatMap(seriesBases)
        .filter((base) => isFree(base) && !hasStatedRange(base, stated))
        .map((e) => `-\\frac{1}{8} < ${toLatex(e)} < \\frac{1}{8}`),
    ]),
  ];
}

/** A trigonometric substitution takes its angle in the range of the inverse function. */
export function principalRange(body: Expr): string | undefined {
  const calls = nodes(body).filter((node) => node.kind === "call");
  const [only] = calls;
  const angle = only?.args[0];
  if (calls.length !== 1 || angle?.kind !== "sym" || !/^(?:\\theta|\\(?:var)?phi|[ut])$/.test(angle.name))
    return undefined;
  if (only!.name === "sin" || only!.name === "tan") return `-\\frac{\\pi}{2} < ${angle.name} < \\frac{\\pi}{2}`;
  if (only!.name === "cos") return `0 < ${angle.name} < \\pi`;
  return only!.name === "sec" ? `0 < ${angle.name} < \\frac{\\pi}{2}` : undefined;
}
