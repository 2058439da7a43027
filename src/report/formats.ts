import type { ReportOptions } from "./diagnostic.js";
import { toJson } from "./escape.js";
import { githubReport } from "./github.js";
import { runReport } from "./json.js";
import { junitReport } from "./junit.js";
import type { Review } from "./review.js";
import { sarifReport } from "./sarif.js";
import { summaryReport } from "./summary.js";
import { textReport } from "./text.js";

export const FORMATS = {
  text: textReport,
  json: (reviews, { unreadable }) => toJson(runReport(reviews, unreadable)),
  github: githubReport,
  sarif: sarifReport,
  junit: junitReport,
  summary: summaryReport,
} satisfies Record<string, (reviews: readonly Review[], options: ReportOptions) => string>;

export type Format = keyof typeof FORMATS;
