// Puts what the system of equations has found onto the steps of the note.
import type { Notice, NoticeFix, Span } from "../document/document.js";
import { sliceExcerpt } from "../document/position.js";
import type { Derivation, InContext, Step } from "../parse/step.js";
import { rangeOf } from "../parse/tokens/token.js";
import { PLAUSIBLE, SURE } from "./evidence.js";
import { odditiesIn } from "./patterns/index.js";
import { MATRIX, OPAQUE, ROUGH } from "./skeleton/term.js";
import type { Finding } from "./system/blame.js";
import { restates } from "./system/confirm.js";
import { type Equation, equalityOf, type Side } from "./system/equation.js";
import { replacementFor } from "./system/fix.js";
import type { Analysis } from "./system/system.js";
import { Wording } from "./system/wording.js";
import type { Circumstances, InferredTask } from "./task.js";

const NO_CONSEQUENCE = "it was not found to follow from the lines before it, and it brings in no new symbol";
const placeOf = ({ path, start }: Span): string => `${start} ${path}`;

class Verdicts {
  private readonly steps: Map<string, Step>;
  private readonly changes = new Map<Step, Partial<Step>>();
  private readonly added: Step[] = [];
  private readonly wording: Wording;

  constructor(
    private readonly derivation: Derivation,
    private readonly analysis: Analysis,
  ) {
    this.steps = new Map(
      derivation.steps.filter(({ work }) => work.kind !== "obligation").map((step) => [placeOf(step.span), step]),
    );
    this.wording = new Wording(derivation.document.sources);
  }

  apply(): Derivation {
    const { equations, findings, held, formulas } = this.analysis;
    for (const equation of equations) if (!equation.formula.isSettled) this.settle(equation);
    for (const finding of findings) if (finding.odds >= PLAUSIBLE) this.suspect(finding);
    const notices = [...this.derivation.notices];
    const blamed = new Set(
      findings.filter(({ odds }) => odds >= SURE).flatMap(({ slip }) => [slip.side, slip.equation]),
    );
    for (const { rule, equation, side, at, message, suggestion, stands } of odditiesIn(
      equations,
      (one) => held.has(one),
      formulas,
    )) {
      if (blamed.has(side) || blamed.has(equation)) continue;
      const span = this.wording.span(side, at);
      const isKnown = this.derivation.notices.some(
        (notice) => notice.rule === rule && notice.span.start <= span.start && span.end <= notice.span.end,
      );
      if (stands) notices.push({ span, rule, message });
      else if (!isKnown)
        this.change(equation, {
          suspicion: { span, rule, message, ...(suggestion && { fixes: [{ span, text: suggestion }] }) },
        });
    }
    const steps = [...this.derivation.steps, ...this.added].map((step) =>
      this.changes.has(step) ? { ...step, ...this.changes.get(step) } : step,
    );
    return { ...this.derivation, steps, notices };
  }

  private stepAt(equation: Equation, sign = equation.sign): Step | undefined {
    return this.steps.get(placeOf(this.wording.span(equation, sign)));
  }

  /** An equation that the ordinary reader made no step of gets one when there is something to say of it. */
  private change(equation: Equation, change: Partial<Step>, found = this.stepAt(equation)): void {
    const text = ({ formula, tokens }: Side): Step["lhs"] =>
      sliceExcerpt(formula.excerpt, rangeOf(tokens).from, rangeOf(tokens).to);
    const span = this.wording.ofEquation(equation);
    const display = this.derivation.displays.findIndex(({ excerpt }) => excerpt === equation.formula.excerpt);
    const step: Step = found ?? {
      span,
      lhs: text(equation.left),
      relation: equation.isApproximate ? "approx" : "=",
      rhs: text(equation.right),
      ...(display >= 0 && { display }),
      origins: [],
      work: { kind: "unreadable", reason: NO_CONSEQUENCE },
    };
    if (!found) this.added.push(step);
    if (!found) this.steps.set(placeOf(span), step);
    this.changes.set(step, { ...this.changes.get(step), ...change });
  }

  /** Lets the ordinary check of an equation know what has been found. */
  private tell(equation: Equation, found: Partial<Circumstances>): void {
    const work = this.stepAt(equation)?.work;
    if (work?.kind !== "claim" || !("evidence" in work.task)) return;
    const task = work.task as InferredTask;
    const told: InferredTask = { ...task, evidence: { ...task.evidence, ...found } };
    this.change(equation, { work: { ...work, task: told } });
  }

  private settle(equation: Equation): void {
    const confirmation = this.analysis.confirmed.get(equation);
    const argument = confirmation?.argument ?? this.analysis.held.get(equation);
    const usesFacts = argument !== undefined && argument.facts.length > 0;
    const step = this.stepAt(equation);
    const fault = this.analysis.faults.get(equation);
    if (fault)
      this.change(equation, { inContext: { verdict: "unchecked", reason: `stepcheck failed on this step: ${fault}` } });
    else if (confirmation) {
      const inContext: InContext = {
        verdict: "tested",
        reason: this.wording.confirmation(confirmation),
        overrules: usesFacts,
      };
      const change = { inContext, ...(usesFacts && { related: this.wording.related(argument) }) };
      this.change(equation, change);
      // A claim for all values still gets its own check, which knows of complex numbers and of the ends of domains.
      if (usesFacts) this.tell(equation, { isConfirmed: true });
      const implication = equation.arrow && this.stepAt(equation, equation.arrow);
      const isWhole =
        implication &&
        !this.analysis.equations.some((other) => other.previous === equation && !this.analysis.confirmed.has(other));
      if (implication?.relation === "=>" && isWhole && usesFacts && confirmation.argument.solves.length === 0)
        this.change(equation, change, implication);
    } else if (step && usesFacts && !restates(equalityOf(equation), argument.facts)) {
      const isExact = !((equation.left.term.allTraits | equation.right.term.allTraits) & (MATRIX | OPAQUE | ROUGH));
      const reason = `${this.wording.confirmation({ argument, reading: undefined })} in the simplest cases, which is too little for a verdict`;
      this.change(equation, { inContext: { verdict: "unchecked", reason, overrules: isExact } });
    } else if (step && !usesFacts && !this.isStated(equation)) {
      this.change(equation, { inContext: { verdict: "unchecked", reason: NO_CONSEQUENCE } });
    }
  }

  /** Whether it defines or assumes, rather than claims. */
  private isStated(equation: Equation): boolean {
    const { sign, isCondition, isLink, left, arrow, formula } = equation;
    const { defines, supposes, local, concludes } = formula.cues;
    if (isCondition || sign.text.includes(":") || this.analysis.introducing.has(equation)) return true;
    return !isLink && !arrow && (defines || supposes || local || (left.term.op === "name" && !concludes));
  }

  private suspect(finding: Finding): void {
    const { slip, rivals, witnesses, odds } = finding;
    const { equation, side, argument, like } = slip;
    const isOwn = side === equation.left || side === equation.right;
    const fixes = [slip, ...rivals.slice(0, 2)].flatMap((one): NoticeFix[] => {
      const replacement = replacementFor(one);
      const isVerified = odds >= SURE + 2 && rivals.length === 0 && one.argument !== undefined;
      return replacement
        ? [
            {
              span: this.wording.span(one.side, replacement),
              text: replacement.text,
              ...(isVerified && { verdict: "tested" as const }),
            },
          ]
        : [];
    });
    const own = this.analysis.equations.find(({ left, right }) => left === side || right === side);
    const related = [
      ...(isOwn ? [] : [{ span: this.wording.ofEquation(equation), label: "this does not follow" }]),
      ...this.wording.related(argument, isOwn ? undefined : own),
      ...(like ? [{ span: this.wording.ofSide(like), label: "the other copy" }] : []),
      ...witnesses
        .slice(0, 2)
        .map((witness) => ({ span: this.wording.ofEquation(witness), label: "the edit mends this too" })),
    ];
    const whole = this.wording.ofSide(side);
    // In a side of many lines the finding points at the edit.
    const span = whole.endLine - whole.line > 3 && slip.edit ? this.wording.span(side, slip.edit.node) : whole;
    const hasFix = fixes.length > 0 || !slip.edit;
    const message = this.wording.finding(finding);
    const suspicion: Notice = {
      span,
      rule: odds >= SURE ? "does-not-follow" : "may-not-follow",
      message: hasFix
        ? message
        : message.replace(
            "this edit",
            `one change to ${side.formula.excerpt.text.slice(slip.edit!.node.from, slip.edit!.node.to).trim()}`,
          ),
      ...(fixes.length > 0 && { fixes }),
      ...(related.length > 0 && { related }),
    };
    const reason = `it would hold after an edit at line ${span.line}`;
    const isElsewhere = !isOwn && witnesses.length > 0;
    if (odds >= SURE && argument?.facts.length === 0) this.tell(equation, { isOneEditAway: true });
    if (odds < SURE) this.change(equation, { suspicion });
    else this.change(equation, { suspicion, inContext: { verdict: "unchecked", reason, overrules: isElsewhere } });
    for (const witness of odds >= SURE ? witnesses : []) {
      if (this.stepAt(witness))
        this.change(witness, { inContext: { verdict: "unchecked", reason, overrules: isElsewhere } });
    }
  }
}

export const withVerdicts = (derivation: Derivation, analysis: Analysis): Derivation =>
  new Verdicts(derivation, analysis).apply();
