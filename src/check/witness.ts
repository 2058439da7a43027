// What must be so at some actual point for a proof to say anything. Floats here can only reject a proof.
import { sym } from "../expr/build.js";
import type { Expr, Problem } from "../expr/expr.js";
import { attempt, Undecided } from "../expr/limits.js";
import { serialize } from "../expr/serialize.js";
import { contains, freeSymbols, mapChildren, nodes } from "../expr/traverse.js";
import { decide } from "../kernel/index.js";
import { evaluateAt, findPoint } from "../numeric/index.js";
import type { Point } from "../numeric/result.js";

const DENOMINATOR_POINTS = 4;

const hasFunction = (e: Expr): boolean => contains(e, (node) => node.kind === "apply");

/** Each value, derivative or integral of an arbitrary function as a symbol of its own. */
function abstracted(e: Expr): Expr {
  const isUnknown = e.kind === "apply" || ("variable" in e && hasFunction(e));
  return isUnknown ? sym(serialize(e)) : mapChildren(e, abstracted);
}

const MAX_REMEMBERED = 500;
/** The steps of a section share their facts, and so their points. */
const remembered = new Map<string, Point | undefined>();

function pointFor(facts: readonly Expr[], symbols: Iterable<string>, seed: number): Point | undefined {
  const key = JSON.stringify([seed, [...symbols], facts.map(serialize)]);
  if (remembered.size > MAX_REMEMBERED) remembered.clear();
  if (!remembered.has(key)) remembered.set(key, findPoint(facts, symbols, seed));
  return remembered.get(key);
}

/** Anything follows from contradictory facts, so a proof counts only once a point satisfies them. */
export function isSatisfiable(facts: readonly Expr[], seed: number): boolean {
  if (!facts.some(hasFunction)) return facts.length === 0 || pointFor(facts, [], seed) !== undefined;
  // No generated function need solve an assumed equation such as a PDE, so its values are taken as unknowns instead.
  const hasPoint = pointFor(facts.map(abstracted), [], seed) !== undefined;
  return hasPoint && facts.every((fact, i) => decide(fact, facts.toSpliced(i, 1)) !== false);
}

/** The kernel takes its atoms as independent, and so misses a zero such as arctan x + arctan(1/x) - π/2. */
function hasHiddenZero(sides: readonly Expr[], facts: readonly Expr[], seed: number): boolean {
  const isIrrational = (node: Expr): boolean =>
    node.kind === "call" || (node.kind === "pow" && (node.exponent.kind !== "num" || node.exponent.d !== 1n));
  const free = new Set(sides.flatMap((side) => [...freeSymbols(side)]));
  const canVanishUnseen = (e: Expr): boolean =>
    contains(e, (node) => node.kind === "add" && contains(node, isIrrational)) &&
    !contains(e, (node) => node.kind === "apply" || "variable" in node) &&
    [...freeSymbols(e)].every((name) => free.has(name));
  const divisors = sides
    .flatMap((side) => nodes(side))
    .flatMap((node) =>
      node.kind === "pow" && node.exponent.kind === "num" && node.exponent.n < 0n ? [node.base] : [],
    );
  const risky = [...new Map(divisors.map((e) => [serialize(e), e])).values()].filter(canVanishUnseen);
  if (risky.length === 0) return false;
  const plain = facts.filter((fact) => !hasFunction(fact));
  const points = Array.from({ length: DENOMINATOR_POINTS }, (_, i) => pointFor(plain, free, seed + i));
  return risky.some((e) =>
    points.some((point) => {
      const found = point && attempt(() => evaluateAt(e, point));
      return found !== undefined && found.error > 0 && Math.abs(found.value) <= found.error;
    }),
  );
}

/** `established` is the problem with the facts under which the kernel proved it. Throws Undecided. */
export function requireWitness(problem: Problem, established: Problem, seed: number): void {
  const facts = [...new Set([...problem.facts, ...established.facts])];
  if (!isSatisfiable(facts, seed)) throw new Undecided("no point satisfies the assumptions");
  if (hasHiddenZero([problem.lhs, problem.rhs], facts, seed)) throw new Undecided("a denominator may vanish");
}
