// A raw note as `fix --write` would leave it. Its sheet shows that, and marks what changed.
import { fails } from "../../check/outcome.js";
import type { Excerpt, Span } from "../../document/document.js";
import { fileOffset } from "../../document/position.js";
import { touches } from "../finding.js";
import { likeliestFixes, planPatch, type Replacement } from "../patch.js";
import type { Finding, Review } from "../review.js";

export interface Corrections {
  /** With the verdict of its fix on each step that was mended, and without the notices that were. */
  readonly review: Review;
  readonly fixed: ReadonlySet<Span>;
  readonly textOf: (excerpt: Excerpt) => string;
}

export const uncorrected = (review: Review): Corrections => ({ review, fixed: new Set(), textOf: ({ text }) => text });

export const indexAt = ({ offsets, start }: Excerpt, offset: number): number =>
  offsets?.indexOf(offset) ?? offset - start;

/** The text of an excerpt after those replacements that fall in it. */
export function edited(excerpt: Excerpt, replacements: readonly Replacement[], isEscaped: boolean): string {
  const end = fileOffset(excerpt, excerpt.text.length);
  return replacements
    .filter(({ span }) => span.path === excerpt.path && excerpt.start <= span.start && span.end <= end)
    .sort((a, b) => b.span.start - a.span.start)
    .reduce(
      (text, { span, text: put }) =>
        text.slice(0, indexAt(excerpt, span.start)) +
        (isEscaped ? JSON.parse(`"${put}"`) : put) +
        text.slice(indexAt(excerpt, span.end)),
      excerpt.text,
    );
}

export function correctionsOf(review: Review): Corrections {
  const patch = planPatch(review);
  const fixed = new Set(patch.fixed);
  const mended = review.notices.filter(({ span }) => fixed.has(span));
  const corrected = (finding: Finding): Finding => {
    const { step, outcome, suppressed } = finding;
    if (suppressed?.by === "ignore")
      return { ...finding, outcome: { verdict: "unchecked", reason: `its finding is ignored (${suppressed.reason})` } };
    const verdict =
      fails(outcome) && fixed.has(step.span)
        ? likeliestFixes(finding)[0]?.verdict
        : fails(outcome)
          ? undefined
          : mended.find(({ span }) => touches(span, step.span))?.fixes?.[0]?.verdict;
    return verdict ? { ...finding, outcome: { verdict } } : finding;
  };
  return {
    review: {
      ...review,
      findings: review.findings.map(corrected),
      notices: review.notices.filter(({ span }) => !fixed.has(span)),
    },
    fixed,
    textOf: (excerpt) => edited(excerpt, patch.replacements, review.derivation.document.format === "notebook"),
  };
}
