// Sums and products over independent sequences are cut into blocks that share no member. With no process declared,
// the past at a whole time n is the first n members.
import { add, compare, infinitySign, mul, ONE, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr, ExprOf } from "../../expr/expr.js";
import { Undecided } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { freeSymbols, replace, rewrite, substitute } from "../../expr/traverse.js";
import type { Mean } from "../markov/mean.js";
import { type Grid, inOrder, onGrid } from "../paths/times.js";
import { dependsOnPath, isCopy, outermost, replaceOutermost, sampleName } from "../randomness.js";
import type { Scope } from "../scope.js";

export type Run = ExprOf<"sum" | "product">;

export const NO_LAW = "no law is built in for this function of a sum over a sequence";

export const copiesIn = (e: Expr, { context }: Scope): ExprOf<"apply">[] =>
  outermost(e, (node) => isCopy(node, context)) as ExprOf<"apply">[];

/** The members of a sequence in one block, or the marks in one segment of time, as a sequence of their own. */
export const blockName = (sequence: string, block: number): string => `{${sequence}}^{\\langle ${block}\\rangle}`;

export const hasBlocks = (e: Expr, scope: Scope): boolean =>
  copiesIn(e, scope).some(({ name }) => name.endsWith("\\rangle}"));

/** The sums and products over sequences, and the single members, as runs of one. */
export function runsIn(e: Expr, scope: Scope): Map<Expr, Run> {
  const { context } = scope;
  const found = outermost(
    e,
    (node) => isCopy(node, context) || ("variable" in node && copiesIn(node, scope).length > 0),
  );
  return new Map(
    found.map((node): [Expr, Run] => {
      if (node.kind === "apply") {
        const [variable, index] = [scope.ledger.fresh("k"), node.args[0]!];
        return [node, { kind: "sum", variable, body: { ...node, args: [sym(variable)] }, lower: index, upper: index }];
      }
      const isRun =
        (node.kind === "sum" || node.kind === "product") && !infinitySign(node.upper) && !dependsOnPath(node, context);
      if (!isRun || !copiesIn(node, scope).every((copy) => same(copy.args[0]!, sym(node.variable))))
        throw new Undecided(NO_LAW);
      return [node, node];
    }),
  );
}

function onBlocks(
  e: Expr,
  runs: Map<Expr, Run>,
  { times, indexOf }: Grid,
  known: number,
  mean: Mean,
  scope: Scope,
): Expr {
  const laws = new Map(scope.context.laws);
  const past = new Map<string, Expr>();
  const piece = (run: Run, from: number, to: number): Expr => {
    const [lower, upper] = [scope.simplify(add(times[from]!, ONE)), times[to]!];
    return scope.isZero(sub(upper, lower)) ? replace(run.body, run.variable, upper) : { ...run, lower, upper };
  };
  const renamed = (part: Expr, block: number): Expr =>
    rewrite(part, (node) => {
      if (!isCopy(node, scope.context)) return node;
      const declared = sampleName(node.name, scope.context)!;
      const name = blockName(node.name, block);
      laws.set(`${name}_${declared.at(-1)}`, laws.get(declared)!);
      return { ...node, name };
    });
  const written = replaceOutermost(e, (node) => {
    const run = runs.get(node);
    if (!run) return undefined;
    const [from, to] = [indexOf(sub(run.lower, ONE)), indexOf(run.upper)];
    const parts: Expr[] = [];
    if (Math.min(to, known) > from) {
      const name = scope.ledger.fresh("p");
      past.set(name, piece(run, from, Math.min(to, known)));
      parts.push(sym(name));
    }
    for (let block = Math.max(from, known) + 1; block <= to; block++)
      parts.push(renamed(piece(run, block - 1, block), block));
    return run.kind === "sum" ? add(...parts) : mul(...parts);
  });
  return substitute(mean(written, scope.within({ ...scope.context, laws })), past);
}

/** The mean of `e`, given the members up to `past`. `mean` takes it once no two runs overlap in part. */
export function meanOverBlocks(e: Expr, past: Expr | undefined, mean: Mean, outer: Scope): Expr {
  const runs = runsIn(e, outer);
  const spans = [...runs.values()].map(({ lower, upper }) => [sub(lower, ONE), upper] as const);
  const ends = [...spans.flat(), ...(past ? [past] : [])];
  let scope = outer;
  for (const name of new Set(ends.flatMap((end) => [...freeSymbols(end)])))
    scope = scope.imply({ kind: "integer", of: sym(name) });
  for (const [a, b] of [...ends.map((end) => [ZERO, end] as const), ...spans]) {
    if (scope.holds(compare(a, ">", b)) || !scope.holds({ kind: "integer", of: b })) throw new Undecided(NO_LAW);
    if (!scope.isZero(sub(a, b))) scope = inOrder(a, b, scope);
  }
  if (past) scope.cite("reading the past at a whole time n as the first n members of each sequence");
  return onGrid(ends, scope, (grid, inner) => onBlocks(e, runs, grid, past ? grid.indexOf(past) : 0, mean, inner));
}
