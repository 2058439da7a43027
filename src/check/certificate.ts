// The certificate of a derivation: for each step its claim, its assumptions and the evidence, as versioned JSON.
import { createHash } from "node:crypto";
import type { Context } from "../context/context.js";
import { toLatex } from "../expr/print.js";
import { parseExpression } from "../parse/index.js";
import type { ClaimTask, Derivation, Step } from "../parse/step.js";
import { checkTask } from "./index.js";
import type { CheckOptions, Outcome } from "./outcome.js";

export const CERTIFICATE_FORMAT = "stepcheck certificate";
export const CERTIFICATE_VERSION = 1;
/** Goes up when a claim can come down to other problems than it did, or be tested at other points. */
export const REVISION = 3;

const EVIDENCE = [
  "verdict",
  "rule",
  "typed",
  "reason",
  "reading",
  "againstEarlier",
  "transforms",
  "theorems",
  "proofs",
  "parts",
  "samples",
  "statistical",
  "counterexample",
  "failing",
  "holdsIf",
] as const;

export type Evidence = Pick<Outcome, (typeof EVIDENCE)[number]>;

export interface Statement {
  readonly line: number;
  readonly claim: { readonly lhs: string; readonly relation: string; readonly rhs: string };
  readonly assumptions: readonly string[];
}

export interface Entry extends Statement, Evidence {
  /** For a conditional step, the evidence that it holds once `holdsIf` is assumed. */
  readonly underCondition?: Evidence;
}

export interface Certificate {
  readonly format: string;
  readonly version: number;
  /** 1 where it is left out. */
  readonly revision?: number;
  readonly source: string;
  readonly sourceDigest: string;
  readonly seed: number;
  readonly steps: readonly Entry[];
  /** Of all the rest, so that an edit shows even where it leaves the evidence valid. */
  readonly digest: string;
}

const sha256 = (text: string): string => createHash("sha256").update(text).digest("hex");
const oneLine = (latex: string): string => latex.replace(/\s+/g, " ").trim();

/** Line ends do not count, since git may change them on checkout. */
export const sourceDigest = ({ document }: Derivation): string =>
  sha256([...document.sources.values()].join("\0").replace(/\r\n?/g, "\n"));
export const digestOf = (certificate: Omit<Certificate, "digest">): string =>
  sha256(JSON.stringify({ ...certificate, digest: undefined }));
export const isCertified = ({ work }: Step): boolean => work.kind !== "obligation";

export function statementOf({ span, lhs, relation, rhs, work }: Step): Statement {
  const assumptions = work.kind === "claim" ? work.task.context.assumptions.map((fact) => toLatex(fact)) : [];
  return { line: span.line, claim: { lhs: oneLine(lhs.text), relation, rhs: oneLine(rhs.text) }, assumptions };
}

export function assuming(task: ClaimTask, condition: string): ClaimTask {
  const context: Context = {
    ...task.context,
    assumptions: [...task.context.assumptions, parseExpression(condition, task.context)],
  };
  return { lhs: task.lhs, relation: task.relation, rhs: task.rhs, context };
}

export function evidenceOf(outcome: Outcome): Evidence {
  return Object.fromEntries(
    EVIDENCE.filter((field) => outcome[field] !== undefined).map((field) => [field, outcome[field]]),
  ) as Evidence;
}

function entryOf(step: Step, outcome: Outcome | undefined, options: CheckOptions): Entry {
  const { work } = step;
  const statement = statementOf(step);
  if (work.kind === "given") return { ...statement, verdict: "given" };
  if (!("task" in work)) return { ...statement, verdict: "unchecked", reason: work.reason };
  const entry = { ...statement, ...evidenceOf(outcome ?? { verdict: "unchecked" }) };
  if (!entry.holdsIf || "property" in work.task) return entry;
  return { ...entry, underCondition: evidenceOf(checkTask(assuming(work.task, entry.holdsIf), options)) };
}

const LINE_WIDTH = 120;
const isLeaf = (value: unknown): boolean => typeof value !== "object" || value === null;

/** JSON in which whatever is short, and each sample, takes one line. */
function layout(value: unknown, indent: string): string {
  const flat = JSON.stringify(value);
  if (isLeaf(value) || flat.length + indent.length <= LINE_WIDTH || "error" in (value as object)) return flat;
  const inner = `${indent}  `;
  const lines = Object.entries(value as object).map(
    ([key, item]) => `${inner}${Array.isArray(value) ? "" : `${JSON.stringify(key)}: `}${layout(item, inner)}`,
  );
  return `${flat[0]}\n${lines.join(",\n")}\n${indent}${flat.at(-1)}`;
}

/** `source` is the path of the derivation, relative to the certificate. */
export function writeCertificate(
  derivation: Derivation,
  outcomes: readonly (Outcome | undefined)[],
  { seed, source }: CheckOptions & { source: string },
): string {
  const steps = derivation.steps.flatMap((step, i) =>
    isCertified(step) ? [entryOf(step, outcomes[i], { seed })] : [],
  );
  const body = {
    format: CERTIFICATE_FORMAT,
    version: CERTIFICATE_VERSION,
    revision: REVISION,
    source,
    sourceDigest: sourceDigest(derivation),
    seed,
    steps,
  };
  return `${layout(JSON.parse(JSON.stringify({ ...body, digest: digestOf(body) })), "")}\n`;
}
