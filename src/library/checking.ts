import { UnreadableFile } from "../document/document.js";
import { type FileReport, type Judgement, jsonReport, judgement } from "../report/json.js";
import { type Mode, type Review, succeeds } from "../report/review.js";
import type { Limits } from "./budget.js";
import { reviewWithin, type TextOptions } from "./run.js";

export interface TextReport extends FileReport {
  /** Whether the command of the same name would exit 0. */
  readonly ok: boolean;
  /** Which limit of the budget cut the check short, if one did. It is then not `ok`. */
  readonly overrun?: string;
}

export interface AuditOptions extends TextOptions {
  readonly strict?: boolean;
}

export interface StepOptions extends Limits {
  /** Directives, one to a string: `["assume x > 0", "let y = x^2"]`. */
  readonly given?: readonly string[];
  readonly seed?: number;
}

function reportOf(text: string, mode: Mode, options: TextOptions, strict?: boolean): TextReport {
  const { review, overrun } = reviewWithin(text, mode, options);
  return { ok: !overrun && succeeds(review, strict), ...(overrun && { overrun }), ...jsonReport([review]).files[0]! };
}

/** Checks the text of a derivation file. Throws `UnreadableFile` if it cannot be read at all. */
export function check(text: string, options: TextOptions = {}): TextReport {
  return reportOf(text, "check", options);
}

/** Checks notes that were not written for stepcheck, inferring the context from the text. */
export function audit(text: string, options: AuditOptions = {}): TextReport {
  return reportOf(text, "audit", options, options.strict);
}

const STEP_PATH = "step.md";

/** Checks one relation, such as `\sqrt{x^2} = x`. What cannot be read is `unchecked`, with the reason. */
export function checkStep(latex: string, { given = [], ...options }: StepOptions = {}): Judgement {
  const lines = given.map((directive) => directive.replace(/\s+/g, " "));
  const text = `\`\`\`stepcheck\n${lines.join("\n")}\n\`\`\`\n\n$$\n${latex.trim()}\n$$\n`;
  try {
    return soleVerdict(reviewWithin(text, "check", { ...options, path: STEP_PATH }).review);
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    return { verdict: "unchecked", reason: error.message.replace(`${STEP_PATH}: `, "") };
  }
}

function soleVerdict({ findings, notices }: Review): Judgement {
  const steps = findings.filter(({ step }) => step.display !== undefined);
  const fault =
    notices[0]?.message ?? (steps.length === 1 ? undefined : `expected one relation, and found ${steps.length}`);
  return fault ? { verdict: "unchecked", reason: fault } : judgement(steps[0]!.outcome);
}
