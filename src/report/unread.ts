// What a report says of the input that was not read: formulas, and whole files.
import { hasWholeSkeleton } from "../audit/index.js";
import { fileOffset } from "../document/position.js";
import { type Census, censusOf, totalOf } from "../parse/census.js";
import { oneLine } from "./escape.js";
import type { Review } from "./finding.js";

/** A file or a folder that could not be read. */
export interface Unreadable {
  readonly path: string;
  readonly line?: number;
  readonly message: string;
}

/** From a message of the form `path: cause` or `path:line: cause`. */
export function unreadableOf(error: string): Unreadable {
  const [, path, line, message] = /^(?!no input found)(.+?)(?::(\d+)(?::\d+)?)?: (.*)$/s.exec(error) ?? [];
  return { path: path ?? ".", ...(line && { line: Number(line) }), message: message ?? error };
}

export const describeUnreadable = ({ path, line, message }: Unreadable): string =>
  oneLine(`${path}${line ? `:${line}` : ""}: ${message}`);

const censuses = new WeakMap<Review["findings"], Census>();

export function reviewCensus({ derivation, findings, mode }: Review): Census {
  const known = censuses.get(findings);
  if (known) return known;
  const steps = findings
    .map(({ step: { span }, outcome: { verdict } }) => ({
      span,
      isRead: verdict !== "unchecked" && (verdict !== "given" || mode === "check"),
    }))
    .sort((a, b) => a.span.start - b.span.start);
  const census = censusOf(
    derivation,
    (excerpt) => {
      let [low, high] = [0, steps.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (steps[middle]!.span.start < excerpt.start) low = middle + 1;
        else high = middle;
      }
      while (steps[high] && steps[high]!.span.start < fileOffset(excerpt, excerpt.text.length)) high++;
      const own = steps.slice(low, high).filter(({ span }) => span.path === excerpt.path);
      return own.length > 0 && own.every(({ isRead }) => isRead);
    },
    mode === "audit" ? hasWholeSkeleton : undefined,
  );
  censuses.set(findings, census);
  return census;
}

const MAX_MACROS_NAMED = 5;

/** In a derivation file each display that is not read is a finding already, so there only the rest is worth a line. */
export function censusLines(reviews: readonly Review[]): string[] {
  const isAudit = reviews.some(({ mode }) => mode === "audit");
  const mayLack = ({ findings, derivation }: Review): boolean =>
    Boolean(derivation.document.passedOver?.size) || findings.some(({ step }) => step.work.kind === "unreadable");
  if (!isAudit && !reviews.some(mayLack)) return [];
  const { found, read, notRead, passedOver, unknownMacros } = totalOf(reviews.map(reviewCensus));
  const others = Object.entries(passedOver);
  const plain = found - read - notRead - others.reduce((sum, [, count]) => sum + count, 0);
  const counts = [
    `${found} found`,
    `${read} read`,
    `${notRead} not read`,
    ...(plain > 0 ? [`${plain} with no relation`] : []),
    ...others.map(([reason, count]) => `${count} ${reason}`),
  ];
  const macros = Object.entries(unknownMacros);
  const named = macros.slice(0, MAX_MACROS_NAMED).map(([name, count]) => `${name} (${count})`);
  const more = macros.length > named.length ? ` and ${macros.length - named.length} more` : "";
  return [
    `formulas: ${counts.join(", ")}`,
    ...(named.length > 0
      ? [`unknown macros: ${named.join(", ")}${more}; give their definitions with --macros FILE`]
      : []),
  ];
}

export const unreadableLines = (files: readonly Unreadable[] = []): string[] =>
  files.map((file) => `not read: ${describeUnreadable(file)}`);
