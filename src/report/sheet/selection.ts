// Which formulas of a raw note go on its sheet: those that the author labelled, boxed, stated as a theorem or concluded with.
import { fails, passes } from "../../check/outcome.js";
import type { Document, Span } from "../../document/document.js";
import { spanOf } from "../../document/position.js";
import type { Display } from "../../parse/step.js";
import { writtenAt } from "../patch.js";
import type { Finding, Review } from "../review.js";

/** How far around a formula its label or its introduction may stand. */
const REACH = 160;

const LABEL_INSIDE = /\\tag\*?\s*\{([^{}]+)\}|\\label\s*\{([^{}]+)\}|\(\\#(eq:[^()]+)\)/;
/** Quarto, pandoc-crossref and MyST. */
const LABEL_AFTER = /^\s*\$\$[ \t]*(?:\{#([^\s}]+)[^}]*\}|\(([\w:.-]+)\)[ \t]*(?:\r?\n|$))/;
const LABEL_BEFORE = /:(?:label|name):[ \t]*(\S+)\s*(?::.*\s*)*$/;
const BOX = /\\(?:A?boxed|fbox|bbox)(?![A-Za-z])/;
const THEOREM = /\\(begin|end)\s*\{(theorem|lemma|proposition|corollary)\*?\}(?:\s*\[([^\][]*)\])?/gi;
const CONCLUDING =
  /\b(?:therefore|hence|finally|conclude|conclusion|altogether|in summary|to summari[sz]e|we arrive at)\b[^.$]*(?:\$[^$]+\$[^.$]*)*(?:\$\$|\\\[|\\begin\{[^{}]*\})\s*$/i;

const capitalised = (words: string): string => words.charAt(0).toUpperCase() + words.slice(1);

function labelOf({ excerpt, span }: Display, document: Document): string | undefined {
  const found =
    LABEL_INSIDE.exec(excerpt.text) ??
    LABEL_AFTER.exec(writtenAt({ ...span, start: span.end, end: span.end + REACH }, document)) ??
    LABEL_BEFORE.exec(textBefore(span, document));
  return found?.slice(1).find(Boolean)?.trim();
}

const textBefore = (span: Span, document: Document): string =>
  writtenAt({ ...span, start: Math.max(0, span.start - REACH), end: span.start }, document);

/** `eq:forward-price` is "Forward price"; a label with no word in it is "Equation 3". */
function nameOf(label: string): string {
  const bare = label.replace(/^eq(?:n|uation)?[:._-]/i, "");
  const words = bare.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ").replace(/[:_-]+/g, " ");
  return /^\p{L}{3}/u.test(words) ? capitalised(words) : `Equation ${bare.replaceAll("_", " ")}`;
}

function theoremsOf({ sources }: Document): (span: Span) => string | undefined {
  const marks = new Map([...sources].map(([path, text]) => [path, [...text.matchAll(THEOREM)]]));
  return ({ path, start }) => {
    const [, edge, kind, title] = marks.get(path)?.findLast(({ index }) => index < start) ?? [];
    return edge === "begin" ? (title ?? capitalised(kind!)) : undefined;
  };
}

interface Setting {
  readonly isDisplay: boolean;
  /** Counts the headings before it. */
  readonly part: number;
  readonly section?: string;
}

const keyOf = ({ path, start }: Pick<Span, "path" | "start">): string => `${start} ${path}`;

/** The setting of each formula of the document, by where it ends: an audit may join several into one. */
function settingsOf({ blocks, sources }: Document): (span: Span) => Setting | undefined {
  const settings = new Map<string, Setting>();
  let heading: Omit<Setting, "isDisplay"> = { part: 0 };
  for (const block of blocks) {
    if (block.kind === "heading") heading = { part: heading.part + 1, section: block.excerpt.text.trim() };
    if (block.kind !== "math") continue;
    const { path, start, end } = spanOf(sources, block.excerpt);
    for (const edge of [start, end])
      settings.set(keyOf({ path, start: edge }), { ...heading, isDisplay: block.display });
  }
  return (span) => settings.get(keyOf(span)) ?? settings.get(keyOf({ ...span, start: span.end }));
}

/** The displays of a note, with the `result`, `section`, `label` and `continues` that a derivation file would give them. */
export function withResults({ derivation: { displays, document }, findings }: Review): Display[] {
  const own = displays.map((): Finding[] => []);
  for (const finding of findings) own[finding.step.display ?? -1]?.push(finding);
  const settingAt = settingsOf(document);
  const settings = displays.map(({ span }) => settingAt(span));
  const theoremAt = theoremsOf(document);
  const ends = new Map(findings.map(({ step }) => [keyOf(step.rhs), step.display]));
  const continued = own.map(([first], i) => {
    const from = first && ends.get(keyOf(first.step.lhs));
    return from !== undefined && from < i ? from : undefined;
  });
  const isEnd = (i: number): boolean =>
    own[i]!.length > 0 && !continued.includes(i) && !own[i]!.some(({ suppressed }) => suppressed?.by === "ignore");
  const isChecked = (i: number): boolean => own[i]!.some(({ outcome }) => passes(outcome) || fails(outcome));

  // The last display of each section, or in a note with none, its last inline claim.
  const hasDisplays = settings.some((setting, i) => setting?.isDisplay && own[i]!.length > 0);
  const closing = new Map<number | undefined, number>();
  for (const i of displays.keys())
    if (isEnd(i) && (hasDisplays ? settings[i]?.isDisplay : isChecked(i))) closing.set(settings[i]?.part, i);

  return displays.map((display, i) => {
    const { isDisplay, section } = settings[i] ?? {};
    const label = own[i]!.length > 0 ? (display.label ?? labelOf(display, document)) : undefined;
    const theorem = isDisplay && own[i]!.length > 0 ? theoremAt(display.span) : undefined;
    const concludes =
      closing.get(settings[i]?.part) === i ||
      (isDisplay && isEnd(i) && CONCLUDING.test(textBefore(display.span, document)));
    const unnamed = BOX.test(display.excerpt.text) || concludes ? (section ?? "Result") : undefined;
    const result = display.result ?? (label ? nameOf(label) : (theorem ?? unnamed));
    return { section, continues: continued[i], ...display, result };
  });
}
