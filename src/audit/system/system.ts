// A note as a system of equations: formulas in; out, what follows from what, and what would after one edit.
import type { Ambiguity } from "../skeleton/cursor.js";
import { habitsOf } from "../skeleton/habits.js";
import { DECIMAL, freeNames, isNumeral, MATRIX } from "../skeleton/term.js";
import { type Argument, argumentsFor, overall } from "./argument.js";
import { blame, type Finding } from "./blame.js";
import { slipsInChangedParts } from "./changed.js";
import { confirms, restates } from "./confirm.js";
import { worksOutLimit } from "./degenerate.js";
import { type Equation, EquationReader, equalityOf, type Placed, type Side } from "./equation.js";
import { Facts } from "./facts.js";
import { Neighbourhood } from "./neighbourhood.js";
import { Copies } from "./parts.js";
import { type Slip, slipsIn } from "./slips.js";

export interface Confirmation {
  readonly argument: Argument;
  readonly reading: Ambiguity | undefined;
}

export interface Analysis {
  readonly equations: readonly Equation[];
  /** Those that hold in the instances tried, whether or not that is enough for a verdict. */
  readonly held: ReadonlyMap<Equation, Argument>;
  readonly confirmed: ReadonlyMap<Equation, Confirmation>;
  /** Those that bring in a name which no earlier equation has. */
  readonly introducing: ReadonlySet<Equation>;
  readonly findings: readonly Finding[];
}

/** How many of the failed arguments for an equation are searched for an edit. */
const SEARCHED = 4;
/** The nodes that may be evaluated for one equation. Work is counted, not timed, so the result is the same on any machine. */
const WORK = { testing: 36_000, reading: 16_000, confirming: 60_000, searching: 90_000 };

class System {
  private readonly facts = new Facts();
  private readonly held = new Map<Equation, Argument>();
  private readonly confirmed = new Map<Equation, Confirmation>();
  private readonly introducing = new Set<Equation>();
  private readonly supported = new Set<Side>();
  /** The sides that equal the side before them. */
  private readonly identical = new Set<Side>();
  private readonly slips: Slip[] = [];
  private readonly around: Neighbourhood;

  constructor(
    formulas: readonly Placed[],
    private readonly equations: readonly Equation[],
    private readonly speaksOfMatrices: boolean,
  ) {
    this.around = new Neighbourhood(formulas, equations, this.held);
  }

  analyse(): Analysis {
    for (const equation of this.equations) {
      const isStated =
        equation.isCondition || equation.formula.isSettled || (equation.sign.text.includes(":") && !equation.isLink);
      const all = isStated ? [] : argumentsFor(equation, this.facts);
      if (!isStated) this.judge(equation, all);
      for (const argument of all) argument.forgetInstances();
      this.learn(equation);
    }
    const used = new Set([...this.held.values()].flatMap(({ facts }) => facts.map(({ equation }) => equation)));
    const { equations, held, confirmed, introducing } = this;
    return {
      equations,
      held,
      confirmed,
      introducing,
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

  private holds(argument: Argument, reading?: Ambiguity): void {
    const { equation, facts } = argument;
    this.identical.add(equation.right);
    if (!this.held.has(equation)) this.held.set(equation, argument);
    for (const side of [equation.left, equation.right, ...facts.flatMap(({ sides }) => sides ?? [])])
      this.supported.add(side);
    const isConfirmed = argument.spending({ left: WORK.confirming }, WORK.confirming, () =>
      confirms(argument, reading, this.speaksOfMatrices),
    );
    if (isConfirmed.value && isConfirmed.isComplete) this.confirmed.set(equation, { argument, reading });
  }

  private judge(equation: Equation, all: readonly Argument[]): void {
    if (all[0]!.loose.some((unknown) => this.facts.about(unknown).length === 0)) this.introducing.add(equation);
    const allowed = { left: WORK.testing };
    const holding = all.find((argument) => argument.test(allowed) === "holds");
    if (holding) {
      this.holds(holding);
      // One root of an equation does not follow from it, and still solves it.
      const isCopy = restates(equalityOf(equation), holding.facts);
      const solving =
        this.confirmed.has(equation) || isCopy
          ? undefined
          : all.find((argument) => argument.solves.length > 0 && argument.test(allowed) === "holds");
      if (solving) this.holds(solving);
      return;
    }
    if (all.some(({ result }) => result === "near")) return;
    const failing = all
      .filter(({ result, loose }) => result === "fails" && loose.length < 3)
      .sort((a, b) => a.loose.length - b.loose.length);
    const searched = new Set([
      ...failing.filter(({ facts, solves }) => facts.length === 0 || solves.length > 0).slice(0, 3),
      ...failing.filter(({ loose }) => loose.length < 2).slice(0, SEARCHED),
    ]);
    const likeliest = [all[0]!, failing[0] ?? all[0]!].filter(({ loose }) => loose.length < 2);
    if (this.holdsAsOtherwiseRead(likeliest)) return;
    const slips = this.search(equation, [...searched]);
    const completed = slips.flatMap(({ argument }) => (argument && !likeliest.includes(argument) ? argument : []));
    if (!this.holdsAsOtherwiseRead(completed)) this.slips.push(...slips);
  }

  private holdsAsOtherwiseRead(failed: readonly Argument[]): boolean {
    const allowed = { left: WORK.reading };
    return [...new Set(failed)].some((argument) =>
      [...argument.ambiguities].some((reading) => {
        const result = argument.within(allowed, () => overall(argument.inReading(reading)));
        if (result === "holds") this.holds(argument, reading);
        return result === "holds" || result === "near";
      }),
    );
  }

  private search(equation: Equation, failing: readonly Argument[]): Slip[] {
    const { left, right, isApproximate } = equation;
    const isArithmetic =
      freeNames(left.term).length + freeNames(right.term).length === 0 &&
      !((left.term.allTraits | right.term.allTraits) & MATRIX);
    if (isApproximate && !(isNumeral(right.term) && right.term.allTraits & DECIMAL)) return [];
    if (isArithmetic && left.term.size + right.term.size < 4) return [];
    const allowed = { left: WORK.searching };
    const found: Slip[] = [];
    for (const argument of worksOutLimit(left.term, right.term) && equation.isLink
      ? []
      : failing.toSorted((a, b) => Number(a.facts.length > 0) - Number(b.facts.length > 0))) {
      // An edit that needs fewer premises is not made likelier by more.
      const isKnown = (slip: Slip): boolean =>
        found.some(
          (other) =>
            other.side === slip.side &&
            other.mended.key === slip.mended.key &&
            other.argument!.facts.length < argument.facts.length,
        );
      if (allowed.left > 0) found.push(...slipsIn(argument, this.around, allowed).filter((slip) => !isKnown(slip)));
    }
    if (found.length === 0 && equation.isLink) found.push(...slipsInChangedParts(equation, this.around));
    return found;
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
  for (const formula of formulas) reader.read(formula);
  return new System(formulas, reader.equations, speaksOfMatrices).analyse();
}
