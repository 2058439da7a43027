// Functions of a sum or a product over an independent sequence.
import type { Law } from "../../context/context.js";
import { add, apply, compare, div, exp, mul, num, ONE, pow, sqrt, sub, sym, ZERO } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { attempt, Undecided } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { dependsOn, replace } from "../../expr/traverse.js";
import { linearIn } from "../algebra/linear.js";
import type { Mean } from "../markov/mean.js";
import { type Monomial, monomialsOf } from "../markov/monomials.js";
import { isCoordinate, timesOf } from "../paths/times.js";
import { isCopy, isRandom, outermost, replaceOutermost, sampleName } from "../randomness.js";
import type { Scope } from "../scope.js";
import { copiesIn, meanOverBlocks, NO_LAW, type Run, runsIn } from "./blocks.js";
import { meanOverCopies } from "./samples.js";
import { lawOf, meanOverVariables, parametersOf } from "./variables.js";

const MAX_FACTORS = 5;

/** The law of the sum of n independent variables of a family. */
const CONVOLUTIONS: Readonly<Record<string, (n: Expr, a: Expr, b: Expr) => Law>> = {
  bernoulli: (n, p) => ({ family: "binomial", params: [n, p] }),
  binomial: (n, trials, p) => ({ family: "binomial", params: [mul(n, trials), p] }),
  poisson: (n, rate) => ({ family: "poisson", params: [mul(n, rate)] }),
  exponential: (n, rate) => ({ family: "gamma", params: [n, rate] }),
  gamma: (n, shape, rate) => ({ family: "gamma", params: [mul(n, shape), rate] }),
  chisquared: (n, k) => ({ family: "chisquared", params: [mul(n, k)] }),
  geometric: (n, p) => ({ family: "negativebinomial", params: [n, p] }),
};

/** Runs over one range, with a symbol for each in `e`, and their terms in the one index `k`. */
interface Block {
  readonly e: Expr;
  readonly k: string;
  readonly runs: ReadonlyMap<string, Run>;
  readonly size: Expr;
  readonly inner: Scope;
}

function partitions<T>([first, ...rest]: readonly T[]): T[][][] {
  if (first === undefined) return [[]];
  return partitions(rest).flatMap((groups) => [
    [[first], ...groups],
    ...groups.map((group, i) => groups.with(i, [first, ...group])),
  ]);
}

/** The exponential and the products weight each term alike. The other factors fall on the terms in every possible way. */
function monomialMean({ factors, slopes }: Monomial, { k, runs, size, inner }: Block): Expr {
  const isSum = (name: string): boolean => runs.get(name)!.kind === "sum";
  const term = (name: string): Expr => runs.get(name)!.body;
  const sums = factors.filter(isSum);
  if (![...slopes.keys()].every(isSum) || sums.length > MAX_FACTORS) throw new Undecided(NO_LAW);
  const exponent = add(...[...slopes].map(([name, slope]) => mul(slope, term(name))));
  const weight = mul(exp(exponent), ...factors.filter((name) => !isSum(name)).map(term));
  const meanWith = (group: readonly string[]): Expr =>
    inner.simplify(meanOverCopies(mul(weight, ...group.map(term)), inner));
  const each = meanWith([]);
  if (sums.length === 0 && dependsOn(each, k)) return { ...[...runs.values()][0]!, kind: "product", body: each };
  const ways = partitions(sums).map((groups) =>
    mul(...groups.map((group, i) => mul(sub(size, num(i)), meanWith(group))), pow(each, sub(size, num(groups.length)))),
  );
  if (dependsOn(add(...ways), k)) throw new Undecided(NO_LAW);
  return add(...ways);
}

/** Each sum as `size` times a constant plus a multiple of `total`, the sum of what `variable` gives for a member. */
function inTotal({ e, k, runs, size, inner }: Block, member: (x: Expr) => Expr, total: Expr): Expr {
  const x = inner.ledger.fresh("x");
  return [...runs].reduce((result, [name, { kind, body }]) => {
    const written = replaceOutermost(body, (node) => (isCopy(node, inner.context) ? member(sym(x)) : undefined));
    const form =
      kind === "sum" &&
      !dependsOn(written, k) &&
      (linearIn(written, new Set([x]), inner) ?? linearIn(inner.simplify(written), new Set([x]), inner));
    if (!form) throw new Undecided(NO_LAW);
    return replace(result, name, add(mul(size, form.constant), mul(form.slopes.get(x) ?? ZERO, total)));
  }, e);
}

/** A normal sum is written as the increment of a new driver, so that it is integrated together with the others. */
function byConvolution(block: Block, past: Expr | undefined, mean: Mean, scope: Scope): Expr {
  const { context, ledger } = scope;
  const [sequence, other] = new Set(
    [...block.runs.values()].flatMap((run) => copiesIn(run, scope).map(({ name }) => name)),
  );
  const declared = sampleName(sequence!, context)!;
  const params = parametersOf(declared, scope);
  if (other || params.some((param) => dependsOn(param, declared.at(-1)!) || isRandom(param, context)))
    throw new Undecided(NO_LAW);
  const law = lawOf(declared, scope);
  scope.cite("the law of a sum of independent variables");
  if ("variance" in law) {
    const [driver, start] = [ledger.fresh("Z"), past ?? ZERO];
    const times = outermost(block.e, (node) => isCoordinate(node, scope)).flatMap(timesOf);
    const end = times.find((time) => scope.holds(compare(time, ">", start))) ?? add(start, ONE);
    const increment = sub(apply(driver, end), past ? apply(driver, past) : ZERO);
    const total = mul(sqrt(div(mul(block.size, law.variance), sub(end, start))), increment);
    const brownians = new Map([...context.brownians, [driver, ""]]);
    const value = mean(inTotal(block, law.fromCentred, total), scope.within({ ...context, brownians }));
    return replaceOutermost(value, (node) => (node.kind === "apply" && node.name === driver ? ZERO : undefined));
  }
  const convolution = CONVOLUTIONS[context.laws.get(declared)!.family];
  if (!convolution || !scope.isPositive(block.size) || isRandom(block.size, context)) throw new Undecided(NO_LAW);
  const total = ledger.fresh("S");
  const inner = scope.within({
    ...context,
    laws: new Map([...context.laws, [total, convolution(block.size, params[0]!, params[1]!)]]),
  });
  return meanOverVariables(
    mean(
      inTotal(block, (x) => x, sym(total)),
      inner,
    ),
    inner,
    [total],
  );
}

/** `mean` takes what is left, given the `past` of the processes. */
export function meanOverSums(e: Expr, past: Expr | undefined, mean: Mean, outer: Scope): Expr {
  const all = runsIn(e, outer);
  const first = [...all].find(([node]) => node.kind !== "apply")?.[1];
  if (!first) throw new Undecided(NO_LAW);
  const sequencesOf = (run: Run): string[] => copiesIn(run, outer).map(({ name }) => name);
  const sequences = new Set(sequencesOf(first));
  const isTied = (run: Run): boolean => sequencesOf(run).some((name) => sequences.has(name));
  for (const _ of all)
    for (const run of [...all.values()].filter(isTied)) for (const name of sequencesOf(run)) sequences.add(name);
  const tied = [...all].filter(([, run]) => isTied(run));
  const isAligned = ([, run]: [Expr, Run]): boolean => same(run.lower, first.lower) && same(run.upper, first.upper);
  if (!tied.every(isAligned)) return meanOverBlocks(e, undefined, mean, outer);

  const size = outer.simplify(add(sub(first.upper, first.lower), ONE));
  const scope = outer.imply(compare(size, ">=", ZERO));
  if (scope.holds(compare(size, "<", ZERO))) throw new Undecided(NO_LAW);
  const k = scope.ledger.fresh("k");
  const names = new Map(tied.map(([node]) => [node, scope.ledger.fresh("x")]));
  const block: Block = {
    e: replaceOutermost(e, (node) => (names.has(node) ? sym(names.get(node)!) : undefined)),
    k,
    runs: new Map(
      tied.map(([node, run]) => [
        names.get(node)!,
        { ...run, variable: k, body: replace(run.body, run.variable, sym(k)) },
      ]),
    ),
    size,
    inner: scope.binding(
      k,
      { kind: "integer", of: sym(k) },
      compare(first.lower, "<=", sym(k)),
      compare(sym(k), "<=", first.upper),
    ),
  };
  const terms = attempt(() => monomialsOf(block.e, new Set(names.values()), scope));
  if (!terms) return byConvolution(block, past, mean, scope);
  return mean(
    add(...[...terms.values()].map(({ monomial, coefficient }) => mul(coefficient, monomialMean(monomial, block)))),
    scope,
  );
}
