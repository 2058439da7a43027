// JUnit XML: a suite for each file, a case for each claim and each notice.
import { type Diagnostic, diagnosticsOf, type ReportOptions } from "./diagnostic.js";
import { escapeMarkup } from "./escape.js";
import type { Review } from "./review.js";
import { describeRelated } from "./wording.js";

const attributes = (values: Record<string, string | number>): string =>
  Object.entries(values)
    .map(([name, value]) => ` ${name}="${escapeMarkup(String(value))}"`)
    .join("");

const isFailure = ({ severity }: Diagnostic): boolean => severity === "error";
const isSkipped = (one: Diagnostic): boolean => !isFailure(one) && one.rule === "unchecked";

const counts = (cases: readonly Diagnostic[], errors = 0): Record<string, number> => ({
  tests: cases.length + errors,
  failures: cases.filter(isFailure).length,
  errors,
  skipped: cases.filter(isSkipped).length,
});

function body(diagnostic: Diagnostic): string {
  const { rule, title, details, related, span } = diagnostic;
  const text = [title, ...related.map((one) => describeRelated(one, span)), ...details].map(escapeMarkup).join("\n");
  if (isFailure(diagnostic)) return `<failure${attributes({ type: rule, message: title })}>${text}</failure>`;
  if (isSkipped(diagnostic)) return `<skipped${attributes({ message: details[0] ?? title })}/>`;
  return `<system-out>${text}</system-out>`;
}

function testCase(diagnostic: Diagnostic): string {
  const { path, line, column } = diagnostic.span;
  const identity = attributes({ classname: path, name: `line ${line}, column ${column}`, file: path, line });
  return `    <testcase${identity}>${body(diagnostic)}</testcase>`;
}

export function junitReport(reviews: readonly Review[], options: ReportOptions): string {
  const suites = reviews.map((review) => ({
    name: review.derivation.document.path,
    cases: diagnosticsOf(review, { ...options, verbose: true }).filter(({ rule }) => rule !== "given"),
  }));
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({
      name: "stepcheck",
      ...counts(
        suites.flatMap(({ cases }) => cases),
        options.unreadable?.length,
      ),
    })}>`,
    ...suites.flatMap(({ name, cases }) => [
      `  <testsuite${attributes({ name, ...counts(cases) })}>`,
      ...cases.map(testCase),
      "  </testsuite>",
    ]),
    ...(options.unreadable ?? []).flatMap(({ path, message }) => [
      `  <testsuite${attributes({ name: path, ...counts([], 1) })}>`,
      `    <testcase${attributes({ classname: path, name: "reading", file: path })}><error${attributes({ type: "unreadable", message })}/></testcase>`,
      "  </testsuite>",
    ]),
    "</testsuites>\n",
  ].join("\n");
}
