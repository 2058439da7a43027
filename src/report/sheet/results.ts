// The formulas that `result` names, each with the verdict that it has earned.
import { passes, type Verdict } from "../../check/outcome.js";
import type { Excerpt } from "../../document/document.js";
import { sliceExcerpt } from "../../document/position.js";
import type { Expr } from "../../expr/expr.js";
import { attempt } from "../../expr/limits.js";
import { parseSide } from "../../parse/index.js";
import type { Display, Step } from "../../parse/step.js";
import { touches } from "../finding.js";
import { type Finding, overlaps, type Review, taskOf } from "../review.js";
import type { Corrections } from "./corrections.js";
import { type Needs, needsOf } from "./needs.js";
import { delimited } from "./prose.js";

export interface Statement {
  readonly name: string;
  readonly display: Display;
  readonly latex: string;
  /** Before the corrections that a raw note gets. */
  readonly printed: string;
  /** The weakest verdict among the steps that lead to it. */
  readonly verdict: Verdict;
  /** Why it is not verified, or what qualifies its verdict. */
  readonly caveats: readonly string[];
  readonly corrected: boolean;
  readonly needs: Needs;
}

const WEAKEST_FIRST: readonly Verdict[] = ["refuted", "conditional", "unchecked", "tested", "proved"];
/** A longer chain of equalities is shown as its first side and its last. */
const MAX_LINKS = 2;
const MAX_NAME = 40;

export const findingsIn = ({ findings }: Review, display: number): Finding[] =>
  findings.filter(({ step }) => step.display === display);

/** The steps of the earlier displays whose chain this one goes on with, in order. */
function leadUp(review: Review, index: number): Finding[] {
  const { displays } = review.derivation;
  const chain: number[] = [];
  for (let at = displays[index]?.continues; at !== undefined; at = displays[at]?.continues) chain.unshift(at);
  return chain.flatMap((at) => findingsIn(review, at));
}

const follows = (step: Step, previous: Step): boolean => previous.rhs.start === step.lhs.start;

/** The first step of the run of equalities that ends just before `step`, or `step` itself. */
function headOf(step: Step, earlier: readonly Finding[]): Step {
  return earlier.reduceRight(
    (head, { step: link }) => (link.relation === "=" && follows(head, link) ? link : head),
    step,
  );
}

/** The display as written, without the steps after the first `count`. One that starts with a relation gets its first side. */
export function wholeLatex(review: Review, index: number, count = Number.POSITIVE_INFINITY): string {
  const { excerpt, span } = review.derivation.displays[index]!;
  const own = findingsIn(review, index).map(({ step }) => step);
  const endOf = ({ rhs }: Step): number => indexIn(excerpt, rhs) + rhs.text.length;
  const isCut =
    count > 0 && own.length > count && own.slice(count).every((step, i) => follows(step, own[count + i - 1]!));
  const text = isCut
    ? excerpt.text.slice(0, endOf(own[count - 1]!)) + excerpt.text.slice(endOf(own.at(-1)!))
    : excerpt.text;
  return own[0] && own[0].lhs.start < span.start ? `${headOf(own[0], leadUp(review, index)).lhs.text} ${text}` : text;
}

const indexIn = (whole: Excerpt, part: Excerpt): number =>
  whole.offsets?.indexOf(part.start) ?? part.start - whole.start;

/** The display as the sheet shows it: with the first side of its chain, and without the middle of a long one. */
function shownOf(review: Review, index: number, textOf: Corrections["textOf"]): string {
  const { excerpt, span } = review.derivation.displays[index]!;
  const own = findingsIn(review, index).map(({ step }) => step);
  if (!own[0]) return textOf(excerpt);
  const head = headOf(own[0], leadUp(review, index));
  const isOneChain = own.every((step, i) => step.relation === "=" && (i === 0 || follows(step, own[i - 1]!)));
  const rest = sliceExcerpt(excerpt, indexIn(excerpt, own.at(-1)!.rhs));
  // Inside a box or an environment, the rest would close what it never opened.
  if (isOneChain && own.length > MAX_LINKS)
    return `${textOf(head.lhs)} = ${textOf(isBalanced(rest.text) ? rest : own.at(-1)!.rhs)}`;
  if (own[0].lhs.start >= span.start) return textOf(excerpt);
  return `${textOf(head.lhs)} ${own[0].rhs.start <= excerpt.start + excerpt.text.search(/\S/) ? "= " : ""}${textOf(excerpt)}`;
}

const isBalanced = (latex: string): boolean => latex.split("{").length === latex.split("}").length;

function readings({ work, lhs, rhs }: Step, { context }: Display): Expr[] {
  const sides =
    "task" in work && "lhs" in work.task
      ? [work.task.lhs, work.task.rhs]
      : [lhs, rhs].map(({ text }) => attempt(() => parseSide(text, context)));
  return sides.flatMap((side) => side?.readings[0]?.expr ?? []);
}

function caveatOf({ step, outcome }: Finding): string[] {
  const { verdict, holdsIf, reason, statistical } = outcome;
  const where = `the step at line ${step.span.line}`;
  if (verdict === "refuted") return [`${where} does not hold`];
  if (verdict === "conditional") return [`${where} holds only if \\(${holdsIf}\\)`];
  if (verdict === "unchecked") return [`${where} was not checked: ${reason}`];
  return statistical ? [`the evidence for ${where} is statistical: ${statistical}`] : [];
}

function standingOf(review: Review, index: number): Pick<Statement, "verdict" | "caveats"> {
  const own = findingsIn(review, index);
  const chain = [...leadUp(review, index), ...own];
  const origins = chain.flatMap(({ step }) => step.origins.map(({ span }) => span));
  const declared = review.findings.filter(
    ({ step, outcome }) =>
      step.display === undefined && !passes(outcome) && origins.some((span) => overlaps(span, step.span)),
  );
  const places = [review.derivation.displays[index]!.span, ...chain.map(({ step }) => step.span), ...origins];
  const faults = review.notices
    .filter(({ span, rule }) => rule !== "wrong-hint" && places.some((place) => overlaps(place, span)))
    .map(({ span, message }) => `line ${span.line}: ${message}`);
  if (own.length === 0) faults.push("it states no relation, so nothing was checked");

  const grounds = [...declared, ...chain];
  const verdicts = [...grounds.map(({ outcome }) => outcome.verdict), ...faults.map(() => "unchecked")];
  const weakest = WEAKEST_FIRST.find((verdict) => verdicts.includes(verdict)) ?? "given";
  // A formula that is assumed is not made true by the proved steps before it.
  const isAssumed = passes({ verdict: weakest }) && own.every(({ outcome }) => outcome.verdict === "given");
  const assumed = chain.filter(({ outcome }) => outcome.verdict === "given" && !isAssumed && weakest !== "given");
  // In a note, a chain often starts by naming its value, which qualifies nothing.
  const isNaming = (finding: Finding): boolean =>
    review.mode === "audit" &&
    finding === chain[0] &&
    namedBy(finding.step.lhs.text, review.derivation.displays[index]!) !== undefined;
  const premises = assumed
    .filter((finding) => !isNaming(finding))
    .map(({ step }) => `the step at line ${step.span.line} is a definition or an assumption`);
  return { verdict: isAssumed ? "given" : weakest, caveats: [...grounds.flatMap(caveatOf), ...faults, ...premises] };
}

export const correctionOf = ({ derivation }: Review, erratum: number): number =>
  derivation.displays.findIndex(({ corrects }) => corrects === erratum);

export function statementsOf({ review, textOf }: Corrections): Statement[] {
  const { displays } = review.derivation;
  return displays.flatMap(({ result }, named) => {
    if (result === undefined) return [];
    const correction = correctionOf(review, named);
    const index = correction < 0 ? named : correction;
    const display = displays[index]!;
    const own = findingsIn(review, index).map(({ step }) => step);
    const head = own[0] && headOf(own[0], leadUp(review, index));
    const [printed, latex] = [shownOf(review, index, ({ text }) => text), shownOf(review, index, textOf)];
    const shown = [...(head ? [head] : []), ...own].flatMap((step) =>
      readings(step, display).filter((_, side) => printed.includes((side ? step.rhs : step.lhs).text)),
    );
    const corrected = display.corrects !== undefined || latex !== printed;
    const needs =
      review.mode === "audit"
        ? needsInNote(shown, index, { review, textOf })
        : needsOf(shown, display.context, own[0]?.origins ?? []);
    return [{ name: result, display, latex, printed, corrected, needs, ...standingOf(review, index) }];
  });
}

/** A note's definitions are shown as their author wrote them, after correction. A formula is not its own definition. */
function needsInNote(
  shown: readonly Expr[],
  index: number,
  { review, textOf }: Pick<Corrections, "review" | "textOf">,
): Needs {
  const display = review.derivation.displays[index]!;
  const last = findingsIn(review, index).at(-1)?.step;
  const { names, conditions } = needsOf(shown, (last && taskOf(last)?.context) ?? display.context, last?.origins ?? []);
  const definedHere = findingsIn(review, index)
    .flatMap(({ step, outcome }) => (outcome.verdict === "given" ? [step.lhs, step.rhs] : []))
    .map(({ text }) => namedBy(text, display));
  const mended = review.findings
    .map(({ step }) => step)
    .filter((step) => textOf(step.rhs) !== step.rhs.text && step.display !== undefined)
    .filter((step) => last?.origins.some(({ span }) => touches(span, review.derivation.displays[step.display!]!.span)));
  const written = [...names].map(([name, sentence]): [string, string | undefined] => {
    const step = sentence && mended.findLast(({ lhs }) => namedBy(lhs.text, display) === name);
    if (definedHere.includes(name)) return [name, undefined];
    return [name, step ? delimited(`${step.lhs.text} = ${textOf(step.rhs)}`) : sentence];
  });
  return { names: new Map(written), conditions };
}

function namedBy(latex: string, { context }: Display): string | undefined {
  const e = latex.length < MAX_NAME ? attempt(() => parseSide(latex, context))?.readings[0]?.expr : undefined;
  return e?.kind === "sym" || e?.kind === "apply" ? e.name : undefined;
}
