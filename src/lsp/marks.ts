// What is known of each place in an open file. It moves with the text until a new check replaces it.
import { type Change, meet, type Range } from "../live/change.js";
import { type Snapshot, shifted } from "../live/index.js";
import { type Diagnostic, noticeDiagnostic, stepDiagnostic } from "../report/diagnostic.js";
import { ignoreEdit } from "../report/ignore.js";
import type { Replacement } from "../report/patch.js";
import type { Review } from "../report/review.js";
import { noticeHover, stepHover } from "./hover.js";

/** For the author to replace. */
const IGNORE_REASON = "meant as written";

export interface Edit extends Range {
  readonly text: string;
}

export interface Action {
  readonly title: string;
  readonly edits: readonly Edit[];
  readonly isPreferred?: boolean;
}

/** Its range is what a diagnostic underlines. */
export interface Mark extends Range {
  /** Where a hover shows it: a step's left side too. */
  readonly reach: Range;
  /** Markdown. */
  readonly hover: () => string;
  /** None for a step that is not reported. */
  readonly diagnostic?: Diagnostic;
  readonly actions: readonly Action[];
}

const editOf = ({ span: { start, end }, text }: Replacement): Edit => ({ start, end, text });

function actionsFor({ fixes, rule, span }: Diagnostic, { derivation }: Review): Action[] {
  const corrections = fixes
    .filter(({ replacements }) => replacements.every((one) => one.span.path === span.path))
    .map(({ description, replacements }) => ({
      title: description[0]!.toUpperCase() + description.slice(1).replace(/ {2,}/g, " "),
      edits: replacements.map(editOf),
      isPreferred: fixes.length === 1 && description.startsWith("fix"),
    }));
  if (rule === "unused-ignore" || rule === "bad-directive") return corrections;
  const edits = [editOf(ignoreEdit({ rule, span }, derivation.document, IGNORE_REASON))];
  return [...corrections, { title: `Ignore this finding (${rule})`, edits }];
}

function marksOf(review: Review): Mark[] {
  const mark = (diagnostic: Diagnostic, from: number, hover: () => string): Mark => {
    const { start, end } = diagnostic.span;
    const reported = diagnostic.severity !== "note" && { diagnostic, actions: actionsFor(diagnostic, review) };
    return { start, end, reach: { start: Math.min(from, start), end }, hover, actions: [], ...reported };
  };
  return [
    ...review.findings.map((finding) => {
      const { lhs, span, display } = finding.step;
      const formula = display === undefined ? undefined : review.derivation.displays[display]?.span;
      const diagnostic = stepDiagnostic(finding, review);
      // A left side may be the end of an earlier display.
      const from = formula && lhs.path === span.path && lhs.start >= formula.start ? lhs.start : span.start;
      return mark(diagnostic, from, () => stepHover(finding, diagnostic));
    }),
    ...review.notices.map((notice) => {
      const diagnostic = noticeDiagnostic(notice, review);
      return mark(diagnostic, notice.span.start, () => noticeHover(diagnostic));
    }),
  ];
}

/** The snapshot's marks, and the old ones where it has nothing to say yet. */
export function updated(marks: readonly Mark[], { review, pending, only }: Snapshot): Mark[] {
  const waiting = new Set(pending.map(({ span }) => span.start));
  const kept = marks.filter((mark) => (only && !meet(mark.reach, only)) || (!only && waiting.has(mark.start)));
  return [...kept, ...marksOf(review)].sort((a, b) => a.start - b.start);
}

/** A mark that the change reaches is dropped, and so is an action. */
export function moved(marks: readonly Mark[], change: Change): Mark[] {
  return marks.flatMap((mark) => {
    const [reach, self] = [shifted(mark.reach, change), shifted(mark, change)];
    if (!reach || !self) return [];
    const actions = mark.actions.flatMap((action) => {
      const edits = action.edits.map((edit) => shifted(edit, change));
      return edits.every((edit) => edit !== undefined) ? [{ ...action, edits }] : [];
    });
    return [{ ...self, reach, actions }];
  });
}
