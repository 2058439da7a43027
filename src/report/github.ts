// Workflow commands, which GitHub Actions shows as annotations on the lines of a pull request.
import { type Diagnostic, diagnosticsOf, type ReportOptions } from "./diagnostic.js";
import { oneLine } from "./escape.js";
import type { Review } from "./review.js";
import { summary } from "./text.js";
import { censusLines } from "./unread.js";
import { describeRelated } from "./wording.js";

const escapeData = (text: string): string => oneLine(text).replaceAll("%", "%25");
const escapeProperty = (text: string): string => escapeData(text).replaceAll(":", "%3A").replaceAll(",", "%2C");

function annotation({ severity, rule, title, span, details, related }: Diagnostic): string {
  // GitHub takes columns only within one line.
  const columns = span.line === span.endLine ? { col: span.column, endColumn: span.endColumn } : {};
  const properties = {
    file: span.path,
    line: span.line,
    endLine: span.endLine,
    ...columns,
    title: `stepcheck ${rule}`,
  };
  const written = Object.entries(properties).map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
  const command = severity === "note" ? "notice" : severity;
  const lines = [title, ...related.map((one) => describeRelated(one, span)), ...details];
  return `::${command} ${written.join(",")}::${lines.map(escapeData).join("%0A")}`;
}

export function githubReport(reviews: readonly Review[], options: ReportOptions): string {
  const annotations = reviews.flatMap((review) => diagnosticsOf(review, options)).map(annotation);
  const unreadable = (options.unreadable ?? []).map(
    ({ path, line, message }) =>
      `::error file=${escapeProperty(path)}${line ? `,line=${line}` : ""},title=stepcheck unreadable::${escapeData(`${path} was not read: ${message}`)}`,
  );
  return `${[...annotations, ...unreadable, ...censusLines(reviews), summary(reviews)].join("\n")}\n`;
}
