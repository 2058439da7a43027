import { fails, passes } from "../check/outcome.js";
import { diagnosticsOf, type ReportOptions } from "./diagnostic.js";
import { oneLine } from "./escape.js";
import { overlaps, type Review, succeeds } from "./review.js";
import { type Paint, painter, renderDiagnostic } from "./snippet.js";
import { describeCounterexample, plural, tally } from "./wording.js";

export function textReport(reviews: readonly Review[], options: ReportOptions): string {
  const paint = painter(options.color);
  const diagnostics = reviews.flatMap((review) =>
    diagnosticsOf(review, options).map((diagnostic) => renderDiagnostic(diagnostic, review.derivation.document, paint)),
  );
  const ok = options.complete !== false && reviews.every((review) => succeeds(review, options.strict));
  const verdict = ok ? paint("success", "ok") : paint("error", "failed");
  const ending = [...caveats(reviews), ...fileTallies(reviews), `${verdict}: ${summary(reviews)}`];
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

function errataList(reviews: readonly Review[], paint: Paint): string[] {
  const errata = reviews.flatMap(errataOf).map(({ text }) => text);
  if (errata.length === 0) return [];
  return [[paint("strong", `${plural(errata.length, "erratum", "errata")} recorded:`), ...errata].join("\n")];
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

const MAX_FILES_LISTED = 20;

function fileTallies(reviews: readonly Review[]): string[] {
  if (reviews.length < 2 || reviews.length > MAX_FILES_LISTED || isAudit(reviews)) return [];
  return reviews.map(({ derivation, findings }) =>
    oneLine(`${derivation.document.path}: ${tally(findings.filter(({ suppressed }) => !suppressed))}`),
  );
}

export function summary(reviews: readonly Review[]): string {
  const findings = reviews.flatMap((review) => review.findings);
  const hidden = [...findings, ...reviews.flatMap((review) => review.hidden)].flatMap(
    ({ suppressed }) => suppressed?.by ?? [],
  );
  const [ignored, known] = [
    hidden.filter((by) => by === "ignore").length,
    hidden.filter((by) => by === "baseline").length,
  ];
  const notices = reviews.flatMap((review) => review.notices).filter(({ erratum }) => !erratum);
  const files = plural(reviews.length, "file");
  const shown = findings.filter(({ suppressed }) => !suppressed);
  const counts = [
    (shown.length > 0 || findings.length === 0) && tally(shown),
    notices.length > 0 && plural(notices.length, "notice"),
    ignored > 0 && `${ignored} ignored`,
    known > 0 && `${known} in the baseline`,
  ]
    .filter(Boolean)
    .join(", ");
  if (!isAudit(reviews)) return `${counts} in ${files}`;
  const claims = findings.filter(({ outcome }) => outcome.verdict !== "given");
  const decided = claims.filter(({ outcome }) => passes(outcome) || fails(outcome));
  const more = decided.length < claims.length ? "; --verbose says why the rest are unchecked" : "";
  return `checked ${decided.length} of ${plural(claims.length, "claim")} in ${files} (${counts})${more}`;
}
