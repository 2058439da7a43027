// A long run prints each finding as soon as everything before it is decided. The report as a whole stays the same.
import { diagnosticsOf, type ReportOptions } from "../report/diagnostic.js";
import type { Review } from "../report/review.js";
import { painter, renderDiagnostic } from "../report/snippet.js";
import { emit } from "./output.js";

export class EarlyFindings {
  private readonly printed = new Set<string>();

  constructor(private readonly options: ReportOptions) {}

  print(review: Review): void {
    const paint = painter(this.options.color);
    for (const diagnostic of diagnosticsOf(review, this.options)) {
      const block = `${renderDiagnostic(diagnostic, review.derivation.document, paint)}\n\n`;
      if (!this.printed.has(block)) emit(block);
      this.printed.add(block);
    }
  }

  /** What is left to print of the text report. */
  rest(report: string): string {
    let rest = report;
    for (const block of this.printed)
      rest = rest.startsWith(block) ? rest.slice(block.length) : rest.replace(block, "");
    return rest;
  }
}
