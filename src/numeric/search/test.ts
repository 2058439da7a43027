import type { Prepared } from "../problem/prepare.js";
import type { Counterexample, NumericResult } from "../result.js";
import { agreeing, hiddenTerm, isAlone, isOpen, shortfall, TOO_SMALL } from "./evidence.js";
import { generatedUniforms, shrink } from "./generator.js";
import type { Finding } from "./judge.js";
import { secondOpinion } from "./second.js";
import { isInformative, Survey, THOROUGH } from "./survey.js";
import { Trial } from "./trial.js";

const MAX_SAMPLES = 12;
/** Failures put to the second evaluation, and points evaluated again only for more digits. */
const MAX_CONFIRMATIONS = 5;
const MAX_REVIEWS = 16;

const DISPUTED = "the sides seem to differ, but the second evaluation did not confirm it";
const UNDER_ASSUMED = "it fails for a function that meets the assumptions at one point, but they may be meant for all";

export function testPrepared(prepared: Prepared, seed: number): NumericResult {
  const trial = new Trial(prepared, seed, { watchSmallTerms: true });
  const uniform = prepared.symbols.length > 0 ? generatedUniforms(seed) : trial.random;
  return new Test(trial, new Survey(trial, uniform, THOROUGH[trial.judge.depth]!)).result();
}

class Test {
  /** Why the claim cannot be called tested, even if no counterexample turns up. */
  private doubt: string | undefined;

  constructor(
    private readonly trial: Trial,
    private readonly survey: Survey,
  ) {}

  result(): NumericResult {
    const counterexample = this.search() ?? (this.doubt || this.trial.judge.depth > 0 ? undefined : this.sharpen());
    if (counterexample) return { status: "differs", counterexample };
    const reason = this.doubt ?? this.survey.doubt ?? shortfall(this.survey) ?? (hiddenTerm(this.survey) && TOO_SMALL);
    if (reason) return { status: "undecided", reason };
    const held = agreeing(this.survey).sort((a, b) => Number(isInformative(b)) - Number(isInformative(a)));
    return { status: "agrees", samples: held.slice(0, MAX_SAMPLES).map((finding) => this.trial.sample(finding)) };
  }

  private search(): Counterexample | undefined {
    let [confirmations, ties] = [0, 0];
    for (const failure of this.survey.failures()) {
      // A strict inequality ties wherever a small term is lost, so after many false alarms a tie says nothing.
      if (failure.tied && ++ties > MAX_REVIEWS) {
        this.survey.revise(failure, { ...failure, truth: "blurred" });
        continue;
      }
      if (this.trial.prepared.underAssumed || (!failure.tied && ++confirmations > MAX_CONFIRMATIONS)) {
        this.doubt = this.trial.prepared.underAssumed ? UNDER_ASSUMED : DISPUTED;
        return undefined;
      }
      const shrunk = failure.tied && ties > 1 ? failure : shrink(this.trial, failure);
      const counterexample = (shrunk === failure ? undefined : this.trial.confirmed(shrunk)) ?? this.confirm(failure);
      if (counterexample) return counterexample;
    }
    return undefined;
  }

  private confirm(failure: Finding): Counterexample | undefined {
    const { trial, survey } = this;
    const opinion = secondOpinion(trial.judge, failure.values);
    const counterexample = trial.confirmed(failure, opinion);
    if (counterexample) return counterexample;
    // High precision settles a closed form. Between two quadratures, neither has the last word.
    const overruled = trial.judge.depth === 0 && (opinion.truth === true || opinion.truth === "void");
    survey.revise(failure, { ...failure, truth: overruled ? opinion.truth : "unknown", reviewed: true });
    const isLostTerm = failure.tied && trial.judge.depth === 0;
    const isFarOut = failure.truth === "lopsided" && !survey.isOrdinary(failure);
    if (!overruled && !isLostTerm && !isFarOut) this.doubt = DISPUTED;
    return undefined;
  }

  /** Evaluates again with more digits where doubles left the answer open, or may have missed a small term. */
  private sharpen(): Counterexample | undefined {
    const reviewed = new Set<Finding["values"]>();
    for (let next = this.nextToReview(reviewed); next && !this.doubt; next = this.nextToReview(reviewed)) {
      reviewed.add(next.values);
      const counterexample = this.review(next);
      if (counterexample || reviewed.size === MAX_REVIEWS) return counterexample;
    }
    return undefined;
  }

  private nextToReview(done: ReadonlySet<Finding["values"]>): Finding | undefined {
    const { survey } = this;
    const fresh = survey.findings.filter(({ values }) => !done.has(values));
    // A tie at the only point there is could be a near miss.
    if (survey.findings.length === 1 && fresh[0]?.tied && !this.trial.prepared.unit && !this.trial.prepared.rounded)
      return fresh[0];
    const open = fresh.filter(isOpen);
    const lacking = open.length > 0 && shortfall(survey) !== undefined;
    const isWanted = (finding: Finding): boolean =>
      survey.isOrdinary(finding)
        ? lacking || isAlone(survey, finding)
        : isOnJump(finding) || survey.overflowed.has(finding.values);
    return hiddenTerm(survey) ?? open.find(isWanted);
  }

  private review(finding: Finding): Counterexample | undefined {
    const { trial, survey } = this;
    const opinion = secondOpinion(trial.judge, finding.values);
    const atKink = trial.prepared.smoothOnly && isOnJump(finding);
    // A missing value was not checked for being isolated here, so it cannot count against the claim.
    const truth = opinion.truth === "lopsided" || atKink ? "void" : opinion.truth;
    const revised: Finding = { ...finding, truth, reviewed: true };
    survey.revise(finding, revised);
    if (truth !== false) {
      if (finding.truth === true && truth !== true) this.doubt = TOO_SMALL;
      return undefined;
    }
    this.doubt = trial.prepared.underAssumed ? UNDER_ASSUMED : DISPUTED;
    return trial.prepared.underAssumed ? undefined : (this.rounder(finding) ?? trial.confirmed(revised, opinion));
  }

  /** A failure that only high precision sees is too dear to shrink, so it gets one try at whole numbers. */
  private rounder({ values }: Finding): Counterexample | undefined {
    const { trial } = this;
    const whole = values.map((x) => Math.sign(x) * Math.ceil(Math.abs(x)));
    if (trial.prepared.smoothOnly || whole.every((x, i) => x === values[i]) || !trial.sampler.admits(whole))
      return undefined;
    return trial.confirmed({ ...trial.at(whole), truth: false });
  }
}

/** Rounding left open which side of a jump the point is on. */
function isOnJump({ truth, left, right }: Finding): boolean {
  const error = left.error + right.error;
  return truth === "blurred" && error > Math.max(1e-6, 0.01 * (left.size + right.size)) && error < 1e6;
}
