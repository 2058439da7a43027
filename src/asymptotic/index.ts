// In: a claim with O, o, ~ or closing dots, and the limits that are in force.
// Out: ordinary problems, one for each coefficient that the remainder does not hide.
// The expansions are exact, and each is compared with values far along the way to the limit.
import { type Approach, approachesIn } from "../context/approaches.js";
import type { Context } from "../context/context.js";
import { expand } from "../context/expand.js";
import { call, compare, div, INFINITY, infinitySign, ONE, sub, ZERO } from "../expr/build.js";
import { differentiate } from "../expr/differentiate.js";
import type { Claim, Expr, Problem } from "../expr/expr.js";
import { attempt, Undecided } from "../expr/limits.js";
import { contains, dependsOn, freeSymbols } from "../expr/traverse.js";
import { conjuncts } from "../kernel/conditions.js";
import { decide } from "../kernel/index.js";
import { type Screening, screen } from "../numeric/index.js";
import type { Lowered } from "../stochastic/index.js";
import { type Comparison, explicitPart } from "./coefficients.js";
import { guessedLimits, isCustomary } from "./guess.js";
import { inWords } from "./path.js";
import { expansionBudget, hasRemainder, oriented, type Remainder, type Statement, withFactors } from "./statement.js";
import { compared } from "./ways.js";

const NO_LIMIT = "say in which limit it is meant, as in `assume x \\to 0`";

export const isAsymptotic = ({ lhs, relation, rhs }: Claim): boolean =>
  relation === "~" || hasRemainder(lhs) || hasRemainder(rhs);

interface Found extends Pick<Comparison, "problems"> {
  readonly approaches: readonly Approach[];
  readonly bySeries: boolean;
  readonly conventions?: readonly string[];
}

function screened(problems: readonly Problem[]): Screening {
  let overall: Screening = "agrees";
  for (const problem of problems) {
    const isExact = problem.relation === "=" && decide(compare(problem.lhs, "=", problem.rhs), problem.facts);
    const result = isExact ? "agrees" : screen(problem, { seed: 1 });
    if (result === "differs") return result;
    if (result === "undecided") overall = result;
  }
  return overall;
}

/** The problems, if the statement is equivalent to them, or they decide it in the way that they can. */
function decisive({ problems, lenient, partial }: Comparison): readonly Problem[] {
  const result = lenient || partial ? screened(problems) : undefined;
  if (lenient && result !== "agrees") throw new Undecided(lenient);
  if (partial && result !== "differs") throw new Undecided(partial);
  return problems;
}

const isCall = (e: Expr, names: RegExp): boolean =>
  contains(e, (node) => node.kind === "call" && names.test(node.name));

/** Sampling misses a jump at one value of a symbol, and growth as slow as ln ln n. */
const mayMislead = (side: Expr): boolean =>
  isCall(side, /^(?:floor|ceil|sign)$/) ||
  contains(side, (node) => node.kind === "pow" && isCall(node.exponent, /^ln$/)) ||
  contains(
    side,
    (node) => node.kind === "call" && /^(?:gamma|factorial|exp)$/.test(node.name) && isCall(node.args[0]!, /^ln$/),
  ) ||
  contains(
    side,
    (node) =>
      node.kind === "indicator" ||
      node.kind === "cases" ||
      (node.kind === "call" && node.name === "ln" && isCall(node.args[0]!, /^ln$/)),
  );

/** Where there is no series, the definition itself: a limit, which numerical testing may be able to find. */
function asLimit(statement: Statement, [approach, other]: readonly Approach[]): Problem | undefined {
  const { lhs, rhs, left, right, facts } = statement;
  if (other || left.length > 0 || right.length > 1 || [lhs, rhs].some(mayMislead)) return undefined;
  const { variable, to } = approach!;
  const moving = facts.flatMap(conjuncts).filter((fact) => dependsOn(fact, variable) && fact.kind !== "integer");
  const sides = (["right", "left"] as const).filter((side) =>
    decide(compare({ kind: "sym", name: variable }, side === "right" ? ">=" : "<=", to), facts),
  );
  if (moving.some((fact) => freeSymbols(fact).size > 1)) return undefined;
  const side = infinitySign(to) ? undefined : (approach!.side ?? sides[0]);
  const limit = (body: Expr): Expr => ({ kind: "limit", variable, to, body, ...(side && { side }) });
  const [remainder] = right;
  const ratio = `as ${inWords([approach!])}`;
  if (!remainder)
    return {
      lhs: limit(div(lhs, rhs)),
      relation: "=",
      rhs: ONE,
      facts,
      note: `the left value is the limit of the ratio of the sides ${ratio}`,
    };
  const order = attempt(() => differentiate(rhs, remainder.factor));
  if (!order || dependsOn(order, remainder.factor)) return undefined;
  const size = limit(call("abs", div(sub(lhs, explicitPart(statement)), order)));
  const note = `the left value is the limit of the error over the stated order ${ratio}`;
  return remainder.kind === "bigO"
    ? { lhs: size, relation: "<", rhs: INFINITY, facts, note }
    : { lhs: size, relation: "=", rhs: ZERO, facts, note };
}

function inLimit(statement: Statement, approaches: readonly Approach[], spotCheck: boolean): Found {
  let comparison: Comparison;
  try {
    comparison = compared(statement, approaches, spotCheck);
  } catch (error) {
    const problem =
      error instanceof Undecided && /^no expansion|^which term|not smooth/.test(error.message)
        ? asLimit(statement, approaches)
        : undefined;
    if (problem) return { problems: [problem], approaches, bySeries: false };
    throw error;
  }
  return { ...comparison, problems: decisive(comparison), approaches, bySeries: true };
}

/** A guessed limit confirms a step that says something in it. It refutes one only if no other is plausible. */
function inGuessedLimit(statement: Statement, orders: readonly Expr[], spotCheck: boolean): Found {
  const { right, lhs, rhs } = statement;
  const hasDots = right.some(({ kind }) => kind === "higherTerms");
  const isBare =
    right.length === 0 || (attempt(() => decide(compare(explicitPart(statement), "=", ZERO), [])) ?? false);
  const failures: (Found | undefined)[] = [];
  for (const approaches of guessedLimits(orders)) {
    if (approaches.length > 1 && failures.length > 0) break;
    const isFirm = isCustomary(approaches) && !hasDots;
    const comparison = attempt(() => compared(statement, approaches, spotCheck));
    if (!comparison && isFirm) return inLimit(statement, approaches, spotCheck);
    if (
      !comparison ||
      !(comparison.isNatural || isFirm || (isBare && (comparison.isTight || right[0]?.kind !== "bigO")))
    )
      continue;
    const found = { ...comparison, approaches, bySeries: true };
    const result = screened(comparison.problems);
    if (result === "agrees" && !comparison.partial) return found;
    const isOnlyWay = hasDots
      ? approaches.length === 1 && [...freeSymbols(lhs)].every((name) => dependsOn(rhs, name))
      : isFirm || !isBare;
    failures.push(result === "differs" && !comparison.lenient && isOnlyWay ? found : undefined);
  }
  if (failures.length === 0 || failures.includes(undefined)) throw new Undecided(NO_LIMIT);
  return failures[0]!;
}

/** `lower` takes an ordinary claim to its problems. `spotCheck` also compares each expansion with values. */
export function lowerAsymptotic(
  written: Claim,
  context: Context,
  lower: (claim: Claim) => Lowered,
  spotCheck: boolean,
): Lowered {
  const { swapped, ...claim } = oriented(written);
  const [left, right]: [Remainder[], Remainder[]] = [[], []];
  const defined = [...context.definitions.keys()].map((name): Expr => ({ kind: "sym", name }));
  const around = [...[claim.lhs, claim.rhs].map((side) => expand(side, context)), ...context.assumptions, ...defined];
  const lowered = lower({
    ...claim,
    lhs: withFactors(claim.lhs, left, around),
    rhs: withFactors(claim.rhs, right, around),
  });
  const inFull = (remainder: Remainder): Remainder => ({
    ...remainder,
    parts: remainder.parts.map((part) => expand(part, context)),
  });
  const found = lowered.problems.map((problem): Found => {
    if (hasRemainder(problem.rhs)) throw new Undecided("a name on the right is defined with a remainder; write it out");
    const own = [...left];
    const statement = {
      ...problem,
      lhs: withFactors(problem.lhs, own, around),
      left: own,
      right: right.map(inFull),
      swapped,
      budget: expansionBudget(!spotCheck),
    };
    const orders = right.length > 0 ? statement.right.map(({ parts }) => parts.at(-1)!) : [problem.rhs, problem.lhs];
    const declared = approachesIn(context).map((approach) => ({ ...approach, to: expand(approach.to, context) }));
    const among = (parts: readonly Expr[]): Approach[] =>
      declared.filter(({ variable }) => parts.some((part) => dependsOn(part, variable)));
    const isFlat = orders.every((order) => freeSymbols(order).size === 0);
    const approaches = among(orders).length > 0 || !isFlat ? among(orders) : among([problem.lhs, problem.rhs]);
    if (approaches.length > 0) return inLimit(statement, approaches, spotCheck);
    return inGuessedLimit(statement, isFlat ? [problem.lhs] : orders, spotCheck);
  });
  const names = found.map(
    ({ approaches, bySeries }) => `${bySeries ? "expand in series" : "take the limit"} as ${inWords(approaches)}`,
  );
  return {
    ...lowered,
    problems: found.flatMap(({ problems }) => problems),
    transforms: [...new Set([...lowered.transforms, ...names])],
    theorems: [...new Set([...lowered.theorems, ...found.flatMap(({ conventions = [] }) => conventions)])],
    // Symbols that move in proportion follow only some of the ways to the limit.
    generated: lowered.generated || found.some(({ approaches }) => approaches.length > 1),
  };
}
