// Integrals against a Poisson process, and the marks of its jumps. The size of a jump at the time t is always written
// in the values just before it, so its mark is Y(N(t) + 1).
import { expand } from "../../context/expand.js";
import { add, apply, compare, exp, indicator, isNum, ln, mul, ONE, pow, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { contains, dependsOn, freshName, replace, rewrite } from "../../expr/traverse.js";
import { inside } from "../algebra/ranges.js";
import { lawOf, meanOverVariables } from "../laws/variables.js";
import { dependsOnPath, isCopy, isProcess, outermost, replaceOutermost, sampleName } from "../randomness.js";
import type { Scope } from "../scope.js";
import { isCount, mayJump } from "./kinds.js";

export type Window = Pick<ExprOf<"integral">, "variable" | "lower" | "upper">;

/** The rate of a Poisson process at a time. */
export function rateOf(counter: string, time: Expr, { context }: Scope): Expr {
  const { time: t, poisson } = context.dynamics.get(counter)!;
  return replace(expand(poisson!.rate, context, [t]), t, time);
}

export const countAt = (counter: string, time: Expr): Expr => (isNum(time, 0) ? ZERO : apply(counter, time));

/** Changes the marks of the next jump after `t`: the terms of sequences with that index. */
function mapMarks(e: Expr, counter: string, t: string, scope: Scope, change: (mark: ExprOf<"apply">) => Expr): Expr {
  const next = add(apply(counter, sym(t)), ONE);
  return replaceOutermost(e, (node) => {
    if ("variable" in node || isProcess(node, scope.context)) return node;
    const isTerm = node.kind === "apply" && node.args.length === 1 && (node.subscript || isCopy(node, scope.context));
    return isTerm && dependsOn(node, t) && scope.isZero(sub(node.args[0]!, next)) ? change(node) : undefined;
  });
}

/** The law of each member of a sequence, which must not vary along it. */
function markLaw(sequence: string, { context }: Scope) {
  const name = sampleName(sequence, context)!;
  const law = context.laws.get(name)!;
  if (law.params.some((param) => dependsOn(expand(param, context), name.at(-1)!)))
    throw new Undecided(`the sizes of jumps must have one law, and that of ${name} varies`);
  return law;
}

/** `size` with a declared variable for each mark, and the scope that knows their laws. */
export function withMarksNamed(size: Expr, counter: string, t: string, outer: Scope): [Expr, string[], Scope] {
  const laws = new Map(outer.context.laws);
  const names = new Set<string>();
  const written = mapMarks(size, counter, t, outer, (mark) => {
    if (!isCopy(mark, outer.context)) throw new Undecided(`the sizes ${mark.name} of the jumps have no declared law`);
    const name = `${mark.name}_{\\langle\\rangle}`;
    laws.set(name, markLaw(mark.name, outer));
    names.add(name);
    return sym(name);
  });
  return [written, [...names], outer.within({ ...outer.context, laws })];
}

/** The expected change of a process through the jumps of one Poisson process, for each unit of time. */
export function compensator(size: Expr, counter: string, t: string, outer: Scope): Expr {
  const [written, marks, scope] = withMarksNamed(size, counter, t, outer);
  return mul(rateOf(counter, sym(t), scope), meanOverVariables(written, scope, marks));
}

/** The sum or the product of `size` over the jumps in a window, if it depends on their marks alone. */
export function overJumps(
  kind: "sum" | "product",
  size: Expr,
  counter: string,
  { variable: t, lower, upper }: Window,
  scope: Scope,
): Expr | undefined {
  const variable = freshName("k", size);
  const body = mapMarks(size, counter, t, scope, (mark) => ({ ...mark, args: [sym(variable)] }));
  if (dependsOn(body, t)) return undefined;
  const [first, last] = [countAt(counter, lower), countAt(counter, upper)];
  if (kind === "product" && scope.isZero(body)) return indicator(compare(last, "=", first));
  if (!dependsOn(body, variable)) return kind === "sum" ? mul(body, sub(last, first)) : pow(body, sub(last, first));
  return { kind, variable, body: scope.binding(variable).simplify(body), lower: add(first, ONE), upper: last };
}

/** The size of a jump as an integrand, in which whatever jumps is taken just before the running time. */
export function withLeftLimits(size: Expr, t: string, { context }: Scope): Expr {
  return replaceOutermost(size, (node) => {
    if (!dependsOn(node, t) || !mayJump(node, context)) return node;
    if (!isProcess(node, context) && !("variable" in node)) return undefined;
    const variable = freshName("u'", node);
    return { kind: "limit", variable, body: replace(node, t, sym(variable)), to: sym(t), side: "left" };
  });
}

/** Whether a condition on members of sequences holds all over their supports. */
function holdsForCopies(condition: Expr, scope: Scope): boolean {
  const copies = outermost(condition, (node) => isCopy(node, scope.context)) as ExprOf<"apply">[];
  const facts = copies.flatMap((copy) => inside(copy, lawOf(sampleName(copy.name, scope.context)!, scope), true));
  return scope.given(...facts).holds(condition) === true;
}

/** Writes each product of positive terms as the exponential of a sum. */
export function productsAsSums(e: Expr, scope: Scope): Expr {
  return rewrite(e, (node) => {
    if (node.kind !== "product") return node;
    const inner = scope.binding(node.variable);
    if (!holdsForCopies(compare(node.body, ">", ZERO), inner)) return node;
    const isExponential = node.body.kind === "call" && node.body.name === "exp";
    return exp({ ...node, kind: "sum", body: isExponential ? inner.simplify(ln(node.body)) : ln(node.body) });
  });
}

/** The time after which a compound sum starts to count jumps. */
export function compoundStart({ lower, upper }: ExprOf<"sum" | "product">, scope: Scope): Expr | undefined {
  const [count] = outermost(lower, (node) => isCount(node, scope.context)) as ExprOf<"apply">[];
  if (!count) return scope.isZero(sub(lower, ONE)) ? ZERO : undefined;
  const fits = same({ ...count, args: (upper as ExprOf<"apply">).args }, upper);
  return fits && scope.isZero(sub(lower, add(count, ONE))) ? count.args[0] : undefined;
}

/** A term of a compound sum may see its own marks, and neither its index nor a path. */
export function isMarkedTerm({ variable, body }: ExprOf<"sum" | "product">, { context }: Scope): boolean {
  const rest = replaceOutermost(body, (node) =>
    isCopy(node, context) && same(node.args[0], sym(variable)) ? ONE : undefined,
  );
  const isPlain = !dependsOn(rest, variable) && !contains(rest, (node) => isCopy(node, context));
  return isPlain && !dependsOnPath(rest, context);
}

/** Reads a condition at the time `t` as a Poisson process having reached a whole number. It passes through each. */
export function reachedCount(condition: Expr, t: string, scope: Scope): { counter: string; level: Expr } | undefined {
  if (condition.kind !== "compare" || !["=", ">=", ">"].includes(condition.op)) return undefined;
  const { left, right, op } = condition;
  if (!isCount(left, scope.context) || !same(left.args[0], sym(t)) || dependsOn(right, t)) return undefined;
  const isWhole =
    !dependsOnPath(right, scope.context) &&
    scope.holds({ kind: "integer", of: right }) &&
    scope.holds(compare(right, ">=", ZERO));
  return isWhole ? { counter: left.name, level: op === ">" ? add(right, ONE) : right } : undefined;
}
