// In: the task of one step, and a seed.
// Out: its verdict, with the proof, the test points or the counterexample.
// Certificates record that evidence, and `replay.ts` checks it again without search.
import type { Context } from "../context/context.js";
import type { Claim, Expr, Problem } from "../expr/expr.js";
import { Undecided } from "../expr/limits.js";
import type { ClaimTask, Side, Task } from "../parse/step.js";
import { involvesTypes } from "../parse/typed.js";
import { isCharacteristic } from "../stochastic/claims/characteristic.js";
import { hasLawlessMarks } from "../stochastic/claims/marks.js";
import {
  type Attempt,
  attemptProofs,
  finish,
  isProved,
  lower,
  measureAdvice,
  simulate,
  unchecked,
  usesDefinitions,
  withLawsChecked,
} from "./claim.js";
import { followHints } from "./hints.js";
import { imaginaryReading } from "./imaginary.js";
import { lowerClaim } from "./lower.js";
import { type CheckOptions, fails, type Outcome, passes } from "./outcome.js";
import { checkProperty } from "./property.js";
import { restatesDefinition } from "./restated.js";
import { checkTyped } from "./typed.js";

export { evaluateNamed } from "./value.js";

interface Reading {
  readonly claim: Claim;
  readonly chosen: Pick<Outcome, "reading">;
}

const MAX_READINGS = 16;

export const problemsOf = (claim: Claim, context: Context): readonly Problem[] =>
  lowerClaim(claim, context, { sifting: true }).problems;

/** The claim that an outcome is about. */
export function claimOf(
  { lhs, relation, rhs, earlier }: ClaimTask,
  outcome?: Pick<Outcome, "reading" | "againstEarlier">,
): Claim | undefined {
  const sides = [
    (outcome?.againstEarlier ? earlier : lhs)?.readings[outcome?.reading?.lhs ?? 0],
    rhs.readings[outcome?.reading?.rhs ?? 0],
  ];
  const [left, right] = sides.map((reading): Expr | undefined => reading?.expr);
  return left && right && { lhs: left, relation, rhs: right };
}

export function readingsOf({ lhs, relation, rhs }: ClaimTask): Reading[] {
  const isAmbiguous = lhs.readings.length * rhs.readings.length > 1;
  return lhs.readings.flatMap((left, i) =>
    rhs.readings.map((right, j) => {
      const note = [...new Set([left.note, right.note])].filter(Boolean).join("; ");
      const chosen = isAmbiguous || note ? { reading: { lhs: i, rhs: j, ...(note && { note }) } } : {};
      return { claim: { lhs: left.expr, relation, rhs: right.expr }, chosen };
    }),
  );
}

const scalarChecker =
  (options: CheckOptions) =>
  ({ lhs, relation, rhs }: Claim, context: Context): Outcome => {
    const sideOf = (expr: Expr): Side => ({ latex: "", readings: [{ expr }] });
    return checkClaim({ lhs: sideOf(lhs), relation, rhs: sideOf(rhs), context }, options);
  };

/** The notes of the parser's reading and of the typed one, together. */
function inReading(outcome: Outcome, { reading }: Reading["chosen"]): Outcome {
  const note = [reading?.note, outcome.reading?.note].filter(Boolean).join("; ");
  return reading ? { ...outcome, reading: { ...reading, ...(note && { note }) } } : outcome;
}

/** A step holds if one honest reading does, and fails only if all of them do. */
function checkClaim(task: ClaimTask, options: CheckOptions): Outcome {
  const { context } = task;
  const readings = readingsOf(task);
  if (readings.length > MAX_READINGS) return unchecked("the notation has too many readings; brackets would settle it");
  const pending: (() => Outcome)[] = [];
  for (const { claim, chosen } of readings) {
    const hasLaws =
      hasLawlessMarks(claim, context) ||
      (isCharacteristic(claim, context) && typeof lower(claim, context) !== "string");
    if (!hasLaws && involvesTypes([claim.lhs, claim.rhs], context)) {
      pending.push(() => inReading(checkTyped(claim, context, options, scalarChecker(options)), chosen));
      continue;
    }
    const lowered = lower(claim, context);
    if (typeof lowered === "string") {
      pending.push(() => ({ ...simulate(claim, context, options, lowered), ...chosen }));
      continue;
    }
    const { proofs, ...complaint } = followHints(claim, lowered, task, options.seed);
    const attempted: Attempt = {
      lowered,
      progress: proofs?.map((proof) => ({ proof })) ?? attemptProofs(lowered, task.lemmas ?? [], options),
      usesDefinitions: usesDefinitions(claim, context),
    };
    const decided = (): Outcome => {
      const outcome = finish(attempted, options);
      const final =
        outcome.verdict === "unchecked" && lowered.transforms.length > 0 && !isProved(attempted)
          ? simulate(claim, context, options, outcome.reason!)
          : withLawsChecked(outcome, claim, context, lowered, options);
      // A false step is the finding; that no transform produces it goes without saying.
      return { ...final, ...chosen, ...(fails(final) ? {} : complaint) };
    };
    if (isProved(attempted)) return decided();
    pending.push(decided);
  }
  const outcomes: Outcome[] = [];
  for (const decided of pending) {
    outcomes.push(decided());
    if (passes(outcomes.at(-1)!)) return outcomes.at(-1)!;
  }
  const outcome =
    outcomes.find((candidate) => !fails(candidate)) ??
    outcomes.find(({ counterexample }) => counterexample) ??
    outcomes[0] ??
    unchecked("a side has no reading");
  const doubt = task.lhs.doubt ?? task.rhs.doubt;
  if (doubt && fails(outcome)) return unchecked(doubt);
  const advice =
    fails(outcome) && !outcome.typed ? measureAdvice(readings[0]!.claim, context, outcome, options) : undefined;
  return advice ? { ...outcome, advice } : outcome;
}

/** An undeclared i or j is real in one reading, and the imaginary unit in another. */
function checkEitherUnit(task: ClaimTask, options: CheckOptions): Outcome {
  const imaginary = imaginaryReading(task);
  if (!imaginary) return checkClaim(task, options);
  const contexts = imaginary.likely ? [imaginary.context, task.context] : [task.context, imaginary.context];
  const first = checkClaim({ ...task, context: contexts[0]! }, options);
  if (passes(first)) return first;
  const second = checkClaim({ ...task, context: contexts[1]! }, options);
  return passes(second) || (fails(first) && !fails(second)) ? second : first;
}

function withRestating(task: ClaimTask, outcome: Outcome): Outcome {
  const claim = passes(outcome) ? claimOf(task, outcome) : undefined;
  return claim && restatesDefinition(claim, task.context) ? { ...outcome, restates: true } : outcome;
}

/** The verdict on one task, before any search for a fix or a missing condition. */
export function checkTask(task: Task, options: CheckOptions): Outcome {
  try {
    return "property" in task
      ? checkProperty(task.property, task.context, options)
      : withRestating(task, checkEitherUnit(task, options));
  } catch (error) {
    if (error instanceof Undecided) return unchecked(error.message);
    throw error;
  }
}
