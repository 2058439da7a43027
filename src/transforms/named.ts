// The transforms that `by` can name. Each tries to rewrite one node, and says whether it did.
import { add, div, exp, mul, num, pow, sub, sym } from "../expr/build.js";
import type { Expr, ExprOf } from "../expr/expr.js";
import { contains, dependsOn, freeSymbols } from "../expr/traverse.js";
import { polynomialCoefficients } from "../kernel/coefficients.js";
import { enter } from "../kernel/enter.js";
import { innerIntegral } from "../kernel/integration.js";
import { vanishes } from "../kernel/polynomial.js";
import type { Scope } from "../kernel/scope.js";
import type { Hint } from "../parse/step.js";
import type { Draft, Established, Path } from "./draft.js";
import { evaluate, integrate } from "./evaluate.js";
import { applyLemma } from "./matching.js";
import { splitIntoPieces } from "./pieces.js";
import { Integrator } from "./primitives.js";
import { changeAsNamed } from "./substitution.js";

export interface Transform {
  readonly name: string;
  readonly aliases: readonly string[];
  /** What it acts on, for the message when there is none. */
  readonly target: string;
  readonly isSite: (node: Expr) => boolean;
  readonly apply: (draft: Draft, at: Path, hint: Hint, lemma?: Established) => boolean;
}

const isIntegral = (node: Expr): boolean => node.kind === "integral";
const onIntegrals = { target: "integral", isSite: isIntegral };

/** Whether `work` made any move. */
function moved(draft: Draft, work: () => void): boolean {
  const before = draft.moves.length;
  work();
  return draft.moves.length > before;
}

function completedSquare(e: Expr, names: readonly string[], scope: Scope): Expr | undefined {
  const quadratic = e.kind === "call" ? e.args[0]! : e;
  for (const name of names.filter((candidate) => dependsOn(quadratic, candidate))) {
    const coefficients = polynomialCoefficients(scope.field, scope.normal(quadratic), scope.symbol(name));
    if (coefficients?.length !== 3 || vanishes(coefficients[1]!)) continue;
    const [c, b, a] = coefficients.map((coefficient) => scope.field.toExpr(coefficient)) as [Expr, Expr, Expr];
    const square = mul(a, pow(add(sym(name), scope.simplified(div(b, mul(num(2), a)))), 2));
    const rest = scope.simplified(sub(c, div(pow(b, 2), mul(num(4), a))));
    return e.kind === "call" ? mul(exp(rest), exp(square)) : add(square, rest);
  }
  return undefined;
}

export function completeSquare(draft: Draft, at: Path, named: readonly Expr[] = []): boolean {
  const enclosing = at
    .map((_, i) => draft.node(at.slice(0, i + 1)))
    .flatMap((node) => ("variable" in node ? [node.variable] : []));
  const chosen = named.flatMap((value) => [...freeSymbols(value)]);
  const result = draft.inspect(at, (node, scope) =>
    completedSquare(
      node,
      chosen.length > 0 ? chosen : enclosing.length > 0 ? enclosing.reverse() : [...freeSymbols(node)].reverse(),
      scope,
    ),
  );
  return result !== undefined && draft.apply("complete the square", at, [result]);
}

/** Every way to choose u among the factors, with the rest integrated. */
export function partsOf(
  e: ExprOf<"integral" | "antiderivative">,
  inside: Scope,
  chosen: Expr | undefined,
): [Expr, Expr][] {
  const factors = e.body.kind === "mul" ? e.body.factors : [e.body];
  const isLogLike = (factor: Expr): boolean =>
    contains(factor, (node) => node.kind === "call" && /^(ln|arc|Phi)/.test(node.name));
  const rank = (factor: Expr): number =>
    isLogLike(factor) ? 0 : contains(factor, (node) => node.kind === "call") ? 2 : 1;
  const candidates = chosen
    ? [chosen]
    : factors.filter((factor) => dependsOn(factor, e.variable)).sort((a, b) => rank(a) - rank(b));
  return candidates.flatMap((u): [Expr, Expr][] => {
    const { primitive, rest } = new Integrator(e.variable, inside).integrate(inside.normal(div(e.body, u)));
    return vanishes(rest) ? [[u, inside.field.toExpr(primitive)]] : [];
  });
}

function integrateByParts(draft: Draft, at: Path, { bindings, values }: Hint): boolean {
  const [u, v] = ["u", "v"].map((name, i) => bindings.find(([bound]) => bound === name)?.[1] ?? values[i]);
  const choices =
    u && v
      ? [[u, v]]
      : draft.inspect(at, (node, scope) => (node.kind === "integral" ? partsOf(...enter(node, scope), u) : []));
  return choices?.some((choice) => draft.apply("parts", at, choice)) ?? false;
}

/** Swaps, then turns the conditions that this leaves on the integrand back into limits. */
export function swapOrder(draft: Draft, at: Path): boolean {
  if (!draft.apply("swap order", at)) return false;
  evaluate(draft, at, {});
  return true;
}

const workOut = (draft: Draft, at: Path): boolean =>
  moved(draft, () => evaluate(draft, at, { derivatives: true, integrals: true }));

export const TRANSFORMS: readonly Transform[] = [
  {
    name: "complete the square",
    aliases: ["completing the square", "complete square"],
    target: "quadratic with a linear term",
    isSite: (node) => (node.kind === "call" && node.name === "exp") || node.kind === "add",
    apply: (draft, at, { values }) => completeSquare(draft, at, values),
  },
  {
    name: "change variable",
    aliases: [
      "change of variable",
      "change of variables",
      "change variables",
      "changing the variable",
      "change the variable",
      "substitute",
      "substitution",
    ],
    ...onIntegrals,
    apply: (draft, at, { bindings: [binding] }) => binding !== undefined && changeAsNamed(draft, at, ...binding),
  },
  {
    name: "antiderivative",
    aliases: ["integrate", "integration", "integrate by antiderivative", "integrate by an antiderivative"],
    ...onIntegrals,
    apply: (draft, at, { values, bindings }) => {
      const given = values[0] ?? bindings[0]?.[1];
      if (given) return draft.apply("antiderivative", at, [given]);
      let integrated = false;
      splitIntoPieces(draft, at, (piece) => {
        integrated = integrate(draft, piece, { thorough: true }) || integrated;
      });
      return integrated;
    },
  },
  { name: "parts", aliases: ["integrate by parts", "integration by parts"], ...onIntegrals, apply: integrateByParts },
  {
    name: "differentiate",
    aliases: ["differentiation", "differentiating", "derivative"],
    target: "derivative",
    isSite: (node) => node.kind === "derivative",
    apply: (draft, at) => draft.apply("differentiate", at) || workOut(draft, at),
  },
  {
    name: "split range",
    aliases: ["split", "split the range", "split a range", "splitting the range"],
    ...onIntegrals,
    apply: (draft, at, { values }) =>
      values.length > 0
        ? draft.apply("split range", at, values)
        : moved(draft, () => splitIntoPieces(draft, at, () => {})),
  },
  {
    name: "swap order",
    aliases: ["swap", "swap the order", "swap order of integration", "swap the order of integration", "fubini"],
    target: "double integral",
    isSite: (node) => node.kind === "integral" && innerIntegral(node.body) !== undefined,
    apply: swapOrder,
  },
  {
    name: "evaluate",
    aliases: ["evaluate at the limits", "evaluation"],
    target: "evaluation bar",
    isSite: (node) => node.kind === "bar",
    apply: (draft, at) => moved(draft, () => evaluate(draft, at, { derivatives: true })),
  },
  {
    name: "limit",
    aliases: ["take the limit", "taking the limit"],
    target: "limit that it can take",
    isSite: (node) => node.kind === "limit",
    apply: workOut,
  },
  {
    name: "sum",
    aliases: ["summation", "telescope", "sum the series"],
    target: "sum that it can work out",
    isSite: (node) => node.kind === "sum",
    apply: workOut,
  },
  {
    name: "apply",
    aliases: ["applying", "apply equation", "equation"],
    target: "instance of the equation's left side",
    isSite: (node) => node.kind !== "num",
    apply: (draft, at, { bindings }, lemma) => lemma !== undefined && applyLemma(draft, at, lemma, new Map(bindings)),
  },
];
