// A few lines a file, after its findings.
import { diagnosticsOf, type ReportOptions } from "./diagnostic.js";
import { oneLine } from "./escape.js";
import { type Review, succeeds } from "./review.js";
import { painter, renderDiagnostic } from "./snippet.js";
import { countsOf, errataCounts } from "./text.js";
import { censusLines, unreadableLines } from "./unread.js";
import { plural } from "./wording.js";

function counts(reviews: readonly Review[]): string[] {
  const steps = reviews.reduce((sum, { findings }) => sum + findings.length, 0);
  const errata = errataCounts(reviews);
  return [
    `  ${plural(steps, "step")}: ${countsOf(reviews)}`,
    ...(errata.total > 0 ? [`  ${plural(errata.total, "erratum", "errata")}: ${errata.kinds}`] : []),
  ];
}

export function summaryReport(reviews: readonly Review[], options: ReportOptions): string {
  const paint = painter(options.color);
  const files = reviews.flatMap((review) => {
    const { document } = review.derivation;
    const diagnostics = diagnosticsOf(review, options).map((one) => `${renderDiagnostic(one, document, paint)}\n`);
    return [...diagnostics, paint("strong", oneLine(document.path)), ...counts([review])];
  });
  const ok = options.complete !== false && reviews.every((review) => succeeds(review, options.strict));
  const verdict = `${ok ? paint("success", "ok") : paint("error", "failed")}: ${plural(reviews.length, "file")}`;
  return `${[...files, "", ...censusLines(reviews), ...unreadableLines(options.unreadable), verdict, ...(reviews.length > 1 ? counts(reviews) : [])].join("\n")}\n`;
}
