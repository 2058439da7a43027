// How seriously each finding of a review is taken.
import { defaultLevel } from "../rules/index.js";
import type { Level, Mode } from "../rules/rule.js";
import type { Finding, Review, ReviewedNotice } from "./finding.js";

/** What the user has set for a rule in a file, if anything. */
export type LevelOf = (rule: string, path: string) => Level | undefined;

/** The rule that a step breaks, which is usually its verdict. A recorded erratum and a skipped step break none. */
export function ruleOf({ step, outcome: { verdict, rule }, erratum }: Finding): string | undefined {
  if (erratum || step.work.kind === "skipped") return undefined;
  return verdict === "refuted" || verdict === "conditional" || verdict === "unchecked" ? (rule ?? verdict) : undefined;
}

export function stepLevel(finding: Finding, mode: Mode): Level {
  const rule = ruleOf(finding);
  return !rule || finding.suppressed ? "off" : (finding.level ?? defaultLevel(rule, mode));
}

export function noticeLevel({ rule, level, erratum, suppressed }: ReviewedNotice, mode: Mode): Level {
  return erratum || suppressed ? "off" : (level ?? defaultLevel(rule, mode));
}

export const failsRun = (level: Level, strict = false): boolean => level === "error" || (strict && level === "warning");

export const allNotices = ({ notices, hidden }: Review): ReviewedNotice[] => [...notices, ...hidden];

/** The review with these notices, sorted into those that are reported and those that are not. */
export function withNotices(review: Review, all: readonly ReviewedNotice[]): Review {
  const isHidden = (notice: ReviewedNotice): boolean =>
    noticeLevel({ ...notice, erratum: false }, review.mode) === "off";
  const sorted = all.toSorted((a, b) => a.span.start - b.span.start);
  return { ...review, notices: sorted.filter((notice) => !isHidden(notice)), hidden: sorted.filter(isHidden) };
}

export function withLevels(review: Review, levelOf: LevelOf): Review {
  const set = <T>(item: T, rule: string | undefined, path: string): T => {
    const level = rule && levelOf(rule, path);
    return level ? { ...item, level } : item;
  };
  return withNotices(
    { ...review, findings: review.findings.map((finding) => set(finding, ruleOf(finding), finding.step.span.path)) },
    allNotices(review).map((notice) => set(notice, notice.rule, notice.span.path)),
  );
}
