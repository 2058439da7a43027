// Means that depend on which adapted process is meant. Each becomes an arbitrary function, named after what it averages.
import { add, apply, compare, mul, sym } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { toLatex } from "../../expr/print.js";
import { serialize } from "../../expr/serialize.js";
import { contains, dependsOn, freeSymbols, nodes, substitute } from "../../expr/traverse.js";
import { linearIn } from "../algebra/linear.js";
import { outermost, replaceOutermost } from "../randomness.js";
import type { Scope } from "../scope.js";
import { fromMonomial, monomialsOf } from "./monomials.js";
import { isPathQuantity, quantitiesIn, spanOf } from "./states.js";
import { withBindersNamed } from "./system.js";

const isOpen = (e: Expr): boolean => e.kind === "expect";

export const hasOpenMean = (e: Expr): boolean => contains(e, isOpen);

const NAMED = "{}";

/** Such functions are not free of each other, so no counterexample may rest on them. */
export const hasNamedMean = (e: Expr): boolean =>
  contains(e, (node) => node.kind === "apply" && node.name.startsWith(NAMED));

const symbolsInOrder = (e: Expr): string[] => [
  ...new Set(nodes(e).flatMap((node) => (node.kind === "sym" && dependsOn(e, node.name) ? [node.name] : []))),
];

const shapeOf = (e: Expr): string =>
  serialize(substitute(e, new Map([...freeSymbols(e)].map((name) => [name, sym("")]))));

/** `e` as a sum of products of quantities of the path, each with a factor that is none. */
export function termsOnPath(e: Expr, scope: Scope): { factor: Expr; product: Expr }[] {
  const quantities = new Map(
    quantitiesIn(e, scope)
      .map((node) => withBindersNamed(node))
      .map((node) => [serialize(node), node]),
  );
  const sorted = [...quantities].sort(([, a], [, b]) => (shapeOf(a) < shapeOf(b) ? -1 : 1));
  const prefix = scope.ledger.fresh("q");
  const names = new Map(sorted.map(([key], i) => [key, `${prefix}${String(i).padStart(3, "0")}`]));
  const written = replaceOutermost(e, (node) =>
    isPathQuantity(node, scope) ? sym(names.get(serialize(withBindersNamed(node)))!) : undefined,
  );
  const values = new Map(sorted.map(([key, node]) => [names.get(key)!, node]));
  return [...monomialsOf(written, new Set(values.keys()), scope).values()].map(({ monomial, coefficient }) => ({
    factor: coefficient,
    product: substitute(fromMonomial(monomial), values),
  }));
}

function asFunction(mean: Expr): Expr {
  const args = symbolsInOrder(mean);
  const general = substitute(mean, new Map(args.map((name, i) => [name, sym(`\\cdot_{${i + 1}}`)])));
  return apply(NAMED + toLatex(general), ...args.map(sym));
}

/** One that is given the past is still random, so it stays an expectation until the claim is whole. */
export function openMean(e: Expr, past: Expr | undefined, scope: Scope): Expr {
  const { brownians, dynamics, measures } = scope.context;
  const homes = new Set([
    ...brownians.values(),
    ...[...dynamics.values()].flatMap(({ poisson }) => poisson?.measure ?? []),
  ]);
  if (homes.size > 1 || [...homes].some((home) => measures.get(home)?.base))
    throw new Undecided("the mean of an arbitrary process is not kept apart under several measures");
  scope.cite("that a bounded adapted process is predictable, and its Itô integrals are martingales", "Itô's rule");
  const parts = termsOnPath(e, scope).map(({ factor, product: of }) =>
    mul(factor, past ? { kind: "expect", of, past } : asFunction({ kind: "expect", of })),
  );
  return add(...parts);
}

export const withOpenMeansNamed = (e: Expr): Expr =>
  replaceOutermost(e, (node) => (isOpen(node) ? asFunction(node) : undefined));

/** By the tower property, an inner mean that is left open falls away beside what is known at its time. */
export function withoutInnerMean(e: Expr, past: Expr | undefined, scope: Scope): Expr {
  const inner = outermost(e, isOpen)[0] as Extract<Expr, { kind: "expect" }>;
  const x = scope.ledger.fresh("x");
  const written = replaceOutermost(e, (node) =>
    serialize(node) === serialize(inner) ? sym(x) : "variable" in node || isOpen(node) ? node : undefined,
  );
  const form = linearIn(written, new Set([x]), scope);
  const slope = form?.slopes.get(x);
  const times =
    slope && !hasOpenMean(slope) ? quantitiesIn(slope, scope).map((state) => spanOf(state, scope).time) : undefined;
  if (!times || ![...times, ...(past ? [past] : [])].every((time) => scope.holds(compare(time, "<=", inner.past!))))
    throw new Undecided("this function of a conditional mean of an arbitrary process has no known mean");
  scope.cite("the tower property");
  return add(form!.constant, mul(slope!, inner.of));
}
