// Checks a certificate against its source. Nothing is searched for: the kernel follows the moves, and the points are re-evaluated.

import type { Expr, Problem } from "../expr/expr.js";
import { attempt, Undecided } from "../expr/limits.js";
import { toLatex } from "../expr/print.js";
import { contains } from "../expr/traverse.js";
import type { Proof } from "../kernel/proof.js";
import { replayProof } from "../kernel/replay.js";
import { checkSamples, confirm, evaluateAt } from "../numeric/index.js";
import type { SideValue } from "../numeric/result.js";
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
  evidenceOf,
  isCertified,
  REVISION,
  sourceDigest,
  statementOf,
} from "./certificate.js";
import { usesDefinitions } from "./claim.js";
import { described } from "./describe.js";
import { checkTask, claimOf, readingsOf } from "./index.js";
import { lowerClaim } from "./lower.js";
import { fails, passes } from "./outcome.js";
import { failureOf } from "./property.js";
import { equationsAmong } from "./prove.js";
import { reducedBy } from "./reduce.js";
import { spotCheckLaws, spotCheckProblems } from "./spot.js";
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

const sameJson = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

function demandOnly(record: object, fields: readonly string[]): void {
  const stray = Object.keys(record).find((field) => !fields.includes(field));
  demand(!stray, `it has the field "${stray}", which nothing bears out`);
}

const STATEMENT = ["line", "claim", "assumptions"];
const CONDITION = ["holdsIf", "underCondition"];

/** The fields that this kind of evidence can have. */
function fieldsOf(evidence: Evidence, task: Task): string[] {
  const { verdict, statistical, typed } = evidence;
  if (typed) return Object.keys(evidenceOf(evidence));
  const common = ["verdict", ...("property" in task ? [] : ["reading", "againstEarlier"])];
  if (statistical) return [...common, "statistical", passes({ verdict }) ? "samples" : "counterexample"];
  const own =
    verdict === "proved" ? ["proofs"] : verdict === "tested" ? ["parts", "samples"] : ["counterexample", "failing"];
  return [...common, "transforms", "theorems", ...own, ...("property" in task && fails({ verdict }) ? ["reason"] : [])];
}

const shifted = (task: Task, { againstEarlier }: Evidence): Task =>
  againstEarlier && "lhs" in task && task.earlier ? { ...task, lhs: task.earlier } : task;

function replaySimulation(task: Task, evidence: Evidence, seed: number): void {
  const claim = "property" in task ? undefined : claimOf(task, evidence);
  const result = claim && simulateClaim(claim, task.context, { seed });
  const recorded = passes(evidence)
    ? { status: "agrees", samples: evidence.samples, statistical: evidence.statistical }
    : { status: "differs", counterexample: evidence.counterexample, statistical: evidence.statistical };
  demand(sameJson(result, recorded) && evidence.verdict !== "proved", "the simulation does not bear it out");
}

function replayFailure({ counterexample, failing }: Evidence, { problems }: Lowered, seed: number): void {
  const problem = failing && problems[failing.problem];
  demand(problem && counterexample, "the counterexample is none");
  const { note, ...values } = counterexample;
  const own = "note" in problem && note === `${problem.note}` ? values : counterexample;
  demand(confirm(reducedBy(problem, failing.after), own, { seed }), "the counterexample is none");
}

/** Gives the proofs among the evidence. */
function replayPass(task: Task, evidence: Evidence, lowered: Lowered, seed: number): Proof[] {
  const { problems, generated } = lowered;
  const isExact = evidence.verdict === "proved";
  const parts = (isExact ? evidence.proofs?.map((proof) => ({ proof })) : evidence.parts) ?? [];
  demand(parts.length === problems.length && !(isExact && generated), "the evidence does not cover the claim");
  const samples = [...(evidence.samples ?? [])];
  for (const [i, part] of parts.entries()) {
    demandOnly(part, "proof" in part ? ["proof"] : ["samples", "after"]);
    if ("proof" in part) {
      replayOne(problems[i]!, part.proof, task, seed);
      continue;
    }
    const own = samples.splice(0, part.samples);
    const agrees =
      part.samples > 0 &&
      own.length === part.samples &&
      checkSamples(reducedBy(problems[i]!, part.after), own, { seed });
    demand(agrees, "the recorded points do not bear it out");
  }
  demand(samples.length === 0, "the recorded points do not bear it out");
  const checked = spotCheckProblems(
    problems.filter((_, i) => "proof" in parts[i]!),
    seed,
  );
  demand(typeof checked !== "string", `${checked}`);
  const laws = isExact && "lhs" in task && spotCheckLaws(claimOf(task, evidence)!, task.context, lowered, seed);
  demand(typeof laws !== "string", `${laws}`);
  return parts.flatMap((part) => ("proof" in part ? [part.proof] : []));
}

function descriptionOf(
  task: Task,
  evidence: Evidence,
  lowered: Lowered,
  proofs: readonly Proof[],
): Pick<Evidence, "transforms" | "theorems"> {
  const defined = passes(evidence) && "lhs" in task && usesDefinitions(claimOf(task, evidence)!, task.context);
  return described(lowered, proofs, defined);
}

/** Instances follow from the seed, and a normal form of words has no moves to record, so both are worked out again. */
function replayTyped(task: Task, evidence: Evidence, seed: number): void {
  const { againstEarlier, ...recorded } = evidenceOf(evidence);
  const now = evidenceOf(checkTask(shifted(task, evidence), { seed }));
  demand(sameJson(now, recorded), "its instances or its normal form do not bear it out");
}

function replayEvidence(task: Task, evidence: Evidence, seed: number): void {
  if (evidence.typed) {
    replayTyped(task, evidence, seed);
    return;
  }
  if (evidence.statistical) replaySimulation(task, evidence, seed);
  const lowered = evidence.statistical ? undefined : loweredFor(task, evidence);
  if (lowered && fails(evidence)) replayFailure(evidence, lowered, seed);
  const proofs = lowered && passes(evidence) ? replayPass(task, evidence, lowered, seed) : [];
  const { transforms, theorems } = lowered ? descriptionOf(task, evidence, lowered, proofs) : evidence;
  demand(sameJson(theorems, evidence.theorems), "its theorems are not those that it rests on");
  demand(sameJson(transforms, evidence.transforms), "its transforms are not those that were used");
  if ("property" in task && lowered && fails(evidence))
    demand(
      evidence.reason === failureOf(task.property, lowered, evidence),
      "its reason is not the one for its failure",
    );
  const own = shifted(task, evidence);
  const isListed =
    "property" in own || readingsOf(own).some(({ chosen }) => sameJson(chosen.reading, evidence.reading));
  demand(isListed, "the step has no such reading");
}

/**
 * Evidence from an earlier revision may be about problems or points that the claim no longer comes down to. The step
 * is then checked afresh, and what the entry names must be among what that check or its own proofs use.
 */
function replayAfresh(task: Task, evidence: Evidence, seed: number): void {
  const now = checkTask(shifted(task, evidence), { seed });
  const agrees = evidence.verdict === "proved" ? now.verdict === "proved" : (passes(evidence) ? passes : fails)(now);
  demand(agrees, `its evidence does not replay, and checked afresh the step is ${now.verdict}`);
  const proofs = evidence.proofs ?? evidence.parts?.flatMap((part) => ("proof" in part ? [part.proof] : [])) ?? [];
  const own = attempt(() => descriptionOf(task, evidence, loweredFor(task, evidence), proofs));
  for (const field of ["theorems", "transforms"] as const) {
    const stray = evidence[field]?.find((name) => !now[field]?.includes(name) && !own?.[field]?.includes(name));
    demand(!stray, `it lists "${stray}", which it does not rest on`);
  }
}

/** Since revision 2, the problems of a claim with nothing random in it are the same, and so are their proofs. */
function replayLasting(task: Task, evidence: Evidence, seed: number): void {
  const lowered = evidence.statistical ? undefined : attempt(() => loweredFor(task, evidence));
  if (!lowered || lowered.transforms.length + lowered.theorems.length > 0 || lowered.problems.length > 1) return;
  if (evidence.verdict === "proved") replayPass(task, evidence, lowered, seed);
  const [{ lhs, rhs }] = lowered.problems as [Problem];
  for (const { at, error, ...values } of evidence.samples ?? []) {
    const isNear = (side: Expr, claimed: SideValue): boolean => {
      const found = attempt(() => evaluateAt(side, at));
      return (
        !found ||
        typeof claimed !== "number" ||
        Math.abs(found.value - claimed) <= 4 * (found.error + error) + 1e-9 * Math.abs(claimed)
      );
    };
    const isIndefinite = [lhs, rhs].some((side) => contains(side, ({ kind }) => kind === "antiderivative"));
    demand(
      isIndefinite || (isNear(lhs, values.lhs) && isNear(rhs, values.rhs)),
      "the recorded points do not bear it out",
    );
  }
}

function replayOrRenew(
  task: Task,
  evidence: Evidence,
  { seed, revision = 1 }: Certificate,
  others: readonly string[] = [],
): void {
  try {
    replayEvidence(task, evidence, seed);
  } catch (error) {
    if (revision >= REVISION) throw error;
    if (revision >= 2) replayLasting(task, evidence, seed);
    replayAfresh(task, evidence, seed);
  }
  demandOnly(evidence, [...fieldsOf(evidence, task), ...others]);
}

/** These depend on the machine, and say nothing of the step. */
const STOPPED = /^(over the (time|memory) limit of [^;]*(; --\w+ raises it)?|it was stopped)$/;

/** An unchecked step has no evidence, but its reason is shown, so that must be the one that this release gives. */
function replayUnchecked(entry: Entry, { work }: Step, { seed, revision = 1 }: Certificate): void {
  demandOnly(entry, [...STATEMENT, "verdict", "reason", "reading"]);
  if (entry.reason === undefined || (revision < REVISION && work.kind !== "skipped") || STOPPED.test(entry.reason))
    return;
  const now = "task" in work ? checkTask(work.task, { seed }) : work;
  demand(
    "reason" in now && now.reason === entry.reason && sameJson((now as Evidence).reading, entry.reading),
    "its reason is not the one that the step is unchecked for",
  );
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
  if (entry.verdict === "unchecked") replayUnchecked(entry, step, certificate);
  const isGiven = entry.verdict === "given" && work.kind === "given";
  if (isGiven) demandOnly(entry, [...STATEMENT, "verdict"]);
  if (isGiven || entry.verdict === "unchecked") return;
  demand(work.kind === "claim" && (passes(entry) || fails(entry)), `the step cannot be ${entry.verdict}`);
  replayOrRenew(work.task, entry, certificate, [...STATEMENT, ...(entry.verdict === "conditional" ? CONDITION : [])]);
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
  demandOnly(certificate, ["format", "version", "revision", "source", "sourceDigest", "seed", "steps", "digest"]);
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
