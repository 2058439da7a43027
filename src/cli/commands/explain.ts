import type { Span } from "../../document/document.js";
import { spanOf } from "../../document/position.js";
import type { Derivation, Step } from "../../parse/step.js";
import { explanation } from "../../report/explain.js";
import { allNotices } from "../../report/levels.js";
import { ruleAsText } from "../../rules/describe.js";
import { RULES } from "../../rules/index.js";
import { splitLocation } from "../arguments.js";
import { EXIT, UserError } from "../errors.js";
import { readOne } from "../inputs.js";
import { announce, chooseMode, type EitherModeOptions, reconsider } from "../mode.js";
import { emit, wantsColor } from "../output.js";
import { decide, readAs } from "../pipeline.js";

const MAX_LINES_SUGGESTED = 4;

function stepsOn(covers: (span: Span) => boolean, { steps, displays, document }: Derivation): Step[] {
  const reported = steps.filter(({ work }) => work.kind !== "obligation");
  const widening = [
    (step: Step) => covers(step.span),
    (step: Step) => covers(spanOf(document.sources, step.lhs)),
    (step: Step) => step.display !== undefined && covers(displays[step.display]!.span),
  ];
  return widening.map((isOnLine) => reported.filter(isOnLine)).find((found) => found.length > 0) ?? [];
}

function nothingAt(line: number, { steps, document }: Derivation): UserError {
  const lines = steps.filter(({ span, work }) => span.path === document.path && work.kind !== "obligation");
  const nearest = [...new Set(lines.map(({ span }) => span.line))]
    .sort((a, b) => Math.abs(a - line) - Math.abs(b - line))
    .slice(0, MAX_LINES_SUGGESTED)
    .sort((a, b) => a - b);
  const hint = nearest.length > 0 ? `the nearest are on line ${nearest.join(", ")}` : "the file has none";
  return new UserError(`${document.path}:${line}: no step is on this line; ${hint}`);
}

function explainRule(name: string): number {
  const rule = RULES.get(name);
  if (!rule) {
    const rules = [...RULES.keys()].join(", ");
    throw new UserError(`${name}: expected FILE:LINE, such as notes.md:23, or the name of a rule: ${rules}`);
  }
  emit(`${name}: ${ruleAsText(rule)}\n`);
  return EXIT.ok;
}

export async function explain(location: string, options: EitherModeOptions): Promise<number> {
  const { path, line } = splitLocation(location);
  if (line === undefined) return explainRule(location);
  const document = readOne(path, options);
  const guess = chooseMode(document, options);
  const reading = await readAs(document, guess.mode, options);
  const covers = (span: Span): boolean => span.path === document.path && span.line <= line && line <= span.endLine;
  const steps = stepsOn(covers, reading.derivation);
  const wanted = (step: Step): boolean => step.work.kind === "obligation" || steps.includes(step);
  const [review, choice] = await reconsider((await decide([reading], options, wanted))[0]!, guess, options);
  announce([[document.path, choice]]);
  const shown = stepsOn(covers, review.derivation);
  const findings = review.findings.filter(({ step }) => shown.includes(step));
  const notices = allNotices(review).filter(({ span }) => covers(span));
  if (findings.length + notices.length === 0) throw nothingAt(line, review.derivation);
  emit(explanation({ ...review, findings, notices }, wantsColor()));
  return EXIT.ok;
}
