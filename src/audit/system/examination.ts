// One equation against its arguments: those that go through, or else the edits that would make one.
import type { Ambiguity } from "../skeleton/cursor.js";
import { DECIMAL, freeNames, isNumeral, MATRIX } from "../skeleton/term.js";
import { type Argument, overall } from "./argument.js";
import { slipsInChangedParts } from "./changed.js";
import { confirms, restates } from "./confirm.js";
import { worksOutLimit } from "./degenerate.js";
import { type Equation, equalityOf } from "./equation.js";
import type { Success } from "./remembered.js";
import type { Slip, Surroundings } from "./slip.js";
import { slipsIn } from "./slips.js";

/** How many of the failed arguments for an equation are searched for an edit. */
const SEARCHED = 4;
/** The nodes that may be evaluated for one equation. Work is counted, not timed, so the result is the same on any machine. */
const WORK = { testing: 36_000, reading: 16_000, confirming: 60_000, searching: 90_000 };

export class Examination {
  readonly successes: Success[] = [];
  slips: readonly Slip[] = [];
  /** It depends on nothing but the text of the equation and of its arguments. */
  isSelfContained = true;

  constructor(
    private readonly equation: Equation,
    private readonly all: readonly Argument[],
    private readonly around: Surroundings,
    private readonly speaksOfMatrices: boolean,
  ) {
    this.examine();
    for (const argument of all) argument.forgetInstances();
  }

  private holds(argument: Argument, reading?: Ambiguity): boolean {
    const { value, isComplete } = argument.spending({ left: WORK.confirming }, WORK.confirming, () =>
      confirms(argument, reading, this.speaksOfMatrices),
    );
    this.successes.push({ index: this.all.indexOf(argument), reading, isConfirmed: value && isComplete });
    return value && isComplete;
  }

  private examine(): void {
    const { equation, all } = this;
    const allowed = { left: WORK.testing };
    const holding = all.find((argument) => argument.test(allowed) === "holds");
    if (holding) {
      if (this.holds(holding) || restates(equalityOf(equation), holding.facts)) return;
      // One root of an equation does not follow from it, and still solves it.
      const solving = all.find((argument) => argument.solves.length > 0 && argument.test(allowed) === "holds");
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
    if (!this.holdsAsOtherwiseRead(completed)) this.slips = slips;
    this.isSelfContained = slips.length === 0;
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
}
