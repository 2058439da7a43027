// A note as a system of equations: formulas in; out, what follows from what, and what would after one edit.
import { checkpoint } from "../../expr/limits.js";
import type { Ambiguity } from "../skeleton/cursor.js";
import { habitsOf } from "../skeleton/habits.js";
import { isNumeral } from "../skeleton/term.js";
import { type Argument, argumentsFor } from "./argument.js";
import { blame, type Finding } from "./blame.js";
import { type Equation, EquationReader, type Placed, type Side } from "./equation.js";
import { Examination } from "./examination.js";
import { Facts } from "./facts.js";
import { Neighbourhood } from "./neighbourhood.js";
import { Copies } from "./parts.js";
import { forgetIfFull, keyOf, recall, remember, type Success } from "./remembered.js";
import type { Slip } from "./slip.js";

export interface Confirmation {
  readonly argument: Argument;
  readonly reading: Ambiguity | undefined;
}

export interface Analysis {
  readonly formulas: readonly Placed[];
  readonly equations: readonly Equation[];
  /** Those that hold in the instances tried, whether or not that is enough for a verdict. */
  readonly held: ReadonlyMap<Equation, Argument>;
  readonly confirmed: ReadonlyMap<Equation, Confirmation>;
  /** Those that bring in a name which no earlier equation has. */
  readonly introducing: ReadonlySet<Equation>;
  /** Those on which stepcheck itself failed. */
  readonly faults: ReadonlyMap<Equation, string>;
  readonly findings: readonly Finding[];
}

/** Roughly what one equation costs, in the units of `checkpoint`. */
const CHECKPOINT_WORK = 2000;

/** A fault of stepcheck's own costs one formula its place in the system, and not the note its report. */
function guarded(work: () => void, failed: (fault: string) => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
    failed(error.message);
  }
}

class System {
  private readonly facts = new Facts();
  private readonly held = new Map<Equation, Argument>();
  private readonly confirmed = new Map<Equation, Confirmation>();
  private readonly introducing = new Set<Equation>();
  private readonly supported = new Set<Side>();
  /** The sides that equal the side before them. */
  private readonly identical = new Set<Side>();
  private readonly faults = new Map<Equation, string>();
  private readonly slips: Slip[] = [];
  private readonly around: Neighbourhood;

  constructor(
    private readonly formulas: readonly Placed[],
    private readonly equations: readonly Equation[],
    private readonly speaksOfMatrices: boolean,
  ) {
    this.around = new Neighbourhood(formulas, equations, this.held);
  }

  analyse(): Analysis {
    for (const equation of this.equations) {
      const isStated =
        equation.isCondition || equation.formula.isSettled || (equation.sign.text.includes(":") && !equation.isLink);
      checkpoint(CHECKPOINT_WORK);
      if (!isStated)
        guarded(
          () => this.judge(equation),
          (fault) => this.faults.set(equation, fault),
        );
      this.learn(equation);
    }
    const used = new Set([...this.held.values()].flatMap(({ facts }) => facts.map(({ equation }) => equation)));
    const { equations, held, confirmed, introducing } = this;
    return {
      equations,
      held,
      confirmed,
      introducing,
      formulas: this.formulas,
      faults: this.faults,
      findings: blame([...this.slips, ...this.miscopies()], this.supported, used),
    };
  }

  private learn(equation: Equation): void {
    const { left, right, first } = equation;
    const isIdentity = this.held.get(equation)?.facts.length === 0;
    if (equation.isApproximate && !isNumeral(right.term)) return;
    if (!isIdentity && left.term.key !== right.term.key) this.facts.add(equation, left, right);
    if (first !== left && first.term.key !== right.term.key && !this.isIdentity(equation))
      this.facts.add(equation, first, right);
  }

  /** Whether the whole chain up to here holds for all values. */
  private isIdentity(equation: Equation | undefined): boolean {
    return !equation || (this.held.get(equation)?.facts.length === 0 && this.isIdentity(equation.previous));
  }

  private note({ index, reading, isConfirmed }: Success, all: readonly Argument[]): void {
    const argument = all[index]!;
    const { equation, facts } = argument;
    this.identical.add(equation.right);
    if (!this.held.has(equation)) this.held.set(equation, argument);
    for (const side of [equation.left, equation.right, ...facts.flatMap(({ sides }) => sides ?? [])])
      this.supported.add(side);
    if (isConfirmed) this.confirmed.set(equation, { argument, reading });
  }

  private judge(equation: Equation): void {
    const all = argumentsFor(equation, this.facts);
    if (all[0]!.loose.some((unknown) => this.facts.about(unknown).length === 0)) this.introducing.add(equation);
    const key = keyOf(all, String(this.speaksOfMatrices));
    let successes = recall(key);
    if (!successes) {
      const examination = new Examination(equation, all, this.around, this.speaksOfMatrices);
      successes = examination.successes;
      this.slips.push(...examination.slips);
      if (examination.isSelfContained) remember(key, successes);
    }
    for (const success of successes) this.note(success, all);
  }

  /** A side that no equation vouches for is compared with the copies of its parts. */
  private miscopies(): Slip[] {
    const copies = new Copies(this.equations);
    const next = new Map(
      this.equations.flatMap((equation) => (equation.previous ? [[equation.left, equation] as const] : [])),
    );
    return this.equations.flatMap((equation) => {
      const { left, right, previous, arrow, formula } = equation;
      if (this.held.has(equation) || equation.isCondition || equation.isApproximate) return [];
      const before = this.around.equationBefore(equation);
      const above = before && !previous && (before.formula === formula || arrow) ? [before.first, before.right] : [];
      const sides: [Side, Side[]][] = [[right, [left, ...above, ...(next.has(right) ? [next.get(right)!.right] : [])]]];
      if (!previous) sides.push([left, [right, ...above]]);
      return sides.flatMap(([side, others]) =>
        this.identical.has(side) ? [] : copies.slipsIn(equation, side, others, this.around),
      );
    });
  }
}

export function analyse(formulas: readonly Placed[], speaksOfMatrices: boolean): Analysis {
  const reader = new EquationReader(habitsOf(formulas.map(({ tokens }) => tokens)));
  forgetIfFull();
  // The ordinary reader has made steps of every formula, so one that is left out here is still reported.
  for (const formula of formulas)
    guarded(
      () => reader.read(formula),
      () => undefined,
    );
  return new System(formulas, reader.equations, speaksOfMatrices).analyse();
}
