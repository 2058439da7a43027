// What must be so at some actual point for a proof to say anything. Floats here can only reject a proof.
import { compare, sym, ZERO } from "../expr/build.js";
import type { Expr, Problem } from "../expr/expr.js";
import { attempt, Undecided } from "../expr/limits.js";
import { serialize } from "../expr/serialize.js";
import { contains, freeSymbols, mapChildren, nodes } from "../expr/traverse.js";
import type { Goal } from "../kernel/goal.js";
import { decide } from "../kernel/index.js";
import type { Scope } from "../kernel/scope.js";
import { Program } from "../numeric/evaluate/program.js";
import { distinct } from "../numeric/evaluate/shape.js";
import { evaluateAt, findPoint } from "../numeric/index.js";
import { findPoints } from "../numeric/points/find.js";
import { Calculus } from "../numeric/problem/calculus.js";

const DENOMINATOR_POINTS = 4;

const hasFunction = (e: Expr): boolean => contains(e, (node) => node.kind === "apply");

/** Each value, derivative or integral of an arbitrary function as a symbol of its own. */
function abstracted(e: Expr): Expr {
  const isUnknown = e.kind === "apply" || ("variable" in e && hasFunction(e));
  return isUnknown ? sym(serialize(e)) : mapChildren(e, abstracted);
}

const MAX_REMEMBERED = 500;
/** The steps of a section share their facts. */
const remembered = new Map<string, boolean>();

function hasPoint(facts: readonly Expr[], seed: number): boolean {
  const key = `${seed} ${facts.map(serialize).join(" ")}`;
  if (remembered.size > MAX_REMEMBERED) remembered.clear();
  if (!remembered.has(key)) remembered.set(key, findPoint(facts, [], seed) !== undefined);
  return remembered.get(key)!;
}

/** Anything follows from contradictory facts, so a proof counts only once a point satisfies them. */
export function isSatisfiable(facts: readonly Expr[], seed: number): boolean {
  if (!facts.some(hasFunction)) return facts.length === 0 || hasPoint(facts, seed);
  // No generated function need solve an assumed equation such as a PDE, so its values are taken as unknowns instead.
  return (
    hasPoint(facts.map(abstracted), seed) && facts.every((fact, i) => decide(fact, facts.toSpliced(i, 1)) !== false)
  );
}

/** The kernel takes its atoms as independent, and so misses a zero such as arctan x + arctan(1/x) - π/2. */
function hasHiddenZero(sides: readonly Expr[], facts: readonly Expr[], scope: Scope, seed: number): boolean {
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
  const risky = distinct([...new Set(divisors)].filter(canVanishUnseen)).filter(
    (e) => !scope.decide(compare(e, "!=", ZERO)),
  );
  if (risky.length === 0) return false;
  const plain = facts.filter((fact) => !hasFunction(fact));
  const lowered = risky.map((e) => new Calculus().lower(e));
  const names = [...free];
  const program = attempt(() => new Program(lowered, names));
  return findPoints(plain, free, seed, DENOMINATOR_POINTS).some((point) => {
    const rough = program?.at(names.map((name) => point[name]!));
    // Only a value that doubles cannot tell from 0 is worth more digits.
    return risky.some((e, i) => {
      const found =
        rough && Math.abs(rough[i]!.value) > 4 * rough[i]!.error ? undefined : attempt(() => evaluateAt(e, point));
      return found !== undefined && found.error > 0 && Math.abs(found.value) <= found.error;
    });
  });
}

/** `established` is the problem with the facts under which the kernel proved it. Throws Undecided. */
export function requireWitness(problem: Problem, established: Goal, seed: number): void {
  const facts = [...new Set([...problem.facts, ...established.facts])];
  if (!isSatisfiable(facts, seed)) throw new Undecided("no point satisfies the assumptions");
  if (hasHiddenZero([problem.lhs, problem.rhs], facts, established.scope, seed))
    throw new Undecided("a denominator may vanish");
}
