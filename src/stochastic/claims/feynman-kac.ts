// The mean of a function that is assumed to solve a differential equation. By Itô's rule and that equation its drift
// may be a known multiple of itself, and then its mean grows at that rate.
import { add, compare, div, exp, isNum, mul, sym, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { contains, dependsOn, nodes, replace, rewrite, substitute } from "../../expr/traverse.js";
import { definite } from "../algebra/integrate.js";
import { isKnownAt, quantitiesIn, spanOf } from "../markov/states.js";
import { lower } from "../operators/evaluate.js";
import { densityFor, measureNamed } from "../operators/measures.js";
import { ito } from "../paths/ito.js";
import { compensator } from "../paths/jumps.js";
import { normalise } from "../paths/normalise.js";
import { inOrder } from "../paths/times.js";
import { isOperator, isRandom, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";
import { applyRule, type Rule } from "./equations.js";
import { inLowestTerms } from "./rewritings.js";

type Use = ExprOf<"apply">;

const UNUSED = "an assumed differential equation is used under an expectation only where it makes a martingale";

/** After `assume v(T, x) = h(x)`, the payoff h is v at the end. */
function withEndValues(e: Expr, { head, params }: Rule, { ledger }: Scope): Expr {
  const isState = (arg: Expr): boolean => arg.kind === "sym" && params.includes(arg.name);
  const ends = ledger.facts.flatMap((fact): [Use, Use][] => {
    if (fact.kind !== "compare" || fact.op !== "=" || fact.left.kind !== "apply" || fact.right.kind !== "apply")
      return [];
    const [own, payoff] = fact.left.name === head.name ? [fact.left, fact.right] : [fact.right, fact.left];
    const fits = own.name === head.name && payoff.name !== head.name && !own.orders && !payoff.orders;
    const states = own.args.filter(isState);
    return fits && payoff.args.length === states.length && payoff.args.every((arg, i) => same(arg, states[i]!))
      ? [[own, payoff]]
      : [];
  });
  return rewrite(e, (node) => {
    const [own, payoff] =
      ends.find(([, other]) => node.kind === "apply" && node.name === other.name && !node.orders) ?? [];
    if (!own || node.kind !== "apply" || node.args.length !== payoff!.args.length) return node;
    return substitute(own, new Map(payoff!.args.map((arg, i) => [(arg as ExprOf<"sym">).name, node.args[i]!])));
  });
}

function meanOfSolution(node: Expr, rules: readonly Rule[], outer: Scope): Expr {
  const { context, ledger } = outer;
  if (node.kind !== "expect" || node.given || contains(node.of, isOperator)) throw new Undecided(UNUSED);
  if (!isNum(densityFor(measureNamed(node.measure, context), node.of, outer, lower), 1)) throw new Undecided(UNUSED);
  const [start, operand] = [node.past ?? ZERO, normalise(node.of, outer)];
  const [end, ...others] = quantitiesIn(operand, outer).flatMap((state) =>
    isKnownAt(state, start, outer) ? [] : [spanOf(state, outer).time],
  );
  if (end?.kind !== "sym" || others.some((time) => !same(time, end)) || dependsOn(start, end.name))
    throw new Undecided(UNUSED);
  if (
    outer.holds(compare(start, ">", end)) ||
    !quantitiesIn(operand, outer).every((state) => outer.holds(compare(spanOf(state, outer).start, "<=", start)))
  )
    throw new Undecided(UNUSED);
  const s = ledger.fresh("s");
  const scope = inOrder(start, end, outer).binding(s, compare(start, "<", sym(s)));
  const process = replace(operand, end.name, sym(s));
  const { drift, jumps } = ito(process, s, scope);
  const change = add(drift, ...[...jumps].map(([counter, size]) => compensator(size, counter, s, scope)));
  const rate = inLowestTerms(
    div(
      rules.reduce((e, rule) => applyRule(e, rule, scope), change),
      process,
    ),
    scope,
  );
  if (
    isRandom(rate, context) ||
    nodes(rate).some((part) => part.kind === "apply" && rules.some(({ head }) => head.name === part.name))
  )
    throw new Undecided(UNUSED);
  scope.cite("the Feynman-Kac theorem, for a solution that grows slowly enough to make a martingale", "Itô's rule");
  ledger.transforms.add("expectation");
  return mul(exp(definite(rate, s, start, end, outer)), replace(process, s, start));
}

/** Takes the expectations that hold a function with an assumed equation. The laws would take it to be any function. */
export function withSolutionsAveraged(side: Expr, rules: readonly Rule[], scope: Scope): Expr {
  if (rules.length === 0) return side;
  const isSolution = (node: Expr): boolean =>
    node.kind === "apply" && rules.some(({ head }) => head.name === node.name) && isRandom(node, scope.context);
  return replaceOutermost(side, (node) => {
    if (!isOperator(node)) return undefined;
    const written = rules.reduce((e, rule) => withEndValues(e, rule, scope), node);
    return contains(written, isSolution) ? meanOfSolution(written, rules, scope) : node;
  });
}
