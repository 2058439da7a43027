// The vitest helper: `import { testDerivation } from "stepcheck/vitest"`.
import { fileURLToPath } from "node:url";
import { describe, test } from "vitest";
import type { Outcome } from "../check/outcome.js";
import { readOne } from "../cli/inputs.js";
import { readDerivation } from "../parse/derivation.js";
import type { Derivation, Step } from "../parse/step.js";
import { type Diagnostic, noticeDiagnostic, stepDiagnostic } from "../report/diagnostic.js";
import { oneLine } from "../report/escape.js";
import { type Review, review } from "../report/review.js";
import { painter, renderDiagnostic } from "../report/snippet.js";
import { RELATION_LATEX } from "../report/wording.js";
import { decide } from "./run.js";

export interface DerivationTestOptions {
  /** Files of LaTeX macros. */
  readonly macros?: readonly string[];
  readonly seed?: number;
}

const TIMEOUT_MS = 120_000;
const MAX_TITLE = 80;

function titleOf({ span, lhs, relation, rhs }: Step): string {
  const claim = oneLine(`${lhs.text} ${RELATION_LATEX[relation]} ${rhs.text}`);
  return `line ${span.line}: ${claim.length > MAX_TITLE ? `${claim.slice(0, MAX_TITLE)}…` : claim}`;
}

/** Decides a step when a test first asks for it, so that running one test checks one step. */
function reviewer(derivation: Derivation, seed: number | undefined): (wanted: (step: Step) => boolean) => Review {
  const outcomes: (Outcome | undefined)[] = [];
  return (wanted) => {
    derivation.steps.forEach((step, i) => {
      if (step.work.kind === "obligation" || wanted(step)) outcomes[i] ??= decide(step, derivation, "check", seed);
    });
    return review(derivation, outcomes, "check");
  };
}

/** Declares one test for each step of a derivation file, and one for its notices. They pass exactly if `check` does. */
export function testDerivation(file: string | URL, { macros, seed }: DerivationTestOptions = {}): void {
  const document = readOne(typeof file === "string" ? file : fileURLToPath(file), { macros });
  const derivation = readDerivation(document);
  const reviewed = reviewer(derivation, seed);
  const expectNoErrors = (diagnostics: readonly Diagnostic[]): void => {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    if (errors.length > 0)
      throw new Error(errors.map((one) => renderDiagnostic(one, document, painter())).join("\n\n"));
  };
  describe(document.path, { timeout: TIMEOUT_MS }, () => {
    for (const step of derivation.steps.filter(({ work }) => work.kind !== "given" && work.kind !== "obligation")) {
      test(titleOf(step), { skip: step.work.kind === "skipped" }, () => {
        const result = reviewed((other) => other === step);
        expectNoErrors(result.findings.filter((one) => one.step === step).map((one) => stepDiagnostic(one, result)));
      });
    }
    test("has no notices", () => {
      const result = reviewed(() => true);
      expectNoErrors(result.notices.map((notice) => noticeDiagnostic(notice, result)));
    });
  });
}
