// What the text, GitHub, SARIF and JUnit reports have to say, before any of them lays it out.
import type { Fix, Verdict } from "../check/outcome.js";
import type { Document, Related, Span } from "../document/document.js";
import { replacementsAt } from "../document/rewrite.js";
import type { Level } from "../rules/rule.js";
import { oneLine } from "./escape.js";
import type { Suppression } from "./finding.js";
import { failsRun, noticeLevel, stepLevel } from "./levels.js";
import { fixedSide, likeliestFixes, type Replacement, replacementsOf, writtenAt } from "./patch.js";
import type { Finding, Review, ReviewedNotice } from "./review.js";
import type { Unreadable } from "./unread.js";
import { evidence } from "./wording.js";

export interface Diagnostic {
  readonly severity: "error" | "warning" | "note";
  /** A verdict, or the rule of a notice. */
  readonly rule: string;
  readonly title: string;
  readonly span: Span;
  /** What to underline: the place to edit or where reading stopped, if known, or else the whole span. */
  readonly focus: Span;
  readonly details: readonly string[];
  readonly fixes: readonly { readonly description: string; readonly replacements: readonly Replacement[] }[];
  readonly related: readonly Related[];
}

export interface ReportOptions {
  readonly version: string;
  /** A warning is an error too. */
  readonly strict?: boolean;
  /** Report every step, not only the findings. */
  readonly verbose?: boolean;
  readonly color?: boolean;
  /** False if some input could not be read. */
  readonly complete?: boolean;
  readonly unreadable?: readonly Unreadable[];
}

export const VERDICT_TITLES: Readonly<Record<Verdict, string>> = {
  proved: "this step is proved",
  tested: "this step agrees at every point tested",
  conditional: "this step holds only under a condition that the text does not state",
  refuted: "this step does not hold",
  unchecked: "this step could not be checked",
  given: "this is a definition or an assumption",
};

const MAX_FIXES_SHOWN = 3;
const MAX_WHOLE_SIDE = 70;
const EDIT_CONTEXT = 20;

/** The corrected side; of a long one, only the stretch around the edits. */
function correctedText(fix: Fix, side: "lhs" | "rhs", original: string): string {
  const edits = fix.edits.filter((edit) => edit.side === side);
  const text = fix[side];
  if (text.length <= MAX_WHOLE_SIDE) return oneLine(text);
  const start = Math.min(...edits.map(({ from }) => from));
  const end = Math.max(...edits.map(({ to }) => to)) + text.length - original.length;
  const from = text.lastIndexOf(" ", start - EDIT_CONTEXT) + 1;
  const to = text.indexOf(" ", end + EDIT_CONTEXT);
  return oneLine(`${from > 0 ? "… " : ""}${to < 0 ? text.slice(from) : `${text.slice(from, to)} …`}`);
}

function describeFix(fix: Fix, { step }: Finding, document: Document): string {
  const sides = (["lhs", "rhs"] as const).filter((side) => fix.edits.some((edit) => edit.side === side));
  const texts = sides.map((side) =>
    step[side].syntax === "typst"
      ? oneLine(fixedSide(fix, side, step, document))
      : correctedText(fix, side, step[side].text),
  );
  return `fix${sides.includes("rhs") ? "" : " (left side)"}: ${texts.join("  and  ")}   (${fix.verdict})`;
}

const severityOf = (level: Level, strict: boolean): Diagnostic["severity"] =>
  failsRun(level, strict) ? "error" : level === "warning" ? "warning" : "note";

const whySuppressed = (suppressed: Suppression | undefined): string[] =>
  suppressed ? [suppressed.by === "ignore" ? `ignored: ${suppressed.reason}` : "it is in the baseline"] : [];

export function stepDiagnostic(finding: Finding, { mode, derivation }: Review, strict = false): Diagnostic {
  const { step, outcome, suppressed } = finding;
  const fixes = likeliestFixes(finding)
    .slice(0, MAX_FIXES_SHOWN)
    .map((fix) => ({
      description: describeFix(fix, finding, derivation.document),
      replacements: replacementsOf(fix, step, derivation.document),
    }));
  const stopped = step.work.kind === "unreadable" ? step.work.at : undefined;
  return {
    severity: severityOf(stepLevel(finding, mode), strict),
    rule: outcome.rule ?? outcome.verdict,
    title: titleOf(finding),
    span: step.span,
    focus: stopped ?? fixes[0]?.replacements[0]?.span ?? step.span,
    details: [...evidence(outcome), ...fixes.map(({ description }) => description), ...whySuppressed(suppressed)],
    fixes,
    related: step.related ?? [],
  };
}

function titleOf({ step, outcome, erratum }: Finding): string {
  if (step.work.kind === "skipped") return "this step is skipped";
  return `${VERDICT_TITLES[outcome.verdict]}${erratum ? ", and is recorded as an erratum" : ""}`;
}

/** As for a step, the corrected text if that is short; otherwise what changes. */
function describeEdit({ span, text }: Replacement, whole: Span, document: Document): string {
  const [old, put] = [writtenAt(span, document), text].map((latex) => oneLine(latex).trim()) as [string, string];
  const isInside = span.path === whole.path && whole.start <= span.start && span.end <= whole.end;
  if (isInside && whole.end - whole.start <= MAX_WHOLE_SIDE && old.length < whole.end - whole.start) {
    const [before, after] = [
      { ...whole, end: span.start },
      { ...whole, start: span.end },
    ].map((part) => writtenAt(part, document));
    return oneLine(before + text + after).trim();
  }
  if (old === "" || put === "") return old === "" ? `insert ${put}` : `remove ${old}`;
  return old.length > MAX_WHOLE_SIDE ? put : `${put}  in place of  ${old}`;
}

export function noticeDiagnostic(notice: ReviewedNotice, { mode, derivation }: Review, strict = false): Diagnostic {
  const { span, rule, message, related = [], suppressed } = notice;
  const { document } = derivation;
  const fixes = (notice.fixes ?? []).slice(0, MAX_FIXES_SHOWN).map((fix) => {
    const replacements = replacementsAt(fix, document) ?? [];
    const edit = describeEdit((document.format === "typst" && replacements[0]) || fix, span, document);
    return {
      description: fix.verdict ? `fix: ${edit}   (${fix.verdict})` : `suggestion: ${edit}`,
      replacements,
    };
  });
  const edited = fixes[0]?.replacements[0]?.span;
  return {
    severity: severityOf(noticeLevel(notice, mode), strict),
    rule,
    title: message,
    span,
    focus: edited?.path === span.path && span.start <= edited.start && edited.end <= span.end ? edited : span,
    details: [...fixes.map(({ description }) => description), ...whySuppressed(suppressed)],
    fixes,
    related,
  };
}

/** In the order of the text. Notes are left out unless the report is verbose. */
export function diagnosticsOf(review: Review, { strict, verbose }: ReportOptions): Diagnostic[] {
  const paths = [...review.derivation.document.sources.keys()];
  return [
    ...review.findings.map((finding) => stepDiagnostic(finding, review, strict)),
    ...[...review.notices, ...review.hidden.filter(({ suppressed }) => suppressed)].map((notice) =>
      noticeDiagnostic(notice, review, strict),
    ),
  ]
    .filter(({ severity }) => verbose || severity !== "note")
    .sort(({ span: a }, { span: b }) => paths.indexOf(a.path) - paths.indexOf(b.path) || a.start - b.start);
}
