// In: the task of one step, and a seed.
// Out: its full verdict; for a failed step, also verified fixes and any condition that it lacks.
// Every candidate goes through the ordinary checker.
import { imaginaryReading } from "../check/imaginary.js";
import { checkTask } from "../check/index.js";
import { type CheckOptions, fails, type Outcome, passes } from "../check/outcome.js";
import { attempt } from "../expr/limits.js";
import type { ClaimTask, Task } from "../parse/step.js";
import { findCondition } from "./condition.js";
import { findFixes } from "./fixes.js";

export interface DecideOptions extends CheckOptions {
  /** Search for corrections too. On unless false. */
  readonly repair?: boolean;
}

/** One wrong line breaks the step into it and the step out of it. The second is judged with that line left out. */
function pastWrongLine(task: ClaimTask, options: CheckOptions): Outcome | undefined {
  const { earlier, relation, rhs, context, lemmas } = task;
  if (!earlier) return undefined;
  const outcome = checkTask({ lhs: earlier, relation, rhs, context, ...(lemmas && { lemmas }) }, options);
  const isLineWrong = passes(outcome) && fails(checkTask({ lhs: earlier, relation, rhs: task.lhs, context }, options));
  return isLineWrong ? { ...outcome, againstEarlier: true } : undefined;
}

function repaired(written: ClaimTask, outcome: Outcome, options: DecideOptions): Outcome {
  const imaginary = outcome.typed ? imaginaryReading(written) : undefined;
  const task = imaginary ? { ...written, context: imaginary.context } : written;
  const excused = pastWrongLine(task, options);
  if (excused) return excused;
  const holdsIf = outcome.typed ? undefined : attempt(() => findCondition(task, outcome, options));
  const fixes =
    options.repair === false
      ? []
      : (attempt(() => findFixes(task, { ...outcome, ...(holdsIf && { holdsIf }) }, options)) ?? []);
  return { ...outcome, ...(holdsIf && { verdict: "conditional", holdsIf }), ...(fixes.length > 0 && { fixes }) };
}

/** The full verdict on a task. A fault in the checker costs this step, not the run. */
export function decideTask(task: Task, options: DecideOptions): Outcome {
  try {
    const outcome = checkTask(task, options);
    return "property" in task || outcome.verdict !== "refuted" ? outcome : repaired(task, outcome, options);
  } catch (error) {
    return {
      verdict: "unchecked",
      reason: `stepcheck failed on this step: ${error instanceof Error ? error.message : error}`,
    };
  }
}
