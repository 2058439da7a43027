// The `by` of a step that has none: what tells its two sides apart as they are written, and what search did about it.
import { followHints, loweringNamed } from "../check/hints.js";
import { claimOf } from "../check/index.js";
import { lowerClaim } from "../check/lower.js";
import { type Outcome, passes } from "../check/outcome.js";
import { restatesDefinition, unfolded } from "../check/restated.js";
import type { Context } from "../context/context.js";
import { sym } from "../expr/build.js";
import type { Claim, Expr } from "../expr/expr.js";
import { attempt } from "../expr/limits.js";
import { toLatex } from "../expr/print.js";
import { deserialize, serialize } from "../expr/serialize.js";
import { contains, freeSymbols, nodes, replace } from "../expr/traverse.js";
import type { Move } from "../kernel/proof.js";
import { APPLY_EQUATION } from "../kernel/replay.js";
import { STANDARD_RESULTS } from "../kernel/standard.js";
import { parseHints } from "../parse/index.js";
import type { ClaimTask } from "../parse/step.js";
import { tidied } from "./tidy.js";

export const RESTATED = "definition";
const MAX_NAMES = 5;

type Sides = readonly [Expr, Expr];

/** Whether the sides differ in what `feature` finds in them. */
function differIn(sides: Sides, feature: (node: Expr) => string | false | undefined): boolean {
  const [left, right] = sides.map((side) => [...new Set(nodes(side).map(feature).filter(Boolean))].sort().join());
  return left !== right;
}

const count = (e: Expr, kinds: readonly string[]): number => nodes(e).filter(({ kind }) => kinds.includes(kind)).length;

/** The names that the two sides differ in, and that have a definition. */
function substituted(sides: Sides, { definitions }: Context): string[] {
  const [left, right] = sides.map((side) => {
    const free = freeSymbols(side);
    const uses = nodes(side).filter(
      (node) => (node.kind === "apply" || (node.kind === "sym" && free.has(node.name))) && definitions.has(node.name),
    );
    return new Set(uses.map((use) => (use as { name: string }).name));
  }) as [Set<string>, Set<string>];
  const [gone, fresh] = [[...left].filter((name) => !right.has(name)), [...right].filter((name) => !left.has(name))];
  return gone.length > 0 ? gone : fresh;
}

/** A line such as `a dt + b dW_t`, in which no rule is left to apply. */
const isSumOfDifferentials = (side: Expr): boolean =>
  side.kind === "add" &&
  !contains(side, (node) => node.kind === "stieltjes" || (node.kind === "differential" && !("name" in node.of)));

function ofProbability(sides: Sides, context: Context, used: readonly string[]): string[] {
  const isOperator = (node: Expr): boolean => node.kind === "expect" || node.kind === "covariance";
  const density = (node: Expr) => (node.kind === "apply" ? context.densities.get(node.name) : undefined);
  const [bare = ""] = context.measures.keys();
  const measure = (node: Expr): string | undefined =>
    node.kind === "expect" || node.kind === "covariance"
      ? (node.measure ?? bare)
      : density(node) && (density(node)!.measure ?? bare);
  const both = (test: (node: Expr) => unknown): boolean =>
    sides.every((side) => contains(side, (node) => Boolean(test(node))));
  const isOnPath = (node: Expr): boolean => {
    const body = node.kind === "apply" || node.kind === "sym" ? context.definitions.get(node.name)?.body : undefined;
    return (
      ["extremum", "hitting", "sometime"].includes(node.kind) ||
      [...(density(node)?.of ?? []), ...(body ? [body] : [])].some((e) => contains(e, isOnPath))
    );
  };
  const changesMeasure =
    (both(measure) && differIn(sides, measure)) || differIn(sides, (node) => node.kind === "likelihood" && "ratio");
  const isLaw = (node: Expr): boolean => isOperator(node) || density(node) !== undefined;
  const statesDensity = sides.some(density) && !both(isLaw);
  const reflects = (both(isOperator) || statesDensity) && differIn(sides, (node) => isOnPath(node) && "path");
  const takesExpectation = differIn(sides, (node) => isOperator(node) && "operator");
  const usesDensity = !takesExpectation && !reflects && differIn(sides, (node) => density(node) && "density");
  const applied = (node: Expr): string | false =>
    node.kind === "stieltjes"
      ? "integral"
      : node.kind === "differential" && node.of.kind !== "sym" && serialize(node.of);
  const found: [string, boolean][] = [
    ["change of measure", changesMeasure],
    ["Itô's rule", differIn(sides, applied) && !sides.every(isSumOfDifferentials)],
    ["reflection", reflects && !changesMeasure],
    ["expectation", takesExpectation],
    ["density", usesDensity],
  ];
  const named = found.flatMap(([name, shows]) =>
    shows && used.includes(loweringNamed(name.toLowerCase())!) ? [name] : [],
  );
  const condition = (node: Expr): string | undefined =>
    node.kind === "expect" && node.given ? serialize(node.given) : undefined;
  return named.length === 0 && both(isOperator) && differIn(sides, condition) ? ["conditioning"] : named;
}

function ofMove({ rule, with: witnesses = [], lemma }: Move, [lhs, rhs]: Sides): string[] {
  if (rule === APPLY_EQUATION) return [`apply (${lemma!.label})`];
  if (STANDARD_RESULTS.has(rule)) return [count(lhs, ["sum"]) + count(rhs, ["sum"]) > 0 ? "sum" : "antiderivative"];
  if (rule !== "change variable")
    return ["simplify", "cases", "term by term"].includes(rule)
      ? []
      : [{ telescope: "sum", "differentiate both sides": "antiderivative" }[rule] ?? rule];
  const [from, to] = [lhs, rhs].map((side) => nodes(side).find((node) => node.kind === "integral"));
  const [fresh, map] = witnesses.map(deserialize);
  if (from?.kind !== "integral" || to?.kind !== "integral" || fresh?.kind !== "sym") return [];
  return [`change variable ${from.variable} = ${toLatex(tidied(replace(map!, fresh.name, sym(to.variable))))}`];
}

/** Whether the written sides show a rule of the kernel at work. It may have been needed only inside an expectation. */
function shows(name: string, sides: Sides): boolean {
  const differs = (...kinds: string[]): boolean => count(sides[0], kinds) !== count(sides[1], kinds);
  const has = (...kinds: string[]): boolean => sides.some((side) => count(side, kinds) > 0);
  if (name === "antiderivative")
    return (
      differs("integral", "antiderivative") &&
      !sides.every((side) => count(side, ["integral", "expect"]) > 0 && count(side, ["bar"]) === 0)
    );
  if (name === "differentiate")
    return (
      differs("derivative") ||
      sides.some((side) => contains(side, (node) => node.kind === "apply" && node.orders !== undefined))
    );
  if (name === "evaluate") return count(sides[0], ["bar"]) > count(sides[1], ["bar"]);
  if (name === "split range") return differs("integral") && sides.every((side) => count(side, ["integral"]) > 0);
  if (name === "limit" || name === "sum") return differs(name);
  return name.startsWith("apply") || has("integral");
}

/** The likeliest first. */
function candidates(claim: Claim, context: Context, outcome: Outcome): string[] {
  const opened = (side: Expr): Expr => {
    const body = unfolded(side, context);
    return body && side.kind !== "differential" ? opened(body) : side;
  };
  const written: Sides = [claim.lhs, claim.rhs];
  const names = substituted(written, context);
  const substitution =
    names.length === 0
      ? []
      : [names.length > MAX_NAMES ? "substitute" : `substitute ${names.join(", ")}`, "substitute"];
  const used = outcome.transforms ?? [];
  const series = used.some((name) => name.startsWith("expand in series")) ? ["series"] : [];
  const moves = (
    outcome.proofs ??
    outcome.parts?.flatMap((part) => ("proof" in part ? [part.proof] : [])) ??
    []
  ).flatMap((proof) => proof.moves);
  const sides: Sides = [opened(claim.lhs), opened(claim.rhs)];
  const rules = [...new Set(moves.flatMap((move) => ofMove(move, sides)))];
  const shown = rules.filter((name) => shows(name, sides));
  const probability = ofProbability(sides, context, used);
  const needed = ["change of measure", "reflection", "Itô's rule", "expectation"].filter((name) => used.includes(name));
  const algebra = [
    ...substitution,
    claim.relation.endsWith("=>")
      ? "rearrange"
      : used.includes("split into cases") && needed.length === 0
        ? "cases"
        : "simplify",
  ];
  const lists = [
    series,
    [...probability, ...shown],
    ...shown.map((name) => [name]),
    ...algebra.map((name) => [name]),
    rules,
    ...rules.map((name) => [name]),
    needed.slice(-1),
  ];
  return [...new Set(lists.filter((list) => list.length > 0).map((list) => list.join(" then ")))];
}

/** Only a `by` that does produce the step is returned. */
export function transformOf(task: ClaimTask, outcome: Outcome, seed: number): string | undefined {
  const claim = passes(outcome) && !outcome.againstEarlier ? claimOf(task, outcome) : undefined;
  if (!claim) return undefined;
  const lowered = attempt(() => lowerClaim(claim, task.context, { sifting: true }));
  const produces = (text: string): boolean =>
    attempt(() => !followHints(claim, lowered!, { ...task, hints: parseHints(text, task.context) }, seed).wrongHint) ===
    true;
  return (
    lowered &&
    (restatesDefinition(claim, task.context) ? [RESTATED] : candidates(claim, task.context, outcome)).find(produces)
  );
}
