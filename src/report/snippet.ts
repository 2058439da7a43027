// One diagnostic as a terminal shows it: the title, the source with an underline, and the details.
import type { Document, Related, Span } from "../document/document.js";
import type { Diagnostic } from "./diagnostic.js";
import { oneLine, printable } from "./escape.js";
import { place } from "./wording.js";

const STYLES = { error: "1;31", warning: "1;33", note: "1;36", success: "1;32", gutter: "34", strong: "1" };

export type Paint = (style: keyof typeof STYLES, text: string) => string;

export const painter =
  (color = false): Paint =>
  (style, text) =>
    color ? `\u001b[${STYLES[style]}m${text}\u001b[0m` : text;

const MAX_WIDTH = 110;
const MARGIN = 30;
const MAX_LINES = 4;

interface SourceLine {
  readonly number: number;
  readonly text: string;
  /** The underline, as indices into `text`. */
  readonly from: number;
  readonly to: number;
}

function linesUnder(span: Span, source: string): SourceLine[] {
  const rest = source.slice(span.start - (span.column - 1));
  const count = span.endLine - span.line + 1;
  return rest.split(/\r\n?|\n/, Math.min(count, MAX_LINES)).map((text, i) => {
    const from = i === 0 ? span.column - 1 : text.length - text.trimStart().length;
    const to = i === count - 1 ? span.endColumn - 1 : text.trimEnd().length;
    return { number: span.line + i, text, from, to: Math.max(to, from + 1) };
  });
}

/** Cuts a long line down to the stretch where its underline starts. */
function clipped(line: SourceLine): SourceLine {
  if (line.text.length <= MAX_WIDTH) return line;
  const start = Math.max(0, Math.min(line.from - MARGIN, line.text.length - MAX_WIDTH));
  const end = start + MAX_WIDTH;
  const [before, after] = [start > 0 ? "…" : "", end < line.text.length ? "…" : ""];
  const moved = (index: number): number => index - start + before.length;
  const text = before + line.text.slice(start, end) + after;
  return { number: line.number, text, from: moved(line.from), to: moved(Math.min(line.to, end + 1)) };
}

/** Columns that the text fills: a combining mark takes none, and a surrogate pair one. */
const widthOf = (text: string): number => [...text.replace(/\p{M}/gu, "")].length;

export function renderDiagnostic(diagnostic: Diagnostic, { sources }: Document, paint: Paint): string {
  const { severity, rule, title, focus, details, related } = diagnostic;
  const lines = linesUnder(focus, sources.get(focus.path) ?? "")
    .filter(({ text }) => text.trim() !== "")
    .map(clipped);
  const indent = " ".repeat(String(Math.max(focus.endLine, ...related.map(({ span }) => span.line))).length);
  const gutter = (mark: string, number = ""): string => paint("gutter", `${number.padStart(indent.length)} ${mark}`);
  const shown = lines.flatMap(({ number, text, from, to }) => {
    const underline = paint(severity, "^".repeat(Math.max(1, widthOf(text.slice(from, to)))));
    return [
      `${gutter("|", String(number))} ${printable(text)}`.trimEnd(),
      `${gutter("|")} ${" ".repeat(widthOf(text.slice(0, from)))}${underline}`,
    ];
  });
  const relatedLines = ({ span, label }: Related): string[] => {
    const [first] = linesUnder(span, sources.get(span.path) ?? "").filter(({ text }) => text.trim() !== "");
    if (!first) return [];
    const { number, text, from, to } = clipped(first);
    const underline = `${"-".repeat(Math.max(1, widthOf(text.slice(from, to))))} ${oneLine(label)}`;
    return [
      span.path === focus.path ? gutter(":") : `${indent}${paint("gutter", ":::")} ${printable(place(span))}`,
      `${gutter("|", String(number))} ${printable(text)}`.trimEnd(),
      `${gutter("|")} ${" ".repeat(widthOf(text.slice(0, from)))}${paint("gutter", underline)}`,
    ];
  };
  const cell = focus.cell === undefined ? "" : ` (cell ${focus.cell})`;
  return [
    `${paint(severity, `${severity}[${rule}]`)}${paint("strong", `: ${oneLine(title)}`)}`,
    `${indent}${paint("gutter", "-->")} ${printable(place(focus))}${cell}`,
    gutter("|"),
    ...shown,
    ...(focus.endLine - focus.line >= MAX_LINES ? [`${gutter("|")} …`] : []),
    ...related.flatMap(relatedLines),
    ...details.map((detail) => `${gutter("=")} ${printable(detail.replace(/\s*\n\s*/g, " "))}`),
  ].join("\n");
}
