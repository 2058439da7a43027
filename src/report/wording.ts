// The phrases that every report shares.
import type { Outcome, Verdict } from "../check/outcome.js";
import type { Related, Span } from "../document/document.js";
import type { Relation } from "../expr/expr.js";
import { COMPARISON_SIGNS } from "../expr/print.js";
import type { Counterexample, Point, SideValue } from "../numeric/result.js";
import type { Finding } from "./review.js";

export const RELATION_LATEX: Readonly<Record<Relation, string>> = {
  ...COMPARISON_SIGNS,
  approx: "\\approx",
  "~": "\\sim",
  "=>": "\\Rightarrow",
  "<=>": "\\Leftrightarrow",
};

/** Marks a piece of LaTeX inside a phrase. The terminal leaves it bare; a sheet typesets it. */
export type MathMark = (latex: string) => string;
/** A matrix is hard to read in LaTeX, so it becomes [1 2; 3 4]. */
const bare: MathMark = (latex) =>
  latex.replace(/\\begin\{pmatrix\} (.*?) \\end\{pmatrix\}/g, (_, rows: string) => {
    const gap = /[^&\\] [^&\\]/.test(rows) ? ", " : " ";
    return `[${rows
      .replaceAll(" \\\\ ", "; ")
      .replaceAll(" & ", gap)
      .replace(/\\frac\{(\d+)\}\{(\d+)\}/g, "$1/$2")}]`;
  });

export const plural = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;

export const place = ({ path, line, column }: Span): string => `${path}:${line}:${column}`;

/** "line 12: defined here", for a report that shows no source. */
export const describeRelated = ({ span, label }: Related, finding: Span): string =>
  `${span.path === finding.path ? "line " : `${span.path}:`}${span.line}: ${label}`;

export const rounded = (value: SideValue, digits = 6): string =>
  typeof value === "number" ? String(Number(value.toPrecision(digits))) : value;

/** Six digits, or as many more as it takes to tell the sides apart. */
function sideValues({ lhs, rhs, digits }: Counterexample): [string, string] {
  if (digits) return [digits.lhs, digits.rhs];
  const enough = [6, 9, 12].find((count) => rounded(lhs, count) !== rounded(rhs, count)) ?? 17;
  return [rounded(lhs, enough), rounded(rhs, enough)];
}

export const coordinates = (at: Point, digits = 12): string[] =>
  Object.entries(at).map(([name, value]) => `${name} = ${rounded(value, digits)}`);

export function describeCounterexample(counterexample: Counterexample, math: MathMark = bare): string {
  const instances = Object.entries(counterexample.functions ?? {}).map(([name, latex]) => `${name} = ${latex}`);
  const where = [...coordinates(counterexample.at), ...instances].map((latex) => math(latex));
  const { values } = counterexample;
  const [left, right] = values
    ? [values.lhs, values.rhs].map((value) => (value === "undefined" ? value : math(value)))
    : sideValues(counterexample).map((value) => (/^-?[\d.]+$/.test(value) ? math(value) : value));
  return `${where.length ? `at ${where.join(", ")}: ` : ""}left ${left}, right ${right}`;
}

/** Why a step has its verdict, one phrase a line. */
export function evidence(outcome: Outcome, math: MathMark = bare): string[] {
  const { reason, holdsIf, counterexample, advice, reading, transforms, theorems, statistical } = outcome;
  const phrases = [
    outcome.againstEarlier && "the line before is wrong, so this one was compared with the line before that",
    reason,
    counterexample && describeCounterexample(counterexample, math),
    !counterexample?.values && counterexample?.note,
    holdsIf && `it holds if ${math(holdsIf)}`,
    advice,
    reading?.note && `reading: ${reading.note}`,
    !counterexample && transforms?.length && `by ${transforms.join(", then ")}`,
    theorems?.length && `rests on ${theorems.join("; ")}`,
    statistical && `statistical evidence: ${statistical}`,
  ];
  return phrases.filter((phrase) => typeof phrase === "string" && phrase !== "") as string[];
}

export type Standing = Verdict | "skipped" | "erratum";

export function standing({ step, outcome, erratum }: Finding): Standing {
  if (erratum) return "erratum";
  return step.work.kind === "skipped" ? "skipped" : outcome.verdict;
}

const ORDER: readonly Standing[] = [
  "proved",
  "tested",
  "conditional",
  "refuted",
  "unchecked",
  "skipped",
  "given",
  "erratum",
];

/** "12 proved, 3 tested, 2 restated definitions, 1 refuted". A restated definition holds, but derives nothing. */
export function tally(findings: readonly Finding[]): string {
  const isRestated = ({ outcome, erratum }: Finding): boolean => outcome.restates === true && !erratum;
  const restated = findings.filter(isRestated).length;
  const parts = ORDER.flatMap((kind) => {
    const count = findings.filter((finding) => standing(finding) === kind && !isRestated(finding)).length;
    return [
      count > 0 && `${count} ${kind === "erratum" ? "failing as recorded" : kind}`,
      kind === "tested" && restated > 0 && plural(restated, "restated definition"),
    ];
  });
  return parts.filter(Boolean).join(", ") || "no steps";
}
