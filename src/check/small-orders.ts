// A derivative whose order is a symbol, as in Rodrigues' formula, is tested at each small order.
import type { Context } from "../context/context.js";
import { expand } from "../context/expand.js";
import { and, compare, num, sym } from "../expr/build.js";
import type { Claim, Expr } from "../expr/expr.js";
import { Undecided } from "../expr/limits.js";
import { contains, freeSymbols, nodes, replace, rewrite } from "../expr/traverse.js";
import { decide, simplify } from "../kernel/index.js";
import { findPoint } from "../numeric/index.js";
import { isAssumed } from "../parse/known.js";
import type { Lowered } from "../stochastic/index.js";

const MAX_ORDER = 5;
const MIN_INSTANCES = 3;

const isRepeated = (e: Expr): e is Extract<Expr, { kind: "call" }> => e.kind === "call" && e.name === "nthDerivative";

/** `first` is the first derivative. */
function repeated(first: Expr, order: number): Expr {
  if (first.kind === "apply") return { ...first, orders: [order] };
  if (first.kind !== "derivative") throw new Undecided("a derivative of symbolic order is not supported here");
  return order === 0 ? first.body : { ...first, body: repeated(first, order - 1) };
}

/** Undefined if the claim has no such derivative. */
export function atSmallOrders(
  claim: Claim,
  context: Context,
  lower: (claim: Claim, context: Context) => Lowered,
): Lowered | undefined {
  const sides = [claim.lhs, claim.rhs];
  if (!sides.some((side) => contains(side, isRepeated))) return undefined;
  const orders = sides.flatMap((side) => nodes(side).filter(isRepeated)).map(({ args }) => args[0]!);
  const [name = "", other] = new Set(orders.flatMap((order) => [...freeSymbols(expand(order, context))]));
  if (other) throw new Undecided("the orders of the derivatives depend on more than one symbol");
  const facts = context.assumptions.map((fact) => expand(fact, context)).filter((fact) => freeSymbols(fact).has(name));
  const values = !name
    ? [0]
    : Array.from({ length: MAX_ORDER + 2 }, (_, n) => n).slice(isAssumed(context, name) ? 0 : 1);
  const instances = values.flatMap((n) => {
    const orderOf = (order: Expr): number => {
      const value = simplify(replace(expand(order, context), name, num(n)), []);
      return value.kind === "num" && value.d === 1n ? Number(value.n) : -1;
    };
    const allowed = facts.map((fact) => replace(fact, name, num(n)));
    const isAllowed = decide(and(...allowed), []) ?? findPoint(allowed, [], 1) !== undefined;
    if (!isAllowed || orders.some((order) => orderOf(order) < 0 || orderOf(order) > MAX_ORDER)) return [];
    const [lhs, rhs] = sides.map((side) =>
      rewrite(side, (node) => (isRepeated(node) ? repeated(node.args[1]!, orderOf(node.args[0]!)) : node)),
    );
    const fixed = name ? [{ kind: "integer", of: sym(name) } as const, compare(sym(name), "=", num(n))] : [];
    return [lower({ ...claim, lhs: lhs!, rhs: rhs! }, { ...context, assumptions: [...context.assumptions, ...fixed] })];
  });
  if (instances.length < (name ? MIN_INSTANCES : 1))
    throw new Undecided(`derivatives are taken up to the order ${MAX_ORDER} only`);
  return {
    problems: instances.flatMap(({ problems }) => problems),
    transforms: [
      ...new Set([...instances.flatMap(({ transforms }) => transforms), `take each order up to ${MAX_ORDER}`]),
    ],
    theorems: [...new Set(instances.flatMap(({ theorems }) => theorems))],
    generated: true,
  };
}
