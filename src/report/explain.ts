// One step in full: how it was read, what was assumed, and the evidence for its verdict.
import type { Outcome } from "../check/outcome.js";
import { describeStage, stagesOf } from "../derive/index.js";
import { toLatex } from "../expr/print.js";
import { deserialize } from "../expr/serialize.js";
import type { Proof } from "../kernel/proof.js";
import type { Sample } from "../numeric/result.js";
import type { Origin, Side, Step } from "../parse/step.js";
import { noticeDiagnostic, stepDiagnostic } from "./diagnostic.js";
import { oneLine, printable } from "./escape.js";
import { type Finding, type Review, taskOf } from "./review.js";
import { painter, renderDiagnostic } from "./snippet.js";
import { coordinates, plural, RELATION_LATEX, rounded } from "./wording.js";

const MAX_SAMPLES = 6;

const section = (title: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? [[`${title}:`, ...lines.map((line) => `  ${printable(line)}`)].join("\n")] : [];

function sideLines(name: string, { readings }: Side, chosen = 0): string[] {
  return readings.map(({ expr, note }, i) => {
    const role = i === chosen ? name : `${name}, another reading`;
    return `${role}: ${toLatex(expr)}${note ? `   (${oneLine(note)})` : ""}`;
  });
}

function reading({ step, outcome }: Finding): string[] {
  const task = taskOf(step);
  if (!task || "property" in task) return [];
  const lhs = outcome.againstEarlier && task.earlier ? task.earlier : task.lhs;
  return [
    ...sideLines("left", lhs, outcome.reading?.lhs),
    `relation: ${RELATION_LATEX[task.relation]}`,
    ...sideLines("right", task.rhs, outcome.reading?.rhs),
  ];
}

function originLine({ text, span, inferred }: Origin, step: Step): string {
  const where = span.path === step.span.path ? `line ${span.line}` : `${span.path}:${span.line}`;
  return `${oneLine(text)}   (${inferred ? "inferred from " : ""}${where})`;
}

function proofLines({ moves, cases }: Proof): string[] {
  const indented = (proof: Proof): string[] => proofLines(proof).map((line) => `  ${line}`);
  const used = moves.map(({ rule, at, lemma }) => {
    return `${rule}${lemma ? ` (${lemma.label})` : ""}, on the ${at[0] === 0 ? "left" : "right"}`;
  });
  if (!cases) return [...used, "the sides have the same normal form"];
  const condition = toLatex(deserialize(cases.on));
  return [...used, `if ${condition}:`, ...indented(cases.holds), "otherwise:", ...indented(cases.fails)];
}

function stageLines({ step, outcome }: Finding): string[] {
  const task = taskOf(step);
  const stages = task && "lhs" in task ? stagesOf(task, outcome) : [];
  return stages.flatMap((stage) => [`${describeStage(stage)}:`, `  ${stage.latex}`]);
}

function sampleLine({ at, lhs, rhs, error }: Sample): string {
  const where = coordinates(at, 6).join(", ");
  return `${where && `${where}: `}left ${rounded(lhs, 10)}, right ${rounded(rhs, 10)}, error bound ${rounded(error, 2)}`;
}

function spotLines({ spotChecked }: Outcome): string[] {
  if (!spotChecked) return [];
  const { points, simulated } = spotChecked;
  return [
    points > 0
      ? `evaluation agrees at ${plural(points, "point")}`
      : "no point could be evaluated within the work limit",
    ...(simulated ? ["a small simulation, with no built-in law, agrees"] : []),
  ];
}

function testLines({ samples = [] }: Outcome): string[] {
  const more = samples.length - MAX_SAMPLES;
  return [...samples.slice(0, MAX_SAMPLES).map(sampleLine), ...(more > 0 ? [`and ${plural(more, "more point")}`] : [])];
}

/** How a step was read, and the evidence: a paragraph of plain text for each. */
export function account(finding: Finding): string[] {
  const { step, outcome } = finding;
  const task = taskOf(step);
  const origins = step.origins.map((origin) => originLine(origin, step));
  const fixes = outcome.fixes?.map(({ lhs, rhs }) => oneLine(`${lhs} ${RELATION_LATEX[step.relation]} ${rhs}`)) ?? [];
  return [
    ...section("Read as", reading(finding)),
    ...section("In scope", origins.length > 0 ? origins : ["no directive: every symbol is an arbitrary real number"]),
    ...section(
      "Assumed",
      task?.context.assumptions.length ? [task.context.assumptions.map((e) => toLatex(e)).join(", ")] : [],
    ),
    ...section("After each transform", stageLines(finding)),
    ...section("Proof", outcome.proofs?.flatMap(proofLines) ?? []),
    ...section("Spot check", spotLines(outcome)),
    ...section("Tested at", testLines(outcome)),
    ...section("Verified fixes, the likeliest first", fixes),
  ];
}

/** Explains the findings and notices of `review`, which the caller has narrowed to those of interest. */
export function explanation(review: Review, color: boolean): string {
  const { document } = review.derivation;
  const paint = painter(color);
  const blocks = [
    ...review.notices.map((notice) => renderDiagnostic(noticeDiagnostic(notice, review), document, paint)),
    ...review.findings.flatMap((finding) => [
      renderDiagnostic(stepDiagnostic(finding, review), document, paint),
      ...account(finding),
    ]),
  ];
  return `${blocks.join("\n\n")}\n`;
}
