// Which few facts a goal could follow from. An unknown that stands on only one side among them all cannot cancel.
import type { Equality } from "../instance/model.js";
import type { Equation, Placed } from "./equation.js";
import { type Fact, type Facts, familyOf, unknownsIn } from "./facts.js";
import { movesFor } from "./moves.js";

export interface Premises {
  readonly facts: readonly Fact[];
  /** The unknowns that stand on one side only. */
  readonly loose: readonly string[];
  readonly cost: number;
}

/** Past this distance only a definition, or a cited equation, is still in force. */
export const NEAR = 24;
const RECENT = 6;
const WIDTH = 6;
const DEPTH = 5;
/** How many sets are tried, by their number of loose unknowns. */
const TRIED = [7, 2, 1];

export const distanceOf = ({ equation }: Fact, { position, cites }: Placed): number =>
  equation.labels.some((label) => cites.includes(label)) ? 0 : position - equation.formula.position;

class Search {
  private readonly sides: readonly (readonly string[])[];
  private readonly formula: Placed;
  private readonly own: readonly string[];
  private readonly recent: readonly Fact[];
  private readonly seen = new Set<string>();
  private readonly numbers = new Map<Fact, number>();

  constructor(
    goal: Equality,
    private readonly equation: Equation,
    private readonly facts: Facts,
  ) {
    const { formula, first, isLink } = equation;
    this.formula = formula;
    this.sides = [unknownsIn(goal.left), unknownsIn(goal.right)];
    this.own = [...new Set(this.sides.flat())];
    const stated = [...new Set([...facts.cited(formula.cites), ...facts.latest(RECENT)])].filter((fact) =>
      this.isNear(fact),
    );
    this.recent = [
      ...stated,
      ...movesFor(
        goal,
        stated.filter((fact) => fact.equation.first !== first),
      ).filter(({ move }) => !isLink || move !== "stationary"),
    ];
  }

  private isNear(fact: Fact): boolean {
    return distanceOf(fact, this.formula) <= NEAR;
  }

  private measured(facts: readonly Fact[]): Premises {
    const counts = new Map<string, number>();
    let cost = 0;
    for (const side of [...this.sides, ...facts.flatMap(({ unknowns }) => unknowns)])
      for (const unknown of side) counts.set(unknown, (counts.get(unknown) ?? 0) + 1);
    for (const fact of facts) {
      const age = this.facts.latest(1)[0]!.serial - fact.serial;
      const distance = distanceOf(fact, this.formula);
      cost +=
        (fact.isValue ? 0.15 : 0.5) +
        0.2 * Math.log2(1 + distance) +
        (distance && 0.01 * Math.min(age, 20)) +
        0.02 * Math.min(age, 10) +
        (fact.move === "as stated" ? 0 : 0.3);
    }
    const families = facts.flatMap(({ definition }) => (definition?.open.some(Boolean) ? [definition.head.name] : []));
    const isMatched = (unknown: string): boolean =>
      families.includes(familyOf(unknown)) &&
      [...counts.keys()].some((other) => other !== unknown && familyOf(other) === familyOf(unknown));
    const loose = [...counts].flatMap(([unknown, count]) => (count === 1 && !isMatched(unknown) ? [unknown] : []));
    return { facts, loose, cost: cost + 1.2 * loose.length };
  }

  private valuesFor(loose: readonly string[]): Fact[] {
    return loose.flatMap((unknown) =>
      this.facts
        .definitionsOf(unknown)
        .filter(({ isValue }) => isValue)
        .slice(0, 1),
    );
  }

  private extensions({ facts, loose }: Premises): Fact[][] {
    const shares = (fact: Fact, unknowns: readonly string[]): boolean =>
      fact.unknowns.some((side) => side.some((one) => unknowns.includes(one)));
    const wanted = facts.length === 0 ? this.own : loose;
    const found = [
      ...this.recent.filter((fact) => shares(fact, facts.length === 1 ? this.own : wanted)),
      ...wanted.flatMap((unknown) => this.facts.definitionsOf(unknown).slice(0, 3)),
      ...loose.flatMap((unknown) =>
        this.facts
          .about(unknown)
          .slice(0, 3)
          .filter((fact) => this.isNear(fact)),
      ),
    ];
    // A value that the goal does not call for would only make it hold as a special case.
    const fixesValue = (fact: Fact): boolean =>
      fact.isValue || (this.equation.isLink && new Set(fact.unknowns.flat()).size === 1 && !fact.definition);
    const isUseful = (fact: Fact): boolean =>
      !facts.includes(fact) &&
      (facts.length < 2 || [fact, ...facts].every(({ move }) => move !== "stationary")) &&
      (!fixesValue(fact) || shares(fact, loose) || fact.definition?.body.op === "matrix");
    const values = this.valuesFor(loose).filter(isUseful);
    return [...[...new Set(found)].filter(isUseful).map((fact) => [fact]), ...(values.length > 1 ? [values] : [])];
  }

  private isNew(facts: readonly Fact[]): boolean {
    for (const fact of facts) if (!this.numbers.has(fact)) this.numbers.set(fact, this.numbers.size);
    const key = String(facts.map((fact) => this.numbers.get(fact)).sort());
    return !this.seen.has(key) && Boolean(this.seen.add(key));
  }

  run(deepest: number): Premises[] {
    const byCost = (a: Premises, b: Premises): number => a.cost - b.cost;
    const found: Premises[] = [];
    let level = [this.measured([])];
    for (let depth = 0; depth < deepest && level.length > 0; depth++) {
      const next = level
        .filter(({ loose }) => depth < 2 || loose.length > 0)
        .flatMap((set) => this.extensions(set).map((more) => [...set.facts, ...more]))
        .filter((facts) => this.isNew(facts))
        .map((facts) => this.measured(facts))
        .sort(byCost);
      found.push(...next);
      level = next.slice(0, WIDTH);
    }
    found.sort(byCost);
    const best = TRIED.flatMap((count, loose) => found.filter((set) => set.loose.length === loose).slice(0, count));
    return [this.measured([]), ...best.sort(byCost)];
  }
}

/** The likeliest sets first, after the empty one. */
export const premisesFor = (goal: Equality, equation: Equation, facts: Facts, isNew: boolean): Premises[] =>
  new Search(goal, equation, facts).run(isNew ? 0 : DEPTH);
