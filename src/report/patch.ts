// Turns verified fixes, which edit the text of a side, into replacements in the file.
import { type Fix, fails, passes } from "../check/outcome.js";
import type { Document, Notice, Span } from "../document/document.js";
import { spanOf } from "../document/position.js";
import {
  afterEdits,
  inFile,
  type Replacement,
  replacementsAt,
  replacementsIn,
  writtenAt,
} from "../document/rewrite.js";
import type { Step } from "../parse/step.js";
import { type Finding, type Review, touches } from "./finding.js";
import { stepLevel } from "./levels.js";

export { inFile, type Replacement, writtenAt };

const SIDES = ["lhs", "rhs"] as const;

const editsOf = ({ edits }: Fix, side: "lhs" | "rhs"): Fix["edits"] => edits.filter((edit) => edit.side === side);

/** None if the fix cannot be made in the file, as where a macro supplies what it changes. */
export function replacementsOf(fix: Fix, step: Step, document: Document): Replacement[] {
  const sides = SIDES.map((side) => replacementsIn(step[side], editsOf(fix, side), document));
  return sides.includes(undefined) ? [] : sides.flatMap((replacements) => replacements ?? []);
}

/** A corrected side in its author's syntax. */
export const fixedSide = (fix: Fix, side: "lhs" | "rhs", step: Step, document: Document): string =>
  step[side].syntax === "typst" ? afterEdits(step[side], editsOf(fix, side), document) : fix[side];

const NOT_WRITTEN = "what its fix changes is not written there as it is read, or has a comment in it";

/** An edit of the other side makes another statement, so it is a rival unless it costs this much more. */
const CLEAR_LEAD = 0.25;
/** A dearer edit is a guess. The left side is mostly the question and the right its answer, so less is allowed there. */
const MAX_COST_WRITTEN = { lhs: 2, rhs: 3 };
/** Many edits make an inequality true, so only one like a sign's says much. */
const MAX_COST_IN_INEQUALITY = 1.3;

const sideOf = ({ edits }: Fix): "lhs" | "rhs" => edits[0]?.side ?? "rhs";

/** The likeliest fix and its rivals. More than one is the user's choice. */
export function likeliestFixes({ outcome: { fixes = [] } }: Finding): Fix[] {
  const least = Math.min(...fixes.map(({ cost }) => cost));
  const best = fixes.find(({ cost }) => cost === least);
  return fixes.filter((fix) => fix.cost === least || (sideOf(fix) !== sideOf(best!) && fix.cost < least + CLEAR_LEAD));
}

export interface Patch {
  readonly replacements: readonly Replacement[];
  /** The places of the findings that the replacements mend, and of those that they do not. */
  readonly fixed: readonly Span[];
  readonly left: readonly { readonly span: Span; readonly why: string }[];
}

/** Why the likeliest fix of a failed step must be left to the user, if it must. */
function obstacle(
  finding: Finding,
  wanted: readonly Replacement[],
  { findings, derivation }: Review,
): string | undefined {
  const fixes = likeliestFixes(finding);
  const { length } = fixes;
  if (finding.outcome.holdsIf) return `it needs the condition ${finding.outcome.holdsIf}`;
  if (length !== 1) return length === 0 ? "no small edit makes it hold" : `${length} fixes are equally likely`;
  const isInequality = /^[<>!]=?$/.test(finding.step.relation);
  if (fixes[0]!.cost > (isInequality ? MAX_COST_IN_INEQUALITY : MAX_COST_WRITTEN[sideOf(fixes[0]!)]))
    return `it would hold with ${fixes[0]![sideOf(fixes[0]!)].replace(/\s+/g, " ").trim()}, but that is only a guess`;
  if (wanted.length === 0) return NOT_WRITTEN;
  const before = findings[findings.indexOf(finding) - 1];
  const breaks =
    before && passes(before.outcome) && wanted.some((one) => touchesSides(one, before.step, derivation.document));
  return breaks ? "its fix would change the step before, which holds" : undefined;
}

/** Chooses the fixes that are safe to apply together. What is not reported, such as a recorded erratum, stays as it is. */
export function planPatch(review: Review): Patch {
  const { document } = review.derivation;
  const replacements: Replacement[] = [];
  const fixed: Span[] = [];
  const left: { span: Span; why: string }[] = [];
  for (const finding of review.findings.filter((one) => fails(one.outcome) && stepLevel(one, review.mode) !== "off")) {
    const [fix] = likeliestFixes(finding);
    const wanted = fix ? replacementsOf(fix, finding.step, document) : [];
    const earlier = replacements.filter((replacement) => touchesSides(replacement, finding.step, document));
    const isDone = earlier.length > 0 && JSON.stringify(earlier) === JSON.stringify(wanted);
    const why =
      earlier.length > 0 ? "another fix changes this step; run fix again after it" : obstacle(finding, wanted, review);
    if (why && !isDone) left.push({ span: finding.step.span, why });
    else fixed.push(finding.step.span);
    if (!why) replacements.push(...wanted);
  }
  for (const notice of review.notices.filter((one) => one.fixes?.length && !one.erratum)) {
    const [wanted] = replacementsAt(notice.fixes![0]!, document) ?? [];
    if (!wanted) {
      left.push({ span: notice.span, why: NOT_WRITTEN });
      continue;
    }
    const earlier = replacements.filter(({ span }) => touches(span, notice.span) || touches(span, wanted.span));
    const isDone = JSON.stringify(earlier) === JSON.stringify([wanted]);
    const why =
      earlier.length > 0 ? "another fix changes this formula; run fix again after it" : noticeObstacle(notice, review);
    if (why && !isDone) left.push({ span: notice.span, why });
    else fixed.push(notice.span);
    if (!why) replacements.push(wanted);
  }
  return { replacements, fixed, left };
}

function noticeObstacle({ fixes = [] }: Notice, { findings, derivation: { document } }: Review): string | undefined {
  const { span, text, verdict } = fixes[0]!;
  if (fixes.length > 1) return `${fixes.length} fixes are about as likely`;
  if (!verdict) return `\`${text.trim()}\` for \`${writtenAt(span, document).trim()}\` is likely, but not certain`;
  const breaks = findings.some(({ step, outcome }) => passes(outcome) && touchesSides({ span, text }, step, document));
  return breaks ? "its fix would change a step that holds" : undefined;
}

function touchesSides({ span }: Replacement, step: Step, { sources }: Document): boolean {
  return [step.lhs, step.rhs].map((side) => spanOf(sources, side)).some((side) => touches(side, span));
}

/** The text of one file after those replacements that fall in it. */
export function applyReplacements(path: string, text: string, replacements: readonly Replacement[]): string {
  return replacements
    .filter(({ span }) => span.path === path)
    .sort((a, b) => a.span.start - b.span.start)
    .reduceRight((result, { span, text }) => result.slice(0, span.start) + text + result.slice(span.end), text);
}
