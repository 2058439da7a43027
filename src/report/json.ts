import type { Outcome, Verdict } from "../check/outcome.js";
import type { Document, Related, Span } from "../document/document.js";
import { asWritten, replacementsAt } from "../document/rewrite.js";
import type { Counterexample } from "../numeric/result.js";
import { type Census, totalOf } from "../parse/census.js";
import type { Level } from "../rules/rule.js";
import type { Suppression } from "./finding.js";
import { noticeLevel } from "./levels.js";
import { fixedSide } from "./patch.js";
import type { Finding, Mode, Review, ReviewedNotice } from "./review.js";
import { reviewCensus, type Unreadable } from "./unread.js";
import { RELATION_LATEX } from "./wording.js";

export interface Position {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly cell?: number;
}

/** A verdict with the evidence that a reader needs. */
export interface Judgement {
  readonly verdict: Verdict;
  readonly reason?: string;
  readonly holdsIf?: string;
  readonly counterexample?: Counterexample;
  readonly fixes?: readonly { readonly lhs: string; readonly rhs: string; readonly verdict: Verdict }[];
  readonly advice?: string;
  /** Which reading was checked, where the notation has several. */
  readonly reading?: string;
  readonly transforms?: readonly string[];
  readonly theorems?: readonly string[];
  /** The evidence is a simulation, of this confidence and resolution. */
  readonly statistical?: string;
  /** The left side is a wrong line, so the verdict compares the side before it with the right side. */
  readonly againstEarlier?: boolean;
  /** The step only says again what a directive defined. */
  readonly restates?: boolean;
}

/** A place that has a `path` only if it is in another file than its finding. */
export type Place = Position & { readonly path?: string };

interface Circumstances {
  /** The lines that it rests on. */
  readonly related?: readonly (Place & { readonly label: string })[];
  /** On a step, if the config file sets one; on a notice, unless it is `error`. */
  readonly level?: Level;
  readonly suppressed?: Suppression;
}

export interface StepReport extends Position, Judgement, Circumstances {
  readonly lhs: string;
  readonly relation: string;
  readonly rhs: string;
  readonly erratum?: true;
  readonly skipped?: true;
}

export interface NoticeReport extends Position, Circumstances {
  readonly rule: string;
  readonly message: string;
  /** Alternatives, the likeliest first: LaTeX to put at each place. */
  readonly fixes?: readonly (Place & { readonly text: string; readonly verdict?: Verdict })[];
  readonly erratum?: true;
}

export interface FileReport {
  readonly path: string;
  readonly steps: readonly StepReport[];
  readonly notices: readonly NoticeReport[];
  /** The findings that an `ignore` or the baseline hides. They are in neither list above. */
  readonly suppressed?: readonly (StepReport | NoticeReport)[];
  readonly misprints?: readonly (Position & { readonly note: string })[];
}

export interface Report {
  readonly version: 1;
  readonly files: readonly FileReport[];
  /** Over all the files. */
  readonly formulas?: Census;
  /** The files and folders that could not be read. */
  readonly unreadable?: readonly Unreadable[];
}

type Sparse<T> = { [Key in keyof T]: T[Key] | undefined };

/** Fields that do not apply are left out. */
const compact = <T>(fields: Sparse<T>): T =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;

const unlessEmpty = <T>(items: readonly T[] | undefined): readonly T[] | undefined =>
  items?.length ? items : undefined;

const position = ({ line, column, endLine, endColumn, cell }: Span): Position =>
  compact<Position>({ line, column, endLine, endColumn, cell });

export function judgement(outcome: Outcome): Judgement {
  const { verdict, reason, holdsIf, counterexample, advice, statistical } = outcome;
  return compact<Judgement>({
    verdict,
    reason,
    holdsIf,
    counterexample,
    fixes: unlessEmpty(outcome.fixes?.map(({ lhs, rhs, verdict }) => ({ lhs: lhs.trim(), rhs: rhs.trim(), verdict }))),
    advice,
    reading: outcome.reading?.note,
    transforms: unlessEmpty(outcome.transforms),
    theorems: unlessEmpty(outcome.theorems),
    statistical,
    againstEarlier: outcome.againstEarlier || undefined,
    restates: outcome.restates,
  });
}

const placeOf = (span: Span, finding: Span): Place => ({
  ...(span.path !== finding.path && { path: span.path }),
  ...position(span),
});

const relatedTo = (finding: Span, related: readonly Related[] = []): Circumstances["related"] =>
  unlessEmpty(related.map(({ span, label }) => ({ ...placeOf(span, finding), label })));

function noticeReport(notice: ReviewedNotice, mode: Mode, document: Document): NoticeReport {
  const { span, rule, message, erratum, related, suppressed } = notice;
  const fixes = notice.fixes?.map((fix) => ({
    ...fix,
    ...(document.format === "typst" && replacementsAt(fix, document)?.[0]),
  }));
  return compact<NoticeReport>({
    ...position(span),
    rule,
    message,
    fixes: unlessEmpty(fixes?.map(({ span: at, ...fix }) => ({ ...placeOf(at, span), ...fix }))),
    related: relatedTo(span, related),
    level: noticeLevel(notice, mode) === "warning" ? "warning" : undefined,
    erratum: erratum || undefined,
    suppressed,
  });
}

function stepReport({ step, outcome, erratum, level, suppressed }: Finding, document: Document): StepReport {
  const fixes = outcome.fixes?.map((fix) => ({
    ...fix,
    lhs: fixedSide(fix, "lhs", step, document),
    rhs: fixedSide(fix, "rhs", step, document),
  }));
  return compact<StepReport>({
    ...position(step.span),
    lhs: asWritten(step.lhs, document).trim(),
    relation: RELATION_LATEX[step.relation],
    rhs: asWritten(step.rhs, document).trim(),
    ...judgement({ ...outcome, fixes }),
    erratum: erratum || undefined,
    skipped: step.work.kind === "skipped" || undefined,
    related: relatedTo(step.span, step.related),
    level,
    suppressed,
  });
}

/** The file that was asked for comes first, then each included file that has something to report. */
function fileReports({ derivation, findings, notices, hidden, mode }: Review): FileReport[] {
  const { document, misprints } = derivation;
  const reported = [...notices, ...hidden.filter(({ suppressed }) => suppressed)];
  const placed = [...findings.map(({ step }) => step), ...reported, ...misprints];
  return [...new Set([document.path, ...placed.map(({ span }) => span.path)])].map((path) => {
    const isHere = ({ span }: { span: Span }): boolean => span.path === path;
    const steps = findings.filter(({ step }) => isHere(step)).map((finding) => stepReport(finding, document));
    const faults = reported.filter(isHere).map((notice) => noticeReport(notice, mode, document));
    return compact<FileReport>({
      path,
      steps: steps.filter(({ suppressed }) => !suppressed),
      notices: faults.filter(({ suppressed }) => !suppressed),
      suppressed: unlessEmpty([...steps, ...faults].filter(({ suppressed }) => suppressed)),
      misprints: unlessEmpty(misprints.filter(isHere).map(({ span, note }) => ({ ...position(span), note }))),
    });
  });
}

export const jsonReport = (reviews: readonly Review[]): Report => ({ version: 1, files: reviews.flatMap(fileReports) });

/** The report of a whole run, with what it did not read. */
export const runReport = (reviews: readonly Review[], unreadable?: readonly Unreadable[]): Report =>
  compact<Report>({
    ...jsonReport(reviews),
    formulas: totalOf(reviews.map(reviewCensus)),
    unreadable: unlessEmpty(unreadable),
  });
