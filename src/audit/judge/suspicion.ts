// The evidence that a step which fails its own check is a mistake, and what to call the step if that is too little.
import { isOrder } from "../../expr/orders.js";
import { contains } from "../../expr/traverse.js";
import { type Evidence, type Sign, SURE, WEIGHTS, weigh } from "../evidence.js";
import type { InferredTask } from "../task.js";
import type { Features } from "./features.js";

/** What it takes for a failure to stand: nothing, a verified small fix, that the opposite always holds, or more than can be had. */
export interface Suspicion {
  readonly needs: "nothing" | "fix" | "opposite" | "more";
  readonly verdict: "given" | "unchecked";
  readonly reason: string;
}

const EQUATION = "it does not hold for all values, and reads as an equation or a condition";
const NO_TOLERANCE = "an approximation between formulas states no tolerance";
/** Any two numbers are one edit apart, so a fix is evidence only between long formulas. */
const LONG_FORMULA = 7;
/** Two sides of this many nodes, in the same symbols, were meant to be equal. */
const VERY_LONG = 18;
const isNumeral = (latex: string): boolean => /^[\s\d.,+-]+$/.test(latex) && !/\d\s*[-+]/.test(latex);

function evidenceOf(task: InferredTask, features: Features): Evidence {
  const { role, cues, display, doubt, strays, isOneEditAway } = task.evidence;
  const { onlyLeft, onlyRight, shared, size, largerSize, evaluates, arbitrary, defined, accounted } = features;
  const isUnit = (name: string): boolean =>
    /^[ij]$/.test(name) && new RegExp(`e\\^\\{?-?\\s*${name}`).test(task.lhs.latex + task.rhs.latex);
  const oneSided = [...onlyLeft, ...onlyRight].filter((name) => !isUnit(name));
  const loose = oneSided.filter((name) => !strays.includes(name));
  const hasRemainder = task.rhs.readings.some(({ expr }) => contains(expr, isOrder));
  const isClosed = onlyLeft.length + onlyRight.length + shared.length === 0;
  const isLink = role === "link";
  const isOpening = role === "opening" && task.later === undefined;
  // An equation among letters that had values a moment ago may be a new one for them; a decimal is a result.
  const isEvaluation = !isOpening || evaluates || (new Set(defined).size > 1 && /\d\.\d/.test(task.rhs.latex));
  // Away from stopping times, a wedge is seldom a minimum.
  const isMisread = /\\wedge/.test(task.lhs.latex + task.rhs.latex) && task.context.brownians.size === 0;
  const keepsDerivative = task.rhs.readings.some(({ expr }) => contains(expr, ({ kind }) => kind === "derivative"));
  // An author who has said that S_0^{(B)} is S_0 goes on without the label.
  const dropsLabel = loose.some((name) => name.includes("^") && shared.includes(name.replace(/\^.*/, "")));
  // Brackets on one side only read as an expansion, in a line of prose too.
  const isExpansion = /\)\s*[(^]/.test(task.lhs.latex) !== /\)\s*[(^]/.test(task.rhs.latex);
  return {
    display: display || isExpansion,
    link: isLink,
    identity: role === "opening",
    nextRow: role === "opening" && !isOpening,
    size: Math.log2(Math.min(256, size + Math.min(largerSize, 4 * size + 4))),
    unmodelled: isMisread ? 4 : keepsDerivative && !isLink,
    worksOut:
      (evaluates && !(arbitrary && isOpening && size < VERY_LONG)) ||
      hasRemainder ||
      (isLink && task.lhs.readings[0]!.expr.kind === "differential"),
    arithmetic: isClosed,
    closed: isClosed && !cues.denies && !doubt && role !== "restatement" && (defined.length === 0 || isEvaluation),
    stray: loose.length < oneSided.length,
    leftRandom: features.losesExpectation && !isOpening,
    corroborated: isOneEditAway,
    redefinition: role === "restatement" && (cues.concludes || cues.rewrites ? 1 : 2),
    unexplained: loose.length > 0 && (accounted ? 0.6 : 1),
    substitutes:
      loose.length > 0 && (dropsLabel || shared.length === 0 || (onlyLeft.length > 0 && onlyRight.length > 0)),
    oneUnknown:
      isOpening &&
      shared.length === 1 &&
      !evaluates &&
      !cues.rewrites &&
      !hasRemainder &&
      !/e\^|\\(?:sin|cos)/.test(task.rhs.latex),
    arbitraryFunction: arbitrary && (isLink || hasRemainder ? 1 : 1.4),
    distantContext: doubt !== undefined,
    rewrites: cues.rewrites && (cues.solving ? 1 : 4),
    defines: cues.defines && !isLink && !isClosed && (role === "restatement" ? 8 : 3),
    solving: cues.solving && !evaluates && (isLink ? 0.5 : isClosed && defined.length === 0 ? 0 : 3),
    approximates: cues.approximates && !isClosed && !evaluates && !hasRemainder,
    denies: cues.denies && (isClosed || !display || !isLink),
  };
}

/** Said of the sign that counts most against a finding. */
function reasonFor(evidence: Evidence, task: InferredTask, { onlyLeft, onlyRight }: Features): string {
  const loose = [...onlyLeft, ...onlyRight];
  const oneSided = `${loose.join(", ")} ${loose.length > 1 ? "stand" : "stands"} on one side only, and the text gives no value or definition`;
  const reasons: Partial<Record<Sign, string | undefined>> = {
    denies: "it does not hold, and the text may be saying so",
    redefinition: "it differs from the earlier formula for this name, and reads as a new definition",
    distantContext: task.evidence.doubt,
    substitutes: oneSided,
    unexplained: oneSided,
    arbitraryFunction: "it does not hold for every function, and the text gives no formula for this one",
    approximates: "it does not hold exactly, and the text speaks of approximating",
  };
  const against = (sign: Sign): number => WEIGHTS[sign] * Number(evidence[sign] ?? 0);
  const [worst] = (Object.keys(reasons) as Sign[]).sort((a, b) => against(a) - against(b));
  return against(worst!) < 0 ? reasons[worst!]! : EQUATION;
}

/** Unstated bounds, or another equation, may be at work, so only a relation that never holds is a finding. */
function ofOrder(task: InferredTask, { onlyLeft, onlyRight, shared, arbitrary }: Features): Suspicion {
  const { role, cues, doubt } = task.evidence;
  const isComparable = onlyLeft.length + onlyRight.length === 0;
  if (task.relation.endsWith("=>") && task.lhs.latex.includes("=")) {
    const needs = isComparable && shared.length === 1 && !arbitrary && !doubt && !cues.denies ? "opposite" : "more";
    return { needs, verdict: "unchecked", reason: "the second equation does not follow from the first alone" };
  }
  if (role === "opening") return { needs: "more", verdict: "given", reason: EQUATION };
  const needs = (isComparable || task.relation.endsWith("=>")) && !cues.solving && !cues.denies ? "opposite" : "more";
  return {
    needs,
    verdict: "unchecked",
    reason: "it does not hold for all values, and may rest on bounds that were not found",
  };
}

export function suspicionOf(task: InferredTask, features: Features): Suspicion {
  const { relation, lhs, rhs } = task;
  const { role, cues } = task.evidence;
  const evidence = evidenceOf(task, features);
  const isClaimed = role === "link" || (role === "opening" && (features.evaluates || cues.rewrites) && !cues.solving);
  const verdict = isClaimed ? "unchecked" : "given";
  if (relation === "approx" && (!evidence.arithmetic || features.evaluates || !isNumeral(rhs.latex)))
    return { needs: "more", verdict: "unchecked", reason: NO_TOLERANCE };
  if (relation.endsWith("=>") || (relation !== "=" && !evidence.arithmetic)) return ofOrder(task, features);
  if (role === "opening" && isNumeral(lhs.latex) && isNumeral(rhs.latex))
    return { needs: "more", verdict, reason: "it equates two numerals, which a text does only to make a point" };
  // Context from far away may confirm a step, and never refutes one alone.
  // Algebra that is far from right usually rests on something unsaid, so there only a small fix shows a slip.
  const isSelfEvident =
    evidence.worksOut ||
    evidence.closed ||
    evidence.corroborated ||
    evidence.leftRandom ||
    (features.size >= VERY_LONG && !evidence.unexplained && !evidence.redefinition);
  const stands = isSelfEvident && weigh(evidence) >= SURE && (!evidence.distantContext || evidence.corroborated);
  const needs = stands
    ? "nothing"
    : weigh({ ...evidence, mended: !evidence.arithmetic || features.size >= LONG_FORMULA }) >= SURE
      ? "fix"
      : "more";
  return { needs, verdict, reason: reasonFor(evidence, task, features) };
}
