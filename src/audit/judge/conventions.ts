// Habits of informal writing that make a true step fail when it is read to the letter.
import { checkTask, claimOf, problemsOf } from "../../check/index.js";
import { type CheckOptions, type Outcome, passes } from "../../check/outcome.js";
import type { Law } from "../../context/context.js";
import { add, call, div, isNum, ln, mul, num, ONE, PI, pow, sub } from "../../expr/build.js";
import type { Claim, Expr } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { contains, rewrite } from "../../expr/traverse.js";
import { nesting } from "../../numeric/evaluate/shape.js";
import { screen } from "../../numeric/index.js";
import { mapRegion } from "../../numeric/search/region.js";
import type { ClaimTask } from "../../parse/step.js";
import { expanded } from "../infer/selection.js";
import type { InferredTask } from "../task.js";

/** Rounding carried through a calculation can move its result by about this share. */
const CARRIED_ROUNDING = 0.005;
const ROUGHLY = 0.1;
const MIN_HOLDING_POINTS = 3;

const inBase =
  (base: number) =>
  (node: Expr): Expr =>
    node.kind === "call" && node.name === "ln" ? div(node, ln(num(base))) : node;

function inDegrees(node: Expr): Expr {
  if (node.kind !== "call") return node;
  const degree = div(PI, num(180));
  if (/^arc/.test(node.name)) return div(node, degree);
  return /^(?:sin|cos|tan)$/.test(node.name) ? call(node.name, mul(node.args[0]!, degree)) : node;
}

function hasKink(node: Expr): boolean {
  if (node.kind === "call") return /^(?:abs|sign|max|min|floor|ceil|positivePart|arc?[a-z]+)$/.test(node.name);
  if (node.kind !== "pow")
    return ["cases", "indicator", "expect", "covariance", "extremum", "limit", "apply"].includes(node.kind);
  const hidesSign = (e: Expr): boolean =>
    e.kind === "call" || e.kind === "add" || (e.kind === "pow" && isNum(e.exponent, 2));
  return !(node.exponent.kind === "num" && node.exponent.d === 1n) && contains(node.base, hidesSign);
}

/** Beside an exponential, a logarithm is the natural one. */
const LOG_WITHOUT_EXP = /^(?!.*(?:\\exp|\be\s*\^)).*\\log/s;

const CONVENTIONS: readonly (readonly [written: RegExp, change: (node: Expr) => Expr, note: string])[] = [
  [LOG_WITHOUT_EXP, inBase(10), "if log is to base 10"],
  [LOG_WITHOUT_EXP, inBase(2), "if log is to base 2"],
  [/E\}?\s*(?:\\left)?\(/, squaredInside, "if the square stands inside the expectation"],
  [/sin|cos|tan/, inDegrees, "if angles are in degrees"],
  [
    /\\circ|°/,
    (node) => (node.kind === "const" && node.name === "pi" ? num(180) : node),
    "if the degree sign is only a unit",
  ],
];

/** `E(X)^2` is as often the mean of the square. */
function squaredInside(node: Expr): Expr {
  if (node.kind !== "pow" || node.base.kind !== "expect" || !isNum(node.exponent, 2)) return node;
  return { ...node.base, of: pow(node.base.of, 2) };
}

/** Other ways in which authors write a law's parameters. */
function otherParameters({ family, params }: Law): (readonly Expr[])[] {
  const [first, last] = [params[0]!, params.at(-1)!];
  if (family === "uniform") return [[first, add(first, last)]];
  if (/^(?:bernoulli|binomial|geometric)$/.test(family)) return [params.with(-1, sub(ONE, last))];
  return family === "normal" && last.kind === "sym" ? [[first, div(ONE, last)]] : [];
}

function underOtherLaw(task: ClaimTask, claim: Claim, options: CheckOptions): string | undefined {
  const { context } = task;
  const holds = ([name, law]: [string, Law]): boolean =>
    otherParameters(law).some((params) => {
      const other = { ...context, laws: new Map(context.laws).set(name, { ...law, params }) };
      return attempt(() => problemsOf(claim, other).every((problem) => screen(problem, options) === "agrees"));
    });
  const [name] = [...context.laws].find(holds) ?? [];
  return name && `if the parameters of the law of ${name} follow another convention`;
}

const isPrime = (n: number): boolean =>
  n > 1 && Array.from({ length: n - 2 }, (_, i) => i + 2).every((k) => n % k !== 0);
const LARGEST_MODULUS = 31;

/** What else two different numbers may have in common. */
function relationOfNumbers({ lhs, rhs, evidence }: InferredTask, left: number, right: number): string | undefined {
  const written = `${lhs.latex} ${rhs.latex}`;
  const decades = Math.abs(Math.log10(left / right));
  if (
    /\\(?:mathrm|text|si|SI|mbox)/.test(written) &&
    Math.abs(decades - Math.round(decades)) < CARRIED_ROUNDING &&
    decades > 0.5
  )
    return "it holds if the two sides are in different units";
  if (evidence.cues.approximates && Math.abs(left - right) < ROUGHLY * Math.abs(left))
    return "it holds roughly, and the text speaks of approximating";
  const runs = written.replace(/\\[a-zA-Z]+|_\w|_\{[^}]*\}/g, " ");
  if (/[A-Z][a-z]?[A-Z]/.test(runs)) return "adjacent capitals were read as a product, and may be one name";
  const largest = Math.max(...(written.match(/\d+/g) ?? []).map(Number));
  const moduli = Array.from({ length: LARGEST_MODULUS }, (_, i) => i + 1);
  const isResidue =
    /^[\s\d+*^()-]*$/.test(written.replace(/\\(?:cdot|times)|[{}]/g, "")) && right >= 0 && left > 2 * right;
  const modulus = isResidue && moduli.find((m) => m > largest && isPrime(m) && (left - right) % m === 0);
  return modulus ? `it holds modulo ${modulus}` : undefined;
}

function underOtherConvention(task: ClaimTask, claim: Claim, options: CheckOptions): string | undefined {
  return CONVENTIONS.find(([written, change]) => {
    if (!written.test(task.lhs.latex + task.rhs.latex)) return false;
    const other = { ...claim, lhs: rewrite(claim.lhs, change), rhs: rewrite(claim.rhs, change) };
    return attempt(() => problemsOf(other, task.context).every((problem) => screen(problem, options) === "agrees"));
  })?.[2];
}

function ofNumbers(
  task: ClaimTask,
  claim: Claim,
  [left, right]: readonly [number, number],
  options: CheckOptions,
): Outcome | undefined {
  const hasDecimals = [claim.lhs, claim.rhs].some((side) =>
    contains(expanded(side, task.context), (node) => node.kind === "num" && Boolean(node.decimals)),
  );
  const isNear = (a: number, b: number, share = CARRIED_ROUNDING): boolean => Math.abs(a - b) <= share * Math.abs(a);
  if (!hasDecimals || claim.relation === "approx") return undefined;
  const rounded = checkTask({ ...task, relation: "approx" }, options);
  if (passes(rounded) && claim.relation === "=")
    return { ...rounded, reason: "it holds to within the rounding of its decimals" };
  if (passes(rounded) || isNear(left, right))
    return { verdict: "unchecked", reason: "the sides differ slightly, which rounding in earlier steps may explain" };
  const isPercentage =
    /%/.test(task.lhs.latex + task.rhs.latex) &&
    [100, 1 / 100].some((factor) => isNear(factor * left, right, 10 * CARRIED_ROUNDING));
  return isPercentage ? { verdict: "unchecked", reason: "it holds if both sides are percentages" } : undefined;
}

/** A milder outcome for a failed step, if one of those habits explains the failure. */
export function underInformalReading(task: InferredTask, outcome: Outcome, options: CheckOptions): Outcome | undefined {
  const [claim, { counterexample }] = [claimOf(task, outcome), outcome];
  if (!claim || !counterexample || outcome.verdict === "conditional") return undefined;
  const { lhs, rhs, at } = counterexample;
  const isClosed = Object.keys(at).length === 0;
  if ([lhs, rhs].some((side) => side === "undefined" || side === "divergent") && !(isClosed && outcome.fixes?.length)) {
    return {
      verdict: "unchecked",
      reason: "a side is undefined or divergent for some values, which the text may exclude",
    };
  }
  const convention = underOtherConvention(task, claim, options) ?? underOtherLaw(task, claim, options);
  if (convention) return { verdict: "unchecked", reason: `it holds ${convention}` };
  const rounding =
    typeof lhs === "number" && typeof rhs === "number" ? ofNumbers(task, claim, [lhs, rhs], options) : undefined;
  const relation =
    isClosed &&
    !outcome.typed &&
    typeof lhs === "number" &&
    typeof rhs === "number" &&
    claim.relation === "=" &&
    relationOfNumbers(task, lhs, rhs);
  if (rounding || isClosed) return rounding ?? (relation ? { verdict: "unchecked", reason: relation } : undefined);
  // An analytic identity that held on a region would hold everywhere, so there the agreement is only rounding.
  const sides = [claim.lhs, claim.rhs].map((side) => (outcome.fixes?.length ? side : expanded(side, task.context)));
  if (typeof lhs === "number" && typeof rhs === "number" && !sides.some((side) => contains(side, hasKink)))
    return undefined;
  // A triple integral is evaluated so coarsely that it seems to agree wherever a slip matters little.
  if (sides.some((side) => nesting(side) > 2)) return undefined;
  const holding =
    attempt(() => problemsOf(claim, task.context).flatMap((problem) => mapRegion(problem, options.seed).holding)) ?? [];
  const isOpenRegion = Object.keys(at).every(
    (name) => new Set(holding.map((point) => point[name])).size >= MIN_HOLDING_POINTS,
  );
  return isOpenRegion
    ? {
        verdict: "unchecked",
        reason: "it holds for some values and fails for others, and no simple condition separates them",
      }
    : undefined;
}
