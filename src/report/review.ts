// In: a derivation, and the outcomes of its tasks.
// Out: a review, from which every report starts: text, JSON, the CI formats and sheets.
// Nothing here decides a step or touches a file.
import { fails, type Outcome, passes } from "../check/outcome.js";
import type { Notice, Span } from "../document/document.js";
import type { Derivation, Step, Task } from "../parse/step.js";
import type { Mode } from "../rules/rule.js";
import type { Finding, Review, ReviewedNotice } from "./finding.js";
import { withIgnores } from "./ignore.js";
import { inContext, standingSuspicions } from "./in-context.js";
import { failsRun, noticeLevel, stepLevel, withNotices } from "./levels.js";

export type { Finding, Mode, Review, ReviewedNotice };
export type Outcomes = readonly (Outcome | undefined)[];

export const taskOf = ({ work }: Step): Task | undefined => ("task" in work ? work.task : undefined);

/** A recorded erratum has its correction already, and the search for one is the slowest part of a run. */
export const wantsFixes = ({ display }: Step, { displays }: Derivation): boolean =>
  display === undefined || displays[display]?.erratum === undefined;

export const overlaps = (a: Span, b: Span): boolean => a.path === b.path && a.start < b.end && b.start < a.end;

const within = (inner: Span, outer: Span): boolean =>
  inner.path === outer.path && outer.start <= inner.start && inner.start <= outer.end;

/** `outcomes` is parallel to `derivation.steps`. */
export function review(derivation: Derivation, outcomes: Outcomes, mode: Mode): Review {
  const decided = derivation.steps.map((step, i) => ({
    step,
    outcome: inContext(step, outcomeOf(step, outcomes[i])),
    erratum: false,
  }));
  const broken = decided.filter(({ step, outcome }) => step.work.kind === "obligation" && fails(outcome));
  const errata = derivation.displays.filter((display) => display.erratum !== undefined);
  const written = derivation.notices.map((notice) =>
    errata.some(({ span }) => within(notice.span, span)) ? { ...notice, erratum: true } : notice,
  );
  const findings = decided
    .filter(({ step }) => step.work.kind !== "obligation")
    .map((finding) => withErratum(withoutBrokenGround(finding, broken), derivation));
  const notices = [
    ...written,
    ...broken.filter(({ step }) => !isInferred(step)).map(brokenObligation),
    ...findings.flatMap(wrongHint),
    ...standingSuspicions(findings),
    ...errataThatHold(derivation, findings),
  ];
  const pending = new Set(derivation.steps.filter((step, i) => taskOf(step) && !outcomes[i]));
  return withIgnores(withNotices({ mode, derivation, findings, notices: [], hidden: [] }, notices), pending);
}

function outcomeOf({ work }: Step, outcome: Outcome | undefined): Outcome {
  if (work.kind === "given") return { verdict: "given" };
  if (work.kind === "skipped" || work.kind === "unreadable") return { verdict: "unchecked", reason: work.reason };
  return outcome ?? { verdict: "unchecked", reason: "it was not run" };
}

/** A wrong guess at the context is no fault of the author's. */
const isInferred = (obligation: Step): boolean => obligation.origins.some((origin) => origin.inferred);

function brokenObligation({ step, outcome }: Finding): Notice {
  const task = taskOf(step);
  const isMeasure = task && "property" in task && task.property.kind === "measure";
  const [rule, message] = isMeasure
    ? ["not-a-density", "this is not the density of a probability measure"]
    : ["contradiction", "the assumptions contradict each other"];
  return { span: step.span, rule, message: outcome.reason ?? message };
}

/** From a contradiction anything follows, so no verdict under one is worth reporting. */
function withoutBrokenGround(finding: Finding, broken: readonly Finding[]): Finding {
  if (finding.step.work.kind !== "claim") return finding;
  const cause = broken.find(({ step }) => finding.step.origins.some((origin) => overlaps(origin.span, step.span)));
  if (!cause) return finding;
  const reason = `it rests on line ${cause.step.span.line}: ${brokenObligation(cause).message}`;
  return { ...finding, outcome: { verdict: "unchecked", reason } };
}

function withErratum(finding: Finding, { displays, notices }: Derivation): Finding {
  const { step, outcome } = finding;
  const display = step.display === undefined ? undefined : displays[step.display];
  if (display?.erratum === undefined) return finding;
  const malformed = step.work.kind === "unreadable" && notices.some(({ span }) => within(span, display.span));
  return { ...finding, erratum: fails(outcome) || malformed };
}

function wrongHint({ step, outcome, erratum }: Finding): Notice[] {
  return outcome.wrongHint && !erratum ? [{ span: step.span, rule: "wrong-hint", message: outcome.wrongHint }] : [];
}

function errataThatHold({ displays, notices }: Derivation, findings: readonly Finding[]): Notice[] {
  return displays.flatMap(({ erratum, span }, index) => {
    if (erratum === undefined || notices.some((notice) => within(notice.span, span))) return [];
    const own = findings.filter(({ step }) => step.display === index);
    if (own.some(({ outcome }) => fails(outcome))) return [];
    // An undecided step speaks for itself, unless `skip` silences it.
    if (own.some(({ step, outcome }) => outcome.verdict === "unchecked" && step.work.kind !== "skipped")) return [];
    const why = own.some(({ outcome }) => passes(outcome)) ? "it holds as printed" : "nothing in it was checked";
    return [{ span, rule: "erratum-holds", message: `this is recorded as an erratum, but ${why}` }];
  });
}

/** Whether a step makes the command exit 1. */
export const blocks = (finding: Finding, mode: Mode, strict = false): boolean =>
  failsRun(stepLevel(finding, mode), strict);

export function succeeds({ findings, notices, mode }: Review, strict = false): boolean {
  return (
    !notices.some((notice) => failsRun(noticeLevel(notice, mode), strict)) &&
    !findings.some((finding) => blocks(finding, mode, strict))
  );
}
