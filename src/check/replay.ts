// Checks a certificate against its source. Nothing is searched for: the kernel follows the moves, and the points are re-evaluated.
import type { Problem } from "../expr/expr.js";
import { attempt, Undecided } from "../expr/limits.js";
import { toLatex } from "../expr/print.js";

import type { Proof } from "../kernel/proof.js";
import { replayProof } from "../kernel/replay.js";
import { checkSamples, confirm } from "../numeric/index.js";
import { parseExpression } from "../parse/index.js";
import type { Derivation, Step, Task } from "../parse/step.js";
import { type Lowered, lowerProperty, simulateClaim } from "../stochastic/index.js";
import {
  assuming,
  CERTIFICATE_FORMAT,
  CERTIFICATE_VERSION,
  type Certificate,
  digestOf,
  type Entry,
  type Evidence,
  isCertified,
  REVISION,
  sourceDigest,
  statementOf,
} from "./certificate.js";
import { checkTask, claimOf } from "./index.js";
import { lowerClaim } from "./lower.js";
import { fails, passes } from "./outcome.js";
import { equationsAmong } from "./prove.js";
import { reducedBy } from "./reduce.js";
import { requireWitness } from "./witness.js";

export interface Replay {
  readonly ok: boolean;
  /** The path of the derivation, relative to the certificate; empty if the certificate could not be read. */
  readonly source: string;
  readonly problems: readonly string[];
}

function demand(holds: unknown, fault: string): asserts holds {
  if (!holds) throw new Undecided(fault);
}

function loweredFor(task: Task, evidence: Evidence): Lowered {
  if ("property" in task) return lowerProperty(task.property, task.context);
  const claim = claimOf(task, evidence);
  demand(claim, "the step has no such reading");
  return lowerClaim(claim, task.context);
}

function replayOne(problem: Problem, proof: Proof, task: Task, seed: number): void {
  const established = replayProof(problem, proof, equationsAmong("property" in task ? [] : (task.lemmas ?? [])));
  requireWitness(problem, established, seed);
}

function replaySimulation(task: Task, evidence: Evidence, seed: number): void {
  const claim = "property" in task ? undefined : claimOf(task, evidence);
  const result = claim && simulateClaim(claim, task.context, { seed });
  demand(
    result?.status === (passes(evidence) ? "agrees" : "differs") && evidence.verdict !== "proved",
    "the simulation does not bear it out",
  );
}

function replayEvidence(task: Task, evidence: Evidence, seed: number): void {
  if (evidence.statistical) {
    replaySimulation(task, evidence, seed);
    return;
  }
  const { problems, generated, theorems } = loweredFor(task, evidence);
  demand(
    theorems.every((theorem) => evidence.theorems?.includes(theorem)),
    "a theorem that it rests on is not listed",
  );
  if (fails(evidence)) {
    const { counterexample, failing } = evidence;
    const problem = failing && problems[failing.problem];
    demand(
      problem && counterexample && confirm(reducedBy(problem, failing.after), counterexample, { seed }),
      "the counterexample is none",
    );
    return;
  }
  const isExact = evidence.verdict === "proved";
  const parts = (isExact ? evidence.proofs?.map((proof) => ({ proof })) : evidence.parts) ?? [];
  demand(parts.length === problems.length && !(isExact && generated), "the evidence does not cover the claim");
  const samples = [...(evidence.samples ?? [])];
  for (const [i, part] of parts.entries()) {
    if ("proof" in part) {
      replayOne(problems[i]!, part.proof, task, seed);
      continue;
    }
    const agrees =
      part.samples > 0 && checkSamples(reducedBy(problems[i]!, part.after), samples.splice(0, part.samples), { seed });
    demand(agrees, "the recorded points do not bear it out");
  }
}

/** Evidence from an earlier revision may be about problems that the claim no longer comes down to. */
function replayOrRenew(task: Task, evidence: Evidence, { seed, revision = 1 }: Certificate): void {
  try {
    replayEvidence(task, evidence, seed);
  } catch (error) {
    if (revision >= REVISION) throw error;
    const isShifted = evidence.againstEarlier && "lhs" in task && task.earlier;
    const now = checkTask(isShifted ? { ...task, lhs: task.earlier! } : task, { seed });
    const agrees = evidence.verdict === "proved" ? now.verdict === "proved" : (passes(evidence) ? passes : fails)(now);
    demand(agrees, `its evidence does not replay, and checked afresh the step is ${now.verdict}`);
  }
}

function replayEntry(entry: Entry, step: Step, certificate: Certificate): void {
  const { work } = step;
  const { line, claim, assumptions } = statementOf(step);
  demand(
    entry.line === line && JSON.stringify(entry.claim) === JSON.stringify(claim),
    "the claim is not the one in the source",
  );
  // Printing may change between releases; what an assumption means does not.
  const means = (written: string, i: number): boolean =>
    written === assumptions[i] ||
    ("task" in work && attempt(() => toLatex(parseExpression(written, work.task.context))) === assumptions[i]);
  demand(
    entry.assumptions.length === assumptions.length && entry.assumptions.every(means),
    "the assumptions are not those in the source",
  );
  if (entry.verdict === "unchecked" || (entry.verdict === "given" && work.kind === "given")) return;
  demand(work.kind === "claim" && (passes(entry) || fails(entry)), `the step cannot be ${entry.verdict}`);
  replayOrRenew(work.task, entry, certificate);
  if (entry.verdict !== "conditional") return;
  demand(
    entry.holdsIf && entry.underCondition && passes(entry.underCondition) && !("property" in work.task),
    "the condition has no evidence",
  );
  replayOrRenew(assuming(work.task, entry.holdsIf), entry.underCondition, certificate);
}

function read(text: string): Certificate {
  const certificate: Certificate = JSON.parse(text.replace(/^\uFEFF/, ""));
  demand(certificate?.format === CERTIFICATE_FORMAT, "this is not a stepcheck certificate");
  demand(
    certificate.version === CERTIFICATE_VERSION,
    `its format version is ${certificate.version}, and this release reads version ${CERTIFICATE_VERSION}`,
  );
  demand(
    typeof certificate.source === "string" && Array.isArray(certificate.steps),
    "it names no source, or has no steps",
  );
  return certificate;
}

/** A certificate is input like any other, so whatever is thrown while reading it is a fault of its own. */
function faultOf(work: () => void): string[] {
  try {
    work();
    return [];
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    return [error instanceof Undecided ? message : `it is malformed: ${message}`];
  }
}

export function replayCertificate(text: string, derivationAt: (source: string) => Derivation): Replay {
  const unreadable = faultOf(() => read(text));
  if (unreadable.length > 0) return { ok: false, source: "", problems: unreadable };
  const certificate = read(text);
  const { source } = certificate;
  const derivation = derivationAt(source);
  if (sourceDigest(derivation) !== certificate.sourceDigest) {
    return {
      ok: false,
      source,
      problems: ["the source has changed since it was written; run `stepcheck prove` again"],
    };
  }
  const steps = derivation.steps.filter(isCertified);
  const problems =
    steps.length === certificate.steps.length
      ? steps.flatMap((step, i) =>
          faultOf(() => replayEntry(certificate.steps[i]!, step, certificate)).map(
            (fault) => `line ${step.span.line}: ${fault}`,
          ),
        )
      : [`it has ${certificate.steps.length} steps, and the source has ${steps.length}`];
  if (digestOf(certificate) !== certificate.digest) problems.push("it was altered after it was written");
  return { ok: problems.length === 0, source, problems };
}
