// The ordinary checker decides; a failure then stands only if the text shows that it is a mistake.
import { imaginaryReading } from "../../check/imaginary.js";
import { checkTask, problemsOf } from "../../check/index.js";
import { type CheckOptions, fails, type Outcome, passes } from "../../check/outcome.js";
import { screenTyped } from "../../check/typed.js";
import { not } from "../../expr/build.js";
import type { Claim, Relation } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { nodes } from "../../expr/traverse.js";
import { findPoint, type Screening, screen } from "../../numeric/index.js";
import { withAllowance } from "../../numeric/search/allowance.js";
import type { ClaimTask, Task } from "../../parse/step.js";
import { involvesTypes, scalarPart } from "../../parse/typed.js";
import { decideTask } from "../../repair/decide.js";
import { expanded } from "../infer/selection.js";
import type { InferredTask, Variant } from "../task.js";
import { underInformalReading } from "./conventions.js";
import { hiddenDependence } from "./dependence.js";
import { miscopiedValue } from "./digits.js";
import { featuresOf } from "./features.js";
import { lostSubscript } from "./labels.js";
import { type Suspicion, suspicionOf } from "./suspicion.js";

function screened(task: ClaimTask, options: CheckOptions): Screening {
  const imaginary = imaginaryReading(task);
  const own = screenedAsRead(task, options);
  return own !== "agrees" && imaginary && screenedAsRead({ ...task, context: imaginary.context }, options) === "agrees"
    ? "agrees"
    : own;
}

function screenedAsRead({ lhs, relation, rhs, context }: ClaimTask, options: CheckOptions): Screening {
  const claims = lhs.readings.flatMap((left) =>
    rhs.readings.map((right): Claim => ({ lhs: left.expr, relation, rhs: right.expr })),
  );
  let overall: Screening = "differs";
  for (const claim of claims) {
    const isTyped = involvesTypes([claim.lhs, claim.rhs], context);
    const results = attempt(() =>
      isTyped
        ? [screenTyped(claim, context, options.seed)]
        : problemsOf(claim, context).map((problem) => screen(problem, options)),
    ) ?? ["undecided"];
    if (results.every((result) => result === "agrees")) return "agrees";
    if (!results.includes("differs")) overall = "undecided";
  }
  return overall;
}

/** Inferred conditions may contradict each other, and from a contradiction the kernel could prove anything. */
function checked(task: ClaimTask, options: CheckOptions): Outcome {
  const outcome = checkTask(task, options);
  const facts = scalarPart(task.context).assumptions.map((fact) => expanded(fact, task.context));
  const isVacuous = outcome.verdict === "proved" && facts.length > 0 && !findPoint(facts, [], options.seed);
  return isVacuous
    ? { verdict: "unchecked", reason: "no values were found that meet all the conditions in the text" }
    : outcome;
}

function heldUnder({ context, lhs, note }: Variant, task: ClaimTask, options: CheckOptions): Outcome | undefined {
  const other = { ...task, context, lhs: lhs ?? task.lhs };
  const outcome = screened(other, options) === "agrees" ? checked(other, options) : undefined;
  if (!outcome || !passes(outcome)) return undefined;
  const { reading, ...rest } = outcome;
  return { ...(lhs ? rest : outcome), ...(note && { reason: `it holds ${note}` }) };
}

/** Where the wrong line is the one before, this step is right whatever the evidence against it. */
function pastEarlierLine(task: ClaimTask, options: CheckOptions): Outcome | undefined {
  const held = task.earlier && heldUnder({ context: task.context, lhs: task.earlier }, task, options);
  return held && { ...held, againstEarlier: true };
}

/** Bits in brackets, or with a leading zero, which a decimal numeral would not have. */
const BIT_PATTERN = /^(?:\[[01]{4,}\]|0[01]{3,})$/;

const QUICK = { nodes: 150, binders: 2 };

const OPPOSITES: Partial<Record<Relation, Relation>> = { "<": ">=", "<=": ">=", ">": "<=", ">=": "<=" };

/** No unstated bound can rescue an inequality that points the wrong way, or a conclusion that never follows. */
function holdsNowhere(task: ClaimTask, options: CheckOptions): boolean {
  const relation = OPPOSITES[task.relation];
  if (relation) return screened({ ...task, relation }, options) === "agrees";
  const rhs = { ...task.rhs, readings: task.rhs.readings.map(({ expr }) => ({ expr: not(expr) })) };
  return screened({ ...task, relation: "=>", rhs }, options) === "agrees";
}

const dismissed = (suspicion: Suspicion): Outcome => ({
  verdict: suspicion.verdict,
  reason: suspicion.reason,
});

/** Numbers have decided such a step already. A proof is sought only where that is quick. */
function provedIfQuick(task: InferredTask, options: CheckOptions): Outcome {
  const parts = [task.lhs, task.rhs].flatMap(({ readings }) => nodes(expanded(readings[0]!.expr, task.context)));
  const binders = parts.filter((node) => "variable" in node && node.kind !== "derivative").length;
  const isQuick = parts.length <= QUICK.nodes && binders <= QUICK.binders;
  return (isQuick && heldUnder({ context: task.general ?? task.context }, task, options)) || { verdict: "unchecked" };
}

function judge(task: InferredTask, options: CheckOptions): Outcome {
  if (task.evidence.isConfirmed) return provedIfQuick(task, options);
  const general = task.general && heldUnder({ context: task.general }, task, options);
  if (general) return general;
  const first = screened(task, options);
  const features = featuresOf(task);
  const suspicion = suspicionOf(task, features);
  const isStatement = suspicion.needs !== "nothing" && suspicion.verdict === "given" && !features.evaluates;
  const direct = first === "differs" || (first === "undecided" && isStatement) ? undefined : checked(task, options);
  if (direct && passes(direct)) return direct;
  for (const variant of task.variants) {
    const held = heldUnder(variant, task, options);
    if (held) return held;
  }
  const miscopied = suspicion.needs === "nothing" ? miscopiedValue(task, options) : undefined;
  if (miscopied) return miscopied;
  if (direct && !fails(direct)) return direct;
  const mislabelled = lostSubscript(task, features, options);
  if (mislabelled) return mislabelled;
  if (suspicion.needs !== "nothing" && first === "undecided" && isStatement) return dismissed(suspicion);
  const isHopeless = suspicion.needs === "more" || (suspicion.needs === "opposite" && !holdsNowhere(task, options));
  if (suspicion.needs !== "nothing" && isHopeless) return pastEarlierLine(task, options) ?? dismissed(suspicion);

  const outcome = decideTask(task, options);
  // A numeral beside a matrix is a label, or stands for a zero or a unit matrix.
  if (outcome.rule === "size-mismatch" && [task.lhs, task.rhs].some(({ latex }) => /^\s*\d+\s*$/.test(latex)))
    return { verdict: "unchecked", reason: "a numeral stands for a matrix here" };
  if (!fails(outcome))
    return outcome.verdict === "unchecked" && suspicion.needs === "fix" ? dismissed(suspicion) : outcome;
  if ([task.lhs, task.rhs].some(({ latex }) => BIT_PATTERN.test(latex.replace(/\\[lc]?dots|\\[,; ]|[\s~]/g, ""))))
    return { verdict: "unchecked", reason: "a row of bits stands for a number in a code that is not known" };
  const dependence = hiddenDependence(task, features);
  if (dependence) return { verdict: "unchecked", reason: dependence };
  const milder = underInformalReading(task, outcome, options);
  if (milder) return milder;
  if (outcome.verdict === "conditional")
    return suspicion.needs === "nothing" || suspicion.verdict === "unchecked" ? outcome : dismissed(suspicion);
  return suspicion.needs !== "fix" || outcome.fixes?.length ? outcome : dismissed(suspicion);
}

const TOO_MUCH_WORK = "testing all its readings takes more work than the limit allows";

/** The verdict on a task from `readNotes`. A fault in the checker costs this step, not the run. */
export function decideInferred(task: Task | InferredTask, options: CheckOptions): Outcome {
  if (!("evidence" in task)) return decideTask(task, options);
  try {
    return withAllowance((allowance) => {
      const outcome = judge(task, options);
      // A reading that was given up might have been the one under which the step holds.
      return allowance.wasReached && outcome.verdict === "refuted"
        ? { verdict: "unchecked", reason: TOO_MUCH_WORK }
        : outcome;
    });
  } catch (error) {
    return {
      verdict: "unchecked",
      reason: `stepcheck failed on this step: ${error instanceof Error ? error.message : error}`,
    };
  }
}
