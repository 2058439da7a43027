// In a note, a step's own check and its place among the other equations each have a say.
import { fails, type Outcome, passes } from "../check/outcome.js";
import type { Notice, Span } from "../document/document.js";
import type { Step } from "../parse/step.js";
import type { Finding } from "./finding.js";

export function inContext({ inContext: found, work }: Step, own: Outcome): Outcome {
  if (!found || passes(own) || work.kind === "skipped" || (fails(own) && !found.overrules)) return own;
  const isVaguer = !fails(own) && found.verdict === "unchecked" && own.reason !== undefined;
  return isVaguer ? { ...own, verdict: "unchecked" } : { verdict: found.verdict, reason: found.reason };
}

const touches = (a: Span, b: Span): boolean => a.path === b.path && a.start <= b.end && b.start <= a.end;

/** One slip gets one finding: a suspicion falls if its step holds after all, or if a refutation covers it. */
export function standingSuspicions(findings: readonly Finding[]): Notice[] {
  const refuted = findings.filter(({ outcome }) => outcome.verdict === "refuted").map(({ step }) => step);
  return findings.flatMap(({ step, outcome }) => {
    const { suspicion } = step;
    if (!suspicion || passes(outcome) || outcome.verdict === "refuted" || step.work.kind === "skipped") return [];
    const covers = (other: Step): boolean =>
      touches(other.span, suspicion.span) ||
      (other.lhs.path === suspicion.span.path && other.lhs.start === suspicion.span.start);
    return refuted.some(covers) ? [] : [suspicion];
  });
}
