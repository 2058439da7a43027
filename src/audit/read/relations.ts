// Links that define no name: claims, equations that the text states, and what cannot be checked.
import { imaginaryReading } from "../../check/imaginary.js";
import { compare, infinitySign, sub } from "../../expr/build.js";
import type { Expr } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { same } from "../../expr/serialize.js";
import { contains, freeSymbols } from "../../expr/traverse.js";
import { isZero } from "../../kernel/index.js";
import { isCondition } from "../../parse/known.js";
import type { ClaimTask, Step } from "../../parse/step.js";
import { spell } from "../../parse/tokens/token.js";
import { namesIn } from "../infer/belief.js";
import { learnSubstitution } from "../infer/definitions.js";
import type { Memory } from "../infer/memory.js";
import { expanded } from "../infer/selection.js";
import { isNameLike } from "../infer/written.js";
import type { Role } from "../task.js";
import { type Link, readable } from "./link.js";
import { expressionOf } from "./steps.js";

/** A left side such as `f'(x)` or `E[X]` about which nothing is known works like a name. */
function isOpaque(link: Link): boolean {
  const left = link.usable(link.read.lhs);
  return link.opens && (!left || (left.doubt !== undefined && isNameLike(link.read.lhs.tokens, link.chain.context)));
}

/** Two formulas for one opaque left side must agree with each other. */
function restatement(link: Link): Step | undefined {
  const { lhs, rhs, relation } = link.read;
  const earlier = relation === "=" ? link.shared.memory.valueOf(spell(lhs.tokens)) : undefined;
  return earlier && spell(earlier.tokens) !== spell(rhs.tokens) ? link.claimFrom(earlier, "restatement") : undefined;
}

/** Past a line that cannot be read, as in `a = \dots = b`, the lines on either side must still agree. */
function bridge(link: Link): Step | undefined {
  const { sides, trail, context } = link.chain;
  const from = sides.slice(0, sides.indexOf(link.read.lhs)).findLast((side) => link.usable(side));
  if (!from || !trail.equalities || isNameLike(from.tokens, context)) return undefined;
  return link.claimFrom(from, "link", "the line before it could not be read");
}

/** Such a step would be confirmed only because it was itself taken as a definition. */
function isDefinition({ lhs, rhs, context }: ClaimTask): boolean {
  const sides = [lhs, rhs].map(expressionOf);
  return sides.some((side, i) => {
    const body = side.kind === "sym" || side.kind === "apply" ? context.definitions.get(side.name)?.body : undefined;
    return body !== undefined && same(body, sides[1 - i]!);
  });
}

/** "Let u = x^2, so that du = 2x dx." Any other `dv = ...` may be choosing a new v. */
function differentiatesLastDefinition(left: Expr, memory: Memory): boolean {
  const last = memory.beliefs.findLast(({ adds }) => adds.definitions.size > 0);
  if (!last || last.sentence < memory.sentence - 1) return false;
  return contains(
    left,
    (node) => node.kind === "differential" && node.of.kind === "sym" && last.declares.includes(node.of.name),
  );
}

function roleOf(link: Link, { lhs, rhs, context }: ClaimTask): Role {
  const [left, right] = [expressionOf(lhs), expressionOf(rhs)];
  if (!link.opens || (left.kind === "apply" && context.densities.has(left.name))) return "link";
  if (differentiatesLastDefinition(left, link.shared.memory)) return "link";
  const isName =
    (right.kind === "sym" || (right.kind === "apply" && right.subscript)) && context.definitions.has(right.name);
  return isName ? "restatement" : "opening";
}

function isSubstitution({ opens, setting, read, place, shared }: Link): boolean {
  const [left, right] = [readable(read.lhs), readable(read.rhs)];
  if (!opens || !setting.cues.defines || read.relation !== "=" || !left || !right) return false;
  return learnSubstitution(expressionOf(left), expressionOf(right), place.span, shared.memory);
}

function uncheckable(link: Link): Step {
  const { steps } = link.shared;
  const { lhs, rhs, work } = link.read;
  const { cues } = link.setting;
  const reason = work.kind === "unreadable" ? work.error.message : (link.obstacleIn(lhs) ?? link.obstacleIn(rhs)!);
  const isDifferentialEquation =
    /depends on/.test(reason) || /^(?:d|\\mathrm\{d\}) ?(?:\\[a-z]+|[a-zA-Z])(?:_.|\(.\))?$/.test(spell(lhs.tokens));
  const isStated = isNameLike(lhs.tokens, link.chain.context) || cues.defines || cues.solving || isDifferentialEquation;
  if (link.opens && isStated) return link.given();
  return steps.unchecked(
    link.place,
    reason,
    work.kind === "unreadable" ? steps.span(work.source, work.error) : undefined,
  );
}

export function relationStep(link: Link): Step {
  const { task } = link;
  if (isOpaque(link)) return restatement(link) ?? (task ? link.given() : uncheckable(link));
  if (isSubstitution(link)) return link.given();
  if (!task) return bridge(link) ?? uncheckable(link);
  return isDefinition(task) ? link.given() : link.claim(task, roleOf(link, task));
}

const WORKED_OUT = new Set(["integral", "antiderivative", "derivative", "differential", "limit", "bar", "expect"]);

const isWorkedOut = (node: Expr): boolean =>
  WORKED_OUT.has(node.kind) || (node.kind === "sum" && infinitySign(node.upper) !== 0);

/** A worked-out integral or an identity says nothing about its symbols. */
function tiesSymbols(difference: Expr): boolean {
  if (freeSymbols(difference).size === 0 || contains(difference, isWorkedOut)) return false;
  return !attempt(() => isZero(difference, []));
}

/** Keeps the value of a chain's first side, and a lone equation as a constraint on its symbols. */
export function remember({ chain, read, opens, place, shared: { memory } }: Link): void {
  memory.setValue(spell(chain.trail.first.tokens), read.rhs);
  if (!opens || read.work.kind !== "claim" || imaginaryReading(read.work.task)) return;
  const [left, right] = [expressionOf(read.work.task.lhs), expressionOf(read.work.task.rhs)];
  if (isCondition(left, chain.context) || !tiesSymbols(expanded(sub(left, right), chain.context))) return;
  const equation = compare(left, "=", right);
  memory.constrain({ equation, names: new Set(namesIn(equation)), line: place.span.line, sentence: memory.sentence });
}
