// A record of the findings that a project has accepted for now. It holds their text and no line numbers, so lines may move.
import type { Document, Span } from "../document/document.js";
import { spanOf } from "../document/position.js";
import { type Finding, type Review, type ReviewedNotice, touches } from "./finding.js";
import { allNotices, noticeLevel, ruleOf, stepLevel, withNotices } from "./levels.js";
import { writtenAt } from "./patch.js";
import { RELATION_LATEX } from "./wording.js";

export interface BaselineEntry {
  readonly path: string;
  readonly rule: string;
  readonly text: string;
}

/** From a path in a report to the one in the baseline. */
export type BaselinePath = (path: string) => string;

/** The row of its formula in which a notice stands, since the span alone may be one symbol. */
function surroundings(span: Span, document: Document): string {
  const { blocks, sources } = document;
  const formula = blocks
    .flatMap((block) => (block.kind === "math" ? spanOf(sources, block.excerpt) : []))
    .find((one) => touches(one, span));
  if (!formula) return writtenAt(span, document);
  const before = writtenAt({ ...formula, end: span.start }, document)
    .split("\\\\")
    .at(-1);
  const [after] = writtenAt({ ...formula, start: span.end }, document).split("\\\\");
  return before + writtenAt(span, document) + after;
}

function reported(review: Review, pathOf: BaselinePath): Map<Finding | ReviewedNotice, BaselineEntry> {
  const { mode, findings, notices, derivation } = review;
  const entries = new Map<Finding | ReviewedNotice, BaselineEntry>();
  const entry = ({ path }: Span, rule: string, text: string): BaselineEntry => ({
    path: pathOf(path),
    rule,
    text: text.replace(/\s+/g, " ").trim(),
  });
  for (const finding of findings.filter((one) => stepLevel(one, mode) !== "off")) {
    const { span, lhs, relation, rhs } = finding.step;
    entries.set(finding, entry(span, ruleOf(finding)!, `${lhs.text} ${RELATION_LATEX[relation]} ${rhs.text}`));
  }
  for (const notice of notices.filter((one) => noticeLevel(one, mode) !== "off"))
    entries.set(notice, entry(notice.span, notice.rule, surroundings(notice.span, derivation.document)));
  return entries;
}

export const baselineOf = (reviews: readonly Review[], pathOf: BaselinePath): BaselineEntry[] =>
  reviews.flatMap((review) => [...reported(review, pathOf).values()]);

const keyOf = ({ path, rule, text }: BaselineEntry): string => JSON.stringify([path, rule, text.replace(/[\s&]/g, "")]);

/** Each entry hides one finding, so a second copy of a known slip is new. `gone` counts those of its files that hide none. */
export function withBaseline(
  review: Review,
  baseline: readonly BaselineEntry[],
  pathOf: BaselinePath,
): { review: Review; gone: number } {
  const paths = new Set([...review.derivation.document.sources.keys()].map(pathOf));
  const left = baseline.filter(({ path }) => paths.has(path)).map(keyOf);
  const known = new Set<Finding | ReviewedNotice>();
  for (const [finding, entry] of reported(review, pathOf)) {
    const at = left.indexOf(keyOf(entry));
    if (at < 0) continue;
    left.splice(at, 1);
    known.add(finding);
  }
  const marked = <T extends Finding | ReviewedNotice>(one: T): T =>
    known.has(one) ? { ...one, suppressed: { by: "baseline" } } : one;
  return {
    review: withNotices({ ...review, findings: review.findings.map(marked) }, allNotices(review).map(marked)),
    gone: left.length,
  };
}

/** Sorted, with an entry a line, so that its diffs are easy to read. */
export function writeBaseline(entries: readonly BaselineEntry[]): string {
  const lines = entries.map(({ path, rule, text }) => `\n    ${JSON.stringify({ path, rule, text })}`).sort();
  return `{\n  "version": 1,\n  "findings": [${lines.join(",")}\n  ]\n}\n`;
}

/** Throws an error that says why the text is no baseline. */
export function readBaseline(text: string): BaselineEntry[] {
  const { version, findings } = JSON.parse(text) ?? {};
  if (version !== 1 || !Array.isArray(findings))
    throw new Error("it is not a baseline of version 1; --write-baseline makes one");
  const bad = findings.findIndex((entry) => ["path", "rule", "text"].some((key) => typeof entry?.[key] !== "string"));
  if (bad >= 0) throw new Error(`finding ${bad + 1} needs a "path", a "rule" and a "text"`);
  return findings;
}
