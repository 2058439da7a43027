// Other forms of an equation between random quantities, for when it is not known how those bound each other.
import { add, compare, div, isNum, mul, neg, sub, sym, ZERO } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Claim, Expr, ExprOf, Problem } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { same, serialize } from "../../expr/serialize.js";
import { contains, dependsOn, freeSymbols, replace, substitute } from "../../expr/traverse.js";
import { closure } from "../../kernel/conditions.js";
import { linearIn, varies } from "../algebra/linear.js";
import { isPiecewise } from "../algebra/piecewise.js";
import { fromMonomial, monomialsOf } from "../markov/monomials.js";
import { quantitiesIn, spanOf } from "../markov/states.js";
import { withBindersNamed } from "../markov/system.js";
import { withExponentials } from "../paths/exponentials.js";
import { withIntegralsExchanged } from "../paths/fubini.js";
import { ito } from "../paths/ito.js";
import { isUnsolved } from "../paths/kinds.js";
import { normalise } from "../paths/normalise.js";
import { isCoordinate } from "../paths/times.js";
import { dependsOnPath, isPlain, isRandom, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";
import { isRefuted } from "./refutations.js";

type Integral = ExprOf<"integral" | "stieltjes">;

const onSides = (claim: Claim, change: (side: Expr) => Expr): Claim => ({
  ...claim,
  lhs: change(claim.lhs),
  rhs: change(claim.rhs),
});

const isOpen = (e: Expr, scope: Scope): boolean =>
  "variable" in e && isRandom(e, scope.context) && !isCoordinate(e, scope);

const isOpenIntegral = (e: Expr, scope: Scope): e is Integral =>
  (e.kind === "integral" || e.kind === "stieltjes") && dependsOnPath(e, scope.context) && !isCoordinate(e, scope);

/** The claim with a symbol for each random sum or integral that has no law, and what the symbols stand for. */
function abstracted(claim: Claim, scope: Scope): [Claim, Map<string, Expr>] {
  const [names, values] = [new Map<string, string>(), new Map<string, Expr>()];
  const written = onSides(claim, (side) =>
    replaceOutermost(side, (node) => {
      if (!isOpen(node, scope)) return "variable" in node ? node : undefined;
      const key = serialize(withBindersNamed(node));
      if (!names.has(key)) values.set(names.set(key, scope.ledger.fresh("I")).get(key)!, node);
      return sym(names.get(key)!);
    }),
  );
  return [written, values];
}

/** The normal form, with each random sum or integral as an atom. */
export function inLowestTerms(e: Expr, scope: Scope): Expr {
  const [{ lhs }, values] = abstracted({ lhs: e, relation: "=", rhs: ZERO }, scope);
  return substitute(scope.simplify(lhs), values);
}

/** The time integral of a function of one noisy process is not settled by where that process ends. */
function isApart([integral, other]: readonly Expr[], rest: Expr, scope: Scope): boolean {
  if (integral?.kind !== "integral" || other || contains(add(integral, rest), isPiecewise)) return false;
  const [process, second] = quantitiesIn(integral.body, scope).filter(
    (part, i, all) => all.findIndex((one) => same(one, part)) === i,
  );
  if (!process || second || !isUnsolved(process, scope.context) || !same(process.args[0], sym(integral.variable)))
    return false;
  const end = replace(process, integral.variable, integral.upper);
  const isNoisy = ito(process, integral.variable, scope.aside()).noise.size > 0;
  return (
    isNoisy &&
    !scope.isZero(differentiate(integral.body, integral.variable)) &&
    quantitiesIn(rest, scope).every((part) => same(part, end))
  );
}

/** Cancels the terms that the sides share, and then an exponential that is a factor of all the others. */
export function withoutSharedParts(claim: Claim, scope: Scope): Claim[] | undefined {
  const [written, values] = abstracted(claim, scope);
  if (claim.relation !== "=" || values.size === 0) return undefined;
  const [left, right] = [written.lhs, written.rhs].map((side) => monomialsOf(side, new Set(values.keys()), scope));
  const pairs = [...new Map([...left!, ...right!])].map(([key, { monomial }]) => ({
    monomial,
    claim: {
      lhs: left!.get(key)?.coefficient ?? ZERO,
      relation: claim.relation,
      rhs: right!.get(key)?.coefficient ?? ZERO,
    },
  }));
  const differing = pairs.filter(({ claim: { lhs, rhs } }) => !scope.isZero(sub(lhs, rhs)));
  const isCommon = differing.length <= 1 && differing.every(({ monomial }) => monomial.factors.length === 0);
  if (!isCommon && !isApart([...values.values()], add(written.lhs, written.rhs), scope)) return undefined;
  scope.cite("comparing the coefficients of the random sums and integrals on both sides");
  return (differing.length > 0 ? differing : pairs.slice(0, 1)).map((pair) => pair.claim);
}

/** Takes out of each integral the factors that do not run with it, such as e^{-at} out of e^{-a(t - s)}. */
function withConstantsOut(e: Expr, scope: Scope): Expr {
  return replaceOutermost(e, (node) => {
    if (!isOpenIntegral(node, scope)) return undefined;
    const { variable } = node;
    const atoms = new Map<string, Expr>();
    const written = replaceOutermost(node.body, (part) => {
      const isPower =
        part.kind === "pow" && part.exponent.kind === "num" && part.exponent.d === 1n && part.exponent.n > 0n;
      const isPlainPart =
        isPower || ["add", "mul", "sym"].includes(part.kind) || (part.kind === "call" && part.name === "exp");
      if (!dependsOn(part, variable) || isPlainPart) return undefined;
      const name = [...atoms].find(([, other]) => same(other, part))?.[0] ?? scope.ledger.fresh("x");
      atoms.set(name, part);
      return sym(name);
    });
    const terms = [...monomialsOf(written, new Set([variable, ...atoms.keys()]), scope.binding(variable)).values()];
    if (terms.some(({ coefficient }) => isRandom(coefficient, scope.context))) return node;
    return add(
      ...terms.map(({ monomial, coefficient }) =>
        mul(coefficient, { ...node, body: substitute(fromMonomial(monomial), atoms) }),
      ),
    );
  });
}

/** Writes each integral as the difference of two from time 0. Those may not exist, so they can only be cancelled. */
function fromZero(e: Expr, scope: Scope): Expr {
  return replaceOutermost(e, (node) =>
    isOpenIntegral(node, scope) && !isNum(node.lower, 0)
      ? sub({ ...node, lower: ZERO }, { ...node, lower: ZERO, upper: node.lower })
      : undefined,
  );
}

/** Solves the equation for its one integral, whose differential is then that of the rest. */
function forIntegral(claim: Claim, scope: Scope): Claim[] | undefined {
  const [{ lhs, rhs }, values] = abstracted(
    onSides(claim, (side) => withConstantsOut(side, scope)),
    scope,
  );
  const [[name, node] = [], other] = values;
  const form = name && !other ? linearIn(sub(lhs, rhs), new Set([name]), scope) : undefined;
  const slope = form?.slopes.get(name!);
  if (!slope || !node || !isOpenIntegral(node, scope) || !scope.holds(compare(slope, "!=", ZERO))) return undefined;
  return [{ lhs: node, relation: "=", rhs: neg(div(form!.constant, slope)) }];
}

/** Each gives claims that together are equivalent to the normalised one. */
export function rewritingsOf(claim: Claim, scope: Scope): (() => Claim[] | undefined)[] {
  if (claim.relation !== "=") return [];
  const solved = (side: Expr): Expr =>
    withIntegralsExchanged(normalise(withExponentials(side, undefined, scope), scope), scope);
  return [
    () => withoutSharedParts(claim, scope),
    () => forIntegral(claim, scope),
    () =>
      withoutSharedParts(
        onSides(claim, (side) => fromZero(withConstantsOut(side, scope), scope)),
        scope,
      ),
    () => [onSides(claim, solved)],
  ];
}

/** An equation between continuous functions of the path that fails at time 0 fails soon after, on most outcomes. */
export function refutedAtStart(claim: Claim, scope: Scope): Problem | undefined {
  const whole = sub(claim.lhs, claim.rhs);
  const times = quantitiesIn(whole, scope)
    .flatMap((state) => Object.values(spanOf(state, scope)))
    .filter((time) => !isNum(time, 0));
  if (claim.relation !== "=" || times.some((time) => time.kind !== "sym") || contains(whole, isPiecewise))
    return undefined;
  const start = new Map(times.flatMap((time) => [...freeSymbols(time)]).map((name) => [name, ZERO]));
  const isApproached = (fact: Expr): boolean =>
    !varies(fact, new Set(start.keys())) ||
    (fact.kind === "compare" && fact.op !== "=" && scope.holds(substitute(closure(fact), start)) === true);
  const { lhs, rhs } = onSides(claim, (side) => normalise(substitute(side, start), scope));
  if (
    !scope.ledger.facts.every(isApproached) ||
    !isPlain(sub(lhs, rhs), scope.context) ||
    !scope.isDefined(compare(lhs, "=", rhs))
  )
    return undefined;
  scope.cite("that an equation between continuous quantities holds at time 0 if it holds soon after");
  const problem: Problem = { lhs, relation: "=", rhs, facts: [] };
  return attempt(() => isRefuted({ ...problem, facts: scope.ledger.facts })) ? problem : undefined;
}
