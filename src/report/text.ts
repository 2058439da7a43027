import { fails, passes } from "../check/outcome.js";
import { diagnosticsOf, type ReportOptions } from "./diagnostic.js";
import { oneLine } from "./escape.js";
import type { Suppression } from "./finding.js";
import { ignoreComment } from "./ignore.js";
import { overlaps, type Review, succeeds } from "./review.js";
import { type Paint, painter, renderDiagnostic } from "./snippet.js";
import { censusLines, unreadableLines } from "./unread.js";
import { describeCounterexample, plural, tally } from "./wording.js";

export function textReport(reviews: readonly Review[], options: ReportOptions): string {
  const paint = painter(options.color);
  const diagnostics = reviews.flatMap((review) =>
    diagnosticsOf(review, options).map((diagnostic) => renderDiagnostic(diagnostic, review.derivation.document, paint)),
  );
  const ok = options.complete !== false && reviews.every((review) => succeeds(review, options.strict));
  const verdict = ok ? paint("success", "ok") : paint("error", "failed");
  const ending = [
    ...caveats(reviews),
    ...advice(reviews, options),
    ...fileTallies(reviews),
    ...censusLines(reviews),
    ...unreadableLines(options.unreadable),
    `${verdict}: ${summary(reviews)}`,
  ];
  return `${[...diagnostics, ...errataList(reviews, paint), ending.join("\n")].join("\n\n")}\n`;
}

function errataOf({ derivation, findings, notices }: Review): { line: number; text: string }[] {
  const recorded = derivation.displays.flatMap(({ erratum, span }, index) => {
    if (erratum === undefined) return [];
    const outcome = findings.find((finding) => finding.erratum && finding.step.display === index)?.outcome;
    const proof = outcome?.counterexample && describeCounterexample(outcome.counterexample);
    const why = outcome?.holdsIf
      ? `it holds if ${outcome.holdsIf}`
      : (proof ?? notices.find((notice) => overlaps(notice.span, span))?.message);
    return [{ span, note: erratum, why }];
  });
  const read = derivation.misprints.map(({ span, note }) => ({ span, note, why: "found by reading" }));
  return [...recorded, ...read]
    .map(({ span, note, why }) => ({
      line: span.line,
      text: `  ${oneLine(`${span.path}:${span.line}: ${note}`)}${why ? `\n      ${oneLine(why)}` : ""}`,
    }))
    .sort((a, b) => a.line - b.line);
}

/** An erratum may have several failing steps or none, so `kinds` ties the two counts together. */
export function errataCounts(reviews: readonly Review[]): { total: number; steps: number; kinds: string } {
  const recorded = reviews
    .flatMap(({ derivation }) => derivation.displays)
    .filter(({ erratum }) => erratum !== undefined).length;
  const read = reviews.flatMap(({ derivation }) => derivation.misprints).length;
  const steps = reviews.flatMap(({ findings }) => findings).filter(({ erratum }) => erratum).length;
  const kinds = [
    recorded > 0 && `${recorded} with ${steps === 1 ? "the failing step" : `the ${steps} failing steps`}`,
    read > 0 && `${read} found by reading`,
  ];
  return { total: recorded + read, steps, kinds: kinds.filter(Boolean).join(", ") };
}

function errataList(reviews: readonly Review[], paint: Paint): string[] {
  const errata = reviews.flatMap(errataOf).map(({ text }) => text);
  if (errata.length === 0) return [];
  const { total, steps, kinds } = errataCounts(reviews);
  const ending = total === steps ? [] : [`  in all: ${kinds}`];
  return [[paint("strong", `${plural(total, "erratum", "errata")} recorded:`), ...errata, ...ending].join("\n")];
}

/** A pass that is weaker than it looks is always said, once for all the lines of a file that share the caveat. */
function caveats(reviews: readonly Review[]): string[] {
  const lines = new Map<string, Set<number>>();
  const checked = reviews.filter(({ mode }) => mode === "check").flatMap(({ findings }) => findings);
  for (const { step, outcome } of checked.filter(({ outcome }) => passes(outcome))) {
    const { statistical, reading } = outcome;
    for (const caveat of [statistical && `statistical evidence: ${statistical}`, reading?.note]) {
      const note = `${step.span.path}: ${caveat}`;
      if (caveat) lines.set(note, (lines.get(note) ?? new Set<number>()).add(step.span.line));
    }
  }
  return [...lines].map(([note, at]) => oneLine(`note: ${note} (line ${[...at].join(", ")})`));
}

const isAudit = (reviews: readonly Review[]): boolean => reviews.some(({ mode }) => mode === "audit");

/** An audit guesses at the context, so its user must know what to do about a false alarm. */
function advice(reviews: readonly Review[], options: ReportOptions): string[] {
  for (const review of reviews.filter(({ mode }) => mode === "audit")) {
    const rule = diagnosticsOf(review, options).find(
      ({ severity, rule }) => severity === "error" && !/directive|ignore/.test(rule),
    )?.rule;
    const comment = rule && ignoreComment(review.derivation.document.format, rule, "REASON");
    if (comment) return [`help: if a finding is a false alarm, write ${comment} before its formula`];
  }
  return [];
}

const MAX_FILES_LISTED = 20;

function fileTallies(reviews: readonly Review[]): string[] {
  if (reviews.length < 2 || reviews.length > MAX_FILES_LISTED || isAudit(reviews)) return [];
  return reviews.map((review) => oneLine(`${review.derivation.document.path}: ${countsOf([review])}`));
}

/** "12 proved, 1 refuted, 2 notices, 1 ignored". A finding that is hidden counts under why it is. */
export function countsOf(reviews: readonly Review[]): string {
  const findings = reviews.flatMap((review) => review.findings);
  const notices = reviews.flatMap((review) => review.notices).filter(({ erratum }) => !erratum);
  const hidden = (by: Suppression["by"]): number =>
    [...findings, ...reviews.flatMap((review) => review.hidden)].filter(({ suppressed }) => suppressed?.by === by)
      .length;
  const shown = findings.filter(({ suppressed }) => !suppressed);
  const counts = [
    (shown.length > 0 || findings.length === 0) && tally(shown),
    notices.length > 0 && plural(notices.length, "notice"),
    hidden("ignore") > 0 && `${hidden("ignore")} ignored`,
    hidden("baseline") > 0 && `${hidden("baseline")} in the baseline`,
  ];
  return counts.filter(Boolean).join(", ");
}

export function summary(reviews: readonly Review[]): string {
  const findings = reviews.flatMap((review) => review.findings);
  const [counts, files] = [countsOf(reviews), plural(reviews.length, "file")];
  if (!isAudit(reviews)) return `${counts} in ${files}`;
  const claims = findings.filter(({ outcome }) => outcome.verdict !== "given");
  const decided = claims.filter(({ outcome }) => passes(outcome) || fails(outcome));
  const more = decided.length < claims.length ? "; --verbose says why the rest are unchecked" : "";
  return `checked ${decided.length} of ${plural(claims.length, "claim")} in ${files} (${counts})${more}`;
}
