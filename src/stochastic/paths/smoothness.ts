// Itô's rule is local. To hold along a whole path, its function must be smooth at every value that the path can reach.

import { compare, ONE, pow, sub, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { mathFunction } from "../../expr/functions.js";
import { Undecided } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { children, contains, rewrite } from "../../expr/traverse.js";
import { type Variables, varies } from "../algebra/linear.js";
import type { Scope } from "../scope.js";

function ownSingularities(e: Expr): Expr[] {
  if (e.kind === "pow")
    return e.exponent.kind === "num" &&
      (e.exponent.n >= 2n * e.exponent.d || (e.exponent.d === 1n && e.exponent.n >= 0n))
      ? []
      : [e.base];
  if (e.kind !== "call") return [];
  const x = e.args[0]!;
  if (e.name === "arcsin") return [sub(ONE, pow(x, 2))];
  const { domain, continuous } = mathFunction(e.name);
  return domain || continuous ? [x] : [];
}

/** The expressions at whose zeros `e` may fail to be twice differentiable. */
function singularities(e: Expr): Expr[] {
  const definition = e.kind === "call" ? mathFunction(e.name).definition?.(...e.args) : undefined;
  return definition ? singularities(definition) : [...ownSingularities(e), ...children(e).flatMap(singularities)];
}

function canVanish(e: Expr, states: Variables, scope: Scope): boolean {
  if (!varies(e, states)) return false;
  if (e.kind === "mul") return e.factors.some((factor) => canVanish(factor, states, scope));
  return e.kind === "pow" ? canVanish(e.base, states, scope) : scope.holds(compare(e, "!=", ZERO)) !== true;
}

/** `states` are the symbols in `f` that may take any value. */
export function requireSmoothThroughout(f: Expr, states: Variables, scope: Scope): void {
  if (singularities(f).some((zero) => canVanish(zero, states, scope))) {
    throw new Undecided("Itô's rule needs a smooth function, and the path may reach a singular point of this one");
  }
}

/** Where a function goes on past a singular point, as x^{1/3} and arctan(1/x) do, the rule fails even as a local one. */
export function isCusp(e: Expr, states: Variables, scope: Scope): boolean {
  const isSingular = (node: Expr): boolean => ownSingularities(node).some((zero) => canVanish(zero, states, scope));
  if (e.kind === "pow") {
    if (e.exponent.kind !== "num" || e.exponent.n <= 0n) return false;
    // A base such as 1 - cos x touches 0 and turns back, so even its square root goes on.
    const turns = (node: Expr): boolean =>
      node.kind === "call" && /^(sin|cos|cosh)$/.test(node.name) && varies(node, states);
    return (e.exponent.d % 2n === 1n || (e.exponent.n < e.exponent.d && contains(e.base, turns))) && isSingular(e);
  }
  if (e.kind !== "call") return false;
  const isWave = (node: Expr): boolean =>
    node.kind === "call" && /^(sin|cos|tan|cot)$/.test(node.name) && varies(node, states);
  const isPole = (node: Expr): boolean =>
    node.kind === "pow" && node.exponent.kind === "num" && node.exponent.n < 0n && isSingular(node);
  if (/^arc(sin|cos)$/.test(e.name))
    return contains(e, isWave) && canVanish(sub(ONE, pow(e.args[0]!, 2)), states, scope);
  return (
    /^(arctan|tanh|Phi|erfc?)$/.test(e.name) &&
    contains(e, (node) => isPole(node) || (isWave(node) && canVanishBelow(node, states, scope)))
  );
}

const canVanishBelow = (wave: Expr, states: Variables, scope: Scope): boolean =>
  singularities(wave).some((zero) => canVanish(zero, states, scope));

/**
 * By Yamada and Watanabe, an SDE has one solution if its drift is Lipschitz and its noise no rougher than a square
 * root. A rougher coefficient is refused, unless the proposed `formula` keeps clear of its rough point.
 */
export function requireUnique(process: Expr, differential: Expr, formula: Expr, scope: Scope): void {
  const isNoise = (node: Expr): boolean => node.kind === "differential" && node.of.kind !== "sym";
  const isOwn = (node: Expr): boolean => same(node, process);
  const isRough = (term: Expr): boolean =>
    contains(term, (node) => {
      if (node.kind === "indicator" || (node.kind === "call" && node.name === "sign")) return contains(node, isOwn);
      if (node.kind !== "pow" || node.exponent.kind !== "num" || !contains(node.base, isOwn)) return false;
      const { n, d } = node.exponent;
      const there = rewrite(node.base, (part) => (isOwn(part) ? formula : part));
      return (
        n > 0n && (contains(term, isNoise) ? 2n * n < d : n < d) && scope.holds(compare(there, "!=", ZERO)) !== true
      );
    });
  if ((differential.kind === "add" ? differential.terms : [differential]).some(isRough)) {
    throw new Undecided("a coefficient of this SDE is too rough for its solution to be known to be unique");
  }
}
