// What a sheet says, whatever its format.
import { passes, type Verdict } from "../../check/outcome.js";
import type { Excerpt, Span } from "../../document/document.js";
import { same } from "../../expr/serialize.js";
import type { Display } from "../../parse/step.js";
import { diagnosticsOf } from "../diagnostic.js";
import { touches } from "../finding.js";
import { type Finding, overlaps, type Review } from "../review.js";
import { countsOf } from "../text.js";
import { describeCounterexample, describeRelated, RELATION_LATEX, tally } from "../wording.js";
import { type Corrections, correctionsOf, edited, uncorrected } from "./corrections.js";
import { type Formula, formulaOf } from "./formula.js";
import { highlighted } from "./highlight.js";
import { delimited, joined, type Prose, proseOf } from "./prose.js";
import { correctionOf, findingsIn, type Statement, statementsOf, wholeLatex } from "./results.js";
import { withResults } from "./selection.js";
import { chained } from "./spelling.js";
import { leaf } from "./tree.js";

export interface Result {
  readonly name: Prose;
  readonly formula: Formula;
  readonly verdict: Verdict;
  readonly caveats: readonly Prose[];
  /** Those that the chapter's notation does not give. */
  readonly definitions: readonly Prose[];
  readonly conditions: Prose;
  readonly source: Prose;
}

export interface Erratum {
  readonly place: Prose;
  readonly note: Prose;
  /** Left out for a slip that is no equation. */
  readonly printed?: Formula;
  readonly corrected?: Formula;
  readonly evidence: readonly Prose[];
}

export interface Chapter {
  readonly review: Review;
  readonly title: Prose;
  readonly credit: Prose;
  readonly notation: readonly Prose[];
  readonly results: readonly Result[];
  readonly errata: readonly Erratum[];
}

const capitalised = (sentence: string): string => `${sentence.charAt(0).toUpperCase()}${sentence.slice(1)}.`;

function placeOf(
  { span, section, label }: Pick<Display, "span" | "section" | "label">,
  { derivation }: Review,
): string {
  const parts = [section !== derivation.title && section, label && `equation (${label})`, `line ${span.line}`];
  return parts.filter(Boolean).join(", ");
}

function sectionAt({ path, start }: Span, { derivation }: Review): string | undefined {
  const headings = derivation.document.blocks.flatMap((block) => (block.kind === "heading" ? [block.excerpt] : []));
  return headings.findLast((heading) => heading.path === path && heading.start < start)?.text.trim();
}

/** A name that several results use, all in one sense, is introduced once for the chapter. */
function sharedNotation(statements: readonly Statement[]): Map<string, Prose> {
  const shared = new Map<string, Prose>();
  for (const { needs, display } of statements) {
    for (const [name, sentence] of needs.names) {
      const users = statements.filter((other) => other.needs.names.has(name));
      const agreed = users.length > 1 && users.every((other) => other.needs.names.get(name) === sentence);
      if (sentence && agreed && !shared.has(name)) shared.set(name, proseOf(sentence, display.context));
    }
  }
  return shared;
}

function resultOf(statement: Statement, shared: ReadonlyMap<string, Prose>, review: Review): Result {
  const { name, display, latex, printed, verdict, caveats, corrected, needs } = statement;
  const prose = (sentence: string): Prose => proseOf(sentence, display.context);
  const formula = formulaOf(latex, display.context);
  return {
    name: prose(name),
    formula: latex === printed ? formula : highlighted(formulaOf(printed, display.context), formula)[1],
    verdict,
    caveats: caveats.map(capitalised).map(prose),
    definitions: [...needs.names].flatMap(([symbol, text]) => (text && !shared.has(symbol) ? [prose(text)] : [])),
    conditions: joined(needs.conditions.map(delimited).map(prose), ", "),
    source: [
      ...prose(placeOf({ ...display, section: display.section === name ? undefined : display.section }, review)),
      ...(corrected ? ["; corrected, see the errata"] : []),
    ],
  };
}

function failureOf({ outcome: { counterexample, holdsIf, advice, reason } }: Finding): string[] {
  return [
    counterexample ? `counterexample ${describeCounterexample(counterexample, delimited)}` : reason,
    holdsIf && `it holds if ${delimited(holdsIf)}`,
    advice,
  ].filter((phrase) => phrase !== undefined);
}

/** Whatever the text claims, an erratum is confirmed only if the printed form fails and the correction does not. */
function evidenceFor(review: Review, index: number): string[] {
  const { span } = review.derivation.displays[index]!;
  const faults = review.notices.filter((notice) => notice.erratum && overlaps(notice.span, span));
  const failed = findingsIn(review, index).find(({ erratum }) => erratum);
  const against = faults.length > 0 || !failed ? faults.map(({ message }) => message) : failureOf(failed);
  const correction = findingsIn(review, correctionOf(review, index));
  const verified =
    correction.length > 0 && correction.every(({ outcome }) => passes(outcome) || outcome.verdict === "given");
  return [
    ...(failed || faults.length > 0 ? against : ["NOT CONFIRMED: the printed formula was not shown to fail"]),
    ...(verified ? [] : [`the correction is NOT VERIFIED (${tally(correction)})`]),
  ];
}

/** A condition that the correction gains from an `assume` is written after it, so that the change shows. */
function printedAndCorrected(review: Review, index: number): Formula[] {
  const { displays } = review.derivation;
  const { context } = displays[index]!;
  const printed = formulaOf(wholeLatex(review, index), context);
  const at = correctionOf(review, index);
  const correction = displays[at];
  if (!correction) return [printed];
  const added = correction.context.assumptions.filter((e) => !context.assumptions.some((old) => same(old, e)));
  const corrected = formulaOf(wholeLatex(review, at, findingsIn(review, index).length), correction.context);
  const conditions = formulaOf(chained(added).join(", \\; "));
  if (!("rows" in corrected && "rows" in conditions)) return highlighted(printed, corrected);
  const last = [...corrected.rows.at(-1)!, leaf(","), leaf("\\quad"), ...conditions.rows.flat()];
  return highlighted(printed, { rows: corrected.rows.with(-1, last) });
}

/** What an audit found, each with its correction if that is clear, or else with the candidates. */
function slipsOf(review: Review, { fixed, textOf }: Corrections): (Erratum & { line: number })[] {
  const { displays, document } = review.derivation;
  return diagnosticsOf(review, { version: "" }).flatMap(({ span, rule, title, fixes, related }) => {
    const index = displays.findIndex((display) => touches(display.span, span));
    const display = displays[index];
    if (!display && /directive|ignore/.test(rule)) return [];
    const finding = review.findings.find(({ step, outcome }) => step.span === span && outcome.verdict === rule);
    const step = (finding ?? findingsIn(review, index).find((one) => touches(one.step.span, span)))?.step;
    const formula = (text: (excerpt: Excerpt) => string): Formula | undefined =>
      display &&
      formulaOf(
        step?.lhs.text ? `${text(step.lhs)} ${RELATION_LATEX[step.relation]} ${text(step.rhs)}` : text(display.excerpt),
        display.context,
      );
    const [printed, mended] = [formula(({ text }) => text), fixed.has(span) ? formula(textOf) : undefined];
    const candidates = mended
      ? []
      : fixes.flatMap(
          ({ replacements }) =>
            formula((excerpt) => edited(excerpt, replacements, document.format === "notebook")) ?? [],
        );
    const prose = (sentence: string): Prose => proseOf(sentence, display?.context);
    const grounds = [...(finding ? failureOf(finding) : []), ...related.map((one) => describeRelated(one, span))];
    const [before, corrected] = printed && mended ? highlighted(printed, mended) : [printed];
    return {
      line: span.line,
      place: prose(placeOf({ ...display, span, section: sectionAt(span, review) }, review)),
      note: prose(`${/^[a-z]{2,} /.test(title) ? capitalised(title) : `${title}.`}`),
      printed: before,
      corrected,
      evidence: [
        ...grounds.map(capitalised).map(prose),
        ...(candidates.length > 0
          ? [
              [
                "Not corrected; it may be meant as ",
                ...joined(
                  candidates.map((one) => [one]),
                  " or ",
                ),
                ".",
              ],
            ]
          : []),
      ],
    };
  });
}

function errataOf(review: Review, corrections: Corrections): Erratum[] {
  const { displays, misprints } = review.derivation;
  const recorded = displays.flatMap((display, index) => {
    if (display.erratum === undefined) return [];
    const [printed, corrected] = printedAndCorrected(review, index);
    const prose = (sentence: string): Prose => proseOf(sentence, display.context);
    const evidence = evidenceFor(review, index).map(capitalised).map(prose);
    const place = prose(
      placeOf({ ...display, label: display.label ?? displays[correctionOf(review, index)]?.label }, review),
    );
    return [{ line: display.span.line, place, note: prose(display.erratum), printed, corrected, evidence }];
  });
  const read = misprints.map(({ span, note }) => ({
    line: span.line,
    place: proseOf(placeOf({ span, section: sectionAt(span, review) }, review)),
    note: proseOf(note),
    evidence: [["Found by reading, not by the checker."]],
  }));
  return [...recorded, ...read, ...(review.mode === "audit" ? slipsOf(review, corrections) : [])].sort(
    (a, b) => a.line - b.line,
  );
}

export function chapterOf(checked: Review): Chapter {
  const isNote = checked.mode === "audit";
  const review = isNote
    ? { ...checked, derivation: { ...checked.derivation, displays: withResults(checked) } }
    : checked;
  const corrections = isNote ? correctionsOf(review) : uncorrected(review);
  const { title, source, document } = review.derivation;
  const statements = statementsOf(corrections);
  const shared = sharedNotation(statements);
  const file = document.path.split(/[\\/]/).at(-1)!;
  return {
    review,
    title: title ? proseOf(title) : [file],
    credit: [
      ...(source ? ["Source: ", ...proseOf(source.replace(/\.?$/, ".")), " "] : []),
      `Checked in ${file}: ${isNote ? countsOf([review]) : tally(review.findings)}.`,
    ],
    notation: [...shared.values()],
    results: statements.map((statement) => resultOf(statement, shared, review)),
    errata: errataOf(review, corrections),
  };
}
