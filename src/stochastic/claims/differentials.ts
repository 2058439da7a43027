// Claims between differentials. Each side becomes a linear form in free symbols such as dt and dW_t.

import { expand } from "../../context/expand.js";
import { add, apply, mul, sub, sym, ZERO } from "../../expr/build.js";
import { differentiate } from "../../expr/differentiate.js";
import type { Claim, Expr, ExprOf } from "../../expr/expr.js";
import { attempt, Undecided } from "../../expr/limits.js";
import { toLatex } from "../../expr/print.js";
import { same } from "../../expr/serialize.js";
import { contains, dependsOn, freeSymbols, nodes, replace, rewrite } from "../../expr/traverse.js";
import { isWiener } from "../paths/integrals.js";
import { collect, hasDifferential, type Reach } from "../paths/ito.js";
import { isAdapted, isLeftLimit, isUnsolved, mayJump, processesBehind, type Value } from "../paths/kinds.js";
import { moves } from "../paths/lines.js";
import { whilePushed } from "../paths/pushes.js";
import { requireUnique } from "../paths/smoothness.js";
import { BeyondSimulation, dependsOnPath, isProcess, outermost } from "../randomness.js";
import type { Scope } from "../scope.js";

const symbolFor = (of: Expr): Expr => sym(`\\mathrm{d}${toLatex(of)}`);

function operandsOf({ lhs, rhs }: Claim): Expr[] {
  return [lhs, rhs].flatMap((side) => nodes(side).flatMap((node) => (node.kind === "differential" ? [node.of] : [])));
}

/** The time that runs: the one whose differential is written, or else the one at which the processes are taken. */
function runningTime(operands: readonly Expr[], scope: Scope): string {
  const bare = operands.flatMap((of) => (of.kind === "sym" ? [of.name] : []));
  const ofProcesses = operands.flatMap((of) =>
    outermost(of, (node) => isProcess(node, scope.context) || "upper" in node).flatMap((node) => [
      ...freeSymbols(node.kind === "apply" ? node : (node as ExprOf<"integral">).upper),
    ]),
  );
  const names = new Set(bare.length > 0 ? bare : ofProcesses);
  if (names.size === 1) return [...names][0]!;
  if (bare.length === 0 && names.has("t")) return "t";
  throw new Undecided(
    bare.length > 0
      ? `only one of ${[...names].join(", ")} can be the time; declare the others with \`let\`, \`brownian\` or \`dynamics\``
      : "it is unclear which time the differentials are in",
  );
}

function byIto(claim: Claim, t: string, scope: Scope, reach?: Reach): Claim {
  const sides = [claim.lhs, claim.rhs].map((side) => collect(side, t, scope, reach));
  const extrema = sides.flatMap(({ pushes }) => pushes.map(({ by }) => by));
  const [lhs, rhs] = sides.map(({ finite, drift, noise, jumps, pushes }) => {
    const random = [...noise, ...jumps].map(([driver, c]) => mul(c, symbolFor(apply(driver, sym(t)))));
    const pushed = pushes.map(({ by, size }) => mul(whilePushed(size, by, extrema, t, scope), symbolFor(by)));
    return add(finite, mul(drift, symbolFor(sym(t))), ...random, ...pushed);
  });
  scope.cite("Itô's rule", "Itô's rule");
  return { lhs: lhs!, relation: claim.relation, rhs: rhs! };
}

/** The symbols that vary: those whose differentials are written. Every other is held fixed. */
function ordinaryVariables(operands: readonly Expr[], scope: Scope): string[] {
  const bare = [...new Set(operands.flatMap((of) => (of.kind === "sym" ? [of.name] : [])))];
  const compound = operands.filter((of) => of.kind !== "sym");
  const loose = bare.filter((name) => !scope.ledger.elements.has(name) && !compound.some((of) => dependsOn(of, name)));
  if (bare.length > 1 && loose.length > 0) {
    throw new Undecided(
      `nothing relates d${loose[0]} to the other differentials; define ${loose[0]} with \`let\` or \`dynamics\``,
    );
  }
  const used = [...new Set(compound.flatMap((of) => [...freeSymbols(of)]))];
  const names = bare.length > 0 ? bare : used.length === 1 ? used : used.filter((name) => name === "x" || name === "t");
  if (bare.length === 0 && names.length !== 1) throw new Undecided("it is unclear what varies in these differentials");
  const isTied = (fact: Expr): boolean =>
    fact.kind === "compare" && fact.op === "=" && names.some((name) => dependsOn(fact, name));
  if (compound.length > 0 && scope.ledger.facts.some((fact) => contains(fact, isTied))) {
    throw new Undecided("an assumed equation ties the variables of these differentials together");
  }
  const fixed = used.filter((name) => !names.includes(name));
  if (fixed.length > 0) scope.cite(`holding ${fixed.join(", ")} fixed in the differentials`);
  return names;
}

function ordinary(claim: Claim, operands: readonly Expr[], scope: Scope): Claim {
  const isProduct = (node: Expr): boolean =>
    (node.kind === "mul" &&
      node.factors.filter((factor) => factor.kind !== "pow" && hasDifferential(factor)).length > 1) ||
    (node.kind === "differential" && hasDifferential(node.of));
  if (scope.ledger.elements.size === 0 && [claim.lhs, claim.rhs].some((side) => contains(side, isProduct))) {
    throw new Undecided("a product of ordinary differentials is not checked");
  }
  const names = ordinaryVariables(operands, scope);
  const total = (node: Expr): Expr =>
    node.kind === "differential" ? add(...names.map((x) => mul(differentiate(node.of, x), symbolFor(sym(x))))) : node;
  return { lhs: rewrite(claim.lhs, total), relation: claim.relation, rhs: rewrite(claim.rhs, total) };
}

/** An equation in X(t) and X(t-) is claimed at the times of the jumps too, as the coefficient of each dN. */
function atJumps(claim: Claim, scope: Scope): Claim {
  const limits = outermost(add(claim.lhs, claim.rhs), (node) => "variable" in node).filter((node) =>
    isLeftLimit(node, scope.context),
  );
  const time = limits[0]?.to;
  if (time?.kind !== "sym" || claim.relation !== "=") return claim;
  if (limits.some(({ body }) => isAdapted(body, scope.context)))
    throw new BeyondSimulation("an adapted process may jump at any time");
  const [lhs, rhs] = [claim.lhs, claim.rhs].map((side) => collect(side, time.name, scope));
  if (!scope.isZero(sub(lhs!.finite, rhs!.finite)))
    throw new Undecided(
      "this may be meant only at the time of a jump; multiply it by the differential of the Poisson process",
    );
  return byIto(claim, time.name, scope);
}

/** The claim, normalised, without its differentials. */
export function withoutDifferentials(claim: Claim, scope: Scope): Claim {
  const operands = operandsOf(claim);
  if (operands.length === 0) return atJumps(claim, scope);
  const { context } = scope;
  const onlyTime =
    context.brownians.size + context.dynamics.size > 0 &&
    operands.every((of) => same(of, sym("t"))) &&
    !scope.ledger.elements.has("t");
  const stochastic = onlyTime || operands.some((of) => dependsOnPath(of, context));
  if (!stochastic) return ordinary(claim, operands, scope);
  const [t, inClaim] = [runningTime(operands, scope), claim.relation === "="];
  const strict = byIto(claim, t, scope, { inClaim });
  const whole = add(claim.lhs, claim.rhs);
  if (!mayJump(whole, context) || contains(whole, (node) => isLeftLimit(node, context))) return strict;
  // Many authors write S_t dN_t for S_{t-} dN_t.
  const loose = byIto(claim, t, scope, { inClaim, predictable: true });
  const holds = ({ lhs, rhs }: Claim): boolean => scope.isZero(sub(lhs, rhs));
  if (holds(strict) || !(scope.ledger.omitsLeftLimits || holds(loose))) return strict;
  if (!scope.ledger.omitsLeftLimits)
    throw new Undecided(`this holds if the coefficients are taken just before each jump; write them at ${t}-`);
  scope.cite("taking each coefficient just before the jump, as the dynamics does");
  return loose;
}

/** That two processes start together at `start`, and have the same differential in `t`. */
function sameMotion(starts: Claim, changes: Claim, t: string, start: Expr, scope: Scope, reach?: Reach): Claim[] {
  const isFixed = (node: Expr): boolean => node.kind === "compare" && node.op === "=" && dependsOn(node, t);
  if (scope.ledger.facts.some((fact) => contains(fact, isFixed))) {
    throw new Undecided(`this is checked through differentials in ${t}, which an assumption holds fixed`);
  }
  const moving = byIto(changes, t, scope, reach);
  scope.cite("comparing the starts and the differentials of the sides");
  return [moving, { ...starts, lhs: replace(starts.lhs, t, start), rhs: replace(starts.rhs, t, start) }];
}

const differentialOf = (of: Expr): Expr => ({ kind: "differential", of });

/** `X_t = formula` for a process with an unsolved SDE: the formula must satisfy the SDE. */
function asSolution(process: Expr, formula: Expr, scope: Scope): Claim[] | undefined {
  const { context } = scope;
  const dynamics = isUnsolved(process, context) ? context.dynamics.get(process.name) : undefined;
  const [t] = process.kind === "apply" ? process.args : [];
  if (!dynamics || t?.kind !== "sym" || processesBehind(formula, context).includes((process as Value).name))
    return undefined;
  const written = replace(expand(dynamics.differential, context, [dynamics.time]), dynamics.time, t);
  const required = rewrite(written, (node) =>
    isUnsolved(node, context) && node.name === (process as typeof node).name
      ? replace(formula, t.name, node.args[0])
      : node,
  );
  requireUnique(process, written, formula, scope);
  scope.cite("the uniqueness of the SDE's solution, which is not checked");
  const changes: Claim = { lhs: differentialOf(formula), relation: "=", rhs: required };
  return sameMotion({ lhs: process, relation: "=", rhs: formula }, changes, t.name, ZERO, scope, { predictable: true });
}

/** An equation that no law of its parts decides, as claims on the start and the differential. Others stay as they are. */
export function byDifferentials(claim: Claim, scope: Scope): Claim[] {
  const { lhs, relation, rhs } = claim;
  if (relation !== "=") return [claim];
  const solution = asSolution(lhs, rhs, scope) ?? asSolution(rhs, lhs, scope);
  if (solution) return solution;
  const isOpen = (node: Expr): boolean =>
    node.kind === "stieltjes"
      ? !isWiener(node, scope)
      : node.kind === "integral" && moves(node.body, node.variable, scope);
  const integrals = outermost(add(lhs, rhs), isOpen) as ExprOf<"integral">[];
  const { lower, upper } = integrals.find((node) => node.upper.kind === "sym") ?? {};
  // Integrands with jumps need agree only at almost all times.
  const jumps = integrals.some(({ body }) => contains(body, (node) => node.kind === "compare"));
  if (upper?.kind !== "sym" || jumps || scope.isZero(sub(lhs, rhs))) return [claim];
  const changes = { lhs: differentialOf(lhs), relation, rhs: differentialOf(rhs) };
  return attempt(() => sameMotion(claim, changes, upper.name, lower!, scope, { throughout: true })) ?? [claim];
}
