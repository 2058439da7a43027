// Every step of a derivation with its verdict, folded away under the formulas.
import { fails, passes } from "../../check/outcome.js";
import { EMPTY_CONTEXT } from "../../context/context.js";
import { describeStage, stagesOf } from "../../derive/stages.js";
import { escapeMarkup } from "../escape.js";
import { likeliestFixes } from "../patch.js";
import { type Finding, type Review, taskOf } from "../review.js";
import { evidence, RELATION_LATEX, tally } from "../wording.js";
import { formulaOf } from "./formula.js";
import { badge, HTML } from "./html-markup.js";
import { type Badge, written } from "./layout.js";
import type { Chapter } from "./model.js";
import type { Plot } from "./plot.js";
import { delimited, proseOf } from "./prose.js";
import { plotFigure } from "./svg.js";

export type Plots = ReadonlyMap<Finding, Plot>;

function badgeOf({ outcome, erratum, step }: Finding): Badge {
  const label = `${step.work.kind === "skipped" ? "skipped" : outcome.verdict}${erratum ? " erratum" : ""}`;
  return { label, tone: passes(outcome) ? "verified" : fails(outcome) ? "failed" : "neutral" };
}

/** A longer formula is no help on a page. */
const MAX_LATEX = 900;

function stageList({ step, outcome }: Finding): string {
  const task = taskOf(step);
  const stages = task && "lhs" in task && !outcome.restates ? stagesOf(task, outcome) : [];
  const items = stages.map((stage) => {
    const formula =
      stage.latex.length > MAX_LATEX
        ? HTML.aside("too long to show here; <code>stepcheck explain</code> prints it")
        : HTML.display(formulaOf(stage.latex, EMPTY_CONTEXT));
    return `<li>${HTML.aside(escapeMarkup(describeStage(stage)))}${formula}</li>`;
  });
  return items.length > 0
    ? `<details class="stages"><summary>after each transform</summary><ol>${items.join("")}</ol></details>`
    : "";
}

function stepRow(finding: Finding, previous: Finding | undefined, review: Review, plot: Plot | undefined): string {
  const { step, outcome } = finding;
  const display = step.display === undefined ? undefined : review.derivation.displays[step.display];
  const prose = (text: string): string => written(proseOf(text, display?.context), HTML);
  const lhs = previous?.step.rhs.start === step.lhs.start ? "" : step.lhs.text;
  const directive = review.derivation.document.sources.get(step.span.path)?.slice(step.span.start, step.span.end);
  const claim = display
    ? HTML.display(formulaOf(`${lhs}\n${RELATION_LATEX[step.relation]} ${step.rhs.text}`, display.context))
    : HTML.paragraph(prose(directive ?? ""));
  const fixes = likeliestFixes(finding)
    .slice(0, 1)
    .map(({ lhs, rhs }) => `it holds as ${delimited(`${lhs} ${RELATION_LATEX[step.relation]} ${rhs}`)}`);
  const notes = [...evidence(outcome, delimited), ...fixes].map((line) => HTML.aside(prose(line)));
  const margin = `<div class="margin">${badge(badgeOf(finding))}<span>line ${step.span.line}</span></div>`;
  return `<li>${margin}<div>${claim}${notes.join("")}${stageList(finding)}${plot ? plotFigure(plot) : ""}</div></li>`;
}

function chapterAudit({ title, review }: Chapter, plots: Plots): string {
  const { findings, notices } = review;
  const steps = findings.map((finding, i) => stepRow(finding, findings[i - 1], review, plots.get(finding)));
  const faults = notices.map(({ span, rule, message }) => {
    const mark = badge({ label: escapeMarkup(rule), tone: "failed" });
    return `<li><div class="margin">${mark}<span>line ${span.line}</span></div><p>${escapeMarkup(message)}</p></li>`;
  });
  const summary = `<summary>${written(title, HTML)} <span class="aside">${tally(findings)}</span></summary>`;
  return `<details>${summary}<ol class="steps">${[...faults, ...steps].join("\n")}</ol></details>`;
}

export function auditSection(chapters: readonly Chapter[], plots: Plots): string {
  const audits = chapters.map((chapter) => chapterAudit(chapter, plots));
  return `<section class="audit">${HTML.heading(2, "Full audit", "audit")}${audits.join("\n")}</section>`;
}
